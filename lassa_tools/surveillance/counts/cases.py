"""Read a file of case counts into one count for each ISO week."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from lassa_core.errors import InputError, located, quoted, unknown
from lassa_tools.surveillance.counts.cells import BLANK, name_rows
from lassa_tools.surveillance.counts.columns import find_columns, folded, open_table, words
from lassa_tools.surveillance.counts.rows import TOTAL, place_key, read_rows

_UNIX_DAY_ZERO = date(1970, 1, 1).toordinal()


@dataclass(frozen=True, eq=False)
class Cases:
    """`weekly` has every week from the first to the last, by its Monday; an unreported week is NaN."""

    weekly: pd.Series
    column: str
    synthetic: bool
    notes: tuple[str, ...]


def read_cases(path: str | Path, column: str | None = None, state: str | None = None) -> Cases:
    """Weekly counts from a CSV, TSV or xlsx file, by the rules in docs/case-data.md."""
    file = Path(path).expanduser()
    with located(file):
        table, titles, sheet = open_table(file, state)
        if state and not column and folded(state) in map(folded, table.header):
            column, state = state, None  # a column for each state
        columns = find_columns(table.header, column)
        name = table.header[columns.count]
        if state and columns.place is None and folded(state) != folded(sheet):
            raise InputError(
                f"there is no column of states in which to find {quoted(state)}. Leave out --state."
            )
        synthetic = "synthetic" in f"{file.name} {titles} {name}".casefold()
        notes = ["These data are synthetic, not real cases."] * synthetic
        notes.append(f"Took the column {quoted(name)}{f' of the sheet {quoted(sheet)}' if sheet else ''}.")
        rows, numbered = read_rows(table, columns)
        if not (rows["count"] >= 0).any():
            raise InputError(f"column {quoted(name)} holds no counts. Name another with --column.")
        daily = not numbered and _is_daily(rows)
        if not daily:
            rows["day"] = _mondays(rows["day"], 0 if numbered else columns.to_midweek, notes)
        _refuse_duplicates(rows, "day" if daily else "week")
        counts = rows.set_index("day")["count"].replace(BLANK, np.nan)
        if columns.place is not None:
            counts = _one_series(rows, state, notes)
        counts = counts.sort_index()
        _check_not_cumulative(counts.dropna(), rows, name, notes)
        weekly = _whole_weeks(counts, notes) if daily else counts
    weekly = weekly.reindex(np.arange(weekly.index[0], weekly.index[-1] + 1, 7))
    if gaps := int(weekly.isna().sum()):
        notes.append(
            f"{gaps:,} of {len(weekly):,} weeks are unreported: they are left empty, not set to zero."
        )
    return Cases(
        pd.Series(weekly.to_numpy(float), _dates(weekly.index), name="cases"), name, synthetic, tuple(notes)
    )


def _dates(days: pd.Index) -> pd.DatetimeIndex:
    stamps = (days.to_numpy() - _UNIX_DAY_ZERO).astype("datetime64[D]").astype("datetime64[us]")
    return pd.DatetimeIndex(stamps, name="week_start")


def _is_daily(rows: pd.DataFrame) -> bool:
    gaps = np.diff(np.unique(rows["day"]))
    if len(gaps) > 1 and gaps.min() >= 28 and (gaps % 7).any():
        raise InputError("the dates are a month or more apart. Give a count for each week or each day.")
    return len(gaps) > 0 and np.median(gaps) < 5


def _mondays(days: pd.Series, to_midweek: int, notes: list[str]) -> pd.Series:
    mondays = days + to_midweek - (days + to_midweek - 1) % 7
    if (mondays != days).any():
        rule = "shares most days with it" if to_midweek else "holds its date"
        notes.append(f"Not all dates are Mondays: each row went to the ISO week that {rule}.")
    return mondays


def _refuse_duplicates(rows: pd.DataFrame, period: str) -> None:
    repeated = rows[rows.duplicated(["day", "place"], keep=False)]
    if len(repeated):
        first = repeated.iloc[0]
        lines = repeated.index[(repeated["day"] == first["day"]) & (repeated["place"] == first["place"])]
        place = f" for {quoted(first['name'])}" if first["name"] else ""
        raise InputError(
            f"{name_rows(list(lines))}: duplicate {period} {date.fromordinal(first['day'])}{place} "
            f"({len(repeated):,} rows are duplicates in all). Keep one row for each {period}, or add them up."
        )


def _one_series(rows: pd.DataFrame, state: str | None, notes: list[str]) -> pd.Series:
    """One state's counts or the country's, from a file with a row for each state and period."""
    is_total = rows["place"] == TOTAL
    numbers = rows["count"].replace(BLANK, np.nan)
    summed = numbers.mask(is_total).groupby(rows["day"]).sum(min_count=1)
    total = numbers.where(is_total).groupby(rows["day"]).max()
    country = total.fillna(summed)
    notes.append("A state's blank cell counts as 0 in a week with any count; a week with none is unreported.")
    if state and place_key(state) != TOTAL:
        own = rows[rows["place"] == place_key(state)].set_index("day")["count"]
        if own.empty:
            raise unknown("state", state, sorted(set(rows["name"]) - {""}))
        notes.append(
            "A week with no row for the state is 0 if the others add up to its Total, else unreported."
        )
        absent = (total <= summed.fillna(0)) & ~total.index.isin(own.index)
        return own.replace(BLANK, 0).reindex(total.index).mask(absent, 0).where(country.notna())
    _refuse_hidden_totals(rows[numbers > 0])
    notes.append("Took the Total row where there is one, and else the sum of the states that reported.")
    if differing := int(((total - summed).abs() > 0).sum()):
        notes.append(f"The Total row differs from the sum of the states on {differing:,} dates.")
    return country


def _refuse_hidden_totals(rows: pd.DataFrame) -> None:
    """A row with no state, or one that always holds the sum of the others, would count cases twice."""
    unnamed = (rows["place"] == "") & rows.duplicated("day", keep=False)
    if unnamed.any():
        raise InputError(
            f"{name_rows(list(rows.index[unnamed]))}: no state is named. Name it, or write Total."
        )
    rows = rows[~rows["day"].isin(rows["day"][rows["place"] == TOTAL])]
    by_day = rows.groupby("day")["count"]
    is_sum, several = 2 * rows["count"] == by_day.transform("sum"), by_day.transform("size") > 2
    suspect = is_sum.groupby(rows["place"]).all() & (several.groupby(rows["place"]).sum() >= 3)
    if suspect.any():
        own = rows[rows["place"] == suspect.idxmax()]
        raise InputError(
            f"{name_rows(list(own.index))}: {quoted(own['name'].iloc[0])} is always the sum of the other "
            "rows. If it is their total, name it Total."
        )


def _check_not_cumulative(counts: pd.Series, rows: pd.DataFrame, name: str, notes: list[str]) -> None:
    """Counts fall about as often as they rise; running totals, only at New Year or in a correction."""
    steps = np.diff(counts.to_numpy())[np.diff(_dates(counts.index + 3).year) == 0]
    if len(counts) >= 8 and (steps > 0).sum() >= max(5, 10 * (steps < 0).sum()):
        problem = f"the counts in {quoted(name)} look cumulative: they rise and hardly ever fall."
        if not {"new", "weekly", "daily"} & set(words(name)):
            raise InputError(
                f"rows {rows.index[0]} to {rows.index[-1]}: {problem} Give the new cases of each week; "
                "if that is what these are, name the column 'new cases'."
            )
        notes.append(f"Check the file: {problem}")


def _whole_weeks(daily: pd.Series, notes: list[str]) -> pd.Series:
    weekly = daily.groupby(daily.index - (daily.index - 1) % 7).sum(min_count=7)
    if weekly.isna().all():
        raise InputError(
            "the counts are daily, but no week has all seven days. Write 0 for days without cases."
        )
    notes.append("Summed the daily counts from Monday to Sunday.")
    if partial := int(weekly.isna().sum()):
        notes.append(
            f"Dropped {partial:,} partial week{'s' * (partial > 1)}, with fewer than seven days reported."
        )
    return weekly.loc[weekly.first_valid_index() : weekly.last_valid_index()]
