"""Whole notebooks, through a real kernel."""

import os
import re
import subprocess
import sys
from urllib.parse import unquote

import pytest

from lassa_core import papers
from lassa_tools.notebook import pairing
from lassa_tools.run import comparing, kernel
from lassa_tools.surveillance.counts.download import default_series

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


@pytest.mark.slow
@pytest.mark.parametrize("name", ["surveillance", *papers.keys(), "comparison", "controls", "your_model"])
def test_the_committed_results_are_those_of_the_notebook(lassa, root, tmp_path, name):
    if name == "surveillance" and not default_series():
        pytest.skip("there are no case data: run `make data`, or set LASSA_DATA")
    for key in papers.keys() if name == "comparison" else []:
        (tmp_path / key).mkdir()
        (tmp_path / key / "claims.csv").write_bytes((root / "figures" / key / "claims.csv").read_bytes())
    assert lassa("figures", name, "--out", tmp_path)[0] == 0
    assert list(comparing.differences(root / "figures" / name, tmp_path / name)) == []


def test_a_parameter_changes_the_results_without_running_the_audit(lassa, root, tmp_path, monkeypatch):
    committed, ran, execute = contents(root / "figures" / "erinle2022"), [], kernel.execute
    monkeypatch.setattr(kernel, "execute", lambda source, *rest: ran.append(source) or execute(source, *rest))
    options = ["-p", "beta", 0.2, "-p", "r0_samples", 8, "-p", "run_samples", 8, "--out", tmp_path / "one"]
    assert lassa("figures", "erinle2022", *options)[0] == 0
    changed = contents(tmp_path / "one" / "erinle2022")
    assert all(changed[name] != committed[name] for name in ["figure1.png", "figure4.csv", "table1.csv"])
    assert changed["claims.csv"] == committed["claims.csv"]
    assert ran == [root / "notebooks" / "erinle2022.py"]
    assert contents(root / "figures" / "erinle2022") == committed
    for page in ("README.md", "audit.md"):
        targets = re.findall(r"\]\(([^)#:]+)[)#]", changed[page].decode())
        assert any(target.endswith("erinle2022.py") for target in targets)
        assert all((tmp_path / "one" / "erinle2022" / unquote(target)).exists() for target in targets)


def test_a_report_gives_a_pulsed_model_its_r0_at_the_start(lassa, tmp_path):
    (tmp_path / "my model.toml").write_text(PULSED, encoding="utf-16")
    assert (
        lassa("report", tmp_path / "my model.toml", "--out", tmp_path / "out", "-p", "run_samples", 8)[0] == 0
    )
    page = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert "this section is for the rates at" in page
    assert page.count("Not available") == 1
    assert "&lt;i&gt;Pulsed" in page
    assert {"report.ipynb", "simulation.png", "schematic.pdf", "equations.tex"} <= contents(
        tmp_path / "out"
    ).keys()


def papermill(checkout, *arguments):
    return run_in(checkout, "papermill", "notebooks/erinle2022.ipynb", "out.ipynb", *arguments)


def run_in(checkout, *arguments, **environment):
    environment = os.environ | {"PYTHONPATH": str(checkout), "JUPYTER_PREFER_ENV_PATH": "1"} | environment
    command = [sys.executable, "-m", *arguments]
    return subprocess.run(command, cwd=checkout, env=environment, capture_output=True, encoding="utf-8")


def test_plain_papermill_warns_of_an_unknown_name_and_the_notebook_refuses_a_bad_value(checkout):
    pairing.refresh(checkout / "notebooks" / "erinle2022.py")
    run = papermill(checkout, "-p", "bta", "0.2", "-y", "{theta2_values: [0.1, 0.5], beta: -1}")
    assert run.returncode != 0
    assert "unknown parameter: bta" in run.stderr
    assert "InputError: beta: -1 is negative" in run.stderr


SCRATCH = """# %% [markdown]
# # Scratch

# %%
import pandas as pd
from lassa_tools.notebook.page import Page
from lassa_tools.plots import model_plots

page = Page("scratch")

# %% tags=["parameters"]
import math
output_dir: str = ""

# %%
offset = -math.pi
page.save_to(output_dir)
table = pd.DataFrame({"height": [1.5, 2.5]})
page.table("beta=0.2", table, "Mine.")
print("printed", round(offset))
table.plot()
page.figure("named", model_plots.curves({"Height": table}, "Row"), table, "Named.")

# %%
table
"""


@pytest.mark.parametrize(
    ("ending", "message"), [("1 / 0", "ZeroDivision"), ("raise SystemExit", "stopped in")]
)
def test_a_failed_notebook_leaves_the_earlier_results_whole(checkout, ending, message):
    before = contents(checkout / "figures" / "comparison")
    source = SCRATCH.replace("scratch", "comparison").replace("table.plot()", ending)
    source = source.replace("import math", 'import math\nclaims_dir: str = ""')
    (checkout / "notebooks" / "comparison.py").write_text(source, encoding="utf-8")
    run = run_in(checkout, "lassa_tools", "figures", "comparison")
    assert run.returncode == 1
    assert message in run.stderr
    assert contents(checkout / "figures" / "comparison") == before


def test_ordinary_outputs_reach_the_gallery_and_the_pair_and_no_setting_changes_their_bytes(
    checkout, tmp_path
):
    (checkout / "notebooks" / "scratch.py").write_text(SCRATCH, encoding="utf-8")
    assert run_in(checkout, "lassa_tools", "figures", "scratch").returncode == 0
    first = contents(checkout / "figures" / "scratch")
    page = first["README.md"].decode()
    (plot,) = re.findall(r"!\[A plot\]\((.*png)\)", page)
    assert plot in first
    assert "```text\nprinted -3\n```" in page
    assert "<td>2.5</td>" in page
    assert "(../../notebooks/scratch.py)" in page
    assert "<Axes" not in page
    assert "printed -3" in (checkout / "notebooks" / "scratch.ipynb").read_text(encoding="utf-8")

    (checkout / "matplotlibrc").write_text("text.usetex: True\naxes.facecolor: red\n", encoding="utf-8")
    (tmp_path / "{braces}").mkdir()
    settings = {"TMPDIR": str(tmp_path / "{braces}"), "MPLBACKEND": "pdf"}
    assert run_in(checkout, "lassa_tools", "figures", "scratch", **settings).returncode == 0
    assert contents(checkout / "figures" / "scratch") == first
