"""Choose the columns that date the rows, and ask where two of them could."""

import re
from dataclasses import replace

import pandas as pd

from lassa_engine.errors import InputError
from lassa_tools.surveillance.counts.cells import CALENDARS, is_date, is_week, monday_of, typed
from lassa_tools.surveillance.counts.columns import (
    days_to_midweek,
    end_column,
    folded,
    is_issued,
    name_columns,
    rival_dates,
    time_columns,
)
from lassa_tools.surveillance.counts.grid import Grid
from lassa_tools.surveillance.counts.labels import Role
from lassa_tools.surveillance.counts.rows import read_days

Time = tuple[int, ...]  # the positions of a date; a year and a week; or a year, a month and a day

_OF_THE_RECORD = re.compile("updat|modif|edit|creat|changed|entered|export|extract|download|upload|sync")
_LATE_EVENTS = {"death", "died", "discharge", "outcome", "burial"}
_COMPARED_ROWS = 1_000  # enough to see whether two columns agree on most rows


def table_dates(grid: Grid, date: str | None, calendar: str | None) -> Time:
    """The columns that date a table of counts."""
    if date:
        return time_columns(grid.header, date)
    time, *others = _candidates(grid) or [_last_resort(grid)]
    if is_issued(grid.header[time[-1]]):
        periods = [other for other in _not_issued(grid, others) if _mondays(grid, other, calendar).size]
        time = next(iter(periods), time)
    events = [at for at in rival_dates(grid.header, time) if (at,) in (time, *others)]
    if len(events) > 1:
        raise _which_date(grid, "the counts could be dated by", events)
    _refuse_disagreement(grid, time, others, calendar)
    return time


def list_dates(grid: Grid, roles: list[Role], date: str | None, calendar: str | None) -> Time:
    """The columns that date a line list."""
    if date:
        return time_columns(grid.header, date)
    dates = [
        at
        for at, role in enumerate(roles)
        if (role is Role.TIME or grid.words(at) & {"date", "onset"})
        and grid.mostly(at, is_date)
        and _may_date_cases(grid, at)
    ]
    if len(dates) > 1 or (dates and grid.words(dates[0]) & _LATE_EVENTS):
        raise _which_date(grid, "each row is one case, which could be dated by", dates)
    candidates = [(at,) for at in dates] + _candidates(grid)
    time, *others = candidates or [_last_resort(grid)]
    _refuse_disagreement(grid, time, others, calendar)
    return time


def _may_date_cases(grid: Grid, at: int) -> bool:
    """A date of birth does not, nor the day on which a record was last edited."""
    return not (grid.words(at) & {"birth", "dob"} or _OF_THE_RECORD.search(folded(grid.header[at])))


def _candidates(grid: Grid) -> list[Time]:
    """Each way to date the rows, the likeliest first. A column named as a date must hold dates."""

    def could_date(at: int) -> bool:
        names_date = "date" in grid.words(at) or days_to_midweek(grid.header[at])
        holds_dates = grid.mostly(at, lambda cell: is_date(cell) or is_week(cell))
        return _may_date_cases(grid, at) and (holds_dates or not names_date)

    names = [name if could_date(at) else "" for at, name in enumerate(grid.header)]
    found = []
    while time := time_columns(names):
        found.append(time)
        names[time[-1]] = ""
    return found


def _last_resort(grid: Grid) -> Time:
    """The column that is named as the date, so that its wrong cells are reported."""
    time = time_columns(grid.header)
    if _may_date_cases(grid, time[-1]):
        return time
    problem = f"{grid.name(time[-1])} may not say when the cases occurred. Add a column of dates that does"
    raise InputError(f"{problem}, or take this one with --date {typed(grid.header[time[-1]])}.")


def _not_issued(grid: Grid, times: list[Time]) -> list[Time]:
    return [time for time in times if not is_issued(grid.header[time[-1]])]


def _refuse_disagreement(grid: Grid, time: Time, others: list[Time], calendar: str | None) -> None:
    """Two ways to date the rows need no choice if they give most rows the same week."""
    # Weeks are numbered in many ways, so one beside a week's own start or end may be off by one.
    slack = 7 if days_to_midweek(grid.header[time[0]]) else 0
    for other in _not_issued(grid, others):
        if other in (time, (end_column(grid.header, time[0]),)):
            continue
        own = _mondays(grid, time, calendar)
        gaps = [(own - _mondays(grid, other, name)).dropna().abs() for name in CALENDARS]
        if all((gap > slack).mean() > 0.5 for gap in gaps):
            flags = " or ".join(f"--date {typed(grid.header[at])}" for at in (time[-1], other[-1]))
            raise InputError(
                f"{grid.name(time[-1])} and {grid.name(other[-1])} put most rows in different weeks. "
                f"Choose with {flags}."
            )


def _mondays(grid: Grid, time: Time, calendar: str | None) -> pd.Series:
    """The weeks of a spread of rows, without those that cannot be read."""
    sample = replace(grid, cells=grid.cells.iloc[:: 1 + len(grid.cells) // _COMPARED_ROWS])
    try:
        days = read_days(sample, time, pd.Series(False, sample.cells.index), calendar, [])
    except InputError:
        return pd.Series(dtype=int)
    if days.numbered:
        return days.of_row
    return monday_of(days.of_row + days_to_midweek(grid.header[time[0]]), days.calendar)


def _which_date(grid: Grid, problem: str, dates: list[int]) -> InputError:
    likeliest = min(dates, key=lambda at: "onset" not in grid.words(at))
    return InputError(
        f"{problem} {name_columns(grid.header, dates)}. "
        f"Say which, as in --date {typed(grid.header[likeliest])}."
    )
