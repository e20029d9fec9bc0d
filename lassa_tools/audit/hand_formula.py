"""Check an R0 formula that was derived by hand."""

from dataclasses import dataclass

import numpy as np
import sympy

from lassa_core.analysis.threshold import NextGeneration, next_generation, reproduction_numbers
from lassa_engine.model.expression import symbol
from lassa_engine.model.model import Model
from lassa_engine.numerics import structure
from lassa_engine.numerics.algebra import vectorised
from lassa_engine.numerics.disease_free import disease_free_many
from lassa_engine.numerics.formulas import disease_free_formula, r0_formulas
from lassa_tools.audit import typeset
from lassa_tools.audit.rules import difference

_DRAWS = 40
_AGREEMENT = 1e-7  # between a formula and R0: looser than the error of the disease-free state
_ALIKE_IN_PRINT = 2e-3  # two numbers this close get 10 digits, since 4 might not tell them apart
_FEW_INFECTED = 1e-9  # enough to give each infection flow its sign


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
    given = model.expression(formula)
    generation = next_generation(model)
    x, p, rests = _points(model)
    values = _values(given, model, rests, p)

    def matches(numbers: np.ndarray) -> bool:
        known = ~np.isnan(numbers)
        return bool(np.allclose(values[known], numbers[known], rtol=_AGREEMENT, atol=0))

    overall = reproduction_numbers(model, x, p)
    if matches(overall):
        return FormulaCheck(
            True, f"The formula agrees with R0 at all {np.isfinite(overall).sum()} points tried."
        )
    digits = 10 if np.isclose(values[0], generation.r0, rtol=_ALIKE_IN_PRINT) else 4
    found = f"The formula gives {values[0]:.{digits}g}, and R0 is {generation.r0:.{digits}g}"
    if matches(overall**2):
        message = f"{found}: it is the square of R0, which passes 1 at the same place."
        return FormulaCheck(False, message, is_square=True)
    for block in generation.blocks:
        if matches(reproduction_numbers(model, x, p, block.states[0])):
            message = f"{found}: it is right for the block {', '.join(block.states)} alone."
            return FormulaCheck(False, message, block=block.states[0])
    return _against_nearest_block(model, generation, given, values[0], found)


def _values(formula: sympy.Expr, model: Model, states: np.ndarray, p: np.ndarray) -> np.ndarray:
    """The formula for each row of states and parameters; NaN if it has the time in it."""
    columns = dict(zip(model.inputs, np.hstack([states, p]).T, strict=True))
    (values,) = vectorised([formula], lambda name: columns.get(name, np.full(len(p), np.nan)))
    return np.broadcast_to(values, len(p))


def _against_nearest_block(
    model: Model, generation: NextGeneration, given: sympy.Expr, value: float, found: str
) -> FormulaCheck:
    """How a wrong formula differs from that of the block whose number is nearest to its `value`."""
    formulas = r0_formulas(model)
    nearest = min(generation.blocks, key=lambda block: abs(block.r0 - value))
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
    initial, own = model.arrays()
    # Far from the model's values too, or a term that is small there could be left out unseen.
    near, far = np.split(structure.generic(_DRAWS, own.shape[1]), 2)
    scales = np.where(own != 0, own, 1)
    drawn = np.vstack([own, scales * (0.1 + near), far])
    p = np.where(_held_parameters(model), own, drawn)
    x, p = model.follow(initial.repeat(len(p), axis=0), p)
    rests = disease_free_many(model.system, x, p)
    kept = ~_has_negative_flow(model, rests, p)
    kept[0] = True  # the model's own values
    return x[kept], p[kept], rests[kept]


def _held_parameters(model: Model) -> np.ndarray:
    """The parameters that are not drawn: totals, those that follow others, and those in the period."""
    held = list(model.derived)
    if model.system.period is not None:
        held += [item.name for item in model.system.period.free_symbols]
    return _names_a_total(model) | np.isin(list(model.parameters), held)


def _has_negative_flow(model: Model, rests: np.ndarray, p: np.ndarray) -> np.ndarray:
    """Shares that sum to more than 1 make a flow negative, and the model means nothing there."""
    program = model.system.program
    rates = program.rates(rests + _FEW_INFECTED * program.infected, p)
    may_be_negative = structure.births(program) & ~program.is_infection  # as logistic births are
    return np.asarray((rates[:, ~may_be_negative] < 0).any(axis=1))


def _names_a_total(model: Model) -> np.ndarray:
    """The parameters, such as N, that equal a closed population's size, and so cannot change without it."""
    x, p = model.arrays()
    rest, doubled = disease_free_many(model.system, np.vstack([x, 2 * x]), p.repeat(2, axis=0))
    totals = []
    for group in structure.populations(model.system.program):
        is_closed = doubled[group].sum() > 1.5 * rest[group].sum()  # it doubles too, and an open one stays
        if is_closed:
            totals.append(rest[group].sum())
    return np.array([np.isclose(value, totals, rtol=1e-9).any() for value in p[0]], dtype=bool)
