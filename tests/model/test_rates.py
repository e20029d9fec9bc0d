"""`Model.with_rates`, against the closed forms of the changed models."""

import numpy as np
import pytest

import lassa_core as lc
from lassa_core import papers
from lassa_engine.formats.model_file import as_table


def sis(**more):
    """R0 = beta*N/gamma = 3."""
    return lc.Model(
        states={"S": "N", "I": 0},
        parameters={"beta": 0.003, "gamma": 0.1, "N": 100},
        infected=["I"],
        **more,
    )


FLOWS = [lc.Flow("S", "I", "force*S", infection=True), lc.Flow("I", "S", "gamma*I")]
SIS = sis(flows=FLOWS, definitions={"force": "beta*I"})


@pytest.mark.parametrize(
    ("rates", "r0"),
    [
        ({}, 3),
        ({"S->I": "2*force*S"}, 6),
        ({"force": "share*beta*I", "share": "1/parts", "parts": "2"}, 1.5),
        ({"I -> death": "2*gamma*I"}, 1),
        ({"birth -> I": "gamma*I"}, 4),  # a new flow into the infected is an infection
    ],
)
def test_a_changed_or_added_rate_gives_its_r0(rates, r0):
    assert lc.r0(SIS.with_rates(rates)) == pytest.approx(r0)
    assert lc.r0(SIS) == pytest.approx(3)


def test_changed_values_stay_and_derived_ones_still_follow():
    changed = SIS.with_values(gamma=0.3).with_rates({"force": "2*beta*I"}).with_values(N=50)
    assert lc.r0(changed) == pytest.approx(2 * 0.003 * 50 / 0.3)


def test_a_model_typed_as_equations_gets_the_new_equation():
    typed = sis(equations={"S": "gamma*I - beta*S*I", "I": "beta*S*I - gamma*I"})
    changed = typed.with_rates({"S -> I": "0"}).with_values(I=1)
    assert lc.simulate(changed, [10])["I"].iloc[-1] == pytest.approx(np.exp(-1), rel=1e-6)
    assert changed.equations["I"] == changed.expression("-gamma*I")


def test_all_else_about_the_model_stays():
    whole = sis(
        flows=FLOWS,
        definitions={"force": "beta*(1 + cos(6.283185307179586*t))*I"},
        disease_free={"S": "N"},
        layout={"S": (0, 1), "I": (2, 1)},
        name="Whole",
        time_unit="year",
        period=1,
        cases=["I"],
        outputs=["force"],
        printed={"r0": "3.0"},
        control={"until": 2, "minimise": "I", "bounds": {"gamma": [0, 1]}},
    )
    assert as_table(whole.with_rates({"I -> S": "gamma*I"})) == as_table(whole)


def test_two_flows_with_the_same_ends_both_stay_and_cannot_be_told_apart_by_name():
    model = sis(flows=[*FLOWS, lc.Flow("I", "S", "2*gamma*I")], definitions={"force": "beta*I"})
    assert lc.r0(model.with_rates({"force": "2*beta*I"})) == pytest.approx(2)
    with pytest.raises(lc.InputError, match="rates: 2 flows are named 'I -> S'"):
        model.with_rates({"I -> S": "0"})


@pytest.mark.parametrize(
    ("rates", "message"),
    [
        ({"lamda_H": "0"}, "unknown definition or flow 'lamda_H'. Did you mean 'lambda_H'"),
        ({"S_W > E_H": "0"}, "Did you mean 'S_W -> E_H'"),
        ({"S_W -> EH": "0"}, "unknown state 'EH'. Did you mean 'E_H'"),
        ({"S_W -> E_H": "bta_H*S_W"}, "Did you mean 'beta_H'"),
        ({"lamda_H": "2*half", "half": "0.5"}, "Did you mean 'lambda_H'"),
        ({"beta_H": "0"}, "'beta_H' is already in parameters"),
    ],
)
def test_a_mistyped_name_is_refused(rates, message):
    with pytest.raises(lc.InputError, match=f"rates: .*{message}"):
        lc.load("jenije2026").with_rates(rates)


def test_a_paper_takes_the_same_rates():
    paper = papers.paper("erinle2022").with_rates({"S -> death": "4*mu*S"})
    assert lc.r0(paper.model(papers.inputs_file("erinle2022"))) == pytest.approx(
        lc.r0(lc.load("erinle2022")) / 4
    )
