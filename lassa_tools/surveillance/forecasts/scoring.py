"""Score forecasts by rolling origin: each is made from the weeks before it alone."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
import pandas as pd

from lassa_engine.errors import InputError, located
from lassa_tools.surveillance.fits.incidence import checked_weekly
from lassa_tools.surveillance.forecasts import baselines
from lassa_tools.surveillance.forecasts.forecast import LEVELS, Forecaster

OURS = "Our forecast"
CURVE_ALONE = "Seasonal curve alone"
SEASON = "whole season"
SHORT = 4  # the most weeks ahead of a short forecast
_BASELINES = {
    "Constant mean": baselines.constant,
    "Same week ± 2": baselines.same_week,
    "Three harmonics": baselines.harmonic,
}
_INTERVALS = {"50% coverage": (0.25, 0.75), "90% coverage": (0.05, 0.95)}

_Method = Callable[[pd.Series, int], np.ndarray]  # from the counts so far and a number of weeks to quantiles
_Row = tuple[str, pd.Timestamp, np.ndarray]  # a horizon, a week, and the quantiles for it


def weighted_interval_score(quantiles: np.ndarray, observed: np.ndarray) -> np.ndarray:
    """Twice the mean pinball loss over the 23 levels, for each row of `quantiles`. Lower is better."""
    error = np.asarray(observed)[..., None] - quantiles
    return 2 * np.maximum(LEVELS * error, (LEVELS - 1) * error).mean(axis=-1)


def backtest(weekly: pd.Series, years: Sequence[int], seed: int = 0) -> pd.DataFrame:
    """Forecasts of the ISO `years`: each year whole, and 1 to 4 weeks ahead from every origin in it.

    Each is made from earlier weeks alone. Our forecast is trained once a year and takes in each new week;
    the baselines are fitted anew for every forecast.

    Args:
        weekly: Counts by week, such as `read_cases(file).weekly`.
        years: The years to forecast. The series must have a year of counts before the first.
        seed: Picks the start of each fit.

    Returns:
        A table for `scores`. Its index is (method, horizon, year, week_start), and its columns are the
        levels of the quantiles.
    """
    weekly = checked_weekly(weekly)
    year_of = weekly.index.isocalendar()["year"].to_numpy(int)
    rows = {}
    for year in years:
        origins = np.flatnonzero(year_of == year)
        with located(f"forecast of {year}"):
            if not len(origins) or weekly.iloc[: origins[0]].isna().all():
                raise InputError("the series must have weeks in that year and before it. Choose other years.")
            trained = Forecaster.train(weekly.iloc[: origins[0]], len(origins) + SHORT, seed)
        methods: dict[str, _Method] = {
            OURS: trained.quantiles,
            CURVE_ALONE: trained.usual_season,
            **_BASELINES,
        }
        for name, method in methods.items():
            for horizon, week, quantiles in _whole_season(method, weekly, origins):
                rows[name, horizon, year, week] = quantiles
        methods["Last count"] = baselines.last_count  # it knows no season, so it makes short forecasts only
        for name, method in methods.items():
            for horizon, week, quantiles in _short_forecasts(method, weekly, origins):
                rows[name, horizon, year, week] = quantiles
    if not rows:
        raise InputError("there are no years to forecast. Name at least one.")
    index = pd.MultiIndex.from_tuples(rows, names=["method", "horizon", "year", "week_start"])
    return pd.DataFrame(np.array(list(rows.values())), index, LEVELS)


def _whole_season(method: _Method, weekly: pd.Series, origins: np.ndarray) -> Iterator[_Row]:
    """One forecast of all the weeks at these positions, from those before the first."""
    known = weekly.iloc[: origins[0]]
    for week, quantiles in zip(weekly.index[origins], method(known, len(origins)), strict=True):
        yield SEASON, week, quantiles


def _short_forecasts(method: _Method, weekly: pd.Series, origins: np.ndarray) -> Iterator[_Row]:
    """A forecast from the weeks before each position, as far as the series goes on."""
    for origin in origins:
        forecast = method(weekly.iloc[:origin], SHORT)
        for ahead, week in enumerate(weekly.index[origin : origin + SHORT], start=1):
            horizon = "1 week" if ahead == 1 else f"{ahead} weeks"
            yield horizon, week, forecast[ahead - 1]


def scores(forecasts: pd.DataFrame, weekly: pd.Series) -> pd.DataFrame:
    """Score forecasts against what was reported. Lower is better.

    The weighted interval score of quantiles q at levels p is the mean of 2 max(p (y - q), (p - 1) (y - q))
    for the count y (Bracher et al. 2021, PLOS Computational Biology 17, e1008618). Its unit is cases a week.

    Args:
        forecasts: What `backtest` returns.
        weekly: The counts. Unreported weeks are not scored.

    Returns:
        By method and horizon: each year's mean score, the mean of those, and the share of weeks that the
        50% and 90% intervals hold.
    """
    observed = weekly.reindex(forecasts.index.get_level_values("week_start")).to_numpy()
    is_reported = ~np.isnan(observed)
    forecasts = forecasts[is_reported]
    observed = observed[is_reported]

    keys = ["method", "horizon"]
    score = pd.Series(weighted_interval_score(forecasts.to_numpy(), observed), forecasts.index)
    by_year = score.groupby([*keys, "year"]).mean().unstack("year")
    table = by_year.rename(columns=str).rename_axis(columns=None)
    table["mean"] = by_year.mean(axis=1)
    for label, (low, high) in _INTERVALS.items():
        is_held = (forecasts[low] <= observed) & (observed <= forecasts[high])
        table[label] = is_held.groupby(keys).mean()
    in_given_order = forecasts.index.droplevel(["year", "week_start"]).unique()
    return table.reindex(in_given_order)
