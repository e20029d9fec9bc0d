"""Imports run one way: between the three packages, between their rooms, and between modules."""

import ast
import graphlib
import subprocess
import sys
from pathlib import Path

import pytest

from lassa_core import aliases

ROOT = Path(__file__).parents[1]
# Each room may import only those before it.
ROOMS = {
    "lassa_engine": "errors lazy reading model formats numerics",
    "lassa_core": "locations paper papers analysis",
    "lassa_tools": "text ensembles control surveillance audit plots notebook reports run cli released",
}
ORDER = [f"{package}.{room}" for package, rooms in ROOMS.items() for room in rooms.split()]
# The aliases, and the files that install them or list their names.
ALIASES = "lassa_core.aliases"
INSTALLERS = {"lassa_core.__init__", "lassa_core.__main__", "lassa_tools.__init__"}
FOR_NOTEBOOKS = {"matplotlib", "IPython", "ipywidgets", "ipykernel", "papermill", "jupytext", "nbformat"}
FOR_NOTEBOOKS |= {"nbclient", "jupyter_client", "mistune", "latex2mathml", "cycler"}


def sources(*folders):
    paths = [path for folder in folders for path in sorted((ROOT / folder).rglob("*.py"))]
    return {".".join(path.relative_to(ROOT).with_suffix("").parts): path.read_text("utf-8") for path in paths}


def exported(package):
    """Where each public name of a package is defined."""
    stub = ast.parse((ROOT / package / "__init__.pyi").read_text(encoding="utf-8"))
    imports = [node for node in stub.body if isinstance(node, ast.ImportFrom)]
    return {f"{package}.{item.name}": f"{node.module}.{item.name}" for node in imports for item in node.names}


SOURCES = sources(*ROOMS)
HOMES = exported("lassa_core") | exported("lassa_tools")


def used(source, module):
    """Every dotted name that a module imports, in any spelling and at any depth, or reads from an import."""
    tree, bound = ast.parse(source), {}
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            bound |= {item.asname or item.name: item.name for item in node.names}
        elif isinstance(node, ast.ImportFrom):
            above = module.split(".")[: -node.level] if node.level else []
            for item in node.names:
                bound[item.asname or item.name] = ".".join([*above, *filter(None, [node.module]), item.name])
    attributes = [node for node in ast.walk(tree) if isinstance(node, ast.Attribute)]
    read = [
        f"{bound[owner]}.{node.attr}" for node in attributes if (owner := ast.unparse(node.value)) in bound
    ]
    return {HOMES.get(name, name) for name in [*bound.values(), *read]}


def room(name):
    return ".".join(name.split(".")[:2])


def is_released_path(name):
    module, _, last = name.rpartition(".")
    moved = name in aliases.MODULES or module in aliases.MODULES or (module, last) in aliases.NAMES
    return moved or room(name) in (ALIASES, "lassa_tools.released")


def wrong_imports(source, module):
    package = module.partition(".")[0]
    for name in used(source, module):
        library = name.partition(".")[0]
        if library in FOR_NOTEBOOKS and package != "lassa_tools":
            yield name
        if library not in ROOMS:
            continue
        later_package = list(ROOMS).index(library) > list(ROOMS).index(package)
        later_room = {room(name), room(module)} <= set(ORDER) and (
            ORDER.index(room(name)) > ORDER.index(room(module))
        )
        knows_papers = room(module) == "lassa_core.analysis" and room(name) == "lassa_core.papers"
        is_private = any(part.startswith("_") and not part.endswith("__") for part in name.split("."))
        if later_package or later_room or knows_papers or is_private:
            yield name


@pytest.mark.parametrize("module", sorted(SOURCES.keys() - {ALIASES}))
def test_a_module_imports_only_public_names_from_the_rooms_before_its_own(module):
    assert room(module) in ORDER or module.endswith(("__init__", "__main__")) and module.count(".") == 1
    assert list(wrong_imports(SOURCES[module], module)) == []


@pytest.mark.parametrize(
    ("module", "source"),
    [
        ("lassa_engine.model.model", "import lassa_tools.plots.style"),
        ("lassa_engine.model.model", "import lassa_core as lc"),
        ("lassa_engine.model.model", "from lassa_engine import numerics"),
        ("lassa_engine.model.model", "from ..numerics import solver"),
        ("lassa_core.analysis.threshold", "def plot():\n    import matplotlib.pyplot"),
        ("lassa_core.analysis.threshold", "from lassa_core import papers"),
        ("lassa_tools.audit.rules", "from lassa_tools.notebook.page import Page"),
        ("lassa_tools.audit.rules", "import lassa_tools as lt\nlt.sliders"),
        ("lassa_tools.control.adjoint", "from lassa_engine.numerics.solver import _integrate"),
        ("lassa_tools.control.adjoint", "from lassa_engine.model import codegen\ncodegen._jumps([])"),
    ],
)
def test_the_layer_test_sees_every_spelling_of_a_wrong_import(module, source):
    assert list(wrong_imports(source, module))


def test_no_modules_import_each_other_in_a_circle():
    def home(name):
        return name if name in SOURCES or not name else home(name.rpartition(".")[0])

    needs = {
        module: {home(name) for name in used(source, module)} - {module, ""}
        for module, source in SOURCES.items()
        if module != ALIASES
    }
    assert "lassa_engine.errors" in needs["lassa_engine.model.model"]
    graphlib.TopologicalSorter(needs).prepare()  # names the circle, if there is one


def test_our_own_code_uses_no_alias():
    assert is_released_path(*used("import lassa_core as lc\nlc.fit", "a") - {"lassa_core"})
    for module, source in (SOURCES | sources("notebooks", "benchmarks")).items():
        if module not in {ALIASES, *INSTALLERS} and room(module) != "lassa_tools.released":
            assert list(filter(is_released_path, used(source, module))) == [], module


def test_the_engine_and_the_core_load_without_a_tool_or_a_notebook_library():
    modules = [name for name in sources("lassa_engine", "lassa_core") if "__" not in name]
    script = f"import sys, {', '.join(modules)}; print(*{{name.partition('.')[0] for name in sys.modules}})"
    run = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True)
    assert "sympy" in run.stdout.split()
    assert not {"lassa_tools", *FOR_NOTEBOOKS} & set(run.stdout.split())
