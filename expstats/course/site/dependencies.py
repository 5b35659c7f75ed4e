"""Which of the package's files can change a chapter's outputs.

The answer is read from the sources, not from a run, so it covers constants, imports inside
functions and the sliders' worker processes. Code that cannot be followed depends on everything.
"""

import ast
import hashlib
import platform
import re
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path

from ..._moved import MOVED
from ..markup.source import PACKAGE

LIBRARIES = ("numpy", "scipy", "matplotlib", "pillow", "ipywidgets", "openpyxl", "python-calamine")
# Every chapter runs through these. What they import is not followed: the first names everything.
ALWAYS = (
    "__init__.py",
    "_lazy.py",
    "_moved.py",
    "course/markup/numbers.py",
    "course/site/execution.py",
)
# Ways to reach code without an import statement that names it.
INDIRECT = re.compile(r"import_module|__import__|sys\.modules|__subclasses__")
# A check is quoted, so a line break before `es` may be written as a backslash and an n.
ES = re.compile(r"(?:\b|\\[nt])es\b\.?(\w*)")
OTHER_USE = re.compile(r"\b(?:import|from)\b.*\bexpstats\b|\bexpstats\.\w")
FROM_IMPORT = re.compile(r"from (expstats\.[\w.]+) import\b")


def package_files(package: Path = PACKAGE) -> list[Path]:
    """All the package's code and data."""
    found = [*package.rglob("*.py"), *package.glob("data/*")]
    return sorted(path for path in found if "_source" not in path.relative_to(package).parts)


def library_versions() -> str:
    """The versions of Python and of the libraries that compute and draw for the chapters."""
    return " ".join([platform.python_version(), *map(version, LIBRARIES)])


class Dependencies:
    """The package as it stands at one build."""

    def __init__(self, package: Path = PACKAGE) -> None:
        self.contents = {
            path.relative_to(package).as_posix(): path.read_bytes()
            for path in package_files(package)
        }
        self.modules = {
            "expstats." + name.removesuffix(".py").replace("/", "."): name
            for name in self.contents
            if name.endswith(".py")
        }
        self.trees = {name: ast.parse(self.contents[name], name) for name in self.modules.values()}
        self.imports = {name: list(self._imports(name)) for name in self.trees}
        self.homes = {name: path for name, path in self.imports["__init__.py"] if name}

    def fingerprint(self, code: str) -> str:
        """Changes whenever anything does that can change what this code gives."""
        digest = hashlib.sha256(library_versions().encode())
        for name in sorted(self.files(code)):
            digest.update(name.encode() + hashlib.sha256(self.contents[name]).digest())
        return digest.hexdigest()

    def files(self, code: str) -> set[str]:
        """The files that a chapter's code can reach, by their paths within the package."""
        named = [self.homes.get(name, "") for name in re.findall(ES, _rest(code))]
        if "" in named or OTHER_USE.search(_rest(code)) or INDIRECT.search(code):
            return self._everything(code)
        waiting = [file for path in named for file in self._along(path)]
        for path in FROM_IMPORT.findall(code):
            if MOVED.get(path, path) not in self.modules:  # a folder, which may give any module
                return self._everything(code)
            waiting += self._along(path)
        # A module that does more than define names may matter to code that never calls it.
        waiting += [name for name, tree in self.trees.items() if _is_library(name) and _acts(tree)]
        reached = {*ALWAYS, *(self.contents.keys() - self.trees.keys())}
        while waiting:
            name = waiting.pop()
            if name not in reached:
                reached.add(name)
                paths = [path for _, path in self.imports[name]]
                if INDIRECT.search(self.contents[name].decode()) or any(map(self._is_open, paths)):
                    return self._everything(code)
                waiting += [file for path in paths for file in self._along(path)]
        return reached

    def _everything(self, code: str) -> set[str]:
        """The library never imports the course tools, so they count only if the code names them."""
        return {*ALWAYS, *(name for name in self.contents if _is_library(name) or "course" in code)}

    def _imports(self, name: str) -> Iterator[tuple[str, str]]:
        """Each name that a file imports, anywhere in it, with its full dotted path."""
        folders = ["expstats", *name.split("/")[:-1]]
        for node in ast.walk(self.trees[name]):
            if isinstance(node, ast.Import):
                for alias in node.names:  # without `as`, this binds the top package
                    yield (
                        alias.asname or "",
                        alias.name if alias.asname else alias.name.split(".")[0],
                    )
            elif isinstance(node, ast.ImportFrom):
                base = folders[: len(folders) - node.level + 1] if node.level else []
                for alias in node.names:
                    parts = filter(None, [*base, node.module, alias.name])
                    yield alias.asname or alias.name, ".".join(parts)

    def _along(self, path: str) -> Iterator[str]:
        """The package's files that importing a dotted path runs."""
        prefix = ""
        for part in path.split("."):
            prefix = f"{prefix}.{part}".lstrip(".")
            prefix = MOVED.get(prefix, prefix)
            for module in (prefix, f"{prefix}.__init__"):
                if module in self.modules:
                    yield self.modules[module]

    def _is_open(self, path: str) -> bool:
        """Is this a whole folder or a flat public name, rather than something in one module?"""
        return f"{path}.__init__" in self.modules or list(self._along(path)) == ["__init__.py"]


def _rest(code: str) -> str:
    """A chapter's code without the imports that can be followed."""
    return FROM_IMPORT.sub("", code.replace("import expstats as es\n", ""))


def _is_library(name: str) -> bool:
    return not name.startswith("course/")


def _acts(tree: ast.Module) -> bool:
    """Does loading this module do more than define names, such as set one of NumPy's options?"""
    for node in tree.body:
        match node:
            case ast.Import() | ast.ImportFrom() | ast.FunctionDef() | ast.ClassDef():
                pass
            case ast.Expr(ast.Constant()) | ast.If(ast.Name("TYPE_CHECKING")):
                pass
            case ast.Assign([ast.Name() | ast.Tuple()]) | ast.AnnAssign(ast.Name()):
                pass
            case _:
                return True
    return False
