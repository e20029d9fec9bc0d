"""A model as plain numerical functions. It needs NumPy alone, so worker processes can run it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce
from typing import Any

import numpy as np

_COMPLEX_STEP = 1e-60

_LARGEST_EXPONENT = (
    700.0  # exp stops there, so that a switch such as 1/(1 + exp(t)) reaches 0, not an overflow
)
_SHARED = ("log", "sin", "cos", "tanh")
_SCALAR = {name: getattr(math, name) for name in _SHARED} | {
    "exp": lambda value: math.exp(min(value, _LARGEST_EXPONENT)),
    "Pow": math.pow,
    "Abs": abs,
    "Min": min,
    "Max": max,
}
# These branch on the real part, so that a complex step passes through them.
ARRAY_FUNCTIONS: dict[str, Callable] = {name: getattr(np, name) for name in _SHARED} | {
    "exp": lambda value: np.exp(np.minimum(value, _LARGEST_EXPONENT)),
    "Pow": np.power,
    "Abs": lambda value: np.where(np.real(value) < 0, -value, value),
    "Min": lambda *values: reduce(np.minimum, values),
    "Max": lambda *values: reduce(np.maximum, values),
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

    def function(self, name: str, scalar: bool = False) -> Callable[..., list]:
        """A generated function of (x, t, p), where x and p are sequences of floats or of arrays."""
        return _compiled(self.source, scalar)[name]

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
        step: float = _COMPLEX_STEP,
    ) -> np.ndarray:
        """d(rate)/d(state), of shape (..., flow, len(by)).

        The complex step, Im f(x + ih)/h, subtracts nothing, so it is exact to rounding like a symbolic
        derivative, and it costs no algebra on a large model.
        """
        stepped = x[..., None, :] + 1j * step * np.eye(len(self.states))[np.asarray(by, dtype=int)]
        return np.swapaxes(self.rates(stepped, p[..., None, :], t).imag, -1, -2) / step

    def jacobian(self, x: np.ndarray, p: np.ndarray, t: float = 0.0) -> np.ndarray:
        return self.stoichiometry @ self.rate_gradients(x, p, range(len(self.states)), t)
