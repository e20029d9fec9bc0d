"""Check an R0 formula that was derived by hand."""

from dataclasses import dataclass

import numpy as np

from lassa_core.analysis import structure
from lassa_core.analysis.algebra import discrepancy, vectorised
from lassa_core.analysis.disease_free import disease_free_many
from lassa_core.analysis.formulas import disease_free_formula, r0_formulas
from lassa_core.analysis.threshold import next_generation, radii
from lassa_core.model.core import Model
from lassa_core.model.expression import symbol

_DRAWS = 40


@dataclass(frozen=True)
class FormulaCheck:
    agrees: bool
    message: str


def check_r0(model: Model, formula: str) -> FormulaCheck:
    """Compare a formula with R0 at the model's values and at others. A state is its disease-free value."""
    given, generation = model.expression(formula), next_generation(model)
    x, p = model.arrays()
    # Far from the model's values too, or a term that is small there could be left out unseen.
    draws = structure.generic(_DRAWS, p.shape[1])
    p = np.vstack([p, np.where(p != 0, p, 1) * (0.1 + draws[: _DRAWS // 2]), draws[_DRAWS // 2 :]])
    x = x.repeat(len(p), axis=0)
    rests = disease_free_many(model.system, x, p)
    columns = dict(zip(model.inputs, np.hstack([rests, p]).T, strict=True))
    values = vectorised([given], lambda name: columns.get(name, np.nan * p[:, 0]))[0] + np.zeros(len(p))

    # Shares that sum to more than 1 make a flow negative, and the model means nothing there.
    program = model.system.program
    rates = program.rates(rests + 1e-9 * program.infected, p)
    sensible = ~(rates[:, program.is_infection | ~structure.births(program)] < 0).any(axis=1)
    sensible |= np.arange(len(p)) == 0
    x, p, values = x[sensible], p[sensible], values[sensible]

    def matches(numbers: np.ndarray) -> bool:
        return bool(np.allclose(values[~np.isnan(numbers)], numbers[~np.isnan(numbers)], rtol=1e-8, atol=0))

    overall = radii(model, x, p)
    if matches(overall):
        return FormulaCheck(
            True, f"The formula agrees with R0 at all {np.isfinite(overall).sum()} points tried."
        )
    found = f"The formula gives {values[0]:.10g}, and R0 is {generation.r0:.10g}"
    if matches(overall**2):
        return FormulaCheck(False, f"{found}: it is the square of R0, which passes 1 at the same place.")
    for block in generation.blocks:
        if matches(radii(model, x, p, block.states[0])):
            return FormulaCheck(False, f"{found}: it is right for the block {', '.join(block.states)} alone.")
    formulas = r0_formulas(model)
    nearest = min(generation.blocks, key=lambda block: abs(block.r0 - values[0]))
    derived = formulas and formulas.of(nearest.states[0])
    if derived is None:
        return FormulaCheck(False, f"{found}. They are not the same function of the parameters.")
    state = {symbol(name): item for name, item in disease_free_formula(model).items()}
    against = (
        f" Against the block {', '.join(nearest.states)}," if len(generation.blocks) > 1 else " In general"
    )
    return FormulaCheck(False, f"{found}.{against} {discrepancy(given.xreplace(state), derived)}.")
