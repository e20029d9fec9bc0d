"""SymPy on a budget."""

import inspect
import sys
from collections.abc import Callable, Sequence
from types import FrameType
from typing import TypeVar

import numpy as np
import sympy

from lassa_engine.model.values import vectorised as vectorised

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
