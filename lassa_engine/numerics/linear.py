"""Linear algebra on stacks of matrices, where one bad matrix must not spoil the rest."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from lassa_engine.model import complex_step
from lassa_engine.model.program import Program

_NUMBERS_PER_CHUNK = 2_000_000


def solve_each(matrices: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Solutions of shape (sample, n, columns); NaN where a matrix is singular or not finite."""
    identity = np.eye(matrices.shape[-1])
    usable = np.isfinite(matrices).all(axis=(1, 2))
    matrices = np.where(usable[:, None, None], matrices, identity)
    try:
        solutions = np.linalg.solve(matrices, right)
    except np.linalg.LinAlgError:
        usable &= np.linalg.slogdet(matrices).sign != 0
        solutions = np.linalg.solve(np.where(usable[:, None, None], matrices, identity), right)
    return np.where(usable[:, None, None], solutions, np.nan)


def eigenvalues_each(matrices: np.ndarray) -> np.ndarray:
    usable = np.isfinite(matrices).all(axis=(1, 2))
    values = np.linalg.eigvals(np.where(usable[:, None, None], matrices, 0))
    return np.where(usable[:, None], values, np.nan)


def spectral_radius(matrices: np.ndarray) -> np.ndarray:
    """The largest size of an eigenvalue of each matrix; NaN where a matrix is not finite."""
    # A row of zeros adds only the eigenvalue 0, and most rows of a next-generation matrix are such.
    usable = np.isfinite(matrices).all(axis=(1, 2))
    rows = matrices[usable].any(axis=(0, 2))
    sizes = np.abs(eigenvalues_each(matrices[:, rows][:, :, rows]))
    return np.where(usable, sizes.max(axis=1, initial=0.0), np.nan)


def gradients_at(
    program: Program,
    x: np.ndarray,
    p: np.ndarray,
    by: np.ndarray,
    t: float | np.ndarray,
    step: float = complex_step.STEP,
) -> np.ndarray:
    """The rates' slopes in the states that the mask `by` picks, with a time for each point of `x`."""
    times: Any = np.asarray(t)[..., None]
    return program.rate_gradients(x, p, np.flatnonzero(by), times, step)


def chunks(program: Program, samples: int, times: int = 1) -> Iterator[slice]:
    """Slices of the samples that are small enough to hold their Jacobians at so many times in memory."""
    states, flows = program.stoichiometry.shape
    size = max(1, _NUMBERS_PER_CHUNK // (times * states * (states + flows)))
    return (slice(start, start + size) for start in range(0, samples, size))
