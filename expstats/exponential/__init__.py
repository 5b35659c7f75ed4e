"""The exponential law: its fits, its tests and the planning of life tests."""

from functools import partial

from .._lazy import submodule

__getattr__ = partial(submodule, __name__)
