"""What keeps the project whole: its manual, its environment files and its layers."""

import re
import shlex
import tomllib
from pathlib import Path

import pandas as pd
import pytest
import yaml

import lassa_core as lc
from lassa_core import papers
from lassa_tools.audit.rules import VERDICTS

ROOT = Path(__file__).parents[1]
PAGES = [
    ROOT / "README.md",
    *sorted(ROOT.glob("docs/*.md")),
    ROOT / "data/README.md",
    ROOT / "notebooks/README.md",
]


def read(path):
    return (ROOT / path).read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", read(page), re.DOTALL)


def test_the_readme_gives_the_counts_and_findings_of_the_claims_files():
    rows = [
        [cell.strip() for cell in line.strip("|").split("|")]
        for line in read("README.md").splitlines()
        if line.startswith("|")
    ]
    for key in papers.keys():
        claims = pd.read_csv(ROOT / "figures" / key / "claims.csv", index_col="id", dtype=str)
        counts = [str((claims["verdict"] == verdict).sum()) for verdict in VERDICTS]
        assert [
            f"[{key}](figures/{key}/README.md)",
            *counts,
            claims["verdict"][papers.paper(key).conclusion],
        ] in rows
        findings = [row[1:] for row in rows if row[0] == key]
        assert findings
        assert all(row in claims[["claim", "computed", "verdict"]].to_numpy().tolist() for row in findings)


def test_the_readme_counts_the_figures_and_tables():
    folders = [ROOT / "figures" / key for key in papers.keys()]
    figures = sum(len(list(folder.glob("figure*.pdf"))) + 1 for folder in folders)
    tables = sum(len(list(folder.glob("table*.csv"))) for folder in folders)
    assert f"{figures} figures and {tables} tables" in read("README.md")


@pytest.mark.parametrize(
    "page", [*PAGES, *sorted(ROOT.glob("figures/*/README.md"))], ids=lambda page: str(page.relative_to(ROOT))
)
def test_every_link_leads_to_a_file(page):
    targets = re.findall(r"\]\(([^)#:]+)[)#]", read(page))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name
)
def test_the_python_examples_run(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    namespace = {}
    for block in blocks(page, "python"):
        for extra in re.findall(r"^(?:import|from) (roadrunner|distributed)", block, re.MULTILINE):
            pytest.importorskip(extra)
        exec(block, namespace)
    assert namespace["lc"] is lc


COMMANDS = [line for page in PAGES for block in blocks(page, "sh") for line in block.splitlines()]


@pytest.mark.parametrize(
    "line", [line for line in COMMANDS if line.startswith("lassa ") and "mine.xlsx" not in line]
)
def test_the_commands_of_the_manual_run(line, lassa, checkout, monkeypatch):
    monkeypatch.chdir(checkout)
    assert lassa(*shlex.split(line, comments=True)[1:])[0] == 0


def test_the_manual_lists_every_public_name():
    assert [
        name for name in lc.__all__ if getattr(lc, name) and f"`{name}`" not in read("docs/commands.md")
    ] == []


def test_environment_yml_and_the_lock_file_agree_with_pyproject():
    project = tomllib.loads(read("pyproject.toml"))["project"]
    *from_conda, from_pip = yaml.safe_load(read("environment.yml"))["dependencies"]
    assert from_conda == [f"python={project['requires-python'].removeprefix('>=')}", "make", "pip"]
    assert from_pip["pip"] == ["-c requirements.lock", *project["dependencies"]]
    lock = read("requirements.lock")
    for requirement in sum(project["optional-dependencies"].values(), project["dependencies"]):
        assert f"\n{requirement.split('>=')[0]}==" in lock
    assert "://" not in lock
