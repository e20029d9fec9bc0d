"""For each kind of check, a changed printed value, equation or input must flip the verdict."""

from dataclasses import replace

import pytest

from lassa_core import Flow, Parameter, papers
from lassa_engine.formats.input_file import Printed, read_inputs
from lassa_tools.audit.audit import Audit
from lassa_tools.audit.rules import matches
from lassa_tools.audit.summary import opening, tally
from lassa_tools.notebook.audit_page import AuditPage

PAPER, FILE = papers.paper("erinle2022"), papers.inputs_file("erinle2022")


def verdicts(printed="0.03846153", flow=None, **inputs):
    """A small audit of erinle2022, with one more flow or some other inputs."""
    rows = read_inputs(FILE) | inputs
    model = replace(PAPER, flows=[*PAPER.flows, *([flow] if flow else [])]).model(FILE)
    model = model.with_values({name: row.value for name, row in inputs.items()})
    audit = Audit(model, rows, {"number": Printed(printed, "Table 2")})
    total = sum(model.equations.values())
    audit.number("number", "", audit.index(PAPER.printed_r0, "theta1"))
    audit.formula("formula", "", "", "pi - mu*(S + E + I + R) - delta*I", total)
    audit.statement("statement", "", "R0 is below 1", "R0 < 1", lambda t: t.r0())
    audit.positivity("algebra", "")
    audit.search("search", "", "", "ratio = 1", lambda t: (t.r0() / t.value(PAPER.printed_r0)).round(9))
    audit.trend("figure", "", "", "I", "down", "theta2", "t_treatment")
    audit.ranking("ranking", "", "", ["mu"], PAPER.printed_r0)
    return audit.claims


@pytest.fixture(scope="module")
def baseline():
    return verdicts()


def test_the_claims_hold_as_they_stand(baseline):
    assert {name for name, claim in baseline.items() if claim.verdict == "reproduced"} == {
        "number",
        "formula",
        "algebra",
        "search",
    }
    assert {name for name, claim in baseline.items() if claim.verdict == "recovered"} == {
        "statement",
        "figure",
        "ranking",
    }
    assert "Proved by algebra" in baseline["algebra"].note
    assert "no proof" in baseline["search"].note
    assert "100 of 100 draws" in baseline["figure"].note


@pytest.mark.parametrize(
    ("change", "flipped"),
    [
        ({"printed": "0.03846155"}, {"number"}),
        ({"theta1": Parameter(0.6, provenance="printed")}, {"number"}),
        ({"beta": Parameter(0.2, provenance="printed")}, {"statement"}),
        ({"delta": Parameter(0.3), "mu": Parameter(0.02)}, set()),
        ({"flow": Flow("S", None, "5*E")}, {"formula", "algebra"}),
        ({"flow": Flow("I", "R", "0.1*I")}, {"search"}),
        ({"flow": Flow(None, "I", "5*theta2")}, {"formula", "figure"}),
    ],
)
def test_a_change_contradicts_the_right_claims_and_no_others(change, flipped):
    assert {name for name, claim in verdicts(**change).items() if claim.verdict == "contradicted"} == flipped


def test_a_claim_depends_on_an_assumed_input_by_the_share_of_its_range():
    claims = verdicts(beta=Parameter(0.08, (0.0, 0.2)))  # R0 passes 1 near the middle
    assert claims["statement"].verdict == "depends"
    assert 35 < int(claims["statement"].note.split("holds in ")[1].split()[0]) < 65
    assert "conclusion depends on inputs" in opening(claims, "statement", [])


def test_a_ranking_can_fail_and_a_number_can_hold_with_values_given_elsewhere():
    audit = Audit(PAPER.model(FILE), read_inputs(FILE), {"size": Printed("15.0", "")})
    audit.ranking("ranking", "", "", ["beta"], PAPER.printed_r0)
    assert audit.claims["ranking"].verdict == "contradicted"
    for mu, verdict in [(0.01, "recovered"), (0.03, "contradicted")]:
        audit.number("size", "", "pi/mu", elsewhere={"mu": mu})
        assert audit.claims["size"].verdict == verdict


@pytest.mark.parametrize(
    ("printed", "shown"), [("pi/mu**2", "times 1/mu"), ("pi/mu + beta", "plus beta"), ("2*pi/mu", "times 2")]
)
def test_a_wrong_formula_shows_its_factor_or_term(printed, shown):
    audit = Audit(PAPER.model(FILE), read_inputs(FILE), {})
    audit.formula("id", "", "", printed, "pi/mu")
    assert shown in audit.claims["id"].note


@pytest.mark.parametrize(
    ("printed", "computed", "expected"),
    [
        ("0.129", 0.12964, True),
        ("0.130", 0.12964, True),
        ("0.128", 0.12964, False),
        ("0.131", 0.12964, False),
        ("-0.1785", -0.178571, True),
        ("0.1785", -0.178571, False),
        ("0.49999", 0.5, True),
        ("0.1296479921", 0.1296479928, True),
        ("0.1296479", 0.1296481, False),
        ("1", 1.4, False),
        ("2.4", 2.378, True),
        ("2.3", 2.378, False),
        ("0", -0.25, False),
        ("0", 1e-17, True),
    ],
)
def test_one_rule_decides_every_number(printed, computed, expected):
    assert matches(printed, computed) == expected


@pytest.fixture
def audit():
    return Audit(PAPER.model(FILE), read_inputs(FILE), {})


@pytest.mark.parametrize(
    ("printed", "right", "verdict"),
    [
        ("pi/mu", "pi/mu", "reproduced"),
        ("pi*mu", "pi/mu", "untestable"),
        ("pi*mu", "pi/mu**2", "contradicted"),
    ],
)
def test_our_copy_excuses_a_formula_only_if_the_restored_mark_makes_it_exact(audit, printed, right, verdict):
    audit.formula("id", "", "", printed, "pi/mu", right=right, garbled=True)
    assert audit.claims["id"].verdict == verdict


def test_an_error_counts_once_only_where_the_link_is_proved(audit):
    for id in ("root", "proved", "unproved"):
        audit.formula(id, "", "", "mu", "pi")
    audit.formula("holds", "", "", "pi", "pi")
    audit.mark_results("root")
    for id in ("proved", "unproved", "holds"):
        audit.follows(id, "root", id != "unproved", "Because.")
    assert [claim.follows_from for claim in audit.claims.values()] == ["", "root", "", ""]
    assert "3 that fail come down to 1 error that changes a result and 1 slip" in tally(audit.claims)


def test_a_search_says_where_it_was_centred(audit):
    audit.search("id", "", "", "R0 > 0", lambda t: t.r0(), centre={"beta": 0.5})
    assert "beta = 0.5 (not 0.08)" in audit.claims["id"].note


def test_a_finding_goes_when_its_verdicts_change(tmp_path):
    page = AuditPage("erinle2022")
    page.save_to(tmp_path)
    page.audit.formula(PAPER.conclusion, "", "", "mu", "pi")
    page.finding("Stays.", "It fails.", fails=PAPER.conclusion)
    page.finding("Goes.", "It holds.", holds=PAPER.conclusion)
    page.conclude()
    findings = (tmp_path / "findings.md").read_text(encoding="utf-8")
    assert "Stays." in findings
    assert "Goes." not in findings
