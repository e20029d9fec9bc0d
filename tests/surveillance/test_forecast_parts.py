"""The parts of a forecast that need no fitted model: departures, past seasons, baselines and scores."""

import itertools

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from lassa_tools.surveillance.forecasts import baselines
from lassa_tools.surveillance.forecasts.departures import Curve, Sizes, learn_sizes
from lassa_tools.surveillance.forecasts.forecast import LEVELS
from lassa_tools.surveillance.forecasts.past_seasons import past_seasons
from lassa_tools.surveillance.forecasts.scoring import scores


def series(counts):
    """From the first ISO week of 2021, a year of 52 weeks like the next."""
    return pd.Series(counts, pd.date_range("2021-01-04", periods=len(counts), freq="7D"), dtype=float)


def test_the_covariance_of_two_weeks_is_the_sum_of_its_four_parts():
    by_size, by_timing, first, second = np.random.default_rng(0).normal(size=(4, 6))
    season = np.array([0, 0, 0, 1, 1, 1])
    curve = Curve(np.zeros(6), season, by_size, by_timing, np.column_stack([first, second]))
    sizes = Sizes(drift=0.3, swing=0.2, season_size=0.5, season_timing=7, swing_weeks=3)
    weeks = [0, 2, 3, 5]
    expected = []
    for i, j in itertools.product(weeks, repeat=2):
        entry = first[i] * first[j] + second[i] * second[j]
        entry += 0.09 * np.exp(-abs(i - j) / 156) + 0.04 * np.exp(-abs(i - j) / 3)
        if season[i] == season[j]:
            entry += 0.25 * by_size[i] * by_size[j] + 49 * by_timing[i] * by_timing[j]
        expected.append(entry)
    assert curve.covariance(sizes, np.array(weeks)).ravel() == pytest.approx(expected)


def test_the_sizes_learned_from_one_count_agree_with_quadrature():
    """A count of 400 where the curve has 100. It says nothing of timing or of how long a swing lasts."""
    departures = np.linspace(-4, 4, 2001)
    medians = np.log([0.3, 0.25, 0.4, 20])

    def cost(logs):
        *spreads, k = np.exp(logs)
        prior = stats.norm.pdf(departures, 0, np.linalg.norm(spreads))
        likelihood = stats.nbinom.pmf(400, k, k / (k + 100 * np.exp(departures)))
        return -np.log(prior @ likelihood) - stats.norm.logpdf(logs, medians, 0.7).sum()

    drift, swing, season_size, k = np.exp(optimize.minimize(cost, medians).x)
    zero, one = np.zeros(1), np.ones(1)
    learned = learn_sizes(Curve(np.log(100 * one), zero, one, zero, zero[:, None]), 400 * one)
    assert learned == pytest.approx(Sizes(drift, swing, season_size, dispersion=k), rel=0.01)


def test_past_seasons_scatter_as_each_count_does_around_its_neighbours():
    pair = np.array([60, 140])
    neighbours = (2 * pair + 4 * pair[::-1]) / 6
    smooth = (5 * pair + 4 * pair[::-1]) / 9

    def cost(k):
        return -stats.nbinom.logpmf(pair, k, k / (k + neighbours)).sum()

    k = optimize.minimize_scalar(cost, bounds=(1, 100)).x
    rng = np.random.default_rng(0)
    means = rng.choice(smooth, 200_000) * rng.lognormal(0, 0.2, 200_000)
    drawn = rng.negative_binomial(k, k / (k + means))
    found = past_seasons(series(np.tile(pair, 78)), 11, LEVELS)[-1]
    np.testing.assert_allclose(found, np.quantile(drawn, LEVELS), rtol=0.02, atol=1)


def test_the_same_week_baseline_looks_two_weeks_either_way_across_new_year():
    first, _, _, fourth = baselines.same_week(series(np.arange(1, 53)), 4)  # each count is its week's number
    np.testing.assert_allclose(first, np.quantile([51, 52, 1, 2, 3], LEVELS))
    np.testing.assert_allclose(fourth, np.quantile([2, 3, 4, 5, 6], LEVELS))


@pytest.mark.parametrize("unreported", [0, 2])
def test_the_last_count_baseline_spreads_with_the_weeks_since_that_count(unreported):
    """The root of the count rises by 1 a week, to 20."""
    quantiles = baselines.last_count(series([*np.arange(1, 21) ** 2, *[np.nan] * unreported]), 2)
    weeks_since = unreported + np.array([1, 2])
    np.testing.assert_allclose(quantiles[:, 0], (20 - weeks_since) ** 2)
    np.testing.assert_allclose(quantiles[:, -1], (20 + weeks_since) ** 2)


def test_coverage_is_the_share_of_reported_weeks_within_each_interval():
    """Each quantile is 100 times its level, so the intervals are 25 to 75 and 5 to 95."""
    weekly = series([4, 5, 24, 25, 50, np.nan, 75, 76, 95, 96, 200])
    names = ["method", "horizon", "year", "week_start"]
    index = pd.MultiIndex.from_product([["ours"], ["1 week"], [2021], weekly.index], names=names)
    forecasts = pd.DataFrame([(100 * LEVELS).round(1)] * len(weekly), index, LEVELS)
    row = scores(forecasts, weekly).loc["ours", "1 week"]
    assert row[["50% coverage", "90% coverage"]].tolist() == pytest.approx([3 / 10, 7 / 10])


def test_each_year_weighs_the_same_in_the_mean_score():
    """A forecast of one number scores its absolute error."""
    weekly = series([11, 13, 20])
    keys = [("ours", "1 week", year, week) for year, week in zip([1, 1, 2], weekly.index, strict=True)]
    index = pd.MultiIndex.from_tuples(keys, names=["method", "horizon", "year", "week_start"])
    row = scores(pd.DataFrame(10.0, index, LEVELS), weekly).loc["ours", "1 week"]
    assert row[["1", "2", "mean"]].tolist() == pytest.approx([2, 10, 6])
