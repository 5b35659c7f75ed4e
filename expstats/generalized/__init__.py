"""The generalized exponential law and its fits."""

from .. import _lazy

__getattr__, __dir__ = _lazy.folder(__name__)
