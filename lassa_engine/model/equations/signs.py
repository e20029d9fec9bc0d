"""Bound an expression over all states and all times, by interval arithmetic, and so find its sign.

The bounds may be wider than the truth, and are never narrower. Both branches of an `if` count, since other
values of the parameters may take the other one.
"""

import math
from collections.abc import Callable, Mapping
from functools import cache, reduce

import numpy as np
import sympy

from lassa_engine.model.parts import Parameter
from lassa_engine.model.system import System

Interval = tuple[float, float]
_ANY: Interval = (-math.inf, math.inf)
_NOT_NEGATIVE: Interval = (0.0, math.inf)
NUDGE = 1e-6  # far above rounding, and far below any difference that a modeller means


class Bounds:
    """The bounds of expressions, given those of the parameters. States and the time are 0 or more."""

    def __init__(self, system: System, parameters: Mapping[str, Interval]) -> None:
        self.definitions = system.definitions
        self.parameters = parameters
        self.of: Callable[[sympy.Expr], Interval] = cache(self._of)

    @classmethod
    def at(cls, system: System, values: Mapping[str, float]) -> "Bounds":
        """With each parameter at one value."""
        return cls(system, {name: (value, value) for name, value in values.items()})

    @classmethod
    def whatever_the_values(cls, system: System, inputs: Mapping[str, Parameter]) -> "Bounds":
        """With each parameter at any value that it may be given."""
        may_be_negative = [name for name in system.parameters if inputs[name].allows(np.array(-1.0))]
        return cls(system, dict.fromkeys(may_be_negative, _ANY))

    def sign(self, item: sympy.Expr) -> int:
        """1 or -1; or 0 if the expression is always 0, or may have either sign."""
        low, high = self.of(item)
        return int(high > 0) - int(low < 0)

    def peak(self, item: sympy.Expr) -> float:
        """The bound that is farthest from 0, such as a campaign's while it runs. An infinite one is 1."""
        low, high = self.of(item)
        farthest = low if self.sign(item) < 0 else high
        return farthest if math.isfinite(farthest) else math.copysign(1.0, farthest)

    def _of(self, item: sympy.Expr) -> Interval:
        if item in self.definitions:
            return self.of(self.definitions[item])
        if item.is_Symbol:
            return self.parameters.get(item.name, _NOT_NEGATIVE)
        if item.is_Atom:
            return float(item), float(item)
        rule = _RULES.get(type(item).__name__, lambda *_: _ANY)
        with np.errstate(all="ignore"):
            low, high = rule(*map(self.of, item.args))
        return _ANY if math.isnan(low) or math.isnan(high) else (float(low), float(high))


def own_values(system: System, inputs: Mapping[str, Parameter]) -> dict[str, float]:
    """The parameters' values. One at 0 or at an end of its range may hide a sign, so it is nudged inwards."""
    return {name: _nudged(inputs[name]) for name in system.parameters}


def _nudged(parameter: Parameter) -> float:
    value = parameter.value
    low, high = parameter.range or (0.0, 1.0 if parameter.is_fraction else math.inf)
    step = NUDGE * (abs(value) or 1.0)
    if value == high != low:
        return value - step
    return value + step if value in (low, 0) else value


def _times(one: Interval, other: Interval) -> Interval:
    corners = [a * b if a and b else 0.0 for a in one for b in other]  # so that 0 times infinity is 0
    return min(corners), max(corners)


def _size(interval: Interval) -> Interval:
    low, high = interval
    return max(low, -high, 0.0), max(-low, high)


def _power(base: Interval, exponent: Interval) -> Interval:
    is_whole = exponent[0] == exponent[1] and exponent[0].is_integer()
    if not is_whole:
        base = max(base[0], 0.0), max(base[1], 0.0)  # below 0 it has no value
    elif exponent[0] % 2 == 0:
        base = _size(base)
    elif exponent[0] < 0 and base[0] < 0 <= base[1]:
        return _ANY
    corners = np.power.outer(np.add(base, 0.0), exponent)  # adding 0 turns -0 into 0
    return corners.min(), corners.max()


def _rising(function: Callable[..., float]) -> Callable[..., Interval]:
    """The rule for a function that never falls with any of its arguments."""

    def rule(*arguments: Interval) -> Interval:
        lows, highs = zip(*arguments, strict=True)
        return function(*lows), function(*highs)

    return rule


def _wave(function: Callable[[float], float]) -> Callable[[Interval], Interval]:
    return lambda angle: (function(angle[0]),) * 2 if angle[0] == angle[1] else (-1.0, 1.0)


_RULES: dict[str, Callable[..., Interval]] = {
    "Add": _rising(lambda *terms: sum(terms)),
    "Mul": lambda *factors: reduce(_times, factors),
    "Pow": _power,
    "Abs": _size,
    "Min": _rising(min),
    "Max": _rising(max),
    "exp": _rising(np.exp),
    "log": _rising(lambda value: np.log(max(value, 0.0))),
    "tanh": _rising(np.tanh),
    "Floor": _rising(np.floor),
    "sin": _wave(np.sin),
    "cos": _wave(np.cos),
    "Mod": lambda _, divisor: (min(divisor[0], 0.0), max(divisor[1], 0.0)),
    "If": lambda _, then, otherwise: (min(then[0], otherwise[0]), max(then[1], otherwise[1])),
}
