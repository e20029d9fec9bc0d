"""Improve a rough optimum: add knots where the controls fail most to minimise H, and descend again."""

from contextlib import suppress

import numpy as np

from lassa_engine.errors import SolverError
from lassa_tools.control.adjoint import Run
from lassa_tools.control.descent import descend
from lassa_tools.control.grids import divided, merged
from lassa_tools.control.optimality import Optimality, optimality

_GOAL = 1e-5  # of the unit: a gap or a gain below this is negligible
_LEAST_UNIT = 1e-4  # of the first unit, or the goal would vanish with an objective that tends to 0
# On a singular arc the gap far overstates what is left to gain. So once a round has gained next to nothing,
# a gap of so many goals will do.
_STALLED_GAP = 300

# These two bound the work on a problem that does not converge.
_MOST_ROUNDS = 16
_MOST_NEW_KNOTS = 200

# An interval is cut in four if its gap is above the first of these multiples of the mean, and else in two if
# it is above the second. Lower multiples take fewer rounds, and spend more knots.
_QUARTER_ABOVE = 4
_HALVE_ABOVE = 0.5

_LEAP_GAP = 30  # goals: a leap costs three runs, so it is tried only where the gap is wider than this
_LEAP_SHARES = (0.9, 0.6, 0.2)  # of the largest excess: each leap moves the knots whose excess is above that
_GOOD_LEAP = 0.1  # of the gap: after a leap that gains more, the gaps no longer tell where knots are needed

_DESCENT_GOAL = _GOAL / 10  # so that what a descent leaves is not taken for a lack of knots
# A run takes longer with more knots. So a descent gets a few runs, and as many more as a budget pays for.
_FEWEST_RUNS = 20
_KNOTS_TIMES_RUNS = 6000


def refined(run: Run, unit: float) -> Run:
    """Add knots and descend, in rounds, until the gap is negligible or the work is at its limit."""
    most_knots = len(run.knots) + _MOST_NEW_KNOTS
    last_gain = np.inf
    for _ in range(_MOST_ROUNDS):
        # The objective can fall far below what constant controls gave, and the goal must fall with it.
        current_unit = np.clip(run.size, _LEAST_UNIT * unit, unit)
        negligible = _GOAL * current_unit
        has_stalled = last_gain < negligible
        allowed_gap = _STALLED_GAP * negligible if has_stalled else negligible

        found = optimality(run)
        if found.gap < allowed_gap or len(run.knots) > most_knots:
            break

        objective_before = run.objective
        if found.gap > _LEAP_GAP * negligible:
            run = _after_leaps(run, found)
        leapt_well = objective_before - run.objective > _GOOD_LEAP * found.gap
        parts = 1 if leapt_well else _parts(found.gaps)
        run = on_finer_knots(run, parts, current_unit)
        last_gain = objective_before - run.objective
    return run


def on_finer_knots(run: Run, parts: np.ndarray | int, unit: float) -> Run:
    """Cut each interval between the knots into its number of parts, and descend from the same controls."""
    knots = divided(run.knots, parts)
    start = Run(run.problem, knots, run.controls_at(knots), mesh=merged(knots, run.mesh))
    most_runs = _FEWEST_RUNS + _KNOTS_TIMES_RUNS // len(knots)
    return descend(start, unit, _DESCENT_GOAL, most_runs)


def _parts(gaps: np.ndarray) -> np.ndarray:
    """Into how many parts to cut each interval."""
    parts = np.ones(len(gaps), dtype=int)
    parts[gaps > _HALVE_ABOVE * gaps.mean()] = 2
    parts[gaps > _QUARTER_ABOVE * gaps.mean()] = 4
    return parts


def _after_leaps(run: Run, found: Optimality) -> Run:
    """The best of the run and of its *leaps*, in which the worst knots go straight to the minimum of H.

    Where H has two minima in a control, no small step of a descent leads from one to the other.
    """
    runs = [run]
    for share in _LEAP_SHARES:
        is_among_worst = found.excess > share * found.excess.max()
        values = np.where(is_among_worst, found.minimisers, run.values)
        with suppress(SolverError):
            runs.append(run.with_values(values))
    return min(runs, key=lambda run: run.objective)
