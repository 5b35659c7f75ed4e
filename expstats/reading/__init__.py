"""Reading a sample from a file, as laboratories and spreadsheets save it."""

from .. import _lazy

__getattr__, __dir__ = _lazy.folder(__name__)
