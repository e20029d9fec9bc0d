"""Read a table of counts: a row for each week or day, and perhaps for each group."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from lassa_engine.errors import InputError, quoted
from lassa_tools.surveillance.counts.cells import BLANK, monday_of, name_weeks
from lassa_tools.surveillance.counts.columns import (
    Columns,
    find_columns,
    is_cumulative,
    is_plain_count,
    name_columns,
    rival_dates,
    vocabulary,
)
from lassa_tools.surveillance.counts.grid import Grid
from lassa_tools.surveillance.counts.groups import Groups
from lassa_tools.surveillance.counts.labels import (
    ADDABLE,
    NIGERIAN_STATES,
    Role,
    area_key,
    disease_in,
    total_labels,
)
from lassa_tools.surveillance.counts.rows import (
    Days,
    is_daily,
    read_counts,
    read_days,
    refuse_months,
    within_a_week,
    without_remarks,
)
from lassa_tools.surveillance.counts.selection import (
    Chosen,
    Options,
    choose,
    needs_choice,
    refuse_several_diseases,
    selected,
)

_MEASURES = vocabulary("indicator measure metric target variable dataname dataelement illness condition")


@dataclass(frozen=True, eq=False)
class CountTable:
    grid: Grid
    roles: list[Role]
    columns: Columns
    options: Options
    notes: list[str]

    @classmethod
    def of(cls, grid: Grid, roles: list[Role], options: Options, notes: list[str]) -> "CountTable":
        columns = find_columns(grid.header, options.column, options.date, _labels(grid, roles))
        if not options.date and len(rivals := rival_dates(grid.header, columns.time)) > 1:
            raise InputError(
                f"the counts could be dated by {name_columns(grid.header, rivals)}. Name one with --date."
            )
        diseases = [
            at for at, role in enumerate(roles) if role is Role.NUMBER and disease_in(grid.header[at])
        ]
        several = len({disease_in(grid.header[at]) for at in diseases}) > 1
        if several and not options.column and columns.count not in diseases:
            raise InputError(
                f"{grid.name(columns.count)} may add up several diseases "
                f"({name_columns(grid.header, diseases)}). Name one with --column."
            )
        roles = [
            Role.NUMBER if at in (columns.count, *columns.time) else role for at, role in enumerate(roles)
        ]
        return cls(without_remarks(grid, columns), roles, columns, options, notes)

    def weekly(self) -> pd.Series:
        """The count for each Monday that the table covers."""
        grid, options = self.grid, self.options
        chosen = choose(grid, self.roles, options, private=False)
        own = selected(grid, chosen)
        self._check_labels(grid.keep(own), chosen)
        days, daily = self._periods(own)
        own &= own.index.isin(days.index)
        rows = pd.DataFrame({"day": days, "count": self._counts(own)[days.index]})
        if not chosen and options.absent != "zero" and not (rows["count"] >= 0).any():
            raise InputError(
                f"column {grid.name(self.columns.count)} holds no counts. Name another with --column."
            )

        groups = Groups(grid.keep(own), self.roles, chosen, options.absent, self.notes)
        counts = groups.summed(rows[own[days.index]], "day" if daily else "week").sort_index()
        counts = self._with_zeros(counts, rows, chosen, 1 if daily else 7)
        if counts.isna().all():
            raise InputError(
                f"column {grid.name(self.columns.count)} holds no counts that cover all the chosen rows. "
                "Pick those that report with --where, or say with --absent zero that a gap means no cases."
            )
        self._check_not_cumulative(counts.dropna())
        return self._whole_weeks(counts) if daily else counts

    def _check_labels(self, own: Grid, chosen: Chosen) -> None:
        refuse_several_diseases(own, self.roles, chosen, private=False)
        for at, role in enumerate(self.roles):
            labels = list(own.distinct(at).index) if role in (Role.DISEASE, Role.STATUS, Role.TEXT) else []
            if len(labels) == 1 and len(labels[0]) < 40 and is_cumulative(labels[0]):
                raise InputError(f"{own.name(at)} says that the counts are cumulative. Give the new cases.")
            if role is Role.TEXT and own.words(at) & _MEASURES and len(labels) > 1 and at not in chosen:
                raise needs_choice(own, at, "says that the rows count different things")
            if role is Role.STATUS and len(labels) > 1 and at not in chosen:
                self.notes.append(f"The rows differ in {own.name(at)}. To take one kind, use --where.")
            elif role is Role.DISEASE and len(labels) == 1:
                self.notes.append(f"The counts are of {quoted(labels[0], 60)}.")

    def _periods(self, own: pd.Series) -> tuple[pd.Series, bool]:
        """Each row's day, or its week's Monday; and whether the rows are days."""
        found = read_days(self.grid, self.columns.time, own, self.options.calendar, self.notes)
        if found.numbered:
            return found.of_row, False
        days = within_a_week(self.grid, self.columns.time[0], found, own, self.notes)
        gaps = np.diff(np.unique(days))
        if len(gaps) > 1 and gaps.min() >= 28 and (gaps % 7).any() and self.options.absent != "zero":
            raise InputError("the dates are a month or more apart. Give a count for each week or each day.")
        refuse_months(days)
        own_days = days[own[days.index]]
        if is_daily(days) or (self.options.absent == "zero" and (np.diff(np.unique(own_days)) < 5).any()):
            # An MMWR week's days move on by one, so that they fill the ISO week that names it.
            return days + (found.calendar == "mmwr"), True
        return self._mondays(days, own_days.index, found), False

    def _mondays(self, days: pd.Series, own: pd.Index, found: Days) -> pd.Series:
        to_midweek = self.columns.to_midweek
        mondays = monday_of(days + to_midweek, found.calendar)
        if (moved := (mondays != days)[own]).any():
            rule = "shares most days with it" if to_midweek else "holds its date"
            weeks = "" if moved.all() else f" in {name_weeks(mondays[own][moved])}"
            self.notes.append(f"The dates are not Mondays{weeks}: each row went to the week that {rule}.")
        return mondays

    def _counts(self, own: pd.Series) -> pd.Series:
        """The counts. A blank in one state's column is 0 where the other columns add up to the total."""
        counts = read_counts(self.grid, self.columns.count, own)
        if self.options.column and not self.options.absent and (counts == BLANK).any():
            with suppress(InputError):  # there may be no column for the total
                return counts.mask((counts == BLANK) & self._columns_make_total(), 0)
        return counts

    def _columns_make_total(self) -> pd.Series:
        """The rows in which the count's column and its like add up to the total, if most do."""
        grid, own = self.grid, self.columns.count
        no_rows = pd.Series(False, grid.cells.index)
        total = find_columns(grid.header, None, self.options.date, _labels(grid, self.roles)).count
        parts = [
            at
            for at, role in enumerate(self.roles)
            if role is Role.NUMBER
            and at not in (total, *self.columns.time)
            and not is_plain_count(grid.header[at])
        ]
        states = [at for at in parts if area_key(grid.header[at]) in NIGERIAN_STATES]
        for family in (states, parts):
            if own in family and len(family) > 1:
                added = sum(read_counts(grid, at, no_rows).clip(lower=0).fillna(0) for at in family)
                if (adds_up := read_counts(grid, total, no_rows) == added).mean() > 0.5:
                    self.notes.append(f"A blank cell is 0 where the columns add up to {grid.name(total)}.")
                    return adds_up
        return no_rows

    def _with_zeros(self, counts: pd.Series, rows: pd.DataFrame, chosen: Chosen, step: int) -> pd.Series:
        """Settle blank cells and absent rows: as the user says, or as the other groups' rows show."""
        if self.options.absent == "zero":
            days = np.arange(rows["day"].min(), rows["day"].max() + 1, step)
            counts = counts.reindex(days, fill_value=BLANK)
            if (gaps := counts == BLANK).any():
                self.notes.append(f"Took blank cells and absent rows as 0 in {name_weeks(days[gaps])}.")
            return counts.replace(BLANK, 0)
        # The others are the rows that differ from ours in the last group chosen, such as the state, alone.
        picked = [at for at in chosen if self.roles[at] in ADDABLE]
        if not picked:
            return counts.replace(BLANK, np.nan)
        alike = selected(self.grid, {at: cells for at, cells in chosen.items() if at != picked[-1]})
        rows = rows[alike[rows.index]]
        counts = counts.reindex(np.unique(rows["day"]))
        if self.options.absent == "missing":
            return counts.replace(BLANK, np.nan)

        own = selected(self.grid, chosen)[rows.index]
        is_absent = ~counts.index.isin(rows["day"][own])
        any_count = (rows["count"] >= 0).groupby(rows["day"]).any()
        is_zero = ((counts == BLANK) & any_count) | (is_absent & self._others_make_total(rows, picked[-1]))
        if is_zero.any():
            self.notes.append(
                "A blank cell is 0 if another row has a count, and an absent row is 0 if the others add up "
                f"to the total. That holds in {name_weeks(counts.index[is_zero])}."
            )
        return counts.mask(is_zero, 0).replace(BLANK, np.nan)

    def _others_make_total(self, rows: pd.DataFrame, at: int) -> pd.Series:
        def is_total(column: int) -> pd.Series:
            return self.grid.cells[column][rows.index].isin(total_labels(self.grid, column))

        numbers = rows["count"].replace(BLANK, np.nan)
        total = numbers.where(is_total(at)).groupby(rows["day"]).sum(min_count=1)
        parts = numbers.mask(is_total(at))
        for other, role in enumerate(self.roles):
            if role in ADDABLE and not is_total(other).all():
                parts = parts.mask(is_total(other))
        return total <= parts.groupby(rows["day"]).sum()

    def _check_not_cumulative(self, counts: pd.Series) -> None:
        """Counts fall about as often as they rise; running totals, only at New Year or in a correction."""
        years = [date.fromordinal(day + 3).year for day in counts.index]
        steps = np.diff(counts.to_numpy())[np.diff(years) == 0]
        rises, falls = (steps > 0).sum(), (steps < 0).sum()
        if rises < max(4, 10 * falls):
            return
        name = self.grid.name(self.columns.count)
        problem = f"the counts in {name} look cumulative: they rise and hardly ever fall."
        named_new = {"new", "weekly", "daily"} & self.grid.words(self.columns.count)
        if len(counts) >= 8 and rises >= 5 and not named_new:
            lines = self.grid.lines[self.grid.cells.index]
            raise InputError(
                f"rows {lines.min()} to {lines.max()}: {problem} Give the new cases of each week; "
                "if that is what these are, name the column 'new cases'."
            )
        if "total" in self.grid.words(self.columns.count) and not (named_new or self.options.column):
            raise InputError(f"{problem} If they are each week's new cases, name them with --column.")
        self.notes.append(f"Check the file: {problem}")

    def _whole_weeks(self, daily: pd.Series) -> pd.Series:
        weekly = daily.groupby(monday_of(daily.index)).sum(min_count=7)
        if weekly.isna().all():
            raise InputError(
                "the counts are daily, but no week has all seven days. If a day with no row had no cases, "
                "add --absent zero."
            )
        self.notes.append("Summed the daily counts into weeks.")
        if len(partial := weekly.index[weekly.isna()]):
            self.notes.append(
                f"Dropped {len(partial):,} partial {'weeks' if len(partial) > 1 else 'week'}, with fewer "
                f"than seven days reported: {name_weeks(partial)}."
            )
        return weekly.loc[weekly.first_valid_index() : weekly.last_valid_index()]


def _labels(grid: Grid, roles: list[Role]) -> list[int]:
    """The columns that hold no counts. One named 'cases' stays in, so that its wrong cells are reported."""
    return [
        at
        for at, role in enumerate(roles)
        if role is not Role.NUMBER and (role is Role.STATUS or not is_plain_count(grid.header[at]))
    ]
