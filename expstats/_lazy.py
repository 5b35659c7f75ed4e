"""Loading a module only when it is first used, since SciPy and Matplotlib are slow to start."""

import ast
from functools import cache
from importlib import import_module
from importlib.resources import files
from importlib.util import find_spec
from types import ModuleType


def submodule(package: str, name: str) -> ModuleType:
    """For a package's `__getattr__`, so that `es.mixture.law` needs no import of its own."""
    if not name.isidentifier() or name.startswith("__") or not find_spec(f"{package}.{name}"):
        raise AttributeError(f"module {package!r} has no attribute {name!r}")
    return import_module(f"{package}.{name}")


@cache
def public_homes() -> dict[str, str]:
    """The module of each public name, read from the imports that type checkers follow."""
    tree = ast.parse(files("expstats").joinpath("__init__.py").read_bytes())
    return {
        alias.name: f"expstats.{node.module}"
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom) and node.level and node.module
        for alias in node.names
    }
