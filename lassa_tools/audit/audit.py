"""The kinds of check. Each computes its verdict, always at the inputs in the paper's data folder."""

import operator
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import sympy

from lassa_core import papers
from lassa_core.analysis.simulation import CUMULATIVE
from lassa_core.locations import shipped
from lassa_engine.errors import unknown
from lassa_engine.formats.input_file import (
    SWEEP_SUFFIX,
    Printed,
    Sweep,
    named_rows,
    read_inputs,
    read_printed,
)
from lassa_engine.model.model import Model
from lassa_engine.model.parts import Parameter
from lassa_tools import text
from lassa_tools.audit import rounding, typeset
from lassa_tools.audit.formula_comparison import identical
from lassa_tools.audit.ledger import Ledger
from lassa_tools.audit.notation import Formula
from lassa_tools.audit.rules import Claim, difference, judged, matches, matches_between, never_negative
from lassa_tools.audit.trial import DRAWN, OWN, Draws, Trial, over_assumptions, over_everything

Measure: TypeAlias = Formula | Callable[[Trial], np.ndarray]
DRAWS, SEED = 100, 0  # not notebook parameters, so that no -p can move a verdict
_RELATIONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq}


class Audit(Ledger):
    """Every check starts with the claim's id, its place in the paper, and the claim in our words.

    A `measure` is a formula or a function of a Trial. A `test` is text such as "R0 < 1": the measure's
    name, a relation and a number. In any sentence, a formula between backticks is shown as maths.
    `typed` has the inputs as text, with the digits that say how far each may have been rounded.
    """

    def __init__(
        self,
        model: Model,
        rows: Mapping[str, Parameter | Sweep],
        printed: Mapping[str, Printed],
        show: Callable[[Claim], None] = lambda _: None,
        typed: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(model, show)
        self.printed, self._rows, self.typed = dict(printed), rows, typed or {}
        self.unrounded_inputs = rounding.unrounded(rows, self.typed)
        # For each formula that fails, its first wrong entry and the derived one.
        self.mismatches: dict[str, tuple[sympy.Expr, sympy.Expr]] = {}
        self.trial = self._new_trial(over_assumptions(rows, DRAWS, SEED))

    @property
    def own(self) -> Trial:
        """A Trial of the paper's own inputs alone, for the numbers in a note."""
        return self.trial.own()

    def holds(self, check: Callable[["Audit"], object], model: Model | None = None) -> bool:
        """Whether the claims that `check` makes all hold, on another `model` if given. None is recorded."""
        rows = {**self._rows, **(model.inputs if model else {})}
        aside = Audit(model or self.model, rows, self.printed, typed=self.typed)
        aside._terms, aside._spellings = self._terms, self._spellings
        check(aside)
        verdicts = {claim.verdict for claim in aside.claims.values()}
        return bool(verdicts) and verdicts <= {"reproduced", "recovered"}

    def printed_table(self, table: str) -> pd.Series:
        """The numbers that printed.csv names like `table2_beta`, by the name after the table's."""
        rows = {name: row for name, row in self.printed.items() if name.startswith(f"{table}_")}
        return pd.Series({name.removeprefix(f"{table}_"): float(row.value) for name, row in rows.items()})

    def unrounded_range(self, measure: Measure, **values: float) -> tuple[float, float]:
        """The least and the most of a measure if the printed inputs, other than `values`, were rounded."""
        bounds = {name: ends for name, ends in self.unrounded_inputs.items() if name not in values}
        return rounding.reach(partial(_measured, measure), self.own.at(**values), bounds)

    def _unless_rounded(self, verdict: str, about: str, test: str, measure: Measure) -> tuple[str, str]:
        """The verdict and its note, which become `depends` if rounded inputs could pass a failed test."""
        if verdict != "contradicted":
            return verdict, about
        ends = self.unrounded_range(measure)
        nearest = np.clip(float(test.split()[-1]), *ends)
        if _tested(test, np.append(ends, nearest))[1].any():
            return "depends", f"{about} {rounding.note(*ends)}".strip()
        return verdict, about

    def _new_trial(self, draws: Draws) -> Trial:
        return Trial(self.model, draws, self.expression, (self.model.infected or self.model.system.states)[0])

    def number(
        self,
        id: str,
        claim: str,
        measure: Measure,
        note: str = "",
        elsewhere: Mapping[str, float] | None = None,
    ) -> None:
        """The number `id` of printed.csv. If it fails, we try values that the paper gives `elsewhere`."""
        if id not in self.printed:
            raise unknown("name in printed.csv", id, self.printed)
        printed, values = self.printed[id], _measured(measure, self.trial)
        verdict, about = judged(values, matches(printed.value, values))
        # Draws can step over a number with many digits.
        sides = np.sign(np.append(values[DRAWN], values[OWN]) - float(printed.value))
        if verdict == "contradicted" and {-1, 1} <= set(sides):
            verdict = "depends"
        if verdict == "contradicted" and elsewhere:
            others = _measured(measure, self.own.at(**elsewhere))
            if matches(printed.value, others[OWN]):
                tabled = typeset.digits(values[OWN])
                about = f"It holds with {_listed(elsewhere)}; the tabled values give {tabled}."
                verdict, values = "recovered", others
        for changed in [{}, elsewhere] if elsewhere else [{}]:
            if verdict == "contradicted":
                ends = self.unrounded_range(measure, **changed)
                if matches_between(printed.value, *ends):
                    given = f"This is with {_listed(changed)}." if changed else ""
                    verdict, about = "depends", f"{about} {rounding.note(*ends)} {given}".strip()
        computed = text.number(values[OWN], 10)
        is_close = np.isclose(values[OWN], float(printed.value), rtol=2e-3, atol=0)
        digits = len(printed.value.lstrip("+-0.").replace(".", "")) if is_close else 4
        on_page = printed.value, typeset.digits(values[OWN], min(max(digits, 4), 10))
        self.record(
            id, printed.where, claim, printed.value, computed, verdict, notes=[note, about], on_page=on_page
        )

    def formula(
        self,
        id: str,
        where: str,
        claim: str,
        printed: str,
        derived: Formula | Sequence | sympy.Matrix,
        note: str = "",
        *,
        right: str = "",
        garbled: bool = False,
        at: Mapping[str, Formula] | None = None,
    ) -> None:
        """One formula, or several separated by semicolons (a matrix row by row), against the derived ones.

        `right` is the derived formula in the paper's notation, and is used only if it equals it. `garbled`
        says that a mark lost in our copy would turn it into `printed`. `at` fixes some names on both sides.
        """
        fixed = {self.expression(name): self.expression(value) for name, value in (at or {}).items()}

        def expressions(formulas: Iterable[Formula]) -> list[sympy.Expr]:
            return [self.expression(formula).xreplace(fixed) for formula in formulas]

        entries = [self._spellings.get(entry.strip(), entry.strip()) for entry in printed.split(";")]
        given, wanted = (
            expressions(entries),
            expressions([derived] if isinstance(derived, Formula) else derived),
        )
        is_same = partial(identical, inputs=self.model.inputs)
        wrong = [place for place, pair in enumerate(zip(given, wanted, strict=True)) if not is_same(*pair)]
        is_right = bool(right) and all(map(is_same, expressions(right.split(";")), wanted))
        corrected = [entry.strip() for entry in right.split(";")] if is_right else list(map(str, wanted))
        verdict, computed, notes = "reproduced", "the same", [note]
        on_page = _as_maths(entries), computed
        if wrong:
            verdict = "untestable" if garbled and is_right else "contradicted"
            computed = "; ".join(corrected)
            self.mismatches[id] = given[wrong[0]], wanted[wrong[0]]
            on_page = _as_maths([entries[at] for at in wrong]), _as_maths([corrected[at] for at in wrong])
        if not is_right:
            places = {at: f"Entry {at + 1}:" if len(entries) > 1 else "As printed," for at in wrong}
            how = partial(difference, inputs=self.model.inputs)
            notes[:0] = [f"{label} {how(given[at], wanted[at])}." for at, label in places.items()]
        self.record(id, where, claim, self._spelled(printed), computed, verdict, notes=notes, on_page=on_page)

    def statement(
        self,
        id: str,
        where: str,
        claim: str,
        test: str,
        measure: Measure,
        note: str = "",
        also: Mapping[str, Any] | None = None,
    ) -> None:
        """A statement about the paper's own values, or about their simulation.

        `also` gives assumed inputs to try besides the draws: a corner that draws miss.
        """
        values = _measured(measure, self.trial)
        name, holds = _tested(test, values)
        verdict, about = judged(values, holds)
        if also and _tested(test, _measured(measure, self.own.at(**also)))[1][OWN] != holds[OWN]:
            verdict = "depends"
            about += f" It {'fails' if holds[OWN] else 'holds'} with {_listed(also)}."
        verdict, about = self._unless_rounded(verdict, about, test, measure)
        computed = f"{name} = {text.number(values[OWN], 10)}"
        on_page = _ours(test), typeset.digits(values[OWN])
        self.record(
            id, where, claim, _ours(test), computed, verdict, notes=[note, about.strip()], on_page=on_page
        )

    def ranking(
        self, id: str, where: str, claim: str, names: Sequence[str], formula: Formula, note: str = ""
    ) -> None:
        """The parameters `names` have a formula's largest sensitivity indices, in size."""
        order = list(self.model.parameters)
        indices = [self.index(formula, name) for name in order]
        named = np.isin(order, names)

        def sizes_in(versions: Trial) -> np.ndarray:
            return np.abs([versions.value(index) for index in indices]).T.round(9)

        def lead(sizes: np.ndarray) -> np.ndarray:
            return sizes[:, named].min(axis=1) - sizes[:, ~named].max(axis=1)

        sizes = sizes_in(self.trial)
        verdict, about = judged(sizes, lead(sizes) >= 0)
        verdict, about = self._unless_rounded(verdict, about, "lead >= 0", lambda t: lead(sizes_in(t)))
        first = np.argsort(-sizes[OWN], kind="stable")[: len(names)]
        computed = "largest: " + ", ".join(f"`{order[place]}` ({sizes[OWN, place]:.3g})" for place in first)
        printed = "largest: " + ", ".join(f"`{name}`" for name in names)
        self.record(id, where, claim, printed, computed, verdict, notes=[note, about])

    def trend(
        self,
        id: str,
        where: str,
        claim: str,
        states: str,
        goes: str,
        swept: str,
        span: str = "t_end",
        note: str = "",
        *,
        equal: bool = False,
    ) -> None:
        """`states` go "up" or "down" at each step of the swept lists, which are all the first if `equal`.

        It is judged on their mean over the figure's span, or on the total of a cumulative count.
        """
        first, *others = swept.split()
        steps = self.trial.draws[first + SWEEP_SUFFIX]

        def sizes_in(versions: Trial) -> np.ndarray:
            if equal:
                same = versions.draws[first + SWEEP_SUFFIX]
                versions = versions.at(**{name + SWEEP_SUFFIX: same for name in others})
            return versions.sizes(states, swept, span)

        def least_step(sizes: np.ndarray) -> np.ndarray:
            return (np.diff(sizes) * {"up": 1, "down": -1}[goes]).min(axis=1)

        sizes = sizes_in(self.trial)
        verdict, about = judged(sizes, least_step(sizes) > 0)
        verdict, about = self._unless_rounded(verdict, about, "step > 0", lambda t: least_step(sizes_in(t)))
        name = "the total of new infections" if states == CUMULATIVE else f"`{' + '.join(states.split())}`"
        test = f"{name} goes {goes} with `{'` and `'.join(swept.split())}`"
        computed = "totals of " if states == CUMULATIVE else "means over time of "
        computed += ", ".join(text.number(size, 7) for size in sizes[OWN])
        computed += f" for `{first}` = {', '.join(map(text.number, steps[OWN]))}"
        self.record(id, where, claim, _ours(test), computed, verdict, notes=[note, about])

    def nonnegative(
        self, id: str, where: str, claim: str, printed: str, formulas: Sequence[Formula], note: str = ""
    ) -> None:
        """A theorem that no formula is ever negative: by algebra if that settles it, else by search."""
        expressions = [self.expression(formula) for formula in formulas]
        if all(never_negative(item, self.model) for item in expressions):
            proved = "that it is true for all inputs"
            self.record(id, where, claim, printed, proved, "reproduced", notes=["Proved by algebra.", note])
            return

        def margin(versions: Trial) -> np.ndarray:
            return np.min([versions.value(item) for item in expressions], axis=0)

        self.search(id, where, f"{claim}, {printed}", "its margin >= 0", margin, note=note)

    def positivity(self, id: str, where: str, note: str = "") -> None:
        """No state turns negative if each one's slope is 0 or more while it is empty."""
        slopes = [slope.subs(self.expression(name), 0) for name, slope in self.model.equations.items()]
        self.nonnegative(id, where, "No state turns negative", _ours("`dX/dt >= 0` at `X = 0`"), slopes, note)

    def search(
        self,
        id: str,
        where: str,
        claim: str,
        test: str,
        measure: Measure,
        given: Callable[[Trial], np.ndarray] | None = None,
        centre: Mapping[str, float] | None = None,
        note: str = "",
    ) -> None:
        """A theorem, by a seeded search for a counterexample among inputs that meet the premise `given`."""
        versions = self._new_trial(over_everything(self._rows, 2 * DRAWS, SEED, centre or {}))
        values = _measured(measure, versions)
        name, holds = _tested(test, values)
        counted = np.isfinite(values) & (given(versions) if given else True)
        against = np.flatnonzero(counted & ~holds)
        verdict = "contradicted" if len(against) else "reproduced" if counted.any() else "untestable"
        computed, about = "no counterexample", "A search is no proof."
        found = computed
        if len(against):
            computed, found = (
                f"{name} = {text.number(values[against[0]], 10)}",
                typeset.digits(values[against[0]]),
            )
            first = "the inputs in use" if against[0] == OWN else "the first to fail"
            about = f"The value here is that of {first}."
        moved = [
            f"`{key} = {value:.3g}` (not {self.model.values[key]:.3g})"
            for key, value in (centre or {}).items()
        ]
        middle = f"{' and '.join(moved)} and the other inputs in use" if moved else "the inputs in use"
        share = (
            f"We searched at random, centred on {middle}. It holds in {(counted & holds).sum()} of the "
            f"{counted.sum()} draws that meet its premise."
        )
        notes, on_page = [note, share, about], (_ours(test), found)
        self.record(id, where, claim, _ours(test), computed, verdict, notes=notes, on_page=on_page)

    def untestable(self, id: str, where: str, claim: str, missing: str) -> None:
        self.record(id, where, claim, "", "", "untestable", notes=[missing])


def _ours(test: str) -> str:
    """Our test of a statement, marked so that nobody takes it for the paper's words."""
    return "our test: " + re.sub(r"([<>])=(?= [^ `]+$)", lambda sign: {"<": "≤", ">": "≥"}[sign[1]], test)


def _listed(values: Mapping[str, float]) -> str:
    return ", ".join(f"`{name.removesuffix(SWEEP_SUFFIX)} = {value:g}`" for name, value in values.items())


def _as_maths(entries: Sequence[str]) -> str:
    return "; ".join(f"`{entry}`" for entry in entries) if len(entries) <= 4 else f"{len(entries)} entries"


def _measured(measure: Measure, versions: Trial) -> np.ndarray:
    return versions.value(measure) if isinstance(measure, Formula) else measure(versions)


def _tested(test: str, values: np.ndarray) -> tuple[str, np.ndarray]:
    name, relation, limit = test.rsplit(maxsplit=2)
    return name, _RELATIONS[relation](values, float(limit))


def paper_audit(key: str, show: Callable[[Claim], None]) -> Audit:
    """An audit of a paper at the inputs in its data folder. `show` gets each claim as it is judged."""
    rows, printed = read_inputs(papers.inputs_file(key)), read_printed(shipped("data", key, "printed.csv"))
    typed = {row["name"]: row["value"] for _, row in named_rows(papers.inputs_file(key))}
    return Audit(papers.load(key), rows, printed, show, typed)
