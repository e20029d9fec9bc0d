"""The values at which a parameter is tried, to find a threshold or to draw a bifurcation diagram."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq

from lassa_engine.model.parts import Parameter

# A search goes so many powers of ten either way, with so many points. A periodic R0 is far dearer.
_WIDE, _PERIODIC = (12, 241), (4, 41)
_FRACTIONS = np.linspace(0, 1, 51)

_DIAGRAM_POINTS = 40
_LOGARITHMIC_FROM = 20  # the ratio of the present to the critical value, or its inverse
_OFF_THE_THRESHOLD = 0.9997  # keeps the even points off R0 = 1 itself, where two equilibria meet
_NEAR_THE_THRESHOLD = np.array([-1e-2, -1e-3, -1e-4, 1e-2, 1e-3, 1e-4])  # where a backward branch can hide
_DIAGRAM_FRACTIONS = np.linspace(0.02, 0.999, 20)  # 0 and 1 would switch flows off
_MOST_CHANGES, _POINTS_PER_CHANGE = 4, 6


def search_grid(parameter: Parameter, is_periodic: bool) -> np.ndarray:
    """0, and values over many powers of ten around the parameter's own, with each sign that it allows."""
    powers, points = _PERIODIC if is_periodic else _WIDE
    grid = np.append(0.0, (abs(parameter.value) or 1.0) * np.logspace(-powers, powers, points))
    if parameter.allows(np.array(-1.0)):
        grid = np.union1d(-grid, grid)
    return np.union1d(grid[grid < 1], _FRACTIONS) if parameter.is_fraction else grid


def nearest_root(function: Callable[[np.ndarray], np.ndarray], grid: np.ndarray, near: float) -> float | None:
    """The change of sign on the grid that is nearest to a value, by Brent's method; None if it has none."""
    signs = np.sign(function(grid))
    left, right = signs[:-1], signs[1:]
    crossings = np.flatnonzero((left * right <= 0) & (left != right))
    if not len(crossings):
        return None
    steps_away = np.abs(crossings + 0.5 - np.searchsorted(grid, near))
    nearest = crossings[steps_away.argmin()]
    low, high = grid[nearest : nearest + 2]
    # Only the relative tolerance counts, since a rate can be of any size.
    return float(brentq(lambda value: function(np.array([value]))[0], low, high, xtol=1e-300))


def diagram_grid(parameter: Parameter, critical: float | None) -> np.ndarray:
    """Values that span the parameter's own and its critical value, and that are dense near the second."""
    if parameter.allows(np.array(-1.0)):
        grid = around_both(parameter.value, critical, _DIAGRAM_POINTS)
        return np.union1d(grid, (critical or 0.0) + np.ptp(grid) * _NEAR_THE_THRESHOLD)
    centre = critical or parameter.value or 1.0
    low, high = sorted((centre, parameter.value or centre))
    if high > _LOGARITHMIC_FROM * low:
        grid = np.geomspace(low / 10, 2 * high, _DIAGRAM_POINTS)
    else:
        top = max(2 * centre, 1.25 * high)
        grid = np.linspace(0, top, _DIAGRAM_POINTS + 1)[1:] * _OFF_THE_THRESHOLD
    grid = np.union1d(grid, centre * (1 + _NEAR_THE_THRESHOLD))
    return np.union1d(grid[grid < 1], _DIAGRAM_FRACTIONS) if parameter.is_fraction else grid


def around_both(value: float, critical: float | None, points: int) -> np.ndarray:
    """For a parameter of either sign: even values from beyond its own to beyond its critical value."""
    low, high = sorted((value, value if critical is None else critical))
    margin = (high - low) / 2 or abs(value) / 2 or 1.0
    return np.linspace(low - margin, high + margin * _OFF_THE_THRESHOLD, points)


def around_changes(values: np.ndarray, counts: list[int]) -> np.ndarray:
    """Finer values in the first few intervals over which a count changes."""
    changes = np.flatnonzero(np.diff(counts))[:_MOST_CHANGES]
    return np.unique(np.linspace(values[changes], values[changes + 1], _POINTS_PER_CHANGE))
