"""Rows of a table that have the same date and group: refuse them, or do as the user says."""

from datetime import date

import pandas as pd

from lassa_engine.errors import InputError
from lassa_tools.surveillance.counts.cells import BLANK, is_date, name_weeks, typed
from lassa_tools.surveillance.counts.grid import Grid
from lassa_tools.surveillance.counts.labels import Role
from lassa_tools.surveillance.counts.selection import Options, needs_choice

_EXPLAINED_SHARE = 0.25  # with fewer repeats, a column that differs among them is a remark


def without_repeats(
    grid: Grid, roles: list[Role], rows: pd.DataFrame, period: str, options: Options, notes: list[str]
) -> pd.DataFrame:
    """One row for each period and group. `rows` has the columns day and count, and one for each grouping."""
    key = [name for name in rows if name != "count"]
    repeated = rows[rows.duplicated(key, keep=False)]
    if repeated.empty:
        return rows
    group = repeated.groupby(key).ngroup()
    if len(repeated) > _EXPLAINED_SHARE * len(rows):
        _refuse_split_rows(grid, roles, group, period, options)
    if options.repeats is None:
        first, day = group.index[group == group.iloc[0]], date.fromordinal(repeated["day"].iloc[0])
        raise InputError(
            f"{grid.name_rows(first)}: duplicate {period} {day} ({len(repeated):,} rows are duplicates in "
            "all). If each holds cases of its own, add --repeats add. To keep one of them, by its place in "
            "the file, add --repeats first or --repeats last. "
            "If each row is one case, add a column 'case id'."
        )
    if options.repeats == "add":
        notes.append(f"Added up the repeated rows in {name_weeks(repeated['day'].unique())}.")
        rows = rows.copy()
        rows.loc[repeated.index, "count"] = _sums(repeated["count"], group)
        return rows.drop_duplicates(key)
    is_extra = rows.duplicated(key, keep=options.repeats)
    grid.ledger.leave_out(rows.index[is_extra], f"with the {period} and group of another row")
    return rows[~is_extra]


def _sums(counts: pd.Series, group: pd.Series) -> pd.Series:
    """For each row, its group's sum: NaN if any count is, and BLANK if all are."""
    sums = counts.clip(lower=0).groupby(group).transform("sum")
    sums = sums.mask(counts.groupby(group).transform("max") == BLANK, BLANK)
    return sums.mask(counts.isna().groupby(group).transform("any"))


def _refuse_split_rows(
    grid: Grid, roles: list[Role], group: pd.Series, period: str, options: Options
) -> None:
    """Rows that differ in a label may be no mere repeats. Those of another status or level never are."""
    at = _splitting_column(grid, roles, group)
    if at is None:
        return
    error = needs_choice(grid, at, f"splits each {period} into rows that may not be groups of one disease")
    if roles[at] not in (Role.TEXT, Role.TIME):
        raise error
    if options.repeats is None:
        may_date = not options.date and roles[at] is Role.TIME and grid.mostly(at, is_date)
        mend = f" If it dates the cases, add --date {typed(grid.header[at])}." if may_date else ""
        raise InputError(f"{error} If each row holds cases of its own, add --repeats add.{mend}")


def _splitting_column(grid: Grid, roles: list[Role], group: pd.Series) -> int | None:
    """A column of labels that tells apart the rows of most groups of duplicates."""
    for role in (Role.DISEASE, Role.STATUS, Role.LEVEL, Role.TEXT, Role.TIME):
        for at in (at for at, own in enumerate(roles) if own is role):
            differs = grid.cells[at][group.index].groupby(group).nunique() > 1
            if differs.mean() > 0.5 and grid.distinct(at).max() > 1:
                return at
    return None
