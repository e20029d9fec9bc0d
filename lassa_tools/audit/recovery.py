"""Solve for inputs that a paper leaves out, from the numbers that it prints."""

from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import least_squares

from lassa_engine.errors import AnalysisError
from lassa_engine.model.model import Model

_PRECISION = 1e-5  # of a value; a misfit that so small a change would remove counts as none


def recover(model: Model, misfit: Callable[[Model], ArrayLike], names: Iterable[str]) -> pd.Series:
    """The values between 0 and 1 at which the sum of squares of `misfit` is least, starting from 0.5.

    Args:
        model: The model with its other inputs.
        misfit: For a trial model, its results less the printed ones.
        names: The parameters to solve for.

    Raises:
        AnalysisError: If a misfit is left at 0 or 1, or with as many names as results to match.
    """
    names = list(names)

    def residuals(values: np.ndarray) -> np.ndarray:
        return np.asarray(misfit(model.with_values(dict(zip(names, values, strict=True)))))

    solution = least_squares(residuals, np.full(len(names), 0.5), bounds=(0, 1), diff_step=1e-4, gtol=1e-14)
    if not solution.success:
        raise AnalysisError(f"no values of {', '.join(names)} were found: {solution.message}")
    left = np.linalg.norm(solution.fun)
    at_bound = (np.minimum(solution.x, 1 - solution.x) < _PRECISION).any()
    if left > _PRECISION * np.linalg.norm(solution.jac) and (at_bound or solution.fun.size <= len(names)):
        nearest = ", ".join(
            f"{name} = {value:.4g}" for name, value in zip(names, solution.x.round(7), strict=True)
        )
        raise AnalysisError(
            f"no values from 0 to 1 fit: the nearest, {nearest}, leaves a misfit of {left:.3g}. "
            "Check the printed results and the other inputs."
        )
    return pd.Series(solution.x.round(7), pd.Index(names, name="parameter"))
