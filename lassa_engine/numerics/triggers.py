"""Integrate rates with conditions on states, such as if(I > 100, a, b), which switch at unknown times."""

from bisect import bisect_right
from collections.abc import Callable

import numpy as np
from scipy.integrate import LSODA

from lassa_engine.errors import SolverError
from lassa_engine.model.program import Program
from lassa_engine.numerics.lsoda import first_step, without_underflow

_LOOKS = 200  # the least number of steps in a span, since conditions are tested at the end of each step
_MOST_STEPS = 200_000
_MOST_FLIPS, _CHATTER = 20, 1e-6  # so many flips within this share of the span never end
_SAME_TIME = 1e-14  # of t: where bisection reaches its rounding


def integrate(
    program: Program,
    p: np.ndarray,
    weights: np.ndarray,
    clock: Callable[[float], float],
    start: np.ndarray,
    grid: np.ndarray,
    stops: np.ndarray,
    rtol: float,
    atol: np.ndarray,
) -> np.ndarray:
    """One sample's states on a grid from 0. `weights` turns rates into slopes; `clock` gives the time t.

    Each condition is held, so that the rates are smooth, until a step shows that it has changed.
    The moment is then found by bisection, and the solver starts again from there.
    """
    run = _Run(program, p, weights, clock, start, grid)
    for stop in np.union1d(stops, grid[-1:]).tolist():
        while run.now < stop:
            run.advance(stop, rtol, atol)
    return run.result


class _Run:
    """A solution up to the time `now`. Each stretch between flips counts its own time, `elapsed`, from 0."""

    def __init__(
        self,
        program: Program,
        p: np.ndarray,
        weights: np.ndarray,
        clock: Callable[[float], float],
        start: np.ndarray,
        grid: np.ndarray,
    ) -> None:
        self.program, self.p, self.weights, self.clock, self.grid = program, p, weights, clock, grid
        self.parameters, self.times = p.tolist(), grid.tolist()  # Python's own floats are quicker
        self.held_rates = program.function("held", scalar=True)
        self.triggers = program.function("triggers", scalar=True)
        self.result = np.tile(start, (len(grid), 1))
        self.filled = 1  # rows of the result
        self.now = 0.0
        self.y = start
        self.held: list = []
        self.steps = 0
        self.flips: list[float] = []

    def advance(self, stop: float, rtol: float, atol: np.ndarray) -> None:
        """Go on to `stop`, or to the first flip of a condition before it."""
        self.held = self._conditions(0.0, self.y)
        longest = self.grid[-1] / _LOOKS
        slopes = without_underflow(self._slopes, atol)
        solver = LSODA(
            lambda elapsed, y: slopes(y, elapsed),
            0.0,
            self.y,
            stop - self.now,
            first_step=first_step(slopes, self.y, 0.0, rtol, atol),
            max_step=longest,
            rtol=rtol,
            atol=atol,
        )
        has_flipped = False
        while solver.status == "running" and not has_flipped:
            self._step(solver)
            elapsed, y = solver.t, solver.y
            has_flipped = self._conditions(elapsed, y) != self.held
            if has_flipped:
                elapsed, y = self._just_after_flip(solver.dense_output(), solver.t_old, elapsed, y)
            reached = stop if elapsed == solver.t_bound else self.now + elapsed
            self._record(solver, reached)
        self.now, self.y = reached, y
        if has_flipped:
            self._count_flip()

    def _conditions(self, elapsed: float, y: np.ndarray) -> list:
        x, t = y[: len(self.program.states)], self.clock(self.now + elapsed)
        try:
            return self.triggers(x.tolist(), t, self.parameters)
        except (ArithmeticError, ValueError):  # in a condition that another one guards
            return np.nan_to_num(self.program.evaluate("triggers", x, self.p, t)).tolist()

    def _slopes(self, y: np.ndarray, elapsed: float) -> np.ndarray:
        x, t = y[: len(self.program.states)], self.clock(self.now + elapsed)
        try:
            return self.weights.dot(self.held_rates(x.tolist(), t, (self.parameters, self.held)))
        except (ArithmeticError, ValueError):  # past its switch, sqrt(I - 100) has no value
            return self.weights @ self.program.rates(x, self.p, t)

    def _step(self, solver: LSODA) -> None:
        solver.step()
        self.steps += 1
        if solver.status == "failed" or self.steps > _MOST_STEPS:
            raise SolverError(f"the solver could not pass t = {self.clock(self.now + solver.t):g}.")

    def _just_after_flip(
        self, path: Callable, before: float, after: float, y: np.ndarray
    ) -> tuple[float, np.ndarray]:
        """By bisection of a step, the first time at which a condition differs, and the states then."""
        resolution = _SAME_TIME * (self.now + after)
        while after - before > resolution:
            middle = (before + after) / 2
            if self._conditions(middle, path(middle)) == self.held:
                before = middle
            else:
                after, y = middle, path(middle)
        return after, y

    def _record(self, solver: LSODA, reached: float) -> None:
        passed = bisect_right(self.times, reached)
        if passed > self.filled:
            path = solver.dense_output()
            self.result[self.filled : passed] = path(self.grid[self.filled : passed] - self.now).T
            self.filled = passed

    def _count_flip(self) -> None:
        self.flips.append(self.now)
        if len(self.flips) > _MOST_FLIPS and self.now - self.flips[-_MOST_FLIPS] < _CHATTER * self.grid[-1]:
            raise SolverError(
                f"a condition on a state flips back and forth without end at t = {self.clock(self.now):.6g}, "
                "as each side drives the state to the other. Make the switch gradual: for "
                "if(I > 100, 1, 0), write (1 + tanh(I - 100))/2."
            )
