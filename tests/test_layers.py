"""Imports run one way, and lassa_core holds nothing but equations and analysis."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
CORE = ["lazy", "aliases", "errors", "locations", "reading", "model", "papers", "analysis"]
TOOLS = ["formats", "ensembles", "surveillance", "pages", "audit", "run", "cli"]
LAYERS = [f"lassa_core.{name}" for name in CORE] + [f"lassa_tools.{name}" for name in TOOLS]
# An audit writes its pages with the same tools as a notebook, and a paper's page shows its audit.
SIDE_BY_SIDE = {"lassa_tools.pages", "lassa_tools.audit"}
FOR_NOTEBOOKS = {"matplotlib", "IPython", "ipywidgets", "ipykernel", "papermill", "jupytext", "nbformat"}
FOR_NOTEBOOKS |= {"nbclient", "jupyter_client", "mistune", "latex2mathml", "cycler"}


def imported(source, package):
    """Every dotted name that a module imports, in any spelling and at any depth."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (item.name for item in node.names)
        elif isinstance(node, ast.ImportFrom):
            above = package.split(".")[: len(package.split(".")) + 1 - node.level] if node.level else []
            yield from (".".join([*above, *filter(None, [node.module]), item.name]) for item in node.names)


def wrong_imports(source, module):
    own = ".".join(module.split(".")[:2])
    for name in imported(source, module.rpartition(".")[0]):
        layer, library = ".".join(name.split(".")[:2]), name.split(".")[0]
        if own == "lassa_core.aliases" and library == "lassa_tools":
            continue
        leaves_core = own.startswith("lassa_core") and library in {"lassa_tools", *FOR_NOTEBOOKS}
        knows_papers = (own, layer) == ("lassa_core.analysis", "lassa_core.papers")
        upwards = {layer, own} <= set(LAYERS) and LAYERS.index(layer) > LAYERS.index(own)
        if leaves_core or knows_papers or (upwards and {layer, own} != SIDE_BY_SIDE):
            yield name


def test_imports_run_one_way():
    for path in ROOT.glob("lassa_*/**/*.py"):
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
        assert module.count(".") == 1 or ".".join(module.split(".")[:2]) in LAYERS
        assert list(wrong_imports(path.read_text(encoding="utf-8"), module)) == [], module


@pytest.mark.parametrize(
    "source",
    [
        "import lassa_tools.pages.plots",
        "import lassa_tools as lt",
        "import lassa_core.analysis.solver",
        "from lassa_core import analysis",
        "from ..analysis import solver",
        "def plot():\n    import matplotlib.pyplot",
    ],
)
def test_the_layer_test_sees_every_spelling_of_an_import(source):
    assert list(wrong_imports(source, "lassa_core.model.core"))


def test_our_own_code_uses_no_released_path():
    from lassa_core.aliases import MODULES

    for folder in ["lassa_core", "lassa_tools", "notebooks", "benchmarks"]:
        for path in (ROOT / folder).rglob("*.py"):
            names = imported(path.read_text(encoding="utf-8"), folder)
            assert not [name for name in names if {name, name.rpartition(".")[0]} & MODULES.keys()], path


def test_the_whole_core_loads_without_a_plotting_or_notebook_library():
    script = """
import importlib, pkgutil, sys, lassa_core
for module in pkgutil.walk_packages(lassa_core.__path__, "lassa_core."):
    if not module.name.endswith("__main__"):
        importlib.import_module(module.name)
print(*{name.partition(".")[0] for name in sys.modules})
"""
    loaded = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True
    )
    assert "sympy" in loaded.stdout.split()
    assert not {"lassa_tools", *FOR_NOTEBOOKS} & set(loaded.stdout.split())
