"""Check an R0 formula that was derived by hand."""

from dataclasses import dataclass

import numpy as np
import sympy

from lassa_core.analysis.threshold import next_generation, reproduction_numbers
from lassa_engine.model.expression import symbol
from lassa_engine.model.model import Model
from lassa_engine.numerics.formulas import disease_free_formula, r0_formulas
from lassa_tools.audit import typeset
from lassa_tools.audit.points import around, require_survivors, told_apart
from lassa_tools.audit.rules import difference
from lassa_tools.audit.trial import OWN


@dataclass(frozen=True)
class FormulaCheck:
    """A formula that does not agree may be the square of R0, or the number of the `block` with that state."""

    agrees: bool
    message: str
    is_square: bool = False
    block: str | None = None
    difference: str = ""  # from the derived formula, with its formulas between backticks


def check_r0(model: Model, formula: str) -> FormulaCheck:
    """Compare a formula with R0, the spectral radius of F V^-1, at the model's values and around them.

    That includes the other side of any min, max or if. If they differ, the message says where.

    Args:
        model: The model from which R0 is derived.
        formula: In the model's names. A state stands for its disease-free value.
    """
    given = model.expression(formula)
    generation = next_generation(model)
    require_survivors(model)
    points = around(model, [given])
    values = points.values(given)

    def first_difference(numbers: np.ndarray) -> int | None:
        return points.first_sure(points.differ(values, numbers), model)

    overall = reproduction_numbers(model, points.x, points.p)
    row = first_difference(overall)
    if row is None:
        compared = np.isfinite(overall) & ~points.differ(values, overall) & np.isfinite(values)
        return FormulaCheck(True, f"The formula agrees with R0 at all {compared.sum()} points compared.")
    subject = "The formula" if row == OWN else f"{typeset.plain(points.described(row))}, the formula"
    found = "{} gives {}, and R0 is {}".format(subject, *told_apart(values[row], overall[row]))
    if first_difference(overall**2) is None:
        message = f"{found}: it is the square of R0, which passes 1 at the same place."
        return FormulaCheck(False, message, is_square=True)
    for block in generation.blocks:
        if first_difference(reproduction_numbers(model, points.x, points.p, block.states[0])) is None:
            message = f"{found}: it is right for the block {', '.join(block.states)} alone."
            return FormulaCheck(False, message, block=block.states[0])

    nearest = min(generation.blocks, key=lambda block: abs(block.r0 - values[OWN]))
    how = difference_from_block(model, given, nearest.states[0])
    if not how:
        return FormulaCheck(False, f"{found}. They are not the same function of the parameters.")
    against = (
        f"Against the block {', '.join(nearest.states)}," if len(generation.blocks) > 1 else "In general"
    )
    return FormulaCheck(False, f"{found}. {against} {typeset.plain(how)}.", difference=how)


def difference_from_block(model: Model, given: sympy.Expr, state: str, power: float = 1) -> str:
    """How a formula differs from a power of that of the block with `state`; nothing if we derive none."""
    formulas = r0_formulas(model)
    derived = None if formulas is None else formulas.of(state)
    if derived is None:
        return ""
    if given.has(sympy.Max) and not derived.has(sympy.Max):  # it covers several blocks, and ours only one
        return ""
    rest = {symbol(name): item for name, item in disease_free_formula(model).items()}
    wanted = model.in_base_values(derived) ** sympy.Rational(power)
    return difference(model.in_base_values(given.xreplace(rest)), wanted, model.inputs)
