"""Estimators of PRCC and Sobol indices. An outcome that does not vary has NaN for both."""

import numpy as np
from scipy.stats import rankdata

_Z95 = 1.959964  # 95% of a normal variable lies within so many standard deviations of its mean
_RESAMPLES = 200  # more would steady the ends of a bootstrap interval, and take longer
_CONSTANT = 1e-5  # of the outcome's size: a smaller spread may be the solver's error alone
_RIDGE = 1e-12  # keeps the inverse finite when one input alone orders the outcome
_NEARLY_ONE = 1 - 1e-15  # Fisher's z is infinite at a correlation of 1


def _is_constant(values: np.ndarray) -> bool:
    return bool(np.ptp(values) <= _CONSTANT * np.abs(values).max())


def prcc(inputs: np.ndarray, outcome: np.ndarray) -> dict[str, np.ndarray]:
    """Partial rank correlations, with intervals by Fisher's z (Marino et al. 2008, J. Theor. Biol. 254)."""
    runs, count = inputs.shape
    values = np.full(count, np.nan) if _is_constant(outcome) else _partial_rank_correlations(inputs, outcome)

    z = np.arctanh(values.clip(-_NEARLY_ONE, _NEARLY_ONE))
    other_inputs = count - 1
    half_width = _Z95 / np.sqrt(runs - 3 - other_inputs)
    return {"prcc": values, "prcc_low": np.tanh(z - half_width), "prcc_high": np.tanh(z + half_width)}


def _partial_rank_correlations(inputs: np.ndarray, outcome: np.ndarray) -> np.ndarray:
    """For input i and the outcome y this is -P[y, i]/√(P[y, y] P[i, i]), where P inverts the correlations."""
    ranks = rankdata(np.column_stack([inputs, outcome]), axis=0)
    correlations = np.corrcoef(ranks.T)
    precision = np.linalg.inv(correlations + _RIDGE * np.eye(len(correlations)))
    diagonal = np.diag(precision)
    return -precision[-1, :-1] / np.sqrt(diagonal[-1] * diagonal[:-1])


def sobol(results: np.ndarray, rng: np.random.Generator) -> dict[str, np.ndarray]:
    """First-order and total indices, with bootstrap intervals.

    The rows of `results` are f(A), f(B), and f(A with column i from B) for each i (Saltelli et al. 2010,
    Comput. Phys. Commun. 181). The total index is Jansen's. The first-order one is the correlation of f(B)
    with the mixed runs, less the part that comes from its chance correlation with f(A). Each is scaled by
    the variance of the very runs that it compares, so that a few extreme runs cancel out.
    The bootstrap takes the points as independent. Sobol points are more even, so the intervals err wide.
    """
    if _is_constant(results):
        results = np.full_like(results, np.nan)
    points = results.shape[1]
    resampled = []
    for _ in range(_RESAMPLES):
        chosen = rng.integers(points, size=points)
        resampled.append(_first_and_total(results[:, chosen]))

    first, total = _first_and_total(results)
    first_low, total_low = np.quantile(resampled, 0.025, axis=0)
    first_high, total_high = np.quantile(resampled, 0.975, axis=0)
    return {
        "first": first,
        "first_low": first_low,
        "first_high": first_high,
        "total": total,
        "total_low": total_low,
        "total_high": total_high,
    }


def _first_and_total(results: np.ndarray) -> np.ndarray:
    """Two rows, of the first-order and the total indices, with a column for each input."""
    centred = results - results[:2].mean()
    a, b = centred[:2]
    mixed = centred[2:]
    with np.errstate(invalid="ignore"):
        sharing_all_others = _correlation(a, mixed)
        sharing_the_input = _correlation(b, mixed)
        sharing_nothing = _correlation(b, a)
        first = sharing_the_input - sharing_nothing * sharing_all_others
    total = 1 - sharing_all_others
    return np.array([first, total]).clip(0, 1)


def _correlation(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    """The covariance of centred runs, over the mean of their two variances."""
    covariance = (one * other).mean(axis=-1)
    variance = (one**2 + other**2).mean(axis=-1) / 2
    return covariance / variance
