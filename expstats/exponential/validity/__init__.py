"""Tests of whether the failure rate is constant (chapters 7 and 8)."""

from ... import _lazy

__getattr__, __dir__ = _lazy.folder(__name__)
