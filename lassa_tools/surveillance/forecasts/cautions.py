"""Warnings for a series that is too thin for the forecast, or that its model does not suit."""

import calendar

import numpy as np
import pandas as pd
from scipy import ndimage, signal

from lassa_engine.model.time_units import YEAR

_WEEKS_A_YEAR = 52
_CLEAR = 4  # standard errors
_SECOND_PEAK = 0.25  # its least rise from the trough beside it, as a share of the main peak's
_STEP = 1.7  # the least factor between two levels
_BLOCK = 4  # weeks that are pooled, since neighbouring weeks err together
_LASTING = 7  # blocks, which is over half a year


def thin_series(weekly: pd.Series, history: int) -> list[str]:
    reported = weekly.dropna()
    silent = (weekly.index[-1] - reported.index[-1]).days // 7
    notes = []
    if silent:
        notes.append(f"The last {silent} weeks are unreported; the forecast starts after them.")
    if len(reported) < 2 * _WEEKS_A_YEAR:
        notes.append("With under two years of counts, the differences between seasons are mostly assumed.")
    if reported.index.month.nunique() < 12:
        notes.append("Some months have no count in any year, so their forecast is a guess.")
    if reported.sum() < 30:
        notes.append("The series has under 30 cases, too few to show a season.")
    if (reported.index[-1] - reported.index[0]).days >= 7 * history:
        notes.append("Only the last ten years of counts were used.")
    return notes


def two_peaks(weekly: pd.Series) -> list[str]:
    """Warn if the average year has a second peak that stands clear of the scatter between years."""
    reported = weekly.dropna()
    week = ((reported.index.day_of_year.to_numpy() - 1) * _WEEKS_A_YEAR / (YEAR + 1)).astype(int)

    def around_each_week(values: np.ndarray) -> np.ndarray:
        return ndimage.convolve1d(np.bincount(week, values, _WEEKS_A_YEAR), np.ones(5), mode="wrap")

    # Roots even out the scatter, and keep one large outbreak from passing for a yearly peak.
    roots = np.sqrt(reported.to_numpy())
    sizes = np.maximum(around_each_week(np.ones(len(week))), 1)
    profile = around_each_week(roots) / sizes
    error = np.sqrt(around_each_week((roots - profile[week]) ** 2)) / sizes

    order = np.roll(np.arange(_WEEKS_A_YEAR), -profile.argmin())
    order = np.append(order, order[0])  # from the lowest week round to itself
    peaks, about = signal.find_peaks(profile[order], distance=10, prominence=_SECOND_PEAK * np.ptp(profile))
    clear = about["prominences"] > _CLEAR * np.hypot(error[order[peaks]], np.median(error))
    if clear.sum() < 2 or sizes.min() < 2:
        return []
    months = [calendar.month_name[int((at + 0.5) * 12 / _WEEKS_A_YEAR) + 1] for at in order[peaks[clear]]]
    return [
        f"Warning: the counts have {'two' if len(months) == 2 else 'several'} peaks a year, in "
        f"{' and '.join(months)}, but the model has one. Its timing and its intervals may be far off."
    ]


def level_step(weekly: pd.Series, expected: pd.Series) -> list[str]:
    """Warn if the counts move to another level, against the fitted curve, and stay there."""
    both = pd.DataFrame({"counts": weekly, "expected": expected}).dropna()
    block = np.arange(len(both)) // _BLOCK
    sums = both.groupby(block).sum()
    departure = np.log((sums["counts"] + 1) / (sums["expected"] + 1)).to_numpy()

    def scatter(at: int) -> float:
        return at * departure[:at].var() + (len(departure) - at) * departure[at:].var()

    splits = range(_WEEKS_A_YEAR // _BLOCK, len(departure) - _LASTING + 1)
    if not splits:
        return []
    at = min(splits, key=scatter)
    before, after = departure[:at], departure[at:]
    step = after.mean() - before.mean()
    error = np.sqrt(scatter(at) / (len(departure) - 2) * (1 / len(before) + 1 / len(after)))
    still = (after[-_LASTING:].mean() - before.mean()) * np.sign(step) > np.log(_STEP) / 2
    if abs(step) < max(np.log(_STEP), _CLEAR * error) or not still:
        return []
    return [
        f"Warning: there is a lasting step in level. Since about {both.index[at * _BLOCK]:%B %Y} the counts "
        f"have been {np.exp(step):.2g} times what they were before. The forecast leans on the earlier years "
        f"too, so it may be too {'low' if step > 0 else 'high'}. If the reporting changed, leave them out."
    ]
