"""What `make figures` reruns. A shell function that logs its arguments stands in for `lassa`."""

import os
import shutil
import subprocess

import pytest

from lassa_core import papers
from lassa_tools.run import runner

pytestmark = pytest.mark.skipif(not shutil.which("make"), reason="make is not installed")


@pytest.fixture
def make(checkout):
    environment = {
        name: value for name, value in os.environ.items() if not name.startswith(("MAKE", "MFLAGS", "LASSA"))
    }

    def run(*arguments, fails=""):
        (checkout / "log").write_text("", encoding="utf-8")
        stand_in = f'run() {{ echo $$2 >> log; [ $$2 != "{fails}" ]; }}; run'
        command = ["make", "figures", "VENV=", f"LASSA={stand_in}", *arguments]
        code = subprocess.run(command, cwd=checkout, env=environment, capture_output=True).returncode
        assert bool(code) == bool(fails)
        return (checkout / "log").read_text(encoding="utf-8").split()

    return run


def test_each_notebook_runs_once_and_the_comparison_after_the_papers(make, checkout):
    (checkout / "notebooks" / "Untitled 1.py").touch()
    ran = make()
    assert sorted(ran) == sorted(runner.notebooks())
    assert all(ran.index(key) < ran.index("comparison") for key in papers.keys())
    assert make() == []


@pytest.mark.parametrize(
    ("changed", "expected"),
    [
        ("notebooks/erinle2022.py", {"erinle2022", "comparison"}),
        ("notebooks/audits/erinle2022.py", {"erinle2022", "comparison"}),
        ("data/jenije2026/printed.csv", {"jenije2026", "comparison"}),
        ("data/jenije2026/inputs.csv", {"jenije2026", "comparison", "surveillance"}),
        ("examples/lassa_rodents.toml", {"your_model"}),
        ("lassa_tools/audit/rules.py", set(runner.notebooks())),
    ],
)
def test_only_what_changed_is_rerun(make, checkout, changed, expected):
    make()
    assert set(make("--what-if", changed)) == expected


def test_a_deleted_result_new_case_data_and_a_failure_are_each_rerun(make, checkout):
    make()
    shutil.rmtree(checkout / "figures" / "your_model")
    assert make(fails="your_model") == ["your_model"]
    (checkout / "figures" / "your_model").mkdir()
    assert make() == ["your_model"]
    assert make(f"LASSA_DATA={checkout / 'examples'}") == ["surveillance"]
