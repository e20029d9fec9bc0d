"""Count an error in a manuscript once: link each claim that is right for the wrong one before it."""

from functools import partial
from itertools import combinations

import numpy as np
import sympy

import lassa_core as lc
from lassa_engine.errors import LassaError
from lassa_engine.formats.model_file import as_table, from_table
from lassa_engine.model.expression import symbol
from lassa_tools.audit.audit import Audit
from lassa_tools.audit.points import evaluated
from lassa_tools.audit.readings import Reading
from lassa_tools.audit.reproduction_claims import Fit, Reader
from lassa_tools.audit.rules import matches, matches_between
from lassa_tools.audit.trial import Trial


def link_errors(audit: Audit, reading: Reading) -> None:
    failed = {id for id, claim in audit.claims.items() if claim.verdict == "contradicted"}
    if "disease_free" in failed:
        _link_to_rest(audit, reading)
    if "r0_formula" in failed:
        _link_to_formula(audit, reading)
    loose = [id for id in _unexplained(audit) if id.startswith("index_")]
    for one, other in combinations(loose, 2):
        pair = audit.claims[one], audit.claims[other]
        swapped = all(matches(mine.printed, float(theirs.computed)) for mine, theirs in (pair, pair[::-1]))
        audit.follows(other, one, swapped, "The two indices are swapped.")


def _unexplained(audit: Audit) -> list[str]:
    return [
        id for id, claim in audit.claims.items() if claim.verdict == "contradicted" and not claim.follows_from
    ]


def _link_to_rest(audit: Audit, reading: Reading) -> None:
    model = reading.split or audit.model
    healthy = {
        name: text for name, text in model.printed["disease_free"].items() if name not in model.infected
    }
    try:
        at_printed = from_table({**as_table(model), "disease_free": healthy})
        reader = Reader(Audit(at_printed, at_printed.inputs, {}, typed=model.printed.get("inputs")))
        there = reader.kindest()
        failing = [item for item in reader.statements if item.id in _unexplained(audit)]
        proofs = {item.id: reader.fit(item, there) != Fit.NONE for item in failing}
    except LassaError:
        return  # the printed state gives no R0, so nothing can follow from it
    for id, proved in proofs.items():
        audit.follows(id, "disease_free", proved, "It is right at the printed disease-free state.")


def _link_to_formula(audit: Audit, reading: Reading) -> None:
    model = audit.model
    formula = model.expression(model.printed["r0_formula"])
    failing = _unexplained(audit)
    if "r0" in failing:
        proved = _could_give(audit, formula, model.printed["r0"])
        audit.follows("r0", "r0_formula", proved, "It is the value of the printed formula.")
    names = [name for name in model.parameters if f"index_{name}" in failing]
    if not names:
        return
    rest = {symbol(name): value for name, value in lc.disease_free_formula(model).items()}
    written_out = formula.xreplace(rest)
    if not {item.name for item in written_out.free_symbols} <= model.inputs.keys():
        written_out = formula  # a disease-free state has no formula, so it can only be held fixed
    for name in names:
        forms = [model.in_base_values(written_out, keep=name), written_out]  # with values following, or fixed
        indices = [symbol(name) * form.diff(symbol(name)) / form for form in forms]
        proved = any(_could_give(audit, index, model.printed["indices"][name]) for index in indices)
        audit.follows(f"index_{name}", "r0_formula", proved, "It is the index of the printed formula.")


def _could_give(audit: Audit, formula: sympy.Expr, printed: str) -> bool:
    """Whether a formula gives a printed number, from inputs that may have been rounded."""
    return matches_between(printed, *audit.unrounded_range(partial(_at_rest, formula)))


def _at_rest(formula: sympy.Expr, trial: Trial) -> np.ndarray:
    _, p = trial.arrays()
    return evaluated(formula, trial.model, trial.rest(), p)
