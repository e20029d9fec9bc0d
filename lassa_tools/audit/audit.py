"""The kinds of check. Each computes its verdict, always at the inputs in the paper's data folder."""

import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import sympy

from lassa_core import papers
from lassa_core.analysis.algebra import discrepancy, identical
from lassa_core.analysis.simulation import CUMULATIVE
from lassa_core.errors import unknown
from lassa_core.locations import shipped
from lassa_core.model.core import Model
from lassa_core.model.input_file import SWEEP_SUFFIX, Printed, Sweep, read_inputs, read_printed
from lassa_core.model.parts import Parameter
from lassa_tools.audit import trial
from lassa_tools.audit.notation import Formula, Notation
from lassa_tools.audit.rules import Claim, matches, never_negative
from lassa_tools.audit.trial import Trial
from lassa_tools.pages import text

Measure: TypeAlias = Formula | Callable[[Trial], np.ndarray]
DRAWS, SEED = 100, 0  # not notebook parameters, so that no -p can move a verdict
_RELATIONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq}


class Audit(Notation):
    """Every check starts with the claim's id, its place in the paper, and the claim in our words.

    A `measure` is a formula or a function of a Trial. A `test` is text such as "R0 < 1": the measure's
    name, a relation and a number.
    """

    def __init__(
        self,
        model: Model,
        rows: Mapping[str, Parameter | Sweep],
        printed: Mapping[str, Printed],
        show: Callable[[Claim], None] = lambda _: None,
    ) -> None:
        super().__init__(model)
        self.printed, self._rows, self._show = printed, rows, show
        self.claims: dict[str, Claim] = {}
        self._trial = self._new_trial(trial.over_assumptions(rows, DRAWS, SEED))

    def printed_table(self, table: str) -> pd.Series:
        """The numbers that printed.csv names like `table2_beta`, by the name after the table's."""
        rows = {name: row for name, row in self.printed.items() if name.startswith(f"{table}_")}
        return pd.Series({name.removeprefix(f"{table}_"): float(row.value) for name, row in rows.items()})

    def _new_trial(self, draws: trial.Draws) -> Trial:
        return Trial(self.model, draws, self.expression, self.model.infected[0])

    def _record(self, *fields: str, notes: Sequence[str]) -> None:
        claim = Claim(*fields, note=" ".join(filter(None, notes)))  # type: ignore[misc]
        self.claims[claim.id] = claim
        self._show(claim)

    def _judge(self, values: np.ndarray, holds: np.ndarray) -> tuple[str, str]:
        """The verdict over the assumed inputs, and a note on them. A measure that they move touches them."""
        moved = ~np.isclose(values, values[0], rtol=1e-7, atol=0).reshape(len(values), -1).all(axis=1)
        usable = np.isfinite(values).reshape(len(values), -1).all(axis=1)
        if not usable[0]:
            return "untestable", "It has no value at the paper's inputs."
        tried = np.append(holds[0], holds[2:][usable[2:]]) if moved[2:].any() else holds[:1]
        verdict = "depends" if tried.any() != tried.all() else "reproduced" if holds[0] else "contradicted"
        notes = ["It uses recovered inputs."] * bool(moved[1])
        if moved[2:].any():
            failed = f" ({DRAWS + 1 - len(tried)} more failed)" * (len(tried) <= DRAWS)
            notes.append(
                f"It holds in {tried[1:].sum()} of {len(tried) - 1} draws of the assumed inputs{failed}."
            )
            if values.ndim == 1:
                notes.append(
                    f"There the value runs from {np.nanmin(values[2:]):.4g} to {np.nanmax(values[2:]):.4g}."
                )
        return "recovered" if verdict == "reproduced" and moved[1] else verdict, " ".join(notes)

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
        printed, values = self.printed[id], _measured(measure, self._trial)
        verdict, about = self._judge(values, matches(printed.value, values))
        if verdict == "contradicted" and elsewhere:
            others = _measured(measure, self._trial.at(**elsewhere))
            if matches(printed.value, others[0]):
                given = ", ".join(f"{name} = {value:g}" for name, value in elsewhere.items())
                about = f"It holds with {given}; the tabled values give {text.number(values[0], 10)}."
                verdict, values = "recovered", others
        self._record(
            id, printed.where, claim, printed.value, text.number(values[0], 10), verdict, notes=[about, note]
        )

    def formula(
        self,
        id: str,
        where: str,
        claim: str,
        printed: str,
        derived: Formula | Sequence | sympy.Matrix,
        note: str = "",
    ) -> None:
        """One formula, or several separated by semicolons (a matrix row by row), against the derived ones."""
        given = [self.expression(part) for part in printed.split(";")]
        wanted = [self.expression(part) for part in ([derived] if isinstance(derived, Formula) else derived)]
        pairs = list(zip(given, wanted, strict=True))
        faults = [
            (f"Entry {place}: " if len(pairs) > 1 else "As printed, ") + f"{discrepancy(*pair)}."
            for place, pair in enumerate(pairs, start=1)
            if not identical(*pair)
        ]
        computed = "; ".join(map(str, wanted)) if faults else "the same"
        computed = computed if len(computed) < 200 else "a longer formula"
        verdict = "contradicted" if faults else "reproduced"
        self._record(id, where, claim, self._spelled(printed), computed, verdict, notes=[*faults, note])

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

        `also` gives assumed inputs to try besides the draws: a corner of their ranges that draws miss.
        """
        values = _measured(measure, self._trial)
        name, holds = _tested(test, values)
        verdict, about = self._judge(values, holds)
        if also and _tested(test, _measured(measure, self._trial.at(**also)))[1][0] != holds[0]:
            given = ", ".join(f"{key} = {value}" for key, value in also.items())
            verdict, about = "depends", f"{about} But it {'fails' if holds[0] else 'holds'} with {given}."
        self._record(
            id, where, claim, test, f"{name} = {text.number(values[0], 7)}", verdict, notes=[about, note]
        )

    def ranking(
        self, id: str, where: str, claim: str, names: Sequence[str], formula: Formula, note: str = ""
    ) -> None:
        """The parameters `names` have a formula's largest sensitivity indices, in size."""
        order = list(self.model.parameters)
        sizes = np.abs([self._trial.value(self.index(formula, name)) for name in order]).T.round(9)
        named = np.isin(order, names)
        verdict, about = self._judge(sizes, sizes[:, named].min(axis=1) >= sizes[:, ~named].max(axis=1))
        first = np.argsort(-sizes[0], kind="stable")[: len(names)]
        computed = "largest: " + ", ".join(f"{order[place]} ({sizes[0, place]:.3g})" for place in first)
        self._record(id, where, claim, f"largest: {', '.join(names)}", computed, verdict, notes=[about, note])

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
    ) -> None:
        """The mean of `states` over a figure's span `goes` "up" or "down" at each step of the swept list."""
        times, runs = self._trial.sweep(states, swept, span)
        steps = np.diff(times) * np.isfinite(runs[..., 1:])
        with np.errstate(invalid="ignore"):
            means = np.nansum((runs[..., 1:] + runs[..., :-1]) / 2 * steps, axis=-1) / steps.sum(axis=-1)
        verdict, about = self._judge(means, (np.diff(means) * {"up": 1, "down": -1}[goes] > 0).all(axis=1))
        name = states if states == CUMULATIVE else " + ".join(states.split())
        printed = f"{name} goes {goes} with {' and '.join(swept.split())}"
        first = swept.split()[0]
        values = ", ".join(map(text.number, self._trial.draws[first + SWEEP_SUFFIX][0]))
        listed = ", ".join(text.number(mean, 5) for mean in means[0])
        computed = f"means over time of {listed} for {first} = {values}"
        self._record(id, where, claim, printed, computed, verdict, notes=[about, note])

    def nonnegative(
        self, id: str, where: str, claim: str, printed: str, formulas: Sequence[Formula], note: str = ""
    ) -> None:
        """A theorem that no formula is ever negative: by algebra if that settles it, else by search."""
        expressions = [self.expression(formula) for formula in formulas]
        if all(never_negative(item, self.model) for item in expressions):
            self._record(
                id,
                where,
                claim,
                printed,
                "true for all inputs",
                "reproduced",
                notes=["Proved by algebra.", note],
            )
        else:
            self.search(
                id,
                where,
                claim,
                f"slack in ({printed}) >= 0",
                lambda t: np.min([t.value(item) for item in expressions], axis=0),
                note=note,
            )

    def positivity(self, id: str, where: str, note: str = "") -> None:
        """No state turns negative if each one's slope is 0 or more while it is empty."""
        slopes = [slope.subs(self.expression(name), 0) for name, slope in self.model.equations.items()]
        self.nonnegative(id, where, "No state turns negative", "dX/dt >= 0 at X = 0", slopes, note)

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
        versions = self._new_trial(trial.over_everything(self._rows, 2 * DRAWS, SEED, centre or {}))
        values = _measured(measure, versions)
        name, holds = _tested(test, values)
        counted = np.isfinite(values) & (given(versions) if given else True)
        against = np.flatnonzero(counted & ~holds)
        verdict = "contradicted" if len(against) else "reproduced" if counted.any() else "untestable"
        computed, about = "no counterexample", "A search is no proof."
        if len(against):
            computed = f"{name} = {text.number(values[against[0]], 7)}"
            about = (
                "The default inputs are a counterexample."
                if against[0] == 0
                else f"Draw {against[0]} is a counterexample."
            )
        share = (
            f"In a seeded search over all inputs, it holds in {(counted & holds).sum()} of "
            f"{counted.sum()} draws that meet its premise."
        )
        self._record(id, where, claim, test, computed, verdict, notes=[share, about, note])

    def untestable(self, id: str, where: str, claim: str, missing: str) -> None:
        self._record(id, where, claim, "", "", "untestable", notes=[missing])


def paper_audit(key: str, show: Callable[[Claim], None]) -> Audit:
    """An audit of a paper at the inputs in its data folder. `show` gets each claim as it is judged."""
    rows, printed = read_inputs(papers.inputs_file(key)), read_printed(shipped("data", key, "printed.csv"))
    return Audit(papers.load(key), rows, printed, show)


def _measured(measure: Measure, versions: Trial) -> np.ndarray:
    return versions.value(measure) if isinstance(measure, Formula) else measure(versions)


def _tested(test: str, values: np.ndarray) -> tuple[str, np.ndarray]:
    name, relation, limit = test.rsplit(maxsplit=2)
    return name, _RELATIONS[relation](values, float(limit))
