"""Follow a quantity's profile likelihood from the best fit to one end of its interval.

The *loss* at a value is how far the log-likelihood falls when the quantity is held there, and all else is
fitted again. The quantity is held by a stiff spring, one more residual for SciPy's least squares. Wherever
the spring comes to rest, no position with that value is likelier, so the point is on the profile exactly.
"""

from contextlib import suppress
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache

import numpy as np

from lassa_engine.errors import SolverError
from lassa_tools.surveillance.fits.quantities import Quantity
from lassa_tools.surveillance.fits.search import Means, Summit, climb, tangents

# A point's depth is the root of its loss over the cut-off. It rises about evenly, from 0 to 1 at the end.
_RISE = 0.4  # in depth, that a step aims for
_ARRIVED = 0.02  # from a depth of 1; the rest of the way is interpolated
_BEYOND = 0.15  # in depth: one more step, to show that the profile goes on rising
_NORMAL_95 = 1.96  # standard errors at a depth of 1, if the profile is a parabola
# Steps, on a scale on which a free value's bounds are 1 apart.
_LONGEST_STEP = 0.1
_SHORTEST_STEP = 1e-7
_MOST_GROWTH = 2  # from one step to the next
_MOST_SHRINKING = 0.1
_MOST_STEPS = 60
_STIFFNESS = 20  # a spring stretched by a whole step costs 200 cut-offs, so it gives by under 1% of one
_NO_DISTANCE = 0.02  # of a step: a few times what the spring gives


class Limit(Enum):
    """What ends an interval."""

    COUNTS = "the counts"  # the loss reaches the cut-off
    BOUNDS = "the bounds"  # the quantity can go no further, and the loss is still below the cut-off
    FAILURE = "a failure"  # the solver or the optimiser could go no further


@dataclass(frozen=True, eq=False)
class Point:
    place: float
    depth: float
    summit: Summit


@dataclass(frozen=True, eq=False)
class Walk:
    """The points on one side of a profile. `end` is a place, and `last` the point nearest to it."""

    points: list[Point]
    end: float
    last: Point
    limit: Limit


class Walker:
    """Walks from one best fit, and keeps every fit that it meets within the cut-off.

    Args:
        means: From positions to the mean counts.
        counts: Those that were reported.
        best: The best fit.
        covariance: Of its position, which sets the length of a first step.
        cut_off: The loss at an end.
    """

    def __init__(
        self, means: Means, counts: np.ndarray, best: Summit, covariance: np.ndarray, cut_off: float
    ) -> None:
        self._tangent_at = tangents(means)
        self._counts = counts
        self._covariance = covariance
        self.best = best
        self.cut_off = cut_off
        self.within = [best]

    def keep(self, summit: Summit) -> None:
        if self._depth(summit) <= 1:
            self.within.append(summit)

    def _depth(self, summit: Summit) -> float:
        loss = self.best.log_likelihood - summit.log_likelihood
        return float(np.sqrt(max(loss, 0) / self.cut_off))

    def walk(self, quantity: Quantity, direction: int, start: Summit) -> Walk:
        """From `start`, down (-1) or up (1). A step that lands beyond the cut-off is tried again, shorter."""
        place, gradient = quantity.tangent(start.position)
        standard_error = np.sqrt(gradient @ self._covariance @ gradient)
        step = float(np.clip(_RISE * _NORMAL_95 * standard_error, _SHORTEST_STEP, _LONGEST_STEP))
        path = [Point(place, self._depth(start), start)]
        overshot = None  # the latest point beyond the cut-off

        for _ in range(_MOST_STEPS):
            last = path[-1]
            if _room(quantity, last, direction) < _NO_DISTANCE * step:
                return Walk(path, _bound(direction), last, Limit.BOUNDS)
            try:
                point = self._stepped(quantity, last, direction, step)
            except SolverError:
                break
            advance = direction * (point.place - last.place)
            if advance < _NO_DISTANCE * min(step, _room(quantity, last, direction)):
                if quantity.is_free or not point.summit.settled:
                    break
                return Walk(path, last.place, last, Limit.BOUNDS)  # R0 is at its own least or greatest

            slope = (point.depth - last.depth) / advance
            if abs(point.depth - 1) < _ARRIVED and slope > 0:
                return self._finished(quantity, [*path, point], direction, slope, overshot)
            if point.depth > 1:
                overshot = point
                step = max((1 - last.depth) / slope, _MOST_SHRINKING * advance)
                if step < _SHORTEST_STEP:  # the likelihood jumps here
                    return Walk([*path, point], point.place, last, Limit.COUNTS)
            else:
                path.append(point)
                wanted = min(_RISE, 1 - point.depth) / slope if slope > 0 else np.inf
                step = min(wanted, _MOST_GROWTH * step, _LONGEST_STEP)

        end = _bound(direction) if quantity.is_free else path[-1].place
        return Walk(path, end, path[-1], Limit.FAILURE)

    def _finished(
        self, quantity: Quantity, path: list[Point], direction: int, slope: float, overshot: Point | None
    ) -> Walk:
        """The walk whose last point is all but at the cut-off."""
        last = path[-1]
        room = _room(quantity, last, direction)
        rest = np.clip((1 - last.depth) / slope, -abs(last.place - path[-2].place), min(room, _LONGEST_STEP))
        step = min(_BEYOND / slope, _LONGEST_STEP)
        if overshot and overshot.depth > 1 + _BEYOND / 2 and direction * (overshot.place - last.place) > 0:
            path = [*path, overshot]
        elif room > _NO_DISTANCE * step:
            with suppress(SolverError):
                path = [*path, self._stepped(quantity, last, direction, step)]
        return Walk(path, last.place + direction * float(rest), last, Limit.COUNTS)

    def _stepped(self, quantity: Quantity, last: Point, direction: int, step: float) -> Point:
        """The likeliest point a step on, or at the bound if that comes first."""
        target = last.place + direction * min(step, _room(quantity, last, direction))
        stiffness = _STIFFNESS * np.sqrt(self.cut_off) / step

        @lru_cache(maxsize=1)  # the optimiser asks for the residual, and then for its gradient
        def tangent(coordinates: tuple[float, ...]) -> tuple[float, np.ndarray]:
            return quantity.tangent(np.array(coordinates))

        def spring(position: np.ndarray) -> tuple[float, np.ndarray]:
            place, gradient = tangent(tuple(position))
            return stiffness * (place - target), stiffness * gradient

        summit = climb(self._tangent_at, last.summit.position, self._counts, last.summit.dispersion, spring)
        self.keep(summit)
        place, _ = tangent(tuple(summit.position))
        return Point(place, self._depth(summit), summit)


def _bound(direction: int) -> float:
    """The place of a free value's bound on that side."""
    return 1.0 if direction > 0 else 0.0


def _room(quantity: Quantity, point: Point, direction: int) -> float:
    """How far the quantity's own bound is. R0 has none."""
    return abs(_bound(direction) - point.place) if quantity.is_free else np.inf
