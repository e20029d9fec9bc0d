"""Solve a problem of optimal control, and check the solution. The package's docstring gives the method."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from lassa_engine.errors import InputError, SolverError
from lassa_engine.model.expression import parse
from lassa_engine.model.model import Model
from lassa_engine.model.requests import checked_control
from lassa_engine.numerics.solver import check_solution
from lassa_tools.control.adjoint import Run
from lassa_tools.control.grids import filled
from lassa_tools.control.optimality import optimality
from lassa_tools.control.problem import Problem
from lassa_tools.control.refinement import on_finer_knots, refined
from lassa_tools.control.starts import best_constant, rough_optima

# A run's *size* is the integral of its cost's absolute value. The *unit* is how much constant controls can
# change the objective.
# The most that each check may be, as a share of the objective's size. That of optimality is loose, because
# on a singular arc it far overstates the error in the objective.
LIMITS = {"simulation": 1e-4, "optimality": 1e-2, "finer grid": 2e-4}
_LEAST_SIZE = 1e-4  # of the best constant's size, or an optimum that costs nothing could pass no check

_OUTPUT_INTERVALS = 400  # at least, so that the tables draw as smooth curves
_NOISE = 1e3  # absolute tolerances, by which the solver's error can take a state below 0


@dataclass(frozen=True)
class OptimalControl:
    """What `optimal_control` returns. The three tables are indexed by time, and `checks` by `LIMITS`."""

    objective: float
    controls: pd.DataFrame
    states: pd.DataFrame
    baseline: float  # the objective at the model's own values; NaN if it has none there
    baseline_states: pd.DataFrame
    constant: dict[str, float]  # the best controls that do not vary
    constant_objective: float
    starts: list[float]  # the objective that each start reached on the first grid
    checks: dict[str, float]
    converged: bool
    minimise: str
    problem: Problem = field(repr=False)


def optimal_control(
    model: Model, bounds: Mapping[str, Sequence[float]], minimise: str, until: float, starts: int = 3
) -> OptimalControl:
    """The controls u(t) that give a local minimum of J, the integral of L(t, x, u) from 0 to T.

    With H = L + lambda . x', the gradient of J is dH/du, and at an optimum u minimises H at each time
    (Pontryagin's principle; see Lenhart and Workman 2007, Optimal Control Applied to Biological Models).

    Args:
        model: The model. Its initial values stay as they are.
        bounds: The lowest and highest value of each parameter that is a control.
        minimise: The running cost L, in the model's names and `t`.
        until: The last time, T.
        starts: How many of the best constant, a rising ramp and a falling ramp to start from.

    Returns:
        The solution and its checks (see docs/control.md). Use it only if `converged` is true.
    """
    problem = _checked_problem(model, bounds, minimise, until)

    constant, unit = best_constant(problem)
    candidates = rough_optima(constant, unit, starts)
    rough = min(candidates, key=lambda run: run.objective)
    coarser = refined(rough, unit)
    best = on_finer_knots(coarser, parts=2, unit=min(unit, coarser.size))  # for the check "finer grid"

    times = filled(best.knots, _OUTPUT_INTERVALS)
    states = _checked_states(best, times)
    objective = float(states[-1, -1])
    baseline_states = _baseline_states(problem, times)
    checks = _checks(objective, best, coarser, constant)
    return OptimalControl(
        objective=objective,
        controls=pd.DataFrame(best.controls_at(times), pd.Index(times, name="time"), list(problem.bounds)),
        states=_states_table(model, times, states),
        baseline=float(baseline_states[-1, -1]),
        baseline_states=_states_table(model, times, baseline_states),
        constant=dict(zip(problem.bounds, constant.values[0].tolist(), strict=True)),
        constant_objective=constant.objective,
        starts=[run.objective for run in candidates],
        checks=checks,
        converged=all(checks[name] <= limit for name, limit in LIMITS.items()),
        minimise=minimise,
        problem=problem,
    )


def _checked_problem(
    model: Model, bounds: Mapping[str, Sequence[float]], minimise: str, until: float
) -> Problem:
    """The problem, if the request is valid and its rates have a value at the lower and the upper bounds."""
    request = {"bounds": bounds, "minimise": minimise, "until": until}
    checked = checked_control(request, model.system, model.parameters)
    cost = parse(checked["minimise"], model.system.names)
    problem = Problem(model, checked["bounds"], cost, checked["until"])
    _require_first_rates(problem, problem.low)
    _require_first_rates(problem, problem.high)
    return problem


def _require_first_rates(problem: Problem, controls: np.ndarray) -> None:
    """Refuse a problem in which these controls leave a rate without a value at t = 0."""
    has_value = np.isfinite(problem.rates(problem.start, controls, np.array(0.0)))
    if has_value.all():
        return
    first = np.flatnonzero(~has_value)[0]
    label = f"the flow {problem.model.flows[first]}" if first < problem.cost_column else "the cost"
    values = ", ".join(f"{name} = {value:g}" for name, value in zip(problem.bounds, controls, strict=True))
    raise InputError(f"{label} has no value at t = 0 with {values}. Change it, or narrow the bounds.")


def _checked_states(run: Run, times: np.ndarray) -> np.ndarray:
    """A tight simulation of the run's controls. It is refused if a state is negative or not finite."""
    problem = run.problem
    states = problem.simulate(run.knots, run.values, times, tight=True)
    as_one_sample = states[None, :, :-1]  # without the cost so far, which may be negative
    noise = np.array([[_NOISE * problem.atol.max()]])
    check_solution(tuple(problem.model.states), times, as_one_sample, noise)
    return states


def _baseline_states(problem: Problem, times: np.ndarray) -> np.ndarray:
    """A tight simulation with the controls at the model's own values, or NaN if that fails."""
    own_values = problem.parameters[problem.columns]
    at_each_stop = np.tile(own_values, (len(problem.stops), 1))
    try:
        return problem.simulate(problem.stops, at_each_stop, times, tight=True)
    except SolverError:
        return np.full((len(times), len(problem.start) + 1), np.nan)


def _checks(tight_objective: float, best: Run, coarser: Run, constant: Run) -> dict[str, float]:
    """Three estimates of the error in the best run's objective, as shares of its size."""
    errors = {
        "simulation": tight_objective - best.objective,
        "optimality": optimality(best).gap,
        "finer grid": coarser.objective - best.objective,
    }
    size = max(best.size, _LEAST_SIZE * constant.size)
    return {name: float(abs(error) / size) for name, error in errors.items()}


def _states_table(model: Model, times: np.ndarray, states: np.ndarray) -> pd.DataFrame:
    """The model's states, without the cost so far, and with any noise below 0 cut off."""
    return pd.DataFrame(states[:, :-1].clip(min=0), pd.Index(times, name="time"), list(model.states))
