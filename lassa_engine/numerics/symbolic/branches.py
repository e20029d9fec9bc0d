"""Replace each switch on the infected by the branch that a small infection takes."""

from collections.abc import Collection, Mapping

import numpy as np
import sympy

from lassa_engine.model.switches import If
from lassa_engine.model.values import vectorised


def as_taken(
    formula: sympy.Expr, infected: Collection[sympy.Symbol], point: Mapping[str, float]
) -> sympy.Expr:
    """The formula near a `point`, which gives every name's value. Other switches stay.

    At I = 0 itself, SymPy would give if(I > 0, I, 0) the slope 0, and max(I, 0) the slope 1/2.
    """
    if formula.free_symbols.isdisjoint(infected) or not formula.has(If, sympy.Min, sympy.Max, sympy.Abs):
        return formula

    def value(part: sympy.Expr) -> float:
        return float(vectorised([part], lambda name: np.float64(point[name]))[0])

    if isinstance(formula, If) and not formula.args[0].free_symbols.isdisjoint(infected):
        condition, then, otherwise = formula.args
        branch = then if value(condition) else otherwise
    elif isinstance(formula, sympy.Max):
        branch = max(formula.args, key=value)
    elif isinstance(formula, sympy.Min):
        branch = min(formula.args, key=value)
    elif isinstance(formula, sympy.Abs):
        branch = -formula.args[0] if value(formula.args[0]) < 0 else formula.args[0]
    else:
        return formula.func(*(as_taken(part, infected, point) for part in formula.args))
    return as_taken(branch, infected, point)
