"""Find values on the other side of each min, max, abs and if, where a formula takes another form."""

from collections.abc import Iterable
from itertools import combinations

import numpy as np
import sympy

from lassa_engine.model.parts import Parameter
from lassa_engine.model.switches import Floor, Less, LessOrEqual, Mod
from lassa_tools.text import significant

# Powers of 10 by which a value is moved: in fine steps at first, since two switches may lie close together.
_DECADES = np.append(np.arange(1, 17) / 8, np.arange(2.5, 12.1, 0.5))
_FACTORS = 10.0 ** np.column_stack([_DECADES, -_DECADES]).ravel()
_HIGH_SHARES = [0.9, 0.99, 1.0]  # which the factors step over
_DIGITS = 3  # so that a reader can type the value


def margins(formulas: Iterable[sympy.Expr]) -> list[sympy.Expr]:
    """For each switch in the formulas, an expression that changes its sign there."""
    found = set()
    for formula in formulas:
        for part in formula.atoms(sympy.Min, sympy.Max, Less, LessOrEqual, Mod):
            found |= {one - other for one, other in combinations(part.args, 2)}
        found |= {part.args[0] for part in formula.atoms(sympy.Abs, sympy.sign, sympy.Heaviside)}
        found |= {part.args[0] - 1 for part in formula.atoms(Floor)}
    return sorted(found, key=str)


def short(values: np.ndarray) -> np.ndarray:
    """The values cut to a few digits."""
    return np.vectorize(significant, otypes=[float])(values, _DIGITS)


def values_to_try(value: float, about: Parameter) -> np.ndarray:
    """Other values that a parameter can take, with the nearest first."""
    moved = short((value or 1.0) * _FACTORS)
    values = np.concatenate([moved, _HIGH_SHARES, -moved])
    return values[about.allows(values)]


def crossings(own: float, scanned: np.ndarray) -> list[int]:
    """The first place in a scan of a margin with each sign that its `own` value does not have."""
    places = [np.flatnonzero(np.sign(scanned) == sign) for sign in (-1, 1) if sign != np.sign(own)]
    return [int(found[0]) for found in places if len(found)]
