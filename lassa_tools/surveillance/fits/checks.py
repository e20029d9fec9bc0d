"""Signs that a fit is of no use, however narrow its intervals."""

import numpy as np
import pandas as pd

from lassa_tools.surveillance.fits.hosts import host_warnings
from lassa_tools.surveillance.fits.likelihood import akaike, best_dispersion, log_likelihood
from lassa_tools.surveillance.fits.problem import Problem
from lassa_tools.surveillance.fits.search import Summit
from lassa_tools.text import rounded

_SAME_AIC = 2  # by the usual rule, a smaller difference is no evidence
_LEAST_MEAN = 1e-9  # for a series of zeros
# A total is missed if it is out by this factor, and by more Poisson standard deviations than chance gives.
_TOTAL_FACTOR = 1.25
_BY_CHANCE = 3
# Counts fall about as often as they rise. Running totals fall only at New Year or in a correction.
_RISES_PER_FALL = 10
_FEWEST_RISES = 5


def fit_warnings(problem: Problem, best: Summit, weeks_per_error: float) -> list[str]:
    return [
        *_against_a_constant(problem.counts, best, weeks_per_error),
        *_against_the_total(problem.counts.sum(), best.tangent.mean.sum()),
        *_if_cumulative(problem.weekly.dropna()),
        *host_warnings(problem.incidence),
    ]


def beats_a_constant(counts: np.ndarray, height: float, free: int, weeks_per_error: float) -> bool:
    """By AIC, for a fit with this log-likelihood. Where errors run in streaks, a gain counts for less."""
    of_a_constant = akaike(_height_of_a_constant(counts) / weeks_per_error, free=1)
    return akaike(height / weeks_per_error, free) < of_a_constant - _SAME_AIC


def _height_of_a_constant(counts: np.ndarray) -> float:
    mean = np.full(len(counts), max(counts.mean(), _LEAST_MEAN))
    return float(log_likelihood(counts, mean, best_dispersion(counts, mean)))


def _against_a_constant(counts: np.ndarray, best: Summit, weeks_per_error: float) -> list[str]:
    free = len(best.position)
    if beats_a_constant(counts, best.log_likelihood, free, weeks_per_error):
        return []
    of_the_fit = akaike(best.log_likelihood, free)
    of_a_constant = akaike(_height_of_a_constant(counts), free=1)
    looks_better = of_the_fit < of_a_constant - _SAME_AIC
    allowance = ", once the streaks in its errors are allowed for" if looks_better else ""
    return [
        f"The fit is no better than a constant{allowance}. Its AIC is {of_the_fit:.1f}, and that of one mean "
        f"for all weeks is {of_a_constant:.1f}."
    ]


def _against_the_total(observed: float, expected: float) -> list[str]:
    smaller, larger = sorted([observed, expected])
    if larger <= _TOTAL_FACTOR * smaller or larger - smaller <= _BY_CHANCE * np.sqrt(max(expected, 1)):
        return []
    return [
        f"The fit misses the total: it expects {rounded(round(expected))} cases where {rounded(observed)} "
        "were reported. Do not use its estimates. Check the model, the bounds and the reporting."
    ]


def _if_cumulative(reported: pd.Series) -> list[str]:
    steps = reported.groupby(reported.index.isocalendar()["year"]).diff()
    if (steps > 0).sum() < max(_FEWEST_RISES, _RISES_PER_FALL * (steps < 0).sum()):
        return []
    return [
        "The series looks cumulative: it rises and hardly ever falls. It was fitted as each week's new "
        "cases. If it holds running totals, read it with --cumulative, or cumulative=True."
    ]
