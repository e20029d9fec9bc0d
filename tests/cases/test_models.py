"""Each model in models/ gives its right answer, which was computed independently."""

import json
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import lassa_core as lc
from lassa_engine.model import maths
from lassa_engine.numerics.counting import counted_populations, counted_states
from lassa_tools.reports.outbreak_sections import peak

FOLDER = Path(__file__).parent / "models"
SPILLOVER = {"disease-free state is no equilibrium", "spillover"}
RIGHT = {
    "arithmetic_values": (4.2, set()),
    "balanced_births": (2.99850, set()),
    "closed_sir": (3, set()),
    "constant_spillover": (0, SPILLOVER),
    "funerals": (2.694, set()),
    "infected_births": (4, {"unmarked infection"}),
    "late_peak": (1.5, set()),
    "lockdown": (2.378, set()),
    "malaria": (4.440, set()),
    "minus_log": (0.906210, set()),
    "pi_twice": (2.7, {"pi is not the constant"}),
    "pi_forgotten": (0.0003 * np.pi / 0.01 / 0.1, {"pi is the constant"}),
    "total_as_state": (3, set()),
    "seasonal_seir": (0.9524766, set()),
    "shedding": (1.51515, set()),
    "two_ages": (2.5, set()),
    "two_patches": (13.9737, set()),
    "unstable_point": (1.8e-8 * 50000 / 0.00074246, {"spillover"}),
    "vaccinated": (0.75, {"changed total"}),
    "wrong_total": (1, {"changed total"}),
}


@cache
def case(name):
    return lc.load(FOLDER / f"{name}.toml")


def without_table(name, folder):
    text = (FOLDER / f"{name}.toml").read_text(encoding="utf-8")
    (folder / "model.toml").write_text(text.partition("[disease_free]")[0], encoding="utf-8")
    return lc.load(folder / "model.toml")


@pytest.mark.parametrize("name", RIGHT)
def test_r0_and_the_warnings_are_right_in_python_and_on_the_command_line(lassa, name):
    r0, checks = RIGHT[name]
    code, output, messages = lassa("analyse", FOLDER / f"{name}.toml", "--json")
    assert code == 0
    assert [lc.r0(case(name)), json.loads(output)["r0"]] == pytest.approx([r0, r0], rel=1e-4)
    assert {line.split(": ")[-2] for line in messages.splitlines() if "warning: " in line} == checks
    assert (lc.next_generation(case(name)).F >= 0).all(axis=None)


@pytest.mark.parametrize(
    "name", ["closed_sir", "funerals", "lockdown", "malaria", "many_arrows", "two_patches"]
)
def test_the_formula_gives_the_number_and_is_short(name):
    model, formulas = case(name), lc.r0_formulas(case(name))
    assert model.evaluate(formulas.of(model.infected[0])) == pytest.approx(lc.r0(model), rel=1e-10)
    assert len(maths.latex(*formulas.blocks.values())) < 500


@pytest.mark.parametrize(
    ("name", "message"),
    [("reservoir_unlisted", "B carries infection"), ("seasonal_rodents", "grows without limit")],
)
def test_a_model_with_no_r0_is_told_why(lassa, name, message):
    code, output, messages = lassa("analyse", FOLDER / f"{name}.toml")
    assert (code, output, messages.count(message)) == (2, "", 1)


def test_no_people_are_added_to_a_vaccinated_population(tmp_path):
    for model in case("vaccinated"), without_table("vaccinated", tmp_path):
        assert list(lc.disease_free(model).state) == pytest.approx([0.25, 0.75, 0, 0])
        assert lc.endemic_equilibria(model) == []
        assert lc.critical_value(model, "p") == pytest.approx(2 / 3)


def test_a_changed_total_is_reported_with_both_numbers(tmp_path):
    assert "5000 at the start, but [disease_free] makes it 1000" in lc.review(case("wrong_total"))[0].message
    assert lc.r0(without_table("wrong_total", tmp_path)) == pytest.approx(5)


def test_infected_births_are_given_both_ways():
    assert "R0 is 4 as it stands, and 2.5 with" in lc.review(case("infected_births"))[0].message


def test_the_default_span_holds_a_late_peak_and_a_short_one_reaches_none():
    model = case("late_peak")
    until = lc.time_span(model)
    assert peak(model, until) == pytest.approx((359, 12.6e6), rel=2e-3)
    assert round(lc.cumulative_incidence(model, [until]).iloc[0], -5) == 116.6e6
    assert peak(model, 250) is None


def test_shedding_peaks_on_its_day():
    assert round(peak(case("shedding"), lc.time_span(case("shedding")))[0]) == 138


def test_totals_leave_out_mosquitoes():
    assert counted_states(case("malaria"), None) == ("E_h", "I_h", "R_h")


def test_each_age_has_its_own_part_of_the_total():
    model = case("two_ages")
    until = [lc.time_span(model)]
    first, second = (lc.cumulative_incidence(model, until, age).iloc[0] for age in counted_populations(model))
    assert round(first + second) == 892


@pytest.mark.parametrize("name", ["malaria", "two_patches"])
def test_the_default_span_shows_the_rise(name):
    model = case(name)
    run = lc.simulate(model, np.linspace(0, lc.time_span(model), 101))
    infected = run[list(counted_states(model, None))].sum(axis=1).to_numpy()
    assert (np.diff(infected) > 0.005 * np.ptp(infected)).sum() >= 5


def test_seasonal_rodents_give_their_cases():
    assert lc.simulate(case("seasonal_rodents"), [917])["C_h"].iloc[0] == pytest.approx(373.746, abs=1e-3)


def test_seasons_end_an_infection_that_the_mean_rates_would_keep(lassa):
    result = json.loads(lassa("analyse", FOLDER / "seasonal_seir.toml", "--json")[1])
    assert (round(result["r0"], 7), round(result["mean_rate_r0"], 4)) == (0.9524766, 1.0488)


def test_a_lockdown_lowers_r0_from_its_day():
    before, after = lc.r0_over_time(case("lockdown"), [3.9, 4.1])
    assert (round(before, 2), round(after, 2)) == (2.38, 1.66)
