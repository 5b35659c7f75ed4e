"""Mixtures of two exponential laws, and their fits with and without labels."""

from functools import partial

from .._lazy import submodule

__getattr__ = partial(submodule, __name__)
