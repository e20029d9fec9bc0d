"""Audit the `[printed]` table of a model file, by the rules that the papers get."""

from collections.abc import Callable
from functools import partial

import lassa_core as lc
from lassa_engine.errors import AnalysisError
from lassa_engine.formats.input_file import Printed
from lassa_engine.model.model import Model
from lassa_tools import text
from lassa_tools.audit.audit import Audit
from lassa_tools.audit.error_links import link_errors
from lassa_tools.audit.hand_formula import difference_from_block
from lassa_tools.audit.joint_rounding import require_one_set_of_inputs
from lassa_tools.audit.points import require_survivors, told_apart
from lassa_tools.audit.readings import Reading as Reading
from lassa_tools.audit.reproduction_claims import Fit, Reader, Statement
from lassa_tools.audit.rules import OTHER_FORMULA
from lassa_tools.audit.state_claims import check_disease_free, check_endemic


def audit_manuscript(model: Model) -> Audit:
    """Check what a paper prints against the model that it prints, under the kindest reading that fits it all.

    Args:
        model: A model with a `[printed]` table.

    Returns:
        An audit whose `claims` have the ids disease_free, r0_formula, r0, block_NAME, index_NAME and endemic.
    """
    audit = Audit(model, model.inputs, {}, typed=model.printed.get("inputs"))
    _check_state(audit, "disease_free", "The disease-free state", check_disease_free)
    reading = _check_reproduction(audit)
    _check_state(audit, "endemic", "The endemic state", check_endemic)
    audit.mark_results(*audit.claims)
    link_errors(audit, reading)
    return audit


def _attempt(audit: Audit, id: str, where: str, claim: str, check: Callable[[], None]) -> None:
    try:
        check()
    except AnalysisError as error:
        audit.untestable(id, where, claim, f"We cannot derive it: {error}")


def _check_state(audit: Audit, id: str, claim: str, check: Callable[[Audit, str], None]) -> None:
    if audit.model.printed.get(id):
        _attempt(audit, id, "Equilibrium", claim, partial(check, audit, claim))


def _check_reproduction(audit: Audit) -> Reading:
    """Judge R0, the blocks and the indices. Returns the reading that they share."""
    reader = Reader(audit)
    if not reader.statements:
        return Reading()
    try:
        require_survivors(audit.model)
        reading = reader.kindest()
    except AnalysisError as error:
        for item in reader.statements:
            audit.untestable(item.id, item.where, item.claim, f"We cannot derive it: {error}")
        return Reading()
    for item in reader.statements:
        _attempt(audit, item.id, item.where, item.claim, partial(_judge, reader, item, reading))
    numbers = [
        item for item in reader.statements if audit.verdict(item.id) != "untestable" and not item.is_formula
    ]
    require_one_set_of_inputs(
        audit, {item.id: reader.measure(item, reader.sense(item, reading)) for item in numbers}
    )
    return reading


def _judge(reader: Reader, item: Statement, reading: Reading) -> None:
    audit, sense = reader.audit, reader.sense(item, reading)
    fails = reader.fit(item, reading) == Fit.NONE
    if fails and reader.is_factor(item):
        raise AnalysisError(
            f"{item.block} infects its own population only through another, and the number of that cycle can "
            "be split between the two in many ways."
        )
    notes = _reading_notes(audit.model, item, reading if item.index else sense)
    notes.append(sense.of_indices())
    if item.is_formula:
        _judge_formula(reader, item, sense, notes)
    else:
        audit.printed[item.id] = Printed(item.text, item.where)
        audit.number(item.id, item.claim, reader.measure(item, sense), " ".join(filter(None, notes)))
    if fails:
        audit.annotate(item.id, _alone_note(reader, item))


def _reading_notes(model: Model, item: Statement, reading: Reading) -> list[str]:
    if item.block:  # whose claim names it already
        return [reading.of_number() if reading.power != 1 else reading.note]
    sentences = reading.of_number()
    notes = [sentences.replace("We read it", "We read `R0`") if item.index else sentences]
    if reading.block and not item.index:
        notes.append(
            f"The spectral radius of the whole model is {text.digits(lc.r0(reading.split or model))}."
        )
    return notes


def _judge_formula(reader: Reader, item: Statement, sense: Reading, notes: list[str]) -> None:
    reader.require_no_time(item)
    fields = item.id, item.where, item.claim, f"`{item.text}`"
    points, difference = reader.holding_points(item, sense), reader.difference(item, sense)
    if points is not None or difference is None:
        reader.audit.record(*fields, "the same", "reproduced", notes=[*notes, points.note if points else ""])
        return
    given, derived = told_apart(difference.given, difference.derived)
    notes.append(f"{difference.place}, the formula gives {given}, and the equations give {derived}.")
    model = sense.split or reader.model
    state = sense.block or lc.next_generation(model).dominant.states[0]
    how = _for_a_lesser_block(reader, item, sense)
    how = how or difference_from_block(model, model.expression(item.text), state, sense.power)
    notes.append(f"As printed, {how}." if how else "")
    computed = text.number(difference.derived, 10) if difference.is_at_own_values else OTHER_FORMULA
    if difference.is_at_own_values and not item.block:
        computed = f"`R0` = {computed}"
    reader.audit.record(*fields, computed, "contradicted", notes=notes)


def _for_a_lesser_block(reader: Reader, item: Statement, sense: Reading) -> str:
    """Says so if a formula for R0 is right for a block on the other side of 1, which is no fair reading."""
    generation = lc.next_generation(reader.model)
    for block in generation.blocks:
        is_unfair = (block.r0 < 1) != (generation.r0 < 1) and not item.block
        if is_unfair and reader.fit(item, Reading(block.states[0], sense.power)) == Fit.EXACT:
            return (
                f"it is right for `{block.states[0]}` and its stages alone, but others decide the threshold"
            )
    return ""


def _alone_note(reader: Reader, item: Statement) -> str:
    """For a statement that fails: any reading that would suit it alone, but not the other claims."""
    for reading in reader.readings():
        if not reading.holds_states and reader.is_exact(item, reading):
            return (
                f"Alone it would hold, for {reading.in_brief()}, but one reading must serve all the claims."
            )
    return ""
