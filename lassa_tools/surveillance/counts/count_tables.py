"""Read a table of counts: a row for each week or day, and perhaps for each group."""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd

from lassa_engine.errors import InputError, quoted
from lassa_tools.surveillance.counts.cells import BLANK, is_number, monday_of, name_weeks, typed
from lassa_tools.surveillance.counts.columns import (
    Columns,
    find_columns,
    folded,
    is_cumulative,
    is_plain_count,
    name_columns,
    preference,
    vocabulary,
    which_column,
)
from lassa_tools.surveillance.counts.date_faults import in_future
from lassa_tools.surveillance.counts.dating import table_dates
from lassa_tools.surveillance.counts.grid import Grid
from lassa_tools.surveillance.counts.groups import Groups
from lassa_tools.surveillance.counts.labels import (
    ADDABLE,
    NIGERIAN_STATES,
    Role,
    area_key,
    disease_in,
    is_surely_total,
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
from lassa_tools.surveillance.counts.running_totals import new_cases
from lassa_tools.surveillance.counts.selection import (
    Chosen,
    Options,
    choose,
    needs_choice,
    refuse_several_diseases,
    selected,
)

_LASSA = vocabulary("lassa lassafever lasv lf vhf")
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
        time = table_dates(grid, options.date, options.calendar)
        grid.refuse_formulas(time)
        labels = _labels(grid, roles)
        columns = find_columns(
            grid.header, options.column, None, labels, time=time, cumulative=options.cumulative
        )
        grid.ledger.name_columns([grid.header[at] for at in time], [grid.header[columns.count]])
        roles = [Role.NUMBER if at in (columns.count, *time) else role for at, role in enumerate(roles)]
        table = cls(without_remarks(grid, columns), roles, columns, options, notes)
        table._check_count_column()
        return table

    def weekly(self) -> pd.Series:
        """The count for each Monday that the table covers."""
        grid, options = self.grid, self.options
        chosen = choose(grid, self.roles, options, private=False)
        own = selected(grid, chosen)
        groupings = [at for at, role in enumerate(self.roles) if role in ADDABLE]
        grid.keep(own).refuse_formulas([self.columns.count, *groupings])
        self._check_labels(grid.keep(own), chosen)
        days, step, calendar = self._periods(own)
        own &= own.index.isin(days.index)
        rows = pd.DataFrame({"day": days, "count": self._counts(own)[days.index]})
        own_rows = rows[own[days.index]]
        self._check_rows(own_rows)
        if step == 1 and _is_weekly_on_a_daily_grid(own_rows, options.absent):
            return self._on_weekday_of_counts(rows, own_rows).weekly()

        groups = Groups(grid.keep(own), self.roles, chosen, options.absent, self.notes, options)
        counts = groups.summed(own_rows, "day" if step == 1 else "week").sort_index()
        if options.cumulative:
            counts = new_cases(counts, step, calendar, options.absent, self.notes)
        else:
            counts = self._with_zeros(counts, rows, chosen, step)
            self._check_not_cumulative(counts.dropna())
        weekly = self._whole_weeks(counts) if step == 1 else counts
        if weekly.isna().all():
            raise self._no_week_is_whole(own_rows, step)

        is_lost = ~monday_of(own_rows["day"]).isin(weekly.dropna().index)
        reason = "whose new cases are unknown" if options.cumulative else "that is not fully reported"
        grid.ledger.leave_out(own_rows.index[is_lost], f"in a week {reason}")
        return weekly

    def _other_numbers(self) -> list[int]:
        used = (self.columns.count, *self.columns.time)
        return [at for at, role in enumerate(self.roles) if role is Role.NUMBER and at not in used]

    def _is_named_new(self) -> bool:
        name = self.grid.header[self.columns.count]
        return bool({"new", "weekly", "daily"} & self.grid.words(self.columns.count)) and not is_cumulative(
            name
        )

    def _check_count_column(self) -> None:
        header, count = self.grid.header, self.columns.count
        diseases = [at for at in sorted([count, *self._other_numbers()]) if disease_in(header[at])]
        several = len({disease_in(header[at]) for at in diseases}) > 1
        if several and not self.options.column and disease_in(header[count]) != "lassa":
            raise which_column(
                header, f"the columns count several diseases ({name_columns(header, diseases)})", diseases
            )
        if self.options.cumulative and self._is_named_new() and not self.options.column:
            raise InputError(
                f"column {self.grid.name(count)} holds new cases, by its name. Leave out --cumulative."
            )
        of_lassa = [at for at in self._other_numbers() if folded(header[at]) in _LASSA]
        if of_lassa and not self.options.column and "lassa" not in self.grid.words(count):
            rivals = [count, *of_lassa]
            raise which_column(header, f"the cases could be in {name_columns(header, rivals)}", rivals)
        passed_over = [at for at in self._other_numbers() if preference(header[at])]
        if passed_over:
            self.notes.append(
                f"Took the column {self.grid.name(count)}, not {name_columns(header, passed_over)}."
            )

    def _check_rows(self, rows: pd.DataFrame) -> None:
        grid = self.grid
        has_count = rows["count"] >= 0
        grid.ledger.leave_out(rows.index[~has_count], "with a blank or NA for the count")
        future = rows.index[in_future(rows["day"])]
        if len(future):
            self.notes.append(f"Check the file: the date is in the future on {grid.name_rows(future)}.")

    def _on_weekday_of_counts(self, rows: pd.DataFrame, own_rows: pd.DataFrame) -> "CountTable":
        first_day = own_rows["day"][own_rows["count"] >= 0].min()
        is_kept = ((rows["day"] - first_day) % 7 == 0).reindex(self.grid.cells.index, fill_value=False)
        self.notes.append(
            "The rows are days, but only every seventh has a count. Took those as weekly counts."
        )
        return replace(self, grid=self.grid.keep(is_kept))

    def _no_week_is_whole(self, rows: pd.DataFrame, step: int) -> InputError:
        """Each flag is named only if it can help."""
        grid, column = self.grid, self.grid.name(self.columns.count)
        if not (rows["count"] >= 0).any():
            others = [at for at in self._other_numbers() if grid.header[at] and grid.mostly(at, is_number)]
            mend = f", or name others, as in --column {typed(grid.header[others[0]])}" if others else ""
            return InputError(f"column {column} holds no counts. Fill it in{mend}.")
        days = np.arange(rows["day"].min(), rows["day"].max() + 1, step)
        without_na = (
            pd.Series(~np.isin(days, rows["day"][rows["count"].isna()])).groupby(monday_of(days)).sum()
        )
        zeros_help = self.options.absent != "zero" and (without_na == 7 // step).any()
        if self.options.cumulative:
            problem, mend = (
                "no week's new cases follow from the totals",
                "Give the totals of more weeks in a row.",
            )
            zeros_help &= rows["day"][rows["count"] >= 0].nunique() > 1
        elif step == 1:
            problem, mend = "the counts are daily, but no week has all seven days", "Give each day a count."
        else:
            problem, mend = (
                f"no week has a count in {column} for all the chosen rows",
                "Give each row a count.",
            )
        if zeros_help:
            mend += " If a blank or an absent row means no cases, add --absent zero."
        return InputError(f"{problem}. {mend}")

    def _check_labels(self, own: Grid, chosen: Chosen) -> None:
        refuse_several_diseases(own, self.roles, chosen, private=False)
        for at, role in enumerate(self.roles):
            labels = list(own.distinct(at).index) if role in (Role.DISEASE, Role.STATUS, Role.TEXT) else []
            says_cumulative = len(labels) == 1 and len(labels[0]) < 40 and is_cumulative(labels[0])
            if says_cumulative and not self.options.cumulative:
                raise InputError(f"{own.name(at)} says that the counts are cumulative. Add --cumulative.")
            if role is Role.TEXT and own.words(at) & _MEASURES and len(labels) > 1 and at not in chosen:
                raise needs_choice(own, at, "says that the rows count different things")
            if role is Role.STATUS and len(labels) > 1 and at not in chosen:
                self.notes.append(f"The rows differ in {own.name(at)}. To take one kind, use --where.")
            elif role is Role.DISEASE and len(labels) == 1:
                self.notes.append(f"The counts are of {quoted(labels[0], 60)}.")

    def _periods(self, own: pd.Series) -> tuple[pd.Series, int, str]:
        """Each row's day, or its week's Monday; the days that a row covers; and the calendar."""
        found = read_days(self.grid, self.columns.time, own, self.options.calendar, self.notes)
        if found.numbered:
            return found.of_row, 7, found.calendar
        days = within_a_week(self.grid, self.columns.time[0], found, own, self.notes)
        gaps = np.diff(np.unique(days))
        if len(gaps) > 1 and gaps.min() >= 28 and (gaps % 7).any() and self.options.absent != "zero":
            raise InputError("the dates are a month or more apart. Give a count for each week or each day.")
        refuse_months(days)
        own_days = days[own[days.index]]
        if is_daily(days) or (self.options.absent == "zero" and (np.diff(np.unique(own_days)) < 5).any()):
            # An MMWR week's days move on by one, so that they fill the ISO week that names it.
            return days + (found.calendar == "mmwr"), 1, found.calendar
        return self._mondays(days, own_days.index, found), 7, found.calendar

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
        is_open = not (self.options.absent or self.options.cumulative)
        if self.options.column and is_open and (counts == BLANK).any():
            with suppress(InputError):  # there may be no column for the total
                return counts.mask((counts == BLANK) & self._columns_make_total(), 0)
        return counts

    def _columns_make_total(self) -> pd.Series:
        """The rows in which the count's column and its like add up to the total, if most do."""
        grid, own = self.grid, self.columns.count
        no_rows = pd.Series(False, grid.cells.index)
        total = find_columns(grid.header, None, None, _labels(grid, self.roles), time=self.columns.time).count
        parts = [
            at for at in (own, *self._other_numbers()) if at != total and not is_plain_count(grid.header[at])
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
            labels = list(filter(is_surely_total, total_labels(self.grid, column)))
            return self.grid.cells[column][rows.index].isin(labels)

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
        named_new = self._is_named_new()
        if len(counts) >= 8 and rises >= 5 and not named_new:
            lines = self.grid.lines[self.grid.cells.index]
            raise InputError(
                f"rows {lines.min()} to {lines.max()}: {problem} To take differences, add --cumulative. "
                "If they are new cases, name the column 'new cases'."
            )
        if "total" in self.grid.words(self.columns.count) and not (named_new or self.options.column):
            flag = f"--column {typed(self.grid.header[self.columns.count])}"
            raise InputError(
                f"{problem} To take differences, add --cumulative. If they are new cases, add {flag}."
            )
        self.notes.append(f"Check the file: {problem} If they are running totals, add --cumulative.")

    def _whole_weeks(self, daily: pd.Series) -> pd.Series:
        weekly = daily.groupby(monday_of(daily.index)).sum(min_count=7)
        self.notes.append("Summed the daily counts into weeks.")
        if len(partial := weekly.index[weekly.isna()]):
            self.notes.append(
                f"Dropped {len(partial):,} partial {'weeks' if len(partial) > 1 else 'week'}, with fewer "
                f"than seven days reported: {name_weeks(partial)}."
            )
        return weekly.loc[weekly.first_valid_index() : weekly.last_valid_index()]


def _is_weekly_on_a_daily_grid(rows: pd.DataFrame, absent: str | None) -> bool:
    """Whether the counts are a week apart, and the days between are unreported."""
    gaps = np.diff(np.unique(rows["day"][rows["count"] >= 0]))
    others_are_zero = absent == "zero" and rows["count"].notna().all()
    has_days_between = (rows["day"] % 7).nunique() > 1
    return bool(has_days_between and not others_are_zero and (gaps == 7).any() and not (gaps % 7).any())


def _labels(grid: Grid, roles: list[Role]) -> list[int]:
    """The columns that hold no counts. One named 'cases' stays in, so that its wrong cells are reported."""
    return [
        at
        for at, role in enumerate(roles)
        if role is not Role.NUMBER and (role is Role.STATUS or not is_plain_count(grid.header[at]))
    ]
