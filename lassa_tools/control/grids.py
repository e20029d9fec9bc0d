"""Grids of time, which are rising arrays from 0 to the last time. The solver has three, each within the next.

- The *stops* belong to the problem: the times of its switches and pulses, which no grid may miss.
- The *knots* are where the controls have their values. Between two knots lies an *interval*.
- The *mesh* is where the adjoints are solved and integrals are taken. Between two of its times lies a *step*.
"""

import numpy as np

# Of the span: `merged` takes nearer times for one. It must be below problem.py's time for a control to jump.
_SAME_TIME = 3e-7


def divided(times: np.ndarray, parts: np.ndarray | int) -> np.ndarray:
    """The times, with each interval cut into its number of equal parts."""
    parts_of_each = np.broadcast_to(parts, len(times) - 1)
    old_positions = np.append(0, np.cumsum(parts_of_each, dtype=int))
    new_positions = np.arange(old_positions[-1] + 1)
    return np.interp(new_positions, old_positions, times)


def filled(times: np.ndarray, intervals: float) -> np.ndarray:
    """The times, with enough between them that no interval is longer than the span over `intervals`."""
    shares_of_span = np.diff(times) / times[-1]
    return divided(times, np.ceil(shares_of_span * intervals))


def merged(times: np.ndarray, more: np.ndarray) -> np.ndarray:
    """The times, with those of `more` that are not almost the same as another."""
    nearest = times[positions(more, times).round().astype(int)]
    from_nearest = np.abs(more - nearest)
    from_previous = np.diff(more, prepend=0)
    is_apart = np.fmin(from_nearest, from_previous) > _SAME_TIME * times[-1]
    return np.union1d(times, more[is_apart])


def positions(times: np.ndarray, grid: np.ndarray) -> np.ndarray:
    """Where the times lie on a grid: 2.25 is a quarter of the way from grid[2] to grid[3]."""
    return np.interp(times, grid, np.arange(len(grid)))
