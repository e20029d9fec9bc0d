"""Read a file of cases into one count for each week."""

from dataclasses import dataclass, field, replace
from datetime import date as Date
from pathlib import Path

import numpy as np
import pandas as pd

from lassa_engine.errors import InputError, located, quoted
from lassa_tools.surveillance.counts import labels
from lassa_tools.surveillance.counts.account import Account
from lassa_tools.surveillance.counts.cells import name_weeks
from lassa_tools.surveillance.counts.columns import folded, open_table
from lassa_tools.surveillance.counts.count_tables import CountTable
from lassa_tools.surveillance.counts.grid import Grid
from lassa_tools.surveillance.counts.line_lists import count_rows, is_line_list
from lassa_tools.surveillance.counts.selection import Options, Where

_UNIX_DAY_ZERO = Date(1970, 1, 1).toordinal()


@dataclass(frozen=True, eq=False)
class Cases:
    """What `read_cases` found.

    Attributes:
        weekly: Every week from the first to the last, by its Monday. An unreported week is NaN.
        column: The name of the column of counts; "rows" for a line list.
        synthetic: Whether the file says that its data are made up.
        notes: The rules that applied, and the weeks that they affect.
        account: The columns that were used, and how many rows were counted or left out for each reason.
    """

    weekly: pd.Series
    column: str
    synthetic: bool
    notes: tuple[str, ...]
    account: Account = field(default_factory=lambda: Account(0, (), (), 0, {}))


def read_cases(
    path: str | Path,
    column: str | None = None,
    state: str | None = None,
    *,
    date: str | None = None,
    where: Where | None = None,
    calendar: str | None = None,
    absent: str | None = None,
    cumulative: bool = False,
    repeats: str | None = None,
    totals: str | None = None,
) -> Cases:
    """Weekly counts from a table of counts or a line list, by the rules in docs/case-data.md.

    Args:
        path: A CSV, TSV or xlsx file.
        column: The column of counts. The default is confirmed cases, if the file has them.
        state: One state: its rows, its column or its sheet. The default is all of them together.
        date: The column that dates each row.
        where: The rows to keep, such as `{"disease": "Lassa", "status": ["confirmed", "probable"]}`.
        calendar: "iso" for weeks from Monday, or "mmwr" for weeks from Sunday, as in the United States.
        absent: "zero" or "missing": what an absent row or a blank cell means.
        cumulative: Whether the column holds running totals, which may restart at New Year.
        repeats: For rows with one case id, or for one place and date: "add" them all, or keep the "first"
            or the "last".
        totals: For a row that reads as a total but does not match its parts: "take" it in their place,
            "skip" it, or "add" it as one more part.

    Returns:
        The counts, with an account of the rows and notes on how they were read.

    Raises:
        InputError: If the file is faulty, or leaves open a question that one of these arguments settles.
    """
    options = Options.checked(column, state, date, where, calendar, absent, cumulative, repeats, totals)
    file = Path(path).expanduser()
    notes: list[str] = []
    with located(file):
        table, titles, sheet = open_table(file, options.state, options.date)
        grid = Grid.load(table)
        if grid.cells.empty:
            raise InputError("there are no dated rows below the header. Add a row for each week.")
        roles = labels.roles(grid)
        options = _with_state_placed(options, grid, roles, sheet)
        if is_line_list(grid, roles, options.column):
            name, weekly = "rows", count_rows(grid, roles, options, notes)
        else:
            counts = CountTable.of(grid, roles, options, notes)
            name = grid.header[counts.columns.count]
            weekly = counts.weekly()
    if sheet:
        notes.insert(0, f"Read the sheet {quoted(sheet)}.")
    if synthetic := "synthetic" in f"{file.name} {titles} {name}".casefold():
        notes.insert(0, "These data are synthetic, not real cases.")
    weekly = weekly.reindex(np.arange(weekly.index[0], weekly.index[-1] + 1, 7))
    if len(gaps := weekly.index[weekly.isna()]):
        is_settled = options.absent or options.cumulative
        mend = "" if is_settled else " If a blank or an absent row means no cases, add --absent zero."
        notes.append(
            f"{len(gaps):,} of {len(weekly):,} weeks are unreported, so empty: {name_weeks(gaps)}.{mend}"
        )
    series = pd.Series(weekly.to_numpy(float), _dates(weekly.index), name="cases")
    return Cases(series, name, synthetic, tuple(dict.fromkeys(notes)), grid.ledger.account(grid.lines))


def _with_state_placed(options: Options, grid: Grid, roles: list[labels.Role], sheet: str) -> Options:
    """A state may have a column or a sheet to itself, in place of rows."""
    if not options.state:
        return options
    own = [name for name in grid.header if name and labels.area_key(name) == labels.area_key(options.state)]
    if own and not options.column:
        return replace(options, column=own[0], state=None)
    places = [at for at, role in enumerate(roles) if role is labels.Role.PLACE and "state" in grid.words(at)]
    states = {labels.area_key(cell) for at in places for cell in grid.distinct(at).index}
    is_sheet_alone = folded(options.state) == folded(sheet) and labels.area_key(sheet) not in states
    return replace(options, state=None) if is_sheet_alone else options


def _dates(days: pd.Index) -> pd.DatetimeIndex:
    stamps = (days.to_numpy() - _UNIX_DAY_ZERO).astype("datetime64[D]").astype("datetime64[us]")
    return pd.DatetimeIndex(stamps, name="week_start")
