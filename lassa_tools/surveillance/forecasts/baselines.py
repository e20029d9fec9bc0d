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
from lassa_tools.surveillance.forecasts.forecast import LEVELS


def _ahead(weekly: pd.Series, weeks: int) -> pd.DatetimeIndex:
    return pd.date_range(weekly.index[-1], periods=weeks + 1, freq="7D")[1:]


def constant(weekly: pd.Series, weeks: int) -> np.ndarray:
    """A negative binomial with the mean of all past weeks."""
    return harmonic(weekly, weeks, harmonics=0)


def harmonic(weekly: pd.Series, weeks: int, harmonics: int = 3) -> np.ndarray:
    """Negative binomial regression on yearly sines and cosines."""
    reported = weekly.dropna()

    def design(dates: pd.DatetimeIndex) -> np.ndarray:
        angles = np.outer((dates - weekly.index[0]).days, np.arange(1, harmonics + 1)) * 2 * np.pi / YEAR
        return np.column_stack([np.ones(len(dates)), np.sin(angles), np.cos(angles)])

    past, counts = design(reported.index), reported.to_numpy()
    weights, k = np.zeros(past.shape[1]), float(np.sqrt(np.prod(DISPERSIONS)))
    for _ in range(3):
        weights = optimize.least_squares(
            lambda trial, k: deviance_residuals(counts, np.exp(past @ trial), k)[0],
            weights,
            lambda trial, k: deviance_residuals(counts, np.exp(past @ trial), k)[1][:, None] * past,
            bounds=(-30, 30),
            args=(k,),
        ).x
        k = best_dispersion(counts, np.exp(past @ weights))
    return count_quantiles(LEVELS, design(_ahead(weekly, weeks)) @ weights, 0.0, k)


def same_week(weekly: pd.Series, weeks: int) -> np.ndarray:
    """Quantiles of past counts within two weeks of the same ISO week; of all, if there are none."""
    reported = weekly.dropna()
    past, counts = reported.index.isocalendar()["week"].to_numpy(int), reported.to_numpy()
    near = [np.abs((past - week + 26) % 52 - 26) <= 2 for week in _ahead(weekly, weeks).isocalendar()["week"]]
    return np.array([np.quantile(counts[chosen] if chosen.any() else counts, LEVELS) for chosen in near])


def last_count(weekly: pd.Series, weeks: int) -> np.ndarray:
    """The latest count, spread by past changes in its square root over as many weeks, up or down."""
    roots = np.sqrt(weekly.loc[: weekly.last_valid_index()])
    rows = []
    for lag in len(weekly) - len(roots) + np.arange(1, weeks + 1):
        changes = roots.diff(lag).dropna().to_numpy()
        rows.append(roots.iloc[-1] + np.quantile(np.concatenate([changes, -changes, [0]]), LEVELS))
    return np.maximum(rows, 0) ** 2
