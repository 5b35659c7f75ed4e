"""The tools that turn the chapters into a book, class notebooks and problem sets."""

from functools import partial

from .._lazy import submodule

__getattr__ = partial(submodule, __name__)
