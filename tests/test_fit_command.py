"""`lassa fit`, the [fit] table and `lassa report --cases`."""

import json
import re

import numpy as np
import pandas as pd
import pytest

import lassa_core as lc

MODEL = """
time_unit = "week"
infected = ["I"]
states = { I = 100 }
parameters = { beta = { value = 0.2, range = [0.1, 0.3] }, gamma = 0.5 }
flows = [{ to = "I", rate = "beta*I", infection = true }, { from = "I", rate = "gamma*I" }]
[printed]
r0 = "0.4"
[fit]
free = { beta = [0.05, 2] }
"""
OUTBREAK = ["--from", "2024-02-07", "--to", "2024-08-26"]


@pytest.fixture
def files(tmp_path):
    """The counts are the means for beta = 0.4, with five weeks of something else on either side."""
    means = 400 * -np.diff(np.exp(-0.1 * np.arange(31)))
    weeks = pd.date_range("2024-01-01", periods=40, freq="7D", name="week_start")
    counts = np.concatenate([[500] * 5, means.round(), [500] * 5]).astype(int)
    pd.Series(counts, weeks, name="cases").to_csv(tmp_path / "cases.csv")
    (tmp_path / "model.toml").write_text(MODEL, encoding="utf-8")
    return tmp_path / "model.toml", tmp_path / "cases.csv"


def test_the_json_holds_the_values_behind_one_outbreak(lassa, files):
    code, out, _ = lassa("fit", *files, *OUTBREAK, "--json")
    result = json.loads(out)
    assert (code, result["notes"], result["cases"]) == (0, [], ["I"])
    assert result["estimates"]["beta"]["estimate"] == pytest.approx(0.4, rel=2e-3)
    assert result["r0"] == pytest.approx({k: 2 * v for k, v in result["estimates"]["beta"].items()}, rel=1e-3)
    assert result["aic"] == pytest.approx(4 - 2 * result["log_likelihood"])


def test_flags_win_over_the_table(lassa, files):
    flags = "--free I 1 1000 -p beta 0.8 -p gamma 0.9 --json"
    _, out, messages = lassa("fit", *files, *OUTBREAK, *flags.split())
    (estimate,) = json.loads(out)["estimates"].values()
    assert estimate["estimate"] == pytest.approx(50, rel=0.01)
    assert "warning: No free value moves R0" in messages


def test_a_model_without_an_r0_is_fitted_all_the_same(lassa, files):
    result = json.loads(lassa("fit", *files, *OUTBREAK, "-p", "gamma", 0, "--json")[1])
    assert result["r0"] is None
    assert result["estimates"]["beta"]["estimate"] > 0


def test_other_commands_take_the_fitted_model_and_its_values(lassa, files, tmp_path):
    folder = tmp_path / "out"
    code, out, _ = lassa("fit", *files, *OUTBREAK, "--out", folder)
    r0 = json.loads((folder / "fit.json").read_text(encoding="utf-8"))["r0"]["estimate"]
    assert code == 0 and f"{r0:.4g}" in out
    for arguments in ([folder / "fitted_model.toml"], [files[0], "-f", folder / "fitted_values.json"]):
        assert json.loads(lassa("analyse", *arguments, "--json")[1])["r0"] == pytest.approx(r0)

    saved = lc.load(folder / "fitted_model.toml")
    assert [item.provenance for item in saved.parameters.values()] == ["fitted", "printed"]
    assert saved.parameters["beta"].range == pytest.approx((0.1, r0 / 2))
    assert (saved.fit, saved.printed) == ({"free": {"beta": [0.05, 2]}}, {})
    curves = pd.read_csv(folder / "fit_counts.csv")
    assert curves["cumulative: reported"].tolist() == curves["weekly: reported"].cumsum().tolist()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--free beta 2 1", "bounds of beta: 2 is above 1"),
        ("--free beta x 1", "bounds of beta: 'x'"),
        ("--free bta 0 1", "Did you mean 'beta'"),
        ("--free beta 0 1 --free beta 0 2", "beta is there twice"),
        ("--reporting 1 1", "bounds of reporting: they are equal"),
        ("--entering J", "unknown state 'J'"),
        ("--to 2024-01-15", "3 reported weeks are too few"),
        ("--from 01/02/2024", "is not a date"),
        ("--from 2025-01-01", "weeks run from 2024-01-01 to 2024-09-30"),
        ("--from 2024-03-01 --to 2024-02-01", "Swap them"),
    ],
)
def test_bad_input_is_refused_alike_by_both_commands(lassa, files, flags, message):
    model, cases = files
    for command in (["fit", model, cases], ["report", model, "--cases", cases]):
        code, out, messages = lassa(*command, *flags.split())
        assert (code, out) == (2, "")
        assert message in messages.splitlines()[-1]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"week"', '"fortnight"', "'fortnight' is not a known time unit"),
        ("[0.05, 2]", "[2, 0.05]", "fit.free: bounds of beta: 2 is above 0.05"),
        ("free = {", "fre = {", "fit: unknown key 'fre'"),
        ("[fit]", "[fit]\nentering = [1]", "fit.entering: list states"),
        ("[fit]", "[fit]\nreporting = 0.3", "fit.reporting: 0.3 is not a pair"),
    ],
)
def test_a_fault_in_the_model_names_its_file_and_place(lassa, files, old, new, message):
    files[0].write_text(MODEL.replace(old, new), encoding="utf-8")
    code, _, messages = lassa("fit", *files)
    assert code == 2
    assert re.search(f"model.toml.*{message}", messages)


def test_a_report_refuses_the_flags_of_a_fit_without_counts(lassa, files):
    code, _, messages = lassa("report", files[0], *OUTBREAK)
    assert (code, messages) == (2, "lassa: the flags of a fit need counts. Give --cases FILE too.\n")


@pytest.mark.slow
def test_a_report_analyses_the_fitted_model(lassa, files, tmp_path):
    flags = ["--cases", files[1], *OUTBREAK, "-p", "r0_samples", 8, "-p", "run_samples", 8]
    assert lassa("report", files[0], *flags, "--out", tmp_path / "out")[0] == 0
    inputs = pd.read_csv(tmp_path / "out" / "inputs.csv", index_col="name")
    assert inputs.loc["beta", "value"] == pytest.approx(0.4, rel=2e-3)
    assert inputs.loc["beta", "provenance"] == "fitted"
