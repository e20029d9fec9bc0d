"""How large a formula is, and how large it would be if multiplied out. Finding that out takes no algebra."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import sympy

_DEEPEST = 40  # SymPy takes about ten Python frames for each level, and Python allows 1,000
_MOST_COMPARISONS = 28  # as in a min of eight, whose derivative takes SymPy about a second
_COUNTLESS = 10_000  # terms: above every limit, so that an estimate can stop there


class NoFormula(Exception):
    """The algebra would be too large, or we know no closed form."""


@dataclass(frozen=True)
class _Size:
    length: int  # the names, numbers and operations, each as often as it is printed
    depth: int
    comparisons: int


def fits(
    expressions: Iterable[sympy.Expr],
    longest: int,
    meanings: Mapping[sympy.Symbol, sympy.Expr] | None = None,
) -> bool:
    """Whether the lengths add up to at most `longest`, and no expression is nested too deeply for SymPy.

    A name in `meanings` counts as the formula that it stands for, which may use the names before it.
    """
    known: dict[sympy.Expr, _Size] = {}
    for name, body in (meanings or {}).items():
        known[name] = _size(body, known)
    sizes = [_size(expression, known) for expression in expressions]
    if any(size.depth > _DEEPEST or size.comparisons > _MOST_COMPARISONS for size in sizes):
        return False
    return sum(size.length for size in sizes) <= longest


def length(expression: sympy.Expr) -> int:
    """The number of names, numbers and operations."""
    return _size(expression, {}).length


def comparisons(expression: sympy.Expr) -> int:
    """How many SymPy may try, each time that it builds the expression, to decide its min, max and abs."""
    return _size(expression, {}).comparisons


def _size(expression: sympy.Expr, known: dict[sympy.Expr, _Size]) -> _Size:
    """A part that occurs many times is measured once, and is then `known`."""
    if expression in known:
        return known[expression]
    parts = [_size(part, known) for part in expression.args]
    compared = sum(part.comparisons for part in parts)
    if isinstance(expression, sympy.Min | sympy.Max | sympy.Abs):
        pairs = max(math.comb(len(parts), 2), 1)
        compared = pairs * (1 + compared)  # each pair, with all that is inside it
    known[expression] = _Size(
        length=1 + sum(part.length for part in parts),
        depth=1 + max((part.depth for part in parts), default=0),
        comparisons=compared,
    )
    return known[expression]


def terms_multiplied_out(expression: sympy.Expr) -> int:
    """An upper estimate. The terms of a denominator or an argument count too, since SymPy expands those."""
    parts = [terms_multiplied_out(part) for part in expression.args]
    if expression.is_Add:
        terms = sum(parts)
    elif expression.is_Mul:
        terms = math.prod(parts)
    elif expression.is_Pow:
        in_base, in_exponent = parts
        # SymPy multiplies out the number in an exponent, such as the 2 in n + 2. Each term of the result
        # is one way to draw that many terms of the base, with repeats.
        number, _ = expression.exp.as_coeff_Add()
        draws = max(math.ceil(min(abs(number), _COUNTLESS)), 1)
        terms = math.comb(in_base + draws - 1, draws) * in_exponent
    else:
        terms = max(parts, default=1)
    return min(terms, _COUNTLESS)
