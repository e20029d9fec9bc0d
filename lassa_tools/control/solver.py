"""Optimal control: L-BFGS-B on piecewise-linear controls, with gradients from the adjoint equations."""

from collections.abc import Mapping, Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from lassa_engine.errors import InputError, SolverError
from lassa_engine.model.expression import parse
from lassa_engine.model.model import Model
from lassa_engine.model.requests import checked_control
from lassa_engine.numerics.solver import check_solution
from lassa_tools.control.adjoint import Problem, Run, divided, merged

LIMITS = {"simulation": 1e-4, "optimality": 1e-2, "finer grid": 2e-4}
_GOAL = 1e-5  # the optimality gap at which no more knots are added, as a share of the objective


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
    problem = _checked(model, {"bounds": bounds, "minimise": minimise, "until": until})
    constant, unit = _best_constant(problem)
    level, width, tried = constant.values - problem.low, problem.high - problem.low, []
    ramp = constant.knots[:, None] / problem.until * np.where(level > 0, np.fmin(2 * level, width), width)
    for values in (constant.values, problem.low + ramp, problem.low + ramp[-1] - ramp)[: max(starts, 1)]:
        with suppress(SolverError):
            tried.append(_descend(Run(problem, constant.knots, values, constant.mesh), unit, 1e-4, 30))
    coarser = _refined(min(tried, key=lambda one: one.objective), unit)
    best = _finer(coarser, 2, min(unit, coarser.size))

    times = divided(best.knots, np.ceil(np.diff(best.knots) / problem.until * 400))
    states = problem.simulate(best.knots, best.values, times, tight=True)
    check_solution(tuple(model.states), times, states[None, :, :-1], 1e3 * problem.atol.max()[None, None])
    baseline, index = np.full_like(states, np.nan), pd.Index(times, name="time")
    with suppress(SolverError):
        own = np.tile(problem.parameters[problem.columns], (len(problem.stops), 1))
        baseline = problem.simulate(problem.stops, own, times, tight=True)
    errors = [states[-1, -1] - best.objective, _gaps(best)[0].sum(), coarser.objective - best.objective]
    checks = pd.Series(errors, list(LIMITS)).abs() / max(best.size, 1e-4 * constant.size)
    return OptimalControl(
        objective=float(states[-1, -1]),
        controls=pd.DataFrame(best.controls_at(times), index, list(problem.bounds)),
        states=pd.DataFrame(states[:, :-1].clip(min=0), index, list(model.states)),
        baseline=float(baseline[-1, -1]),
        baseline_states=pd.DataFrame(baseline[:, :-1].clip(min=0), index, list(model.states)),
        constant=dict(zip(problem.bounds, constant.values[0].tolist(), strict=True)),
        constant_objective=constant.objective,
        starts=[run.objective for run in tried],
        checks=checks.to_dict(),
        converged=all(checks[name] <= limit for name, limit in LIMITS.items()),
        minimise=minimise,
        problem=problem,
    )


def _checked(model: Model, request: Mapping[str, object]) -> Problem:
    asked = checked_control(request, model.system, model.parameters)
    problem = Problem(model, asked["bounds"], parse(asked["minimise"], model.system.names), asked["until"])
    for ends in (problem.low, problem.high):
        for index in np.flatnonzero(~np.isfinite(problem.rates(problem.start, ends, np.zeros(())))):
            label = f"the flow {model.flows[index]}" if index < len(model.flows) else "the cost"
            values = ", ".join(f"{name} = {end:g}" for name, end in zip(problem.bounds, ends, strict=True))
            raise InputError(f"{label} has no value at t = 0 with {values}. Change it, or narrow the bounds.")
    return problem


def _best_constant(problem: Problem) -> tuple[Run, float]:
    """The best constant controls, and the change in the objective that tolerances are shares of."""
    knots = divided(problem.stops, np.ceil(np.diff(problem.stops) / problem.until * 23.999))  # 24 or more
    levels: list[Run] = []
    for share in (0.5, 1, 0.2, 0.02, 0):
        values = np.tile(problem.low + share * (problem.high - problem.low), (len(knots), 1))
        with suppress(SolverError) if share or levels else nullcontext():  # if all fail, the last says why
            levels.append(Run(problem, knots, values, knots))
    best = min(levels, key=lambda one: one.objective)
    unit = np.clip(np.ptp([run.objective for run in levels]), 1e-3 * best.size, best.size)
    return _descend(best, unit, 1e-7, 40, constant=True), unit


def _descend(start: Run, unit: float, goal: float, most: int, constant: bool = False) -> Run:
    """Go downhill until the gain is below the share `goal` of `unit`, or for about `most` runs."""
    start, problem = start.resolved(), start.problem
    (adjoints, slopes), low, width = start.adjoints(), problem.low, problem.high - problem.low
    # Scale each variable so that a step of 1 is about right: by H's curvature, or else by its mean slope.
    inside = start.controls.clip(low + 1e-3 * width, low + 0.999 * width)
    bend = np.diff(start.hamiltonians(adjoints, inside, [-1e-3, 0, 1e-3])[1], 2, axis=0)[0] / 1e-6
    tilt = (start.on_knots(np.abs(slopes)).sum(axis=0) * width + 1e-9 * unit) / problem.until
    pooled = np.ones((1, len(start.knots))) if constant else np.eye(len(start.knots))
    curvature = pooled @ start.on_knots(np.where(bend > tilt / 50, bend, tilt))
    scale, runs = np.sqrt(curvature / unit) / np.where(width > 0, width, 1), [start]

    def scaled(variables: np.ndarray) -> tuple[float, np.ndarray]:
        values = (low + pooled.T @ (variables.reshape(scale.shape) / scale)).clip(max=problem.high)
        with suppress(SolverError):
            runs.append(run := Run(problem, start.knots, values, start.mesh) if runs[1:] else start)
            if len(runs) > 6 and np.ptp([one.objective for one in runs[-6:]]) < goal * unit:
                raise StopIteration
            close = run.cut(run.flips.any(axis=1), 64)
            gradient = pooled @ close.on_knots(close.adjoints()[1]) / scale
            return (run.objective - start.objective) / unit, gradient.ravel() / unit
        return 1.0, np.zeros_like(variables)  # worse than the start, so that the step is shortened

    first, box = (start.values[: len(scale)] - low) * scale, [(0, top) for top in (width * scale).ravel()]
    options = {"maxfun": most, "ftol": 0, "gtol": np.sqrt(goal / scale.size), "maxcor": 30}
    with suppress(StopIteration):
        minimize(scaled, first.ravel(), jac=True, method="L-BFGS-B", bounds=box, options=options)
    return min(runs, key=lambda one: one.objective)


def _gaps(run: Run) -> tuple[np.ndarray, list[np.ndarray]]:
    """The integral of H - min H on each interval, and controls that minimise H where that gap is widest."""
    run, moves = run.resolved(), [0, *np.outer([-1, 1], 0.4 ** np.arange(16)).flat]
    trials, values = run.hamiltonians(run.adjoints()[0], run.controls, moves)
    excess, intervals = values[0] - values.min(axis=0), np.searchsorted(run.knots, run.times[:, 1]) - 1
    steps = np.searchsorted(run.mesh[:-2], run.knots)
    lowest, widths = np.take_along_axis(trials, values.argmin(axis=0)[None], 0)[0, steps, 0], excess[steps, 0]
    leaps = [np.where(widths > share * widths.max(), lowest, run.values) for share in (0.9, 0.6, 0.2)]
    return np.bincount(intervals, np.einsum("sn,snu->s", run.weights, excess)), leaps


def _finer(run: Run, parts: np.ndarray | int, unit: float) -> Run:
    knots = divided(run.knots, parts)
    start = Run(run.problem, knots, run.controls_at(knots), merged(knots, run.mesh))
    return _descend(start, unit, _GOAL / 10, 20 + 6000 // len(knots))


def _refined(run: Run, unit: float) -> Run:
    """Add knots where the optimality condition fails most, until it holds or the objective stops falling."""
    most_knots, gain, least, most = len(run.knots) + 200, np.inf, 1e-4 * unit, unit
    for _ in range(16):
        (gaps, leaps), unit, before = _gaps(run), np.clip(run.size, least, most), run.objective
        if gaps.sum() < _GOAL * unit * (300 if gain < _GOAL * unit else 1) or len(run.knots) > most_knots:
            break
        # Where H has two minima, no small step leads from one to the other.
        for values in leaps if gaps.sum() > 30 * _GOAL * unit else ():
            with suppress(SolverError):
                run = min(run, Run(run.problem, run.knots, values, run.mesh), key=lambda one: one.objective)
        parts = np.select([gaps > 4 * gaps.mean(), gaps > gaps.mean() / 2], [4, 2], 1)
        run = _finer(run, 1 if before - run.objective > gaps.sum() / 10 else parts, unit)
        gain = before - run.objective
    return run
