"""A claim's record, and the rules that decide a number and a sign."""

from dataclasses import dataclass
from decimal import Decimal

import numpy as np
import sympy

from lassa_core.analysis.algebra import affordable
from lassa_core.model.core import Model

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


def matches(printed: str, computed: np.ndarray | float) -> np.ndarray:
    """Whether `computed` rounds or truncates to the printed digits, of which there count at least three.

    A further 1e-8 of the number allows for the errors that build up in Maple's 10-digit arithmetic.
    """
    number = Decimal(printed)
    unit = 10.0 ** min(int(number.as_tuple().exponent), number.adjusted() + 1 - _LEAST_DIGITS)
    size = abs(float(number))
    excess = (np.abs(computed) if number == 0 else np.multiply(computed, -1 if number < 0 else 1)) - size
    return (-unit / 2 - _MAPLE * size <= excess) & (excess < unit + _MAPLE * size)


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
