"""Turn running totals, which may restart at New Year, into new cases."""

from datetime import date

import numpy as np
import pandas as pd

from lassa_engine.errors import InputError
from lassa_tools.surveillance.counts.cells import BLANK, first_monday, name_weeks

_RESTART = 0.5  # a correction hardly ever takes back this share of a year's cases
_FEWEST_FALLS = 3  # with fewer, a short series cannot be told from one that was corrected
_LARGEST_START = 10  # a first total over this many times every later rise began before the file


def new_cases(totals: pd.Series, step: int, calendar: str, absent: str | None, notes: list[str]) -> pd.Series:
    """The rise on each day, or in each week if `step` is 7: NaN if it is unknown, and never below 0."""
    days = np.arange(totals.index.min(), totals.index.max() + 1, step)
    totals = totals.reindex(days, fill_value=BLANK)
    if absent != "zero":
        totals = totals.replace(BLANK, np.nan)
    reported = totals[totals >= 0]
    if reported.empty:
        return pd.Series(np.nan, days)

    restarts = _restarts(reported, step)
    rises = reported - reported.shift().mask(restarts, 0)
    _refuse_frequent_falls(rises)
    opens_year = pd.Series([_opens_year(day, step, calendar) for day in days], days)
    unknown_so_far = totals.isna().cumsum()[reported.index]
    follows_gap = (unknown_so_far.diff() > 0) & ~(restarts & opens_year[reported.index])
    rises = rises.mask(follows_gap)

    notes.append("Took the differences of the running totals.")
    runs_on = _years(reported.index, step // 2).nunique() > 1 and not restarts.any()
    if restarts.any():
        notes.append(f"They start again from 0 in {name_weeks(reported.index[restarts])}.")
    elif runs_on:
        notes.append("They do not start again at New Year.")

    first_day, first_total = reported.index[0], reported.iloc[0]
    begins_with_year = opens_year[first_day] or (opens_year.iloc[0] and not unknown_so_far.iloc[0])
    is_too_large = first_total > _LARGEST_START * max(rises.max(), 1)
    if first_total == 0 or (begins_with_year and not runs_on and not is_too_large):
        rises[first_day] = first_total
        notes.append(f"Took the total to be 0 before {name_weeks([first_day])}.")
    else:
        notes.append(f"The first total may hold earlier cases, so {name_weeks([first_day])} is unreported.")
    if follows_gap.any():
        mend = "" if absent else " If a blank or an absent row means no new cases, add --absent zero."
        weeks = name_weeks(reported.index[follows_gap])
        notes.append(f"The total before is unknown, so there is no count for {weeks}.{mend}")
    if (rises < 0).any():
        notes.append(
            f"The total falls in {name_weeks(rises.index[rises < 0])}. That is a correction, which hides the "
            "week's new cases, so the week is unreported. Earlier weeks may be too high."
        )
    return rises.mask(rises < 0).reindex(days).mask(totals == BLANK, 0)


def latest_totals(totals: pd.DataFrame, step: int) -> pd.DataFrame:
    """For each day and each group's column, the last total that still stands; NaN if there is none."""
    if any(_restarts(column.dropna(), step).any() for _, column in totals.items()):
        return totals.groupby(_years(totals.index, step // 2)).ffill()
    return totals.ffill()


def next_totals(totals: pd.DataFrame, step: int) -> pd.DataFrame:
    """For each day and each group's column, its next total in that year or on the following row."""
    return totals.groupby(_years(totals.index, step // 2)).bfill().fillna(totals.shift(-1))


def _restarts(totals: pd.Series, step: int) -> pd.Series:
    """Which totals are a year's first. If they start again at one New Year, they do at each."""
    # Sources differ on the year of the week that holds 1 January, so it or the next may be the first.
    last_day_in = _years(totals.index, step - 1)
    is_near_new_year = last_day_in > _years(totals.index, 0).shift()
    drops = is_near_new_year & (totals < _RESTART * totals.shift())
    drops &= ~drops.shift(fill_value=False)
    if not drops.any():
        return drops
    changes_year = _years(totals.index, step // 2).diff() > 0
    return drops | (changes_year & ~last_day_in.isin(last_day_in[drops]))


def _years(days: pd.Index, later: int) -> pd.Series:
    return pd.Series([date.fromordinal(day + later).year for day in days], days, int)


def _opens_year(day: int, step: int, calendar: str) -> bool:
    year = date.fromordinal(day + step // 2).year
    return day == (date(year, 1, 1).toordinal() if step == 1 else first_monday(year, calendar))


def _refuse_frequent_falls(rises: pd.Series) -> None:
    falls, ups = (rises < 0).sum(), (rises > 0).sum()
    if falls >= _FEWEST_FALLS and 2 * falls > ups:
        raise InputError(
            f"the counts fall {falls:,} times and rise {ups:,}, so they are no running totals. "
            "Leave out --cumulative."
        )
