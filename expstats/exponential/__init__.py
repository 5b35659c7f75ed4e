"""The exponential law: its fits, its tests and the planning of life tests."""

from .. import _lazy

__getattr__, __dir__ = _lazy.folder(__name__)
