"""Released names and module paths whose code is in lassa_tools. Each is imported on first use.

This is the only file of lassa_core that reaches into lassa_tools. `load` and `Model(equations=...)` go
through it too, to have a file read or equations turned into flows.
"""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # for editors and mypy
    from lassa_tools import *  # noqa: F403

_MOVES = [  # the package then, the package now, and its modules
    ("", "cli", "commands"),
    ("", "run", "kernel planning results runner"),
    ("model.", "run", "value_file"),
    ("model.", "formats", "model_file"),
    ("analysis.", "audit", "hand_formula recovery review"),
    ("analysis.", "ensembles", "ensemble global_sensitivity indices roadrunner stochastic"),
    ("report.claims.", "audit", "audit notation rules summary trial"),
    ("report.", "pages", "bar_plots comparison gallery layout page paper_page plots schematic sections"),
    ("report.", "pages", "sensitivity_sections settings style surveillance_plots text widgets"),
    ("surveillance.", "surveillance.counts", "cases cells columns download rows"),
    ("surveillance.", "surveillance.fits", "controls fitting incidence intervals likelihood seasonal"),
    ("surveillance.", "surveillance.forecasts", "baselines departures forecast scoring"),
]
MODULES = {
    "lassa_core.cli": "lassa_tools.cli.main",
    "lassa_core.model.sbml": "lassa_tools.formats.sbml.writer",
} | {
    f"lassa_core.{then}{module}": f"lassa_tools.{now}.{module}"
    for then, now, modules in _MOVES
    for module in modules.split()
}
_NAMES = {  # that have left a module which is still here
    "lassa_core.analysis.algebra.discrepancy": "lassa_tools.audit.formula_comparison",
    "lassa_core.analysis.algebra.identical": "lassa_tools.audit.formula_comparison",
    "lassa_core.analysis.simulation.time_span": "lassa_tools.pages.time_span",
    "lassa_tools.run.results.differences": "lassa_tools.run.comparing",
    "lassa_tools.run.results.TOLERANCE": "lassa_tools.run.comparing",
}
_EMPTIED_PACKAGES = ("lassa_core.report", "lassa_core.report.claims", "lassa_core.surveillance")


def __getattr__(name: str) -> object:
    if name.startswith("_"):
        raise AttributeError(name)
    return getattr(import_module("lassa_tools"), name)


def moved_from(module: str) -> Callable[[str], object]:
    """A `__getattr__` for a module that has lost some released names."""

    def find(name: str) -> object:
        if f"{module}.{name}" not in _NAMES:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return getattr(import_module(_NAMES[f"{module}.{name}"]), name)

    return find


def main() -> int:
    """For `python -m lassa_core`."""
    return import_module(MODULES["lassa_core.cli"]).main()


class ReleasedPaths(MetaPathFinder, Loader):
    """Makes an import of a released path give the very module that replaced it."""

    def find_spec(self, fullname: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if fullname in MODULES or fullname in _EMPTIED_PACKAGES:
            return ModuleSpec(fullname, self, is_package=fullname in _EMPTIED_PACKAGES)
        return None

    def exec_module(self, module: ModuleType) -> None:
        if module.__name__ in MODULES:
            sys.modules[module.__name__] = import_module(MODULES[module.__name__])
