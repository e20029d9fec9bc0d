"""A formula's shortest form, and its values at random points."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import sympy

from lassa_engine.model.values import vectorised as vectorised
from lassa_engine.numerics.symbolic.factoring import factored
from lassa_engine.numerics.symbolic.sizes import NoFormula

# Factoring multiplies out first. With more terms that takes longer, and seldom ends in a shorter form.
_MOST_TERMS = 20


def shortest(expression: sympy.Expr) -> sympy.Expr:
    """The expression factored, or with common terms taken out, whichever has fewer symbols."""
    forms = [sympy.factor_terms(expression)]
    with suppress(NoFormula):
        forms.append(factored(expression, _MOST_TERMS))
    return min(forms, key=_symbol_count)


def _symbol_count(expression: sympy.Expr) -> int:
    return sum(part.is_Symbol for part in sympy.preorder_traversal(expression))


def at_random(expressions: Sequence[sympy.Expr], points: int) -> np.ndarray:
    """Values of shape (expression, point), where each symbol takes seeded values between 0 and 1."""
    rng = np.random.default_rng(0)
    values = vectorised(expressions, lambda _: rng.uniform(0.05, 0.95, points))
    return np.array([np.broadcast_to(value, points) for value in values], dtype=float)
