"""SymPy on a budget, and the comparison of two formulas."""

import inspect
import sys
from collections.abc import Callable, Sequence
from types import FrameType
from typing import TypeVar

import numpy as np
import sympy

from lassa_core.model.values import vectorised as vectorised

Result = TypeVar("Result")
_CALLS = 1_200_000  # a few seconds


class _Spent(BaseException):
    """Not an Exception, because SymPy catches those."""


def affordable(work: Callable[[], Result], calls: int = _CALLS) -> Result | None:
    """The result of `work`, or None if it takes too many function calls.

    Counting calls, not seconds, gives a slow laptop the same report as a fast one.
    """

    def count(frame: FrameType, *_: object) -> None:
        nonlocal calls
        calls -= 1
        # Python ignores an exception in a generator that it is closing, and would then stop counting.
        if calls < 0 and not frame.f_code.co_flags & inspect.CO_GENERATOR:
            raise _Spent

    before = sys.gettrace()
    sys.settrace(count)
    try:
        return work()
    except (_Spent, RecursionError):
        return None
    finally:
        sys.settrace(before)


def shortest(expression: sympy.Expr) -> sympy.Expr:
    """The expression factored, or with common terms taken out, whichever has fewer symbols."""
    factored = affordable(lambda: sympy.factor(expression), _CALLS // 16)
    forms = [sympy.factor_terms(expression), *([] if factored is None else [factored])]
    return min(forms, key=lambda form: sum(part.is_Symbol for part in sympy.preorder_traversal(form)))


def at_random(expressions: Sequence[sympy.Expr], points: int) -> np.ndarray:
    """Values of shape (expression, point), where each symbol takes seeded values between 0 and 1."""
    rng = np.random.default_rng(0)
    values = vectorised(expressions, lambda _: rng.uniform(0.05, 0.95, points))
    return np.array([np.broadcast_to(value, points) for value in values], dtype=float)


def identical(one: sympy.Expr, other: sympy.Expr) -> bool:
    """Whether two formulas agree to 10 digits at 20 random points, as in practice only equal ones do."""
    values = at_random([one, other], 20)
    rounding = 1e-13 if 0 in (one, other) else 0.0
    return bool(
        np.isfinite(values).any()
        and np.allclose(values[0], values[1], rtol=1e-10, atol=rounding, equal_nan=True)
    )


def discrepancy(given: sympy.Expr, derived: sympy.Expr) -> str:
    """How a formula differs from the derived one: by a factor or by a term, whichever is shorter."""
    parts = {*given.atoms(sympy.Symbol, sympy.Add), *derived.atoms(sympy.Symbol, sympy.Add)}
    factors = sorted(parts, key=lambda part: (sympy.count_ops(part), str(part)))
    forms = {"times": _as_product(given / derived, factors) if 0 not in (given, derived) else None}
    forms["plus"] = _as_product(given - derived, factors)
    if forms["plus"] is None and (forms["times"] is None or sympy.count_ops(forms["times"]) > 6):
        tidy = sympy.expand if (given - derived).is_polynomial() else sympy.factor
        forms["plus"] = affordable(lambda: sympy.factor_terms(tidy(given - derived)), _CALLS // 24)
    found = {word: form for word, form in forms.items() if form is not None and len(str(form)) < 260}
    if not found:
        return "it differs from the derived formula by no short factor or term"
    word = min(found, key=lambda word: sympy.count_ops(found[word]))
    return f"it is the derived formula {word} {found[word]}"


def _as_product(expression: sympy.Expr, factors: list[sympy.Expr]) -> sympy.Expr | None:
    """The expression as a number times powers of `factors`, if it is one.

    Its logarithm is then linear in theirs, so least squares finds the powers. That takes milliseconds,
    where factoring a fraction in 15 symbols takes minutes.
    """
    values = at_random([expression, sympy.E, *factors], 3 * len(factors) + 20)
    with np.errstate(all="ignore"):
        logs = np.log(np.abs(values))
    if not np.isfinite(logs).all():
        return None
    independent = [1]
    for row in range(2, len(logs)):
        if np.linalg.matrix_rank(logs[[*independent, row]], 1e-7) > len(independent):
            independent.append(row)
    powers = np.linalg.lstsq(logs[independent].T, logs[0])[0][1:]
    halves = {row: round(2 * power) for row, power in zip(independent[1:], powers, strict=True)}
    with np.errstate(all="ignore"):
        rest = values[0] / np.prod([values[row] ** (half / 2) for row, half in halves.items()], axis=0)
    if not np.allclose(rest, rest[0], rtol=1e-7, atol=0):
        return None
    number = sympy.nsimplify(float(f"{rest[0]:.8g}"), rational=True)
    return sympy.Mul(number, *(factors[row - 2] ** sympy.Rational(half, 2) for row, half in halves.items()))
