"""A claim's record, and the rules that decide a number, a sign and a verdict."""

import re
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
import sympy

from lassa_engine.model.expression import symbol
from lassa_engine.model.model import Model
from lassa_engine.numerics.symbolic.factoring import as_one_fraction
from lassa_engine.numerics.symbolic.sizes import NoFormula
from lassa_tools.audit.formula_comparison import Inputs, discrepancy
from lassa_tools.audit.trial import DRAWN, OWN, RECOVERED

VERDICTS = ("reproduced", "recovered", "contradicted", "depends", "untestable")
OTHER_FORMULA = "another formula"  # what we find, where a printed one fails only at other values
_LEAST_DIGITS = 3
_MAPLE = 1e-8  # of a number: the errors that build up in Maple's 10-digit arithmetic
_UNMOVED = 1e-7  # of a value: a smaller change between versions of the inputs is taken for numerical error
_MOST_TERMS = 2_000  # in a sum that a proof multiplies out, which takes SymPy a second or two


@dataclass(frozen=True)
class Claim:
    id: str
    where: str
    claim: str
    printed: str
    computed: str
    verdict: str
    note: str
    weight: str = "step"  # or "result", where a result of the paper changes if it fails
    follows_from: str = ""  # the id of the error that makes it fail


def matches(printed: str, computed: np.ndarray | float) -> np.ndarray:
    """Whether `computed` rounds to the printed digits, or truncates to them if there are three or more."""
    number = float(printed)
    computed_size = np.abs(computed) if number == 0 else np.multiply(computed, np.sign(number))
    excess = computed_size - abs(number)
    less, more = allowance(printed)
    return (-less <= excess) & (excess < more)


def allowance(printed: str) -> tuple[float, float]:
    """By how much the size of a number may be less, and by how much more, than the printed one.

    A whole number below 100 is taken as exact to three digits: 1 means 1.00. Zeros that end a larger one
    may come from rounding, after its third digit. A further 1e-8 of the number allows for the errors that
    build up in Maple's 10-digit arithmetic.
    """
    number = Decimal(printed)
    last_digit = int(number.as_tuple().exponent)
    third_digit = number.adjusted() + 1 - _LEAST_DIGITS
    lost_by_truncating = 10.0 ** min(last_digit, third_digit)
    if "." not in printed:
        last_digit = min(int(number.normalize().as_tuple().exponent), third_digit)
    lost_by_rounding = 10.0**last_digit / 2
    spare = _MAPLE * abs(float(number))
    return lost_by_rounding + spare, max(lost_by_truncating, lost_by_rounding) + spare


def matches_between(printed: str, low: float, high: float) -> bool:
    """Whether some value from `low` to `high` matches the printed number."""
    return bool(matches(printed, np.clip(float(printed), low, high)))


def judged(values: np.ndarray, holds: np.ndarray) -> tuple[str, str]:
    """The verdict over the versions of the inputs, and a note on those that move the measured `values`."""
    by_version = values.reshape(len(values), -1)
    moved = np.asarray(~np.isclose(by_version, by_version[OWN], rtol=_UNMOVED, atol=0).all(axis=1))
    usable = np.asarray(np.isfinite(by_version).all(axis=1))
    if not usable[OWN]:
        return "untestable", "It has no value at the paper's inputs."
    notes = ["It uses recovered inputs."] if moved[RECOVERED] else []
    holds_in_draws = np.empty(0, dtype=bool)
    if moved[DRAWN].any():
        holds_in_draws = holds[DRAWN][usable[DRAWN]]
        notes += _notes_on_draws(values[DRAWN], holds_in_draws)
    if (holds_in_draws != holds[OWN]).any():
        verdict = "depends"
    elif holds[OWN]:
        verdict = "recovered" if moved[RECOVERED] else "reproduced"
    else:
        verdict = "contradicted"
    return verdict, " ".join(notes)


def _notes_on_draws(values: np.ndarray, holds: np.ndarray) -> list[str]:
    """`values` are those of all the draws, and `holds` is for the draws that gave a value."""
    counts = f"{holds.sum()} of {len(holds)} draws"
    if failed := len(values) - len(holds):
        counts += f" ({failed} more had no value)"
    notes = [f"Our assumed inputs affect it, and it holds in {counts} of them."]
    if values.ndim == 1 and len(holds):
        notes.append(f"There the value runs from {np.nanmin(values):.3g} to {np.nanmax(values):.3g}.")
    return notes


def never_negative(expression: sympy.Expr, model: Model) -> bool:
    """A proof, where it returns True: the expression is a ratio of polynomials with coefficients of one sign.

    Each fraction is first written u/(1 + u), so that every symbol ranges over all positive numbers. One
    whose range reaches below 0 may stand only in a factor with an even power.
    """
    inputs = {symbol(name): item for name, item in model.inputs.items()}
    signed = {name for name, item in inputs.items() if item.range and item.range[0] < 0}
    fractions = {name: name / (1 + name) for name in inputs.keys() - signed if inputs[name].is_fraction}
    try:
        numerator, denominator = as_one_fraction(expression.xreplace(fractions), _MOST_TERMS).as_numer_denom()
    except NoFormula:
        return False
    sign = 1
    for factor in [*sympy.Mul.make_args(numerator), *sympy.Mul.make_args(denominator)]:
        base, power = factor.as_base_exp()
        if not power.is_Integer or not base.is_polynomial():
            return False
        if power % 2:
            signs = {sympy.sign(item) for item in sympy.expand(base).as_coefficients_dict().values()}
            if len(signs) > 1 or base.free_symbols & signed:
                return False
            sign *= signs.pop()
    return bool(sign >= 0)


def difference(given: sympy.Expr, derived: sympy.Expr, inputs: Inputs | None = None) -> str:
    """How a formula differs from the derived one, with the spare factor or term between backticks."""
    return re.sub(r"(?<=formula )(times|plus) (.*)", r"\1 `\2`", discrepancy(given, derived, inputs))
