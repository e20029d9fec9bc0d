import models
import pandas as pd
import pytest
from hypothesis import given, settings, strategies as st

import lassa_core as lc
from lassa_core import Flow, Model
from lassa_engine.numerics.counting import counted_populations, counted_states


def model(states, *flows, infected=("I",), **more):
    """Flows written "S I rate", with - for the outside and a final ! for a new infection."""
    parts = [flow.rstrip("!").split(" ", 2) for flow in flows]
    built = [
        Flow(source.strip("-") or None, target.strip("-") or None, rate, flow.endswith("!"))
        for (source, target, rate), flow in zip(parts, flows, strict=True)
    ]
    return Model(states=states, flows=built, infected=infected, **more)


SIR = "S I 3e-4*S*I!", "I R 0.1*I"


@pytest.mark.parametrize(
    ("states", "flows", "rest"),
    [
        ({"S": 590, "I": 10, "R": 400}, SIR, {"S": 1000}),
        ({"S": 590, "I": 10, "R": 400}, [*SIR, "R S 0.01*R"], {"S": 1000}),
        ({"S": 590, "I": 10, "R": 0, "V": 400}, ["S I S*I/(S + I + V)!", SIR[1]], {"S": 600, "V": 400}),
        ({"S": 600, "I": 10, "R": 0, "V": 400}, [*SIR, "V I 1e-5*V*I!"], {"S": 606, "V": 404}),
        ({"S": 999, "I": 1, "R": 0, "V": 0}, [*SIR, "S V 0.03*S", "V S 0.01*V"], {"S": 250, "V": 750}),
        ({"S": 499, "I": 1, "R": 0, "M": 500}, [*SIR, "M S 0.01*M"], {"S": 1000}),
        (
            {"S": 999, "I": 1, "R": 0, "D": 70},
            [*SIR, "- S 0.01*(S + I + R)", "S D 0.01*S", "I D 0.05*I", "R D 0.01*R"],
            {"S": 1000},
        ),
        (
            {"S": 999, "I": 1, "R": 0, "A": 0},
            [*SIR, "- S 0.01*(S + I + R + A)", "S A 0.03*S", *(f"{name} - 0.01*{name}" for name in "SIRA")],
            {"S": 250, "A": 750},
        ),
        (
            {"S": 2e8, "I": 0, "R": 0, "U": 1, "C": 5},
            [*SIR, "- U 5", "U - 0.1*U", "- C 3e-4*S*I"],
            {"S": 2e8, "U": 50},
        ),
    ],
    ids=["recovered", "waning", "immune", "leaky", "vaccination", "maternal", "deaths", "ageing", "mixed"],
)
def test_a_conserved_total_comes_from_the_initial_values(states, flows, rest):
    found = lc.disease_free(model(states, *flows))
    assert found.is_equilibrium
    assert found.state.to_dict() == pytest.approx(dict.fromkeys(states, 0) | rest, abs=1e-9)


def test_the_total_is_in_the_formula_and_follows_each_sample():
    closed = model({"S": 999, "I": 1, "R": 0, "V": 0}, *SIR, "S V 3*a*S", "V S a*V", parameters={"a": 0.01})
    formula = lc.disease_free_formula(closed)["S"]
    assert formula.subs(dict.fromkeys(formula.free_symbols, 6)) == 6  # a quarter of four initial values
    assert lc.r0_many(closed, pd.DataFrame({"S": [999, 3999]})) == pytest.approx([0.75, 3])


def test_rates_that_balance_only_at_these_values_conserve_the_total():
    births = models.sis([Flow(None, "S", "b*(S + I)"), *models.deaths("SI", "0.05")], parameters={"b": 0.05})
    assert lc.r0(births) == pytest.approx(2)
    assert lc.r0(models.open_sis(), mu=0, Lambda=0) == pytest.approx(3)


@settings(max_examples=15)
@given(st.floats(0.01, 1), st.floats(1, 1e8))
def test_a_supplied_state_never_adds_people(share, size):
    flows = [*SIR, f"S V {share}*S", "V S 0.1*V"]
    given_all = model({"S": size, "I": 0, "R": 0, "V": 0}, *flows, disease_free={"S": "S"})
    assert lc.disease_free(given_all).state.sum() == pytest.approx(size)
    assert lc.disease_free(given_all).changed_totals[0].supplied == pytest.approx(size * (1 + 10 * share))


def test_a_population_that_is_all_vaccinated_in_the_end_is_pointed_out():
    vaccinated = model({"S": 999, "I": 1, "R": 0, "V": 0}, "S I S*I/(S + I + V)!", SIR[1], "S V 0.01*S")
    assert [finding.check for finding in lc.review(vaccinated)] == ["nobody to infect"]


@pytest.mark.parametrize(
    ("states", "flows", "carriers"),
    [
        ({"R": 0}, ["R I 0.01*R"], "R carries"),
        ({"R": 0, "B": 0}, ["S I 1e-4*S*B!", "- B I + 0.1*B", "B - 0.3*B"], "B carries"),
        ({"R": 0, "D": 0}, ["S I 1e-4*S*D!", "I D 0.1*I", "D R D"], "D carries"),
        ({"R": 0, "U": 9, "L": 0, "W": 0}, ["S I S*W!", "U L U*I", "L W L", "W U W"], "L, W carry"),
    ],
)
def test_a_state_that_carries_infection_must_be_listed(states, flows, carriers):
    unlisted = model({"S": 999, "I": 1} | states, *SIR, *flows)
    for analysis in (lc.r0, lambda item: lc.r0_many(item, pd.DataFrame({"S": [5]}))):
        with pytest.raises(lc.AnalysisError, match=carriers):
            analysis(unlisted)


@pytest.mark.parametrize(
    "flows",
    [
        ["S I (0.3*I + 50)*S/(S + I + R)!"],
        ["S I (0.3*I + 50)*S/(S + I + R)!", "R I (0.3*I + 50)*R/(S + I + R)!"],
        ["- I (0.3*I + 50)*(1000 - I - R)/1000!"],
        ["S I 0.3*I*S/(S + I + R)!", "S I 50*S/(S + I + R)!"],
    ],
)
def test_spillover_does_not_change_r0(flows):
    assert lc.r0(model({"S": 999, "I": 1, "R": 0}, *flows, SIR[1])) == pytest.approx(3)


def test_negative_infections_give_no_r0():
    with pytest.raises(lc.AnalysisError, match="negative"):
        lc.r0(models.open_sis(infection="(1 - 1.5)*beta*S*I/(S + I)"))


def test_a_number_that_is_no_threshold_is_refused():
    # J drains I, which the theorem forbids. The Jacobian has the trace 0.04, so the infection grows.
    flows = ["S I 3e-4*S*I!", "I J 0.1*I", "J - 0.01*J", "I - 0.009*J"]
    with pytest.raises(lc.AnalysisError, match="gives 0.7895, but a small infection grows"):
        lc.r0(model({"S": 499, "I": 1, "J": 0}, *flows, infected=["I", "J"]))


def test_indices_follow_values_that_are_worked_out():
    values = {"beta": 3e-4, "D": 10, "gamma": "1/D", "N": 1000}
    worked = model({"S": "N - 1", "I": 1, "R": 0}, "S I beta*S*I!", "I R gamma*I", parameters=values)
    assert list(lc.elasticities(worked)) == pytest.approx([1, 1, -1, 1])
    assert list(lc.elasticities(worked, "beta*N/gamma")) == pytest.approx([1, 1, -1, 1])
    assert lc.review(worked) == []


def test_totals_count_the_first_population_or_the_cases():
    assert counted_populations(models.host_vector()) == [("I",), ("V",)]
    assert counted_populations(lc.load("onuorah2016")) == [("I1",), ("I2",), ("R1", "R2")]
    ages = "S I S*(I + J)!", "U J U*(I + J)!", "I - I", "J - 2*J"
    assert counted_states(model(dict.fromkeys("SIUJ", 1), *ages, infected=["I", "J"])) == ("I",)
    assert counted_states(model(dict.fromkeys("SIUJ", 1), *ages, "S U S", infected=["I", "J"])) == ("I", "J")
    base = models.host_vector()
    vectors = Model(
        states=base.states, parameters=base.parameters, infected=base.infected, flows=base.flows, cases=["V"]
    )
    assert counted_states(vectors, None) == lc.cumulative_incidence(vectors, [1]).attrs["into"] == ("V",)


def test_the_first_cases_go_back_to_the_nearest_susceptible_state():
    flows = [
        Flow("A", "I", "A*I", True),
        Flow("B", "E", "B*I", True),
        Flow("E", "I", "E"),
        Flow("I", "R", "I"),
    ]
    model = Model(states={"A": 100, "B": 300, "E": 7, "I": 20, "R": 0}, infected=["E", "I"], flows=flows)
    assert lc.disease_free(model).state[["A", "B"]].tolist() == pytest.approx([120, 307])


def test_a_population_that_starts_near_an_unstable_rest_gets_the_stable_one():
    """S' = S (S - 100) (1000 - S)/1e6 has an Allee threshold at 100."""
    flows = [Flow(None, "S", "1100*S^2/1e6"), Flow("S", None, "S*(S^2 + 1e5)/1e6")]
    flows += [Flow("S", "I", "S*I/500", True), Flow("I", None, "I")]
    model = Model(states={"S": 110, "I": 0}, infected=["I"], flows=flows)
    assert lc.disease_free(model).state["S"] == pytest.approx(1000)
