"""Tests about the parameters, and acceptance plans (chapters 9 and 10)."""

from ... import _lazy

__getattr__, __dir__ = _lazy.folder(__name__)
