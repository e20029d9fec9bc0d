"""Find the times at which a solver must land so that it steps over no pulse.

A narrow pulse such as exp(-((t - 50)/0.01)**2) can hide between the points of any grid, but a part of it,
here t - 50, crosses zero or turns at its centre. So we look for the zeros and turns of every such part.
"""

from collections.abc import Callable

import numpy as np

from lassa_core.errors import SolverError
from lassa_core.model.program import Program

_GRIDS = (2**10, 2**13, 2**16, 2**19)
_POINTS_PER_LANDMARK = 12
_ZOOM = np.linspace(0, 1, 33)
_ZOOMS = 7


def switch_times(program: Program, p: np.ndarray, end: float) -> np.ndarray:
    """The times in (0, end) at which a condition on time flips, or `mod` or `floor` jumps.

    Args:
        program: The model's `system.program`.
        p: One row of parameters.
        end: The last time.
    """
    if not program.has("switches") or end <= 0:
        return np.empty(0)
    turns = landmarks(program, np.ones((1, len(program.states))), p[None], end)
    return program.switch_times(p, np.union1d(np.linspace(0, end, _GRIDS[0]), turns))


def landmarks(program: Program, x: np.ndarray, p: np.ndarray, end: float) -> np.ndarray:
    """The zeros and turns of the rates' time-dependent parts in (0, end), and the points midway between."""
    probes = program.evaluate("clocks", x[:, None], p[:, None], end * np.sqrt(np.linspace(0.01, 0.99, 7)))
    if probes.size == 0:
        return np.empty(0)
    found = []
    for clock in range(probes.shape[-1]):
        # Samples mostly share their timing, and differ in size alone.
        with np.errstate(all="ignore"):
            shapes = probes[..., clock] / np.abs(probes[..., clock]).max(axis=1, keepdims=True)
        for row in np.unique(np.nan_to_num(shapes).round(13), axis=0, return_index=True)[1]:

            def signal(t: np.ndarray, row: int = row, clock: int = clock) -> np.ndarray:
                return program.evaluate("clocks", x[row], p[row], t)[..., clock]

            found.append(_zeros_and_turns(signal, end))
    times = np.unique(np.concatenate([[0.0, end], *found]))
    times = times[np.diff(times, prepend=-end) > 1e-9 * end]
    return np.union1d(times, (times[:-1] + times[1:]) / 2)[1:]


def _zeros_and_turns(signal: Callable[[np.ndarray], np.ndarray], end: float) -> np.ndarray:
    for size in _GRIDS:
        # Uneven points turn an oscillation that is too fast for the grid into noise, not into a slow alias.
        grid = np.concatenate(
            [[0], np.arange(size) + np.random.default_rng(0).uniform(0.2, 0.8, size), [size]]
        )
        grid = np.concatenate([[-1], grid, [size + 1]]) * end / size
        values = signal(grid)
        with np.errstate(invalid="ignore"):
            slope = np.diff(values)
        slope[np.abs(slope) <= 1e-13 * np.abs(values[1:])] = 0
        zeros = np.flatnonzero(np.sign(values[:-1]) * np.sign(values[1:]) < 0)
        turns = np.flatnonzero(np.sign(slope[:-1]) * np.sign(slope[1:]) < 0)
        if len(turns) * _POINTS_PER_LANDMARK < size:
            break
    else:
        raise SolverError(f"the rates swing too often to follow up to t = {end:g}. Shorten the time span.")
    low = np.concatenate([grid[zeros], grid[turns]])
    high = np.concatenate([grid[zeros + 1], grid[turns + 2]])
    direction = np.concatenate([np.zeros(len(zeros)), np.sign(slope[turns])])[:, None]
    rows = np.arange(len(low))
    for _ in range(_ZOOMS if len(low) else 0):
        points = low[:, None] + (high - low)[:, None] * _ZOOM
        values = np.nan_to_num(signal(points))
        best = np.where(direction == 0, np.abs(values), -direction * values).argmin(axis=1)
        low, high = points[rows, np.maximum(best - 1, 0)], points[rows, np.minimum(best + 1, len(_ZOOM) - 1)]
    centres = (low + high) / 2
    return centres[(centres > 0) & (centres < end)]
