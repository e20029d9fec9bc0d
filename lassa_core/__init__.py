"""Compartmental models written as flows, and the analysis that any of them gets."""

from importlib import import_module
from typing import Any

# Imported on first use, so that an ensemble's worker processes start without SymPy and pandas.
_PUBLIC = {
    "errors": ["AnalysisError", "InputError", "LassaError", "SolverError"],
    "model.core": ["Model"],
    "model.parts": ["Flow", "Parameter"],
    "model.sbml": ["to_sbml"],
    "papers": ["load"],
    "analysis.simulation": ["CUMULATIVE", "cumulative_incidence", "simulate", "sweep", "time_span"],
    "analysis.recovery": ["recover"],
    "analysis.ensemble": ["simulate_many"],
    "analysis.stochastic": ["extinction_chance", "gillespie"],
    "analysis.disease_free": ["disease_free"],
    "analysis.threshold": ["critical_value", "next_generation", "r0", "r0_many"],
    "analysis.formulas": ["disease_free_formula", "r0_formulas"],
    "analysis.equilibria": ["endemic_equilibria"],
    "analysis.bifurcation": ["bifurcation"],
    "analysis.stability": ["eigenvalues", "routh_hurwitz"],
    "analysis.sensitivity": ["elasticities"],
    "analysis.global_sensitivity": ["global_sensitivity"],
    "surveillance.cases": ["read_cases"],
    "surveillance.fitting": ["fit"],
    "surveillance.seasonal": ["fit_seasonal", "seasonal_model"],
    "surveillance.controls": ["compare_controls"],
    "surveillance.forecast": ["forecast"],
    "surveillance.scoring": ["backtest", "scores"],
    "report.widgets": ["sliders"],
    "analysis.review": ["review"],
    "analysis.hand_formula": ["check_r0"],
}
_HOMES = {name: module for module, names in _PUBLIC.items() for name in names}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'lassa_core' has no attribute {name!r}")
    return getattr(import_module(f"lassa_core.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
