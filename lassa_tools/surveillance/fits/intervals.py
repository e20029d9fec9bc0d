"""The bounds of a fit, and how closely the counts fix each value within them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from lassa_engine.errors import InputError, located
from lassa_engine.model.expression import resolve
from lassa_engine.model.model import Model
from lassa_engine.model.parts import Parameter
from lassa_tools.surveillance.fits.incidence import REPORTING

_UNIFORM_VARIANCE = 1 / 12
_TANGLED = 200  # a variance inflation factor: the others explain 99.5% of this parameter's effect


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
        given = {resolve(name, model.inputs): pair for name, pair in free.items()}
        bounds = {}
        for name, pair in (given | ({REPORTING: reporting} if reporting else {})).items():
            with located(f"bounds of {name}"):
                ends = Parameter(0, pair).plausible
                bounds[name] = [model.inputs.get(name, Parameter(0)).checked(end) for end in ends]
                if ends[0] == ends[1]:
                    raise InputError("they are equal. To fix a value, set it in the model instead.")
        return cls(tuple(bounds), *np.array(list(bounds.values())).T)

    def _scaled(self, values: np.ndarray) -> np.ndarray:
        return np.where(self.low > 0, np.log(np.maximum(values, 1e-300)), values)

    def position(self, values: np.ndarray) -> np.ndarray:
        low, high = self._scaled(self.low), self._scaled(self.high)
        return ((self._scaled(values) - low) / (high - low)).clip(0, 1)

    def values(self, positions: np.ndarray) -> pd.DataFrame:
        low, high = self._scaled(self.low), self._scaled(self.high)
        scaled = low + positions.clip(0, 1) * (high - low)
        np.exp(scaled, out=scaled, where=self.low > 0)
        return pd.DataFrame(scaled.clip(self.low, self.high), columns=list(self.names))


def covariance(information: np.ndarray) -> np.ndarray:
    """The inverse of Fisher's information. The bounds add a little, so a flat direction stays finite."""
    sizes, directions = np.linalg.eigh(information)
    return directions / (sizes.clip(min=0) + 1 / _UNIFORM_VARIANCE) @ directions.T


def persistence(residuals: pd.Series) -> float:
    """How many weeks it takes to make one independent error: (1 + r)/(1 - r), or 1 if r could be chance."""
    centred = residuals - residuals.mean()
    r = (centred * centred.shift()).sum() / max((centred**2).sum(), 1e-300)
    return float((1 + r) / (1 - r)) if r > 2 / np.sqrt(residuals.count()) else 1.0


def cautions(
    names: Sequence[str], best: np.ndarray, information: np.ndarray, rivals: Sequence[np.ndarray]
) -> tuple[list[str], np.ndarray]:
    """Warnings, and which parameters the counts leave loose. `rivals` are other fits that are as good."""
    variance = np.diag(covariance(information))
    inflation = variance * np.diag(information)
    loose = variance > _UNIFORM_VARIANCE / 5
    tangled = (inflation > _TANGLED) | (loose & (inflation > 4))
    tangled &= tangled.sum() > 1
    split = (np.abs(np.array(rivals) - best) > 3 * np.sqrt(variance)).any(axis=0)
    findings = {
        "The data cannot tell apart {}: one makes up for another. Fix one, or add other data.": tangled,
        "The data say little about {}: the interval is just the bounds.": loose & ~tangled,
        "Different starts fit equally well with different values of {}.": split & ~tangled & ~loose,
        "The estimate of {} is on a bound, where its interval is only a rough guide.": (
            (np.abs(best - 0.5) > 0.499) & ~loose
        ),
    }
    notes = [
        text.format(", ".join(np.array(names)[which])) for text, which in findings.items() if which.any()
    ]
    # A ridge is long in the parameters that it moves most, but it leaves all of its parameters unfixed.
    return notes, loose | split | (tangled & (loose & tangled).any())
