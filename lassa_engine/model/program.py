"""A model as plain numerical functions. It needs NumPy alone, so worker processes can run it."""

import math
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce
from typing import Any

import numpy as np

from lassa_engine.errors import SolverError
from lassa_engine.model import complex_step

TRACE = 1e-140  # far below any complex step, and yet its square does not underflow
_MOST_SWITCHES = 100_000
_CUTS = 8  # into which each interval with a switch is cut, again and again
# Shares of a time, and of the span: an interval that rounding cannot cut, and two switches that are one.
_RESOLVED = 1e-15, 1e-19
_SAME = 1e-12, 1e-16

# exp stops here, so that a switch such as 1/(1 + exp(t)) reaches 0, not an overflow.
_LARGEST_EXPONENT = 700.0
_SHARED = ("log", "sin", "cos", "tanh")
_SCALAR = {name: getattr(math, name) for name in _SHARED} | {
    "exp": lambda value: math.exp(min(value, _LARGEST_EXPONENT)),
    "Pow": math.pow,
    "Abs": abs,
    "Min": min,
    "Max": max,
    "If": lambda condition, then, otherwise: then() if condition else otherwise(),
    "Less": operator.lt,
    "LessOrEqual": operator.le,
    "And": lambda *conditions: all(conditions),
    "Or": lambda *conditions: any(conditions),
    "Floor": math.floor,
}
# These branch on the real part, so that a complex step passes through them.
ARRAY_FUNCTIONS: dict[str, Callable] = {name: getattr(np, name) for name in _SHARED} | {
    "exp": lambda value: np.exp(np.minimum(value, _LARGEST_EXPONENT)),
    "Pow": np.power,
    "Abs": lambda value: np.where(np.real(value) < 0, -value, value),
    "Min": lambda *values: reduce(np.minimum, values),
    "Max": lambda *values: reduce(np.maximum, values),
    "If": lambda condition, then, otherwise: np.where(condition, then(), otherwise()),
    "Less": lambda low, high: np.real(low) < np.real(high),
    "LessOrEqual": lambda low, high: np.real(low) <= np.real(high),
    "And": lambda *conditions: reduce(np.logical_and, conditions),
    "Or": lambda *conditions: reduce(np.logical_or, conditions),
    "Floor": lambda value: np.floor(np.real(value)),
}


@lru_cache(maxsize=64)
def _compiled(source: str, scalar: bool) -> dict[str, Any]:
    namespace: dict[str, Any] = {"__builtins__": {}, **(_SCALAR if scalar else ARRAY_FUNCTIONS)}
    exec(source, namespace)
    return namespace


@dataclass(frozen=True, eq=False)
class Program:
    """Arrays carry states, parameters or flows on their last axis; the other axes broadcast."""

    source: str
    states: tuple[str, ...]
    infected: np.ndarray
    stoichiometry: np.ndarray
    is_infection: np.ndarray
    uses: np.ndarray | None = None  # whether each flow's expression has each state in it; None if not known
    varies_in_time: bool = True  # false only where that is known

    def function(self, name: str, scalar: bool = False) -> Callable[..., list]:
        """A generated function of (x, t, p), where x and p are sequences of floats or of arrays."""
        return _compiled(self.source, scalar)[name]

    def has(self, name: str) -> bool:
        """Whether there is such a function: "switches" for jumps in time, "triggers" for those on states."""
        return f"def {name}(" in self.source

    def evaluate(self, name: str, x: np.ndarray, p: np.ndarray, t: float | np.ndarray = 0.0) -> np.ndarray:
        """Values of a generated function; NaN or infinity where it has none."""
        with np.errstate(all="ignore"):
            values = self.function(name)(np.moveaxis(x, -1, 0), np.asarray(t), np.moveaxis(p, -1, 0))
        shape = np.broadcast_shapes(x.shape[:-1], p.shape[:-1], np.shape(t))
        result = np.empty((len(values), *shape), dtype=np.result_type(x, p))
        for index, value in enumerate(values):
            result[index] = value
        return np.moveaxis(result, 0, -1)

    def rates(self, x: np.ndarray, p: np.ndarray, t: float | np.ndarray = 0.0) -> np.ndarray:
        return self.evaluate("rates", x, p, t)

    def slopes(self, x: np.ndarray, p: np.ndarray, t: float | np.ndarray = 0.0) -> np.ndarray:
        return self.evaluate("slopes", x, p, t)

    def rate_gradients(
        self,
        x: np.ndarray,
        p: np.ndarray,
        by: Sequence[int] | np.ndarray,
        t: float = 0.0,
        step: float = complex_step.STEP,
    ) -> np.ndarray:
        """d(rate)/d(state), of shape (..., flow, len(by)). For an empty state, the slope from above."""
        x = self.just_filled(x)
        return complex_step.derivatives(lambda stepped: self.rates(stepped, p[..., None, :], t), x, by, step)

    def just_filled(self, x: np.ndarray) -> np.ndarray:
        """The states with a trace in each empty one, so that a guard such as if(I > 0, ...) is passed."""
        return np.where(x == 0, TRACE, x) if self.has("triggers") else x

    def jacobian(self, x: np.ndarray, p: np.ndarray, t: float = 0.0) -> np.ndarray:
        return self.stoichiometry @ self.rate_gradients(x, p, range(len(self.states)), t)

    def switch_times(self, p: np.ndarray, grid: np.ndarray) -> np.ndarray:
        """The times within a grid that starts at 0 at which a switch changes, for one row of parameters.

        Each interval whose ends differ is cut finer. That also finds a short pulse that starts at a jump,
        such as mod(t, 7) < 0.001.
        """
        if not self.has("switches"):
            return np.empty(0)
        end = grid[-1]
        x = np.ones(len(self.states))  # no switch depends on a state
        points = grid[None]
        while True:
            values = np.nan_to_num(self.evaluate("switches", x, p, points))
            changes = (values[:, :-1] != values[:, 1:]).any(axis=-1)
            low, high = points[:, :-1][changes], points[:, 1:][changes]
            if len(low) > _MOST_SWITCHES:
                raise SolverError(f"the rates switch too often to follow up to t = {end:g}.")
            if (high - low <= _margin(_RESOLVED, high, end)).all():
                break
            points = np.linspace(low, high, _CUTS + 1, axis=1)
        times = np.unique([float(f"{time:.14g}") for time in high])  # so that t > 4 gives 4
        is_new = np.diff(times, prepend=0) > _margin(_SAME, times, end)
        is_before_end = times < end * (1 - _SAME[0])
        return times[is_new & is_before_end]


def _margin(shares: tuple[float, float], times: np.ndarray, end: float) -> np.ndarray:
    of_time, of_span = shares
    return of_time * times + of_span * end
