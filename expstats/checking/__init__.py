"""Does a law fit? Distances, tests of fit, and the designs that they repeat."""

from .. import _lazy

__getattr__, __dir__ = _lazy.folder(__name__)
