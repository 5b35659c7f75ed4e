"""The Weibull and lognormal laws and their fits, on one likelihood."""

from .. import _lazy

__getattr__, __dir__ = _lazy.folder(__name__)
