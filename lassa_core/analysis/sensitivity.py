"""Normalised sensitivity indices (elasticities): (p / R) dR/dp."""

import numpy as np
import pandas as pd
import sympy

from lassa_core.analysis.threshold import next_generation, r0, radii
from lassa_core.model.core import Model
from lassa_core.model.expression import symbol

# A fourth-order difference that steps only downwards, so that a fraction at 1 stays a fraction.
_STEP = 2e-4
_WEIGHTS = np.array([-48, 36, -16, 3]) / 12


def elasticities(
    model: Model, formula: str | sympy.Expr | None = None, block: str | None = None
) -> pd.Series:
    """The index of each parameter for R0, for one block of it, or for any formula. NaN where R is 0.

    A formula is differentiated exactly. R0 is differenced, to about 9 decimals, so it needs no formula.
    """
    names = list(model.parameters)
    if formula is not None:
        expression = model.expression(formula)
        indices = [
            model.evaluate(symbol(name) * expression.diff(symbol(name)) / expression) for name in names
        ]
        return pd.Series(indices, names, float, "elasticity")
    block = block or next_generation(model).dominant.states[0]
    x, p = model.arrays()
    lowered = p * (1 - _STEP * np.arange(1, 5)[:, None] * np.eye(len(names))[:, None])
    lowered = lowered.reshape(4 * len(names), len(names))
    with np.errstate(all="ignore"):
        changes = radii(model, x.repeat(len(lowered), axis=0), lowered, block) / r0(model, block) - 1
    return pd.Series((changes.reshape(-1, 4) @ _WEIGHTS / _STEP).round(9) + 0.0, names, float, "elasticity")
