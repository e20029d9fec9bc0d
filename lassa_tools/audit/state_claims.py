"""A manuscript's disease-free and endemic states. Each is one claim, with a number or a formula by state."""

import graphlib
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property

import numpy as np
import sympy

import lassa_core as lc
from lassa_core.analysis.equilibria import equilibria_many
from lassa_core.analysis.threshold import reproduction_numbers
from lassa_engine.errors import AnalysisError, LassaError
from lassa_engine.model.model import Model
from lassa_engine.model.parts import is_formula
from lassa_engine.numerics.conserved import conserved
from lassa_tools import text
from lassa_tools.audit import rounding, sides
from lassa_tools.audit.audit import Audit
from lassa_tools.audit.points import Points, agreement, around, evaluated, told_apart
from lassa_tools.audit.rules import OTHER_FORMULA, judged, matches, matches_between
from lassa_tools.audit.trial import OWN, Trial

_STARTS = 12  # for the search at each point. One that counts against a formula is searched again in full
# Of an endemic value, or of the flows through it. The root of a quadratic loses many digits to cancelling.
_ENDEMIC_AGREEMENT = 1e-5
_EMPTY = 1e-12  # of the largest state
_WORST_FIRST = ("contradicted", "untestable", "depends", "recovered", "reproduced")


class _Findings:
    """The verdicts on the parts of one printed state, of which the worst is that of the claim."""

    def __init__(self, audit: Audit, id: str) -> None:
        self.audit, self.id = audit, id
        self.printed: Mapping[str, str] = audit.model.printed[id]
        self.formulas = {
            name: audit.model.expression(entry) for name, entry in self.printed.items() if is_formula(entry)
        }
        self.numbers = {name: entry for name, entry in self.printed.items() if name not in self.formulas}
        self.verdicts: dict[str, str] = dict.fromkeys(self.printed, "reproduced")
        self.notes: list[str] = []
        self.right_at_own: set[str] = set()  # formulas that fail at other values only

    def check_numbers(self, states: Callable[[Trial], np.ndarray]) -> None:
        """`states` gives our state for each version of the inputs."""
        if not self.numbers:
            return
        derived = states(self.audit.trial)
        for name, printed in self.numbers.items():
            column = self.audit.model.system.states.index(name)
            values = derived[:, column]
            verdict, about = judged(values, matches(printed, values))
            if verdict == "contradicted" and matches_between(printed, np.nanmin(values), np.nanmax(values)):
                verdict = "depends"  # draws can step over a number with many digits
            if verdict == "contradicted":
                ends = self.audit.unrounded_range(lambda trial, column=column: states(trial)[:, column])  # type: ignore[misc]
                if matches_between(printed, *ends):
                    verdict, about = "depends", rounding.note(*ends)
            self.verdicts[name] = verdict
            if about:
                self.notes.append(f"For `{name}`: {about}")

    def contradict(self, name: str, points: Points, row: int, given: float, derived: float) -> None:
        self.verdicts[name] = "contradicted"
        printed, ours = told_apart(given, derived)
        self.notes.append(
            f"{points.described(row)}, the formula for `{name}` gives {printed}, and the equations give "
            f"{ours}."
        )
        if row != OWN:
            self.right_at_own.add(name)

    def record(self, claim: str, state: np.ndarray) -> None:
        verdict = min(self.verdicts.values(), key=_WORST_FIRST.index)
        shown = [name for name in self.printed if self.verdicts[name] == verdict]
        ours = dict(zip(self.audit.model.states, state, strict=True))
        values = [f"`{name}` = {text.number(ours[name], 10)}" for name in shown if np.isfinite(ours[name])]
        computed = "; ".join(values)
        if verdict == "reproduced" and not values:  # there is no such state at the model's own values
            computed = "the same"
        if verdict == "contradicted" and (not values or self.right_at_own.issuperset(shown)):
            computed = OTHER_FORMULA
        printed = "; ".join(f"`{name} = {self.printed[name]}`" for name in shown)
        self.audit.record(self.id, "Equilibrium", claim, printed, computed, verdict, notes=self.notes)


def _candidate_points(model: Model, formulas: Mapping[str, sympy.Expr]) -> Iterator[Points]:
    points = around(model, list(formulas.values()))
    yield points
    tied = points.with_totals_tied()
    if tied.tied:
        yield tied


def _differ(model: Model, given: np.ndarray, states: np.ndarray, name: str, share: float) -> np.ndarray:
    """Where a formula's values differ from a state's. What is left of an empty state is 0."""
    derived = states[:, model.system.states.index(name)]
    empty = _EMPTY * np.nan_to_num(states).max(axis=1)
    return ~(np.abs(given - derived) <= share * np.abs(derived) + empty) & np.isfinite(derived)


# The disease-free state


def check_disease_free(audit: Audit, claim: str) -> None:
    rest = lc.disease_free(audit.model).state.to_numpy()
    findings = _Findings(audit, "disease_free")
    findings.check_numbers(Trial.rest)
    if findings.formulas:
        _check_resting_formulas(findings)
    findings.record(claim, rest)


def _check_resting_formulas(findings: _Findings) -> None:
    """The states in the formulas stand for their disease-free values, or else all for their initial ones."""
    model = findings.audit.model
    has_states = not model.system.uses(*findings.formulas.values()).isdisjoint(model.states)
    failures = []
    for points in _candidate_points(model, findings.formulas):
        for meaning, states in (("disease-free", points.rests), ("initial", points.x)):
            values = {name: points.values(formula, states) for name, formula in findings.formulas.items()}
            rows = {
                name: np.flatnonzero(_differ(model, values[name], points.rests, name, agreement(model)))
                for name in values
            }
            wrong = {name: int(found[0]) for name, found in rows.items() if len(found)}
            if not wrong:
                reading = f"We read a state in a formula as its {meaning} value." if has_states else ""
                findings.notes += [reading, points.note]
                return
            failures.append((points, values, wrong))
    points, values, wrong = min(failures, key=lambda failure: len(failure[2]))
    for name, row in wrong.items():
        derived = points.rests[row, model.system.states.index(name)]
        findings.contradict(name, points, row, values[name][row], derived)


# The endemic state


def check_endemic(audit: Audit, claim: str) -> None:
    model = audit.model
    findings = _Findings(audit, "endemic")
    found = [item.state.to_numpy() for item in lc.endemic_equilibria(model)]
    if not found and findings.numbers:
        findings.verdicts.update(dict.fromkeys(findings.numbers, "untestable"))
        findings.notes.append("Our search finds no endemic state at these values, but a search is no proof.")
    own = np.full(len(model.states), np.nan)
    if found:
        own = min(found, key=lambda state: _distance(findings, state))
        findings.check_numbers(lambda trial: _followed(model, own, trial))
    if findings.formulas:
        _check_endemic_formulas(findings)
    findings.record(claim, own)


def _distance(findings: _Findings, state: np.ndarray) -> float:
    """How far the printed state is from one of ours, at the model's own values."""
    model = findings.audit.model
    _, p = model.arrays()
    formulas = [model.expression(entry) for entry in findings.printed.values()]
    given = np.array([evaluated(formula, model, state[None], p)[0] for formula in formulas])
    return _relative_distance(given, state[[model.system.states.index(name) for name in findings.printed]])


def _relative_distance(one: np.ndarray, other: np.ndarray) -> float:
    with np.errstate(invalid="ignore"):  # a state that is 0 in both adds nothing
        return float(np.nansum(np.abs(one - other) / (np.abs(one) + np.abs(other))))


def _followed(model: Model, own: np.ndarray, trial: Trial) -> np.ndarray:
    """The endemic state `own` for each version of the inputs. Below the threshold it is disease-free."""
    x, p = trial.arrays()
    found = _equilibria(model, x, p, hint=np.nan_to_num(own))
    is_below = reproduction_numbers(model, x, p) < 1
    states = np.where(is_below[:, None], trial.rest(), np.nan)
    for row, candidates in enumerate(found):
        if candidates:
            states[row] = min(candidates, key=lambda state: _relative_distance(state, own))
    return states


def _equilibria(
    model: Model, x: np.ndarray, p: np.ndarray, hint: np.ndarray | None = None
) -> list[list[np.ndarray]]:
    """The endemic states of each row. The search takes together only rows that agree on what is 0."""
    found: list[list[np.ndarray]] = [[] for _ in p]
    for zeros in np.unique(p == 0, axis=0):
        rows = np.flatnonzero(((p == 0) == zeros).all(axis=1))
        searched = equilibria_many(model, x[rows], p[rows], _STARTS, hint)
        for row, equilibria in zip(rows, searched, strict=True):
            found[row] = [item.state.to_numpy() for item in equilibria]
    return found


def _check_endemic_formulas(findings: _Findings) -> None:
    tests = []
    for points in _candidate_points(findings.audit.model, findings.formulas):
        test = _EndemicFormulas(points, findings.formulas)
        row = test.first_failure()
        if row is None and test.is_tested:
            findings.notes.append(points.note)
            return
        tests.append((test, row))
    test, row = tests[0]
    if row is None:
        raise AnalysisError("our search finds no endemic state at these values or around them.")
    test.explain(findings, row)


class _EndemicFormulas:
    """Puts formulas into the equations. States that they leave open come from the equilibria that we find."""

    def __init__(self, points: Points, formulas: Mapping[str, sympy.Expr]) -> None:
        self.points, self.model, self.formulas = points, points.model, formulas
        self.printed = self._worked_out()
        self.moving = ~self.model.system.is_tally
        self.is_tested = False

    @cached_property
    def found(self) -> list[list[np.ndarray]]:
        return _equilibria(self.model, self.points.x, self.points.p)

    def _worked_out(self) -> np.ndarray:
        """The state that the formulas give by themselves at each point; NaN where they leave it open."""
        system = self.model.system
        states = np.full_like(self.points.rests, np.nan)
        needs = {name: system.uses(formula) & set(self.formulas) for name, formula in self.formulas.items()}
        try:
            order = list(graphlib.TopologicalSorter(needs).static_order())
        except graphlib.CycleError:  # they are relations between the states
            return states
        for name in order:
            states[:, system.states.index(name)] = self.points.values(self.formulas[name], states)
        return states

    def first_failure(self) -> int | None:
        """The first point at which the formulas fail. It also sets `is_tested`."""
        whole = np.flatnonzero(np.isfinite(self.printed[:, self.moving]).all(axis=1)).tolist()
        with_infected = [row for row in whole if self._has_infected(row)]
        if with_infected and not sides.margins(self.model.equations.values()):
            # Without a switch the algebra holds below the threshold too, so no search is needed.
            self.is_tested = True
            return next((row for row in with_infected if not self._is_endemic(row)), None)

        # The formulas describe one kind of state, such as that with infected rodents, where it exists.
        kinds = {self._kind(state) for states in self.found for state in states}
        self.is_tested = bool(kinds)
        failures = []
        for kind in sorted(kinds, reverse=True):
            row = next((row for row in range(len(self.found)) if self._fails(row, kind)), None)
            if row is None:
                return None
            failures.append(row)
        return failures[0] if failures else None

    def _kind(self, state: np.ndarray) -> tuple[bool, ...]:
        """Which of the infected states are filled."""
        return tuple((state[self.model.system.infected] > 0).tolist())

    def _fails(self, row: int, kind: tuple[bool, ...]) -> bool:
        def fits() -> list[bool]:
            return [not self._wrong_at(row, state) for state in self.found[row] if self._kind(state) == kind]

        if not fits() or any(fits()):
            return False
        self._search_again(row)
        return not any(fits())

    def _flows(self, row: int) -> tuple[np.ndarray, np.ndarray]:
        """What enters each state, and what leaves it, in the printed state."""
        system = self.model.system
        rates = system.program.rates(np.nan_to_num(self.printed[row]), self.points.p[row])
        changes = system.stoichiometry * rates
        return changes.clip(min=0).sum(axis=1), -changes.clip(max=0).sum(axis=1)

    def _unbalanced(self, row: int) -> np.ndarray:
        gains, losses = self._flows(row)
        return ~(np.abs(gains - losses) <= _ENDEMIC_AGREEMENT * (gains + losses)) & self.moving

    def _has_infected(self, row: int) -> bool:
        sizes = np.abs(self.printed[row])
        return bool(sizes[self.model.system.infected].max() > _EMPTY * np.nanmax(sizes))

    def _is_endemic(self, row: int) -> bool:
        """Whether the printed state is at rest, has infected, and keeps any total that the flows conserve."""
        if self._unbalanced(row).any() or not self._has_infected(row):
            return False
        rest = self.points.rests[row, self.moving]
        scale = np.nan_to_num(rest).max() or 1.0
        laws = conserved(self.model.system, self.moving, self.points.p[row], scale)
        return not (np.abs(laws @ (self.printed[row, self.moving] - rest)) > _ENDEMIC_AGREEMENT * scale).any()

    def _wrong_at(self, row: int, state: np.ndarray) -> dict[str, float]:
        """The values of the formulas that one of our endemic states does not satisfy."""
        at = state[None], self.points.p[[row]]
        values = {name: evaluated(formula, self.model, *at) for name, formula in self.formulas.items()}
        return {
            name: value[0]
            for name, value in values.items()
            if _differ(self.model, value, state[None], name, _ENDEMIC_AGREEMENT)[0]
        }

    def _search_again(self, row: int) -> None:
        """In full, and from the printed values, since the formulas may describe a state that we missed."""
        x, p = self.points.x[[row]], self.points.p[[row]]
        hint = np.where(self.printed[row] > 0, self.printed[row], np.nan_to_num(self.found[row][0]))
        self.found[row] += _equilibria(self.model, x, p, hint)[0]
        try:
            again = lc.endemic_equilibria(self.model.with_values(self.points.changes(row)))
        except LassaError:
            return
        self.found[row] += [item.state.to_numpy() for item in again]

    def explain(self, findings: _Findings, row: int) -> None:
        states = self.model.system.states
        failing = [state for state in self.found[row] if self._wrong_at(row, state)]
        if failing:
            nearest = min(
                failing, key=lambda state: (len(self._wrong_at(row, state)), -sum(self._kind(state)))
            )
            for name, given in self._wrong_at(row, nearest).items():
                findings.contradict(name, self.points, row, given, nearest[states.index(name)])
            return
        findings.verdicts.update(dict.fromkeys(self.formulas, "contradicted"))
        findings.right_at_own.update(self.formulas)
        fault = "the population's total differs from the disease-free one"
        for place in np.flatnonzero(self._unbalanced(row))[:1]:
            gain, loss = told_apart(*(flow[place] for flow in self._flows(row)))
            fault = f"`{states[place]}` gains at the rate {gain}, and loses at the rate {loss}"
        findings.notes.append(f"{self.points.described(row)}, {fault} in the printed state.")
