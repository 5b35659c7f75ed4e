"""Maximum likelihood for the mean life and the location (chapters 3 and 4)."""

from ... import _lazy

__getattr__, __dir__ = _lazy.folder(__name__)
