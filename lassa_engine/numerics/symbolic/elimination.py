"""Solve equations as one would by hand: take the simplest for one unknown, and put that into the others.

A step touches only the equations that have its unknown, so separate populations are solved separately.
Each equation is an expression that equals 0. Where there is a choice of roots, a known solution in numbers
decides, so only one line of working is ever followed.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

import numpy as np
import sympy

from lassa_engine.model.values import vectorised
from lassa_engine.numerics.symbolic.factoring import factored
from lassa_engine.numerics.symbolic.sizes import NoFormula, fits, length

MOST_TERMS = 400  # in a step: enough for three states that all exchange people, at rates of their own
_LONGEST_VALUE = 300  # several printed lines; beyond that a number tells a reader more
_LONGEST_WORKING = 6_000  # of all the equations and values on the way, which take a second or two

_Point = Mapping[str, float]


def solved(
    equations: Sequence[sympy.Expr], unknowns: Sequence[sympy.Symbol], point: _Point
) -> dict[sympy.Symbol, sympy.Expr]:
    """The unknowns that the equations fix, in terms of the other symbols and of any that they leave free.

    `point` has every symbol's value at the wanted solution. Linear equations need none.

    Raises:
        NoFormula: A step would be too large, or no equation is of a kind that we can solve.
    """
    working = _Working()
    waiting = [_essential(working.factored(equation), unknowns, point) for equation in equations]
    steps = {}
    while waiting := [equation for equation in waiting if equation != 0]:
        equation, unknown, roots = _easiest(waiting, unknowns)
        waiting.remove(equation)
        steps[unknown] = working.value(_nearest(roots, unknown, point))
        for place, other in enumerate(waiting):
            if other.has(unknown):
                substituted = working.factored(other.xreplace({unknown: steps[unknown]}))
                waiting[place] = _essential(substituted, unknowns, point)

    solution: dict[sympy.Symbol, sympy.Expr] = {}
    for unknown, value in reversed(steps.items()):  # each value has only later unknowns in it
        solution[unknown] = working.value(value.xreplace(solution))
    return solution


class _Working:
    """Tidies each line of one solution, and stops it when the lines together are too long."""

    def __init__(self) -> None:
        self.length = 0

    def factored(self, line: sympy.Expr) -> sympy.Expr:
        self.length += length(line)
        if self.length > _LONGEST_WORKING:
            raise NoFormula
        return _product(line)

    def value(self, line: sympy.Expr) -> sympy.Expr:
        product = self.factored(line)
        if not fits([product], _LONGEST_VALUE):
            raise NoFormula
        return product


def collected(total: sympy.Expr, *unknowns: sympy.Symbol) -> dict[sympy.Expr, sympy.Expr]:
    """The coefficient of each part that has unknowns in it: a*x + b*x + c gives {x: a + b, 1: c}."""
    coefficients = defaultdict(list)
    for term in sympy.Add.make_args(total):
        coefficient, part = term.as_independent(*unknowns, as_Add=False)
        coefficients[part].append(coefficient)
    return {part: sympy.Add(*terms) for part, terms in coefficients.items()}


def _product(expression: sympy.Expr) -> sympy.Expr:
    product = factored(expression, MOST_TERMS)
    if product.has(sympy.nan, sympy.zoo):
        raise NoFormula
    return product


def _essential(product: sympy.Expr, unknowns: Sequence[sympy.Symbol], point: _Point) -> sympy.Expr:
    """The factor that makes an equation hold: of S*(r - c*S) it is r - c*S, unless S is 0 at the point."""
    if product == 0:
        return product
    factors = []
    for factor in sympy.Mul.make_args(product):
        base, power = factor.as_base_exp()
        if power.is_negative or factor.free_symbols.isdisjoint(unknowns):
            continue
        factors.append(base if power.is_positive else factor)
    if not factors:  # it holds only at special values of the parameters, if at all
        raise NoFormula
    if len(factors) == 1:
        return factors[0]
    return min(factors, key=lambda factor: _imbalance(sympy.Add.make_args(factor), point))


def _nearest(roots: Sequence[sympy.Expr], unknown: sympy.Symbol, point: _Point) -> sympy.Expr:
    if len(roots) == 1:
        return roots[0]
    return min(roots, key=lambda root: _imbalance([root, -unknown], point))


def _imbalance(terms: Sequence[sympy.Expr], point: _Point) -> float:
    """How far the terms are from cancelling at the point, from 0 to 1."""
    values = np.array(vectorised(terms, lambda name: np.float64(point[name])))
    if not np.isfinite(values).all():
        return 1.0
    return abs(values.sum()) / np.abs(values).sum() if values.any() else 0.0


def _easiest(
    equations: Sequence[sympy.Expr], unknowns: Sequence[sympy.Symbol]
) -> tuple[sympy.Expr, sympy.Symbol, list[sympy.Expr]]:
    """The equation to solve next, its unknown and its roots. Linear equations come first."""
    wanted = set(unknowns)
    in_order = sorted(equations, key=lambda item: (len(item.free_symbols & wanted), length(item)))
    for equation in in_order:
        present = equation.free_symbols
        parts = {name: collected(equation, name) for name in unknowns if name in present}
        linear = [name for name in parts if parts[name].keys() <= {name, sympy.S.One}]
        if linear:
            name = min(linear, key=lambda name: _burden(parts[name][name], wanted))
            return equation, name, [-parts[name].get(sympy.S.One, sympy.S.Zero) / parts[name][name]]
    equation = in_order[0]
    name, *others = equation.free_symbols & wanted
    if others:
        raise NoFormula
    return equation, name, _nonlinear_roots(equation, name)


def _burden(divisor: sympy.Expr, unknowns: Collection[sympy.Symbol]) -> tuple[bool, int]:
    """To divide by an unknown raises the degree of the other equations, which is worse than any length."""
    return not divisor.free_symbols.isdisjoint(unknowns), length(divisor)


def _nonlinear_roots(equation: sympy.Expr, x: sympy.Symbol) -> list[sympy.Expr]:
    """The roots of a quadratic, or of two terms that balance, such as r*log(K/x) and mu."""
    parts = collected(equation, x)
    if parts.keys() <= {x**2, x, sympy.S.One}:
        a, b, c = (parts.get(x**power, sympy.S.Zero) for power in (2, 1, 0))
        radical = _square_root(b**2 - 4 * a * c)
        return [(-b + radical) / (2 * a), (-b - radical) / (2 * a)]
    if len(parts) != 2:
        raise NoFormula
    simpler, harder = sorted(parts, key=length)
    return [_inverted(sympy.powsimp(harder / simpler), -parts[simpler] / parts[harder], x)]


def _square_root(expression: sympy.Expr) -> sympy.Expr:
    """One of the two square roots, with each squared factor taken out of it."""
    outside = inside = sympy.S.One
    for factor in sympy.Mul.make_args(_product(expression)):
        base, power = factor.as_base_exp()
        if power.is_even:
            outside *= base ** (power / 2)
        else:
            inside *= factor
    return outside * sympy.sqrt(inside)


def _inverted(left: sympy.Expr, right: sympy.Expr, x: sympy.Symbol) -> sympy.Expr:
    """Solve left = right, where x occurs once, by undoing each operation on x from the outside in."""
    if left.count(x) != 1:
        raise NoFormula
    while left != x:
        if left.is_Add:
            term, left = left.as_independent(x)
            right -= term
        elif left.is_Mul:
            factor, left = left.as_independent(x)
            right /= factor
        elif left.is_Pow and left.base.has(x):
            right **= 1 / left.exp
            left = left.base
        elif isinstance(left, sympy.exp):
            right = sympy.log(right)
            left = left.args[0]
        elif isinstance(left, sympy.log):
            right = sympy.exp(right)
            left = left.args[0]
        else:
            raise NoFormula
    return right
