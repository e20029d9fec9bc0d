import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings, strategies as st
from scipy.integrate import quad, solve_ivp

import lassa_core as lc
from lassa_core import Flow, Model
from lassa_engine.numerics.disease_free import fine_mesh
from lassa_engine.numerics.orbits import periodic_orbit

WAVE = "(1 + a*cos(2*pi*t/365))"
STEP = "if(mod(t, 365) < L, 2, 0.2)"


def seasonal(season=WAVE, latent=True, births="mu*1000", deaths="mu", period=365, **values):
    entry = "E" if latent else "I"
    return Model(
        states={"S": 1000, "E": 0, "I": 1e-15},
        parameters={"beta": 0.1, "gamma": 0.1, "sigma": 0.08, "mu": 0.01, "a": 0.8, "L": 120} | values,
        infected=["E", "I"],
        flows=[
            Flow(None, "S", births),
            Flow("S", entry, f"beta*{season}*S*I/1000", True),
            Flow("E", "I", "sigma*E"),
            Flow("I", None, "gamma*I"),
            *(Flow(state, None, f"{deaths}*{state}") for state in "SEI"),
        ],
        period=period,
    )


@settings(max_examples=5)
@given(st.floats(0.01, 5), st.floats(0, 1), st.floats(1, 364))
def test_sir_gives_the_ratio_of_the_mean_rates(gamma, a, length):
    model = seasonal(f"{WAVE}*{STEP}", latent=False, gamma=gamma, a=a, L=length)
    mean = 0.2 + 1.8 * (length / 365 + a * np.sin(2 * np.pi * length / 365) / (2 * np.pi))
    assert lc.r0(model) == pytest.approx(0.1 * mean / (gamma + 0.01), rel=1e-7)


def test_sir_with_seasonal_births_uses_the_orbit():
    model, omega = seasonal(latent=False, births=f"mu*1000*{WAVE}"), 2 * np.pi / 365

    def share(t):
        return 1 + 0.8 * 0.01 * (0.01 * np.cos(omega * t) + omega * np.sin(omega * t)) / (0.01**2 + omega**2)

    contact = quad(lambda t: 0.1 * (1 + 0.8 * np.cos(omega * t)) * share(t), 0, 365)[0] / 365
    generation = lc.next_generation(model)
    assert (generation.r0, generation.mean_rate_r0) == pytest.approx((contact / 0.11, 0.1 / 0.11), rel=1e-7)
    assert lc.disease_free(model).state["S"] == pytest.approx(1000 * share(0))


def test_a_narrow_pulse_counts_wherever_a_sample_puts_it():
    model = seasonal("365*exp(-((mod(t, 365) - L)/0.01)^2)", latent=False)
    numbers = lc.r0_many(model, pd.DataFrame({"L": [17.3, 200.9]}))
    assert numbers == pytest.approx([0.1 * 0.01 * np.pi**0.5 / 0.11] * 2, rel=1e-6)


def test_the_indices_of_a_step_are_those_of_the_closed_form():
    indices = lc.elasticities(seasonal(STEP, latent=False, L=182.5))
    assert list(indices[["beta", "gamma", "L", "a"]]) == pytest.approx([1, -1 / 1.1, 0.9 / 1.1, 0], abs=1e-5)


@pytest.mark.parametrize(
    "model",
    [
        seasonal(),
        seasonal(STEP, sigma=500),
        seasonal(births="if(mod(t, 365) > 200 and mod(t, 365) < 210, 365, 0)"),
        seasonal(births=f"mu*{WAVE}*S"),
        seasonal(births="0.03*S", deaths=f"(mu + 2e-5*S/{WAVE})"),
    ],
    ids=["wave", "stiff step", "birth pulse", "births replace deaths", "logistic"],
)
def test_r0_passes_1_where_a_simulated_infection_turns_from_decay_to_growth(model):
    critical = model.values["beta"] / lc.r0(model)
    for factor in (0.9999, 1.0001):
        run = lc.simulate(model, [0, 730, 1095], beta=factor * critical, S=lc.disease_free(model).state["S"])
        assert (run["I"][1095] > run["I"][730]) == (factor > 1)
        assert run["S"][1095] == pytest.approx(run["S"][0], rel=1e-6)


def test_the_critical_value_and_the_growth_rate_are_those_of_the_periodic_system():
    model = seasonal()
    assert lc.r0(model, gamma=lc.critical_value(model, "gamma")) == pytest.approx(1)
    run = lc.simulate(model, [730, 1095], beta=0.14)["I"]
    assert lc.growth_rate(model.with_values(beta=0.14)) == pytest.approx(
        np.log(run[1095] / run[730]) / 365, rel=1e-5
    )


def test_a_sample_that_breaks_the_period_has_no_r0():
    numbers = lc.r0_many(seasonal("(1 + cos(2*pi*t/L))", L=365), pd.DataFrame({"L": [365, 300]}))
    assert list(np.isnan(numbers)) == [False, True]


def test_without_a_period_r0_is_for_the_start_and_there_is_no_equilibrium():
    model = seasonal(latent=False, period=None)
    assert lc.r0(model) == pytest.approx(0.18 / 0.11)
    assert list(lc.r0_over_time(model, [0, 182.5])) == pytest.approx([0.18 / 0.11, 0.02 / 0.11])
    with pytest.raises(lc.AnalysisError, match="vary in time"):
        lc.endemic_equilibria(model)


def test_the_growth_of_three_stages_with_seasons_out_of_step_is_that_of_a_plain_simulation():
    def rates(t):  # with two stages, running the seasons backwards would give the same growth
        return [0.1 * (1 + 0.9 * np.cos(2 * np.pi * (t - shift) / 60)) for shift in (0, 20, 40)]

    def slopes(t, y):
        a, b, c = rates(t)
        return (np.array([[-a, 0, 3 * c], [a, -b, 0], [0, b, -0.1]]) @ y.reshape(3, 3)).ravel()

    lap = solve_ivp(slopes, (0, 60), np.eye(3).ravel(), rtol=1e-10, atol=1e-12).y[:, -1].reshape(3, 3)
    a, b, c = (f"0.1*(1 + 0.9*cos(2*pi*(t - {shift})/60))" for shift in (0, 20, 40))
    flows = [Flow("S", "A", f"3*{c}*S*C", True), Flow("A", "B", f"{a}*A"), Flow("B", "C", f"{b}*B")]
    states = {"S": 1, "A": 0, "B": 0, "C": 0}
    model = Model(states=states, infected=[*"ABC"], flows=[*flows, Flow("C", "S", "0.1*C")], period=60)
    assert lc.growth_rate(model) == pytest.approx(np.log(np.abs(np.linalg.eigvals(lap)).max()) / 60, rel=1e-6)


@pytest.mark.parametrize("sign", [1, -1])
def test_only_a_stable_orbit_is_taken(sign):
    """x' = sign (2 + cos t - x) has the orbit 2 + (cos t + sign sin t)/2."""
    model = Model(states={"x": 2}, flows=[Flow(None, "x", f"{sign}*(2 + cos(t) - x)")], period=2 * np.pi)
    x, p = model.arrays()
    orbit = periodic_orbit(model.system.program, x, p, np.array([True]), fine_mesh(model.system, x, p), None)
    assert orbit[0, -1, 0] == pytest.approx(2.5 if sign > 0 else np.nan, rel=1e-6, nan_ok=True)
