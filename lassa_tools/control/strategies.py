"""What each subset of the controls averts and costs, as tables."""

import itertools
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd
import sympy

import lassa_core as lc
from lassa_engine.errors import AnalysisError, InputError, SolverError
from lassa_engine.model.expression import parse
from lassa_engine.numerics.counting import counted_populations, entered_states, infection_weights
from lassa_tools.control.payments import payments
from lassa_tools.control.problem import Problem
from lassa_tools.control.ratios import cost_effectiveness
from lassa_tools.control.solver import OptimalControl, optimal_control

MOST_CONTROLS = 6  # each further control doubles the number of solves

_INFECTIONS, _AVERTED = "new infections", "averted"
_NONE_AVERTED = 1e-6  # of the baseline's infections: a smaller difference is within the solver's error
_SAME_OPTIMUM = 2e-3  # of the gain over the baseline: starts that end nearer than this have agreed
# A control is unused if it differs from its own value by no more than rounding.
_UNUSED_RTOL = 1e-9
_UNUSED_ATOL = 1e-12  # of its range


def new_infections(model: lc.Model) -> sympy.Expr:
    """The rate of the new infections that count: those of the model's `cases`, or its first population."""
    return next(iter(infections_by_population(model).values()), sympy.S.Zero)


def infections_by_population(model: lc.Model) -> dict[tuple[str, ...], sympy.Expr]:
    """Each population's rate of new infections, under the states that they enter; the counted one first."""
    if not model.system.is_infection.any():
        return {}
    rates = {}
    for states in counted_populations(model):
        flows = itertools.compress(model.system.rates, infection_weights(model, states)[0])
        rates[entered_states(model, states)] = sympy.Add(*flows)
    return rates


def with_states_named(table: pd.DataFrame, model: lc.Model) -> pd.DataFrame:
    """A table of `comparison` or `strategies` for a reader: the counted infections name their states too."""
    counted = next(iter(infections_by_population(model)), ())
    return table.rename(columns={name: _column(name, counted) for name in (_INFECTIONS, _AVERTED)})


def _column(quantity: str, states: Sequence[str]) -> str:
    return f"{quantity} ({' + '.join(states)})"


def _infection_columns(model: lc.Model, quantity: str) -> dict[str, sympy.Expr]:
    """The rate behind each population's column. That of the counted one has the plain name, for programs."""
    populations = enumerate(infections_by_population(model).items())
    return {_column(quantity, states) if place else quantity: rate for place, (states, rate) in populations}


def spending(problem: Problem) -> sympy.Expr:
    """The terms of the running cost that pay for the controls. The rest is the harm of the disease.

    A term pays for a control if it holds one, unless it is a multiple of new infections or, as in
    (1 - u)*I, an amount of a state that the control takes away.
    """
    system = problem.model.system
    infection_flows = itertools.compress(system.rates, system.is_infection)
    by_population = infections_by_population(problem.model).values()
    return payments(problem, [*infection_flows, *by_population, sympy.Add(*by_population)])


def total(result: OptimalControl, rate: str | sympy.Expr, held: Mapping[str, float] | None = None) -> float:
    """The integral of a formula under the optimal controls, or with them `held` at the given values."""
    problem = result.problem
    formula = parse(rate, problem.model.system.names) if isinstance(rate, str) else rate
    controls = result.controls if held is None else result.controls.assign(**held)
    times = controls.index.to_numpy()
    # The integral is the objective of a problem that has the formula as its running cost.
    counting = Problem(problem.model, problem.bounds, formula, problem.until)
    states = counting.simulate(times, controls.to_numpy(), times, tight=False)
    return float(states[-1, -1])


def comparison(result: OptimalControl) -> pd.DataFrame:
    """The objective and the new infections at the model's own values, the best constant and the optimum.

    `new infections` are those of the counted population. Each other one has a column that names its states.
    """
    cases = [
        ("The model's own values", result.baseline, _own_values(result.problem)),
        ("The best constant", result.constant_objective, result.constant),
        ("Varying in time", result.objective, None),
    ]
    infections = _infection_columns(result.problem.model, _INFECTIONS)
    rows = {}
    for label, objective, held in cases:
        if not np.isfinite(objective):
            continue
        rows[label] = {"objective": objective}
        for column, rate in infections.items():
            rows[label][column] = total(result, rate, held)
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("controls")


def strategies(result: OptimalControl, cost: str | None = None) -> pd.DataFrame:
    """Solve the problem for each subset of its controls, with the others at the model's own values.

    Args:
        result: The solution with all the controls, from `lassa_core.optimal_control`.
        cost: The rate at which money is spent. The default is `spending`, a part of the running cost.

    Returns:
        A row for each subset: its objective, that of its best constant, and the infections `averted` and
        the `cost` beyond the model's own values, with the ratios of `lassa_core.cost_effectiveness`.
        `averted`, and so the ranking, is for the counted population; each other one has a column of its own.
        A subset that did not converge, or leaves a control unused, is not ranked, and its `status` says so.
    """
    _require_comparable(result)
    problem = result.problem
    infections = _infection_columns(problem.model, _AVERTED)
    spending_rate = cost or spending(problem)
    baselines = {column: total(result, rate, _own_values(problem)) for column, rate in infections.items()}
    baseline_spending = total(result, spending_rate, held=_own_values(problem))

    rows = {}
    unranked = {}  # the status of each strategy that has no row
    for label, solved in _solved_subsets(result):
        if solved is None or not solved.converged:
            unranked[label] = "not converged"
            continue
        unused = _unused_controls(solved)
        if unused:
            unranked[label] = f"leaves {' and '.join(unused)} unused"
            continue
        averted = [_averted(baselines[column], total(solved, rate)) for column, rate in infections.items()]
        spent = total(solved, spending_rate) - baseline_spending
        rows[label] = [solved.objective, solved.constant_objective, *averted, spent]

    columns = ["objective", "if constant", *infections, "cost"]
    ranked = cost_effectiveness(pd.DataFrame(rows.values(), list(rows), columns, dtype=float))
    statuses = ranked["status"].to_dict() | unranked
    table = ranked.reindex(list(statuses)).assign(status=list(statuses.values()))
    return table.rename_axis("strategy")


def _averted(baseline: float, infections: float) -> float:
    averted = baseline - infections
    return averted if abs(averted) > _NONE_AVERTED * baseline else 0.0


def _require_comparable(result: OptimalControl) -> None:
    """Refuse a problem with too many strategies, or with nothing to compare them by."""
    count = len(result.problem.bounds)
    if count > MOST_CONTROLS:
        raise AnalysisError(
            f"{count} controls give {2**count - 1:,} strategies, too many to solve one by one. "
            f"Use at most {MOST_CONTROLS} controls."
        )
    if new_infections(result.problem.model) == 0:
        raise AnalysisError("no flow is marked as an infection, so a strategy has nothing to avert.")
    if not np.isfinite(result.baseline):
        raise AnalysisError("the cost has no value at the model's own values, so there is no baseline.")


def _own_values(problem: Problem) -> dict[str, float]:
    """The value that the model itself gives each control."""
    return {name: problem.model.values[name] for name in problem.bounds}


def _unused_controls(result: OptimalControl) -> list[str]:
    """The controls that stay at the model's own value all the time."""
    unused = []
    for name, own in _own_values(result.problem).items():
        low, high = result.problem.bounds[name]
        if np.allclose(result.controls[name], own, rtol=_UNUSED_RTOL, atol=_UNUSED_ATOL * (high - low)):
            unused.append(name)
    return unused


def _solved_subsets(result: OptimalControl) -> Iterator[tuple[str, OptimalControl | None]]:
    """The label of each subset of the controls, smallest first, and its solution, or None if that fails."""
    problem = result.problem
    names = list(problem.bounds)
    # Where every start led the whole problem to one optimum, one start will do for its parts.
    gain = abs(result.baseline - result.objective)
    starts_agree = np.ptp(result.starts) < _SAME_OPTIMUM * gain
    starts = 1 if starts_agree else 3
    for size in range(1, len(names)):
        for subset in itertools.combinations(names, size):
            bounds = {name: problem.bounds[name] for name in subset}
            try:
                solved = optimal_control(problem.model, bounds, result.minimise, problem.until, starts)
            except (InputError, SolverError):
                solved = None
            yield " + ".join(subset), solved
    yield " + ".join(names), result
