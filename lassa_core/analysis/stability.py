"""Local stability of a state: eigenvalues and Routh-Hurwitz conditions."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import sympy
from sympy.polys.matrices import DomainMatrix

from lassa_core.analysis.disease_free import disease_free
from lassa_engine.errors import AnalysisError
from lassa_engine.model.model import Model
from lassa_engine.numerics.conserved import reduced_jacobians, require_fixed_rates

MAX_HURWITZ = 16  # states; the exact determinants of more take too long
State: TypeAlias = Mapping[str, float] | pd.Series


def _jacobian(model: Model, state: State | None) -> np.ndarray:
    """The derivative of each equation by each state, less the directions in which nothing can move."""
    if state is None:
        require_fixed_rates(model.system)
        state = disease_free(model).state
    x = np.nan_to_num([[state[name] for name in model.states]])  # a tally's value does not matter
    _, p = model.arrays()
    (jacobian,) = reduced_jacobians(model.system, x, p)
    if not np.isfinite(jacobian).all():
        raise AnalysisError("the rates have no derivative at this state, so it has no eigenvalues.")
    return jacobian


def eigenvalues(model: Model, state: State | None = None) -> np.ndarray:
    """The Jacobian's eigenvalues, largest real part first. A state is stable if all real parts are negative.

    Conserved totals are left out, and so are tallies (states that only count, such as deaths), as their
    eigenvalues of 0 say nothing of stability.

    Args:
        model: The model.
        state: The value of each state. The default is the disease-free state.
    """
    return np.sort_complex(np.linalg.eigvals(_jacobian(model, state)))[::-1]


def routh_hurwitz(model: Model, state: State | None = None) -> pd.DataFrame:
    """The coefficients a_k of z^n + a_1 z^(n-1) + ... and the Hurwitz determinants.

    The state is stable exactly when every determinant is positive. They are computed in rational
    arithmetic, because they cancel badly in a stiff model (Gantmacher 1959, The Theory of Matrices, ch. 15).

    Args:
        model: The model, of up to 16 states.
        state: The value of each state. The default is the disease-free state.
    """
    jacobian = _jacobian(model, state)
    size = len(jacobian)
    if size > MAX_HURWITZ:
        raise AnalysisError(f"Routh-Hurwitz conditions stop at {MAX_HURWITZ} states. Use the eigenvalues.")
    coefficients = _characteristic_polynomial(jacobian)
    hurwitz = _hurwitz_matrix(coefficients)
    determinants = [_exact(hurwitz[:order, :order].to_DM().det()) for order in range(1, size + 1)]
    columns = {
        "coefficient": [float(item) for item in coefficients[1:]],
        "determinant": [float(item) for item in determinants],
        "positive": [bool(item > 0) for item in determinants],
    }
    return pd.DataFrame(columns, pd.RangeIndex(1, size + 1, name="order"))


def _characteristic_polynomial(matrix: np.ndarray) -> list[sympy.Rational]:
    """1, a_1, ..., a_n."""
    exact = sympy.Matrix(*matrix.shape, [sympy.Rational(entry) for entry in matrix.flat])
    return [_exact(item) for item in DomainMatrix.from_Matrix(exact).charpoly()]


def _hurwitz_matrix(a: list[sympy.Rational]) -> sympy.Matrix:
    """Its first row is a_1, a_3, a_5, ..., its second 1, a_2, a_4, ..., and each later pair moves right."""
    degree = len(a) - 1

    def entry(row: int, column: int) -> sympy.Rational:
        index = 2 * column - row + 1
        return a[index] if 0 <= index <= degree else sympy.S.Zero

    return sympy.Matrix(degree, degree, entry)


def _exact(fraction: Any) -> sympy.Rational:
    return sympy.Rational(fraction.numerator, fraction.denominator)
