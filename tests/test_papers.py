"""The four models against equations typed again from the papers, and against values computed apart."""

import numpy as np
import pytest
import sympy
from scipy.integrate import solve_ivp
from typed_equations import PRINTED, RHS

import lassa_core as lc
from lassa_core import papers

APPENDIX = {"theta": 0.5, "alpha1": 0.9, "alpha2": 0.8}
each_paper = pytest.mark.parametrize("key", RHS)


@each_paper
def test_the_right_hand_side_is_the_papers(key):
    model, rng = lc.load(key), np.random.default_rng(1)
    for _ in range(10):
        values = dict(zip(model.inputs, rng.uniform(0.05, 0.95, len(model.inputs)), strict=True))
        changed = model.with_values(values)
        expected = RHS[key]([values[name] for name in model.states], values)
        assert model.system.program.slopes(*changed.arrays())[0] == pytest.approx(expected, rel=1e-11)
        assert [changed.evaluate(slope) for slope in model.equations.values()] == pytest.approx(
            expected, rel=1e-11
        )


@each_paper
def test_the_inputs_marked_printed_are_the_papers(key):
    marked = {name: item.value for name, item in lc.load(key).inputs.items() if item.provenance == "printed"}
    assert marked == {name: PRINTED[key][name] for name in marked}


@each_paper
def test_trajectories_agree_with_radau(key):
    model = lc.load(key)
    times, values = np.append(0, np.geomspace(1e-4, 100, 60)), model.values
    start = [values[name] for name in model.states]
    exact = solve_ivp(
        lambda _, y: RHS[key](y, values), (0, 100), start, "Radau", times, rtol=1e-10, atol=1e-11
    ).y.T
    assert (np.abs(lc.simulate(model, times).to_numpy() - exact) <= 1e-6 * exact.max(axis=0)).all()


@each_paper
def test_the_symbolic_and_the_numeric_jacobian_agree(key):
    model = lc.load(key)
    numeric = model.system.program.jacobian(*model.arrays())[0]
    assert [model.evaluate(entry) for entry in model.jacobian] == pytest.approx(
        numeric.ravel(), rel=1e-9, abs=1e-20
    )


@pytest.mark.parametrize(
    ("key", "block", "values", "expected"),
    [
        ("onuorah2016", "I1", {}, 0.30515971),
        ("onuorah2016", "I1", APPENDIX, 0.48249987),
        ("onuorah2016", "R1", {}, 0.62222222),
        ("nwasuka2019", "I_H", {}, 8152.173913),
        ("nwasuka2019", "I_R", {}, 250000),
        ("erinle2022", "I", {}, 0.7876082961),
        ("erinle2022", "I", {"rho2": 0.5}, 1.14620479),
        ("erinle2022", "I", {"rho1": 1, "rho2": 1}, 0.92608441),
        ("erinle2022", "I", {"theta2": 0.8}, 0.66312997),
        ("jenije2026", "I_H", {}, 0.06274381807),
        ("jenije2026", "I_H", {"theta": 0.5}, 0.1068879527),
    ],
)
def test_r0_as_a_number_and_as_a_formula(key, block, values, expected):
    model = lc.load(key).with_values(values)
    assert lc.r0(model, block) == pytest.approx(expected, rel=2e-8)
    assert model.evaluate(lc.r0_formulas(model).of(block)) == pytest.approx(expected, rel=2e-8)


@pytest.mark.parametrize(
    ("key", "expected"),
    [
        ("onuorah2016", 0.08199659),
        ("nwasuka2019", 8152.173913),
        ("erinle2022", 0.7876082961),
        ("jenije2026", 0.002158468964),
    ],
)
def test_the_printed_formula_for_r0(key, expected):
    assert lc.load(key).evaluate(papers.paper(key).printed_r0) == pytest.approx(expected, rel=1e-7)


def test_sensitivity_indices():
    def check(indices, **expected):
        assert indices[list(expected)].to_dict() == pytest.approx(expected, abs=1e-8)

    check(lc.elasticities(lc.load("erinle2022")), mu=-1.08176359, rho1=-0.15998293, delta=-0.40955631, pi=1)
    check(
        lc.elasticities(lc.load("nwasuka2019"), block="I_H"),
        alpha=0.86956522,
        mu_H=-1.93206522,
        phi=-0.625,
        beta1=0,
    )
    check(lc.elasticities(lc.load("nwasuka2019")), beta1=1, mu_R=-2, beta2=0)
    onuorah, printed = lc.load("onuorah2016"), papers.paper("onuorah2016").printed_r0
    check(
        lc.elasticities(onuorah, printed), theta=-0.25, delta1=-0.17857143, gamma=-0.80357143, mu1=-0.51785714
    )
    check(lc.elasticities(onuorah, block="I1"), beta_H=0, tau=-0.92307692)


def test_equilibria():
    stable = lc.endemic_equilibria(lc.load("nwasuka2019"))[0]
    assert stable.stable
    assert list(stable.state) == pytest.approx(
        [0.41457592, 93277.328, 874.47495, 201.02873, 269.23490, 0.1, 24999.9], rel=1e-7
    )
    (endemic,) = lc.endemic_equilibria(lc.load("erinle2022").with_values(rho2=0.5))
    assert list(endemic.state) == pytest.approx([6.54333333, 0.05398231, 0.05362481, 0.04468734], abs=1e-8)
    assert lc.endemic_equilibria(lc.load("erinle2022")) == []
    assert list(lc.disease_free(lc.load("jenije2026")).state[:2]) == pytest.approx(
        [6562907.9, 98108415.0], abs=0.05
    )
    assert lc.disease_free(lc.load("onuorah2016")).drifting == ("S1", "S2")


def test_critical_values():
    model = lc.load("erinle2022")
    assert lc.critical_value(model, "rho2") == pytest.approx(0.29377246, abs=1e-8)
    assert lc.critical_value(model, "theta2") == pytest.approx(0.37370629, abs=1e-8)
    assert lc.critical_value(model, "theta1") is None


def test_three_rates_are_recovered_without_looking_at_their_values():
    model = lc.load("erinle2022").with_values(rho1=0.9, rho2=0.9, theta2=0.05)
    printed = {"rho1": -0.15998293, "rho2": 0.17598122, "theta2": -0.56313993}
    solved = lc.recover(
        model, lambda trial: lc.elasticities(trial)[list(printed)] - list(printed.values()), printed
    )
    assert list(solved) == pytest.approx([0.2, 0.1, 0.6], abs=2e-7)


def test_the_assumed_spillover_gives_the_papers_first_year():
    assert lc.cumulative_incidence(lc.load("jenije2026"), [1], ["E_H"]).iloc[0] == pytest.approx(
        327, abs=0.01
    )


def test_the_disease_free_formula():
    assert lc.disease_free_formula(lc.load("erinle2022"))["S"] == sympy.Symbol(
        "pi", real=True
    ) / sympy.Symbol("mu", real=True)


@pytest.mark.parametrize(
    ("key", "people"),
    [("onuorah2016", 0.30515971), ("nwasuka2019", 0.2 * 0.003 / (0.023 * 0.32)), ("jenije2026", None)],
)
def test_a_mended_model_has_the_papers_inputs_and_a_true_disease_free_state(root, key, people):
    printed, mended = lc.load(key), lc.load(root / "data" / key / "mended.toml")
    for name in printed.inputs.keys() & mended.inputs.keys():
        assert mended.inputs[name].value == printed.inputs[name].value
        assert mended.inputs[name].provenance == printed.inputs[name].provenance
    assert "mended by us" in mended.name
    assert lc.disease_free(mended).is_equilibrium
    if people:
        assert lc.r0(mended, mended.infected[0]) == pytest.approx(people)
    else:
        assert lc.disease_free(mended).state[["S_W", "S_A"]].sum() == pytest.approx(200_808_917)
