"""Find the times at which a solver must land so that it steps over no pulse.

A narrow pulse such as exp(-((t - 50)/0.01)**2) can hide between the points of any grid, but a part of it,
here t - 50, crosses zero or turns at its centre. So we look for the zeros and turns of every such part.
"""

from collections import defaultdict
from collections.abc import Callable
from functools import partial

import numpy as np

from lassa_engine.errors import SolverError
from lassa_engine.model.program import Program

Signals = Callable[[np.ndarray], np.ndarray]  # from times to the values of some parts, on a last axis

_GRIDS = (2**10, 2**13, 2**16, 2**19)  # points, tried in turn
_POINTS_PER_TURN = 12  # with fewer, a grid may have missed some turns
_FLAT = 1e-13  # of a value: a smaller change is rounding
_ZOOM = np.linspace(0, 1, 33)
_ZOOMS = 7  # each narrows a bracket 16 times, so these leave about 1e-11 of the span
_AT_ONCE = 1024  # brackets, to bound the memory
_SAME_TIME = 1e-9  # of the span
_PROBES = np.sqrt(np.linspace(0.01, 0.99, 7))  # uneven shares of the span, which no period fits


def switch_times(program: Program, p: np.ndarray, end: float, turns: np.ndarray | None = None) -> np.ndarray:
    """The times in (0, end) at which a condition on time flips, or `mod` or `floor` jumps.

    Args:
        program: The model's `system.program`.
        p: One row of parameters.
        end: The last time.
        turns: The `landmarks`, if they are at hand.
    """
    if not program.has("switches") or end <= 0:
        return np.empty(0)
    if turns is None:
        turns = landmarks(program, np.ones((1, len(program.states))), p[None], end)
    return program.switch_times(p, np.union1d(np.linspace(0, end, _GRIDS[0]), turns))


def landmarks(program: Program, x: np.ndarray, p: np.ndarray, end: float) -> np.ndarray:
    """The zeros and turns of the rates' time-dependent parts in (0, end), and the points midway between."""
    found = [np.array([0.0, end])]
    for row, clocks in _distinct_clocks(program, x, p, end).items():
        signals = partial(_clock_values, program, x[row], p[row], clocks)
        found.append(_zeros_and_turns(signals, end))
    if len(found) == 1:
        return np.empty(0)
    times = np.unique(np.concatenate(found))
    times = times[np.diff(times, prepend=-end) > _SAME_TIME * end]
    middles = (times[:-1] + times[1:]) / 2
    return np.union1d(times, middles)[1:]


def _distinct_clocks(program: Program, x: np.ndarray, p: np.ndarray, end: float) -> dict[int, list[int]]:
    """For some samples, the time-dependent parts to look at. The others differ from these in size alone."""
    probes = program.evaluate("clocks", x[:, None], p[:, None], end * _PROBES)
    clocks_of = defaultdict(list)
    for clock in range(probes.shape[-1]):
        values = probes[..., clock]
        with np.errstate(all="ignore"):
            shapes = np.nan_to_num(values / np.abs(values).max(axis=1, keepdims=True)).round(13)
        rows = np.unique(shapes, axis=0, return_index=True)[1] if len(x) > 1 else [0]
        for row in rows:
            clocks_of[row].append(clock)
    return clocks_of


def _clock_values(
    program: Program, x: np.ndarray, p: np.ndarray, clocks: list[int], t: np.ndarray
) -> np.ndarray:
    return program.evaluate("clocks", x, p, t)[..., clocks]


def _zeros_and_turns(signals: Signals, end: float) -> np.ndarray:
    for size in _GRIDS:
        grid = _uneven_grid(size, end)
        values = signals(grid)
        with np.errstate(invalid="ignore"):
            slopes = np.diff(values, axis=0)
        slopes[np.abs(slopes) <= _FLAT * np.abs(values[1:])] = 0
        zeros, crossing_clocks = _sign_changes(values)
        turns, turning_clocks = _sign_changes(slopes)
        most_turns = np.bincount(turning_clocks, minlength=1).max()
        if most_turns * _POINTS_PER_TURN < size:
            break
    else:
        raise SolverError(f"the rates swing too often to follow up to t = {end:g}. Shorten the time span.")

    lows = np.concatenate([grid[zeros], grid[turns]])
    highs = np.concatenate([grid[zeros + 1], grid[turns + 2]])
    clocks = np.concatenate([crossing_clocks, turning_clocks])
    kinds = np.concatenate([np.zeros(len(zeros)), np.sign(slopes[turns, turning_clocks])])
    centres = np.empty(len(lows))
    for start in range(0, len(lows), _AT_ONCE):
        part = slice(start, start + _AT_ONCE)
        centres[part] = _zoomed(signals, lows[part], highs[part], clocks[part], kinds[part])
    return centres[(centres > 0) & (centres < end)]


def _uneven_grid(size: int, end: float) -> np.ndarray:
    """Uneven points turn an oscillation that is too fast for the grid into noise, not into a slow alias."""
    inner = np.arange(size) + np.random.default_rng(0).uniform(0.2, 0.8, size)
    return np.concatenate([[-1, 0], inner, [size, size + 1]]) * end / size  # a turn may be at either end


def _sign_changes(values: np.ndarray) -> tuple[np.ndarray, ...]:
    """The rows after which a column changes its sign, and those columns."""
    return np.nonzero(np.sign(values[:-1]) * np.sign(values[1:]) < 0)


def _zoomed(
    signals: Signals, low: np.ndarray, high: np.ndarray, clocks: np.ndarray, kinds: np.ndarray
) -> np.ndarray:
    """Within each bracket, the time of its clock's zero (kind 0), peak (1) or trough (-1)."""
    brackets = np.arange(len(low))
    kinds = kinds[:, None]
    for _ in range(_ZOOMS):
        points = low[:, None] + (high - low)[:, None] * _ZOOM
        values = np.nan_to_num(signals(points)[brackets, :, clocks])
        best = np.where(kinds == 0, np.abs(values), -kinds * values).argmin(axis=1)
        low = points[brackets, np.maximum(best - 1, 0)]
        high = points[brackets, np.minimum(best + 1, len(_ZOOM) - 1)]
    return (low + high) / 2
