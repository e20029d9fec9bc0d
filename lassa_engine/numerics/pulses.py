"""Find the times at which a solver must land so that it steps over no pulse.

A narrow pulse such as exp(-((t - 50)/0.01)**2) can hide between the points of any grid, but a part of it,
here t - 50, crosses zero or turns at its centre. So we look for the zeros and turns of every such part.
"""

from collections import defaultdict
from collections.abc import Callable

import numpy as np

from lassa_engine.errors import SolverError
from lassa_engine.model.program import Program

_GRIDS = (2**10, 2**13, 2**16, 2**19)
_POINTS_PER_LANDMARK = 12
_ZOOM = np.linspace(0, 1, 33)
_ZOOMS = 7
_AT_ONCE = 1024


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
    # Samples mostly share their timing, and differ in size alone.
    with np.errstate(all="ignore"):
        shapes = np.nan_to_num(probes / np.abs(probes).max(axis=1, keepdims=True)).round(13)
    clocks_of = defaultdict(list)
    for clock in range(probes.shape[-1]):
        for row in np.unique(shapes[..., clock], axis=0, return_index=True)[1] if len(x) > 1 else [0]:
            clocks_of[row].append(clock)
    found = []
    for row, clocks in clocks_of.items():

        def signals(t: np.ndarray, row: int = row, clocks: list[int] = clocks) -> np.ndarray:
            return program.evaluate("clocks", x[row], p[row], t)[..., clocks]

        found.append(_zeros_and_turns(signals, end))
    times = np.unique(np.concatenate([[0.0, end], *found]))
    times = times[np.diff(times, prepend=-end) > 1e-9 * end]
    return np.union1d(times, (times[:-1] + times[1:]) / 2)[1:]


def _zeros_and_turns(signals: Callable[[np.ndarray], np.ndarray], end: float) -> np.ndarray:
    for size in _GRIDS:
        # Uneven points turn an oscillation that is too fast for the grid into noise, not into a slow alias.
        grid = np.concatenate(
            [[0], np.arange(size) + np.random.default_rng(0).uniform(0.2, 0.8, size), [size]]
        )
        grid = np.concatenate([[-1], grid, [size + 1]]) * end / size
        values = signals(grid)
        with np.errstate(invalid="ignore"):
            slope = np.diff(values, axis=0)
        slope[np.abs(slope) <= 1e-13 * np.abs(values[1:])] = 0
        zeros, crossing = np.nonzero(np.sign(values[:-1]) * np.sign(values[1:]) < 0)
        turns, turning = np.nonzero(np.sign(slope[:-1]) * np.sign(slope[1:]) < 0)
        if np.bincount(turning, minlength=1).max() * _POINTS_PER_LANDMARK < size:
            break
    else:
        raise SolverError(f"the rates swing too often to follow up to t = {end:g}. Shorten the time span.")
    lows = np.concatenate([grid[zeros], grid[turns]])
    highs = np.concatenate([grid[zeros + 1], grid[turns + 2]])
    directions = np.concatenate([np.zeros(len(zeros)), np.sign(slope[turns, turning])])[:, None]
    clocks, centres = np.concatenate([crossing, turning]), np.empty(len(lows))
    for start in range(0, len(lows), _AT_ONCE):
        part = slice(start, start + _AT_ONCE)
        low, high, direction, rows = lows[part], highs[part], directions[part], np.arange(len(lows[part]))
        for _ in range(_ZOOMS):
            points = low[:, None] + (high - low)[:, None] * _ZOOM
            values = np.nan_to_num(signals(points)[rows, :, clocks[part]])
            best = np.where(direction == 0, np.abs(values), -direction * values).argmin(axis=1)
            low, high = (
                points[rows, np.maximum(best - 1, 0)],
                points[rows, np.minimum(best + 1, len(_ZOOM) - 1)],
            )
        centres[part] = (low + high) / 2
    return centres[(centres > 0) & (centres < end)]
