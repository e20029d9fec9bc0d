"""`lassa control`."""

import json

import numpy as np
import pytest

from lassa_tools.control import solver

MODEL = """
infected = ["I"]
states = { S = 0.95, I = 0.05 }
parameters = { beta = 0.5, D = 5, u = { value = 0, unit = "fraction" } }
flows = [
  { from = "S", to = "I", rate = "beta*S*I", infection = true },
  { from = "S", rate = "u*S" },
  { from = "I", rate = "I/D" },
]
[control]
until = 40
minimise = "I + 2*u"
bounds = { u = [0, 0.1] }
"""


@pytest.fixture
def model(tmp_path):
    (tmp_path / "sir.toml").write_text(MODEL, encoding="utf-8")
    return tmp_path / "sir.toml"


def test_the_json_holds_the_solution(lassa, model):
    code, out, _ = lassa("control", model, "--json")
    result = json.loads(out)
    assert (code, result["converged"]) == (0, True)
    assert result["objective"] == pytest.approx(3.31953, rel=1e-4)
    cost = np.array(result["states"]["I"]) + 2 * np.array(result["controls"]["u"])
    assert np.trapezoid(cost, result["times"]) == pytest.approx(result["objective"], rel=1e-4)


def test_flags_win_over_the_table(lassa, model):
    flags = "--control u 0 0.5 --minimise -u --until 2 -p u 0.2 --json"
    result = json.loads(lassa("control", model, *flags.split())[1])
    assert (result["objective"], result["baseline"]) == pytest.approx((-1, -0.4))


def test_the_text_gives_the_checks_and_the_strategies(lassa, model):
    out = lassa("control", model)[1]
    assert all(part in out for part in ["objective 3.3195", "optimum is local", "integral of 2*u", "ICER"])


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--control u 1 0", "--control u: 1 is above 0"),
        ("--control u 0 2", "--control u: 2 is above 1"),
        ("--control u 0 inf", "--control u: "),
        ("--control betta 0 1", "Did you mean 'beta'"),
        ("--control S 0 1", "unknown parameter 'S'"),
        ("--control u 0 1 --control u 0 1", "u is there twice"),
        ("--control D 0 5", "the flow I -> death has no value at t = 0 with D = 0"),
        ("--minimise I+log(u)", "the cost has no value at t = 0 with u = 0"),
        ("--minimise sqrt(9-t)", "has no value"),
        ("--minimise I+c*u", "--minimise: in 'I+c*u': unknown name 'c'"),
        ("--until 0", "--until: give a time above 0"),
    ],
)
def test_bad_input_gets_one_message(lassa, model, flags, message):
    code, out, err = lassa("control", model, *flags.split())
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_a_model_without_a_table_needs_the_flags(lassa):
    assert "--control NAME LOW HIGH and --minimise" in lassa("control", "erinle2022", "--until", 5)[2]


def test_out_keeps_a_users_files_and_earlier_results(lassa, model, tmp_path, monkeypatch):
    folder = tmp_path / "out"
    folder.mkdir()
    (folder / "notes.txt").write_text("mine")
    assert lassa("control", model, "--out", folder, "--json")[0] == 0
    before = {path.name: path.read_bytes() for path in folder.iterdir()}
    assert {"notes.txt", "control.json", "control_adjoints.tex", "control_controls.png"} <= before.keys()
    monkeypatch.setitem(solver.LIMITS, "optimality", -1)
    code, out, err = lassa("control", model, "--out", folder, "--json", "--until", 5)
    assert (code, json.loads(out)["converged"]) == (1, False)
    assert "has not converged" in err
    assert {path.name: path.read_bytes() for path in folder.iterdir()} == before
    (folder / "control.json").unlink()
    assert "another command" in lassa("control", model, "--out", folder)[2]
