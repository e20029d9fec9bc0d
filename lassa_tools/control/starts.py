"""Where the search starts: the best constant controls, and ramps that may lead to other optima."""

from collections.abc import Callable, Sequence

import numpy as np

from lassa_engine.errors import SolverError
from lassa_tools.control.adjoint import Run
from lassa_tools.control.descent import descend
from lassa_tools.control.grids import filled
from lassa_tools.control.problem import Problem

# The first knots are few, so that each start is cheap. Just under 24, so that rounding adds no 25th interval.
_FIRST_INTERVALS = 23.999

# The constants that are tried first, as shares of each control's range. They crowd towards the lower bound,
# because an upper bound can be far above any useful value.
_TRIAL_SHARES = (0.5, 1, 0.2, 0.02, 0)
_LEAST_UNIT = 1e-3  # of the size, for controls that hardly change the objective

# The best constant is a part of the result, so its descent is thorough. The starts need only be told apart.
_CONSTANT_GOAL = 1e-7
_CONSTANT_RUNS = 40
_START_GOAL = 1e-4
_START_RUNS = 30


def best_constant(problem: Problem) -> tuple[Run, float]:
    """The best controls that do not vary, and the *unit*, which the goals of the search are shares of.

    The unit is how much constant controls can change the objective. The objective itself would not do, since
    most of it may be a cost that no control changes.
    """
    knots = filled(problem.stops, _FIRST_INTERVALS)

    def held_at(controls: np.ndarray) -> Run:
        return Run(problem, knots, np.tile(controls, (len(knots), 1)), mesh=knots)

    trials = _runs_that_solve(held_at, [problem.low + share * problem.width for share in _TRIAL_SHARES])
    best = min(trials, key=lambda run: run.objective)
    spread = np.ptp([run.objective for run in trials])
    unit = np.clip(spread, _LEAST_UNIT * best.size, best.size)
    return descend(best, unit, _CONSTANT_GOAL, _CONSTANT_RUNS, constant=True), unit


def rough_optima(constant: Run, unit: float, starts: int) -> list[Run]:
    """Where a short descent leads from the constant and from two ramps, or from the first few of those."""

    def descended_from(values: np.ndarray) -> Run:
        return descend(constant.with_values(values), unit, _START_GOAL, _START_RUNS)

    rising, falling = _ramps(constant)
    candidates = [constant.values, rising, falling]
    return _runs_that_solve(descended_from, candidates[: max(starts, 1)])


def _ramps(constant: Run) -> tuple[np.ndarray, np.ndarray]:
    """Values (knot, control) that rise straight from the lower bound, and values that fall straight to it.

    A ramp has the constant as its mean, if the upper bound allows. Where the constant is the lower bound,
    that would be no ramp, so it spans the whole range.
    """
    problem = constant.problem
    mean_height = constant.values[0] - problem.low
    top = np.where(mean_height > 0, np.fmin(2 * mean_height, problem.width), problem.width)
    heights = np.outer(constant.knots / problem.until, top)
    return problem.low + heights, problem.low + top - heights


def _runs_that_solve(attempt: Callable[[np.ndarray], Run], candidates: Sequence[np.ndarray]) -> list[Run]:
    """Attempt each candidate, and leave out those that fail. If all fail, the last one's error says why."""
    runs = []
    errors = []
    for candidate in candidates:
        try:
            runs.append(attempt(candidate))
        except SolverError as error:
            errors.append(error)
    if not runs:
        raise errors[-1]
    return runs
