"""The generalized exponential law and its fits."""

from functools import partial

from .._lazy import submodule

__getattr__ = partial(submodule, __name__)
