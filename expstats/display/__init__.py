"""Plots, sliders, the upload box and self-checks."""

from functools import partial

from .._lazy import submodule

__getattr__ = partial(submodule, __name__)
