"""Maximum likelihood for the mean life and the location (chapters 3 and 4)."""

from functools import partial

from ..._lazy import submodule

__getattr__ = partial(submodule, __name__)
