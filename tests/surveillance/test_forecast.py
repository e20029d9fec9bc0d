import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from lassa_core import InputError
from lassa_tools.surveillance.fits.seasonal import synthetic_cases
from lassa_tools.surveillance.forecasts import baselines, cautions
from lassa_tools.surveillance.forecasts.departures import Curve, Sizes, predict
from lassa_tools.surveillance.forecasts.forecast import LEVELS, Forecaster, forecast
from lassa_tools.surveillance.forecasts.past_seasons import past_seasons
from lassa_tools.surveillance.forecasts.scoring import OURS, SEASON, backtest, scores, weighted_interval_score

LOW, MEDIAN, HIGH = 2, 11, 20


@pytest.fixture(scope="module")
def weekly():
    return synthetic_cases("2019-12-30", 365, seed=5).astype(float)


@pytest.fixture(scope="module")
def trained(weekly):
    return Forecaster.train(weekly[:209], 156)


def test_intervals_cover_later_synthetic_weeks_about_as_often_as_they_claim(weekly, trained):
    quantiles, later = trained.quantiles(weekly[:209], 156), weekly[209:].to_numpy()
    assert 0.85 <= ((quantiles[:, LOW] <= later) & (later <= quantiles[:, HIGH])).mean() <= 0.97


def test_a_surge_in_the_latest_weeks_raises_the_next_weeks_more_than_next_year(weekly, trained):
    surge = weekly[:209] * np.where(np.arange(209) >= 203, 3, 1)
    ratio = trained.quantiles(surge, 53)[:, MEDIAN] / trained.quantiles(weekly[:209], 53)[:, MEDIAN]
    assert ratio[0] > 1.4 and ratio[-1] < 1.2


@pytest.mark.parametrize(("unreported", "sixths"), [(0, [0, 1, 2, 3, 3, 3]), (2, [2, 3, 3, 3, 3, 3])])
def test_the_past_seasons_weigh_nothing_just_after_the_last_count_and_half_from_the_fourth_week(
    weekly, trained, unreported, sixths
):
    known = weekly[:220].mask(np.arange(220) >= 220 - unreported)
    model, seasons = trained.model_alone(known, 6), trained.seasons_alone(known, 6)
    weight = np.array(sixths)[:, None] / 6
    assert np.abs(trained.quantiles(known, 6) - model - weight * (seasons - model)).max() <= 0.5 + 1e-9
    assert (model != seasons).any(axis=1).all()


def test_a_season_ends_eight_months_after_its_pulse(trained):
    """The counts were made with the pulse 15 days into each year."""
    first_weeks = trained.weeks[1:][np.diff(trained.curve.season) != 0]
    assert first_weeks.year.tolist() == list(range(2020, 2027))
    np.testing.assert_allclose(first_weeks.day_of_year, 15 + 365.25 * 2 / 3, atol=10)


def test_past_seasons_agree_with_drawing_them():
    rng, year = np.random.default_rng(0), 365.25 / 7
    wave = np.exp(1.2 * np.cos(2 * np.pi * np.arange(157) / year)) * np.linspace(20, 60, 157)
    ahead, draws = 10, 200_000
    back = rng.choice([1, 2, 3], draws, p=2 ** -np.array([0.5, 1, 1.5]) / 1.5606601717798212)
    source = np.round(157 + ahead - back * year + rng.normal(0, 1.5, draws)).astype(int)
    smooth = np.convolve(wave.round(), np.array([1, 2, 3, 2, 1]) / 9, "same")
    drawn = rng.poisson(smooth[source] * rng.lognormal(0, 0.2, draws))  # a smooth wave has no extra scatter
    found = past_seasons(pd.Series(wave.round()), ahead + 1, LEVELS)[ahead]
    np.testing.assert_allclose(found, np.quantile(drawn, LEVELS), rtol=0.03, atol=1)


def test_weeks_that_no_past_year_reported_still_get_a_forecast(weekly, trained):
    gapped = weekly[:105].mask(weekly.index[:105].month.isin([3, 4, 5]))
    replayed = past_seasons(gapped, 156, LEVELS)
    assert np.isnan(replayed).any()
    assert (replace(trained, replayed=replayed).quantiles(weekly[:209], 20) >= 0).all()


def test_two_peaks_a_year_are_named_by_their_months(weekly):
    """Pulses on days 15 and 205 are reported some three weeks later."""
    second = synthetic_cases("2019-12-30", 209, seed=6, t_p=205, a=7, b=0.01)
    (note,) = forecast(weekly[:209] + second, 4).notes[1:]
    months = re.search(r"two peaks a year, in (\w+) and (\w+),", note).groups()
    assert set(months) == {"February", "August"}


@pytest.mark.parametrize(("factor", "forecast_is"), [(3, "too low"), (0.25, "too high")])
def test_a_lasting_step_is_given_with_its_month_and_its_size(factor, forecast_is):
    expected = pd.Series(1000.0, pd.date_range("2020-01-06", periods=208, freq="7D"))
    stepped = expected.mask(expected.index >= "2022-06-20", factor * expected)
    (note,) = cautions.level_step(stepped, expected)
    assert f"Since about June 2022 the counts have been {factor} times" in note
    assert forecast_is in note


@pytest.mark.parametrize("size", [0.05, 1, 20])
def test_seasons_of_one_peak_and_varying_height_seldom_get_a_warning(weekly, trained, size):
    usual = pd.Series(size * np.exp(trained.curve.log_mean), trained.weeks)[:260]
    steps = []
    for seed in range(20):
        rng = np.random.default_rng(seed)
        mean = usual * rng.lognormal(0, 0.2, 5).repeat(52)
        counts = pd.Series(rng.negative_binomial(5, 5 / (5 + mean)), usual.index)
        assert cautions.two_peaks(counts) == []
        steps += cautions.level_step(counts, usual)
    assert len(steps) <= 2  # a first or last season can by chance be twice the others


def test_a_sparse_state_with_gaps_and_silent_last_weeks_gets_a_modest_forecast():
    sparse = synthetic_cases("2021-05-03", 150, dispersion=1, seed=2, b=0.005, a=0.2).astype(float)
    sparse[np.random.default_rng(0).random(150) < 0.2] = np.nan
    sparse.iloc[-4:] = [0, np.nan, np.nan, np.nan]
    result = forecast(sparse, 52)
    table = result.quantiles.pivot(index="week_start", columns="quantile", values="value")
    assert list(result.quantiles) == ["week_start", "quantile", "value"] and table.shape == (52, 23)
    assert table.index[0] == sparse.index[-1] + pd.Timedelta(weeks=1)
    assert (np.diff(table) >= 0).all() and table[0.5].min() == 0
    assert table[0.95].idxmax().month in (1, 2) and table[0.99].max() < 5 * sparse.max()
    assert "research forecast of reported cases" in result.notes[0] and "last 3 weeks" in result.notes[1]


def test_a_series_of_zeros_gets_a_forecast_of_zeros_and_a_warning(weekly):
    result = forecast(0 * weekly[:60], 4)
    assert (result.quantiles.query("quantile <= 0.9")["value"] == 0).all()
    assert any("under 30 cases" in note for note in result.notes)


@pytest.mark.parametrize("weeks", [0, -3, 157, 2.5, "4", True])
def test_a_silly_number_of_weeks_is_refused(weekly, weeks):
    with pytest.raises(InputError, match="from 1 to 156"):
        forecast(weekly, weeks)


def test_less_than_a_year_of_counts_is_refused(weekly):
    with pytest.raises(InputError, match="too short.*51 reported weeks"):
        forecast(weekly[:51], 4)


def test_the_posterior_for_one_count_agrees_with_quadrature():
    flat = np.zeros(2)
    curve, sizes = (
        Curve(flat + np.log(100), flat, flat, flat, flat[:, None]),
        Sizes(drift=0, swing=0.5, dispersion=200),
    )
    grid = np.linspace(-3, 3, 4001)
    weights = stats.norm.pdf(grid, 0, 0.5) * stats.nbinom.pmf(180, 200, 200 / (200 + 100 * np.exp(grid)))
    mean, kept = np.average(grid, weights=weights), np.exp(-1 / sizes.swing_weeks)
    variance = kept**2 * np.average((grid - mean) ** 2, weights=weights) + 0.25 * (1 - kept**2)
    expected = [[np.log(100) + kept * mean], [np.sqrt(variance)]]
    np.testing.assert_allclose(predict(curve, sizes, np.array([180.0]), 1), expected, atol=2e-3)


@pytest.mark.parametrize("seed", range(5))
def test_the_score_equals_its_definition_by_intervals(seed):
    rng = np.random.default_rng(seed)
    quantiles, observed = np.sort(rng.gamma(2, 10, 23)), rng.gamma(1, 30)
    total = abs(observed - quantiles[MEDIAN]) / 2
    for at, alpha in enumerate([0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]):
        low, high = quantiles[at], quantiles[-1 - at]
        total += alpha / 2 * (high - low + 2 / alpha * (max(low - observed, 0) + max(observed - high, 0)))
    assert weighted_interval_score(quantiles, observed) == pytest.approx(total / 11.5)


def test_the_harmonic_baseline_finds_a_known_curve():
    weeks = pd.date_range("2020-01-06", periods=208, freq="7D")
    mean = np.exp(6 + np.cos(2 * np.pi * 7 * np.arange(208) / 365.25))
    median = baselines.harmonic(pd.Series(mean.round(), weeks)[:156], 52)[:, MEDIAN]
    np.testing.assert_allclose(median, mean[156:], rtol=0.01)


def test_the_last_count_baseline_centres_on_the_last_report(weekly):
    quantiles = baselines.last_count(weekly[:100].mask(np.arange(100) == 99), 2)
    np.testing.assert_allclose(quantiles[:, MEDIAN], weekly.iloc[98])


def test_a_backtest_looks_at_no_week_from_its_origin_on(weekly):
    known = weekly.loc["2021":"2023-02-20"]
    changed_from = pd.Timestamp("2023-01-02")  # the first week forecast, so a leak into training shows too
    first = backtest(known, [2023])
    second = backtest(known.mask(known.index >= changed_from, 500), [2023])
    index = first.index.to_frame()
    steps = index["horizon"].str[0].replace("w", "0").astype(int)
    blind = (index["horizon"] == SEASON) | (
        index["week_start"] - pd.to_timedelta(7 * (steps - 1), "D") == changed_from
    )
    assert first[blind].equals(second[blind])
    assert (first[~blind] != second[~blind]).any(axis=1)[OURS].all()
    table = scores(first, known)
    own = first.sort_index().loc[OURS, SEASON].to_numpy()
    by_hand = weighted_interval_score(own, known[changed_from:].to_numpy()).mean()
    assert table.loc[(OURS, SEASON), "mean"] == pytest.approx(by_hand)
    assert list(first.columns) == list(LEVELS) and by_hand < table.loc[("Constant mean", SEASON), "mean"]


def test_the_manual_s_recent_scores_are_the_notebook_s(root):
    manual = (root / "docs/case-data.md").read_text(encoding="utf-8").split("scores -->")[1]
    rows = [line.replace("*", "").split("|")[1:5] for line in manual.strip().splitlines() if "." in line]
    printed = {name.strip(): [float(cell.strip() or "nan") for cell in cells] for name, *cells in rows}
    season, short = (
        pd.read_csv(root / f"figures/surveillance/extra_{name}_scores.csv", index_col="method")
        for name in ("season", "short")
    )
    computed = pd.concat([season["mean"], short["1 week"], short.iloc[:, 1:].mean(axis=1)], axis=1)
    np.testing.assert_allclose([printed[name] for name in computed.index], computed, atol=0.0101)
