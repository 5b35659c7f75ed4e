"""Mixtures of two exponential laws, and their fits with and without labels."""

from .. import _lazy

__getattr__, __dir__ = _lazy.folder(__name__)
