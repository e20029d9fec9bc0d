"""The bounds of a fit, and how closely the counts fix each value within them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np
import pandas as pd

from lassa_engine.errors import InputError, located
from lassa_engine.model.fit_table import checked_bounds, checked_free
from lassa_engine.model.model import Model
from lassa_engine.model.parts import Parameter
from lassa_tools.surveillance.fits.incidence import REPORTING

_TINY = 1e-300  # stands in for 0 in a logarithm or a divisor
_UNIFORM_VARIANCE = 1 / 12  # of a position that only the bounds hold
_LOOSE = _UNIFORM_VARIANCE / 5  # with this variance, a 95% interval spans half of the bounds
# Variance inflation factors.
_TANGLED = 200  # the others explain 99.5% of this parameter's effect
_TANGLED_IF_LOOSE = 4  # they double its standard error
_APART = 3  # standard errors, beyond which another fit has found a different value
_ON_A_BOUND = 0.499  # from the middle of the unit cube, so within a thousandth of a face


@dataclass(frozen=True, eq=False)
class Box:
    """Maps the free parameters to the unit cube: by their logarithms where the lower bound is above 0."""

    names: tuple[str, ...]
    low: np.ndarray
    high: np.ndarray

    @classmethod
    def checked(
        cls, model: Model, free: Mapping[str, tuple[float, float]], reporting: tuple[float, float] | None
    ) -> "Box":
        if not isinstance(free, Mapping) or not (free or reporting):
            raise InputError('give the free parameters with their bounds, like {"beta": (0.01, 10)}.')
        bounds = checked_free(free, model.inputs)
        if reporting:
            with located("bounds of reporting"):
                bounds[REPORTING] = checked_bounds(reporting, Parameter(0))
        lows, highs = np.array(list(bounds.values())).T
        return cls(tuple(bounds), lows, highs)

    def _scaled(self, values: np.ndarray) -> np.ndarray:
        return np.where(self.low > 0, np.log(np.maximum(values, _TINY)), values)

    def position(self, values: np.ndarray) -> np.ndarray:
        low, high = self._scaled(self.low), self._scaled(self.high)
        return ((self._scaled(values) - low) / (high - low)).clip(0, 1)

    def values(self, positions: np.ndarray) -> pd.DataFrame:
        low, high = self._scaled(self.low), self._scaled(self.high)
        scaled = low + positions.clip(0, 1) * (high - low)
        np.exp(scaled, out=scaled, where=self.low > 0)
        return pd.DataFrame(scaled.clip(self.low, self.high), columns=list(self.names))


def is_on_a_bound(position: np.ndarray) -> np.ndarray:
    return np.abs(position - 0.5) > _ON_A_BOUND


def covariance(information: np.ndarray) -> np.ndarray:
    """The inverse of Fisher's information. The bounds add a little, so a flat direction stays finite."""
    sizes, directions = np.linalg.eigh(information)
    precisions = sizes.clip(min=0) + 1 / _UNIFORM_VARIANCE
    return (directions / precisions) @ directions.T


def persistence(residuals: pd.Series) -> float:
    """How many weeks it takes to make one independent error: (1 + r)/(1 - r), or 1 if r could be chance."""
    centred = residuals - residuals.mean()
    with_last_week = (centred * centred.shift()).sum()
    with_itself = (centred**2).sum()
    r = with_last_week / max(with_itself, _TINY)
    by_chance = 2 / np.sqrt(residuals.count())  # two standard errors of r, if the errors are independent
    return float((1 + r) / (1 - r)) if r > by_chance else 1.0


def cautions(
    names: Sequence[str],
    best: np.ndarray,
    information: np.ndarray,
    rivals: Sequence[np.ndarray],
    profiled: bool = False,
) -> tuple[list[str], np.ndarray]:
    """Warnings, and which parameters the counts leave loose. `rivals` are other fits that are as good.

    Where the values are `profiled`, their profiles say which intervals reach the bounds.
    """
    variance = np.diag(covariance(information))
    loose = variance > _LOOSE
    tangled = _tangled(variance, information, loose)
    distances = np.abs(np.array(rivals) - best)
    split = (distances > _APART * np.sqrt(variance)).any(axis=0)

    only_loose = loose & ~tangled & (not profiled)
    only_split = split & ~(tangled | loose)
    held_by_a_bound = is_on_a_bound(best) & ~loose
    findings = {
        "The data cannot tell apart {}: one makes up for another. Fix one, or add other data.": tangled,
        "The data say little about {}: the interval is just the bounds.": only_loose,
        "Different starts fit equally well with different values of {}.": only_split,
        "The estimate of {} is on a bound, where its interval is only a rough guide.": held_by_a_bound,
    }
    notes = []
    for text, applies in findings.items():
        if applies.any():
            notes.append(text.format(", ".join(compress(names, applies))))

    unfixed = loose | split
    # A ridge is long in the parameters that it moves most, but it leaves all of its parameters unfixed.
    if (loose & tangled).any():
        unfixed |= tangled
    return notes, unfixed


def _tangled(variance: np.ndarray, information: np.ndarray, loose: np.ndarray) -> np.ndarray:
    """Which parameters make up for each other."""
    inflation = variance * np.diag(information)  # its variance, over what that would be with the others known
    tangled = inflation > np.where(loose, _TANGLED_IF_LOOSE, _TANGLED)
    if tangled.sum() < 2:  # one alone has no other to be named with
        return np.zeros_like(tangled)
    return tangled
