import models
import pytest

import lassa_core as lc
from lassa_core import Flow


@pytest.mark.parametrize(
    ("model", "checks"),
    [
        (models.open_sis(), set()),
        (models.host_vector(), set()),
        (models.closed_sir(disease_free={"S": 1000}), set()),
        (models.sis([Flow(None, "S", "0.05*(S + I)*(1 - (S + I)/5000)")]), set()),
        (
            models.sis(
                [Flow(None, "S", "0.01*(S + I)"), *models.deaths("SI", "0.01")], disease_free={"S": 1}
            ),
            {"changed total"},
        ),
        (models.open_sis([Flow("S", None, "2")]), {"drains an empty state"}),
        (models.open_sis([Flow("S", None, "0.001*I")]), {"drains an empty state"}),
        (models.open_sis(parameters={"spare": 1}), {"unused parameter"}),
        (models.open_sis([Flow("S", "I", "1e-6*S*I")]), {"unmarked infection"}),
        (models.sis([Flow(None, "S", "10")]), {"unbounded population", "no R0"}),
        (models.open_sis(disease_free={"S": 500}), {"disease-free state is no equilibrium"}),
        (
            models.open_sis(infection="1e-4*S + 0.1*beta*S*I/(S + I)"),
            {"disease-free state is no equilibrium", "spillover"},
        ),
        (models.open_sis([Flow(None, "I", "1")]), {"disease-free state is no equilibrium"}),
        (lc.load("onuorah2016"), {"unbounded population", "disease-free state is no equilibrium"}),
        (lc.load("jenije2026"), {"spillover"}),
        (lc.load("jenije2026").with_values(beta_RH=0), set()),
    ],
)
def test_a_referee_finds_the_faults_and_no_others(model, checks):
    assert {finding.check for finding in lc.review(model)} == checks


@pytest.mark.parametrize(
    ("model", "formula", "agrees", "message"),
    [
        ("examples/seir.toml", "beta*sigma/((sigma + mu)*(gamma + mu))", True, "agrees"),
        ("examples/seir.toml", "beta*S/N*sigma/((sigma + mu)*(gamma + mu))", True, "agrees"),
        ("examples/seir.toml", "beta/(gamma + mu)", False, "times (mu + sigma)/sigma"),
        ("examples/seir.toml", "beta*gamma/((sigma + mu)*(gamma + mu))", False, "times gamma/sigma"),
        ("nwasuka2019", "beta1*pi_R/mu_R**2", False, "block I_R alone"),
        (None, "a^2*b*c*U/(S*(r + mu)*g)", False, "square"),
    ],
)
def test_a_formula_derived_by_hand_is_checked(model, formula, agrees, message):
    result = lc.check_r0(lc.load(model) if model else models.host_vector(), formula)
    assert result.agrees == agrees
    assert message in result.message


@pytest.mark.parametrize("shares", [{"e": 0, "f": 0}, {"e": 0.95, "f": 0.05}, {"e": 0.5, "f": 0.45}])
def test_a_right_formula_agrees_whatever_its_shares(shares):
    model = models.open_sis(infection="(1 - e - f)*beta*S*I/(S + I)", parameters=shares)
    assert lc.check_r0(model, "(1 - e - f)*beta/(gamma + mu)").agrees
