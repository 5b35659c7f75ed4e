"""Tests of whether the failure rate is constant (chapters 7 and 8)."""

from functools import partial

from ..._lazy import submodule

__getattr__ = partial(submodule, __name__)
