"""The public names, for editors and mypy, and for __init__.py, which imports each on first use."""

from lassa_core.aliases import (
    OptimalControl as OptimalControl,
    backtest as backtest,
    check_r0 as check_r0,
    compare_controls as compare_controls,
    cost_effectiveness as cost_effectiveness,
    extinction_chance as extinction_chance,
    fit as fit,
    fit_seasonal as fit_seasonal,
    forecast as forecast,
    gillespie as gillespie,
    global_sensitivity as global_sensitivity,
    optimal_control as optimal_control,
    read_cases as read_cases,
    recover as recover,
    review as review,
    scores as scores,
    seasonal_model as seasonal_model,
    simulate_many as simulate_many,
    sliders as sliders,
    time_span as time_span,
    to_sbml as to_sbml,
)
from lassa_core.analysis.bifurcation import bifurcation as bifurcation
from lassa_core.analysis.disease_free import disease_free as disease_free
from lassa_core.analysis.equilibria import endemic_equilibria as endemic_equilibria
from lassa_core.analysis.sensitivity import elasticities as elasticities
from lassa_core.analysis.simulation import (
    CUMULATIVE as CUMULATIVE,
    cumulative_incidence as cumulative_incidence,
    simulate as simulate,
    sweep as sweep,
)
from lassa_core.analysis.stability import eigenvalues as eigenvalues, routh_hurwitz as routh_hurwitz
from lassa_core.analysis.threshold import (
    critical_value as critical_value,
    growth_rate as growth_rate,
    next_generation as next_generation,
    r0 as r0,
    r0_many as r0_many,
    r0_over_time as r0_over_time,
)
from lassa_core.papers import load as load
from lassa_engine.errors import (
    AnalysisError as AnalysisError,
    InputError as InputError,
    LassaError as LassaError,
    SolverError as SolverError,
)
from lassa_engine.model.model import Model as Model
from lassa_engine.model.parts import Flow as Flow, Parameter as Parameter
from lassa_engine.numerics.formulas import (
    disease_free_formula as disease_free_formula,
    r0_formulas as r0_formulas,
)
