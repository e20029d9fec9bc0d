"""Give a paper's failed claims the readings that a manuscript gets, and show where failed formulas differ."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from lassa_core.analysis.threshold import reproduction_numbers
from lassa_engine.formats.model_file import as_table, from_table
from lassa_engine.numerics.algebra import vectorised
from lassa_tools import text
from lassa_tools.audit import sides
from lassa_tools.audit.audit import Audit
from lassa_tools.audit.formula_comparison import sample
from lassa_tools.audit.manuscript import audit_manuscript
from lassa_tools.audit.points import told_apart
from lassa_tools.audit.readings import Reading, readings
from lassa_tools.audit.trial import Trial

Number: TypeAlias = Callable[[Trial], np.ndarray]
_STEP = 1e-6  # of a parameter, for its index
_TRIED = 20  # points at which two formulas may differ, if they agree at the paper's inputs


def as_manuscript(
    audit: Audit,
    printed: Mapping[str, Any],
    ids: Mapping[str, str],
    values: Mapping[str, float] | None = None,
) -> None:
    """Check the paper as a manuscript, and let each failed claim that passes there have that verdict.

    Args:
        audit: The paper's audit.
        printed: What the paper prints, as a `[printed]` table.
        ids: For claims of the audit, their ids in that check.
        values: Inputs that the paper gives elsewhere.
    """
    table = as_table(audit.model)
    for name, value in (values or {}).items():
        table["parameters"][name]["value"] = value
    typed = {name: entry for name, entry in audit.typed.items() if name in audit.model.inputs}
    claims = audit_manuscript(from_table(table | {"printed": {**printed, "inputs": typed}})).claims
    for id, there in ids.items():
        if audit.verdict(id) != "contradicted" or claims[there].verdict == "untestable":
            continue
        if claims[there].verdict == "contradicted":
            audit.annotate(id, "No other reading that fits the paper's claims rescues it.")
        else:
            audit.annotate(id, claims[there].note, claims[there].verdict)


def retest(
    audit: Audit,
    id: str,
    test: str,
    quantity: Callable[[Number, Trial], np.ndarray],
    block: str | None = None,
) -> None:
    """Test a failed statement about the number of a block, or of the whole model, under each other reading.

    `quantity` gives what is tested, from a function that gives that number for each version of the inputs.
    """
    if audit.verdict(id) != "contradicted":
        return
    for reading in readings(audit.model):
        if reading.block is None:
            measure = partial(quantity, partial(_number, reading, block))
            if audit.holds(partial(Audit.statement, id=id, where="", claim="", test=test, measure=measure)):
                audit.annotate(id, reading.of_number(), "reproduced")
                return
    audit.annotate(id, "It fails under each other reading of the equations' number too.")


def _number(reading: Reading, block: str | None, trial: Trial) -> np.ndarray:
    return reproduction_numbers(reading.split or trial.model, *trial.arrays(), block) ** reading.power


def index(number: Number, trial: Trial, name: str) -> np.ndarray:
    """The sensitivity index of a number, for `retest`."""
    lowered = trial.at(**{name: trial.draws[name] * (1 - _STEP)})
    return ((1 - number(lowered) / number(trial)) / _STEP).round(5)


def show_differences(audit: Audit) -> None:
    """Add to each contradicted formula one set of values at which it fails, and both numbers there."""
    for id, pair in audit.mismatches.items():
        if audit.verdict(id) != "contradicted":
            continue
        drawn = sample(pair, _TRIED, audit.model.inputs)
        points = {name: np.append(audit.model.values[name], sides.short(drawn[name])) for name in drawn}
        given, derived = np.broadcast_arrays(*map(np.atleast_1d, vectorised(pair, points.__getitem__)))
        differs = np.isfinite(given + derived) & ~np.isclose(given, derived, rtol=1e-9, atol=0)
        for row in np.flatnonzero(differs)[:1]:
            place = _place(audit, {name: values[row] for name, values in points.items()}, is_own=row == 0)
            printed, ours = told_apart(given[row], derived[row])
            what = "the first wrong entry" if ";" in audit.claims[id].printed else "the printed form"
            audit.annotate(id, f"{place}, {what} gives {printed}, and ours gives {ours}.")


def _place(audit: Audit, values: Mapping[str, float], is_own: bool) -> str:
    if not is_own:
        return "With " + text.joined(f"`{name} = {text.number(value)}`" for name, value in values.items())
    has_states = not values.keys().isdisjoint(audit.model.states)
    return "At the inputs in use" + (", with each state at its initial value" if has_states else "")
