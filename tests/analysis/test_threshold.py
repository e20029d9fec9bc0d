import math

import models
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings, strategies as st

import lassa_core as lc
from lassa_core import Flow, Model
from lassa_tools.released.budget import affordable


def by_formula(model):
    formulas = lc.r0_formulas(model)
    return max(model.evaluate(formulas.of(states[0])) for states in formulas.blocks)


def test_host_and_vector_give_a_square_root():
    model = models.host_vector()
    expected = math.sqrt(0.3**2 * 0.4 * 0.5 * 5 / (0.051 * 0.1))
    assert [lc.r0(model), by_formula(model)] == pytest.approx([expected] * 2, rel=1e-12)
    assert len(lc.next_generation(model).blocks) == 1
    assert lc.elasticities(model)[["a", "b", "g"]].tolist() == pytest.approx([1, 0.5, -1], abs=1e-8)


@pytest.mark.parametrize("stages", [1, 4, 98])
def test_staged_progression_sums_its_stages(stages):
    model, gamma = models.staged(stages), 0.1 * stages
    expected = 300 * (1 - (gamma / (gamma + 0.001)) ** stages)
    assert lc.r0(model) == pytest.approx(expected, rel=1e-10)
    (endemic,) = lc.endemic_equilibria(model)
    assert endemic.state["S"] == pytest.approx(1000 / expected, rel=1e-9)
    if stages < 10:
        assert by_formula(model) == pytest.approx(expected, rel=1e-10)
    else:
        assert lc.r0_formulas(model) is None


def test_two_strains_are_two_blocks_and_the_fitter_one_wins():
    model = models.two_strains()
    assert {block.states: block.r0 for block in lc.next_generation(model).blocks} == pytest.approx(
        {("A",): 3, ("B",): 2}
    )
    winner, loser = lc.endemic_equilibria(model)
    assert (winner.stable, loser.stable) == (True, False)
    assert list(winner.state[:3]) == pytest.approx([1000 / 3, 200 / 3, 0])
    assert list(loser.state[:3]) == pytest.approx([500, 0, 50])


def test_two_routes_give_the_root_of_a_quadratic():
    base = models.host_vector()
    flows = [*base.flows, Flow("S", "I", "0.1*S*I/(S + I)", True)]
    model = Model(states=base.states, parameters=base.parameters, infected=base.infected, flows=flows)
    direct = 0.1 / 0.051
    expected = (direct + math.sqrt(direct**2 + 4 * lc.r0(base) ** 2)) / 2
    assert [lc.r0(model), by_formula(model)] == pytest.approx([expected] * 2)


@pytest.mark.parametrize(
    "model",
    [
        models.sis([Flow(None, "S", "0.02*(S + I)"), *models.deaths("SI", "0.01")]),
        models.sis(models.deaths("SI", "0.01")),
    ],
    ids=["growing", "dying"],
)
def test_a_population_with_no_fixed_size_is_asked_for_not_guessed(model):
    with pytest.raises(lc.AnalysisError, match=r"\[disease_free\]"):
        lc.r0(model)


def test_a_closed_population_uses_the_state_that_is_given():
    model = models.closed_sir(disease_free={"S": 600, "R": 400})
    assert lc.r0(model) == pytest.approx(1.8)
    assert lc.endemic_equilibria(model) == []
    (endemic,) = lc.endemic_equilibria(models.sis(disease_free={"S": "S + I"}))
    assert endemic.stable
    assert list(endemic.state) == pytest.approx([1000 / 3, 2000 / 3])


def test_logistic_births_rest_at_the_carrying_capacity():
    model = models.sis(
        [Flow(None, "S", "0.05*(S + I)*(1 - (S + I)/K)")], infection="beta*S*I/5000", parameters={"K": 5000}
    )
    assert lc.disease_free(model).is_equilibrium
    assert [lc.r0(model), by_formula(model)] == pytest.approx([3, 3])
    assert list(lc.endemic_equilibria(model)[0].state) == pytest.approx([5000 / 3, 10000 / 3])


def test_a_tally_does_not_stop_the_analysis():
    model = models.open_sis([Flow("I", "D", "0.04*I")], states={"S": 990, "I": 10, "D": 0})
    (endemic,) = lc.endemic_equilibria(model)
    assert lc.r0(model) == pytest.approx(2)
    assert endemic.stable
    assert list(endemic.state) == pytest.approx([1000 / 6, 1000 / 6, np.nan], nan_ok=True)


def test_an_infected_state_with_no_way_out_has_no_r0():
    with pytest.raises(lc.AnalysisError, match="way out"):
        lc.r0(models.closed_sir(disease_free={"S": 1000}), gamma=0)


def vaccine_roots(beta, gamma=0.1, phi=0.05, theta=0.001, s=0.1, mu=0.001):
    """At rest V = phi S/(s beta I + theta + mu) and S + s V = (gamma + mu)/beta, in a total of 1."""
    I = np.polynomial.Polynomial([0, 1])
    leaving = s * beta * I + theta + mu
    roots = (beta * (1 - I) * (leaving + s * phi) - (gamma + mu) * (leaving + phi)).roots()
    return sorted((root.real for root in roots if not root.imag and root.real > 0), reverse=True)


@settings(max_examples=25)
@given(st.floats(0.2, 1.5), st.booleans())
def test_every_endemic_branch_of_a_leaky_vaccine_is_found(beta, closed):
    found, expected = lc.endemic_equilibria(models.leaky_vaccine(beta, closed)), vaccine_roots(beta)
    assert [item.state["I"] for item in found] == pytest.approx(expected, rel=1e-7)
    assert [item.stable for item in found] == [True, False][: len(expected)]


def test_a_backward_bifurcation_has_both_branches_and_a_warning():
    model = models.leaky_vaccine(0.65)
    result = lc.bifurcation(model)
    assert len(vaccine_roots(0.65)) == 2
    assert result.backward
    assert result.critical == pytest.approx(0.101 * 0.052 / 0.007)
    for value, points in result.branches.query("branch > 0").groupby("value"):
        assert list(points["infected"]) == pytest.approx(vaccine_roots(value), rel=1e-5)
    assert "R0 < 1 is not enough" in lc.review(model)[0].message
    assert not lc.bifurcation(models.open_sis()).backward


@settings(max_examples=25)
@given(st.lists(st.floats(0.01, 1), min_size=8, max_size=8))
def test_r0_the_eigenvalues_and_routh_hurwitz_agree_on_stability(values):
    model = lc.load("erinle2022")
    model = model.with_values(dict(zip(model.parameters, values, strict=True)))
    roots, table = lc.eigenvalues(model), lc.routh_hurwitz(model)
    assert list(table["coefficient"]) == pytest.approx(np.poly(roots).real[1:], rel=1e-7, abs=1e-12)
    assert (lc.r0(model) < 1) == (roots[0].real < 0) == table["positive"].all()


def test_r0_for_many_samples_marks_those_that_have_none():
    numbers = lc.r0_many(models.open_sis(), pd.DataFrame({"mu": [0.05, 0, 0.2]}))
    assert numbers == pytest.approx([2, np.nan, 1], nan_ok=True)


def test_the_released_budget_gives_up_costly_work():
    def forever():
        while True:
            (lambda: None)()

    assert affordable(forever, 1000) is None
    assert affordable(lambda: 7) == 7


def test_a_rate_with_an_infinite_slope_has_no_r0_and_one_with_a_flat_start_has_0():
    with pytest.raises(lc.AnalysisError, match="no finite slope"):
        lc.r0(models.open_sis(infection="beta*S*I^0.99"))
    assert lc.r0(models.open_sis(infection="beta*S*I^1.5")) == pytest.approx(0)


@pytest.mark.parametrize("size", [1, 1e6])
@pytest.mark.parametrize("beta", [0.11, 0.5, 10, 300])
def test_the_susceptible_may_be_written_as_what_is_left(size, beta):
    flows = [Flow(None, "I", f"{beta}*(N - I - R)*I/N", True), Flow("I", "R", "0.099*I")]
    flows += models.deaths("IR", "0.001")
    (endemic,) = lc.endemic_equilibria(
        Model(states={"I": 1, "R": 0}, parameters={"N": size}, infected=["I"], flows=flows)
    )
    assert list(endemic.state) == pytest.approx(size * (1 - 0.1 / beta) * np.array([0.01, 0.99]))


def test_full_vertical_transmission_leaves_no_one_uninfected():
    flows = [Flow(None, "S", "0.02*S"), Flow(None, "I", "0.02*I", True), Flow("S", "I", "1e-4*S*I", True)]
    flows += models.deaths("SI", "2e-5*(S + I)")
    (endemic,) = lc.endemic_equilibria(Model(states={"S": 500, "I": 5}, infected=["I"], flows=flows))
    assert endemic.stable
    assert list(endemic.state) == pytest.approx([0, 1000])


def test_a_closed_population_keeps_those_whose_first_state_empties():
    flows = [Flow("V", "I", "0.1*V*I", True)]
    model = models.sis(
        flows, {"S": 600, "I": 1, "V": 400}, "beta*S*I/1000", disease_free={"S": 600, "V": 400}
    )
    assert list(lc.endemic_equilibria(model)[0].state) == pytest.approx([1000 / 3, 2000 / 3, 0])


def test_the_diagram_of_sis_has_the_branches_of_the_closed_form():
    rows = lc.bifurcation(models.open_sis(), "beta").branches
    healthy, endemic = rows[rows["branch"] == 0], rows[rows["branch"] > 0]
    assert healthy["stable"].tolist() == (healthy["value"] < 0.11).tolist()
    assert endemic["stable"].all()
    np.testing.assert_allclose(endemic["infected"], 1000 * (1 - 0.11 / endemic["value"]), rtol=1e-6)


@pytest.mark.parametrize(("now", "nearest"), [(0.2, 2 - 3**0.5), (5, 2 + 3**0.5)])
def test_of_two_critical_values_the_nearer_is_given(now, nearest):
    model = models.sis(infection="0.4*beta/(1 + beta^2)*S*I/(S + I)").with_values(beta=now)
    assert lc.critical_value(model, "beta") == pytest.approx(nearest)
