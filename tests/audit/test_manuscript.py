"""A correct [printed] table passes, and each slip planted in it fails exactly its own claims."""

import copy

import pytest

import lassa_core as lc
import lassa_tools as lt
from lassa_engine.formats.model_file import as_table, from_table
from lassa_tools.notebook.folder_page import FolderPage
from lassa_tools.reports import manuscript_section

# By hand, for examples/manuscript.toml: R0 = 1.4 * 0.75 / 1.25, and mu's index is -1 - 0.25 - 0.2.
RIGHT = {
    "r0": "0.840",
    "r0_formula": "beta*Lambda*sigma/(mu*(sigma + mu)*(gamma + mu))",
    "indices": {"beta": "1", "sigma": "0.25", "gamma": "-0.8", "mu": "-1.45"},
    "disease_free": {"S": "Lambda/mu", "E": "0", "R": "0"},
}


def failures(model, table):
    claims = lt.audit_manuscript(from_table({**as_table(model), "printed": table})).claims
    assert {claim.weight for claim in claims.values()} == {"result"}
    return {
        id: claim.follows_from or claim.verdict
        for id, claim in claims.items()
        if claim.verdict != "reproduced"
    }


def planted(**changes):
    table = copy.deepcopy(RIGHT)
    for key, value in changes.items():
        table[key] = {**table[key], **value} if isinstance(value, dict) else value
    return table


@pytest.mark.parametrize(
    ("slips", "expected"),
    [
        ({}, {}),
        ({"r0": "0.8", "disease_free": {"S": "1000"}}, {}),
        ({"r0_formula": "beta*S*sigma/((sigma + mu)*(gamma + mu))"}, {}),
        ({"r0": "0.48"}, {"r0": "contradicted"}),
        ({"r0_formula": "beta*Lambda*sigma/((sigma + mu)*(gamma + mu))"}, {"r0_formula": "contradicted"}),
        ({"r0_formula": "beta*Lambda*sigma/(mu*(sigma + mu)*(1 + mu))"}, {"r0_formula": "contradicted"}),
        ({"indices": {"gamma": "0.8"}}, {"index_gamma": "contradicted"}),
        (
            {"indices": {"gamma": "-1.45", "mu": "-0.8"}},
            {"index_gamma": "contradicted", "index_mu": "index_gamma"},
        ),
        ({"disease_free": {"S": "Lambda"}}, {"disease_free": "contradicted"}),
        ({"disease_free": {"R": "5"}}, {"disease_free": "contradicted"}),
        (
            {
                "disease_free": {"S": "Lambda"},
                "r0": "0.21",
                "r0_formula": "beta*Lambda*sigma/((sigma + mu)*(gamma + mu))",
            },
            {"disease_free": "contradicted", "r0": "disease_free", "r0_formula": "disease_free"},
        ),
    ],
)
def test_exactly_the_planted_slips_fail(slips, expected):
    assert failures(lc.load("examples/manuscript.toml"), planted(**slips)) == expected


def test_the_example_has_one_error_and_two_consequences():
    model = lc.load("examples/manuscript.toml")
    assert failures(model, model.printed) == {
        "r0_formula": "contradicted",
        "r0": "r0_formula",
        "index_mu": "r0_formula",
    }


def test_a_number_that_an_assumed_input_could_explain_is_no_error():
    table = as_table(lc.load("examples/manuscript.toml"))
    table["parameters"]["sigma"] = {"value": 0.75, "source": "assumed", "range": [0.5, 2]}
    found = failures(from_table(table), planted(r0="0.912345"))
    assert found == {"r0": "depends", "index_sigma": "depends", "index_mu": "depends"}


def closed(**more):
    flows = [lc.Flow("S", "I", "beta*S*I/N", infection=True), lc.Flow("I", "R", "gamma*I")]
    values = {"beta": 0.3, "gamma": 0.1, "N": 1000}
    parameters = {name: lc.Parameter(value, provenance="printed") for name, value in values.items()}
    states = {
        name: lc.Parameter(value, provenance="printed") for name, value in {"S": 999, "I": 1, "R": 0}.items()
    }
    return lc.Model(states=states, parameters=parameters, flows=flows, **more)


def test_a_parameter_that_names_a_closed_population_is_not_varied_without_it():
    table = {"r0": "3", "r0_formula": "beta/gamma", "disease_free": {"S": "N"}}
    assert failures(closed(infected=["I"]), table) == {}


def test_the_square_of_a_host_and_vector_number_is_a_fair_reading():
    flows = [lc.Flow(None, "H", "a*V", infection=True), lc.Flow(None, "V", "b*H", infection=True)]
    flows += [lc.Flow("H", None, "r*H"), lc.Flow("V", None, "m*V")]
    values = {
        name: lc.Parameter(value, provenance="printed")
        for name, value in zip("abrm", [2, 3, 1, 0.5], strict=True)
    }
    model = lc.Model(states={"H": 1, "V": 0}, parameters=values, flows=flows, infected=["H", "V"])
    assert failures(model, {"r0": "12", "r0_formula": "a*b/(r*m)", "indices": {"m": "-1"}}) == {}
    assert failures(model, {"r0": "3.464", "indices": {"m": "-0.5", "a": "1"}}) == {"index_a": "contradicted"}


def test_a_report_opens_with_the_findings_and_writes_the_claims(tmp_path):
    page = FolderPage(tmp_path)
    manuscript_section.findings(page, lc.load("examples/manuscript.toml"))
    (opening,) = page.parts
    assert (
        "is 0.84, not 1.12. It is below 1, so the conclusion on whether the infection spreads changes"
        in opening
    )
    assert "down to 1 error that changes a result." in opening
    assert "\nr0_formula," in (tmp_path / "claims.csv").read_text(encoding="utf-8")
