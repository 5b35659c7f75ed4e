"""Estimates from a few order statistics (chapters 5 and 6)."""

from ... import _lazy

__getattr__, __dir__ = _lazy.folder(__name__)
