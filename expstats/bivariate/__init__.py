"""Pairs of lifetimes that depend on each other."""

from functools import partial

from .._lazy import submodule

__getattr__ = partial(submodule, __name__)
