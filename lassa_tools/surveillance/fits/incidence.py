"""Line a model up with the calendar, and count its cases week by week."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from lassa_engine.errors import InputError
from lassa_engine.model.expression import resolve
from lassa_engine.model.model import Model
from lassa_engine.model.time_units import DAYS_IN, YEAR
from lassa_tools.ensembles.ensemble import run_batches

REPORTING = "reported per model case"
_LEAST_MEAN = 1e-9  # keeps the likelihood finite where a model has no cases


def checked_weekly(weekly: pd.Series) -> pd.Series:
    """The counts as floats in order, with NaN for any week left out."""
    if not isinstance(weekly, pd.Series) or not isinstance(weekly.index, pd.DatetimeIndex) or weekly.empty:
        raise InputError("give the counts as a Series indexed by dates, like read_cases(file).weekly.")
    weekly = weekly.sort_index().tz_localize(None)
    weeks = pd.date_range(weekly.index[0], weekly.index[-1], freq="7D", name="week_start")
    if weekly.index.has_duplicates or not weekly.index.isin(weeks).all():
        raise InputError(
            "the dates must be whole weeks apart, each given once. read_cases sums daily counts."
        )
    counts = pd.to_numeric(weekly.dropna(), errors="coerce").astype(float)
    if len(wrong := counts.index[~((counts >= 0) & (counts % 1 == 0))]):
        raise InputError(
            f"the count for {wrong[0]:%Y-%m-%d} is not a whole number from 0 up. Mend it or use NaN."
        )
    return counts.reindex(weeks)


@dataclass(frozen=True, eq=False)
class Incidence:
    """A model whose t = 0 falls on `start`. Its cases are all new infections, or all who are `entering`.

    A model that repeats itself every year from day `yearly_from` on is solved for one such year alone.
    """

    model: Model
    start: pd.Timestamp
    entering: Sequence[str] | None = None
    time_unit: str | None = None
    yearly_from: float | None = None

    def expected(self, weeks: pd.DatetimeIndex, samples: pd.DataFrame) -> np.ndarray:
        """Mean reported cases (sample, week) in consecutive weeks; NaN for a sample that the solver fails."""
        first = (weeks[0] - self.start).days
        if first < 0:
            raise InputError(
                f"the model starts on {self.start:%Y-%m-%d}, after the first week. Start it earlier."
            )
        edges = first + 7.0 * np.arange(len(weeks) + 1)
        x, p = self.model.arrays(samples.drop(columns=REPORTING, errors="ignore"))

        def totals(days: np.ndarray) -> np.ndarray:
            times, back = np.unique(days / self._days_in_unit(), return_inverse=True)
            return run_batches(self.model, x, p, times, counted=self._counted())[:, back, -1]

        if self.yearly_from is None:
            cases = np.diff(totals(edges))
        else:
            years, days = np.divmod(edges - self.yearly_from, YEAR)
            cycle = totals(self.yearly_from + np.append(days, [0, YEAR]))
            cases = np.diff(cycle[:, :-2] + years * np.diff(cycle[:, -2:]))
        return np.maximum(cases * np.reshape(samples.get(REPORTING, 1.0), (-1, 1)), _LEAST_MEAN)

    def _days_in_unit(self) -> float:
        unit = self.time_unit or self.model.time_unit
        if (name := unit.strip().casefold().removesuffix("s")) not in DAYS_IN:
            problem = f"'{unit}' is not a known time unit" if unit else "the model has no time unit"
            raise InputError(f"{problem}. Give time_unit as one of: {', '.join(DAYS_IN)}.")
        return DAYS_IN[name]

    def _counted(self) -> np.ndarray:
        flows = self.model.flows
        if self.entering is None:
            counted = [flow.infection for flow in flows]
        else:
            names = [self.entering] if isinstance(self.entering, str) else self.entering
            states = [resolve(name, self.model.states, "state") for name in names]
            counted = [flow.target in states and flow.source not in states for flow in flows]
        if not any(counted):
            raise InputError(
                "no flow counts as a case. In `entering`, name the states that a new case enters."
            )
        return np.array([counted], dtype=float)
