"""Which flows can move anyone while only some states are filled. The answer comes from the expressions.

A ratio of polynomials is 0 everywhere if it is 0 at a few random points, so such a rate is simply tried.
Any other may be 0 for a long time, or for most values, and still run: a campaign, a threshold or a pulse.
So the empty states are put into its formula, and it is live unless that leaves 0.
"""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np
import sympy

from lassa_engine.model.expression import TIME, symbol
from lassa_engine.model.switches import Floor, If, Less, LessOrEqual
from lassa_engine.model.system import System
from lassa_engine.numerics import structure

_POINTS = 3
_HIGHEST_POWER = 20  # a higher one can underflow to 0


def live_flows(system: System, present: np.ndarray, p: np.ndarray | None = None) -> np.ndarray:
    """The flows that run at some time with the states `present`: for the parameters `p`, or else for any."""
    x = structure.generic(_POINTS, len(present)) * present
    tried = structure.generic(len(system.parameters)) if p is None else p
    live = (np.nan_to_num(system.program.rates(x, tried)) != 0).any(axis=0)

    known = {symbol(name): sympy.S.Zero for name in system.named(~present)}
    if p is not None:
        known |= {symbol(name): _number(value) for name, value in zip(system.parameters, p, strict=True)}
    for flow in np.flatnonzero(~live & ~is_rational(system)):
        rate = system.rates[flow]
        has_zero_factor = any(known.get(factor) == 0 for factor in sympy.Mul.make_args(rate))
        live[flow] = not has_zero_factor and _with(system.written_out(rate), known) not in (0, sympy.nan)
    return live


def filled(
    system: System,
    start: np.ndarray,
    allowed: np.ndarray,
    p: np.ndarray | None = None,
    shut: np.ndarray | bool = False,
) -> np.ndarray:
    """The states `start`, and all those among `allowed` to which flows that are not `shut` lead."""
    while True:
        running = live_flows(system, start, p) & np.logical_not(shut)
        fed = structure.targets(system.program, running) & allowed
        if not (fed & ~start).any():
            return start
        start = start | fed


@lru_cache(maxsize=64)
def is_rational(system: System) -> np.ndarray:
    """Whether each rate is a ratio of polynomials in the states and parameters, with no time in it."""

    def is_other(part: sympy.Expr) -> bool:
        if part.is_Pow:
            return not (part.exp.is_Integer and abs(part.exp) <= _HIGHEST_POWER)
        return part == TIME or not (part.is_Atom or part.is_Add or part.is_Mul)

    return ~system.rates_with(is_other)


@lru_cache(maxsize=64)
def can_shut(system: System) -> np.ndarray:
    """The flows other than infection that a state may switch off, such as max(I - beds, 0)."""

    def is_switch_on_a_state(part: sympy.Expr) -> bool:
        is_switch = isinstance(part, Less | LessOrEqual | Floor | sympy.Max | sympy.Min)
        return is_switch and not system.uses(part).isdisjoint(system.states)

    return system.rates_with(is_switch_on_a_state) & ~system.is_infection


def _number(value: float) -> sympy.Expr:
    return sympy.Float(value) if value else sympy.S.Zero


def _with(formula: sympy.Expr, known: Mapping[sympy.Symbol, sympy.Expr]) -> sympy.Expr:
    """The formula with the `known` values put in, and with each switch that they settle decided."""
    if formula.free_symbols.isdisjoint(known):
        return formula
    if formula.is_Symbol:
        return known[formula]
    if isinstance(formula, If):  # the other branch may have no value
        condition, then, otherwise = formula.args
        decided = _with(condition, known)
        if decided.is_Number:
            return _with(then if decided else otherwise, known)

    parts = [_with(part, known) for part in formula.args]
    if any(part.has(sympy.nan, sympy.zoo) for part in parts) and not (formula.is_Mul or formula.is_Pow):
        others = [part for part in parts if part != 0 and not part.has(sympy.nan, sympy.zoo)]
        return sympy.Add(*others) if formula.is_Add else sympy.nan
    if isinstance(formula, Less | LessOrEqual) and (sign := _sign(parts[1] - parts[0])):
        return sympy.Integer(sign > 0)
    if isinstance(formula, sympy.Max | sympy.Min):
        return _extreme(formula.func, parts)
    if isinstance(formula, sympy.Abs):  # SymPy's attempts to decide a nested one take minutes
        return sympy.Abs(*parts, evaluate=parts[0].is_Number)
    return formula.func(*parts)


def _extreme(function: type, parts: list[sympy.Expr]) -> sympy.Expr:
    """A min or a max, which is 0 if one argument is and the others lie on its far side."""
    far_side = -1 if function is sympy.Max else 1
    others = [part for part in parts if not part.is_zero]
    if len(others) < len(parts) and all(_sign(part) == far_side for part in others):
        return sympy.S.Zero
    return function(*parts, evaluate=all(part.is_Number for part in parts))


def _sign(formula: sympy.Expr) -> int:
    """1 or -1 where the form of a formula of positive names shows its sign, and else 0."""
    if formula.is_number:
        return int(sympy.sign(formula)) if formula.is_real else 0
    if formula.is_Symbol or isinstance(formula, sympy.exp):
        return 1
    signs = [_sign(part) for part in formula.args]
    if formula.is_Mul:
        return int(np.prod(signs))
    if formula.is_Add and len(set(signs)) == 1:
        return signs[0]
    return int(formula.is_Pow and signs[0] == 1)
