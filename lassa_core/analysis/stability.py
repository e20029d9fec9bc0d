"""Local stability of a state: eigenvalues and Routh-Hurwitz conditions."""

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np
import pandas as pd
import sympy
from scipy.linalg import null_space
from sympy.polys.matrices import DomainMatrix

from lassa_engine.errors import AnalysisError
from lassa_engine.model.model import Model
from lassa_engine.model.system import System
from lassa_engine.numerics import structure
from lassa_engine.numerics.disease_free import disease_free

MAX_HURWITZ = 16
State: TypeAlias = Mapping[str, float] | pd.Series


def conserved(system: System, present: np.ndarray, p: np.ndarray, scale: float) -> np.ndarray:
    """Rows c with c.x constant while only the states `present` are filled, as a closed population's total.

    They are found from the slopes, not from the arrows, so births of mu*N that replace deaths count too.
    """
    rates = system.program.rates(structure.generic(2 * present.sum() + 5, len(present)) * present * scale, p)
    rates = np.nan_to_num(rates / (np.abs(rates).max(axis=1, keepdims=True) + 1e-300))
    return null_space(rates @ system.stoichiometry[present].T, rcond=1e-13).T


def reduced_jacobians(system: System, x: np.ndarray, p: np.ndarray) -> np.ndarray:
    """Jacobians without tallies and conserved totals, whose eigenvalues of 0 say nothing of stability."""
    kept = ~system.is_tally
    jacobians = system.program.jacobian(x, p)[:, kept][:, :, kept]
    laws = conserved(system, kept, p[len(p) // 2], x.max() or 1.0)
    if not len(laws):
        return jacobians
    basis = null_space(laws)
    reduced = basis.T @ jacobians @ basis
    return np.where(np.abs(reduced) > 1e-15 * np.abs(jacobians).max(), reduced, 0.0)


def require_fixed_rates(system: System) -> None:
    if system.varies_in_time:
        raise AnalysisError(
            "the rates vary in time, so there is no fixed equilibrium. Simulate the model, or replace t by a "
            "parameter."
        )


def _jacobian(model: Model, state: State | None) -> np.ndarray:
    if state is None:
        require_fixed_rates(model.system)
    given = disease_free(model).state if state is None else state
    x = np.nan_to_num([[given[name] for name in model.states]])
    jacobian = reduced_jacobians(model.system, x, model.arrays()[1])[0]
    if not np.isfinite(jacobian).all():
        raise AnalysisError("the rates have no derivative at this state, so it has no eigenvalues.")
    return jacobian


def eigenvalues(model: Model, state: State | None = None) -> np.ndarray:
    """The Jacobian's eigenvalues, largest real part first. A state is stable if all real parts are negative.

    Tallies and conserved totals are left out, as their eigenvalues of 0 say nothing of stability.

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
    a = DomainMatrix.from_Matrix(sympy.Matrix(size, size, [*map(sympy.Rational, jacobian.flat)])).charpoly()
    a = [sympy.Rational(item.numerator, item.denominator) for item in a]
    hurwitz = sympy.Matrix(size, size, lambda i, j: a[2 * j - i + 1] if 0 <= 2 * j - i + 1 <= size else 0)
    minors = [hurwitz[:order, :order].to_DM().det() for order in range(1, size + 1)]
    minors = [sympy.Rational(item.numerator, item.denominator) for item in minors]
    columns = {
        "coefficient": [float(item) for item in a[1:]],
        "determinant": [float(item) for item in minors],
        "positive": [bool(item > 0) for item in minors],
    }
    return pd.DataFrame(columns, pd.RangeIndex(1, size + 1, name="order"))
