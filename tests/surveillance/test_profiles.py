"""Profile intervals, against likelihoods that need no solver."""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from lassa_core import Flow, Model
from lassa_tools.surveillance.fits.fitting import fit
from lassa_tools.surveillance.fits.incidence import REPORTING
from lassa_tools.surveillance.fits.quantities import WHOLE_R0
from lassa_tools.surveillance.fits.walks import Limit

WEEKS = pd.date_range("2024-01-01", periods=30, freq="7D")
CUT_OFF = 1.920729  # half of 3.841459, the 95% point of chi-squared
FREE = {"beta": (0.05, 2), "I": (1, 1000)}


def branching(rate="beta*I", **parameters):
    """Nobody runs out, so I is an exponential."""
    return Model(
        states={"I": 100},
        parameters={"beta": 0.4, "gamma": 0.5, **parameters},
        infected=["I"],
        flows=[Flow(None, "I", rate, infection=True), Flow("I", None, "gamma*I")],
        time_unit="week",
    )


def exact(beta, I, gamma=0.5):
    growth = beta - gamma
    return beta * I * np.diff(np.exp(growth * np.arange(len(WEEKS) + 1))) / growth


def noisy(seed, k=8):
    return pd.Series(np.random.default_rng(seed).negative_binomial(k, k / (k + exact(0.4, 100))), WEEKS)


def height(counts, means, start):
    """The best log-likelihood over the arguments of `means`, which begin at `start`, and the dispersion."""

    def cost(logs):
        k, *others = np.exp(logs)
        return -stats.nbinom.logpmf(counts, k, k / (k + means(*others))).sum()

    return -optimize.minimize(cost, np.log([8, *start]), method="Nelder-Mead").fun


def ends(fitted, name):
    return pd.concat([fitted.estimates, fitted.r0]).loc[name, ["low", "high"]].tolist()


@pytest.mark.parametrize("streaks", [0, 0.8])
def test_at_each_end_the_closed_form_s_likelihood_has_fallen_by_the_cut_off(streaks):
    counts = (noisy(1) * np.exp(streaks * np.sin(np.arange(30) / 2))).round()
    fitted = fit(branching(), counts, FREE)
    best = height(counts, exact, [0.4, 100])
    falls = [best - height(counts, lambda I, b=beta: exact(b, I), [100]) for beta in ends(fitted, "beta")]
    falls += [best - height(counts, lambda b, I=I: exact(b, I), [0.4]) for I in ends(fitted, "I")]

    assert (fitted.weeks_per_error > 2) == bool(streaks)
    np.testing.assert_allclose(falls, CUT_OFF * fitted.weeks_per_error, rtol=0.01)
    np.testing.assert_allclose(ends(fitted, WHOLE_R0), np.array(ends(fitted, "beta")) / 0.5, rtol=1e-3)


def test_r0_is_profiled_over_all_the_values_that_move_it():
    counts = noisy(2)
    fitted = fit(branching(), counts, {"beta": (0.05, 2), "gamma": (0.05, 2)})
    best = height(counts, lambda beta, gamma: exact(beta, 100, gamma), [0.4, 0.5])
    for r0 in ends(fitted, WHOLE_R0):
        held = height(counts, lambda gamma, r0=r0: exact(r0 * gamma, 100, gamma), [0.5])
        assert best - held == pytest.approx(CUT_OFF, rel=0.01)


@pytest.mark.slow
def test_an_interval_along_a_ridge_runs_to_the_bound_and_says_so():
    """Only the product of I and the reporting counts, and a reporting of at most 1 limits I from below."""
    fitted = fit(branching(), noisy(1), FREE, reporting=(0.01, 1))
    without = fit(branching(), noisy(1), FREE)
    profile = fitted.profiles["I"]
    assert (profile.high.value, profile.high.limit) == (1000, Limit.BOUNDS)
    assert profile.low.value == pytest.approx(ends(without, "I")[0], rel=0.01)
    assert profile.low.held_by == (REPORTING,)
    assert ends(fitted, REPORTING) == pytest.approx([ends(without, "I")[0] / 1000, 1], rel=0.01)
    assert sum("The counts set no upper limit" in note for note in fitted.notes) == 2


@pytest.mark.slow
def test_an_interval_holds_both_of_two_values_that_fit_equally_well():
    plain = fit(branching(), noisy(3), {"beta": (0.05, 2)})
    reach = np.sqrt(ends(plain, "beta")[1])
    folded = fit(branching("(x - 1)^2*I", x=0.3), noisy(3), {"x": (0, 2)}, starts=6)
    assert ends(folded, "x") == pytest.approx([1 - reach, 1 + reach], rel=1e-3)


def test_a_bound_of_0_is_reached_exactly_and_is_not_one_to_widen():
    """The counts fall faster than gamma allows, so the best import is none."""
    model = branching("beta*I + imported", imported=1).with_values(gamma=0.48)
    fitted = fit(model, noisy(1), {"I": (1, 1000), "imported": (0, 10)})
    assert fitted.estimates.loc["imported", "low"] == 0
    assert fitted.estimates.loc["imported", "estimate"] < 1e-3
    assert fitted.profiles["I"].high.held_by == ()


def test_an_r0_that_no_free_value_moves_is_called_assumed():
    fitted = fit(branching(idle=1), noisy(1), {"I": (1, 1000), "idle": (0, 2)})
    assert fitted.r0.loc[WHOLE_R0].tolist() == pytest.approx([0.8] * 3)
    assert fitted.notes[0] == fitted.warnings[0]
    assert "assumed" in fitted.warnings[0]
    assert ends(fitted, "idle") == [0, 2]


@pytest.mark.slow
def test_each_population_has_its_own_r0_and_the_whole_is_the_largest():
    people = branching()
    model = Model(
        states={"I": 100, "I_R": 1},
        parameters=people.parameters,
        infected=["I", "I_R"],
        flows=[*people.flows, Flow(None, "I_R", "0.079*I_R", infection=True), Flow("I_R", None, "0.1*I_R")],
        time_unit="week",
    )
    fitted = fit(model, noisy(1), FREE)
    low, high = ends(fit(people, noisy(1), FREE), WHOLE_R0)
    assert low < 0.79 < high
    assert ends(fitted, "R0 of (I)") == pytest.approx([low, high], rel=1e-3)
    assert ends(fitted, "R0 of (I_R)") == pytest.approx([0.79, 0.79])
    assert ends(fitted, WHOLE_R0) == pytest.approx([0.79, high], rel=1e-3)


def test_the_cumulative_band_holds_90_percent_of_the_totals_of_the_reported_weeks():
    fitted = fit(branching(), noisy(1).mask(np.arange(30) == 3), FREE, profile=False)
    means, k = np.delete(exact(*fitted.estimates["estimate"]), 3), fitted.dispersion
    totals = np.random.default_rng(0).negative_binomial(k, k / (k + means), (40_000, 29)).cumsum(axis=1)
    band = fitted.cumulative_band()[["low", "high"]].T
    np.testing.assert_allclose(band, np.quantile(totals, [0.05, 0.95], axis=0), rtol=0.01, atol=1)
