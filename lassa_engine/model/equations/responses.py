"""Whether a rate rises or falls with each state while the infection is rare."""

import math
from collections.abc import Callable, Mapping
from functools import cache

import numpy as np
import sympy

from lassa_engine.model import complex_step
from lassa_engine.model.equations.signs import NUDGE, Bounds, own_values
from lassa_engine.model.parts import Parameter
from lassa_engine.model.program import ARRAY_FUNCTIONS
from lassa_engine.model.switches import If
from lassa_engine.model.system import System

_RARE = 1e-6  # of the largest initial value: few enough infected that no rate has saturated
_FEW = 1e-3  # of the same, in a healthy state that starts empty and would hide a flow
_THINNED = 1000  # a second look at fewer people, because logistic births may be 0 at the initial values
_ROUNDING = 1e-13  # of a rate: a smaller response to a state is none
_FUNCTIONS: dict[str, Callable] = ARRAY_FUNCTIONS | {
    "Add": lambda *terms: sum(terms),
    "Mul": lambda *factors: math.prod(factors),
    "Mod": lambda value, divisor: value - divisor * np.floor(np.real(value / divisor)),
}


def responses(
    system: System, inputs: Mapping[str, Parameter], flows: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Tables of (flow, state) for the flows in a mask: whether the rate rises, and whether it falls."""
    rises = np.zeros(system.stoichiometry.T.shape, dtype=bool)
    falls = np.zeros_like(rises)
    if not flows.any():
        return rises, falls
    initial = np.array([inputs[name].value for name in system.states])
    scale = initial.max() or 1.0
    start = np.where(system.infected, _RARE * scale, np.maximum(initial, _FEW * scale))
    # A little less of each value, so that 1 - u is open where u = 1.
    bounds = Bounds.at(
        system, {name: value * (1 - NUDGE) for name, value in own_values(system, inputs).items()}
    )

    def rates(x: np.ndarray) -> np.ndarray:
        value = _when_open(system, bounds, x)
        with np.errstate(all="ignore"):
            columns = [value(system.rates[flow]) + 0 * x[..., 0] for flow in np.flatnonzero(flows)]
        return np.stack(columns, axis=-1)

    for x in start, start / _THINNED:
        changes = complex_step.derivatives(rates, x, range(len(x))) * x
        noise = _ROUNDING * np.abs(rates(x))[:, None]
        rises[flows] |= changes > noise
        falls[flows] |= changes < -noise
    return rises, falls


def _when_open(system: System, bounds: Bounds, x: np.ndarray) -> Callable[[sympy.Expr], np.ndarray]:
    """Evaluates a rate at the states x, with each switch open and each season at its peak."""

    @cache
    def value(item: sympy.Expr) -> np.ndarray:
        if system.uses(item).isdisjoint(system.states):
            return np.asarray(bounds.peak(item))
        if item in system.definitions:
            return value(system.definitions[item])
        if item.is_Symbol:
            return x[..., system.states.index(item.name)]
        if isinstance(item, If):
            return value(item.args[1]) + value(item.args[2])
        return _FUNCTIONS[type(item).__name__](*map(value, item.args))

    return value
