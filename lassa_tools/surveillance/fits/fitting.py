"""Fit any model to weekly counts by maximum likelihood, with negative binomial errors."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd
from scipy import optimize, stats

from lassa_engine.errors import InputError, SolverError
from lassa_engine.model.model import Model
from lassa_tools.surveillance.fits.incidence import REPORTING, Incidence, checked_weekly
from lassa_tools.surveillance.fits.intervals import Box, cautions, covariance, persistence
from lassa_tools.surveillance.fits.likelihood import (
    best_dispersion,
    count_quantiles,
    deviance_residuals,
    log_likelihood,
)

_CANDIDATES_PER_START = 6
_STEP = 1e-6
_ROUNDS = 4
_MAX_SOLVES = 30
_NEGLIGIBLE = 0.005  # a gain in log-likelihood; a 95% interval spans a loss of 1.92

_Linearised = Callable[[tuple[float, ...]], tuple[np.ndarray, np.ndarray]]


@dataclass(frozen=True, eq=False)
class Fit:
    """`estimates` has the columns estimate, low and high (a 95% interval); `expected` is the fitted mean."""

    incidence: Incidence
    estimates: pd.DataFrame
    expected: pd.Series
    dispersion: float
    log_likelihood: float
    notes: tuple[str, ...]
    box: Box
    covariance: np.ndarray  # in the box's coordinates

    @property
    def model(self) -> Model:
        """The model with the fitted values."""
        return self.incidence.model.with_values(
            self.estimates["estimate"].drop(REPORTING, errors="ignore").to_dict()
        )

    @property
    def aic(self) -> float:
        return 2 * (len(self.estimates) + 1) - 2 * self.log_likelihood

    def band(self) -> pd.DataFrame:
        """The fitted mean, and the range that holds 90% of the counts around it."""
        ends = count_quantiles(np.array([0.05, 0.95]), np.log(self.expected.to_numpy()), 0.0, self.dispersion)
        return self.expected.to_frame().assign(low=ends[:, 0], high=ends[:, 1])

    def draws(self, count: int, seed: int = 0) -> pd.DataFrame:
        """Values of the free parameters from the normal approximation, kept within their bounds."""
        centre = self.box.position(self.estimates["estimate"].to_numpy())
        rng = np.random.default_rng(seed)
        return self.box.values(rng.multivariate_normal(centre, self.covariance, count, method="cholesky"))


def fit(
    model: Model,
    weekly: pd.Series,
    free: Mapping[str, tuple[float, float]],
    *,
    entering: Sequence[str] | None = None,
    reporting: tuple[float, float] | None = None,
    time_unit: str | None = None,
    start: str | pd.Timestamp | None = None,
    yearly_from: float | None = None,
    starts: int = 3,
    seed: int = 0,
) -> Fit:
    """Fit a model to weekly counts by maximum likelihood.

    A count is negative binomial around the model's cases m in its week, with the variance m + m²/k. The
    dispersion k is fitted too. The intervals come from Fisher's information (McCullagh and Nelder 1989).

    Args:
        model: The model to fit.
        weekly: Counts by week, such as `read_cases(file).weekly`. Unreported weeks are left out.
        free: The (low, high) of each parameter or initial value to estimate.
        entering: A case is anyone who enters these states. The default is any new infection.
        reporting: Bounds for a fitted number of reported cases for each of the model's. Without it, that
            number is 1.
        time_unit: Overrides the model's own.
        start: The date of t = 0. The default is the first week's.
        yearly_from: The model's year from this day on stands for every year, which is much faster for one
            that settles into a cycle.
        starts: How many searches to run.
        seed: Picks their starting points.

    Returns:
        The estimates, the fitted curve, and notes on what the counts leave open.
    """
    weekly = checked_weekly(weekly)
    box = Box.checked(model, free, reporting)
    seen = weekly.notna().to_numpy()
    counts = weekly.to_numpy()[seen]
    if len(counts) < len(box.names) + 3:
        raise InputError(
            f"{len(counts)} reported weeks are too few to fit {len(box.names)} values. Add weeks."
        )
    if not isinstance(starts, int) or starts < 1:
        raise InputError(f"starts is {starts!r}. Use a whole number from 1 up.")
    incidence = Incidence(model, pd.Timestamp(start or weekly.index[0]), entering, time_unit, yearly_from)

    def means(positions: np.ndarray) -> np.ndarray:
        return incidence.expected(weekly.index, box.values(positions))

    @lru_cache(maxsize=4)
    def linearised(position: tuple[float, ...]) -> tuple[np.ndarray, np.ndarray]:
        """The mean and its logarithm's gradient. A batch shares the solver's steps, so errors cancel."""
        steps = np.where(np.array(position) > 0.5, -_STEP, _STEP)
        runs = means(position + np.vstack([0 * steps, np.diag(steps)]))[:, seen]
        return runs[0], np.nan_to_num(np.log(runs[1:] / runs[0]).T / steps)

    ends = []
    for position in _starting_points(model, box, lambda rows: means(rows)[:, seen], counts, starts, seed):
        with suppress(SolverError):
            ends.append(_climb(linearised, position, counts))
    if not ends:
        raise SolverError("the model could not be solved anywhere within the bounds. Narrow them.")
    height, best, k, settled = max(ends, key=lambda end: end[0])
    mean, gradient = linearised(tuple(best))
    information = gradient.T * (mean * k / (mean + k)) @ gradient
    residuals = pd.Series(deviance_residuals(counts, mean, k)[0], weekly.index[seen]).reindex(weekly.index)
    inflation = persistence(residuals)
    spread = covariance(information / inflation)
    rivals = [end[1] for end in ends if end[0] > height - 2]
    notes, loose = cautions(box.names, best, information / inflation, rivals)
    if inflation > 1:
        notes.append(f"The errors run in streaks, so the intervals are widened {inflation**0.5:.1f} times.")
    if not settled:
        notes.append("The search stopped before it settled. Try more starts or narrower bounds.")
    reach = np.where(loose, 1, stats.norm.ppf(0.975) * np.sqrt(np.diag(spread)))
    estimates = box.values(np.array([best, best - reach, best + reach])).T.set_axis(
        ["estimate", "low", "high"], axis=1
    )
    expected = pd.Series(means(best[None])[0], weekly.index, name="expected")
    return Fit(incidence, estimates, expected, k, height, tuple(notes), box, spread)


def _starting_points(
    model: Model,
    box: Box,
    means: Callable[[np.ndarray], np.ndarray],
    counts: np.ndarray,
    starts: int,
    seed: int,
) -> np.ndarray:
    """The likeliest among the model's own values and a Latin hypercube."""
    own = box.position(np.array([model.values.get(name, 1.0) for name in box.names]))
    cube = stats.qmc.LatinHypercube(len(own), rng=seed).random(_CANDIDATES_PER_START * starts)
    candidates = np.vstack([own, cube])
    runs = means(candidates)
    if REPORTING in box.names:  # it only scales a run, so set it to match the total
        values = box.values(candidates)
        scale = values[REPORTING].to_numpy(copy=True)
        values[REPORTING] *= np.nan_to_num(counts.sum() / runs.sum(axis=1), nan=1.0)
        candidates = box.position(values.to_numpy())
        runs = runs * (box.values(candidates)[REPORTING].to_numpy() / scale)[:, None]
    return candidates[np.argsort(-log_likelihood(counts, runs, 1.0))[:starts]]


def _climb(
    linearised: _Linearised, position: np.ndarray, counts: np.ndarray
) -> tuple[float, np.ndarray, float, bool]:
    """Gauss-Newton on the mean, in turn with the dispersion. They are orthogonal: few rounds suffice."""

    def residuals(at: np.ndarray, k: float) -> np.ndarray:
        return deviance_residuals(counts, linearised(tuple(at))[0], k)[0]

    def jacobian(at: np.ndarray, k: float) -> np.ndarray:
        mean, gradient = linearised(tuple(at))
        return deviance_residuals(counts, mean, k)[1][:, None] * gradient

    k, position = 3.0, position.clip(1e-3, 1 - 1e-3)
    if np.isnan(residuals(position, k)).any():
        raise SolverError("this start has no solution.")
    for _ in range(_ROUNDS):
        ftol = _NEGLIGIBLE / max((residuals(position, k) ** 2).sum() / 2, 1)
        found = optimize.least_squares(
            residuals, position, jacobian, bounds=(0, 1), args=(k,), ftol=ftol, max_nfev=_MAX_SOLVES
        )
        position, mean = found.x, linearised(tuple(found.x))[0]
        before = log_likelihood(counts, mean, k)
        k = best_dispersion(counts, mean)
        height = float(log_likelihood(counts, mean, k))
        if settled := found.success and height - before < 10 * _NEGLIGIBLE:
            break
    return height, position, k, bool(settled)
