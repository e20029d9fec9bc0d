"""Solve many samples side by side with heyoka's Taylor method (Biscani and Izzo 2021, MNRAS 504).

Every sample that the method does not suit, or fails on, goes to the default engine, which has the last word.
"""

import importlib.util
import re
import threading
from functools import lru_cache
from typing import Any

import numpy as np

from lassa_engine.model.program import Program
from lassa_engine.numerics import solver

_SMOOTH = ("exp", "sin", "cos", "tanh")
_LANES = 16
# heyoka bounds the error by the largest state. Steps of at most this many stays in the quickest state
# keep the small ones right too, such as the infected in a trough.
_STAYS_PER_STEP = 3.0
_STIFF_BEYOND = 400  # steps


def suits(program: Program, varies_in_time: bool) -> bool:
    """Whether heyoka is installed, and the rates have no kink, switch or pulse for it to step over."""
    called = set(re.findall(r"(?<!def )\b(\w+)\(", program.source))
    return called <= {*_SMOOTH, "Pow"} and not varies_in_time and bool(importlib.util.find_spec("heyoka"))


@lru_cache(maxsize=16)
def _integrator(source: str, states: int, parameters: int, thread: int) -> Any:
    """An integrator holds the samples that it is solving, so each thread has its own."""
    import heyoka

    functions: dict[str, Any] = {name: getattr(heyoka, name) for name in _SMOOTH} | {"Pow": pow}
    exec(source, functions)
    x = [heyoka.expression(f"x{index}") for index in range(states)]
    slopes = functions["slopes"](x, heyoka.time, [heyoka.par[index] for index in range(parameters)])
    equations = list(zip(x, map(heyoka.expression, slopes), strict=True))
    return heyoka.taylor_adaptive_batch(equations, np.ones((states, _LANES)), compact_mode=states > 12)


def solve_or_nan(
    program: Program, x: np.ndarray, p: np.ndarray, times: np.ndarray, rtol: float
) -> np.ndarray:
    """As `solver.solve_or_nan`."""
    gradients = np.abs(program.rate_gradients(x, p, range(x.shape[1])))
    quickest = np.einsum("sf,rfs->rs", np.abs(program.stoichiometry), gradients).max(axis=1)
    longest_step = _STAYS_PER_STEP / np.maximum(quickest, 1e-100)
    grid = np.union1d([0.0], times)
    result = np.empty((len(x), len(grid), x.shape[1]))
    is_mild = times[-1] < _STIFF_BEYOND * longest_step
    mild, result[~is_mild] = np.flatnonzero(is_mild), np.nan
    if len(mild):
        integrator = _integrator(program.source, x.shape[1], p.shape[1], threading.get_ident())
        grids, used = np.tile(grid[:, None], _LANES), len(integrator.pars)
        for rows in np.pad(mild, (0, -len(mild) % _LANES), "edge").reshape(-1, _LANES):
            integrator.set_time(0.0)
            integrator.state[:], integrator.pars[:] = x[rows].T, p[rows, :used].T
            limits = {"max_steps": 4 * _STIFF_BEYOND, "max_delta_t": longest_step[rows].tolist()}
            result[rows] = integrator.propagate_grid(grids, **limits)[1].transpose(2, 0, 1)
    if not np.array_equal(grid, times):
        result = result[:, np.searchsorted(grid, times)]
    # Where heyoka stops early, it leaves NaN in all its lanes.
    doubtful = ~((result.min(axis=(1, 2)) >= 0) & np.isfinite(result[:, -1]).all(axis=1))
    if doubtful.any():
        result[doubtful] = solver.solve_or_nan(program, x[doubtful], p[doubtful], times, rtol, None)
    return result
