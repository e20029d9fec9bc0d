"""Correct manuscripts that were once accused, the limits of each kindness, and formulas with a switch."""

import json
import re
import tomllib
from pathlib import Path

import pytest

import lassa_core as lc
import lassa_tools as lt
from lassa_engine.errors import InputError
from lassa_engine.formats.input_file import Printed
from lassa_engine.formats.model_file import from_table
from lassa_engine.formats.model_writer import as_toml
from lassa_tools.audit import rereading
from lassa_tools.audit.audit import Audit
from lassa_tools.audit.formula_comparison import discrepancy, identical
from lassa_tools.audit.rounding import half_unit
from lassa_tools.audit.rules import matches, never_negative
from lassa_tools.audit.summary import tally

CASES = Path(__file__).parents[1] / "cases" / "manuscripts"


def case(name, printed=None, **changes):
    table = tomllib.loads((CASES / f"{name}.toml").read_text(encoding="utf-8"))
    for key, change in changes.items():
        table[key] = table.get(key, {}) | change if isinstance(change, dict) else change
    return from_table(table | ({"printed": printed} if printed else {}))


def claims(model):
    return lt.audit_manuscript(model).claims


def doubts(model):
    return {id: claim.verdict for id, claim in claims(model).items() if claim.verdict != "reproduced"}


def closed(rate, printed=None, back="", **parameters):
    equations = {"S": f"-{rate}", "I": f"{rate} - gamma*I", "R": "gamma*I"}
    if back:
        equations |= {"S": f"{back} - {rate}", "R": f"gamma*I - {back}"}
    table = {"infected": ["I"], "equations": equations, "states": {"S": 990, "I": 10, "R": 0}}
    return from_table(table | {"parameters": {"gamma": 0.1, **parameters}, "printed": printed or {}})


@pytest.mark.parametrize("path", sorted(CASES.glob("*.toml")), ids=lambda path: path.stem)
def test_a_correct_manuscript_is_not_accused(path):
    assert doubts(lc.load(path)) == ({"r0": "depends"} if path.stem == "rounded_inputs" else {})


# One reading for all


def test_the_infections_line_in_the_note_gives_the_printed_number():
    line = re.search(r"infections = (\[.*\])", claims(case("other_split"))["r0"].note)
    assert lc.r0(case("other_split", infections=json.loads(line[1]))) == pytest.approx(2)


def test_infected_births_may_count_as_transfers():
    equations = {"S": "L - b*S*I - mu*S - p*mu*I", "I": "b*S*I + p*mu*I - (g + mu)*I"}
    printed = {"r0_formula": "b*L/(mu*(g + mu - p*mu))", "r0": f"{0.3 / 0.09:.4f}"}
    model = case("recruitment_fixed", printed, equations=equations, parameters={"p": 0.5})
    assert lc.r0(model) == pytest.approx(3.1)
    assert doubts(model) == {}


def test_the_growth_of_a_pathogen_may_count_as_new_infection():
    changes = {"equations": {"W": "xi*I + r*W - c*W"}, "parameters": {"r": 0.1}}
    formula = "(r/c + sqrt((r/c)**2 + 4*b*L*xi/(mu*c*(g + mu))))/2"
    assert doubts(case("other_split", {"r0_formula": formula}, **changes)) == {}


@pytest.mark.parametrize(
    ("name", "printed", "fails"),
    [
        (
            "other_split",
            {"r0": "4", "r0_formula": "b*L*xi/(mu*c*(g + mu))", "indices": {"xi": "0.5"}},
            "index_xi",
        ),
        ("dominant_block", {"r0": "2.25", "r0_formula": "bh/(g + muh)", "indices": {"bh": "1"}}, "r0"),
        ("dominant_block", {"r0": "1.5", "r0_formula": "bh/(g + muh)", "blocks": {"Ir": "0.16"}}, "block_Ir"),
        ("dominant_block", {"r0_formula": "br/mur"}, "r0_formula"),  # on the other side of 1
    ],
)
def test_a_reading_that_suits_one_claim_alone_excuses_nothing(name, printed, fails):
    assert doubts(case(name, printed)) == {fails: "contradicted"}


def test_an_abbreviation_may_follow_while_recruitment_stays_fixed():
    changes = {"equations": {"I": "b*S*I - k*I"}, "parameters": {"k": "g + mu"}}
    printed = {"indices": {"mu": "-1.2", "g": "-0.8", "N0": "1"}}
    assert doubts(case("recruitment_fixed", printed, **changes)) == {}


def test_a_state_stays_fixed_in_an_index_only_if_the_formula_has_it():
    indices = {"indices": {"mu": "-0.2", "g": "-0.8"}}
    assert doubts(case("chained_disease_free", {"r0_formula": "b*S/(g + mu)", **indices})) == {}
    written_out = {"r0_formula": "b*L/((mu + v)*(g + mu))", **indices}
    assert doubts(case("chained_disease_free", written_out)) == {"index_mu": "contradicted"}


def test_a_parameter_may_name_the_size_of_an_open_population():
    equations = {"S": "L - b*S*I/N0 - mu*S", "I": "b*S*I/N0 - (g + mu)*I"}
    printed = {"r0_formula": "b/(g + mu)", "disease_free": {"S": "N0"}}
    assert doubts(case("recruitment_fixed", printed, equations=equations, parameters={"L": 20})) == {}
    other_size = case("recruitment_fixed", printed, equations=equations, parameters={"L": 30})
    assert doubts(other_size) == dict.fromkeys(["disease_free", "r0_formula"], "contradicted")


def test_a_population_has_its_own_number_where_each_infects_the_other():
    force = "(br*Ir + bh*Ih)*Sr/Nr"
    equations = {"Sr": f"Lr - {force} - mur*Sr", "Ir": f"{force} - mur*Ir"}
    printed = {"blocks": {"Ih": "bh/(g + muh)", "Ir": "0.4"}}
    assert doubts(case("dominant_block", printed, equations=equations)) == {}


# Rounding


@pytest.mark.parametrize(
    ("typed", "half"),
    [
        ("0.1", 0),
        ("0.10", 0.005),
        ("0.25", 0.005),
        ("1000", 0),
        ("365", 0.5),
        ("250", 5),
        ("3e-4", 0),
        ("0", 0),
    ],
)
def test_digits_as_typed_say_how_far_an_input_may_be_rounded(typed, half):
    assert half_unit(typed) == pytest.approx(half)


def test_the_zeros_that_end_a_whole_number_may_come_from_rounding():
    assert matches("1230", 1234)
    assert not matches("1230", 1236)
    assert not matches("1000", 1006)


def test_rounding_gives_the_range_that_the_last_digits_allow():
    found = claims(case("rounded_inputs"))
    ends = re.search(r"from (\S+) to (\S+)\.$", found["r0"].note).groups()
    assert list(map(float, ends)) == pytest.approx([0.08435 / 0.06415, 0.08445 / 0.06405], abs=5e-5)
    assert "1 depends on rounded inputs" in tally(found)
    assert doubts(case("rounded_inputs", {"r0": "1.3190"})) == {"r0": "contradicted"}


def test_a_final_zero_makes_an_input_one_that_may_be_rounded():
    printed = {"inputs": {"g": "0.20", "bh": "0.30"}}
    assert doubts(case("dominant_block", printed | {"r0": "1.46"}, parameters={"g": 0.2})) == {
        "r0": "depends"
    }
    assert doubts(case("dominant_block", {"r0": "1.46"}, parameters={"g": 0.2})) == {"r0": "contradicted"}


def test_a_file_keeps_the_final_zero_of_an_input_through_an_export(tmp_path):
    text = (CASES / "dominant_block.toml").read_text(encoding="utf-8").replace('"1.5"', '"1.46"')
    (tmp_path / "in.toml").write_text(text.replace("g = 0.19", "g = 0.20"), encoding="utf-8")
    (tmp_path / "out.toml").write_text(as_toml(lc.load(tmp_path / "in.toml")), encoding="utf-8")
    assert (
        doubts(lc.load(tmp_path / "in.toml")) == doubts(lc.load(tmp_path / "out.toml")) == {"r0": "depends"}
    )


def test_one_set_of_unrounded_inputs_must_give_all_the_numbers():
    b, g, mu = 0.08443, 0.06377, 0.0003
    printed = {
        "r0": f"{b / (g + mu):.5f}",
        "endemic": {"I": "1.12"},
        "indices": {"g": f"{-g / (g + mu):.6f}"},
    }
    assert "contradicted" not in doubts(case("rounded_inputs", printed)).values()
    # The block is the whole model, so the two numbers must be the same.
    printed = {"r0": "1.31669", "blocks": {"I": "1.3180"}}
    assert doubts(case("rounded_inputs", printed)) == {"block_I": "contradicted"}


def test_a_papers_number_or_statement_may_depend_on_rounding_too():
    model = case("rounded_inputs")
    audit = Audit(model, model.inputs, {"near": Printed("1.3172", ""), "far": Printed("1.3272", "")})
    for id, limit in [("near", 1.318), ("far", 1.328)]:
        audit.number(id, "", "b/(g + mu)")
        audit.statement(f"above_{id}", "", "", f"R0 > {limit}", "b/(g + mu)")
    assert [claim.verdict for claim in audit.claims.values()] == ["depends"] * 2 + ["contradicted"] * 2


def test_a_papers_failed_claim_holds_if_another_reading_gives_it():
    model = case("other_split")
    audit = Audit(model, model.inputs, {"root": Printed("2", ""), "wrong": Printed("3", "")})
    for id in audit.printed:
        audit.number(id, "", lambda trial: trial.r0())
        rereading.as_manuscript(audit, {"r0": audit.printed[id].value}, {id: "r0"})
    for id, test in [("below_3", "R0 < 3"), ("below_1", "R0 < 1")]:
        audit.statement(id, "", "", test, lambda trial: trial.r0())
        rereading.retest(audit, id, test, lambda number, trial: number(trial))
    assert [claim.verdict for claim in audit.claims.values()] == ["reproduced", "contradicted"] * 2


def test_a_papers_failed_formula_shows_both_numbers():
    model = case("other_split")
    audit = Audit(model, model.inputs, {})
    audit.formula("id", "", "", "L*mu", "L/mu")
    rereading.show_differences(audit)
    assert audit.claims["id"].note.endswith("the printed form gives 0.1, and ours gives 1000.")


# Switches and signs


@pytest.mark.parametrize(
    ("rate", "limit"),
    [("min(beta, 1)", 1), ("if(beta > 4000, 4000, beta)", 4000), ("(beta - max(beta - 70, 0))", 70)],
)
def test_a_formula_is_tested_past_a_switch(rate, limit):
    model = closed(f"{rate}*S*I/1000", beta=0.3)
    check = lt.check_r0(model, "beta/gamma")
    shown = re.match(r"With beta = (\S+), .* gives (\S+), and R0 is (\S+)\. ", check.message)
    beta, given, derived = map(float, shown.groups())
    assert not check.agrees
    assert beta > limit
    assert (given, derived) == pytest.approx((beta / 0.1, limit / 0.1), rel=1e-3)
    assert lt.check_r0(model, f"{rate}/gamma").agrees


def test_a_switch_that_a_fraction_cannot_pass_counts_for_nothing():
    assert lt.check_r0(
        closed("min(beta, 1)*S*I/1000", beta={"value": 0.3, "unit": "fraction"}), "beta/gamma"
    ).agrees


def test_formulas_that_agree_only_below_1_are_not_identical():
    model = closed("b*S*I", b={"value": -1.2, "range": [-2, 0]}, beta=0.3)
    capped, plain = model.expression("min(beta, 1)/gamma"), model.expression("beta/gamma")
    assert not identical(capped, plain)
    assert not discrepancy(capped, plain).endswith("times 1")
    assert not identical(model.expression("abs(b)"), model.expression("b"), model.inputs)
    assert identical(capped, model.expression("if(beta < 1, beta, 1)/gamma"))


def test_a_parameter_that_may_be_negative_gives_no_proof_of_a_sign():
    model = closed("exp(b)*S*I/1000", b={"value": -1.2, "range": [-2, 0]})
    assert not never_negative(model.expression("b*S"), model)
    assert not never_negative(model.expression("-b*S"), model)
    assert never_negative(model.expression("b^2*S"), model)


def test_a_period_in_which_everyone_dies_counts_against_nobody():
    model = case("periodic_formula", parameters={"mu": 0.9, "b": 1.86})
    assert "contradicted" not in doubts(model).values()
    assert doubts(case("periodic_formula", {"r0_formula": "b/g"})) == {"r0_formula": "contradicted"}


# The endemic state

WHOLE = {"S": "1000*gamma/beta", "I": "w*(1000 - S)/(w + gamma)", "R": "gamma*I/w"}


@pytest.mark.parametrize("beta", [0.3, 0.05])
@pytest.mark.parametrize(
    ("endemic", "holds"),
    [
        (WHOLE, True),
        ({"S": WHOLE["S"]}, True),
        ({"R": "gamma*I/w", "I": "w*R/gamma"}, True),
        (WHOLE | {"R": "gamma*I"}, False),
        (WHOLE | {"I": "w*(2000 - S)/(w + gamma)"}, False),  # at rest, but with too many people
        ({"S": "1000*beta/gamma"}, False),
        ({"S": "1000 + 0*I", "I": "0*S", "R": "0*S"}, False),  # at rest, but not endemic
    ],
)
def test_an_endemic_formula_is_put_into_the_equations(endemic, holds, beta):
    model = closed("beta*S*I/1000", {"endemic": endemic}, back="w*R", beta=beta, w=0.02)
    assert doubts(model) == ({} if holds else {"endemic": "contradicted"})


@pytest.mark.parametrize(
    ("beta", "infected", "verdict"),
    [(0.3, "111.1", "reproduced"), (0.3, "130", "contradicted"), (0.05, "111.1", "untestable")],
)
def test_an_endemic_number_is_compared_with_our_equilibrium(beta, infected, verdict):
    model = closed("beta*S*I/1000", {"endemic": {"I": infected}}, back="w*R", beta=beta, w=0.02)
    assert claims(model)["endemic"].verdict == verdict


def test_an_endemic_formula_is_not_held_against_a_state_of_another_kind():
    """At these values only people stay infected, and the formula is for where the rodents do too."""
    assert doubts(case("dominant_block", {"endemic": {"Ir": "Lr/mur - Lr/br"}})) == {}
    assert doubts(case("dominant_block", {"endemic": {"Ir": "Lr/mur + Lr/br"}})) == {
        "endemic": "contradicted"
    }


# The tables themselves


@pytest.mark.parametrize("suffix", ["toml", "xml"])
def test_the_tables_survive_an_export(lassa, tmp_path, suffix):
    if suffix == "xml":
        pytest.importorskip("libsbml")
    printed = {"blocks": {"Ih": "1.50", "Ir": "br/mur"}, "endemic": {"Ih": "33.30", "Sr": "Lr/mur"}}
    (tmp_path / "in.toml").write_text(as_toml(case("dominant_block", printed)), encoding="utf-8")
    code, _, messages = lassa("export", tmp_path / "in.toml", "--out", tmp_path / f"out.{suffix}")
    assert code == 0, messages
    assert lc.load(tmp_path / f"out.{suffix}").printed == printed


def test_a_block_is_named_by_an_infected_state():
    with pytest.raises(InputError, match=r"printed\.blocks\.Sh.*infected state"):
        case("dominant_block", {"blocks": {"Sh": "1.5"}})


def test_a_wrong_maximum_of_blocks_shows_both_numbers_and_is_not_compared_with_one_block():
    claim = claims(case("dominant_block", {"r0_formula": "max(bh/g, br/mur)"}))["r0_formula"]
    assert claim.verdict == "contradicted"
    assert claim.note == "At the values given, the formula gives 1.579, and the equations give 1.5."
