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


def past_seasons(weekly: pd.Series, weeks: int, levels: np.ndarray) -> np.ndarray:
    """Quantiles (week, level) for the `weeks` after the series; NaN where no past year has that week.

    Every season, shift and scale is weighed in place of drawing some, so no seed is needed.
    """
    counts = weekly.to_numpy()
    log_smooth = np.log(np.maximum(_smoothed(counts, _WINDOW), _LEAST_MEAN))
    known = np.flatnonzero(~np.isnan(log_smooth))

    # How much each known week (across) says about each week ahead (down).
    lag = len(counts) + np.arange(weeks)[:, None] - known
    years_back = np.round(lag / (YEAR / 7))
    shift = (lag - years_back * YEAR / 7) / _SHIFT
    says = np.exp(-(shift**2) / 2) * 0.5 ** (years_back / _HALF_LIFE) * ((years_back > 0) & (abs(shift) < 3))

    # Scaling spreads each known week's mean over a ladder of means.
    ladder = np.arange(np.nanmin(log_smooth) - 4 * _SCALE, np.nanmax(log_smooth) + 4 * _SCALE, _SCALE / 2)
    weights = says @ np.exp(-(((log_smooth[known, None] - ladder) / _SCALE) ** 2) / 2)
    covered = weights.any(axis=1)
    weights = weights[covered] / weights[covered].sum(axis=1, keepdims=True)
    quantiles = np.full((weeks, len(levels)), np.nan)
    quantiles[covered] = mixture_quantiles(levels, np.exp(ladder)[None], weights, _dispersion(counts))
    return quantiles


def _smoothed(counts: np.ndarray, window: np.ndarray) -> np.ndarray:
    """A moving average of the reported weeks; NaN where the window holds none."""
    seen = ~np.isnan(counts)
    total = ndimage.convolve1d(np.where(seen, counts, 0.0), window, mode="constant")
    weight = ndimage.convolve1d(seen.astype(float), window, mode="constant")
    return total / np.where(weight > 0, weight, np.nan)


def _dispersion(counts: np.ndarray) -> float:
    """Of each count around the average of its neighbours. Its own would make the scatter look too small."""
    neighbours = _smoothed(counts, np.where(np.arange(len(_WINDOW)) == len(_WINDOW) // 2, 0, _WINDOW))
    usable = ~np.isnan(counts + neighbours)
    return best_dispersion(counts[usable], np.maximum(neighbours[usable], _LEAST_MEAN))
