import models
import numpy as np
import pandas as pd
import pytest
from scipy.special import lambertw
from scipy.stats import pearsonr, rankdata

import lassa_core as lc
from lassa_tools.ensembles.global_sensitivity import analyse
from lassa_tools.ensembles.indices import prcc, sobol

CUBE = dict.fromkeys("xyz", (-np.pi, np.pi))


def ishigami(draws):
    return pd.DataFrame({"f": np.sin(draws.x) * (1 + 0.1 * draws.z**4) + 7 * np.sin(draws.y) ** 2})


def test_sobol_indices_of_the_ishigami_function():
    of_x, of_y, of_xz = (1 + 0.1 * np.pi**4 / 5) ** 2 / 2, 49 / 8, 0.01 * np.pi**8 * 8 / 225
    table = analyse(ishigami, CUBE, 4096, 0).table
    for column, parts in {"first": [of_x, of_y, 0], "total": [of_x + of_xz, of_y, of_xz]}.items():
        exact = np.array(parts) / (of_x + of_y + of_xz)
        assert list(table[column]) == pytest.approx(exact, abs=0.01)
        assert ((table[f"{column}_low"] <= exact) & (exact < table[f"{column}_high"])).all()


def sobol_g(weights):
    """Sobol's g function, with its first-order and total indices."""
    weights = np.array(weights)
    parts = 1 / (3 * (1 + weights) ** 2)
    variance = np.prod(1 + parts) - 1

    def function(draws):
        return ((abs(4 * draws - 2) + weights) / (1 + weights)).prod(axis=1).to_frame("f")

    return function, parts / variance, parts * np.prod(1 + parts) / (1 + parts) / variance


def exponential(rates):
    """exp(rates . x), whose long tail is that of an outbreak near its threshold."""
    rates = np.array(rates)
    parts = rates / 2 / np.tanh(rates / 2) - 1
    variance = np.prod(1 + parts) - 1

    def function(draws):
        return np.exp(draws @ rates).to_frame("f")

    return function, parts / variance, parts * np.prod(1 + parts) / (1 + parts) / variance


@pytest.mark.parametrize("known", [sobol_g([0, 1, 4.5, 9]), exponential([4, 3, 2, 0.5])])
def test_the_intervals_cover_known_indices(known):
    function, first, total = known
    covered = []
    for seed in range(10):
        table = analyse(function, dict.fromkeys("abcd", (0, 1)), 128, seed).table
        for column, exact in {"first": first, "total": total}.items():
            covered.append((table[f"{column}_low"] <= exact) & (exact <= table[f"{column}_high"]))
    assert np.mean(covered) >= 0.95


def test_the_bootstrap_interval_is_fisher_s_for_normal_runs():
    """For a sum of two normals the total index is 1 - r, where r = 1/2 is the correlation of two runs."""
    rng, reaches = np.random.default_rng(0), []
    for _ in range(30):
        a1, a2, b1, b2 = rng.normal(size=(4, 900))
        found = sobol(np.array([a1 + a2, b1 + b2, b1 + a2, a1 + b2]), rng)
        reaches.append([found["total"] - found["total_low"], found["total_high"] - found["total"]])
    low, high = np.tanh(np.arctanh(0.5) + np.array([-1.96, 1.96]) / np.sqrt(900))
    # The tails of 200 resamples fall about 4% short. A 90% interval would be 16% shorter.
    assert np.mean(reaches, axis=(0, 2)) == pytest.approx([high - 0.5, 0.5 - low], rel=0.07)


def test_an_input_without_effect_has_no_share_even_by_chance():
    table = analyse(ishigami, CUBE | {"idle": (0, 1)}, 16, 0).table
    assert table.filter(regex="first|total").loc["f", "idle"].tolist() == pytest.approx([0] * 6, abs=1e-12)


def test_the_indices_do_not_depend_on_the_outcome_s_unit_or_origin():
    moved = analyse(lambda draws: 1000 + 3 * ishigami(draws), CUBE, 64, 0).table
    np.testing.assert_allclose(moved, analyse(ishigami, CUBE, 64, 0).table, atol=1e-9)


def test_the_result_says_when_its_intervals_are_too_wide_to_rank():
    assert analyse(ishigami, CUBE, 16, 0).too_wide["f"] > 0.3
    assert analyse(ishigami, CUBE, 1024, 0).too_wide == {}


@pytest.mark.parametrize(("until", "beta", "share"), [(5, 0.3, 1), (200, 0.3, 0), (5, 0.01, 0)])
def test_the_last_value_of_a_rising_curve_is_no_peak(until, beta, share):
    model = models.closed_sir().with_values(beta=beta)
    result = lc.global_sensitivity(model, np.linspace(0, until, 51), samples=8)
    assert result.still_rising == share * result.runs


@pytest.mark.parametrize(("day", "held"), [(20, ("day", "phase")), (lc.Parameter(20, (10, 30)), ("phase",))])
def test_dates_and_phases_without_a_range_are_held_and_derived_values_follow(day, held):
    model = models.sis(
        infection="if(t > day, half, beta)*(1 + swing*cos(t/5 - phase))*S*I/1000",
        parameters={"day": day, "half": "beta/2", "swing": 0.3, "phase": 1},
    )
    result = lc.global_sensitivity(model, np.linspace(0, 40, 41), samples=8)
    assert result.held == held
    assert set(result.table.index.unique("parameter")) == model.parameters.keys() - {"half", *held}


def test_a_model_that_stops_the_solver_more_often_gets_fewer_runs():
    steady, weekly = (
        lc.global_sensitivity(models.sis(infection=f"beta*{factor}*S*I/1000"), [100], samples=None)
        for factor in ("1", "(1 + sin(t))")
    )
    assert steady.too_wide == {}
    assert steady.runs > 10 * weekly.runs


def test_prcc_is_the_correlation_of_rank_residuals():
    rng = np.random.default_rng(3)
    inputs = rng.uniform(size=(200, 4))
    outcome = np.exp(inputs @ [3, -1, 0.3, 0]) + rng.normal(0, 0.5, 200)
    ranks, expected = rankdata(np.column_stack([inputs, outcome]), axis=0), []
    for column in range(4):
        others = np.column_stack([np.ones(200), np.delete(ranks[:, :4], column, axis=1)])
        pair = ranks[:, [column, 4]]
        expected.append(np.corrcoef((pair - others @ np.linalg.lstsq(others, pair)[0]).T)[0, 1])
    assert prcc(inputs, outcome)["prcc"] == pytest.approx(expected, abs=1e-8)


def test_the_prcc_interval_of_one_input_is_scipy_s_for_the_correlation_of_the_ranks():
    x, noise = np.random.default_rng(0).uniform(size=(2, 20))
    low, high = pearsonr(rankdata(x), rankdata(x + noise)).confidence_interval(0.95)
    found = prcc(x[:, None], x + noise)
    assert [*found["prcc_low"], *found["prcc_high"]] == pytest.approx([low, high], rel=1e-6)


def test_each_other_input_costs_the_prcc_interval_one_degree_of_freedom():
    """With 22 runs and 3 other inputs, Fisher's z has the standard error 1/sqrt(22 - 3 - 3) = 1/4."""
    draws = np.random.default_rng(0).uniform(size=(22, 5))
    z = {name: np.arctanh(values) for name, values in prcc(draws[:, :4], draws.sum(axis=1)).items()}
    assert z["prcc_high"] - z["prcc"] == pytest.approx(1.96 / 4, rel=1e-4)
    assert z["prcc"] - z["prcc_low"] == pytest.approx(1.96 / 4, rel=1e-4)


def test_the_seed_fixes_the_result_even_when_it_is_0():
    one, again, other = (
        lc.global_sensitivity(models.open_sis(), samples=32, seed=seed).table for seed in (0, 0, 1)
    )
    assert one.equals(again)
    assert not one.equals(other)


def test_failed_runs_are_counted_and_left_out():
    failures = []

    def partly_failing(draws):
        failures.append((draws.x > 3).sum())
        return ishigami(draws).where(draws.x <= 3)

    result = analyse(partly_failing, CUBE, 256, 0)
    assert result.failed == failures[0] > 0
    assert result.table.notna().all(axis=None)


def test_the_outcomes_of_a_simulation_are_the_peak_and_the_final_size():
    def closed_forms(draws):
        r0 = draws.beta / draws.gamma
        peak = 1000 - 1000 / r0 * (1 + np.log(0.99 * r0))
        never_infected = -1000 / r0 * lambertw(-0.99 * r0.to_numpy() * np.exp(-r0.to_numpy())).real
        return pd.DataFrame({"peak infected": peak, lc.CUMULATIVE: 990 - never_infected})

    exact = analyse(closed_forms, {"beta": (0.225, 0.375), "gamma": (0.075, 0.125)}, 32, 0).table
    table = lc.global_sensitivity(models.closed_sir(), np.linspace(0, 300, 3001), samples=32).table
    pd.testing.assert_frame_equal(table, exact, rtol=0, atol=1e-3)
    for outcome in ["peak infected", lc.CUMULATIVE]:
        assert table.loc[(outcome, "beta"), "prcc_low"] > 0.9
        assert table.loc[(outcome, "gamma"), "prcc_high"] < -0.9
