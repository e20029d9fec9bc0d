"""Forecast cases: the seasonal model, adjusted to the latest weeks and averaged with past seasons."""

import numbers
from dataclasses import dataclass

import numpy as np
import pandas as pd

from lassa_engine.errors import InputError, quoted
from lassa_engine.model.time_units import YEAR
from lassa_tools.surveillance.fits.fitting import Fit
from lassa_tools.surveillance.fits.incidence import checked_weekly
from lassa_tools.surveillance.fits.likelihood import count_quantiles
from lassa_tools.surveillance.fits.seasonal import fit_seasonal
from lassa_tools.surveillance.forecasts import cautions
from lassa_tools.surveillance.forecasts.departures import Curve, Sizes, learn_sizes, predict
from lassa_tools.surveillance.forecasts.past_seasons import past_seasons

LEVELS = np.array([0.01, 0.025, *(np.arange(1, 20) / 20), 0.975, 0.99])
LABEL = "This is a research forecast of reported cases, not of infections, and is no official warning."
MAX_WEEKS = 156
_HISTORY = 522  # ten years: older weeks say little, and the cost grows with the cube of their number
_STALE_WEEKS = 260  # five years: a series that has been silent for so long is refused
_EVEN_FROM = 4  # weeks ahead, from which the model and the past seasons weigh the same
# Each parameter's prior standard deviation around the fit: in days for t_p, else of its logarithm.
_PRIOR = {"b": 1.0, "a": 1.0, "t_p": 28.0, "w": 0.5}
# Seasons change over where the last pulse's cases have died away, two thirds of the way to the next.
_SEASON_BEFORE_PULSE = 1 / 3  # years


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
    replayed: np.ndarray | None = None  # the past seasons' quantiles for the last of `weeks`

    @classmethod
    def train(cls, weekly: pd.Series, reach: int, seed: int = 0) -> "Forecaster":
        """Learn from `weekly`, ready for forecasts that end up to `reach` weeks after it."""
        reported = _recent(weekly)
        fitted = fit_seasonal(reported, seed=seed)
        last_week = weekly.index[-1] + pd.Timedelta(weeks=reach)
        weeks = pd.date_range(reported.index[0], last_week, freq="7D")
        curve = _curve(fitted, weeks)
        sizes = learn_sizes(curve, reported.to_numpy())
        replayed = past_seasons(reported, len(weeks) - len(reported), LEVELS)
        return cls(weeks, curve, sizes, fitted.dispersion, replayed)

    def quantiles(self, weekly: pd.Series, weeks: int) -> np.ndarray:
        """An array (week, level) for the weeks that follow `weekly`.

        It averages the model's quantiles with those of the past seasons, which err in other ways. Their
        weight rises evenly, from none in the week after the last count to a half in the fourth.
        """
        weight = np.minimum(_weeks_unseen(weekly, weeks) / (_EVEN_FROM - 1), 1) / 2
        model = self.model_alone(weekly, weeks)
        seasons = self.seasons_alone(weekly, weeks)
        return np.round((1 - weight) * model + weight * seasons)

    def seasons_alone(self, weekly: pd.Series, weeks: int) -> np.ndarray:
        """As `quantiles`, but from the past seasons. The fitted curve stands in for a week that they lack."""
        usual = self.usual_season(weekly, weeks)
        if self.replayed is None:
            return usual
        replayed_weeks = self.weeks[-len(self.replayed) :]
        replayed = self.replayed[replayed_weeks > weekly.index[-1]][:weeks]
        return np.where(np.isnan(replayed), usual, replayed)

    def model_alone(self, weekly: pd.Series, weeks: int) -> np.ndarray:
        """As `quantiles`, but from the model.

        A few seasons cannot settle how much a season's start says about its height. So as the latest swing
        fades, the quantiles move to the plain average of two views: this season's own, and a usual season.
        """
        counts = weekly.loc[self.weeks[0] :].to_numpy()
        log_mean, spread = predict(self.curve, self.sizes, counts, weeks)
        own = count_quantiles(LEVELS, log_mean, spread, self.sizes.dispersion)
        swing_left = np.exp(-_weeks_unseen(weekly, weeks) / self.sizes.swing_weeks)
        weight = (1 + swing_left) / 2
        return np.round(weight * own + (1 - weight) * self.usual_season(weekly, weeks))

    def usual_season(self, weekly: pd.Series, weeks: int) -> np.ndarray:
        """As `quantiles`, but from the fitted curve alone, whatever the latest weeks say."""
        ahead = self.curve.log_mean[self.weeks > weekly.index[-1]][:weeks]
        return count_quantiles(LEVELS, ahead, spread=0.0, k=self.dispersion)


def weeks_after(weekly: pd.Series, weeks: int) -> pd.DatetimeIndex:
    return pd.date_range(weekly.index[-1], periods=weeks + 1, freq="7D")[1:]


def _recent(weekly: pd.Series) -> pd.Series:
    """The last ten years or less, from a reported week to a reported week."""
    up_to_last_count = weekly.loc[: weekly.last_valid_index()]
    recent = up_to_last_count.iloc[-_HISTORY:]
    return recent.loc[recent.first_valid_index() :]


def _weeks_unseen(weekly: pd.Series, weeks: int) -> np.ndarray:
    """A column: for each week ahead, how many weeks lie between it and the last count."""
    latest_first = weekly.iloc[::-1]
    unreported_at_end = latest_first.notna().to_numpy().argmax()
    return unreported_at_end + np.arange(weeks)[:, None]


def forecast(weekly: pd.Series, weeks: int, seed: int = 0) -> Forecast:
    """A research forecast of the reported cases in each of the weeks after a series.

    Each quantile is (1 - w) times the seasonal model's plus w times that of the past seasons, where
    w = min(n - 1, 3)/6 in the nth week after the last count. docs/case-data.md describes both.

    Args:
        weekly: Counts by week, such as `read_cases(file).weekly`: 40 or more, over a year or more.
        weeks: How many weeks to forecast, from 1 to 156.
        seed: Picks the start of the fit. Nothing else is random.

    Returns:
        The 23 quantiles that forecast hubs use (Bracher et al. 2021, PLOS Computational Biology 17,
        e1008618), and notes that warn of a series which is too thin or does not suit the model.
    """
    if isinstance(weeks, bool) or not isinstance(weeks, numbers.Integral) or not 1 <= int(weeks) <= MAX_WEEKS:
        raise InputError(
            f"cannot forecast {quoted(weeks)} weeks. Ask for a whole number from 1 to {MAX_WEEKS}."
        )
    weekly = checked_weekly(weekly)
    if weekly.iloc[-_STALE_WEEKS:].isna().all():
        raise InputError("the series has no count in its last five years. Remove the empty weeks at its end.")
    trained = Forecaster.train(weekly, weeks, seed)
    values = trained.quantiles(weekly, weeks)
    index = pd.MultiIndex.from_product([weeks_after(weekly, weeks), LEVELS], names=["week_start", "quantile"])
    quantiles = pd.DataFrame({"value": values.ravel().astype(np.int64)}, index).reset_index()
    return Forecast(quantiles, _notes(weekly, trained))


def _notes(weekly: pd.Series, trained: Forecaster) -> tuple[str, ...]:
    used = weekly.loc[trained.weeks[0] :]
    expected = pd.Series(np.exp(trained.curve.log_mean), trained.weeks)
    return (
        LABEL,
        *cautions.thin_series(weekly, _HISTORY),
        *cautions.two_peaks(used),
        *cautions.level_step(used, expected),
    )


def _curve(fitted: Fit, weeks: pd.DatetimeIndex) -> Curve:
    """The fitted log mean in these weeks, and how each parameter moves it.

    An effect is a secant over one prior standard deviation: the tangent on the pulse's steep flank would
    overstate a shift.
    """
    best = fitted.estimates["estimate"]
    samples = [best]
    for name, spread in _PRIOR.items():
        samples += [_moved(best, name, spread / 2), _moved(best, name, -spread / 2)]
    logs = np.log(fitted.incidence.expected(weeks, pd.DataFrame(samples)))
    raised, lowered = logs[1::2], logs[2::2]
    effects = pd.DataFrame((raised - lowered).T, columns=list(_PRIOR))

    days = (weeks - fitted.incidence.start).days.to_numpy()
    years_since_pulse = (days - best["t_p"]) / YEAR
    return Curve(
        log_mean=logs[0],
        season=np.floor(years_since_pulse + _SEASON_BEFORE_PULSE),
        by_size=effects["a"].to_numpy() / _PRIOR["a"],
        by_timing=effects["t_p"].to_numpy() / _PRIOR["t_p"],
        by_parameters=effects.to_numpy(),
    )


def _moved(values: pd.Series, name: str, step: float) -> pd.Series:
    """The values, with one of them moved on the scale of its prior."""
    moved = values.copy()
    moved[name] = values[name] + step if name == "t_p" else values[name] * np.exp(step)
    return moved
