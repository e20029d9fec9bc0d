"""Count the rows of a line list, which has one row for each case. No message shows a patient's cell."""

import re

import numpy as np
import pandas as pd

from lassa_engine.errors import InputError
from lassa_tools.surveillance.counts.cells import (
    CellError,
    is_date,
    is_empty,
    is_number,
    monday_of,
    name_rows,
    name_weeks,
)
from lassa_tools.surveillance.counts.columns import (
    folded,
    is_plain_count,
    name_columns,
    position,
    preference,
    time_columns,
    vocabulary,
)
from lassa_tools.surveillance.counts.grid import Grid
from lassa_tools.surveillance.counts.labels import Role, disease_in, label_key
from lassa_tools.surveillance.counts.rows import read_days, refuse_months, refuse_overlong
from lassa_tools.surveillance.counts.selection import (
    Chosen,
    Options,
    choose,
    needs_choice,
    refuse_several_diseases,
    selected,
    typed,
)

_CASE_ID = re.compile(
    r"(case|patient|person|epid)(id|uuid|identifier|code|ref)|(epid|patient)(no|number)?|mrn"
)
_NUMBERED_CASE = vocabulary("case caseno casenum casenumber casenr")  # or a count: the cells decide
_PERSONAL = vocabulary("patient surname firstname lastname phone birth dob")
_OF_A_PATIENT = [
    vocabulary(text)
    for text in ("id uuid sn", "age", "sex gender", "outcome", "onset", "occupation", "admission symptoms")
]
_LATE_EVENTS = vocabulary("death died discharge outcome burial")
_STARTS_WITH_NUMBER = re.compile(r"\d+\b")
_LONGEST_GAP = 2 * 366  # days


def is_line_list(grid: Grid, roles: list[Role], column: str | None) -> bool:
    """Whether each row is one case: the rows describe patients, or there is nothing else to count."""
    identifiers = _case_identifiers(grid, roles)
    if column:
        at = position(grid.header, column)
        if identifiers and at not in identifiers and not preference(grid.header[at]):
            raise InputError(f"each row is one case, so {grid.name(at)} is no count. Leave out --column.")
        return roles[at] is Role.IDENTIFIER
    if identifiers:
        return True

    named = set().union(*map(grid.words, range(len(roles))))
    traits = sum(bool(named & trait) for trait in _OF_A_PATIENT)
    numbers = [at for at, role in enumerate(roles) if role is Role.NUMBER]
    numbers = [at for at in numbers if grid.header[at] or not _is_serial(grid, at)]  # not a row's number
    if counts := [at for at in numbers if _names_counts(grid, at)]:
        _refuse_possible_identifiers(grid, counts)
        return traits >= 2 and all(set(grid.distinct(at).index) == {"1"} for at in counts)
    if not numbers:  # but a column of text may be meant for counts, such as "5 cases"
        texts = [at for at, role in enumerate(roles) if role is Role.TEXT and not traits]
        return not any(_names_counts(grid, at) or grid.mostly(at, _STARTS_WITH_NUMBER.match) for at in texts)
    if _describes_individuals(grid, roles) and (traits >= 3 or named & _PERSONAL):
        return True
    if named & {"age", "sex", "gender", "outcome"}:
        raise InputError(
            f"cannot tell whether each row is one case, or {name_columns(grid.header, numbers)} holds "
            "counts. Name the counts with --column, or add a column 'case id'."
        )
    _refuse_possible_identifiers(grid, numbers)
    return False


def _describes_individuals(grid: Grid, roles: list[Role]) -> bool:
    """Whether the rows have ids, or ages in years where a table of counts would have bands."""
    exact_ages = ("age" in grid.words(at) and grid.mostly(at, is_number) for at in range(len(roles)))
    return Role.IDENTIFIER in roles or any(exact_ages)


def _names_counts(grid: Grid, at: int) -> bool:
    name = grid.header[at]
    return (
        is_plain_count(name)
        or preference(name) == 1
        or bool(grid.words(at) & {"cases", "total", "patients"} or disease_in(name))
    )


def _is_distinct(grid: Grid, at: int) -> bool:
    return len(grid.distinct(at)) > max(2, 0.9 * len(grid.cells))


def _is_serial(grid: Grid, at: int) -> bool:
    steps = pd.to_numeric(grid.cells[at].astype(object), errors="coerce").dropna().diff().dropna()
    return max((steps == 1).mean(), (steps == -1).mean()) > 0.7


def _case_identifiers(grid: Grid, roles: list[Role]) -> list[int]:
    def numbers_cases(at: int) -> bool:
        return _is_distinct(grid, at) and (roles[at] is Role.TEXT or _is_serial(grid, at))

    return [
        at
        for at, name in enumerate(map(folded, grid.header))
        if _CASE_ID.fullmatch(name) or (name in _NUMBERED_CASE and numbers_cases(at))
    ]


def _refuse_possible_identifiers(grid: Grid, candidates: list[int]) -> None:
    """A guessed column of counts in which no number comes twice may be one of ids."""
    for at in candidates if len(candidates) == 1 else []:
        name = folded(grid.header[at])
        by_name = name in _NUMBERED_CASE and (name != "case" or len(grid.header) > 2)
        by_cells = not _names_counts(grid, at) and len(grid.cells) > 3 and _is_serial(grid, at)
        if (by_name or by_cells) and _is_distinct(grid, at):
            raise InputError(
                f"{grid.name(at)} could number the cases or count them. If it counts them, add "
                f"--column {typed(grid.header[at])}. If each row is one case, name it 'case id'."
            )


def count_rows(grid: Grid, roles: list[Role], options: Options, notes: list[str]) -> pd.Series:
    """The number of cases for each Monday, from the list's first week to its last."""
    identifiers = _case_identifiers(grid, roles)
    roles = [_role_in_list(grid, at, role, identifiers) for at, role in enumerate(roles)]
    time = _dating(grid, roles, options.date)
    is_dated = np.all([grid.each(at, lambda cell: bool(re.search(r"\d", cell))) for at in time], axis=0)
    is_dated = pd.Series(is_dated, grid.cells.index, bool) & (
        (grid.cells != "").sum(axis=1) >= min(2, len(roles))
    )
    if not is_dated.any():
        raise InputError(f"there are no dated rows in {name_columns(grid.header, time)}. Use --date.")
    chosen = choose(grid, roles, options, private=True)
    undated = grid.cells.index[selected(grid, chosen) & ~is_dated]
    grid = grid.keep(is_dated)
    refuse_overlong(grid)
    own = selected(grid, chosen)
    refuse_several_diseases(grid.keep(own), roles, chosen, private=True)
    _refuse_several_statuses(grid.keep(own), roles, chosen)
    _refuse_repeated_cases(grid.keep(own), identifiers)

    try:
        days = read_days(grid, time, own, options.calendar, notes)
    except CellError as error:
        raise InputError(
            f"{name_rows(error.lines)}: the cell in {grid.name(time[-1])} {error.problem}"
        ) from None
    if days.of_row.duplicated().any():
        refuse_months(days.of_row)
    mondays = monday_of(days.of_row, days.calendar)
    if options.absent is None:
        _refuse_long_gaps(grid, mondays, time[-1])
    weeks = np.arange(mondays.min(), mondays.max() + 1, 7)
    weekly = mondays[own[mondays.index]].value_counts().reindex(weeks)

    notes.append(f"Counted each row as one case, dated by {name_columns(grid.header, time)}.")
    if len(undated):
        notes.append(f"Left out {len(undated):,} with no date there: {grid.name_rows(undated)}.")
    notes.append(f"The list may cover only part of {name_weeks(weeks[[0, -1]])}.")
    if options.absent == "missing" or weekly.notna().all():
        return weekly
    notes.append(
        f"There is no case in {name_weeks(weeks[weekly.isna()])}, so the count is 0. "
        "If that means no report, add --absent missing."
    )
    return weekly.fillna(0)


def _role_in_list(grid: Grid, at: int, role: Role, identifiers: list[int]) -> Role:
    """Beside a patient, a number under 'confirmed' or 'classification' is a code, and no count."""
    if at in identifiers:
        return Role.IDENTIFIER
    is_code = is_plain_count(grid.header[at]) or grid.words(at) & {"classification", "result", "cases"}
    return Role.STATUS if role in (Role.NUMBER, Role.TEXT) and is_code else role


def _dating(grid: Grid, roles: list[Role], date: str | None) -> tuple[int, ...]:
    if date:
        return time_columns(grid.header, date)
    dates = [
        at
        for at, role in enumerate(roles)
        if (role is Role.TIME or grid.words(at) & {"date", "onset"})
        and grid.mostly(at, is_date)
        and not grid.words(at) & {"birth", "dob"}
    ]
    if len(dates) == 1 and not grid.words(dates[0]) & _LATE_EVENTS:
        return (dates[0],)
    time = time_columns(grid.header)
    if not dates and not grid.words(time[0]) & {"birth", "dob"}:
        return time
    onset = [at for at in dates if "onset" in grid.words(at)]
    example = f", as in --date {typed(grid.header[(onset + dates)[0]])}" if dates else ""
    raise InputError(
        f"each row is one case, but the file does not say which date to count it by "
        f"({name_columns(grid.header, dates or None)}). Name the column with --date{example}."
    )


def _refuse_several_statuses(grid: Grid, roles: list[Role], chosen: Chosen) -> None:
    columns = [at for at, role in enumerate(roles) if role is Role.STATUS]
    columns.sort(key=lambda at: "classification" not in grid.words(at))
    if chosen.keys() & set(columns):
        return
    for at in columns:
        kinds = {label_key(cell, Role.STATUS) for cell in grid.distinct(at).index}
        if len(kinds) > 1:
            error = needs_choice(grid, at, "tells kinds of case apart", private=True)
            is_numbers = grid.mostly(at, is_number)
            raise InputError(f"{error} If it holds counts, name it with --column.") if is_numbers else error
        if kinds <= {"confirmed", "confirmedcase"}:
            return


def _refuse_repeated_cases(grid: Grid, identifiers: list[int]) -> None:
    repeats = {}
    for at in identifiers:
        cells = grid.cells[at][grid.cells[at].duplicated(keep=False)]
        repeats[at] = cells[~cells.isin(list(filter(is_empty, cells.unique())))]
    if repeats and all(map(len, repeats.values())):
        at, cells = next(iter(repeats.items()))
        raise InputError(
            f"{grid.name_rows(cells.index[cells == cells.iloc[0]])} have the same {grid.name(at)} "
            f"({len(cells):,} rows share theirs). Keep one row for each case, or pick rows with --where."
        )


def _refuse_long_gaps(grid: Grid, mondays: pd.Series, at: int) -> None:
    """One mistyped year would add years of zeros."""
    distinct = np.unique(mondays)
    if len(distinct) > 1 and np.diff(distinct).max() > _LONGEST_GAP:
        is_before = mondays <= distinct[np.diff(distinct).argmax()]
        fewer = mondays.index[is_before if is_before.mean() < 0.5 else ~is_before]
        raise InputError(
            f"{grid.name_rows(fewer)}: the date in {grid.name(at)} is over two years from the rest. Mend it, "
            "or say what the weeks between are with --absent zero or --absent missing."
        )
