"""Reading a sample from a file, as laboratories and spreadsheets save it."""

from functools import partial

from .._lazy import submodule

__getattr__ = partial(submodule, __name__)
