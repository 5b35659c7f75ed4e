"""The Weibull and lognormal laws and their fits, on one likelihood."""

from functools import partial

from .._lazy import submodule

__getattr__ = partial(submodule, __name__)
