"""Normalised sensitivity indices (elasticities): (p / R) dR/dp."""

import numpy as np
import pandas as pd
import sympy

from lassa_core.analysis.threshold import next_generation, reproduction_numbers
from lassa_engine.model.expression import symbol
from lassa_engine.model.model import Model
from lassa_engine.numerics.blocks import block_of
from lassa_engine.numerics.seasons import is_periodic

# A fourth-order difference that steps only downwards, so that a fraction at 1 stays a fraction:
# p R'(p) is the sum of weight * (R(p - k h p) - R(p)) / h, over k = 1 to 4.
_STEPS = np.array([1, 2, 3, 4])
_WEIGHTS = np.array([-48, 36, -16, 3]) / 12
# The step h, and the decimals that it gives. A periodic R0 has fewer digits, so it needs a longer step.
_FINE = 2e-4, 9
_PERIODIC = 2e-3, 5


def elasticities(
    model: Model, formula: str | sympy.Expr | None = None, block: str | None = None
) -> pd.Series:
    """The index (p/R) dR/dp of each parameter p (Chitnis, Hyman and Cushing 2008). NaN where R is 0.

    Values that are worked out from p change with it. A formula is differentiated exactly. R0 is differenced,
    to about 9 decimals (5 with a period), so it needs no formula.

    Args:
        model: The model.
        formula: The quantity R, if it is not R0.
        block: An infected state, for the number of its block. The default is the largest block.
    """
    indices = _of_r0(model, block) if formula is None else _of_formula(model, model.expression(formula))
    return pd.Series(indices, list(model.parameters), float, "elasticity")


def _of_formula(model: Model, formula: sympy.Expr) -> list[float]:
    indices = []
    for name in model.parameters:
        written_out = _in_base_values(model, formula, keep=name)
        slope = written_out.diff(symbol(name))
        indices.append(model.evaluate(symbol(name) * slope / formula))
    return indices


def _in_base_values(model: Model, formula: sympy.Expr, keep: str) -> sympy.Expr:
    """The formula with each worked-out value, such as S = N - I, written out so that it follows `keep`."""
    for name, body in reversed(model.derived.items()):
        if name != keep:
            formula = formula.xreplace({symbol(name): body})
    return formula


def _of_r0(model: Model, block: str | None) -> np.ndarray:
    generation = next_generation(model)
    states = block_of(model, block) if block else generation.dominant.states
    (number,) = [item.r0 for item in generation.blocks if item.states == states]
    step, decimals = _PERIODIC if is_periodic(model.system) else _FINE

    x, p = _each_parameter_lowered(model, step * _STEPS)
    with np.errstate(all="ignore"):  # R0 may be 0
        relative_changes = reproduction_numbers(model, x, p, states[0]) / number - 1
    indices = relative_changes.reshape(-1, len(_STEPS)) @ _WEIGHTS / step
    return indices.round(decimals) + 0.0  # no -0.0


def _each_parameter_lowered(model: Model, shares: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A sample for each parameter and each share by which it is lowered. Derived values follow."""
    x, p = model.arrays()
    count = len(model.parameters)
    cuts = np.kron(np.eye(count), shares[:, None])
    return model.follow(x.repeat(len(cuts), axis=0), p * (1 - cuts))
