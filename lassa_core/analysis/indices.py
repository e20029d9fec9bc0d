"""Estimators of PRCC and Sobol indices. An outcome that does not vary has NaN for both."""

import numpy as np
from scipy.stats import rankdata

_Z95 = 1.959964
_RESAMPLES = 200


def _is_constant(values: np.ndarray) -> bool:
    return bool(np.ptp(values) <= 1e-5 * np.abs(values).max())


def prcc(inputs: np.ndarray, outcome: np.ndarray) -> dict[str, np.ndarray]:
    """Partial rank correlations, with intervals by Fisher's z (Marino et al. 2008, J. Theor. Biol. 254)."""
    runs, count = inputs.shape
    values = np.full(count, np.nan)
    if not _is_constant(outcome):
        ranks = rankdata(np.column_stack([inputs, outcome]), axis=0)
        # The ridge keeps the inverse finite when one input alone orders the outcome.
        precision = np.linalg.inv(np.corrcoef(ranks.T) + 1e-12 * np.eye(count + 1))
        values = -precision[-1, :-1] / np.sqrt(precision[-1, -1] * np.diag(precision)[:-1])
    z, half = np.arctanh(values.clip(-1 + 1e-15, 1 - 1e-15)), _Z95 / np.sqrt(runs - count - 2)
    return {"prcc": values, "prcc_low": np.tanh(z - half), "prcc_high": np.tanh(z + half)}


def sobol(results: np.ndarray, rng: np.random.Generator) -> dict[str, np.ndarray]:
    """First-order and total indices (Saltelli et al. 2010, Comput. Phys. Commun. 181), bootstrapped.

    The rows of `results` are f(A), f(B), and f(A with column i from B) for each i. SciPy has the same
    estimators, but can neither seed its bootstrap nor leave out failed runs.
    """

    def estimate(rows: np.ndarray) -> np.ndarray:
        rows = rows - rows[:2].mean()
        a, b, mixed = rows[0], rows[1], rows[2:]
        variance = np.nan if _is_constant(results) else rows[:2].var() or np.nan
        return np.array([(b * (mixed - a)).mean(axis=1), ((mixed - a) ** 2).mean(axis=1) / 2]) / variance

    size = results.shape[1]
    resampled = [estimate(results[:, rng.integers(size, size=size)]) for _ in range(_RESAMPLES)]
    bounds = {"": estimate(results)} | dict(
        zip(("_low", "_high"), np.quantile(resampled, [0.025, 0.975], axis=0), strict=True)
    )
    return {name + end: bounds[end][row] for row, name in enumerate(("first", "total")) for end in bounds}
