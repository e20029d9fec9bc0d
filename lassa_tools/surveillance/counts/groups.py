"""Add up the groups of one disease (places, sexes, ages), and never a total with its parts."""

from dataclasses import dataclass
from datetime import date
from itertools import permutations

import numpy as np
import pandas as pd

from lassa_engine.errors import InputError, quoted
from lassa_tools.surveillance.counts.cells import BLANK, name_weeks
from lassa_tools.surveillance.counts.columns import words
from lassa_tools.surveillance.counts.grid import Grid
from lassa_tools.surveillance.counts.labels import (
    ADDABLE,
    NIGERIAN_STATES,
    NIGERIAN_ZONES,
    SEXES,
    Role,
    age_span,
    is_surely_total,
    label_key,
    total_labels,
)
from lassa_tools.surveillance.counts.selection import Chosen, needs_choice, where_flag

_NAMELESS = {"", "na", "nan", "null"}
_SELDOM_ZERO = 7  # a Poisson count with this mean is 0 less than once in a thousand times


@dataclass(frozen=True, eq=False)
class Groups:
    """Rows to add up. Each `rows` below has the columns day and count, and one of keys for each grouping.

    A row that we made, and that is on no line of the file, has a negative index.
    """

    grid: Grid
    roles: list[Role]
    chosen: Chosen
    absent: str | None
    notes: list[str]

    def summed(self, rows: pd.DataFrame, period: str) -> pd.Series:
        """One count for each day: NaN if it is unreported, and BLANK if all its cells are."""
        rows, groupings = self._keyed(rows)
        self._refuse_duplicates(rows, groupings, period)
        self._refuse_mixed_levels(rows, groupings)
        if groupings:
            if len(groupings) == 1 and groupings[0] not in self.chosen:
                self._refuse_unnamed_subtotals(rows, groupings[0])
            rows = self._with_unreported_groups(rows, groupings)
        # The finest first: districts into their states, and then states into the country.
        for at in sorted(groupings, key=lambda at: -rows[at].nunique()):
            groupings = [other for other in groupings if other != at]
            rows = self._added_over(rows, at, ["day", *groupings])
        return rows.set_index("day")["count"]

    def _keys(self, at: int) -> pd.Series:
        return self.grid.each(at, lambda cell: label_key(cell, self.roles[at]))

    def _label(self, at: int, key: str) -> str:
        return next(cell for cell in self.grid.distinct(at).index if label_key(cell, self.roles[at]) == key)

    def _totals(self, at: int) -> set[str]:
        return {label_key(cell, self.roles[at]) for cell in total_labels(self.grid, at)}

    def _keyed(self, rows: pd.DataFrame) -> tuple[pd.DataFrame, list[int]]:
        """Add the keys of each column that tells rows apart. A name beside its code tells no more."""

        def priority(at: int) -> tuple[bool, bool, int]:
            return not self._totals(at), "state" not in self.grid.words(at), -len(self.grid.distinct(at))

        addable = [at for at, role in enumerate(self.roles) if role in ADDABLE or at in self.chosen]
        groupings: list[int] = []
        repeats = rows.duplicated("day").sum()
        for at in sorted(addable, key=priority):
            trial = pd.concat([rows, self._keys(at).rename(at)], axis=1)
            left = trial.duplicated(["day", *groupings, at]).sum()
            if left < repeats or any(self._has_subtotals(trial, inner, at) for inner in groupings):
                rows, repeats, groupings = trial, left, [*groupings, at]
        return rows, groupings

    def _has_subtotals(self, rows: pd.DataFrame, inner: int, outer: int) -> bool:
        """Whether the totals in one column, such as districts, stand inside the groups of another."""
        is_total = rows[inner].isin(self._totals(inner))
        holders, all_groups = set(rows[outer][is_total]), set(rows[outer][~is_total])
        return len(all_groups) > 1 and bool(holders & all_groups - _NAMELESS)

    def _refuse_unnamed_subtotals(self, rows: pd.DataFrame, inner: int) -> None:
        """A state's own row may stand among those of its districts."""
        rows = rows[(rows["count"] > 0) & ~rows[inner].isin(self._totals(inner))]
        for outer, role in enumerate(self.roles):
            if role is Role.PLACE and outer != inner and len(self.grid.distinct(outer)) > 1:
                together = rows["count"].groupby([rows["day"], self._keys(outer)[rows.index]])
                is_sum = (2 * rows["count"] == together.transform("sum")).groupby(rows[inner]).all()
                several = (together.transform("size") > 2).groupby(rows[inner]).sum()
                if (is_sum & (several >= 3)).any():
                    raise needs_choice(self.grid, inner, f"holds a total for some of {self.grid.name(outer)}")

    def _refuse_duplicates(self, rows: pd.DataFrame, groupings: list[int], period: str) -> None:
        key = ["day", *groupings]
        repeated = rows[rows.duplicated(key, keep=False)]
        if repeated.empty:
            return
        group = repeated.groupby(key).ngroup()
        # A remark on a few rows does not explain their repeats.
        if len(repeated) > len(rows) / 4 and (at := self._splitting_column(group)) is not None:
            problem = f"splits each {period} into rows that may not be groups of one disease"
            mend = "If they are groups, name the column 'area' or 'age'."
            if self.roles[at] is Role.TIME:
                mend = "If it dates the cases, use --date."
            raise InputError(f"{needs_choice(self.grid, at, problem)} {mend}")
        first = group.index[group == group.iloc[0]]
        raise InputError(
            f"{self.grid.name_rows(first)}: duplicate {period} {date.fromordinal(repeated['day'].iloc[0])} "
            f"({len(repeated):,} rows are duplicates in all). Keep one row for each {period} and group, or "
            "pick rows with --where COLUMN VALUE. If each row is one case, add a column 'case id'."
        )

    def _splitting_column(self, group: pd.Series) -> int | None:
        """A column of labels that tells apart the rows of most groups of duplicates."""
        for role in (Role.DISEASE, Role.STATUS, Role.LEVEL, Role.TEXT, Role.TIME):
            for at in (at for at, own in enumerate(self.roles) if own is role):
                differs = self.grid.cells[at][group.index].groupby(group).nunique() > 1
                if differs.mean() > 0.5 and self.grid.distinct(at).max() > 1:
                    return at
        return None

    def _refuse_mixed_levels(self, rows: pd.DataFrame, groupings: list[int]) -> None:
        is_part = pd.Series(True, rows.index)
        for at in groupings:
            is_part &= ~rows[at].isin(self._totals(at))
        for at, role in enumerate(self.roles):
            if role is Role.LEVEL and at not in self.chosen and self._keys(at)[is_part].nunique() > 1:
                raise needs_choice(self.grid, at, "mixes levels, of which one may hold another")

    def _with_unreported_groups(self, rows: pd.DataFrame, groupings: list[int]) -> pd.DataFrame:
        """Write NaN for each blank cell and absent row that cannot be taken as 0."""
        if self.absent == "zero":
            return rows
        key = ["day", *groupings]
        table = rows.set_index(key)["count"].unstack(groupings, fill_value=BLANK)
        unreported = table == BLANK
        if self.absent is None:
            known = table.mask(unreported)
            # The first and the last day have a neighbour on one side only.
            before, after = known.ffill().fillna(known.shift(-1)), known.bfill().fillna(known.shift(1))
            unreported &= (before >= _SELDOM_ZERO) & (after >= _SELDOM_ZERO)
        days, groups = np.nonzero(unreported.to_numpy())
        added = table.columns[groups].to_frame(index=False).set_axis(groupings, axis=1)
        added = added.assign(day=table.index[days], count=np.nan).set_axis(-1 - np.arange(len(added)))
        return pd.concat([rows, added]).drop_duplicates(key, keep="last") if len(added) else rows

    def _added_over(self, rows: pd.DataFrame, at: int, within: list) -> pd.DataFrame:
        """The total row where it has a count, and else the sum of the parts."""
        group = rows.groupby(within).ngroup()
        numbers = rows["count"].mask(rows["count"] == BLANK)
        is_total = rows[at].isin(self._totals(at))
        has_total = (is_total & numbers.notna()).groupby(group).transform("any")
        to_add = rows[~has_total & ~is_total & (numbers > 0)]
        if at not in self.chosen:
            self._refuse_overlaps(to_add, at, group)
            is_total |= rows[at] == self._unnamed_total(to_add, at, group)

        is_unknown = rows["count"].isna()
        partial = (is_unknown & ~is_total).groupby(group).any()
        parts = numbers.mask(is_total).groupby(group).sum(min_count=1)
        total = numbers.where(is_total).groupby(group).max()
        self._refuse_partial_totals(rows[is_total & numbers.notna()], at, group, total < 0.9 * parts)
        count = total.fillna(parts.mask(partial))
        count[~is_unknown.groupby(group).any() & count.isna()] = BLANK

        result = rows.groupby(group)[within].first().assign(count=count)
        added = (numbers.notna() & ~is_total).groupby(group).sum()
        most = added.groupby([result[key] for key in within[1:]] or np.zeros(len(result))).transform("max")
        self._explain(at, result["day"], total, parts, partial, lacks_parts=(added < most) & (count >= 0))
        return result.set_axis(-1 - np.arange(len(result)))

    def _explain(
        self,
        at: int,
        days: pd.Series,
        total: pd.Series,
        parts: pd.Series,
        partial: pd.Series,
        lacks_parts: pd.Series,
    ) -> None:
        name = self.grid.name(at)
        if total.notna().any():
            self.notes.append(f"Took the total row of {name} where it has a count, and else added the rest.")
        else:
            self.notes.append(f"Added up the rows for each value of {name}.")
        if (differs := (total - parts.mask(partial)).abs() > 0).any():
            self.notes.append(f"The total differs from the sum of its parts in {name_weeks(days[differs])}.")
        if (dropped := partial & total.isna() & parts.notna()).any():
            self.notes.append(
                f"Part of {name} is unreported in {name_weeks(days[dropped])}, so there is no sum. "
                "A blank cell or an absent row, unlike NA, is 0 with --absent zero."
            )
        if self.absent is None and (short := lacks_parts & total.isna()).any():
            self.notes.append(
                f"A blank cell or an absent row for part of {name} counts as 0 in {name_weeks(days[short])}. "
                "If it means no report, add --absent missing."
            )

    def _refuse_overlaps(self, to_add: pd.DataFrame, at: int, group: pd.Series) -> None:
        """Parts with no name, or of which one holds another, could count a case twice."""
        nameless = _NAMELESS if self.roles[at] is Role.PLACE else {""}
        unnamed = to_add[at].isin(nameless) & group[to_add.index].duplicated(keep=False)
        if unnamed.any():
            in_file = to_add.index[unnamed & (to_add.index >= 0)]
            place = f"{self.grid.name_rows(in_file)}: " if len(in_file) else ""
            kind = "state" if self.roles[at] is Role.PLACE else "group"
            raise InputError(
                f"{place}no {kind} is named in {self.grid.name(at)}. Write Total or Unknown, or take those "
                f"rows alone with {where_flag(self.grid, at, self._label(at, to_add[at][unnamed].iloc[0]))}."
            )
        labels = {label_key(cell, self.roles[at]): cell for cell in self.grid.distinct(at).index}
        for keys in set(to_add[at].groupby(group[to_add.index]).agg(frozenset)):
            zones_and_states = keys & NIGERIAN_ZONES and keys & NIGERIAN_STATES
            if zones_and_states or (self.roles[at] is Role.GROUP and _overlap([labels[key] for key in keys])):
                raise needs_choice(self.grid, at, "has groups that overlap")

    def _unnamed_total(self, to_add: pd.DataFrame, at: int, group: pd.Series) -> str | None:
        """The label whose count is the sum of the others. One that only comes close needs a choice."""
        own, together = to_add["count"], to_add["count"].groupby(group[to_add.index])
        rest = together.transform("sum") - own
        evidence = pd.DataFrame(
            {
                "exact": own == rest,
                "close": (own - rest).abs() <= np.maximum(1, 0.1 * rest),
                "several": together.transform("size") > 2,
                "own": own,
                "rest": rest,
            }
        ).groupby(to_add[at])
        share, sums = evidence.mean(), evidence.sum()
        is_near = (share["close"] >= 0.8) & ((sums["own"] - sums["rest"]).abs() <= 0.1 * sums["rest"])
        is_near &= ~share.index.isin(NIGERIAN_STATES | SEXES) | (share["exact"] == 1)
        is_copy = (share["exact"] == 1) & (own.groupby(to_add[at]).nunique() > 3)  # of the only other row
        is_copy &= ~share.index.isin(NIGERIAN_STATES | SEXES)
        for key in share.index[(is_near & (sums["several"] >= 3)) | is_copy][:1]:
            label, always = self._label(at, key), share["exact"][key] == 1
            is_sure = sums["several"][key] >= 5 and sums["exact"][key] >= 0.6 * together.ngroups
            if is_sure and key not in NIGERIAN_STATES:
                self.notes.append(f"Took {quoted(label)} for a total, since it is the sum of the other rows.")
                return key
            raise InputError(
                f"{quoted(label)} in {self.grid.name(at)} is {'always' if always else 'close to'} the sum of "
                f"the other rows. If it is their total, add {where_flag(self.grid, at, label)}. If not, "
                "repeat that flag for each value to add up."
            )
        return None

    def _refuse_partial_totals(
        self, totals: pd.DataFrame, at: int, group: pd.Series, below_parts: pd.Series
    ) -> None:
        if group[totals.index].duplicated().any():
            raise needs_choice(self.grid, at, "has several totals")
        for key, rows in totals.groupby(at):
            label = self._label(at, str(key))
            if not is_surely_total(label) and below_parts[group[rows.index]].mean() > 0.5:
                problem = f"has {quoted(label)}, which reads as a total but is less than the other rows' sum"
                raise needs_choice(self.grid, at, problem)


def _overlap(labels: list[str]) -> bool:
    """Whether one age band holds another, or a split by sex stands beside one by age."""
    groups = [(SEXES.intersection(words(label)), age_span(label)) for label in labels]
    for (sex, ages), (other_sex, other_ages) in permutations([pair for pair in groups if any(pair)], 2):
        if sex and other_sex and sex != other_sex:
            continue
        if sex and not ages and other_ages:
            return True
        if ages and other_ages and ages[0] <= other_ages[0] and other_ages[1] <= ages[1]:
            return True
    return False
