"""Simple forecasts that a model must beat. Each gives an array (week, level) for the weeks that follow."""

import numpy as np
import pandas as pd
from scipy import optimize

from lassa_engine.model.time_units import YEAR
from lassa_tools.surveillance.fits.likelihood import (
    DISPERSIONS,
    best_dispersion,
    count_quantiles,
    deviance_residuals,
)
from lassa_tools.surveillance.forecasts.forecast import LEVELS, weeks_after

_ROUNDS = 3  # of fitting the curve and the dispersion in turn; they are orthogonal, so few suffice
_FIRST_DISPERSION = float(np.sqrt(np.prod(DISPERSIONS)))  # midway between its bounds, on a log scale
_LARGEST_COEFFICIENT = 30  # of the log mean, which a series of zeros would drive to minus infinity
_NEARBY_WEEKS = 2


def constant(weekly: pd.Series, weeks: int) -> np.ndarray:
    """A negative binomial with the mean of all past weeks."""
    return harmonic(weekly, weeks, harmonics=0)


def harmonic(weekly: pd.Series, weeks: int, harmonics: int = 3) -> np.ndarray:
    """Negative binomial regression on yearly sines and cosines."""
    reported = weekly.dropna()

    def design(dates: pd.DatetimeIndex) -> np.ndarray:
        days = (dates - weekly.index[0]).days
        cycles_a_year = np.arange(1, harmonics + 1)
        angles = np.outer(days, cycles_a_year) * 2 * np.pi / YEAR
        return np.column_stack([np.ones(len(dates)), np.sin(angles), np.cos(angles)])

    coefficients, k = _regression(design(reported.index), reported.to_numpy())
    log_mean = design(weeks_after(weekly, weeks)) @ coefficients
    return count_quantiles(LEVELS, log_mean, spread=0.0, k=k)


def _regression(design: np.ndarray, counts: np.ndarray) -> tuple[np.ndarray, float]:
    """The likeliest coefficients and dispersion, where the log mean is `design @ coefficients`."""

    def residuals(coefficients: np.ndarray, k: float) -> np.ndarray:
        values, _ = deviance_residuals(counts, np.exp(design @ coefficients), k)
        return values

    def jacobian(coefficients: np.ndarray, k: float) -> np.ndarray:
        _, slopes = deviance_residuals(counts, np.exp(design @ coefficients), k)
        return slopes[:, None] * design

    bounds = (-_LARGEST_COEFFICIENT, _LARGEST_COEFFICIENT)
    coefficients = np.zeros(design.shape[1])
    k = _FIRST_DISPERSION
    for _ in range(_ROUNDS):
        coefficients = optimize.least_squares(residuals, coefficients, jacobian, bounds=bounds, args=(k,)).x
        k = best_dispersion(counts, np.exp(design @ coefficients))
    return coefficients, k


def same_week(weekly: pd.Series, weeks: int) -> np.ndarray:
    """Quantiles of past counts within two weeks of the same ISO week; of all, if there are none."""
    reported = weekly.dropna()
    counts = reported.to_numpy()
    past_weeks = reported.index.isocalendar()["week"].to_numpy(int)
    rows = []
    for week in weeks_after(weekly, weeks).isocalendar()["week"]:
        offsets = (past_weeks - week + 26) % 52 - 26  # the shorter way round the year
        nearby = counts[np.abs(offsets) <= _NEARBY_WEEKS]
        rows.append(np.quantile(nearby if len(nearby) else counts, LEVELS))
    return np.array(rows)


def last_count(weekly: pd.Series, weeks: int) -> np.ndarray:
    """The latest count, spread by past changes in its square root over as many weeks, up or down."""
    roots = np.sqrt(weekly.loc[: weekly.last_valid_index()])
    unreported_since = len(weekly) - len(roots)
    rows = []
    for lag in unreported_since + np.arange(1, weeks + 1):
        changes = roots.diff(lag).dropna().to_numpy()
        either_way = np.concatenate([changes, -changes, [0]])  # the 0 serves if no change spans the lag
        rows.append(roots.iloc[-1] + np.quantile(either_way, LEVELS))
    return np.maximum(rows, 0) ** 2
