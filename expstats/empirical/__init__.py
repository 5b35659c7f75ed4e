"""What the data say when no law is assumed."""

from functools import partial

from .._lazy import submodule

__getattr__ = partial(submodule, __name__)
