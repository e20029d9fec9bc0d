"""The public names, for editors and mypy, and for __init__.py, which imports each on first use."""

from lassa_core.papers import read_model as read_model
from lassa_engine.formats.sbml.writer import to_sbml as to_sbml
from lassa_engine.model.equations.derivation import derive_flows as derive_flows
from lassa_tools.audit.hand_formula import check_r0 as check_r0
from lassa_tools.audit.manuscript import audit_manuscript as audit_manuscript
from lassa_tools.audit.recovery import recover as recover
from lassa_tools.audit.review import review as review
from lassa_tools.control.ratios import cost_effectiveness as cost_effectiveness
from lassa_tools.control.solver import OptimalControl as OptimalControl, optimal_control as optimal_control
from lassa_tools.ensembles.ensemble import simulate_many as simulate_many
from lassa_tools.ensembles.global_sensitivity import global_sensitivity as global_sensitivity
from lassa_tools.ensembles.stochastic import extinction_chance as extinction_chance, gillespie as gillespie
from lassa_tools.ensembles.time_span import time_span as time_span
from lassa_tools.notebook.widgets import sliders as sliders
from lassa_tools.surveillance.counts.cases import read_cases as read_cases
from lassa_tools.surveillance.fits.controls import compare_controls as compare_controls
from lassa_tools.surveillance.fits.fitting import fit as fit
from lassa_tools.surveillance.fits.seasonal import (
    fit_seasonal as fit_seasonal,
    seasonal_model as seasonal_model,
)
from lassa_tools.surveillance.forecasts.forecast import forecast as forecast
from lassa_tools.surveillance.forecasts.scoring import backtest as backtest, scores as scores
