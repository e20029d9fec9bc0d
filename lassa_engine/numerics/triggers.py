"""Integrate rates with conditions on states, such as if(I > 100, a, b), which switch at unknown times."""

from collections.abc import Callable

import numpy as np
from scipy.integrate import LSODA

from lassa_engine.errors import SolverError
from lassa_engine.model.program import Program

_LOOKS = 200  # the least number of steps in a span, since conditions are tested at the end of each step
_MOST_STEPS = 200_000
_MOST_FLIPS = 20  # in a millionth of the span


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
    count, parameters = len(program.states), p.tolist()
    rates, triggers = program.function("held", scalar=True), program.function("triggers", scalar=True)
    result, filled = np.tile(start, (len(grid), 1)), 1
    now, y, steps, flips = 0.0, start, 0, []

    def conditions(elapsed: float, y: np.ndarray) -> list:
        try:
            return triggers(y[:count].tolist(), clock(now + elapsed), parameters)
        except (ArithmeticError, ValueError):  # in a condition that another one guards
            return np.nan_to_num(program.evaluate("triggers", y[:count], p, clock(now + elapsed))).tolist()

    def slopes(elapsed: float, y: np.ndarray) -> np.ndarray:
        try:
            return weights @ rates(y[:count].tolist(), clock(now + elapsed), (parameters, held))
        except (ArithmeticError, ValueError):  # past its switch, sqrt(I - 100) has no value
            return weights @ program.rates(y[:count], p, clock(now + elapsed))

    for stop in np.union1d(stops, grid[-1:]).tolist():
        while now < stop:
            held, flipped = conditions(0.0, y), False
            solver = LSODA(slopes, 0.0, y, stop - now, rtol=rtol, atol=atol, max_step=grid[-1] / _LOOKS)
            while solver.status == "running" and not flipped:
                solver.step()
                if solver.status == "failed" or (steps := steps + 1) > _MOST_STEPS:
                    raise SolverError(f"the solver could not pass t = {clock(now + solver.t):g}.")
                low, elapsed, y, path = solver.t_old, solver.t, solver.y, solver.dense_output()
                flipped = conditions(elapsed, y) != held
                while flipped and elapsed - low > 1e-14 * (now + solver.t):
                    middle = (low + elapsed) / 2
                    if conditions(middle, path(middle)) == held:
                        low = middle
                    else:
                        elapsed, y = middle, path(middle)
                reached = stop if elapsed == solver.t_bound else now + elapsed
                if (passed := int(np.searchsorted(grid, reached, "right"))) > filled:
                    result[filled:passed], filled = path(grid[filled:passed] - now).T, passed
            now = reached
            flips += [now] if flipped else []
            if len(flips) > _MOST_FLIPS and now - flips[-_MOST_FLIPS] < 1e-6 * grid[-1]:
                raise SolverError(
                    f"a condition on a state flips back and forth without end at t = {clock(now):.6g}, as "
                    "each side drives the state to the other. Make the switch gradual: for "
                    "if(I > 100, 1, 0), write (1 + tanh(I - 100))/2."
                )
    return result
