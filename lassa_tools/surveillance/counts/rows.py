"""Turn a table's cells into a day and a count for each row."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from lassa_engine.errors import InputError
from lassa_tools.surveillance.counts.cells import (
    CALENDARS,
    first_monday,
    is_date,
    name_weeks,
    parse_counts,
    parse_days,
    without_clock,
)
from lassa_tools.surveillance.counts.columns import Columns, end_column, words
from lassa_tools.surveillance.counts.date_faults import check_half_converted, note_universal_time
from lassa_tools.surveillance.counts.grid import Grid
from lassa_tools.surveillance.counts.labels import is_bare_total

_MONTH = 27  # days from the first to the last of the shortest month


@dataclass(frozen=True, eq=False)
class Days:
    """The day (as an ordinal) of each row that has one."""

    of_row: pd.Series
    numbered: bool  # whether they are the Mondays of numbered weeks
    calendar: str


def without_remarks(grid: Grid, columns: Columns) -> Grid:
    """Leave out footnotes, repeated headers and undated totals."""

    def is_remark(cells: tuple[str, ...]) -> bool:
        parts, count = [cells[at] for at in columns.time], cells[columns.count]
        is_footnote = sum(map(bool, cells)) == 1 and not count and len(words(parts[0])) > 4
        if is_footnote or cells[0].startswith("#") or not re.search(r"\d", count + parts[-1]):
            return True
        return any(map(is_bare_total, parts if all(parts) else cells))

    dated = np.all([grid.each(at, lambda cell: cell[:1].isdigit()) for at in columns.time], axis=0)
    kept = pd.Series(dated, grid.cells.index, bool)
    kept[~kept] = np.array([not is_remark(row) for row in grid.cells[~kept].itertuples(index=False)], bool)
    grid.ledger.leave_out(kept.index[~kept], "of remarks, repeated headers or undated totals")
    # Forms print a week 53 in every year.
    unused = (grid.cells[columns.time[-1]] == "53") & (grid.cells[columns.count] == "")
    if columns.place is None or unused.sum() == (grid.cells[columns.time[-1]] == "53").sum():
        grid.ledger.leave_out(unused.index[unused], "for a week 53 with no count")
        kept &= ~unused
    if not kept.any():
        raise InputError("there are no dated rows below the header. Add a row for each week.")
    refuse_overlong(grid.keep(kept))
    return grid.keep(kept)


def refuse_overlong(grid: Grid) -> None:
    if len(lines := np.intersect1d(grid.overlong, grid.lines[grid.cells.index])):
        raise InputError(
            f"row {lines[0]} has more cells than the header. Write 1234, not 1,234, or use quotes."
        )


def read_days(
    grid: Grid, time: tuple[int, ...], own: pd.Series, calendar: str | None, notes: list[str]
) -> Days:
    """The rows' days. A row that is not among our `own` is left out if its date is wrong."""
    texts = grid.each(time[0], without_clock).astype(object)
    for at in time[1:]:
        texts = texts + ("-W" if len(time) == 2 else "-") + grid.cells[at].astype(object)
    named = set().union(*map(grid.words, time))
    in_header = "mmwr" if named & {"mmwr", "cdc"} else "iso" if "iso" in named else None
    used = calendar or in_header or "iso"
    names_weeks = "week" in grid.words(time[0]) or calendar is not None

    def parse(cells: dict[str, list[int]]) -> tuple[dict[str, int], bool]:
        return parse_days(cells, names_weeks, used)

    cells = _without_others_faults(grid.by_cell(texts), set(texts[own]), parse)
    days, numbered = parse(cells)
    if len(time) == 1 and not numbered:
        check_half_converted(days, grid.name(time[0]), notes)
        note_universal_time(grid.distinct(time[0]).index, grid.name(time[0]), notes)
    if numbered and not (calendar or in_header):
        notes.append(_calendar_note(set(days.values())))
    elif used == "mmwr":
        notes.append(f"Took {CALENDARS[used]} weeks, Sunday to Saturday. Each is named by its Monday.")
    return Days(texts.map(days).dropna().astype(int), numbered, used)


def _calendar_note(mondays: set[int]) -> str:
    years = {date.fromordinal(day).isocalendar().year for day in mondays}
    differing = sorted(year for year in years if first_monday(year, "iso") != first_monday(year, "mmwr"))
    if not differing:
        return "Took the week numbers as ISO weeks. MMWR weeks (--calendar mmwr) would give the same dates."
    return (
        "Took the week numbers as ISO weeks. If they are MMWR weeks, as in the United States, every week of "
        f"{', '.join(map(str, differing))} is a week early: add --calendar mmwr."
    )


def read_counts(grid: Grid, at: int, own: pd.Series) -> pd.Series:
    """The rows' counts. A row that is not among our `own` is unreported if its count is wrong."""
    texts = grid.cells[at].astype(object)

    def parse(cells: dict[str, list[int]]) -> dict[str, float]:
        return parse_counts(cells, grid.separator)

    return texts.map(parse(_without_others_faults(grid.by_cell(texts), set(texts[own]), parse))).astype(float)


def _without_others_faults(
    cells: dict[str, list[int]], own: set[str], parse: Callable[[dict[str, list[int]]], object]
) -> dict[str, list[int]]:
    def is_sound(cell: str) -> bool:
        try:
            parse({cell: cells[cell]})
        except InputError as error:
            return "ambiguous" in str(error)  # other cells may settle it
        return True

    return {cell: lines for cell, lines in cells.items() if cell in own or is_sound(cell)}


def within_a_week(grid: Grid, start: int, days: Days, own: pd.Series, notes: list[str]) -> pd.Series:
    """The days of the rows that cover a week or a day, where the table says when each period ends."""
    starts, end = days.of_row, end_column(grid.header, start)
    if end is None or not grid.mostly(end, is_date):
        return starts
    own = own[starts.index]
    span = _spans(grid, start, end, notes).reindex(starts.index)
    is_day, is_week, is_more = span == 0, span.between(6, 7), span > 7
    if (span[own] >= _MONTH).all():
        raise InputError("each row covers a month or more. Give a count for each week or each day.")

    # A row that takes its turn in a run of weeks is a week, whose end is mistyped.
    in_turn = (starts + 7).isin(starts) & (
        (starts - 7).isin(starts) | (span < _MONTH) | span.between(370, 373)
    )
    is_slip = is_more & in_turn & ~_is_whole_months(starts, span) & (is_week[own].sum() > is_more[own].sum())
    is_long = (span >= _MONTH) & ~is_slip
    overlaps = is_day[own].any() or _median_gap(starts[own]) < 2
    is_odd = (is_more & ~is_slip & ~is_long) | (is_week & overlaps)
    if (is_odd & own).any():
        raise InputError(
            f"{grid.name_rows(span.index[is_odd & own])}: the period from {grid.name(start)} to "
            f"{grid.name(end)} does not fit those of the other rows. Give every row one week, or one day."
        )
    if (slips := is_slip & own).any():
        notes.append(f"Ignored {grid.name(end)} in {name_weeks(starts[slips])}: it runs into later rows.")
    if (left_out := is_long & own).any():
        notes.append(
            f"Left out {grid.name_rows(span.index[left_out])}: a count for a month or more, "
            f"starting in {name_weeks(starts[left_out])}."
        )
    grid.ledger.leave_out(span.index[is_long], "with a count for a month or more")
    return starts[~is_long]


def _spans(grid: Grid, start: int, end: int, notes: list[str]) -> pd.Series:
    """The days from each row's start to its end."""
    both = grid.cells[[start, end]][grid.each(start, is_date) & grid.each(end, is_date)].astype(object)
    try:  # together, since either may show whether the day or the month comes first
        parsed = parse_days(grid.by_cell(pd.concat([both[start], both[end]])), False)[0]
    except InputError as error:
        notes.append(f"Could not check that each row covers one week: {error}")
        return pd.Series(dtype=float)
    return both[end].map(parsed) - both[start].map(parsed)


def _is_whole_months(starts: pd.Series, span: pd.Series) -> pd.Series:
    def is_first(days: pd.Series) -> pd.Series:
        return days.isin([day for day in days.dropna().unique() if date.fromordinal(int(day)).day == 1])

    return is_first(starts) & is_first(starts + span + 1)


def _median_gap(days: pd.Series) -> float:
    gaps = np.diff(np.unique(days))
    return float(np.median(gaps)) if len(gaps) else np.inf


def is_daily(days: pd.Series) -> bool:
    return _median_gap(days) < 5


def refuse_months(days: pd.Series) -> None:
    """Three dates in a row that are a calendar month apart are months, even among weeks."""
    distinct = np.unique(days)
    gaps = np.diff(distinct)
    # The next day's number is the same for month ends too.
    day_of_month = np.array([[date.fromordinal(day + step).day for day in distinct] for step in (0, 1)])
    a_month = (gaps >= 28) & (gaps <= 31) & (np.diff(day_of_month) == 0).any(axis=0)
    if (a_month[1:] & a_month[:-1]).any():
        raise InputError(
            f"the dates from {date.fromordinal(distinct[a_month.argmax()])} on are a month or more apart. "
            "Months cannot be split into weeks: give each week or each day."
        )
