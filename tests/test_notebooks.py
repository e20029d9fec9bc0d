"""Whole notebooks, through a real kernel."""

import os
import subprocess
import sys

import pandas as pd
import pytest

from lassa_core import papers
from lassa_tools.run import results

PULSED = """
name = "<i>Pulsed</i> $SIR$"
infected = ["Ι"]
flows = [
  { from = "S", to = "Ι", rate = "β*(1 + exp(-((t - 20)/0.5)^2))*S*Ι", infection = true },
  { from = "Ι", rate = "γ*Ι" },
]
[states]
S = 1
Ι = 0.01
[parameters]
β = 0.3
γ = 0.1
"""


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("name", [*papers.keys(), "comparison", "your_model"])
def test_the_committed_results_are_those_of_the_notebook(lassa, root, tmp_path, name):
    for key in papers.keys() if name == "comparison" else []:
        (tmp_path / key).mkdir()
        (tmp_path / key / "claims.csv").write_bytes((root / "figures" / key / "claims.csv").read_bytes())
    assert lassa("figures", name, "--out", tmp_path)[0] == 0
    assert list(results.differences(root / "figures" / name, tmp_path / name)) == []


def test_a_parameter_changes_the_results_but_not_the_claims_and_the_bytes_repeat(lassa, root, tmp_path):
    committed = contents(root / "figures" / "erinle2022")
    for folder in ("one", "two"):
        assert lassa("figures", "erinle2022", "-p", "beta", 0.2, "--out", tmp_path / folder)[0] == 0
    changed = contents(tmp_path / "one" / "erinle2022")
    assert changed == contents(tmp_path / "two" / "erinle2022")
    assert all(changed[name] != committed[name] for name in ["figure1.png", "figure4.csv", "table1.csv"])
    claims = (
        pd.read_csv(folder / "erinle2022" / "claims.csv")["verdict"]
        for folder in (tmp_path / "one", root / "figures")
    )
    assert next(claims).equals(next(claims))
    assert contents(root / "figures" / "erinle2022") == committed


def test_a_report_says_why_a_pulsed_model_has_no_r0(lassa, tmp_path):
    (tmp_path / "my model.toml").write_text(PULSED, encoding="utf-16")
    assert (
        lassa("report", tmp_path / "my model.toml", "--out", tmp_path / "out", "-p", "run_samples", 8)[0] == 0
    )
    page = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert "no plain R0" in page
    assert "&lt;i&gt;Pulsed" in page
    assert {"report.ipynb", "simulation.png", "schematic.pdf", "equations.tex"} <= contents(
        tmp_path / "out"
    ).keys()


def test_plain_papermill_refuses_an_unknown_name(root, tmp_path):
    import jupytext

    jupytext.write(jupytext.read(root / "notebooks" / "erinle2022.py"), tmp_path / "paired.ipynb")
    command = [sys.executable, "-m", "papermill", "paired.ipynb", "out.ipynb", "-p", "bta", "0.2"]
    environment = os.environ | {"JUPYTER_PREFER_ENV_PATH": "1"}
    run = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8")
    assert run.returncode != 0
    assert "Did you mean 'beta'" in run.stderr


def test_a_failed_notebook_leaves_the_earlier_results_whole(checkout):
    source, before = checkout / "notebooks" / "comparison.py", contents(checkout / "figures" / "comparison")
    source.write_text(
        source.read_text(encoding="utf-8") + '\npage.save("structure.csv", "half")\n1 / 0\n', encoding="utf-8"
    )
    command = [sys.executable, "-m", "lassa_core", "figures", "comparison"]
    run = subprocess.run(
        command,
        cwd=checkout,
        env=os.environ | {"PYTHONPATH": str(checkout)},
        capture_output=True,
        encoding="utf-8",
    )
    assert run.returncode == 1
    assert "ZeroDivisionError" in run.stderr
    assert contents(checkout / "figures" / "comparison") == before
