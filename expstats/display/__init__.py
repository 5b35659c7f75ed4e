"""Plots, sliders, the upload box and self-checks."""

from .. import _lazy

__getattr__, __dir__ = _lazy.folder(__name__)
