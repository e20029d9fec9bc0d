"""Totals that the equations conserve, and Jacobians without them."""

import numpy as np
from scipy.linalg import null_space

from lassa_engine.errors import AnalysisError
from lassa_engine.model.system import System
from lassa_engine.numerics import structure

_SPARE_POINTS = 5  # beyond twice the number of states, so that no slopes are dependent by chance
_NO_CHANGE = 1e-13  # of the largest slope
_ROUNDING = 1e-15  # of the Jacobian's largest entry


def conserved(system: System, present: np.ndarray, p: np.ndarray, scale: float) -> np.ndarray:
    """Rows c with c.x constant while only the states `present` are filled, as a closed population's total.

    They are found from the slopes, not from the arrows, so births of mu*N that replace deaths count too.
    """
    points = structure.generic(2 * present.sum() + _SPARE_POINTS, len(present)) * present * scale
    fills_an_empty_state = (system.stoichiometry[~present & ~system.is_tally] > 0).any(axis=0)
    rates = np.where(fills_an_empty_state, 0.0, system.program.rates(points, p))  # or it would not be empty
    largest = np.abs(rates).max(axis=1, keepdims=True) + np.finfo(float).tiny
    slopes = np.nan_to_num(rates / largest) @ system.stoichiometry[present].T
    return null_space(slopes, rcond=_NO_CHANGE).T


def reduced_jacobians(system: System, x: np.ndarray, p: np.ndarray) -> np.ndarray:
    """Jacobians without tallies and conserved totals, whose eigenvalues of 0 say nothing of stability."""
    kept = ~system.is_tally
    jacobians = system.program.jacobian(x, p)[:, kept][:, :, kept]
    laws = conserved(system, kept, p[len(p) // 2], x.max() or 1.0)
    if not len(laws):
        return jacobians
    free_directions = null_space(laws)
    reduced = free_directions.T @ jacobians @ free_directions
    return np.where(np.abs(reduced) > _ROUNDING * np.abs(jacobians).max(), reduced, 0.0)


def require_fixed_rates(system: System) -> None:
    if system.varies_in_time:
        raise AnalysisError(
            "the rates vary in time, so there is no fixed equilibrium. Simulate the model, or replace t by a "
            "parameter."
        )
