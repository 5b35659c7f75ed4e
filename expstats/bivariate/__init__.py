"""Pairs of lifetimes that depend on each other."""

from .. import _lazy

__getattr__, __dir__ = _lazy.folder(__name__)
