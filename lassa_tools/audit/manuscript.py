"""Audit the `[printed]` table of a model file, by the rules that the papers get."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import combinations

import numpy as np
import sympy

import lassa_core as lc
from lassa_engine.errors import AnalysisError, InputError, LassaError
from lassa_engine.formats.input_file import Printed
from lassa_engine.formats.model_file import as_table, from_table
from lassa_engine.model.model import Model
from lassa_engine.reading import to_number
from lassa_tools.audit import typeset
from lassa_tools.audit.audit import Audit
from lassa_tools.audit.hand_formula import check_r0
from lassa_tools.audit.rules import judged, matches
from lassa_tools.audit.trial import OWN, Trial

_INDEX_ERROR = 2e-9  # of `elasticities`
_ROUGH_INDEX_ERROR = 3e-5  # of `Trial.index`


@dataclass(frozen=True)
class Reading:
    """What a paper may mean by R0: the number of one `block` or of all, to a `power`."""

    block: str | None = None
    power: int = 1
    note: str = ""


def audit_manuscript(model: Model) -> Audit:
    """Check what a paper prints against the model that it prints.

    Args:
        model: A model with a `[printed]` table.

    Returns:
        An audit whose `claims` have the ids disease_free, r0_formula, r0 and index_NAME.
    """
    printed = model.printed
    numbers = {
        f"index_{name}": Printed(value, "Sensitivity") for name, value in printed.get("indices", {}).items()
    }
    if "r0" in printed:
        numbers["r0"] = Printed(printed["r0"], "Value of R0")
    audit = Audit(model, model.inputs, numbers)

    def attempt(id: str, where: str, claim: str, check: Callable[[str], None]) -> None:
        try:
            check(claim)
        except AnalysisError as error:
            audit.untestable(id, where, claim, f"We cannot derive it: {error}")

    if printed.get("disease_free"):
        attempt("disease_free", "Equilibrium", "The disease-free state", lambda claim: _rest(audit, claim))
    reading = _kindest_reading(model)
    if "r0_formula" in printed:
        attempt(
            "r0_formula",
            "Formula for R0",
            "The formula for `R0`",
            lambda claim: _formula(audit, claim, reading),
        )
    if "r0" in printed:
        attempt("r0", "Value of R0", "The value of `R0`", lambda claim: _value(audit, claim, reading))
    for name in printed.get("indices", {}):
        claim = f"The sensitivity index of `{name}`"
        attempt(f"index_{name}", "Sensitivity", claim, partial(_index, audit, name, reading))
    audit.mark_results(*audit.claims)
    _link_errors(audit)
    return audit


def _readings(model: Model) -> list[Reading]:
    """The usual one first. A block is no fair reading if it stands on the other side of 1."""
    generation = lc.next_generation(model)
    square = "We read it as the square of the spectral radius, which passes 1 at the same place."
    readings = [Reading(), Reading(None, 2, square)]
    for block in generation.blocks if len(generation.blocks) > 1 else ():
        if (block.r0 < 1) == (generation.r0 < 1):
            note = (
                f"We read it as the number of `{block.states[0]}` and its stages alone. That of the whole "
                f"model is {typeset.digits(generation.r0)}."
            )
            readings.append(Reading(block.states[0], 1, note))
    return readings


def _kindest_reading(model: Model) -> Reading:
    """The reading that agrees with the most of what is printed."""

    def agreements(reading: Reading) -> int:
        number = lc.r0(model, reading.block) ** reading.power
        indices = reading.power * lc.elasticities(model, block=reading.block)
        printed = model.printed.get("indices", {})
        hits = [
            matches(printed[name], indices[name])
            for name in printed
            if np.isfinite(indices.get(name, np.nan))
        ]
        if "r0" in model.printed:
            hits.append(matches(model.printed["r0"], number))
        if "r0_formula" in model.printed:
            hits.append(
                np.isclose([_at_rest(model, model.printed["r0_formula"])], number, rtol=1e-7, atol=0)[0]
            )
        return int(np.sum(hits))

    try:
        return max(_readings(model), key=agreements)
    except AnalysisError:
        return Reading()


def _at_rest(model: Model, formula: str) -> float:
    """A formula's value, with each state at its disease-free value."""
    state = {
        model.expression(name): sympy.Float(value)
        for name, value in lc.disease_free(model).state.dropna().items()
    }
    return model.evaluate(model.expression(formula).xreplace(state))


def _is_number(text: str) -> bool:
    try:
        to_number(text)
    except InputError:
        return False
    return True


def _rest(audit: Audit, claim: str) -> None:
    printed, rest = audit.model.printed["disease_free"], lc.disease_free(audit.model)
    trial, holds = audit.trial, {}
    derived = dict(zip(audit.model.states, trial.rest().T, strict=True))
    for name, text in printed.items():
        if _is_number(text):
            holds[name] = matches(text, derived[name])
        else:  # in which a state stands for its initial value
            holds[name] = np.isclose(trial.value(text), derived[name], rtol=1e-7, atol=0)
    values = np.column_stack([derived[name] for name in printed])
    verdict, about = judged(values, np.all(list(holds.values()), axis=0))
    shown = [name for name in printed if not holds[name][OWN]] or list(printed)
    audit.record(
        "disease_free",
        "Equilibrium",
        claim,
        "; ".join(f"`{name} = {printed[name]}`" for name in shown),
        "; ".join(f"`{name}` = {rest.state[name]:.10g}" for name in shown),
        verdict,
        notes=[about],
    )


def _formula(audit: Audit, claim: str, reading: Reading) -> None:
    model, formula = audit.model, audit.model.printed["r0_formula"]
    check = check_r0(model, formula)
    agrees = check.agrees or check.is_square or (check.block is not None and check.block == reading.block)
    computed, notes = "the same", [reading.note]
    if not agrees:
        given, derived = _at_rest(model, formula), lc.r0(model, reading.block) ** reading.power
        computed = f"`R0` = {derived:.10g}"
        notes.append(f"The formula gives {typeset.digits(given)}.")
        if check.block is not None:
            notes.append(
                f"It is right for `{check.block}` and its stages alone, but others decide the threshold."
            )
        elif check.difference:
            notes.append(f"As printed, {check.difference}.")
    verdict = "reproduced" if agrees else "contradicted"
    audit.record("r0_formula", "Formula for R0", claim, f"`{formula}`", computed, verdict, notes=notes)


def _value(audit: Audit, claim: str, reading: Reading) -> None:
    lc.r0(audit.model)  # which says why, if there is none
    audit.number("r0", claim, lambda trial: trial.r0(reading.block) ** reading.power, reading.note)


def _index(audit: Audit, name: str, reading: Reading, claim: str) -> None:
    model, printed = audit.model, float(audit.printed[f"index_{name}"].value)
    block = reading.block or lc.next_generation(model).dominant.states[0]
    exact = lc.elasticities(model, block=block).get(name)
    if exact is None:
        raise AnalysisError(f"{name} is an initial value, and we take indices of parameters only.")
    exact = printed if abs(reading.power * exact - printed) < _INDEX_ERROR else reading.power * exact

    def index(trial: Trial) -> np.ndarray:
        rough = trial.index(name, block)
        shifts = rough - rough[OWN]
        return exact + reading.power * np.where(abs(shifts) > _ROUGH_INDEX_ERROR, shifts, 0)

    audit.number(f"index_{name}", claim, index)


def _link_errors(audit: Audit) -> None:
    """Count an error once: link each claim that is right for the wrong one before it."""
    model, printed = audit.model, audit.model.printed
    failed = {id for id, claim in audit.claims.items() if claim.verdict == "contradicted"}
    if "disease_free" in failed:
        _link_to_rest(audit, failed)
    if "r0_formula" in failed:
        formula = printed["r0_formula"]
        if "r0" in failed and not audit.claims["r0"].follows_from:
            proved = bool(matches(printed["r0"], _at_rest(model, formula)))
            audit.follows("r0", "r0_formula", proved, "It is the value of the printed formula.")
        rest = {model.expression(name): value for name, value in lc.disease_free_formula(model).items()}
        indices = lc.elasticities(model, model.expression(formula).xreplace(rest))
        for name in (name for name in indices.index if f"index_{name}" in failed):
            proved = bool(matches(printed["indices"][name], indices[name]))
            audit.follows(f"index_{name}", "r0_formula", proved, "It is the index of the printed formula.")
    loose = [
        id
        for id in audit.claims
        if id in failed and id.startswith("index_") and not audit.claims[id].follows_from
    ]
    for one, other in combinations(loose, 2):
        pair = audit.claims[one], audit.claims[other]
        swapped = all(matches(mine.printed, float(theirs.computed)) for mine, theirs in (pair, pair[::-1]))
        audit.follows(other, one, swapped, "The two indices are swapped.")


def _link_to_rest(audit: Audit, failed: set[str]) -> None:
    model, printed = audit.model, audit.model.printed
    healthy = {name: text for name, text in printed["disease_free"].items() if name not in model.infected}
    try:
        at_printed = from_table({**as_table(model), "disease_free": healthy})
        number, indices = lc.r0(at_printed), lc.elasticities(at_printed)
        proofs = {
            f"index_{name}": matches(text, indices.get(name, np.nan))
            for name, text in printed.get("indices", {}).items()
        }
        if "r0" in printed:
            proofs["r0"] = matches(printed["r0"], number)
        if "r0_formula" in printed:
            proofs["r0_formula"] = np.asarray(check_r0(at_printed, printed["r0_formula"]).agrees)
    except LassaError:
        return  # the printed state gives no R0, so nothing can follow from it
    for id in failed.intersection(proofs):
        audit.follows(id, "disease_free", bool(proofs[id]), "It is right at the printed disease-free state.")
