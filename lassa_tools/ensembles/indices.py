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
    """First-order and total indices, with bootstrap intervals.

    The rows of `results` are f(A), f(B), and f(A with column i from B) for each i (Saltelli et al. 2010,
    Comput. Phys. Commun. 181). The total index is Jansen's. The first-order one is the correlation of f(B)
    with the mixed runs, less the part that comes from its chance correlation with f(A). Each is scaled by
    the variance of the very runs that it compares, so that a few extreme runs cancel out.
    The bootstrap takes the points as independent. Sobol points are more even, so the intervals err wide.
    """

    def correlation(one: np.ndarray, other: np.ndarray) -> np.ndarray:
        return 2 * (one * other).mean(axis=-1) / (one**2 + other**2).mean(axis=-1)

    def estimate(rows: np.ndarray) -> np.ndarray:
        rows = rows - rows[:2].mean()
        a, b, mixed = rows[0], rows[1], rows[2:]
        with np.errstate(invalid="ignore"):
            unchanged = correlation(a, mixed)
            first = correlation(b, mixed) - correlation(b, a) * unchanged
        return np.array([first, 1 - unchanged]).clip(0, 1)

    if _is_constant(results):
        results = np.full_like(results, np.nan)
    size = results.shape[1]
    resampled = [estimate(results[:, rng.integers(size, size=size)]) for _ in range(_RESAMPLES)]
    bounds = {"": estimate(results)} | dict(
        zip(("_low", "_high"), np.quantile(resampled, [0.025, 0.975], axis=0), strict=True)
    )
    return {name + end: bounds[end][row] for row, name in enumerate(("first", "total")) for end in bounds}
