"""Loading a module only when it is first used, since SciPy and Matplotlib are slow to start."""

import dis
import sys
from collections.abc import Callable
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pkgutil import iter_modules
from types import ModuleType
from typing import Any

from ._moved import MOVED


def submodule(package: str, name: str) -> ModuleType:
    """For a package's `__getattr__`, so that `es.mixture.law` needs no import of its own."""
    if not name.isidentifier() or name.startswith("__") or not find_spec(f"{package}.{name}"):
        raise AttributeError(f"module {package!r} has no attribute {name!r}")
    return import_module(f"{package}.{name}")


def folder(package: str) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """A folder's `__getattr__` and `__dir__`, with which its modules seem to be loaded already."""

    def names() -> list[str]:
        present = [module.name for module in iter_modules(import_module(package).__path__)]
        moved = [old.rpartition(".") for old in MOVED]
        return sorted(present + [name for parent, _, name in moved if parent == package])

    def attribute(name: str) -> Any:
        return names() if name == "__all__" else submodule(package, name)

    return attribute, names


@cache
def public_homes() -> dict[str, str]:
    """The module of each public name, read from the imports that type checkers follow.

    It reads the compiled code, since a bundled application holds no source.
    """
    package: Any = sys.modules["expstats"]
    homes, module = {}, ""
    for step in dis.get_instructions(package.__spec__.loader.get_code("expstats")):
        if step.opname == "IMPORT_NAME":
            module = step.argval
        elif step.opname == "IMPORT_FROM" and module and step.argval in package.__all__:
            homes[step.argval] = f"expstats.{module}"
    return homes
