"""Profile-likelihood intervals: the least and greatest value within a cut-off of the best log-likelihood."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import stats

from lassa_tools.surveillance.fits.intervals import is_on_a_bound
from lassa_tools.surveillance.fits.quantities import Quantity
from lassa_tools.surveillance.fits.search import Summit
from lassa_tools.surveillance.fits.walks import Limit, Walk, Walker
from lassa_tools.text import joined

CUT_OFF = float(stats.chi2.ppf(0.95, 1) / 2)  # 1.92, for a 95% interval

_SIDES = (-1, 1)
_BETTER = 0.05  # a gain in log-likelihood that shows that the search had not found the best fit
_NUDGE = 0.01  # of the box, to see whether a free value moves R0
_UNMOVED = 2e-6  # in place: about 1e-5 of R0, which is above the error of a periodic one
_FURTHER = 0.01  # of the interval's width: another fit so far beyond an end moves it


@dataclass(frozen=True)
class End:
    """One end of an interval. `held_by` names the other free values that a chosen bound holds there."""

    value: float
    limit: Limit
    held_by: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Profile:
    """A quantity's estimate and interval.

    Attributes:
        estimate: Its value in the best fit.
        low: The lower end.
        high: The upper end.
        losses: By value, how far the log-likelihood falls there. Empty if no free value moves the quantity.
    """

    estimate: float
    low: End
    high: End
    losses: pd.Series

    @property
    def is_assumed(self) -> bool:
        return self.losses.empty


def better_fit(walker: Walker) -> Summit | None:
    """A fit that the walks met, if it is clearly likelier than the one that they began from."""
    likeliest = max(walker.within, key=lambda summit: summit.log_likelihood)
    return likeliest if likeliest.log_likelihood > walker.best.log_likelihood + _BETTER else None


def profiles(
    walker: Walker, quantities: Sequence[Quantity], announce: Callable[[str], None], may_give_up: bool
) -> dict[str, Profile]:
    """Each quantity's profile. If it `may_give_up`, none once there is a `better_fit` to start from."""
    walks: dict[Quantity, list[Walk]] = {}
    for number, quantity in enumerate(quantities, start=1):
        announce(f"profile {number} of {len(quantities)}, {quantity.name}")
        if quantity.is_free or _is_moved(quantity, walker):
            walks[quantity] = [walker.walk(quantity, side, walker.best) for side in _SIDES]
        if may_give_up and better_fit(walker):
            return {}

    for quantity, both in walks.items():
        width = both[1].end - both[0].end
        walks[quantity] = [
            _carried_on(walker, quantity, side, walk, _FURTHER * width)
            for side, walk in zip(_SIDES, both, strict=True)
        ]
    free = [quantity for quantity in quantities if quantity.is_free]
    return {item.name: _profile(walker, item, walks.get(item), free) for item in quantities}


def _is_moved(quantity: Quantity, walker: Walker) -> bool:
    """Whether it differs beside the best fit, or in any other fit within the cut-off."""
    best = walker.best.position
    nudged = best + np.diag(np.where(best > 0.5, -_NUDGE, _NUDGE))
    places = quantity.places(np.vstack([nudged, *(summit.position for summit in walker.within)]))
    return bool(np.nanmax(places) - np.nanmin(places) > _UNMOVED)


def _carried_on(walker: Walker, quantity: Quantity, side: int, walk: Walk, margin: float) -> Walk:
    """A walk follows one ridge. If another start or profile found a fit beyond its end, go on from there."""
    places = quantity.places(np.array([summit.position for summit in walker.within]))
    beyond = np.nan_to_num(side * (places - walk.end))
    if beyond.max() <= max(margin, _UNMOVED):
        return walk
    further = walker.walk(quantity, side, walker.within[beyond.argmax()])
    before = [point for point in walk.points if side * (point.place - further.points[0].place) < 0]
    return replace(further, points=before + further.points)


def _profile(walker: Walker, quantity: Quantity, walks: list[Walk] | None, free: list[Quantity]) -> Profile:
    estimate = quantity.value(quantity.place(walker.best.position))
    if walks is None:
        fixed = End(estimate, Limit.BOUNDS)
        return Profile(estimate, fixed, fixed, pd.Series(dtype=float))

    def end_of(walk: Walk) -> End:
        position = walk.last.summit.position
        held_by = [other.name for other in free if other is not quantity and _is_held(other, position)]
        return End(quantity.value(walk.end), walk.limit, tuple(held_by))

    height = walker.best.log_likelihood
    points = [point for walk in walks for point in walk.points]
    losses = {quantity.value(point.place): height - point.summit.log_likelihood for point in points}
    return Profile(estimate, end_of(walks[0]), end_of(walks[1]), pd.Series(losses).sort_index())


def _is_held(free_value: Quantity, position: np.ndarray) -> bool:
    place = free_value.place(position)
    return bool(is_on_a_bound(np.array(place))) and round(place) in free_value.chosen_bounds


def as_table(found: dict[str, Profile], names: Iterable[str]) -> pd.DataFrame:
    """The columns estimate, low and high."""
    rows = {name: (found[name].estimate, found[name].low.value, found[name].high.value) for name in names}
    return pd.DataFrame.from_dict(rows, orient="index", columns=["estimate", "low", "high"])


def limit_notes(found: dict[str, Profile]) -> list[str]:
    """What is to be said of each end that the counts alone did not set."""
    notes = []
    for name, profile in found.items():
        if profile.is_assumed:
            continue
        if profile.low.limit is profile.high.limit is Limit.BOUNDS:
            notes.append(
                f"The counts set no limit on {name} on either side: its interval is all the bounds allow."
            )
            continue
        for side, end in (("lower", profile.low), ("upper", profile.high)):
            if end.limit is Limit.BOUNDS:
                notes.append(
                    f"The counts set no {side} limit on {name}: that end is all that the bounds allow."
                )
            elif end.limit is Limit.FAILURE:
                notes.append(
                    f"The profile of {name} could not be followed to its {side} end, which is unreliable."
                )
    return notes + _held_notes(found)


def _held_notes(found: dict[str, Profile]) -> list[str]:
    """Which intervals depend on the bounds of other values."""
    held: dict[tuple[str, ...], list[str]] = {}
    for name, profile in found.items():
        ends = [end for end in (profile.low, profile.high) if end.limit is Limit.COUNTS]
        others = tuple(other for other in found if any(other in end.held_by for end in ends))
        if others:
            held.setdefault(others, []).append(name)
    return [
        f"Wider bounds on {joined(others, 'or')} could widen the "
        f"{'interval' if len(names) == 1 else 'intervals'} of {joined(names)}."
        for others, names in held.items()
    ]
