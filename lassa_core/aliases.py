"""Released names and module paths whose code is in lassa_tools. Each is imported on first use.

This is the only file of lassa_core that reaches into lassa_tools.
"""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # for editors and mypy
    from lassa_tools import (
        backtest as backtest,
        check_r0 as check_r0,
        compare_controls as compare_controls,
        fit as fit,
        fit_seasonal as fit_seasonal,
        forecast as forecast,
        read_cases as read_cases,
        review as review,
        scores as scores,
        seasonal_model as seasonal_model,
        sliders as sliders,
    )

_MOVES = [  # the package then, the package now, and its modules
    ("", "cli", "commands"),
    ("", "run", "kernel planning results runner"),
    ("model.", "run", "value_file"),
    ("analysis.", "audit", "hand_formula review"),
    ("report.claims.", "audit", "audit notation rules summary trial"),
    ("report.", "pages", "bar_plots comparison gallery layout page paper_page plots schematic sections"),
    ("report.", "pages", "sensitivity_sections settings style surveillance_plots text widgets"),
    ("surveillance.", "surveillance.counts", "cases cells columns download rows"),
    ("surveillance.", "surveillance.fits", "controls fitting incidence intervals likelihood seasonal"),
    ("surveillance.", "surveillance.forecasts", "baselines departures forecast scoring"),
]
MODULES = {"lassa_core.cli": "lassa_tools.cli.main"} | {
    f"lassa_core.{then}{module}": f"lassa_tools.{now}.{module}"
    for then, now, modules in _MOVES
    for module in modules.split()
}
_EMPTIED_PACKAGES = ("lassa_core.report", "lassa_core.report.claims", "lassa_core.surveillance")


def __getattr__(name: str) -> object:
    if name.startswith("_"):
        raise AttributeError(name)
    return getattr(import_module("lassa_tools"), name)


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
