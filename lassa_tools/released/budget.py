"""SymPy on a budget of function calls. The outcome depends on what SymPy has in its cache."""

import inspect
import sys
from collections.abc import Callable
from types import FrameType
from typing import TypeVar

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
