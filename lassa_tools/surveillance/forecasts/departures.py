"""How real weeks depart from the fitted seasonal curve: a Gaussian process on the log of the mean count.

It is the sum of four parts: errors in the curve's own parameters; a slow drift in level, as surveillance
changes; each season's own size and timing; and swings of a few weeks. Counts are negative binomial around it.
The posterior is Laplace's approximation (Rasmussen and Williams, Gaussian Processes for Machine Learning).
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import linalg, optimize

from lassa_tools.surveillance.fits.likelihood import log_likelihood

_DRIFT_WEEKS = 156  # assumed: a drift in level fades over some three years
_PRIOR_SPREAD = 0.7  # of each size's logarithm: a factor of 4 either way is plausible
_FURTHEST_FROM_PRIOR = 4  # in a size's logarithm, which is nearly six of the prior's standard deviations
_SEARCH_OPTIONS = {
    "eps": 1e-4,  # a finite difference's step, which must be far above the error in the mode
    "ftol": 1e-6,  # a smaller one would fix the sizes more closely, and take longer
}
_NEWTON_STEPS = 50  # at most
_AT_THE_MODE = 1e-7  # the most that a further step would change a log mean
_ROUNDING = 1e-6  # a step may seem to lower the log posterior by so much


class Sizes(NamedTuple):
    """The defaults are assumed: the medians of weak priors, which matter when there are few seasons."""

    drift: float = 0.3  # standard deviations of the log mean
    swing: float = 0.25
    season_size: float = 0.4  # of the log of the pulse's size
    season_timing: float = 10.0  # in days
    swing_weeks: float = 4.0
    dispersion: float = 20.0


@dataclass(frozen=True, eq=False)
class Curve:
    """The fitted log mean for consecutive weeks, and what moves it."""

    log_mean: np.ndarray
    season: np.ndarray  # a number for each week's season
    by_size: np.ndarray  # the change in log mean with the log of the pulse's size
    by_timing: np.ndarray  # and with a day's delay
    by_parameters: np.ndarray  # (week, parameter), for one prior standard deviation of each

    def covariance(self, sizes: Sizes, weeks: np.ndarray) -> np.ndarray:
        """Of the departures in these weeks, which are counted from the curve's first."""
        effects = self.by_parameters[weeks]
        of_parameters = effects @ effects.T

        of_size = sizes.season_size * self.by_size[weeks]
        of_timing = sizes.season_timing * self.by_timing[weeks]
        own_effects = np.column_stack([of_size, of_timing])
        same_season = self.season[weeks, None] == self.season[weeks]
        of_seasons = same_season * (own_effects @ own_effects.T)

        every_lag = np.arange(len(self.log_mean))
        drift = sizes.drift**2 * np.exp(-every_lag / _DRIFT_WEEKS)
        swing = sizes.swing**2 * np.exp(-every_lag / sizes.swing_weeks)
        lags = np.abs(weeks[:, None] - weeks)
        of_drift_and_swings = (drift + swing)[lags]
        return of_parameters + of_seasons + of_drift_and_swings


class _Mode(NamedTuple):
    """The likeliest departures, for the prior covariance K and the log-likelihood's curvature W."""

    pull: np.ndarray  # the departures are K @ pull
    root_curvature: np.ndarray  # the diagonal of √W
    cholesky: np.ndarray  # the lower factor of I + √W K √W
    log_posterior: float

    @property
    def log_evidence(self) -> float:
        """Laplace's approximation to the log of the counts' chance, over all departures."""
        return self.log_posterior - np.log(np.diag(self.cholesky)).sum()


def learn_sizes(curve: Curve, counts: np.ndarray) -> Sizes:
    """The most probable sizes, given counts (NaN where unreported) from the curve's first week on."""
    seen = np.flatnonzero(~np.isnan(counts))
    log_medians = np.log(Sizes())
    last_pull = np.zeros(len(seen))

    def cost(log_sizes: np.ndarray) -> float:
        nonlocal last_pull  # each search for the mode starts from the last
        sizes = Sizes(*np.exp(log_sizes))
        covariance = curve.covariance(sizes, seen)
        mode = _mode(covariance, curve.log_mean[seen], counts[seen], sizes.dispersion, last_pull)
        last_pull = mode.pull
        from_prior = (log_sizes - log_medians) / _PRIOR_SPREAD
        log_prior = -(from_prior**2).sum() / 2
        return -(mode.log_evidence + log_prior)

    bounds = optimize.Bounds(log_medians - _FURTHEST_FROM_PRIOR, log_medians + _FURTHEST_FROM_PRIOR)
    found = optimize.minimize(cost, log_medians, method="L-BFGS-B", bounds=bounds, options=_SEARCH_OPTIONS)
    return Sizes(*np.exp(found.x).tolist())


def predict(curve: Curve, sizes: Sizes, counts: np.ndarray, weeks: int) -> tuple[np.ndarray, np.ndarray]:
    """The mean and standard deviation of the log mean count in the `weeks` that follow `counts`."""
    seen = np.flatnonzero(~np.isnan(counts))
    ahead = len(counts) + np.arange(weeks)
    joint = curve.covariance(sizes, np.concatenate([seen, ahead]))
    among_seen = joint[:-weeks, :-weeks]
    seen_with_ahead = joint[:-weeks, -weeks:]
    prior_variance = np.diag(joint)[-weeks:]

    mode = _mode(among_seen, curve.log_mean[seen], counts[seen], sizes.dispersion, np.zeros(len(seen)))
    mean = curve.log_mean[ahead] + mode.pull @ seen_with_ahead
    weighted = mode.root_curvature[:, None] * seen_with_ahead
    explained = linalg.solve_triangular(mode.cholesky, weighted, lower=True)
    variance = prior_variance - (explained**2).sum(axis=0)
    return mean, np.sqrt(variance)


def _mode(
    covariance: np.ndarray, log_mean: np.ndarray, counts: np.ndarray, k: float, guess: np.ndarray
) -> _Mode:
    """Newton's method, from `guess` or from no departure at all."""

    def log_posterior(pull: np.ndarray) -> float:
        departure = covariance @ pull
        with np.errstate(all="ignore"):
            log_prior = -(pull @ departure) / 2
            return float(log_likelihood(counts, np.exp(log_mean + departure), k) + log_prior)

    no_pull = np.zeros_like(guess)
    pull = guess if log_posterior(guess) > log_posterior(no_pull) else no_pull
    for _ in range(_NEWTON_STEPS):
        departure = covariance @ pull
        mean = np.exp(log_mean + departure)
        slope = k * (counts - mean) / (mean + k)  # of the log-likelihood, in the log mean
        root_curvature = np.sqrt(k * mean * (counts + k)) / (mean + k)
        system = root_curvature[:, None] * covariance * root_curvature + np.eye(len(counts))
        cholesky = linalg.cholesky(system, lower=True, check_finite=False)

        # The next pull is (I + W K)⁻¹ target, here by Woodbury's identity.
        target = root_curvature**2 * departure + slope
        solved = linalg.cho_solve((cholesky, True), root_curvature * (covariance @ target))
        next_pull = target - root_curvature * solved
        step = next_pull - pull
        if np.abs(covariance @ step).max() < _AT_THE_MODE:
            break
        pull = _uphill(log_posterior, pull, step)
    return _Mode(pull, root_curvature, cholesky, log_posterior(pull))


def _uphill(height: Callable[[np.ndarray], float], start: np.ndarray, step: np.ndarray) -> np.ndarray:
    """Take the step, halved until it does not descend. The posterior is concave, so a short one climbs."""
    floor = height(start) - _ROUNDING
    while not height(start + step) >= floor:  # so written that NaN halves the step too
        step = step / 2
    return start + step
