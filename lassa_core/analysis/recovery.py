"""Solve for inputs that a paper leaves out, from the numbers that it prints."""

from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import least_squares

from lassa_core.errors import AnalysisError
from lassa_core.model.core import Model


def recover(model: Model, misfit: Callable[[Model], ArrayLike], names: Iterable[str]) -> pd.Series:
    """The values of `names`, between 0 and 1, at which `misfit` is least. It starts from 0.5 for each."""
    names = list(names)

    def residuals(values: np.ndarray) -> np.ndarray:
        return np.asarray(misfit(model.with_values(dict(zip(names, values, strict=True)))))

    solution = least_squares(residuals, np.full(len(names), 0.5), bounds=(0, 1), diff_step=1e-4, gtol=1e-14)
    if not solution.success:
        raise AnalysisError(f"no values of {', '.join(names)} were found: {solution.message}")
    return pd.Series(solution.x.round(7), pd.Index(names, name="parameter"))
