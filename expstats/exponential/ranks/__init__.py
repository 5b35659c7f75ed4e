"""Estimates from a few order statistics (chapters 5 and 6)."""

from functools import partial

from ..._lazy import submodule

__getattr__ = partial(submodule, __name__)
