import math

import models
import numpy as np
import pytest
from hypothesis import given, settings, strategies as st
from scipy.integrate import solve_ivp
from scipy.special import lambertw

import lassa_core as lc
from lassa_core import Flow, Model


def source(rate, **parameters):
    return Model(states={"X": 0}, parameters=parameters, flows=[Flow(None, "X", rate)])


def test_sis_follows_the_logistic_curve():
    times, limit = np.linspace(0, 100, 21), 1000 * (1 - 1 / 3)
    exact = limit / (1 + (limit / 10 - 1) * np.exp(-0.2 * times))
    assert list(lc.simulate(models.sis(), times)["I"]) == pytest.approx(exact, rel=1e-8)


def test_times_that_start_late_still_count_from_0():
    assert lc.simulate(source("2"), [3, 3, 5])["X"].tolist() == pytest.approx([6, 6, 10])


@settings(max_examples=20)
@given(st.floats(0.15, 2))
def test_cumulative_incidence_reaches_the_final_size(beta):
    r0 = beta / 0.1
    left = -1000 / r0 * lambertw(-r0 * 0.99 * math.exp(-r0)).real
    assert lc.cumulative_incidence(models.closed_sir().with_values(beta=beta), [3000]).iloc[
        0
    ] == pytest.approx(990 - left, rel=1e-7)


@pytest.mark.parametrize(
    ("rate", "area"),
    [
        ("exp(-((t - 50.3)/0.001)**2)", 0.001 * math.sqrt(math.pi)),
        ("1/(1 + exp(20*(t - 30)))", 30),
        ("max(0, 1 - abs(t - 77.7)/0.01)", 0.01),
        ("(tanh(1000*(t - 30)) - tanh(1000*(t - 30.05)))/2", 0.05),
        (
            "max(0, sin(2*pi*t/10) - 0.9999)",
            100 / math.pi * (math.sqrt(1 - 0.9999**2) - 0.9999 * math.acos(0.9999)),
        ),
    ],
)
def test_a_short_pulse_is_not_stepped_over(rate, area):
    assert lc.simulate(source(rate), [0, 100])["X"].iloc[-1] == pytest.approx(area, rel=1e-6)


@pytest.mark.parametrize(
    ("flow", "message"),
    [
        (Flow("X", None, "1"), "X is negative"),
        (Flow(None, "X", "X**2"), "could not reach|no value"),
        (Flow(None, "X", "1/(X - 1)"), "no value"),
    ],
)
def test_a_failed_or_negative_solution_is_an_error(flow, message):
    with pytest.raises(lc.SolverError, match=message):
        lc.simulate(Model(states={"X": 1}, flows=[flow]), [0, 5])


@pytest.mark.parametrize("mu", [2e-4, 1e-4, 5e-5])
def test_a_second_wave_grows_from_the_true_depth_of_its_trough(mu):
    """The troughs reach 1e-23, 1e-45 and 1e-89. The second solver follows log I, which loses nothing."""
    model = Model(
        states={"S": 0.999, "I": 0.001},
        parameters={"mu": mu},
        infected=["I"],
        flows=[
            Flow(None, "S", "mu"),
            Flow("S", None, "mu*S"),
            Flow("S", "I", "0.5*S*I", True),
            Flow("I", None, "0.1*I"),
        ],
    )

    def slopes(t, y):
        S, log_I = y
        return [mu - mu * S - 0.5 * S * math.exp(log_I), 0.5 * S - 0.1]

    times, start = np.linspace(0, 1 / mu, 201), [0.999, math.log(0.001)]
    S, log_I = solve_ivp(slopes, (0, times[-1]), start, "LSODA", times, rtol=1e-12, atol=1e-12).y
    run = lc.simulate(model, times)
    np.testing.assert_allclose(run["S"], S, rtol=1e-5)
    np.testing.assert_allclose(run["I"], np.exp(log_I), rtol=1e-5)


@pytest.mark.parametrize("depth", [80, 100, 150])
def test_a_trough_in_which_the_solver_s_error_would_leave_a_rate_without_a_value_is_solved(depth):
    """Gompertz's decay to exp(-depth). An error that takes I below 0 leaves it no logarithm."""
    model = Model(states={"I": 1}, infected=["I"], flows=[Flow("I", None, f"I*({depth} + log(I))")])
    times = np.linspace(0, 5, 11)
    exact = np.exp(-depth * (1 - np.exp(-times)))
    np.testing.assert_allclose(lc.simulate(model, times)["I"], exact, rtol=1e-6)


def test_an_infection_that_is_lost_below_the_tolerance_still_returns():
    """I = exp(t²/2 - 12 t) falls to 5e-32, and is 1 again at t = 24."""
    flows = [Flow(None, "I", "t*I", True), Flow("I", None, "12*I")]
    run = lc.simulate(Model(states={"I": 1}, infected=["I"], flows=flows), np.linspace(0, 24, 21))
    assert run["I"].iloc[-1] == pytest.approx(1, rel=1e-6)


def test_a_sweep_is_one_simulation_for_each_value():
    runs = lc.sweep(models.sis(), [0, 10], {"beta": [0.2, 0.4]})
    for beta in (0.2, 0.4):
        limit = 1000 * (1 - 0.1 / beta)
        logistic = limit / (1 + (limit / 10 - 1) * math.exp(-(beta - 0.1) * 10))
        assert runs["I"][f"beta = {beta}"].tolist() == pytest.approx([10, logistic])


@pytest.mark.parametrize("times", [[], [2, 1], [-1, 0], [0, np.nan], "soon"])
def test_wrong_times_are_refused(times):
    with pytest.raises(lc.InputError, match="times"):
        lc.simulate(models.sis(), times)


TIMES = np.linspace(0, 50, 6)


@pytest.mark.slow
def test_gillespie_runs_are_seeded_and_count_individuals():
    pytest.importorskip("roadrunner")
    one, again, other = (lc.gillespie(models.closed_sir(), TIMES, 5, seed) for seed in (0, 0, 1))
    assert np.array_equal(one, again)
    assert not np.array_equal(one, other)
    assert (one == one.round()).all()
    assert (one.sum(axis=2) == 1000).all()


@pytest.mark.slow
def test_the_chance_of_extinction_is_that_of_a_branching_process():
    pytest.importorskip("roadrunner")
    model = Model(states={"I": 2}, infected=["I"], flows=[Flow(None, "I", "2*I", True), Flow("I", None, "I")])
    result = lc.extinction_chance(model, until=4, runs=2000)
    assert result.low < ((math.exp(4) - 1) / (2 * math.exp(4) - 1)) ** 2 < result.high
    # Wilson's interval ends where the observed share is 1.96 standard errors away.
    ends = np.array([result.low, result.high])
    errors = np.sqrt(ends * (1 - ends) / 2000)
    assert (ends - result.chance) / errors == pytest.approx([-1.96, 1.96], rel=1e-4)
