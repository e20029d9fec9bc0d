"""The names and paths of past releases. Our own code never uses them, and a reader can skip this file.

It is the one file that may point from a lower package to a higher. It imports nothing until it is asked to.
"""

import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # for editors and mypy
    from lassa_tools import *  # noqa: F403

# The package then, the package now, and the modules that moved. "old>new" is a module that was renamed too.
_MOVED_MODULES = [
    # Release 164a476
    ("lassa_core", "lassa_engine", "errors reading"),
    ("lassa_core", "lassa_tools.cli", "cli>main"),
    ("lassa_core", "lassa_tools.released", "commands"),
    ("lassa_core", "lassa_tools.run", "kernel planning results runner"),
    ("lassa_core.model", "lassa_core", "paper"),
    ("lassa_core.model", "lassa_engine.formats", "input_file model_file value_file"),
    ("lassa_core.model", "lassa_engine.formats.sbml", "sbml>writer"),
    ("lassa_core.analysis", "lassa_tools.audit", "hand_formula recovery review"),
    ("lassa_core.analysis", "lassa_tools.ensembles", "ensemble global_sensitivity indices"),
    ("lassa_core.analysis", "lassa_tools.ensembles", "roadrunner stochastic"),
    ("lassa_core.report.claims", "lassa_tools.audit", "audit notation rules summary trial"),
    ("lassa_core.surveillance", "lassa_tools.surveillance.counts", "cases cells columns download rows"),
    ("lassa_core.surveillance", "lassa_tools.surveillance.fits", "controls fitting incidence intervals"),
    ("lassa_core.surveillance", "lassa_tools.surveillance.fits", "likelihood seasonal"),
    (
        "lassa_core.surveillance",
        "lassa_tools.surveillance.forecasts",
        "baselines departures forecast scoring",
    ),
    # Release bd3b771
    ("lassa_core", "lassa_engine", "lazy"),
    ("lassa_core.model", "lassa_engine.model", "codegen core>model expression maths parts period program"),
    ("lassa_core.model", "lassa_engine.model", "requests switches system time_units values"),
    ("lassa_core.analysis", "lassa_engine.numerics", "algebra assumptions blocks formulas"),
    ("lassa_core.analysis", "lassa_engine.numerics", "generations linear newton periodic pulses rest"),
    ("lassa_core.analysis", "lassa_engine.numerics", "seasons solver structure triggers"),
    ("lassa_core.analysis", "lassa_tools.control", "adjoint control>solver ratios"),
    ("lassa_tools.audit", "lassa_tools.notebook", "audit_page"),
    ("lassa_tools.audit", "lassa_tools.reports", "manuscript_section"),
    ("lassa_tools.cli", "lassa_tools.released", "commands"),
    ("lassa_tools.formats", "lassa_engine.formats", "any_file model_file"),
    ("lassa_tools.formats.equations", "lassa_engine.model.equations", "derivation infections matching terms"),
    ("lassa_tools.formats.sbml", "lassa_engine.formats.sbml", "events mathml parts reader writer"),
    ("lassa_tools.run", "lassa_engine.formats", "model_writer value_file"),
    ("lassa_tools.pages", "lassa_tools", "text"),
    ("lassa_tools.pages", "lassa_tools.control", "control_checks>checks control_derivation>derivation"),
    ("lassa_tools.pages", "lassa_tools.control", "control_strategies>strategies"),
    ("lassa_tools.pages", "lassa_tools.ensembles", "time_span"),
    ("lassa_tools.pages", "lassa_tools.notebook", "folder_page gallery links page pairing"),
    ("lassa_tools.pages", "lassa_tools.notebook", "paper_page settings widgets"),
    ("lassa_tools.pages", "lassa_tools.plots", "bar_plots comparison_plots control_plots layout"),
    ("lassa_tools.pages", "lassa_tools.plots", "plots>model_plots schematic style surveillance_plots"),
    ("lassa_tools.pages", "lassa_tools.released", "misspelling"),
    ("lassa_tools.pages", "lassa_tools.reports", "comparison control_sections derivation>derivation_section"),
    ("lassa_tools.pages", "lassa_tools.reports", "outbreak_sections sections sensitivity_sections"),
]
# What lassa_tools.pages had in release bd3b771, lassa_core.report had in release 164a476.
_REPORT = """bar_plots comparison gallery layout page paper_page plots schematic sections sensitivity_sections
    settings style surveillance_plots text widgets"""

# A released module, where some of its names are now, and those names. "old>new" is a renamed one.
_MOVED_NAMES = [
    ("lassa_core.analysis.algebra", "lassa_tools.audit.formula_comparison", "discrepancy identical"),
    ("lassa_core.analysis.blocks", "lassa_engine.numerics.counting", "counted_states"),
    (
        "lassa_core.analysis.disease_free",
        "lassa_engine.numerics.disease_free",
        "disease_free_many mean_state",
    ),
    ("lassa_core.analysis.disease_free", "lassa_engine.numerics.disease_free", "orbit"),
    ("lassa_core.analysis.disease_free", "lassa_engine.numerics.occupancy", "origins solved_for"),
    ("lassa_core.analysis.rest", "lassa_engine.numerics.orbits", "periodic_orbit"),
    ("lassa_core.analysis.seasons", "lassa_engine.numerics.radau", "RADAU>MATRIX"),
    ("lassa_core.analysis.simulation", "lassa_core.analysis.threshold", "r0_over_time"),
    ("lassa_core.analysis.stability", "lassa_engine.numerics.conserved", "conserved"),
    ("lassa_core.analysis.threshold", "lassa_core.analysis.threshold", "radii>reproduction_numbers"),
    ("lassa_core.analysis.threshold", "lassa_engine.numerics.counting", "counted_states"),
    ("lassa_core.analysis.simulation", "lassa_tools.ensembles.time_span", "time_span"),
    ("lassa_core.results", "lassa_tools.run.comparing", "differences TOLERANCE"),
    ("lassa_tools.run.results", "lassa_tools.run.comparing", "differences TOLERANCE"),
    ("lassa_tools.formats.any_file", "lassa_core.papers", "read_model"),
    ("lassa_tools.formats.equations.infections", "lassa_engine.formats.sbml.reader", "with_infections"),
    ("lassa_core.model.maths", "lassa_tools.text", "number>latex_number"),
    ("lassa_tools.pages.control_sections", "lassa_tools.text", "rounded>significant_cells"),
    ("lassa_tools.pages.sections", "lassa_tools.text", "inputs_table listed rounded"),
    ("lassa_tools.pages.sections", "lassa_tools.reports.structure_sections", "structure equations diagram"),
    ("lassa_tools.pages.sections", "lassa_tools.reports.threshold_sections", "has_r0 threshold"),
    (
        "lassa_tools.pages.sections",
        "lassa_tools.reports.equilibrium_sections",
        "stability equilibria show_equilibria bifurcation show_bifurcation",
    ),
    # What only released code calls
    ("lassa_core.analysis.structure", "lassa_tools.released.probing", "live_flows filled"),
    ("lassa_core.analysis.algebra", "lassa_tools.released.budget", "affordable Result"),
    ("lassa_core.surveillance.rows", "lassa_tools.released.case_rows", "TOTAL place_key read_rows"),
    ("lassa_tools.surveillance.counts.rows", "lassa_tools.released.case_rows", "TOTAL place_key read_rows"),
    ("lassa_tools.audit.audit_page", "lassa_tools.released.pages", "AuditPage"),
    ("lassa_tools.audit.summary", "lassa_tools.released.summary", "opening"),
    ("lassa_tools.pages.bar_plots", "lassa_tools.released.scorecard", "scorecard"),
    ("lassa_tools.pages.comparison", "lassa_tools.released.scorecard", "verdict_counts"),
    ("lassa_tools.pages.folder_page", "lassa_tools.released.pages", "FolderPage"),
    ("lassa_tools.pages.page", "lassa_tools.released.pages", "Page"),
    ("lassa_tools.pages.pairing", "lassa_tools.released.stale_run", "refuse_stale_run"),
    ("lassa_tools.pages.paper_page", "lassa_tools.released.pages", "PaperPage"),
    ("lassa_tools.pages.sensitivity_sections", "lassa_tools.released.sections", "overall"),
]

# The packages that are gone, since all their modules have moved.
_EMPTIED_PACKAGES = {
    "lassa_core.model",
    "lassa_core.report",
    "lassa_core.report.claims",
    "lassa_core.surveillance",
    "lassa_tools.formats",
    "lassa_tools.formats.equations",
    "lassa_tools.formats.sbml",
    "lassa_tools.pages",
}


def _pairs(listed: str) -> list[tuple[str, str]]:
    """The old and the new name of each item in a row."""
    return [(item.partition(">")[0], item.rpartition(">")[2]) for item in listed.split()]


MODULES = {
    f"{then}.{old}": f"{now}.{new}" for then, now, modules in _MOVED_MODULES for old, new in _pairs(modules)
}
MODULES |= {f"lassa_core.report.{name}": f"lassa_tools.pages.{name}" for name in _REPORT.split()}
NAMES = {(then, old): (now, new) for then, now, names in _MOVED_NAMES for old, new in _pairs(names)}
_LOST_NAMES = {module for module, _ in NAMES}
_LOST_MODULES = {module.rpartition(".")[0] for module in MODULES}


def __getattr__(name: str) -> object:
    """The tools that lassa_core once exported itself, such as `lassa_core.fit`."""
    if name.startswith("_"):
        raise AttributeError(name)
    return getattr(import_module("lassa_tools"), name)


def main() -> int:
    """For `python -m lassa_core`."""
    return import_module(MODULES["lassa_core.cli"]).main()


def moved_from(module: str) -> Callable[[str], object]:
    """A `__getattr__` that finds what a released module or package had."""

    def find(name: str) -> object:
        if (module, name) in NAMES:
            home, new_name = NAMES[module, name]
            return getattr(import_module(home), new_name)
        if f"{module}.{name}" in MODULES.keys() | _EMPTIED_PACKAGES:
            return import_module(f"{module}.{name}")
        if name == "__all__" and module in _LOST_NAMES:  # for `from module import *`
            present = [item for item in vars(sys.modules[module]) if not item.startswith("_")]
            return [*present, *_names_that_left(module)]
        raise AttributeError(f"module {module!r} has no attribute {name!r}")

    return find


def _names_that_left(module: str) -> list[str]:
    return [name for owner, name in NAMES if owner == module]


class ReleasedPaths(MetaPathFinder, Loader):
    """Makes an import of a released path give what replaced it."""

    def find_spec(
        self, fullname: str, path: Sequence[str] | None = None, target: object = None
    ) -> ModuleSpec | None:
        if fullname in MODULES or fullname in _EMPTIED_PACKAGES:
            return ModuleSpec(fullname, self, is_package=fullname in _EMPTIED_PACKAGES)
        if path is None or fullname not in _LOST_NAMES | _LOST_MODULES:
            return None
        spec = PathFinder.find_spec(fullname, path)
        if spec and spec.origin:
            spec.loader = _WithLostNames(fullname, spec.origin)
        return spec

    def exec_module(self, module: ModuleType) -> None:
        name = module.__name__
        if name in _EMPTIED_PACKAGES:
            vars(module)["__getattr__"] = moved_from(name)
        elif name in _LOST_NAMES:
            vars(module).update(_names_of_split_module(name))
        else:
            sys.modules[name] = import_module(MODULES[name])


def _names_of_split_module(module: str) -> dict[str, object]:
    """Its successor's names, and those that the table finds elsewhere, which win."""
    successor = import_module(MODULES[module])
    names = {name: item for name, item in vars(successor).items() if not name.startswith("__")}
    find = moved_from(module)
    return names | {name: find(name) for name in _names_that_left(module)}


class _WithLostNames(SourceFileLoader):
    """Loads a module that is still in its place, and lets it find the names that have left it."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        vars(module)["__getattr__"] = moved_from(module.__name__)
