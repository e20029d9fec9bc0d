"""The negative binomial with mean m and dispersion k, whose variance is m + m²/k."""

from collections.abc import Callable

import numpy as np
from scipy import optimize, special

DISPERSIONS = (0.02, 1e4)  # the bounds of k; at the upper one, counts are all but Poisson
_NEAR_ZERO = 1e-4  # a residual below which its slope is nearly 0/0
_NORMAL_NODES = np.linspace(-4, 4, 33)  # in standard deviations: they leave out under 0.01% of a normal
_LARGEST_COUNT = 1e15  # floats hold whole numbers exactly only a little further


def log_likelihood(counts: np.ndarray, mean: np.ndarray, k: float) -> np.ndarray:
    """Summed over the last axis."""
    log_choices = special.gammaln(counts + k) - special.gammaln(k) - special.gammaln(counts + 1)
    log_chance_of_zero = -k * np.log1p(mean / k)
    log_chance_of_cases = special.xlogy(counts, mean / (mean + k))
    return (log_choices + log_chance_of_zero + log_chance_of_cases).sum(axis=-1)


def akaike(height: float, free: int) -> float:
    """The AIC of a log-likelihood, with so many free values besides the dispersion."""
    return 2 * (free + 1) - 2 * height


def best_dispersion(counts: np.ndarray, mean: np.ndarray) -> float:
    found = optimize.minimize_scalar(
        lambda log_k: -log_likelihood(counts, mean, np.exp(log_k)), bounds=np.log(DISPERSIONS)
    )
    return float(np.exp(found.x))


def deviance_residuals(counts: np.ndarray, mean: np.ndarray, k: float) -> tuple[np.ndarray, np.ndarray]:
    """Residuals whose squares sum to a constant minus twice the log-likelihood, and their slopes in log m."""
    log_ratio = np.log1p((counts - mean) / (mean + k))  # of counts + k to mean + k
    half_deviance = special.xlogy(counts, counts / mean) - (counts + k) * log_ratio
    residuals = np.sign(mean - counts) * np.sqrt(2 * np.maximum(half_deviance, 0))

    weight = k / (mean + k)
    near_zero = np.abs(residuals) < _NEAR_ZERO
    slopes = weight * (mean - counts) / np.where(near_zero, 1, residuals)
    limit_at_zero = np.sqrt(weight * mean)
    return residuals, np.where(near_zero, limit_at_zero, slopes)


def count_quantiles(
    levels: np.ndarray, log_mean: np.ndarray, spread: np.ndarray | float, k: float
) -> np.ndarray:
    """Quantiles (week, level) of a count whose log mean is normal with the standard deviation `spread`."""
    nodes = _NORMAL_NODES if np.any(spread) else np.zeros(1)
    weights = special.softmax(-(nodes**2) / 2)
    means = np.exp(log_mean[:, None] + np.reshape(spread, (-1, 1)) * nodes)
    return mixture_quantiles(levels, means, weights[None], k)


def mixture_quantiles(levels: np.ndarray, means: np.ndarray, weights: np.ndarray, k: float) -> np.ndarray:
    """Quantiles (week, level) of a count whose mean is one of `means` (week, choice), with these weights."""
    chance = (k / (k + means))[:, None]

    def reaches_level(count: np.ndarray) -> np.ndarray:
        at_most_count = special.betainc(k, count[..., None] + 1, chance)  # (week, level, choice)
        return (at_most_count * weights[:, None]).sum(axis=-1) >= levels

    overall_mean = (means * weights).sum(axis=1)
    guess = np.outer(np.ceil(2 * overall_mean), np.ones(len(levels)))
    return _least_count(reaches_level, guess)


def _least_count(is_enough: Callable[[np.ndarray], np.ndarray], guess: np.ndarray) -> np.ndarray:
    """For each entry, the least count that is enough: double the guess until it is, and then bisect."""
    low = np.full_like(guess, -1)  # never enough
    high = guess
    while True:
        falls_short = ~is_enough(high) & (high < _LARGEST_COUNT)
        if not falls_short.any():
            break
        low = np.where(falls_short, high, low)
        high = np.where(falls_short, 2 * high, high)

    while (high - low > 1).any():
        middle = np.ceil((low + high) / 2)
        enough = is_enough(middle)
        low = np.where(enough, low, middle)
        high = np.where(enough, middle, high)
    return high
