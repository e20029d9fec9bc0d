"""Count the rows of a line list, which has one row for each case. No message shows a patient's cell."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from lassa_engine.errors import InputError
from lassa_tools.surveillance.counts.cells import (
    CellError,
    is_empty,
    is_number,
    monday_of,
    name_rows,
    name_weeks,
    plain,
    typed,
)
from lassa_tools.surveillance.counts.columns import (
    folded,
    is_plain_count,
    name_columns,
    position,
    preference,
    vocabulary,
    which_column,
)
from lassa_tools.surveillance.counts.date_faults import in_future
from lassa_tools.surveillance.counts.dating import list_dates
from lassa_tools.surveillance.counts.grid import Grid
from lassa_tools.surveillance.counts.labels import Role, disease_in, is_status, label_key, names_other_test
from lassa_tools.surveillance.counts.rows import Days, read_days, refuse_months, refuse_overlong
from lassa_tools.surveillance.counts.selection import (
    Chosen,
    Options,
    choose,
    needs_choice,
    refuse_several_diseases,
    selected,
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
_ASSAY = re.compile("pcr|igm|elisa|rdt")
_OF_A_TEST = vocabulary("lassa lasv lf fever virus lab test is case status final pos positive confirmed")
_CODE = re.compile(r"\d(\.0)?|y|n|yes|no|true|false|[+-](ve)?|(not |non-?)?(detected|reactive)")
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
        problem = (
            f"cannot tell whether each row is one case, or {name_columns(grid.header, numbers)} holds counts"
        )
        raise which_column(grid.header, problem, numbers)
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
    if options.cumulative:
        raise InputError("each row is one case, so there are no running totals. Leave out --cumulative.")
    identifiers = _case_identifiers(grid, roles)
    roles = [_role_in_list(grid, at, role, identifiers) for at, role in enumerate(roles)]
    time = list_dates(grid, roles, options.date, options.calendar)
    grid.ledger.name_columns([grid.header[at] for at in time], [])
    grid.refuse_formulas(
        [*time, *(at for at, role in enumerate(roles) if role in (Role.STATUS, Role.DISEASE))]
    )

    chosen = choose(grid, roles, options, private=True)
    grid = _dated_rows(grid, time, chosen, notes)
    refuse_overlong(grid)
    own = selected(grid, chosen)
    refuse_several_diseases(grid.keep(own), roles, chosen, private=True)
    _refuse_several_statuses(grid.keep(own), roles, chosen)
    _note_other_tests(grid, chosen, notes)

    days = _days(grid, time, own, options.calendar, notes)
    mondays = monday_of(days.of_row, days.calendar)
    if options.absent is None:
        _refuse_long_gaps(grid, mondays, time[-1])
    cases = _each_case_once(grid, days.of_row[own[mondays.index]], identifiers, options.repeats)
    weeks = np.arange(mondays.min(), mondays.max() + 1, 7)
    weekly = mondays[cases].value_counts().reindex(weeks)

    notes.append(f"The list may cover only part of {name_weeks(weeks[[0, -1]])}.")
    if options.absent == "missing" or weekly.notna().all():
        return weekly
    notes.append(
        f"There is no case in {name_weeks(weeks[weekly.isna()])}, so the count is 0. "
        "If that means no report, add --absent missing."
    )
    return weekly.fillna(0)


def _dated_rows(grid: Grid, time: tuple[int, ...], chosen: Chosen, notes: list[str]) -> Grid:
    columns = name_columns(grid.header, time)
    has_digits = [grid.each(at, lambda cell: bool(re.search(r"\d", cell))) for at in time]
    is_undated = pd.Series(~np.all(has_digits, axis=0), grid.cells.index, bool)
    chosen_undated = grid.cells.index[selected(grid, chosen) & is_undated]
    if len(chosen_undated):
        notes.append(f"There is no date in {columns} on {grid.name_rows(chosen_undated)}.")
    grid = grid.without(is_undated, "with no date")
    is_remark = (grid.cells != "").sum(axis=1) < min(2, len(grid.header))
    grid = grid.without(is_remark, "with only one cell filled")
    if grid.cells.empty:
        raise InputError(f"there are no dated rows in {columns}. Write each case's date like 2024-01-29.")
    return grid


def _days(grid: Grid, time: tuple[int, ...], own: pd.Series, calendar: str | None, notes: list[str]) -> Days:
    """The rows' days, without those in the future, which would add empty weeks up to them."""
    column = grid.name(time[-1])
    try:
        days = read_days(grid, time, own, calendar, notes)
    except CellError as error:
        raise InputError(f"{name_rows(error.lines)}: the cell in {column} {error.problem}") from None
    if days.of_row.empty:
        raise InputError(f"no cell in {column} is a date. Write each like 2024-01-29.")
    if days.of_row.duplicated().any():
        refuse_months(days.of_row)
    is_future = in_future(days.of_row)
    if is_future.any():
        notes.append(
            f"The date in {column} is in the future on {grid.name_rows(is_future.index[is_future])}."
        )
    if is_future.all():  # a made-up list
        return days
    grid.ledger.leave_out(is_future.index[is_future], "with a date in the future")
    return replace(days, of_row=days.of_row[~is_future])


def _role_in_list(grid: Grid, at: int, role: Role, identifiers: list[int]) -> Role:
    """Beside a patient, a number under 'confirmed' or 'lassa_pcr' is a code, and no count."""
    if at in identifiers:
        return Role.IDENTIFIER
    if role not in (Role.NUMBER, Role.TEXT) or names_other_test(grid.header[at]):
        return role
    name = grid.words(at)
    names_status = is_plain_count(grid.header[at]) or name & {"classification", "result", "cases"}
    # Alone, "fever" is a symptom and "status" may be an outcome.
    has_test_words = name <= _OF_A_TEST and name - {"fever", "status"}
    names_test = has_test_words or _ASSAY.search(folded(grid.header[at]))
    is_coded_test = names_test and grid.mostly(at, lambda cell: _CODE.fullmatch(plain(cell)))
    return Role.STATUS if names_status or is_coded_test else role


def _note_other_tests(grid: Grid, chosen: Chosen, notes: list[str]) -> None:
    for at, name in enumerate(grid.header):
        if at not in chosen and names_other_test(name):
            is_results = grid.mostly(at, is_status) or grid.words(at) & {"result", "pcr", "test"}
            if is_results:
                notes.append(f"Took {grid.name(at)} for a test of something else, so it chose no rows.")


def _refuse_several_statuses(grid: Grid, roles: list[Role], chosen: Chosen) -> None:
    columns = [at for at, role in enumerate(roles) if role is Role.STATUS]
    columns.sort(key=lambda at: "classification" not in grid.words(at))
    if chosen.keys() & set(columns):
        return
    for at in columns:
        kinds = {label_key(cell, Role.STATUS) for cell in grid.distinct(at).index}
        if len(kinds) > 1:
            error = needs_choice(grid, at, "may tell kinds of case apart", private=True)
            if grid.mostly(at, is_number) and preference(grid.header[at]):
                raise InputError(f"{error} If it holds counts, add --column {typed(grid.header[at])}.")
            raise error
        if kinds <= {"confirmed", "confirmedcase"}:
            return


def _each_case_once(grid: Grid, days: pd.Series, identifiers: list[int], repeats: str | None) -> pd.Index:
    """The rows to count, among those that have `days`. One column of ids with no repeat clears them all."""
    shared = [_shared_ids(grid.cells[at][days.index]) for at in identifiers]
    if repeats == "add" or not shared or any(ids.empty for ids in shared):
        return days.index
    ids, column = shared[0], grid.name(identifiers[0])
    if repeats is None:
        raise InputError(
            f"{grid.name_rows(ids.index[ids == ids.iloc[0]])} have the same {column} ({len(ids):,} rows "
            "share theirs). To count each id once, at its earliest or latest date, add --repeats first or "
            "--repeats last. If each row is a case of its own, add --repeats add."
        )
    by_date = ids[days[ids.index].sort_values(kind="stable").index]
    extra = by_date.index[by_date.duplicated(keep=repeats)]
    grid.ledger.leave_out(extra, f"with the {column} of a row that was counted")
    return days.index.difference(extra)


def _shared_ids(ids: pd.Series) -> pd.Series:
    shared = ids[ids.duplicated(keep=False)]
    return shared[~shared.isin(list(filter(is_empty, shared.unique())))]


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
