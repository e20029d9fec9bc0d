"""Fit any model to weekly counts by maximum likelihood, with negative binomial errors."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats

from lassa_engine.errors import InputError
from lassa_engine.model.model import Model
from lassa_tools.surveillance.fits.incidence import REPORTING, Incidence, checked_weekly
from lassa_tools.surveillance.fits.intervals import Box, cautions, covariance, persistence
from lassa_tools.surveillance.fits.likelihood import count_quantiles, deviance_residuals
from lassa_tools.surveillance.fits.search import Summit, climb_from_each, starting_points

_SPARE_WEEKS = 3  # beyond one for each free value: the dispersion must be fitted too
_AS_GOOD = 2  # a loss in log-likelihood, which is about what a 95% interval spans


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
        values = self.estimates["estimate"].drop(REPORTING, errors="ignore")
        return self.incidence.model.with_values(values.to_dict())

    @property
    def aic(self) -> float:
        """Akaike's information criterion. Of two fits to one series, the lower is the better."""
        fitted_values = len(self.estimates) + 1  # with the dispersion
        return 2 * fitted_values - 2 * self.log_likelihood

    def band(self) -> pd.DataFrame:
        """The fitted mean, and the range that holds 90% of the counts around it."""
        log_mean = np.log(self.expected.to_numpy())
        low, high = count_quantiles(np.array([0.05, 0.95]), log_mean, spread=0.0, k=self.dispersion).T
        return self.expected.to_frame().assign(low=low, high=high)

    def draws(self, count: int, seed: int = 0) -> pd.DataFrame:
        """Values of the free parameters from the normal approximation, kept within their bounds."""
        centre = self.box.position(self.estimates["estimate"].to_numpy())
        rng = np.random.default_rng(seed)
        positions = rng.multivariate_normal(centre, self.covariance, count, method="cholesky")
        return self.box.values(positions)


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
    if len(counts) < len(box.names) + _SPARE_WEEKS:
        raise InputError(
            f"{len(counts)} reported weeks are too few to fit {len(box.names)} values. Add weeks."
        )
    if not isinstance(starts, int) or starts < 1:
        raise InputError(f"starts is {starts!r}. Use a whole number from 1 up.")
    incidence = Incidence(model, pd.Timestamp(start or weekly.index[0]), entering, time_unit, yearly_from)

    def means(positions: np.ndarray) -> np.ndarray:
        return incidence.expected(weekly.index, box.values(positions))

    def reported_means(positions: np.ndarray) -> np.ndarray:
        return means(positions)[:, seen]

    positions = starting_points(model, box, reported_means, counts, starts, seed)
    summits = climb_from_each(positions, reported_means, counts)
    best = max(summits, key=lambda summit: summit.log_likelihood)
    rivals = [summit.position for summit in summits if summit.log_likelihood > best.log_likelihood - _AS_GOOD]

    weeks_per_error = persistence(_residuals(weekly, best))
    information = _fisher_information(best) / weeks_per_error
    position_covariance = covariance(information)
    notes, is_unfixed = cautions(box.names, best.position, information, rivals)
    if weeks_per_error > 1:
        widening = weeks_per_error**0.5
        notes.append(f"The errors run in streaks, so the intervals are widened {widening:.1f} times.")
    if not best.settled:
        notes.append("The search stopped before it settled. Try more starts or narrower bounds.")

    (expected,) = means(best.position[None])
    return Fit(
        incidence=incidence,
        estimates=_estimates(box, best.position, position_covariance, is_unfixed),
        expected=pd.Series(expected, weekly.index, name="expected"),
        dispersion=best.dispersion,
        log_likelihood=best.log_likelihood,
        notes=tuple(notes),
        box=box,
        covariance=position_covariance,
    )


def _residuals(weekly: pd.Series, summit: Summit) -> pd.Series:
    """The deviance residual of each week, or NaN, so that only true neighbours lie side by side."""
    reported = weekly.dropna()
    residuals, _ = deviance_residuals(reported.to_numpy(), summit.tangent.mean, summit.dispersion)
    return pd.Series(residuals, reported.index).reindex(weekly.index)


def _fisher_information(summit: Summit) -> np.ndarray:
    """Gᵀ W G, where G is the gradient of log m, and a week's weight is m² over its variance."""
    mean, log_gradient = summit.tangent
    k = summit.dispersion
    weights = mean * k / (mean + k)
    return (log_gradient.T * weights) @ log_gradient


def _estimates(
    box: Box, best: np.ndarray, position_covariance: np.ndarray, is_unfixed: np.ndarray
) -> pd.DataFrame:
    """Each value with its 95% interval. One that the counts leave unfixed gets the whole of its bounds."""
    standard_errors = np.sqrt(np.diag(position_covariance))
    half_widths = np.where(is_unfixed, 1, stats.norm.ppf(0.975) * standard_errors)
    values = box.values(np.array([best, best - half_widths, best + half_widths]))
    return values.set_axis(["estimate", "low", "high"]).T
