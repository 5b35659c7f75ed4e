"""Does a law fit? Distances, tests of fit, and the designs that they repeat."""

from functools import partial

from .._lazy import submodule

__getattr__ = partial(submodule, __name__)
