"""A claim's record, and the rules that decide a number, a sign and a verdict."""

import re
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
import sympy

from lassa_engine.model.model import Model
from lassa_engine.numerics.algebra import affordable
from lassa_tools.audit.formula_comparison import discrepancy
from lassa_tools.audit.trial import DRAWN, OWN, RECOVERED

VERDICTS = ("reproduced", "recovered", "contradicted", "depends", "untestable")
_LEAST_DIGITS = 3
_MAPLE = 1e-8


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
    """Whether `computed` rounds to the printed digits, or truncates to them if there are three or more.

    A whole number below 100 is taken as exact to three digits: 1 means 1.00. A further 1e-8 of the number
    allows for the errors that build up in Maple's 10-digit arithmetic.
    """
    number = Decimal(printed)
    last_digit = int(number.as_tuple().exponent)
    unit = 10.0 ** min(last_digit, number.adjusted() + 1 - _LEAST_DIGITS)
    size = abs(float(number))
    excess = (np.abs(computed) if number == 0 else np.multiply(computed, -1 if number < 0 else 1)) - size
    rounding = (10.0**last_digit if "." in printed else unit) / 2
    return (-rounding - _MAPLE * size <= excess) & (excess < max(unit, rounding) + _MAPLE * size)


def judged(values: np.ndarray, holds: np.ndarray) -> tuple[str, str]:
    """The verdict over the versions of the inputs, and a note on those that move the measured `values`."""
    by_version = values.reshape(len(values), -1)
    moved = np.asarray(~np.isclose(by_version, by_version[OWN], rtol=1e-7, atol=0).all(axis=1))
    usable = np.asarray(np.isfinite(by_version).all(axis=1))
    if not usable[OWN]:
        return "untestable", "It has no value at the paper's inputs."
    drawn = holds[DRAWN][usable[DRAWN]] if moved[DRAWN].any() else np.empty(0, dtype=bool)
    notes = ["It uses recovered inputs."] if moved[RECOVERED] else []
    if moved[DRAWN].any():
        failed = (~usable[DRAWN]).sum()
        counts = f"{drawn.sum()} of {len(drawn)} draws" + (f" ({failed} more had no value)" if failed else "")
        notes.append(f"Our assumed inputs affect it, and it holds in {counts} of them.")
        if values.ndim == 1 and len(drawn):
            low, high = np.nanmin(values[DRAWN]), np.nanmax(values[DRAWN])
            notes.append(f"There the value runs from {low:.3g} to {high:.3g}.")
    if (drawn != holds[OWN]).any():
        verdict = "depends"
    elif holds[OWN]:
        verdict = "recovered" if moved[RECOVERED] else "reproduced"
    else:
        verdict = "contradicted"
    return verdict, " ".join(notes)


def never_negative(expression: sympy.Expr, model: Model) -> bool:
    """A proof, where it returns True: the expression is a ratio of polynomials with coefficients of one sign.

    Each fraction is first written u/(1 + u), so that every symbol ranges over all positive numbers.
    """
    fractions = {
        item: item / (1 + item) for item in expression.free_symbols if model.inputs[item.name].is_fraction
    }

    def prove() -> bool:
        sign = 1
        for part in sympy.together(expression.xreplace(fractions)).as_numer_denom():
            for factor in sympy.Mul.make_args(part):
                base, power = factor.as_base_exp()
                if not power.is_Integer or not base.is_polynomial():
                    return False
                if power % 2:
                    signs = {sympy.sign(item) for item in sympy.expand(base).as_coefficients_dict().values()}
                    if len(signs) > 1:
                        return False
                    sign *= signs.pop()
        return bool(sign >= 0)

    return bool(affordable(prove))


def difference(given: sympy.Expr, derived: sympy.Expr) -> str:
    """How a formula differs from the derived one, with the spare factor or term between backticks."""
    return re.sub(r"(?<=formula )(times|plus) (.*)", r"\1 `\2`", discrepancy(given, derived))
