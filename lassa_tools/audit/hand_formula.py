"""Check an R0 formula that was derived by hand."""

from dataclasses import dataclass

import numpy as np

from lassa_core.analysis.threshold import next_generation, reproduction_numbers
from lassa_engine.model.expression import symbol
from lassa_engine.model.model import Model
from lassa_engine.numerics import structure
from lassa_engine.numerics.algebra import vectorised
from lassa_engine.numerics.disease_free import disease_free_many
from lassa_engine.numerics.formulas import disease_free_formula, r0_formulas
from lassa_tools.audit import typeset
from lassa_tools.audit.rules import difference

_DRAWS = 40


@dataclass(frozen=True)
class FormulaCheck:
    """A formula that does not agree may be the square of R0, or the number of the `block` with that state."""

    agrees: bool
    message: str
    is_square: bool = False
    block: str | None = None
    difference: str = ""  # from the derived formula, with its formulas between backticks


def check_r0(model: Model, formula: str) -> FormulaCheck:
    """Compare a formula with R0, the spectral radius of F V^-1, at the model's values and at 40 others.

    Args:
        model: The model from which R0 is derived.
        formula: In the model's names. A state stands for its disease-free value.
    """
    given, generation = model.expression(formula), next_generation(model)
    x, p, rests = _points(model)
    columns = dict(zip(model.inputs, np.hstack([rests, p]).T, strict=True))
    values = vectorised([given], lambda name: columns.get(name, np.nan * p[:, 0]))[0] + np.zeros(len(p))

    def matches(numbers: np.ndarray) -> bool:
        return bool(np.allclose(values[~np.isnan(numbers)], numbers[~np.isnan(numbers)], rtol=1e-7, atol=0))

    overall = reproduction_numbers(model, x, p)
    if matches(overall):
        return FormulaCheck(
            True, f"The formula agrees with R0 at all {np.isfinite(overall).sum()} points tried."
        )
    digits = 10 if np.isclose(values[0], generation.r0, rtol=2e-3) else 4
    found = f"The formula gives {values[0]:.{digits}g}, and R0 is {generation.r0:.{digits}g}"
    if matches(overall**2):
        message = f"{found}: it is the square of R0, which passes 1 at the same place."
        return FormulaCheck(False, message, is_square=True)
    for block in generation.blocks:
        if matches(reproduction_numbers(model, x, p, block.states[0])):
            message = f"{found}: it is right for the block {', '.join(block.states)} alone."
            return FormulaCheck(False, message, block=block.states[0])
    formulas = r0_formulas(model)
    nearest = min(generation.blocks, key=lambda block: abs(block.r0 - values[0]))
    derived = formulas and formulas.of(nearest.states[0])
    if derived is None:
        return FormulaCheck(False, f"{found}. They are not the same function of the parameters.")
    state = {symbol(name): item for name, item in disease_free_formula(model).items()}
    how = difference(model.in_base_values(given.xreplace(state)), model.in_base_values(derived))
    against = (
        f"Against the block {', '.join(nearest.states)}," if len(generation.blocks) > 1 else "In general"
    )
    return FormulaCheck(False, f"{found}. {against} {typeset.plain(how)}.", difference=how)


def _points(model: Model) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Initial values, parameters and disease-free states: the model's own, then others that make sense."""
    x, own = model.arrays()
    # Far from the model's values too, or a term that is small there could be left out unseen.
    draws = structure.generic(_DRAWS, own.shape[1])
    p = np.vstack([own, np.where(own != 0, own, 1) * (0.1 + draws[: _DRAWS // 2]), draws[_DRAWS // 2 :]])
    stays = _names_a_total(model) | np.isin(list(model.parameters), list(model.derived))
    if model.system.period is not None:
        stays |= np.isin(list(model.parameters), [item.name for item in model.system.period.free_symbols])
    x, p = model.follow(x.repeat(len(p), axis=0), np.where(stays, own, p))
    rests = disease_free_many(model.system, x, p)
    # Shares that sum to more than 1 make a flow negative, and the model means nothing there.
    program = model.system.program
    rates = program.rates(rests + 1e-9 * program.infected, p)
    sensible = ~(rates[:, program.is_infection | ~structure.births(program)] < 0).any(axis=1)
    sensible |= np.arange(len(p)) == 0
    return x[sensible], p[sensible], rests[sensible]


def _names_a_total(model: Model) -> np.ndarray:
    """The parameters, such as N, that equal a closed population's size, and so cannot change without it."""
    x, p = model.arrays()
    rest, doubled = disease_free_many(model.system, np.vstack([x, 2 * x]), p.repeat(2, axis=0))
    closed = [
        group
        for group in structure.populations(model.system.program)
        if doubled[group].sum() > 1.5 * rest[group].sum()
    ]
    totals = [rest[group].sum() for group in closed]
    return np.array([np.isclose(value, totals, rtol=1e-9).any() for value in p[0]], dtype=bool)
