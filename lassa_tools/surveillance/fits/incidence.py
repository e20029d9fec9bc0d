"""Line a model up with the calendar, and count its cases week by week."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import compress

import numpy as np
import pandas as pd

from lassa_engine.errors import InputError, quoted
from lassa_engine.model.expression import resolve
from lassa_engine.model.model import Model
from lassa_engine.model.time_units import DAYS_IN, YEAR
from lassa_engine.numerics.counting import counted_infections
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
    is_count = (counts >= 0) & (counts % 1 == 0)
    if not is_count.all():
        week = counts.index[~is_count][0]
        raise InputError(
            f"the count for {week:%Y-%m-%d} is not a whole number from 0 up. Mend it or use NaN."
        )
    return counts.reindex(weeks)


def weeks_between(weekly: pd.Series, first: str = "", last: str = "") -> pd.Series:
    """The weeks from that of the date `first` to that of `last`. Either may be empty."""
    begin = _day(first) if first else weekly.index[0]
    end = _day(last) if last else weekly.index[-1]
    if first and last and begin > end:
        raise InputError(f"the first date, {first}, is after the last, {last}. Swap them.")
    kept = weekly[(weekly.index > begin - pd.Timedelta(days=7)) & (weekly.index <= end)]
    if kept.empty:
        raise InputError(
            f"no week lies within those dates. The weeks run from {weekly.index[0]:%Y-%m-%d} "
            f"to {weekly.index[-1]:%Y-%m-%d}."
        )
    return kept


def _day(text: str) -> pd.Timestamp:
    try:
        return pd.Timestamp(date.fromisoformat(text))
    except ValueError:
        raise InputError(f"{quoted(text)} is not a date. Write it like 2020-01-31.") from None


@dataclass(frozen=True, eq=False)
class Incidence:
    """A model whose t = 0 falls on `start`. Its cases are all who are `entering` some states.

    Without those, they are the new infections of the model's `cases`, or else of its first population.
    A model that repeats itself every year from day `yearly_from` on is solved for one such year alone.
    """

    model: Model
    start: pd.Timestamp
    entering: Sequence[str] | None = None
    time_unit: str | None = None
    yearly_from: float | None = None

    def __post_init__(self) -> None:
        """Refuse an unknown time unit or state now, before any long work."""
        self._days_in_unit()
        self._counted()

    @property
    def entered(self) -> tuple[str, ...]:
        """The states that the cases enter."""
        picked = compress(self.model.flows, self._counted()[0])
        return tuple(dict.fromkeys(str(flow.target) for flow in picked))

    def expected(self, weeks: pd.DatetimeIndex, samples: pd.DataFrame) -> np.ndarray:
        """Mean reported cases (sample, week) in consecutive weeks; NaN for a sample that the solver fails."""
        first = (weeks[0] - self.start).days
        if first < 0:
            raise InputError(
                f"the model starts on {self.start:%Y-%m-%d}, after the first week. Start it earlier."
            )
        edges = first + 7.0 * np.arange(len(weeks) + 1)
        x, p = self.model.arrays(samples.drop(columns=REPORTING, errors="ignore"))
        if self.yearly_from is None:
            totals = self._cases_by(edges, x, p)
        else:
            totals = self._cases_from_one_year(edges, x, p, self.yearly_from)
        reporting = np.reshape(samples.get(REPORTING, 1.0), (-1, 1))
        return np.maximum(np.diff(totals) * reporting, _LEAST_MEAN)

    def _cases_by(self, days: np.ndarray, x: np.ndarray, p: np.ndarray) -> np.ndarray:
        """The running total of cases (sample, day). The days may come in any order."""
        times, place_of_day = np.unique(days / self._days_in_unit(), return_inverse=True)
        runs = run_batches(self.model, x, p, times, counted=self._counted())
        return runs[:, place_of_day, -1]

    def _cases_from_one_year(
        self, days: np.ndarray, x: np.ndarray, p: np.ndarray, year_starts: float
    ) -> np.ndarray:
        """As `_cases_by` but for a constant, if the year from day `year_starts` stands for every year."""
        whole_years, days_into_year = np.divmod(days - year_starts, YEAR)
        totals = self._cases_by(year_starts + np.append(days_into_year, [0, YEAR]), x, p)
        within_the_year, at_its_ends = np.hsplit(totals, [len(days)])
        cases_a_year = np.diff(at_its_ends)
        return within_the_year + whole_years * cases_a_year

    def _days_in_unit(self) -> float:
        unit = self.time_unit or self.model.time_unit
        name = unit.strip().casefold().removesuffix("s")
        if name not in DAYS_IN:
            problem = f"'{unit}' is not a known time unit" if unit else "the model has no time unit"
            raise InputError(f"{problem}. Set the model's time_unit to one of: {', '.join(DAYS_IN)}.")
        return DAYS_IN[name]

    def _counted(self) -> np.ndarray:
        flows = self.model.flows
        if self.entering is None:
            counted = list(counted_infections(self.model)[0])
        else:
            names = [self.entering] if isinstance(self.entering, str) else self.entering
            states = [resolve(name, self.model.states, "state") for name in names]
            counted = [flow.target in states and flow.source not in states for flow in flows]
        if not any(counted):
            raise InputError(
                "no flow counts as a case. In `entering`, name the states that a new case enters."
            )
        return np.array([counted], dtype=float)
