"""What every family is built on: samples, results, intervals, and the Law and Fit bases."""

from .. import _lazy

__getattr__, __dir__ = _lazy.folder(__name__)
