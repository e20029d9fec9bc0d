"""How real weeks depart from the fitted seasonal curve: a Gaussian process on the log of the mean count.

It is the sum of four parts: errors in the curve's own parameters; a slow drift in level, as surveillance
changes; each season's own size and timing; and swings of a few weeks. Counts are negative binomial around it.
The posterior is Laplace's approximation (Rasmussen and Williams, Gaussian Processes for Machine Learning).
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import linalg, optimize

from lassa_tools.surveillance.fits.likelihood import log_likelihood

_DRIFT_WEEKS = 156
_PRIOR_SPREAD = 0.7  # of each size's logarithm: a factor of 4 either way is plausible
_NEWTON_STEPS = 50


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
        lags = np.arange(len(self.log_mean))
        by_lag = sizes.drift**2 * np.exp(-lags / _DRIFT_WEEKS) + sizes.swing**2 * np.exp(
            -lags / sizes.swing_weeks
        )
        own = np.column_stack([sizes.season_size * self.by_size, sizes.season_timing * self.by_timing])[weeks]
        same_season = self.season[weeks, None] == self.season[weeks]
        shared = self.by_parameters[weeks]
        return shared @ shared.T + same_season * (own @ own.T) + by_lag[np.abs(weeks[:, None] - weeks)]


def learn_sizes(curve: Curve, counts: np.ndarray) -> Sizes:
    """The most probable sizes, given counts (NaN where unreported) from the curve's first week on."""
    seen = np.flatnonzero(~np.isnan(counts))
    prior, pull = np.log(Sizes()), np.zeros(len(seen))

    def cost(logs: np.ndarray) -> float:
        nonlocal pull  # each search for the mode starts from the last
        sizes = Sizes(*np.exp(logs))
        covariance = curve.covariance(sizes, seen)
        pull, _, factor, height = _mode(
            covariance, curve.log_mean[seen], counts[seen], sizes.dispersion, pull
        )
        return np.log(np.diag(factor)).sum() - height + (((logs - prior) / _PRIOR_SPREAD) ** 2).sum() / 2

    bounds = optimize.Bounds(prior - 4, prior + 4)
    found = optimize.minimize(
        cost, prior, method="L-BFGS-B", bounds=bounds, options={"eps": 1e-4, "ftol": 1e-6}
    )
    return Sizes(*np.exp(found.x).tolist())


def predict(curve: Curve, sizes: Sizes, counts: np.ndarray, weeks: int) -> tuple[np.ndarray, np.ndarray]:
    """The mean and standard deviation of the log mean count in the `weeks` that follow `counts`."""
    seen, ahead = np.flatnonzero(~np.isnan(counts)), len(counts) + np.arange(weeks)
    joint = curve.covariance(sizes, np.concatenate([seen, ahead]))
    past, cross = joint[:-weeks, :-weeks], joint[:-weeks, -weeks:]
    pull, root, factor, _ = _mode(
        past, curve.log_mean[seen], counts[seen], sizes.dispersion, np.zeros(len(seen))
    )
    explained = linalg.solve_triangular(factor, root[:, None] * cross, lower=True)
    return curve.log_mean[ahead] + pull @ cross, np.sqrt(np.diag(joint)[-weeks:] - (explained**2).sum(axis=0))


def _mode(
    covariance: np.ndarray, log_mean: np.ndarray, counts: np.ndarray, k: float, pull: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray, float]:
    """Newton's method for the likeliest departures, `covariance @ pull`.

    Returns `pull`, the root of the curvature W, the Cholesky factor of I + √W K √W, and the log posterior.
    """

    def height(trial: np.ndarray) -> float:
        departure = covariance @ trial
        with np.errstate(all="ignore"):
            return float(log_likelihood(counts, np.exp(log_mean + departure), k) - trial @ departure / 2)

    pull = pull if height(pull) > height(0 * pull) else 0 * pull
    for _ in range(_NEWTON_STEPS):
        departure = covariance @ pull
        mean = np.exp(log_mean + departure)
        root = np.sqrt(k * mean * (counts + k)) / (mean + k)
        system = root[:, None] * covariance * root + np.eye(len(root))
        factor = linalg.cholesky(system, lower=True, check_finite=False)
        target = root**2 * departure + k * (counts - mean) / (mean + k)
        step = target - root * linalg.cho_solve((factor, True), root * (covariance @ target)) - pull
        if np.abs(covariance @ step).max() < 1e-7:
            break
        floor = height(pull) - 1e-6
        while not height(pull + step) >= floor:  # the posterior is concave, so a short enough step climbs
            step = step / 2
        pull = pull + step
    return pull, root, factor, height(pull)
