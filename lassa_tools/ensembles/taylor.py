"""Solve many samples side by side with heyoka's Taylor method (Biscani and Izzo 2021, MNRAS 504).

Every sample that the method does not suit, or fails on, goes to the default engine, which has the last word.
"""

import importlib.util
import re
import threading
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from lassa_engine.model.program import Program
from lassa_engine.numerics import solver

if TYPE_CHECKING:  # workers start without SymPy
    from lassa_engine.model.system import System

_SMOOTH = ("exp", "sin", "cos", "tanh")
_HIGHEST_POWER = 4  # of a state; a Hill function with a far higher one is a switch
_LANES = 16  # the samples that one integrator solves side by side
_COMPACT_BEYOND = 12  # states; heyoka's compact code is quicker to compile, but slower to run
# heyoka bounds the error by the largest state. Steps of at most this many stays in the quickest state
# keep the small ones right too, such as the infected in a trough.
_STAYS_PER_STEP = 3.0
_STIFF_BEYOND = 400  # such steps to the last time; LSODA's implicit steps have no such bound
_MOST_STEPS = 4 * _STIFF_BEYOND  # rates are judged at the start, so leave room for them to quicken
_SLOWEST_RATE = 1e-100  # keeps the step finite where no rate depends on a state


def suits(program: Program, varies_in_time: bool) -> bool:
    """Whether heyoka is installed, and the rates have no kink, switch or pulse for it to step over."""
    called = set(re.findall(r"(?<!def )\b(\w+)\(", program.source))
    is_smooth = called <= {*_SMOOTH, "Pow"}
    return is_smooth and not varies_in_time and importlib.util.find_spec("heyoka") is not None


def is_gentle(system: "System") -> bool:
    """Whether the rates are ratios of low powers of the states.

    Far from its switch, tanh(I - 1000) is constant in every digit of its series, so heyoka steps over it.
    """

    def may_switch(part: Any) -> bool:
        if part.is_Atom or part.is_Add or part.is_Mul:
            return False
        if part.is_Pow and part.exp.is_Integer and abs(part.exp) <= _HIGHEST_POWER:
            return False
        return not system.uses(part).isdisjoint(system.states)

    return not system.rates_with(may_switch).any()


@lru_cache(maxsize=16)
def _integrator(source: str, states: int, parameters: int, thread: int) -> Any:
    """An integrator holds the samples that it is solving, so each thread has its own."""
    import heyoka

    # The model's generated code, run on heyoka's symbols, gives its equations in heyoka's terms.
    namespace: dict[str, Any] = {name: getattr(heyoka, name) for name in _SMOOTH}
    namespace["Pow"] = pow
    exec(source, namespace)
    x = [heyoka.expression(f"x{index}") for index in range(states)]
    p = [heyoka.par[index] for index in range(parameters)]
    slopes = [heyoka.expression(slope) for slope in namespace["slopes"](x, heyoka.time, p)]

    equations = list(zip(x, slopes, strict=True))
    any_start = np.ones((states, _LANES))
    return heyoka.taylor_adaptive_batch(equations, any_start, compact_mode=states > _COMPACT_BEYOND)


def solve_or_nan(
    program: Program, x: np.ndarray, p: np.ndarray, times: np.ndarray, rtol: float
) -> np.ndarray:
    """As `solver.solve_or_nan`."""
    grid = np.union1d([0.0], times)
    result = _with_heyoka(program, x, p, grid)
    if not np.array_equal(grid, times):
        result = result[:, np.searchsorted(grid, times)]

    never_negative = result.min(axis=(1, 2)) >= 0
    reached_the_end = np.isfinite(result[:, -1]).all(axis=1)
    doubtful = ~(never_negative & reached_the_end)
    if doubtful.any():
        result[doubtful] = solver.solve_or_nan(program, x[doubtful], p[doubtful], times, rtol, None)
    return result


def _with_heyoka(program: Program, x: np.ndarray, p: np.ndarray, grid: np.ndarray) -> np.ndarray:
    """States (sample, time, state). A stiff sample is NaN, and so are all lanes where heyoka stops early."""
    samples, states = x.shape
    longest_step = _longest_step(program, x, p)
    is_mild = grid[-1] < _STIFF_BEYOND * longest_step
    result = np.empty((samples, len(grid), states))
    result[~is_mild] = np.nan
    if not is_mild.any():
        return result

    integrator = _integrator(program.source, states, p.shape[1], threading.get_ident())
    parameters_used = len(integrator.pars)  # heyoka knows none beyond the last that its equations name
    grid_by_lane = np.tile(grid[:, None], _LANES)
    for rows in _in_full_lanes(np.flatnonzero(is_mild)):
        integrator.set_time(0.0)
        integrator.state[:] = x[rows].T
        integrator.pars[:] = p[rows, :parameters_used].T
        _, by_time_state_lane = integrator.propagate_grid(
            grid_by_lane, max_steps=_MOST_STEPS, max_delta_t=longest_step[rows].tolist()
        )
        result[rows] = by_time_state_lane.transpose(2, 0, 1)
    return result


def _longest_step(program: Program, x: np.ndarray, p: np.ndarray) -> np.ndarray:
    """For each sample, a few stays in the state that turns over most quickly at the start."""
    gradients = np.abs(program.rate_gradients(x, p, range(x.shape[1])))  # (sample, flow, state)
    turnover = np.einsum("sf,rfs->rs", np.abs(program.stoichiometry), gradients)  # (sample, state)
    quickest = np.maximum(turnover.max(axis=1), _SLOWEST_RATE)
    return _STAYS_PER_STEP / quickest


def _in_full_lanes(rows: np.ndarray) -> np.ndarray:
    """The rows in groups of `_LANES`. The last row is repeated to fill the last group."""
    spare_lanes = -len(rows) % _LANES
    return np.pad(rows, (0, spare_lanes), "edge").reshape(-1, _LANES)
