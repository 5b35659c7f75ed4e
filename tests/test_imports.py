"""Imports run one way, up the layout in CONTRIBUTING. Those inside functions count too."""

import ast
import compileall
import shutil
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

import expstats
from expstats._lazy import HOMES
from expstats._moved import MOVED

PACKAGE = Path(expstats.__file__).parent
# A part may import from the lines above its own, and from its own line.
LAYERS = [
    ["_lazy", "_moved"],
    ["core"],
    ["datasets", "data", "reading"],
    ["empirical"],
    ["exponential"],
    ["generalized", "mixture", "bivariate"],
    ["loglinear"],
    ["checking"],
    ["display"],
    [""],  # expstats/__init__.py, with the flat public names
    ["course"],
    ["course.markup"],
    ["course.site"],
    ["course.handouts"],
    ["course.teaching"],
    ["course.cli", "course.extension"],
]
HEIGHT = {part: height for height, parts in enumerate(LAYERS) for part in parts}
FAMILIES = {"exponential", "generalized", "mixture", "bivariate", "loglinear"}


def dotted(path):
    return ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)


FILES = {dotted(path): path for path in sorted(PACKAGE.rglob("*.py"))}
MODULES = {name.removesuffix(".__init__") for name in FILES}


def part_of(module):
    names = module.removesuffix(".__init__").split(".")[1:]
    return ".".join(names[: 2 if names[:1] == ["course"] else 1])


def imports(file, source):
    """The package's modules that a file imports, by a statement or by `import_module`."""
    package, found = file.rpartition(".")[0], []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            found += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), package)
            names = [f"{base}.{alias.name}" for alias in node.names]
            found += [name if name in MODULES or name in MOVED else base for name in names]
        elif isinstance(node, ast.Call) and ast.unparse(node.func).endswith("import_module"):
            literals = [arg.value for arg in node.args[:1] if isinstance(arg, ast.Constant)]
            found += [resolve_name(name, package) for name in literals]
    return sorted({name for name in found if name.split(".")[0] == "expstats"})


def faults(file, source):
    own = part_of(file)
    if own not in HEIGHT:
        return [f"{own} has no place in the layout"]
    found = []
    for module in imports(file, source):
        other = part_of(module)
        if module in MOVED:
            found.append(f"{module} is an old path")
        elif other not in HEIGHT:
            found.append(f"{other} has no place in the layout")
        elif HEIGHT[other] > HEIGHT[own]:
            found.append(f"{module} comes later in the layout")
        elif own != other and {own, other} <= FAMILIES and module != f"expstats.{other}.law":
            found.append(f"{module} is another family's, and not its law")
    return found


def test_every_import_follows_the_layout():
    assert "expstats.core.sample" in FILES
    found = {file: faults(file, path.read_text(encoding="utf-8")) for file, path in FILES.items()}
    assert {file: wrong for file, wrong in found.items() if wrong} == {}


def test_no_old_path_is_written_in_a_string_or_a_docstring():
    # The package writes imports into notebooks and settings, where the test above cannot see them.
    texts = {file: path.read_text(encoding="utf-8") for file, path in FILES.items()}
    assert [
        (file, old)
        for file, text in texts.items()
        for old in MOVED
        if any(f"{old}{end}" in text for end in " .:\"'`\n")
    ] == []


@pytest.mark.parametrize(
    ("file", "source", "fault"),
    [
        ("core.sample", "def f():\n    from ..display import plots", "later"),
        ("core.sample", "import expstats.checking.goodness", "later"),
        ("core.sample", "from .. import fit_exponential", "later"),
        ("core.__init__", "import_module('..display.plots', __name__)", "later"),
        ("course.markup.plain", "from ..site.build import build_book", "later"),
        ("course.teaching.key", "from .. import cli", "later"),
        ("mixture.law", "from ..generalized.fit import fit_generalized", "another family"),
        ("loglinear.fit", "from ..exponential.estimation import fit", "another family"),
        ("display.plots", "from ..results import Interval", "old path"),
        ("display.plots", "from ..exponential import fit", "old path"),
        ("extras.tools", "", "no place"),
        ("course.extras.tools", "", "no place"),
    ],
)
def test_a_wrong_import_is_noticed(file, source, fault):
    (found,) = faults(f"expstats.{file}", source)
    assert fault in found


def test_a_family_may_use_the_law_of_another():
    source = "from ..exponential.law import Exponential\nfrom ..generalized import law"
    assert faults("expstats.mixture.law", source) == []


def printed(program):
    return subprocess.check_output([sys.executable, "-c", program], text=True)


def test_importing_the_package_loads_no_library():
    assert printed("import sys, expstats; print({'numpy', 'scipy'} & {*sys.modules})") == "set()\n"


def test_only_plots_and_widgets_need_anything_heavier_than_numpy_and_scipy():
    program = """
import sys, numpy, scipy.integrate, scipy.optimize, scipy.special, scipy.stats
before = set(sys.modules)
import expstats
for name, home in expstats._lazy.HOMES.items():
    if not home.endswith((".plots", ".widgets")):
        getattr(expstats, name)
added = {name.split(".")[0] for name in set(sys.modules) - before}
print(sorted(added - sys.stdlib_module_names - {"expstats", "numpy", "scipy"}))
"""
    assert printed(program) == "[]\n"


def test_any_public_name_can_be_the_first_to_be_used():
    """A circle of imports shows only when it is entered at the wrong place."""
    program = """
import sys, expstats
for home, name in {home: name for name, home in expstats._lazy.HOMES.items()}.items():
    for module in [module for module in sys.modules if module.startswith("expstats")]:
        del sys.modules[module]
    import expstats
    print(getattr(expstats, name).__name__ == name)
"""
    assert set(printed(program).split()) == {"True"}


def test_the_public_names_are_those_that_are_imported_for_type_checkers():
    tree = ast.parse((PACKAGE / "__init__.py").read_text(encoding="utf-8"))
    (block,) = [node for node in tree.body if isinstance(node, ast.If)]
    imported = {alias.name: node.module for node in block.body for alias in node.names}
    assert sorted(imported) == sorted(expstats.__all__)
    assert {name: f"expstats.{module}" for name, module in imported.items() if module} == HOMES


@pytest.mark.parametrize("name", ["fit_exponentail", "core.sample", "", "__init__"])
def test_an_unknown_name_is_an_attribute_error(name):
    with pytest.raises(AttributeError, match="module 'expstats' has no attribute"):
        expstats.__getattr__(name)


def test_threads_may_import_an_old_path_together():
    program = """
import time, expstats
from concurrent.futures import ThreadPoolExecutor
def load(k):
    time.sleep(k / 50)  # arrive while the first thread is loading SciPy
    from expstats.exponential.fit import fit_exponential
    return fit_exponential
print(set(ThreadPoolExecutor(6).map(load, range(6))) == {expstats.fit_exponential})
"""
    assert printed(program) == "True\n"


def test_a_name_outlives_neither_a_patch_nor_a_reload():
    program = """
import importlib, expstats as es
from unittest import mock
for target in ("expstats.core.tables.table", "expstats.table"):
    with mock.patch(target) as fake:
        assert es.table is fake
    assert es.table is not fake
print(importlib.reload(es.core.tables).table is es.table)
"""
    assert printed(program) == "True\n"


def test_a_folder_shows_its_modules_before_they_are_loaded():
    program = """
import expstats as es
assert {"law", "estimation", "fit"} <= set(dir(es.exponential))
names = {}
exec("from expstats.bivariate import *", names)
print(*sorted(names.keys() - {"__builtins__"}))
"""
    modules = sorted(path.stem for path in PACKAGE.glob("bivariate/[a-z]*.py"))
    assert printed(program).split() == modules


def test_the_package_works_without_its_source(tmp_path):
    copy = shutil.copytree(
        PACKAGE, tmp_path / "expstats", ignore=shutil.ignore_patterns("course", "__pycache__")
    )
    compileall.compile_dir(copy, legacy=True, quiet=1)
    for source in list(copy.rglob("*.py")):
        source.unlink()
    program = f"""
import sys
sys.path.insert(0, {str(tmp_path)!r})
import expstats as es
print(es.__file__.endswith(".pyc"), es.Sample([1, 2]).n)
"""
    assert printed(program) == "True 2\n"
