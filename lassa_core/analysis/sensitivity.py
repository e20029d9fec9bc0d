"""Normalised sensitivity indices (elasticities): (p / R) dR/dp."""

import numpy as np
import pandas as pd
import sympy

from lassa_core.analysis.threshold import block_of, next_generation, radii
from lassa_engine.model.expression import symbol
from lassa_engine.model.model import Model
from lassa_engine.numerics.seasons import is_periodic

# A fourth-order difference that steps only downwards, so that a fraction at 1 stays a fraction.
_WEIGHTS = np.array([-48, 36, -16, 3]) / 12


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
    names = list(model.parameters)
    if formula is not None:
        expression = model.expression(formula)
        slopes = {name: model.in_base_values(expression, keep=name).diff(symbol(name)) for name in names}
        indices = [model.evaluate(symbol(name) * slope / expression) for name, slope in slopes.items()]
        return pd.Series(indices, names, float, "elasticity")
    generation = next_generation(model)
    states = block_of(model, block) if block else generation.dominant.states
    number = next(item.r0 for item in generation.blocks if item.states == states)
    step, decimals = (2e-3, 5) if is_periodic(model.system) else (2e-4, 9)
    x, p = model.arrays()
    lowered = p * (1 - step * np.arange(1, 5)[:, None] * np.eye(len(names))[:, None])
    lowered = lowered.reshape(4 * len(names), len(names))
    with np.errstate(all="ignore"):
        changes = radii(model, *model.follow(x.repeat(len(lowered), axis=0), lowered), states[0]) / number - 1
    indices = (changes.reshape(-1, 4) @ _WEIGHTS / step).round(decimals) + 0.0
    return pd.Series(indices, names, float, "elasticity")
