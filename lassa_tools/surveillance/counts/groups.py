"""Add up the groups of one disease (places, sexes, ages), and never a total with its parts."""

from dataclasses import dataclass, field
from itertools import permutations

import numpy as np
import pandas as pd

from lassa_engine.errors import InputError, quoted
from lassa_tools.surveillance.counts.cells import BLANK, listed, name_weeks
from lassa_tools.surveillance.counts.columns import words
from lassa_tools.surveillance.counts.grid import Grid
from lassa_tools.surveillance.counts.labels import (
    ADDABLE,
    NIGERIAN_STATES,
    NIGERIAN_ZONES,
    SEXES,
    Role,
    age_span,
    is_bare_total,
    is_surely_total,
    label_key,
    total_labels,
)
from lassa_tools.surveillance.counts.repeats import without_repeats
from lassa_tools.surveillance.counts.running_totals import latest_totals, next_totals
from lassa_tools.surveillance.counts.selection import Chosen, Options, needs_choice, where_flag
from lassa_tools.surveillance.counts.totals import is_borne_out, is_close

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
    options: Options = field(default_factory=Options)

    def summed(self, rows: pd.DataFrame, period: str) -> pd.Series:
        """One count for each day: NaN if it is unreported, and BLANK if all its cells are."""
        filed, groupings = self._keyed(rows)
        rows = without_repeats(self.grid, self.roles, filed, period, self.options, self.notes)
        self._refuse_mixed_levels(filed, groupings)
        if len(groupings) == 1 and self._may_hide_total(groupings[0]):
            self._refuse_unnamed_subtotals(rows, groupings[0])
        if groupings:
            rows = self._with_unreported_groups(rows, groupings, period)
        # The finest first: districts into their states, and then states into the country.
        for at in sorted(groupings, key=lambda at: -rows[at].nunique()):
            groupings = [other for other in groupings if other != at]
            if self.options.totals == "skip":
                rows = self._without_totals(rows, at, ["day", *groupings], filed)
            rows = self._added_over(rows, at, ["day", *groupings], filed)
        return rows.set_index("day")["count"]

    def _leave_out(self, rows: pd.DataFrame, filed: pd.DataFrame, reason: str) -> None:
        """Enter in the account the file's rows that went into these, which may be sums."""
        if len(rows):
            sources = filed.drop(columns="count").reset_index(names="row").merge(rows.drop(columns="count"))
            self.grid.ledger.leave_out(pd.Index(sources["row"]), reason)

    def _keys(self, at: int) -> pd.Series:
        return self.grid.each(at, lambda cell: label_key(cell, self.roles[at]))

    def _label(self, at: int, key: str) -> str:
        return next(cell for cell in self.grid.distinct(at).index if label_key(cell, self.roles[at]) == key)

    def _totals(self, at: int) -> set[str]:
        """The keys that are named as totals. Where the user asks for a sum, the name must be a clear one."""
        labels = total_labels(self.grid, at)
        if self.options.totals == "add":
            labels = set(filter(is_bare_total, labels))
        elif at in self.chosen and self.options.totals is None:
            labels = set(filter(is_surely_total, labels))
        return {label_key(cell, self.roles[at]) for cell in labels}

    def _may_hide_total(self, at: int) -> bool:
        return at not in self.chosen and self.options.totals != "add"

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
                    problem = f"holds a total for some of {self.grid.name(outer)}"
                    label = quoted(self._label(inner, (is_sum & (several >= 3)).idxmax()))
                    raise InputError(
                        f"column {self.grid.name(inner)} {problem}, such as {label}. Write Total in its "
                        "place. If it is a part like the others, add --totals add."
                    )

    def _refuse_mixed_levels(self, rows: pd.DataFrame, groupings: list[int]) -> None:
        is_part = pd.Series(True, rows.index)
        for at in groupings:
            is_part &= ~rows[at].isin(self._totals(at))
        for at, role in enumerate(self.roles):
            if role is Role.LEVEL and at not in self.chosen and self._keys(at)[is_part].nunique() > 1:
                raise needs_choice(self.grid, at, "mixes levels, of which one may hold another")

    def _with_unreported_groups(self, rows: pd.DataFrame, groupings: list[int], period: str) -> pd.DataFrame:
        """Write NaN for each blank cell and absent row that cannot be taken as 0."""
        if self.absent == "zero" and not self.options.cumulative:
            return rows
        key = ["day", *groupings]
        table = rows.set_index(key)["count"].unstack(groupings, fill_value=BLANK)
        unreported = table == BLANK
        known = table.mask(unreported)
        if self.options.cumulative and self.absent != "missing":
            step = 1 if period == "day" else 7
            latest = latest_totals(known, step)
            # A group whose first total is large will have had cases before it.
            joins_late = latest.isna() & (next_totals(known, step) >= _SELDOM_ZERO) & (self.absent is None)
            unreported &= (latest > 0) | joins_late
        elif self.absent is None:
            # The first and the last day have a neighbour on one side only.
            before, after = known.ffill().fillna(known.shift(-1)), known.bfill().fillna(known.shift(1))
            unreported &= (before >= _SELDOM_ZERO) & (after >= _SELDOM_ZERO)
        days, groups = np.nonzero(unreported.to_numpy())
        added = table.columns[groups].to_frame(index=False).set_axis(groupings, axis=1)
        added = added.assign(day=table.index[days], count=np.nan).set_axis(-1 - np.arange(len(added)))
        if self.absent == "zero":  # with no new cases, a part's running total stays as it was
            is_total = np.any([added[at].isin(self._totals(at)) for at in groupings], axis=0)
            added["count"] = np.where(is_total, np.nan, latest.to_numpy()[days, groups])
        return pd.concat([rows, added]).drop_duplicates(key, keep="last") if len(added) else rows

    def _without_totals(self, rows: pd.DataFrame, at: int, within: list, filed: pd.DataFrame) -> pd.DataFrame:
        is_total = rows[at].isin(self._totals(at))
        has_parts = (~is_total & (rows["count"] >= 0)).groupby([rows[key] for key in within]).transform("any")
        self._leave_out(rows[is_total & has_parts], filed, f"with a total of {self.grid.name(at)}")
        return rows[~(is_total & has_parts)]

    def _added_over(self, rows: pd.DataFrame, at: int, within: list, filed: pd.DataFrame) -> pd.DataFrame:
        """The total row where it has a count, and else the sum of the parts."""
        group = rows.groupby(within).ngroup()
        numbers = rows["count"].mask(rows["count"] == BLANK)
        is_named = rows[at].isin(self._totals(at))
        has_named = (is_named & numbers.notna()).groupby(group).transform("any")
        to_add = rows[~has_named & ~is_named & (numbers > 0)]
        is_total = is_named
        if at not in self.chosen:
            self._refuse_overlaps(to_add, at, group)
        if self._may_hide_total(at):
            is_total = is_named | (rows[at] == self._unnamed_total(to_add, at, group))

        is_unknown = rows["count"].isna()
        partial = (is_unknown & ~is_total).groupby(group).any()
        parts = numbers.mask(is_total).groupby(group).sum(min_count=1)
        total = numbers.where(is_total).groupby(group).max()
        count = total.fillna(parts.mask(partial))
        count[~is_unknown.groupby(group).any() & count.isna()] = BLANK

        result = rows.groupby(group)[within].first().assign(count=count)
        added = (numbers.notna() & ~is_total).groupby(group).sum()
        most = added.groupby([result[key] for key in within[1:]] or np.zeros(len(result))).transform("max")
        self._refuse_several_totals(group[is_total & numbers.notna()], at)
        if self.options.totals is None and at not in self.chosen:
            listed_states = NIGERIAN_STATES.intersection(rows[at].unique())
            lacks_states = 0 < len(listed_states) < len(NIGERIAN_STATES)
            self._refuse_false_totals(
                rows[is_named], at, group, parts, partial | (added < most) | lacks_states
            )
        self._explain(at, result["day"], total, parts, partial, lacks_parts=(added < most) & (count >= 0))

        has_total = group.map(total.notna())
        self._leave_out(
            rows[has_total & ~is_total], filed, f"in favour of the total row of {self.grid.name(at)}"
        )
        self._leave_out(rows[~has_total & is_total], filed, "with part of a total that is incomplete")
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
                "close": is_close(own, rest),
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
                "add --totals add."
            )
        return None

    def _refuse_several_totals(self, groups_of_totals: pd.Series, at: int) -> None:
        if not groups_of_totals.duplicated().any():
            return
        names = sorted(total_labels(self.grid, at))
        mends = ["Keep one total for each date."]
        if self.options.totals != "skip" and len(names) < len(self.grid.distinct(at)):
            mends.append("To add up their parts in their place, add --totals skip.")
        if self.options.totals is None and sum(map(is_bare_total, names)) < 2:
            mends.append("If those that only sound like totals are parts, add --totals add.")
        shown = listed([quoted(name, 40) for name in names])
        raise InputError(f"column {self.grid.name(at)} has several totals ({shown}). {' '.join(mends)}")

    def _refuse_false_totals(
        self, totals: pd.DataFrame, at: int, group: pd.Series, parts: pd.Series, lacks_parts: pd.Series
    ) -> None:
        for key, rows in totals[totals["count"] >= 0].groupby(at):
            label, own = self._label(at, str(key)), pd.Index(group[rows.index])
            total = rows["count"].set_axis(own)
            if is_borne_out(label, total, parts[own], lacks_parts[own]):
                continue
            days = rows["day"].set_axis(own)[(total - parts[own]).abs() > 0]
            as_part = "" if is_bare_total(label) else " If it is a part like them, add --totals add."
            raise InputError(
                f"{quoted(label)} in {self.grid.name(at)} reads as a total, but is not the sum of the other "
                f"rows in {name_weeks(days)}.{as_part} To take it in their place, add --totals take. "
                "To leave it out, add --totals skip."
            )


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
