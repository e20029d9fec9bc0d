"""What a fit is asked to do, checked: the counts, the free values, and whose cases they are."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from lassa_engine.errors import InputError
from lassa_engine.model.model import Model
from lassa_tools.surveillance.fits.hosts import refuse_rodents_by_default
from lassa_tools.surveillance.fits.incidence import Incidence, checked_weekly
from lassa_tools.surveillance.fits.intervals import Box

_SPARE_WEEKS = 3  # beyond one for each free value: the dispersion must be fitted too


@dataclass(frozen=True, eq=False)
class Problem:
    incidence: Incidence
    weekly: pd.Series
    box: Box

    @classmethod
    def checked(
        cls,
        model: Model,
        weekly: pd.Series,
        free: Mapping[str, tuple[float, float]] | None = None,
        entering: Sequence[str] | None = None,
        reporting: tuple[float, float] | None = None,
        time_unit: str | None = None,
        start: str | pd.Timestamp | None = None,
        yearly_from: float | None = None,
    ) -> "Problem":
        """The arguments are those of `fit`. Nothing is solved."""
        free = model.fit.get("free", {}) if free is None else free
        entering = model.fit.get("entering") if entering is None else entering
        reporting = model.fit.get("reporting") if reporting is None else reporting

        weekly = checked_weekly(weekly)
        box = Box.checked(model, free, reporting)
        needed = len(box.names) + _SPARE_WEEKS
        if weekly.count() < needed:
            raise InputError(
                f"{weekly.count()} reported weeks are too few to fit {len(box.names)} values. "
                f"Give {needed} or more."
            )
        incidence = Incidence(model, pd.Timestamp(start or weekly.index[0]), entering, time_unit, yearly_from)
        refuse_rodents_by_default(incidence)
        return cls(incidence, weekly, box)

    @property
    def counts(self) -> np.ndarray:
        """Those of the reported weeks."""
        return self.weekly.dropna().to_numpy()

    def means(self, positions: np.ndarray) -> np.ndarray:
        """The mean counts (position, week) at positions in the box."""
        return self.incidence.expected(self.weekly.index, self.box.values(positions))

    def reported_means(self, positions: np.ndarray) -> np.ndarray:
        return self.means(positions)[:, self.weekly.notna().to_numpy()]
