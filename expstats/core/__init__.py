"""What every family is built on: samples, results, intervals, and the Law and Fit bases."""

from functools import partial

from .._lazy import submodule

__getattr__ = partial(submodule, __name__)
