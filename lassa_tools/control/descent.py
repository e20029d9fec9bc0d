"""Go downhill from a run by L-BFGS-B, which changes the values of the controls and leaves their knots."""

from contextlib import suppress

import numpy as np
from scipy.optimize import Bounds, minimize

from lassa_engine.errors import SolverError
from lassa_tools.control.adjoint import Run

_MEMORY = 30  # the past steps from which L-BFGS-B learns the curvature. More costs little beside a run
_STALLED_RUNS = 6  # the descent ends when the objectives of so many runs in a row lie within the goal

_PROBE = 1e-3  # of a control's range: the step of the second difference that measures the curvature of H
_ALMOST_LINEAR = 50  # H counts as linear in a control where its slope is so many times its curvature
_LEAST_CHANGE = 1e-9  # of the unit: keeps the scale above 0 for a control that has no effect


def descend(start: Run, unit: float, goal: float, most_runs: int, constant: bool = False) -> Run:
    """The best run that is found on the way down, which is never worse than the start.

    Args:
        start: The run to start from. Its mesh is resolved once, and serves all the others.
        unit: A change in the objective that counts as large.
        goal: The descent ends when less than this share of the unit seems left to gain.
        most_runs: It also ends after about so many runs.
        constant: Whether each control must keep one value at all times.
    """
    search = _Search(start.resolved(), unit, goal, constant)
    first = search.variables(start.values)
    highest = search.variables(start.problem.high)
    options = {
        "maxfun": most_runs,
        "maxcor": _MEMORY,
        "ftol": 0,  # one small gain proves little, so `_Search` watches several instead
        # At a curvature of 1, what is left to gain is about the sum of the squared slopes.
        "gtol": np.sqrt(goal / first.size),
    }
    with suppress(_Stalled):
        minimize(
            search.objective_and_gradient,
            first,
            jac=True,
            method="L-BFGS-B",
            bounds=Bounds(0, highest),
            options=options,
        )
    return search.best


class _Stalled(Exception):
    """The objective has stopped changing."""


class _Search:
    """The problem as L-BFGS-B sees it, and the best run so far.

    L-BFGS-B first assumes a curvature of 1 in every direction. To make that about right, the objective is
    counted in units, and each *variable* is a control's height above its lower bound, times its own scale.
    A constant control has one variable, and any other has one for each knot.
    """

    def __init__(self, start: Run, unit: float, goal: float, constant: bool) -> None:
        self.start = start
        self.unit = unit
        self.goal = goal
        self.constant = constant
        self.best = start
        self.objectives: list[float] = []

        curvatures = self._per_variable(_curvatures(start, unit))
        width = start.problem.width
        width_or_1 = np.where(width > 0, width, 1)  # the two bounds of a control may be equal
        self.scales = np.sqrt(curvatures / unit) / width_or_1

    def _per_variable(self, per_knot: np.ndarray) -> np.ndarray:
        """Derivatives by the variables. That of a constant control moves all its knots, so theirs add up."""
        return per_knot.sum(axis=0, keepdims=True) if self.constant else per_knot

    def variables(self, values: np.ndarray) -> np.ndarray:
        """The variables for the controls' values, which are given at each knot or once for all."""
        heights = np.atleast_2d(values) - self.start.problem.low
        if self.constant:
            heights = heights[:1]
        return (heights * self.scales).ravel()

    def values(self, variables: np.ndarray) -> np.ndarray:
        """The controls' values (knot, control) for the variables."""
        problem = self.start.problem
        heights = variables.reshape(self.scales.shape) / self.scales
        at_each_knot = np.broadcast_to(problem.low + heights, self.start.values.shape)
        return at_each_knot.clip(max=problem.high)  # which rounding can pass

    def objective_and_gradient(self, variables: np.ndarray) -> tuple[float, np.ndarray]:
        """The objective less that of the start, in units, and its derivative by each variable."""
        is_first_call = not self.objectives  # which is at the start, and that is already simulated
        try:
            run = self.start if is_first_call else self.start.with_values(self.values(variables))
            self._record(run)
            gradient = self._per_variable(run.gradient()) / self.scales
        except SolverError:
            return 1.0, np.zeros_like(variables)  # worse than the start, so that the step is shortened
        return (run.objective - self.start.objective) / self.unit, gradient.ravel() / self.unit

    def _record(self, run: Run) -> None:
        """Keep the run if it is the best, and end the descent if it has stalled."""
        if run.objective < self.best.objective:
            self.best = run
        self.objectives.append(run.objective)
        latest = self.objectives[-_STALLED_RUNS:]
        if len(latest) == _STALLED_RUNS and np.ptp(latest) < self.goal * self.unit:
            raise _Stalled


def _curvatures(run: Run, unit: float) -> np.ndarray:
    """A guess at the objective's second derivative by each value (knot, control).

    Each control is rescaled to run from 0 to 1, so that a slope and a curvature have the same unit.

    The guess comes from the curvature of H. Where H is almost linear or curves downwards, the mean size of
    its slope stands in, so that a step of the descent takes the control across about its whole range.
    """
    problem = run.problem
    adjoints, control_slopes = run.adjoints()

    # The probes on both sides of the centre must lie within the bounds.
    centre = run.controls.clip(
        problem.low + _PROBE * problem.width, problem.low + (1 - _PROBE) * problem.width
    )
    _, (below, middle, above) = run.hamiltonians(adjoints, centre, [-_PROBE, 0, _PROBE])
    curvature = (above - 2 * middle + below) / _PROBE**2

    slope_integral = run.on_knots(np.abs(control_slopes)).sum(axis=0)
    change_over_range = slope_integral * problem.width + _LEAST_CHANGE * unit
    mean_slope = change_over_range / problem.until

    is_curved = curvature > mean_slope / _ALMOST_LINEAR
    return run.on_knots(np.where(is_curved, curvature, mean_slope))
