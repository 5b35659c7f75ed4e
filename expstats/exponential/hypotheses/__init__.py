"""Tests about the parameters, and acceptance plans (chapters 9 and 10)."""

from functools import partial

from ..._lazy import submodule

__getattr__ = partial(submodule, __name__)
