"""Warnings for a series that is too thin for the forecast, or that its model does not suit."""

import calendar

import numpy as np
import pandas as pd
from scipy import ndimage, signal

from lassa_engine.model.time_units import YEAR

_WEEKS_A_YEAR = 52
_CLEAR = 4  # standard errors
_FEWEST_CASES = 30  # in all, to show a season
_WINDOW = 5  # weeks that are averaged; more would steady the year's profile, but blur its peaks
_PEAKS_APART = 10  # weeks; nearer bumps are taken for one season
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
    if reported.sum() < _FEWEST_CASES:
        notes.append(f"The series has under {_FEWEST_CASES} cases, too few to show a season.")
    if (reported.index[-1] - reported.index[0]).days >= 7 * history:
        notes.append("Only the last ten years of counts were used.")
    return notes


def two_peaks(weekly: pd.Series) -> list[str]:
    """Warn if the average year has a second peak that stands clear of the scatter between years."""
    profile, error, pooled = _average_year(weekly.dropna())
    peaks = _clear_peaks(profile, error)
    if len(peaks) < 2 or pooled.min() < 2:  # a lone count has no scatter to judge by
        return []
    months = [_month_of(week) for week in peaks]
    return [
        f"Warning: the counts have {'two' if len(months) == 2 else 'several'} peaks a year, in "
        f"{' and '.join(months)}, but the model has one. Its timing and its intervals may be far off."
    ]


def _average_year(reported: pd.Series) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Around each week of the year: the mean root of the counts, its standard error, and their number.

    Roots even out the scatter, and keep one large outbreak from passing for a yearly peak.
    """
    days_into_year = reported.index.day_of_year.to_numpy() - 1
    week = (days_into_year * _WEEKS_A_YEAR / (YEAR + 1)).astype(int)

    def sum_around_each_week(values: np.ndarray) -> np.ndarray:
        by_week = np.bincount(week, weights=values, minlength=_WEEKS_A_YEAR)
        return ndimage.convolve1d(by_week, np.ones(_WINDOW), mode="wrap")

    roots = np.sqrt(reported.to_numpy())
    pooled = np.maximum(sum_around_each_week(np.ones(len(roots))), 1)
    profile = sum_around_each_week(roots) / pooled
    squared_errors = (roots - profile[week]) ** 2
    error = np.sqrt(sum_around_each_week(squared_errors)) / pooled
    return profile, error, pooled


def _clear_peaks(profile: np.ndarray, error: np.ndarray) -> np.ndarray:
    """The weeks of the year at which the profile has a peak that its errors cannot explain."""
    from_lowest_round_to_itself = (profile.argmin() + np.arange(_WEEKS_A_YEAR + 1)) % _WEEKS_A_YEAR
    places, about = signal.find_peaks(
        profile[from_lowest_round_to_itself], distance=_PEAKS_APART, prominence=_SECOND_PEAK * np.ptp(profile)
    )
    weeks = from_lowest_round_to_itself[places]
    error_of_rise = np.hypot(error[weeks], np.median(error))  # the peak's own, and a typical trough's
    return weeks[about["prominences"] > _CLEAR * error_of_rise]


def _month_of(week: int) -> str:
    months_before = int((week + 0.5) * 12 / _WEEKS_A_YEAR)
    return calendar.month_name[months_before + 1]


def level_step(weekly: pd.Series, expected: pd.Series) -> list[str]:
    """Warn if the counts move to another level, against the fitted curve, and stay there."""
    both = pd.DataFrame({"counts": weekly, "expected": expected}).dropna()
    sums = both.groupby(np.arange(len(both)) // _BLOCK).sum()
    ratios = (sums["counts"] + 1) / (sums["expected"] + 1)  # the 1 keeps an empty block's logarithm finite
    departure = np.log(ratios).to_numpy()

    blocks_a_year = _WEEKS_A_YEAR // _BLOCK
    splits = range(blocks_a_year, len(departure) - _LASTING + 1)
    if not splits:
        return []
    split = min(splits, key=lambda at: _scatter(departure[:at], departure[at:]))
    step = _lasting_step(departure[:split], departure[split:])
    if step is None:
        return []
    since = both.index[split * _BLOCK]
    return [
        f"Warning: there is a lasting step in level. Since about {since:%B %Y} the counts "
        f"have been {np.exp(step):.2g} times what they were before. The forecast leans on the earlier years "
        f"too, so it may be too {'low' if step > 0 else 'high'}. If the reporting changed, leave them out."
    ]


def _scatter(before: np.ndarray, after: np.ndarray) -> float:
    """The sum of squares of each part around its own mean."""
    return len(before) * before.var() + len(after) * after.var()


def _lasting_step(before: np.ndarray, after: np.ndarray) -> float | None:
    """The change in the mean, if it is large and clear, and at least half of the least step is left."""
    step = after.mean() - before.mean()
    pooled_variance = _scatter(before, after) / (len(before) + len(after) - 2)
    error = np.sqrt(pooled_variance * (1 / len(before) + 1 / len(after)))
    latest_step = after[-_LASTING:].mean() - before.mean()

    is_large = abs(step) >= np.log(_STEP)
    is_clear = abs(step) >= _CLEAR * error
    has_lasted = latest_step * np.sign(step) > np.log(_STEP) / 2
    return step if is_large and is_clear and has_lasted else None
