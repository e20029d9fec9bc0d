import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from lassa_core import Flow, InputError, Model
from lassa_tools.surveillance.fits.fitting import fit
from lassa_tools.surveillance.fits.incidence import REPORTING, Incidence
from lassa_tools.surveillance.fits.intervals import persistence
from lassa_tools.surveillance.fits.likelihood import count_quantiles, log_likelihood

WEEKS = pd.date_range("2024-01-01", periods=60, freq="7D")
FREE = {"rate": (0.005, 0.5), "S": (100, 1e5)}
TRUTH = pd.Series({"rate": 0.04, "S": 3000.0})


def draining(time_unit="week", rate="rate*S", **parameters):
    """Its weekly cases have a closed form."""
    return Model(
        states={"S": 1000, "I": 0},
        parameters={"rate": 0.1, **parameters},
        infected=["I"],
        flows=[Flow("S", "I", rate, infection=True)],
        time_unit=time_unit,
    )


def exact(rate, S):
    return -np.diff(S * np.exp(-rate * np.arange(len(WEEKS) + 1)))


def noisy(seed, k=8):
    return pd.Series(np.random.default_rng(seed).negative_binomial(k, k / (k + exact(*TRUTH))), WEEKS)


@pytest.mark.parametrize(("unit", "days"), [("day", 1), ("Weeks", 7), ("month", 30.4375), ("year", 365.25)])
def test_weekly_cases_respect_the_model_s_time_unit(unit, days):
    samples = pd.DataFrame({"rate": [0.1 * days / 7], REPORTING: [0.5]})
    later = Incidence(draining(unit), WEEKS[0]).expected(WEEKS[2:], samples)[0]
    np.testing.assert_allclose(later, 0.5 * exact(0.1, 1000)[2:], rtol=1e-4)


def test_the_fit_is_the_maximum_of_the_likelihood_of_the_reported_weeks():
    weekly = noisy(1).mask(np.arange(60) % 7 == 3)
    seen = weekly.notna().to_numpy()

    def cost(logs):
        rate, S, k = np.exp(logs)
        return -stats.nbinom.logpmf(weekly[seen], k, k / (k + exact(rate, S)[seen])).sum()

    direct = optimize.minimize(cost, np.log([*TRUTH, 8]), method="Nelder-Mead")
    fitted = fit(draining(), weekly, FREE, profile=False)
    np.testing.assert_allclose(
        [*fitted.estimates["estimate"], fitted.dispersion], np.exp(direct.x), rtol=2e-3
    )
    assert fitted.log_likelihood == pytest.approx(-direct.fun, abs=1e-3)
    assert fitted.aic == pytest.approx(2 * 3 + 2 * direct.fun, abs=2e-3)  # rate, S and the dispersion
    assert fitted.model.values["S"] == fitted.estimates.loc["S", "estimate"]
    assert fitted.notes == ()


def test_the_normal_intervals_cover_the_truth_about_as_often_as_they_claim():
    model, runs = draining(), 100
    tables = [fit(model, noisy(seed), FREE, starts=1, profile=False).estimates for seed in range(runs)]
    covered = sum((table["low"] <= TRUTH) & (table["high"] >= TRUTH) for table in tables)
    assert (covered >= stats.binom.ppf(0.005, runs, 0.95)).all()
    logs = np.log(np.array(tables))
    np.testing.assert_allclose(logs[..., 0].mean(axis=0), np.log(TRUTH), atol=0.02)
    # Intervals that are too wide would cover too, so their width must match the estimates' scatter.
    np.testing.assert_allclose(
        (logs[..., 2] - logs[..., 1]).mean(axis=0) / 3.92, logs[..., 0].std(axis=0), rtol=0.2
    )


def test_parameters_that_only_act_together_are_named_and_get_no_narrow_interval():
    fitted = fit(draining(), noisy(2), FREE, reporting=(0.01, 1), profile=False)
    assert any(f"cannot tell apart S, {REPORTING}:" in note for note in fitted.notes)
    np.testing.assert_allclose(fitted.estimates.loc["S", ["low", "high"]], FREE["S"])
    without = fit(draining(), noisy(2), FREE, profile=False)
    np.testing.assert_allclose(fitted.estimates.loc["rate"], without.estimates.loc["rate"], rtol=0.01)


def test_a_parameter_without_effect_and_one_on_its_bound_are_named():
    fitted = fit(draining(idle=1), noisy(2), FREE | {"idle": (0, 2), "rate": (0.06, 1)}, profile=False)
    notes = " ".join(fitted.notes)
    assert "say little about idle" in notes and "rate is on a bound" in notes
    assert fitted.estimates.loc["idle", ["low", "high"]].tolist() == [0, 2]
    assert fitted.estimates.loc["rate", "estimate"] == pytest.approx(0.06, rel=3e-3)  # the truth is 0.04


def test_two_values_that_fit_equally_well_are_reported_and_the_interval_holds_both():
    model = draining(rate="rate*(x - 1)^2*S", x=0.3).with_values(S=3000)
    fitted = fit(model, noisy(3), {"x": (0, 2)}, starts=6, profile=False)
    estimate, low, high = fitted.estimates.loc["x"]
    assert any("Different starts" in note for note in fitted.notes)
    assert abs(estimate - 1) == pytest.approx(np.sqrt(0.04 / 0.1), rel=0.05)
    assert (low, high) == (0, 2)


@pytest.mark.parametrize(
    ("errors", "weeks"),
    [
        ([1] * 10 + [-1] * 10, 37 / 3),  # 18 like neighbours and 1 unlike: r = 17/20
        ([8] * 10 + [6] * 10, 37 / 3),
        ([1] * 10 + [np.nan] + [-1] * 10, 19),  # the gap parts the unlike pair: r = 18/20
        (([1] * 5 + [-1] * 5) * 2, 33 / 7),  # r = 13/20
        (([1] * 3 + [-1] * 3) * 3, 1),  # r = 7/18, and chance reaches 2/sqrt(18)
        ([1, -1] * 10, 1),
    ],
)
def test_the_weeks_that_make_one_independent_error(errors, weeks):
    assert persistence(pd.Series(errors)) == pytest.approx(weeks)


def covariance_of_the_logs(fitted, weeks_per_error=1):
    """Of log rate and log S, from the closed form's gradient. The bounds count as a uniform prior."""
    rate, S = fitted.estimates["estimate"]
    mean = exact(rate, S)
    by_log_rate = rate * (1 / np.expm1(rate) - np.arange(len(WEEKS)))
    gradient = mean * np.array([by_log_rate, np.ones(len(WEEKS))])
    variance = mean + mean**2 / fitted.dispersion
    information = (gradient / variance) @ gradient.T / weeks_per_error
    widths = np.log([high / low for low, high in FREE.values()])
    return np.linalg.inv(information + np.diag(12 / widths**2))


def assert_the_intervals_follow(covariance, fitted):
    estimate, low, high = np.log(fitted.estimates.to_numpy().T)
    half_width = 1.96 * np.sqrt(np.diag(covariance))
    np.testing.assert_allclose([estimate - low, high - estimate], [half_width, half_width], rtol=1e-3)


@pytest.fixture(scope="module")
def plain_fit():
    return fit(draining(), noisy(1), FREE, starts=1, profile=False)


def test_the_intervals_are_those_of_fisher_s_information(plain_fit):
    assert_the_intervals_follow(covariance_of_the_logs(plain_fit), plain_fit)


def test_draws_from_a_fit_scatter_as_fisher_s_information_says(plain_fit):
    logs = np.log(plain_fit.draws(50_000))
    covariance = covariance_of_the_logs(plain_fit)
    np.testing.assert_allclose(logs.mean(), np.log(plain_fit.estimates["estimate"]), atol=2e-3)
    np.testing.assert_allclose(logs.cov(), covariance, atol=0.02 * covariance.max())


def test_the_band_holds_the_middle_90_percent_of_the_counts(plain_fit):
    mean, k = exact(*plain_fit.estimates["estimate"]), plain_fit.dispersion
    low, high = stats.nbinom.interval(0.9, k, k / (k + mean))
    np.testing.assert_allclose(plain_fit.band()[["expected", "low", "high"]].T, [mean, low, high], rtol=1e-5)


def test_errors_that_run_in_streaks_widen_the_intervals():
    streaky = (noisy(4) * np.exp(0.8 * np.sin(np.arange(60) / 2))).round()
    fitted = fit(draining(), streaky, FREE, profile=False)
    counts, mean, k = streaky.to_numpy(), exact(*fitted.estimates["estimate"]), fitted.dispersion
    perfect, achieved = (stats.nbinom.logpmf(counts, k, k / (k + m)) for m in (counts, mean))
    errors = np.sign(counts - mean) * np.sqrt(2 * (perfect - achieved))
    errors -= errors.mean()
    r = errors[1:] @ errors[:-1] / (errors @ errors)
    weeks_per_error = 1 + 2 * sum(r**lag for lag in range(1, 200))

    assert weeks_per_error > 2
    assert_the_intervals_follow(covariance_of_the_logs(fitted, weeks_per_error), fitted)
    assert any(f"widened {np.sqrt(weeks_per_error):.1f} times" in note for note in fitted.notes)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"free": {"rates": (0, 1)}}, "Did you mean 'rate'"),
        ({"free": {"rate": (1, 0.1)}}, "bounds of rate.*lower end first"),
        ({"free": {"rate": (-1, 1)}}, "bounds of rate.*negative"),
        ({"free": {"rate": None}}, "bounds of rate"),
        ({"free": ["rate"]}, "with their bounds"),
        ({"model": draining("")}, "no time unit"),
        ({"entering": ["S"]}, "no flow counts as a case"),
        ({"start": "2024-02-01"}, "after the first week"),
        ({"weekly": noisy(0)[:3]}, "too few"),
        ({"weekly": noisy(0) + 0.5}, "2024-01-01 is not a whole number"),
        ({"weekly": pd.Series(1, pd.date_range("2024-01-01", periods=30))}, "whole weeks apart"),
    ],
)
def test_a_wrong_request_says_how_to_mend_it(change, message):
    with pytest.raises(InputError, match=message):
        fit(**{"model": draining(), "weekly": noisy(0), "free": FREE} | change)


def test_the_likelihood_and_quantiles_agree_with_scipy_and_with_sampling():
    levels, mean = np.array([0.01, 0.3, 0.5, 0.99]), np.array([0.05, 4.0, 900.0])
    counts = stats.nbinom(3, 3 / (3 + mean[:, None]))
    np.testing.assert_array_equal(count_quantiles(levels, np.log(mean), 0.0, 3), counts.ppf(levels))
    assert log_likelihood(np.full(3, 2), mean, 3) == pytest.approx(counts.logpmf(2).sum())
    rng = np.random.default_rng(0)
    drawn = rng.negative_binomial(20, 20 / (20 + rng.lognormal(6, 0.5, 400_000)))
    np.testing.assert_allclose(
        count_quantiles(levels, np.array([6.0]), 0.5, 20)[0], np.quantile(drawn, levels), rtol=0.02
    )
