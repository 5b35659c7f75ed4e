"""What the data say when no law is assumed."""

from .. import _lazy

__getattr__, __dir__ = _lazy.folder(__name__)
