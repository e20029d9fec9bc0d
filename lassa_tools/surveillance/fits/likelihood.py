"""The negative binomial with mean m and dispersion k, whose variance is m + m²/k."""

import numpy as np
from scipy import optimize, special

DISPERSIONS = (0.02, 1e4)


def log_likelihood(counts: np.ndarray, mean: np.ndarray, k: float) -> np.ndarray:
    """Summed over the last axis."""
    constant = special.gammaln(counts + k) - special.gammaln(k) - special.gammaln(counts + 1)
    return (constant - k * np.log1p(mean / k) + special.xlogy(counts, mean / (mean + k))).sum(axis=-1)


def best_dispersion(counts: np.ndarray, mean: np.ndarray) -> float:
    found = optimize.minimize_scalar(
        lambda log_k: -log_likelihood(counts, mean, np.exp(log_k)), bounds=np.log(DISPERSIONS)
    )
    return float(np.exp(found.x))


def deviance_residuals(counts: np.ndarray, mean: np.ndarray, k: float) -> tuple[np.ndarray, np.ndarray]:
    """Residuals whose squares sum to a constant minus twice the log-likelihood, and their slopes in log m."""
    half = special.xlogy(counts, counts / mean) - (counts + k) * np.log1p((counts - mean) / (mean + k))
    residuals = np.sign(mean - counts) * np.sqrt(2 * np.maximum(half, 0))
    weight = k / (mean + k)
    near_zero = np.abs(residuals) < 1e-4  # the slope is 0/0 there, and this is its limit
    slopes = weight * (mean - counts) / np.where(near_zero, 1, residuals)
    return residuals, np.where(near_zero, np.sqrt(weight * mean), slopes)


def count_quantiles(
    levels: np.ndarray, log_mean: np.ndarray, spread: np.ndarray | float, k: float
) -> np.ndarray:
    """Quantiles (week, level) of a count whose log mean is normal with the standard deviation `spread`."""
    nodes = np.linspace(-4, 4, 33) if np.any(spread) else np.zeros(1)
    weights = special.softmax(-(nodes**2) / 2)
    means = np.exp(log_mean[:, None] + np.reshape(spread, (-1, 1)) * nodes)
    return mixture_quantiles(levels, means, weights[None], k)


def mixture_quantiles(levels: np.ndarray, means: np.ndarray, weights: np.ndarray, k: float) -> np.ndarray:
    """Quantiles (week, level) of a count whose mean is one of `means` (week, choice), with these weights."""
    chance = (k / (k + means))[:, None]

    def reached(count: np.ndarray) -> np.ndarray:
        return (special.betainc(k, count[..., None] + 1, chance) * weights[:, None]).sum(axis=-1) >= levels

    high = np.ceil(2 * (means * weights).sum(axis=1))[:, None] * np.ones(len(levels))
    low = np.full_like(high, -1)
    while (short := ~reached(high) & (high < 1e15)).any():
        low, high = np.where(short, high, low), np.where(short, 2 * high, high)
    while (high - low > 1).any():
        middle = np.ceil((low + high) / 2)
        enough = reached(middle)
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    return high
