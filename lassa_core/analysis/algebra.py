"""SymPy on a budget, and the comparison of two formulas."""

import sys
from collections.abc import Callable
from typing import TypeVar

import numpy as np
import sympy

Result = TypeVar("Result")
_CALLS = 4_000_000  # a few seconds


class _Spent(BaseException):
    """Not an Exception, because SymPy catches those."""


def affordable(work: Callable[[], Result], calls: int = _CALLS) -> Result | None:
    """The result of `work`, or None if it takes too many function calls.

    Counting calls, not seconds, gives a slow laptop the same report as a fast one.
    """

    def count(*_: object) -> None:
        nonlocal calls
        calls -= 1
        if calls < 0:
            raise _Spent

    before = sys.getprofile()
    sys.setprofile(count)
    try:
        return work()
    except (_Spent, RecursionError):
        return None
    finally:
        sys.setprofile(before)


def shortest(expression: sympy.Expr) -> sympy.Expr:
    """The expression factored, or with common terms taken out, whichever is shorter."""
    factored = affordable(lambda: sympy.factor(expression), _CALLS // 4)
    forms = [sympy.factor_terms(expression), *([] if factored is None else [factored])]
    return min(forms, key=sympy.count_ops)


def at_random(expressions: list[sympy.Expr], seed: int) -> np.ndarray:
    """The expressions' values where each symbol has one seeded value between 0 and 1."""
    symbols = sorted(set().union(*(item.free_symbols for item in expressions)), key=str)
    draws = np.random.default_rng(seed).uniform(0.05, 0.95, len(symbols))
    point = {name: sympy.Float(value, 40) for name, value in zip(symbols, draws, strict=True)}
    return np.array([complex(item.xreplace(point).evalf(40)) for item in expressions])


def identical(one: sympy.Expr, other: sympy.Expr) -> bool:
    """Whether two formulas agree to 12 digits at 5 random points, as only equal ones do in practice."""
    return all(np.isclose(*at_random([one, other], seed), rtol=1e-12, atol=1e-30) for seed in range(5))


def discrepancy(given: sympy.Expr, derived: sympy.Expr) -> str:
    """How a formula differs from the derived one: by a factor or by a term, whichever is shorter."""

    def forms() -> list[tuple[str, sympy.Expr]]:
        found = [("plus", sympy.factor(given - derived))]
        if derived != 0:
            rooted = any(not power.exp.is_Integer for power in (given / derived).atoms(sympy.Pow))
            positive = {
                item: sympy.Symbol(item.name, positive=True) for item in (given + derived).free_symbols
            }
            ratio = sympy.factor((given / derived) ** (2 if rooted else 1)).xreplace(positive)
            found.append(("times", sympy.sqrt(ratio) if rooted else ratio))
        return found

    word, rest = min(affordable(forms) or [("", sympy.S.Zero)], key=lambda form: sympy.count_ops(form[1]))
    if not word or len(str(rest)) > 240:
        return "it differs from the derived formula by no short factor or term"
    return f"it is the derived formula {word} {rest}"
