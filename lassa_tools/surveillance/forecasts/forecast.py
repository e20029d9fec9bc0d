"""Forecast reported cases: the seasonal model's curve, adjusted to how the latest weeks depart from it."""

import numbers
from dataclasses import dataclass

import numpy as np
import pandas as pd

from lassa_core.errors import InputError, quoted
from lassa_core.model.time_units import YEAR
from lassa_tools.surveillance.fits.fitting import Fit
from lassa_tools.surveillance.fits.incidence import checked_weekly
from lassa_tools.surveillance.fits.likelihood import count_quantiles
from lassa_tools.surveillance.fits.seasonal import fit_seasonal
from lassa_tools.surveillance.forecasts.departures import Curve, Sizes, learn_sizes, predict

LEVELS = np.array([0.01, 0.025, *(np.arange(1, 20) / 20), 0.975, 0.99])
LABEL = "This is a research forecast of reported cases, not of infections, and is no official warning."
MAX_WEEKS = 156
_HISTORY = 522  # ten years: older weeks say little, and the cost grows with the cube of their number
_STALE_WEEKS = 260
# Each parameter's prior standard deviation around the fit: in days for t_p, else of its logarithm.
_PRIOR = {"b": 1.0, "a": 1.0, "t_p": 28.0, "w": 0.5}


@dataclass(frozen=True, eq=False)
class Forecast:
    """`quantiles` has the columns week_start, quantile and value."""

    quantiles: pd.DataFrame
    notes: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Forecaster:
    """What a series has taught us. It takes in later weeks without being trained again."""

    weeks: pd.DatetimeIndex
    curve: Curve
    sizes: Sizes
    dispersion: float  # of the counts around the curve alone

    @classmethod
    def train(cls, weekly: pd.Series, reach: int, seed: int = 0) -> "Forecaster":
        """Learn from `weekly`, ready for forecasts that end up to `reach` weeks after it."""
        reported = weekly.loc[: weekly.last_valid_index()].iloc[-_HISTORY:]
        reported = reported.loc[reported.first_valid_index() :]
        fitted = fit_seasonal(reported, seed=seed)
        weeks = pd.date_range(reported.index[0], weekly.index[-1] + pd.Timedelta(weeks=reach), freq="7D")
        curve = _curve(fitted, weeks)
        return cls(weeks, curve, learn_sizes(curve, reported.to_numpy()), fitted.dispersion)

    def quantiles(self, weekly: pd.Series, weeks: int) -> np.ndarray:
        """An array (week, level) for the weeks that follow `weekly`.

        A few seasons cannot settle how much a season's start says about its height. So as the latest swing
        fades, the quantiles move to the plain average of two views: this season's own, and a usual season.
        """
        counts = weekly.loc[self.weeks[0] :].to_numpy()
        own = count_quantiles(LEVELS, *predict(self.curve, self.sizes, counts, weeks), self.sizes.dispersion)
        unseen = np.arange(weeks) + np.isnan(counts[::-1]).argmin()
        weight = (1 + np.exp(-unseen[:, None] / self.sizes.swing_weeks)) / 2
        return np.round(weight * own + (1 - weight) * self.usual_season(weekly, weeks))

    def usual_season(self, weekly: pd.Series, weeks: int) -> np.ndarray:
        """As `quantiles`, but from the fitted curve alone, whatever the latest weeks say."""
        ahead = self.curve.log_mean[self.weeks > weekly.index[-1]][:weeks]
        return count_quantiles(LEVELS, ahead, 0.0, self.dispersion)


def forecast(weekly: pd.Series, weeks: int, seed: int = 0) -> Forecast:
    """23 quantiles of the count in each of the `weeks` after the series. `seed` picks the fit's start."""
    if isinstance(weeks, bool) or not isinstance(weeks, numbers.Integral) or not 1 <= int(weeks) <= MAX_WEEKS:
        raise InputError(
            f"cannot forecast {quoted(weeks)} weeks. Ask for a whole number from 1 to {MAX_WEEKS}."
        )
    weekly = checked_weekly(weekly)
    if weekly.iloc[-_STALE_WEEKS:].isna().all():
        raise InputError("the series has no count in its last five years. Remove the empty weeks at its end.")
    values = Forecaster.train(weekly, weeks, seed).quantiles(weekly, weeks)
    ahead = pd.date_range(weekly.index[-1], periods=weeks + 1, freq="7D")[1:]
    index = pd.MultiIndex.from_product([ahead, LEVELS], names=["week_start", "quantile"])
    quantiles = pd.DataFrame({"value": values.ravel().astype(np.int64)}, index).reset_index()
    return Forecast(quantiles, (LABEL, *_cautions(weekly)))


def _curve(fitted: Fit, weeks: pd.DatetimeIndex) -> Curve:
    best = fitted.estimates["estimate"]
    samples = [best]
    for name, spread in _PRIOR.items():
        # Secants over a typical change: the tangent on the pulse's steep flank would overstate a shift.
        for step in (spread / 2, -spread / 2):
            moved = best[name] + step if name == "t_p" else best[name] * np.exp(step)
            samples.append(best.mask(best.index == name, moved))
    logs = np.log(fitted.incidence.expected(weeks, pd.DataFrame(samples)))
    effects = pd.DataFrame((logs[1::2] - logs[2::2]).T, columns=list(_PRIOR))
    slopes = effects / pd.Series(_PRIOR)
    # Seasons change over where the last pulse's cases have died away, two thirds of the way to the next.
    season = np.floor(((weeks - fitted.incidence.start).days.to_numpy() - best["t_p"]) / YEAR + 1 / 3)
    return Curve(logs[0], season, slopes["a"].to_numpy(), slopes["t_p"].to_numpy(), effects.to_numpy())


def _cautions(weekly: pd.Series) -> list[str]:
    reported = weekly.dropna()
    silent = (weekly.index[-1] - reported.index[-1]).days // 7
    findings = {
        f"The last {silent} weeks are unreported; the forecast starts after them.": silent > 0,
        "With under two years of counts, the differences between seasons are mostly assumed.": len(reported)
        < 104,
        "Some months have no count in any year, so their forecast is a guess.": reported.index.month.nunique()
        < 12,
        "The series has under 30 cases, too few to show a season.": reported.sum() < 30,
        "Only the last ten years of counts were used.": (reported.index[-1] - reported.index[0]).days
        >= 7 * _HISTORY,
    }
    return [text for text, applies in findings.items() if applies]
