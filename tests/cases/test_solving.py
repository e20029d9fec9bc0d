"""Ordinary models on which a guess would give a wrong number. The right values are independent."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from random_models import Seirs
from scipy.integrate import solve_ivp

import lassa_core as lc
import lassa_tools as lt
from lassa_core import Flow, Model, Parameter
from lassa_engine.numerics import liveness, lsoda, occupancy, solver

FOLDER = Path(__file__).parent / "models"
ENGINES = ["lsoda", "fast", pytest.param("roadrunner", marks=pytest.mark.slow)]


def case(name):
    return lc.load(FOLDER / f"{name}.toml")


def one_run(model, times, engine):
    if engine == "roadrunner":
        pytest.importorskip("roadrunner")
    (run,) = lt.simulate_many(model, pd.DataFrame(index=[0]), times, engine=engine, progress=False)
    return pd.DataFrame(run, times, list(model.states))


def sir(rate, flows=(), states=None, **parameters):
    return Model(
        states={"S": 990, "I": 10, "R": 0} | (states or {}),
        parameters={"gamma": 0.1, **parameters},
        infected=["I"],
        flows=[Flow("S", "I", rate, True), Flow("I", "R", "gamma*I"), *flows],
    )


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("times", [[7300], [0, 3650, 7300], np.linspace(0, 7300, 241)], ids=len)
def test_waning_immunity_gives_one_answer_at_any_times_and_on_any_engine(times, engine):
    assert one_run(case("waning"), times, engine)["S"].iloc[-1] == pytest.approx(5002.86, abs=0.02)


@pytest.mark.parametrize("engine", ENGINES)
def test_the_wave_after_the_deepest_trough_comes_on_its_day(engine):
    infected = one_run(case("deepest_trough"), np.arange(1000, 20000), engine)["I"]
    assert (infected.idxmax(), infected.max()) == (18797, pytest.approx(44831, rel=1e-3))


def test_a_trough_too_deep_for_a_float_is_named_but_only_if_the_wave_is_due():
    model = case("deepest_trough").with_values(mu=1 / (100 * 365))
    with pytest.raises(lc.SolverError, match=r"I falls below 1e-262 by t = \d+, and grows back"):
        lc.simulate(model, [0, 40000])
    first_wave = lc.simulate(model, [200])["S"].item()
    refilled = 1e6 - (1e6 - first_wave) * np.exp(-16000 / (100 * 365))
    assert lc.simulate(model, [16200])["S"].item() == pytest.approx(refilled, rel=1e-6)


def test_a_seasonal_infection_that_dies_out_for_good_is_not_refused():
    model = sir("(0.05 + 0.05*cos(2*pi*t/365))*1.2*S*I/1000")
    assert lc.simulate(model, [100 * 365])["I"].item() < 1e-260


@pytest.mark.parametrize("force", ["if(I > 0, beta*S*I/10000, 0)", "beta*S*max(I, 0)/10000"])
def test_a_trough_is_followed_through_a_guard(force):
    model = case("waning").with_rates({"S -> I": force})
    assert lc.simulate(model, [7300])["S"].item() == pytest.approx(5002.86, abs=0.01)


def test_a_trough_is_followed_from_an_empty_stage_and_across_switches():
    truth = Seirs.with_troughs(0)
    model = truth.model().with_rates({"R -> S": "if(mod(t, 365) < 100, 1, 1 + 1e-15)*w*R"})
    almost_empty = replace(truth, cases=1e-9)  # logarithms cannot start from 0
    rows = [model.with_values(S=truth.size, E=exposed, I=1e-9) for exposed in (1e-9, 0)]
    same_start, empty_start = (lc.simulate(row, [7300])["S"].item() for row in rows)
    assert same_start == pytest.approx(almost_empty.run([7300])[0, 0], rel=1e-5)
    assert empty_start == pytest.approx(same_start, rel=0.01)


def test_a_trough_is_followed_in_a_model_that_lists_no_infected():
    model = Model(states={"x": 1}, flows=[Flow(None, "x", "(t - 12)*x")])
    assert lc.simulate(model, [24])["x"].item() == pytest.approx(1, rel=1e-6)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_steep_switch_caps_the_peak_on_every_engine(engine):
    run = one_run(case("steep_switch"), np.linspace(0, 100, 2001), engine)
    assert run["I"].max() == pytest.approx(1001.4, abs=0.05)


def test_a_flow_that_starts_late_is_in_the_band_and_so_takes_few_steps(monkeypatch):
    monkeypatch.setattr(lsoda, "_MAX_STEPS", 2000)  # outside the band it takes over 100,000
    runs = lt.simulate_many(case("late_flow"), pd.DataFrame({"k": np.linspace(1e4, 2e4, 4)}), [100])
    np.testing.assert_allclose(runs[:, 0], [[0.5, 0, 0, 0.5]] * 4, atol=1e-7)


def test_a_campaign_between_two_dates_vaccinates_the_disease_free_population(lassa):
    code, output, messages = lassa("analyse", FOLDER / "campaign.toml", "--json")
    result = json.loads(output)
    assert (code, "warning" in messages) == (0, False)
    assert result["r0"] == pytest.approx(0.780981, abs=1e-6)
    assert result["disease_free"]["S"] == pytest.approx(534.355, abs=1e-3)


def test_a_condition_on_a_parameter_is_followed_on_both_sides():
    flows = [Flow("S", "R", "if(dose > 44, 0.03, 0)*S"), Flow("R", "S", "0.01*R")]
    model = sir("0.3*S*I/1000", flows, dose=40)
    assert lc.r0_many(model, pd.DataFrame({"dose": [40, 50]})) == pytest.approx([3, 0.75])


def test_a_guard_on_the_force_of_infection_changes_nothing(lassa):
    model = case("guarded_force")
    assert lc.r0(model) == pytest.approx(3)
    assert model.evaluate(lc.r0_formulas(model).of("I")) == pytest.approx(3)
    assert not lc.bifurcation(model).backward
    assert "warning" not in lassa("analyse", FOLDER / "guarded_force.toml")[2]


def test_a_fixed_number_treated_leaves_no_r0(lassa):
    code, _, message = lassa("analyse", FOLDER / "fixed_treatment.toml")
    assert (code, "I -> R, at the rate g*I + h, jumps" in message) == (2, True)
    numbers = lc.r0_many(case("fixed_treatment"), pd.DataFrame({"r": [0, 1]}))
    assert numbers == pytest.approx([3, np.nan], nan_ok=True)


@pytest.mark.parametrize("rate", ["if(I > 1e-9, I, 0)", "if(I >= 1, I, 0)", "max(I - 1e-12, 0)"])
def test_an_r0_of_0_is_refused_where_one_case_spreads(rate):
    with pytest.raises(lc.AnalysisError, match="gives 0, but an infection of .* grows"):
        lc.r0(sir(f"0.3*S*{rate}/1000"))


def test_a_lockdown_at_many_cases_leaves_r0_alone():
    assert lc.r0(sir("if(I > 100, 0.05, 0.3)*S*I/1000")) == pytest.approx(3)


@pytest.mark.parametrize(
    ("births", "rest"),
    [("0.08*S*exp(-S/1000)", 1000 * np.log(4)), ("0.08*S/(1 + S/1000)^1.5", 1000 * (4 ** (2 / 3) - 1))],
)
def test_a_rest_that_newtons_starts_miss_is_found_from_a_simulation(births, rest):
    flows = [Flow(None, "S", births), *(Flow(state, None, f"0.02*{state}") for state in "SIR")]
    assert lc.disease_free(sir("S*I/1e4", flows, {"S": 100})).state["S"] == pytest.approx(rest)


@pytest.mark.parametrize("period", [None, 365])
def test_a_state_that_is_no_equilibrium_never_gives_an_r0(monkeypatch, period):
    """With the vaccination overlooked, as a wrong guess would, the check must catch the state."""
    model = Model(
        states={"S": 1000, "I": 0, "V": 0},
        infected=["I"],
        flows=[
            Flow("S", "I", "0.3*S*I/1000", True),
            Flow("I", "S", "0.1*I"),
            Flow("S", "V", "0.03*S" + "*(1 + cos(2*pi*t/365))" * bool(period)),
            Flow("V", "S", "0.01*V"),
        ],
        period=period,
    )
    monkeypatch.setattr(occupancy, "occupied", lambda *_, **__: np.array([False, False, False]))
    monkeypatch.setattr(occupancy, "uninfected", lambda _, x: x)
    monkeypatch.setattr(occupancy, "solved_for", lambda _: np.array([True, False, False]))
    monkeypatch.setattr("lassa_engine.numerics.rest.fixed_state", lambda _, start, *__: start)
    if period:
        with pytest.raises(lc.AnalysisError, match="we could not find the disease-free orbit of S, V"):
            lc.r0(model)
    else:  # a simulation finds the right one
        assert lc.r0(model) == pytest.approx(0.75)


@pytest.mark.parametrize("beds", [5, 500])
def test_an_endemic_state_is_found_on_either_side_of_a_threshold(beds):
    flows = [Flow("I", "T", "0.2*max(I - beds, 0)"), Flow("T", "S", "0.5*T"), Flow("R", "S", "0.05*R")]
    model = sir("0.4*S*I/1000", flows, {"T": 0}, beds=beds)

    def slopes(t, y):
        S, I, R, T = y
        infected, moved = 0.4 * S * I / 1000, 0.2 * max(I - beds, 0)
        return [
            0.5 * T + 0.05 * R - infected,
            infected - 0.1 * I - moved,
            0.1 * I - 0.05 * R,
            moved - 0.5 * T,
        ]

    settled = solve_ivp(slopes, (0, 3000), [990, 10, 0, 0], "LSODA", rtol=1e-10, atol=1e-12).y[:, -1]
    (found,) = lc.endemic_equilibria(model)
    assert found.state.tolist() == pytest.approx(settled, rel=1e-6, abs=1e-8)


@pytest.mark.parametrize(
    ("rate", "is_live"),
    [
        ("exp(-(t - 5000)^2)*S", True),
        ("if(9000 < t < 9001, 1, 0)*S", True),
        ("max(k - 44, 0)*S", True),
        ("if(S > 1e6, S, 0)", True),
        ("log(k - 1)*S", True),
        ("S*(1 - exp(-k*I))", False),
        ("cos(t)*S*(1 - S/(S + I))", False),
        ("min(k, 2*I)", False),
        ("max(I - k, 0)", False),
        ("if(I > k, 5, 0)", False),
        ("if(I + R > 0, I/(I + R), 0)*S", False),
    ],
)
def test_whether_a_flow_runs_without_the_infected_comes_from_its_formula(rate, is_live):
    model = sir("S*I", [Flow("S", "R", rate)], k=2)
    assert liveness.live_flows(model.system, np.array([True, False, False])).tolist() == [
        False,
        False,
        is_live,
    ]


def test_those_who_enter_a_later_stage_are_counted():
    model = lc.load("examples/seir.toml")
    times = np.linspace(0, 200, 4001)
    onsets = model.values["sigma"] * np.trapezoid(lc.simulate(model, times)["E"], times)
    assert lc.cumulative_incidence(model, [200], into=["I"]).item() == pytest.approx(onsets, rel=1e-5)


def test_a_default_that_adds_populations_warns_and_names_them():
    model = lc.load("examples/lassa_rodents.toml")
    with pytest.warns(UserWarning, match=r"adds up 2 populations.*into=\['E'\]"):
        both = lc.cumulative_incidence(model, [100]).item()
    people, rodents = (lc.cumulative_incidence(model, [100], [state]).item() for state in ("E", "I_R"))
    assert both == pytest.approx(people + rodents)


def test_a_negative_parameter_has_a_critical_value_and_a_diagram():
    model = sir("exp(b)*S*I/1000", [Flow("R", "S", "0.1*R")], b=Parameter(-1.2, (-5, 5)))
    assert lc.critical_value(model, "b") == pytest.approx(np.log(0.1))
    endemic = lc.bifurcation(model, "b").branches.query("branch > 0")
    np.testing.assert_allclose(endemic["infected"], 500 * (1 - 0.1 / np.exp(endemic["value"])), rtol=1e-6)


def test_the_index_of_a_formula_follows_a_worked_out_state():
    model = sir("beta*S*I", states={"S": "N - I"}, beta=3e-4, N=1000)
    assert lc.elasticities(model, "beta*S/gamma")["N"] == pytest.approx(1000 / 990)


def test_a_population_that_all_but_dies_out_each_year_gets_no_wrong_r0():
    model = lc.load(FOLDER.parent / "manuscripts" / "periodic_formula.toml")
    samples = pd.DataFrame({"mu": [0.003, 0.742], "tb": [120, 0.286], "g": [0.03, 0.839]})
    assert lc.r0_many(model, samples) == pytest.approx([2, np.nan], rel=1e-5, nan_ok=True)
    with pytest.raises(lc.AnalysisError, match="population of S all but dies out"):
        lc.r0(model, mu=0.4, b=0.86)


def test_a_route_that_opens_above_a_threshold_is_in_the_formula_for_r0():
    model = Model(
        states={"A": 1, "B": 1},
        parameters={"a": 2, "warmth": 28, "g": 1},
        infected=["A", "B"],
        flows=[
            Flow(None, "A", "a*B", True),
            Flow(None, "B", "max(0, warmth - 20)*A", True),
            Flow("A", None, "g*A"),
            Flow("B", None, "g*B"),
        ],
    )
    formula = lc.r0_formulas(model).of("A")
    values = {item: model.values[item.name] for item in formula.free_symbols}
    assert float(formula.subs(values)) == pytest.approx(np.sqrt(2 * 8))


def test_a_state_that_starts_with_no_slope_does_not_stall_the_solver(root, monkeypatch):
    monkeypatch.setattr(lsoda, "_MAX_STEPS", 2000)  # it takes under 50, or else millions
    values = {"b": 1.02121, "a": 14.4933, "t_p": 18.285, "w": 22.064, "beta": 1e-6, "E": 33}
    model = lc.load(root / "examples" / "lassa_seasonal.toml").with_values(values | {"I": "E*T_I/T_E"})
    recoveries = np.array([[flow.target == "R" for flow in model.flows]], dtype=float)
    solved = solver.solve(model.system.program, *model.arrays(), np.array([0, 7.0]), 1e-8, recoveries)
    assert solved[0, -1, -1] == pytest.approx(lc.simulate(model, [0, 7])["R"].iloc[-1], rel=1e-6)
