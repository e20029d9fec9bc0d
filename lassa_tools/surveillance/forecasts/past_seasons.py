"""A forecast with no model: each past season comes again, a little earlier or later, larger or smaller."""

import numpy as np
import pandas as pd
from scipy import ndimage

from lassa_engine.model.time_units import YEAR
from lassa_tools.surveillance.fits.likelihood import best_dispersion, mixture_quantiles

# All of these are assumed, and none is fitted to the scores.
_WINDOW = np.array([1.0, 2.0, 3.0, 2.0, 1.0])  # the weights of a moving average over five weeks
_SHIFT = 1.5  # a standard deviation, in weeks
_SCALE = 0.2  # a standard deviation of the log of a season's size
_HALF_LIFE = 2.0  # years, of a season's weight
_LEAST_MEAN = 0.05  # cases a week, so that a run of zeros does not rule out a case

# Where the two normal distributions are cut off, in standard deviations.
_FURTHEST_SHIFT = 3
_FURTHEST_SCALE = 4
_RUNG = _SCALE / 2  # between the log means that are weighed; closer ones would be smoother, and slower


def past_seasons(weekly: pd.Series, weeks: int, levels: np.ndarray) -> np.ndarray:
    """Quantiles (week, level) for the `weeks` after the series; NaN where no past year has that week.

    Every season, shift and scale is weighed in place of drawing some, so no seed is needed.
    """
    counts = weekly.to_numpy()
    log_smooth = np.log(np.maximum(_smoothed(counts, _WINDOW), _LEAST_MEAN))
    known = np.flatnonzero(~np.isnan(log_smooth))
    ahead = len(counts) + np.arange(weeks)
    relevance = _relevance(lags=ahead[:, None] - known)  # (week ahead, known week)
    ladder, nearness = _ladder(log_smooth[known])
    weights = relevance @ nearness  # (week ahead, rung)

    covered = weights.any(axis=1)
    chances = weights[covered] / weights[covered].sum(axis=1, keepdims=True)
    quantiles = np.full((weeks, len(levels)), np.nan)
    quantiles[covered] = mixture_quantiles(levels, np.exp(ladder)[None], chances, _dispersion(counts))
    return quantiles


def _relevance(lags: np.ndarray) -> np.ndarray:
    """How much a week says about one that comes so many weeks later."""
    years_back = np.round(lags / (YEAR / 7))
    shift = (lags - years_back * YEAR / 7) / _SHIFT
    for_shift = np.exp(-(shift**2) / 2)
    for_age = 0.5 ** (years_back / _HALF_LIFE)
    is_weighed = (years_back > 0) & (np.abs(shift) < _FURTHEST_SHIFT)
    return np.where(is_weighed, for_shift * for_age, 0.0)


def _ladder(log_means: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Evenly spaced log means, and the weights (week, rung) with which scaling spreads a week over them."""
    margin = _FURTHEST_SCALE * _SCALE
    ladder = np.arange(log_means.min() - margin, log_means.max() + margin, _RUNG)
    distances = (log_means[:, None] - ladder) / _SCALE
    return ladder, np.exp(-(distances**2) / 2)


def _smoothed(counts: np.ndarray, window: np.ndarray) -> np.ndarray:
    """A moving average of the reported weeks; NaN where the window holds none."""
    seen = ~np.isnan(counts)
    total = ndimage.convolve1d(np.where(seen, counts, 0.0), window, mode="constant")
    weight = ndimage.convolve1d(seen.astype(float), window, mode="constant")
    return total / np.where(weight > 0, weight, np.nan)


def _dispersion(counts: np.ndarray) -> float:
    """Of each count around the average of its neighbours. Its own would make the scatter look too small."""
    without_middle = _WINDOW.copy()
    without_middle[len(_WINDOW) // 2] = 0
    neighbours = _smoothed(counts, without_middle)
    usable = ~np.isnan(counts + neighbours)
    return best_dispersion(counts[usable], np.maximum(neighbours[usable], _LEAST_MEAN))
