"""What keeps the project whole: its manual, its environment files and its layers."""

import inspect
import re
import shlex
import tomllib
from pathlib import Path

import pandas as pd
import pytest
import yaml

import lassa_core as lc
import lassa_tools as lt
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


@pytest.mark.parametrize("key", papers.keys())
def test_the_readme_quotes_one_computed_finding_of_each_paper(key):
    findings = re.findall(r"^\d\. (.*)", read(f"figures/{key}/findings.md"), re.MULTILINE)
    assert 3 <= len(findings) <= 5
    assert not any("left out" in finding.split(",")[0] or "{digits" in finding for finding in findings)
    (quoted,) = [finding for finding in findings if finding in " ".join(read("README.md").split())]
    assert set(re.findall(r"\$.*?\$", quoted)) <= {"$R_{0}$"}  # the one symbol that the README defines
    numbers = re.findall(r"\d[\d,.]*", quoted.replace("$R_{0}$", ""))
    assert len([number for number in numbers if number.rstrip(".,") != "1"]) <= 3  # besides the threshold


@pytest.mark.parametrize("key", papers.keys())
def test_each_consequence_names_an_error_that_follows_from_no_other(key):
    claims = pd.read_csv(ROOT / "figures" / key / "claims.csv", index_col="id", keep_default_na=False)
    assert set(claims["verdict"]) <= set(VERDICTS)
    assert set(claims["weight"]) == {"result", "step"}
    followers = claims[claims["follows_from"] != ""]
    roots = claims.loc[followers["follows_from"]]
    assert {*followers["verdict"], *roots["verdict"]} <= {"contradicted"}
    assert not roots["follows_from"].any()


@pytest.mark.parametrize("key", papers.keys())
def test_the_sobol_intervals_of_each_paper_are_narrow_enough_to_rank_by(key):
    table = pd.read_csv(ROOT / "figures" / key / "extra_global_sensitivity.csv")
    assert max((table[f"{index}_high"] - table[f"{index}_low"]).max() for index in ("first", "total")) < 0.3


def test_the_readme_counts_the_figures_and_tables():
    folders = [ROOT / "figures" / key for key in papers.keys()]
    figures = sum(len(list(folder.glob("figure*.pdf"))) + 1 for folder in folders)
    tables = sum(len(list(folder.glob("table*.csv"))) for folder in folders)
    assert f"{figures} figures and {tables} tables" in read("README.md")


@pytest.mark.parametrize(
    "page", [*PAGES, *sorted(ROOT.glob("figures/*/*.md"))], ids=lambda page: str(page.relative_to(ROOT))
)
def test_every_link_leads_to_a_file(page):
    targets = re.findall(r"\]\(([^)#:]+)[)#]", read(page))
    targets = [target.replace(".ipynb", ".py") for target in targets]  # from which `make lab` makes it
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
    "line",
    [line for line in COMMANDS if line.startswith("lassa ") and not re.search(r"mine.xlsx| sir.toml", line)],
)
def test_the_commands_of_the_manual_run(line, lassa, checkout, monkeypatch):
    monkeypatch.chdir(checkout)
    assert lassa(*shlex.split(line, comments=True)[1:])[0] == 0


def test_the_guides_first_model_gives_the_r0_that_it_prints(lassa, tmp_path):
    (tmp_path / "sir.toml").write_text(blocks("docs/your-model.md", "toml")[0], encoding="utf-8")
    _, printed, notes = lassa("analyse", tmp_path / "sir.toml")
    shown = blocks("docs/your-model.md", "text")[0].splitlines()[1:]
    assert shown == (notes + printed).splitlines()[: len(shown)]


def test_the_manual_lists_every_public_name():
    assert [name for name in [*lc.__all__, *lt.__all__] if f"`{name}`" not in read("docs/commands.md")] == []


@pytest.mark.parametrize("package", [lc, lt], ids=["core", "tools"])
def test_every_public_function_has_a_docstring_that_names_its_arguments(package):
    for name in package.__all__:
        item = getattr(package, name)
        assert item.__doc__, name
        if inspect.isfunction(item) and name != "derive_flows":
            arguments = inspect.signature(item).parameters
            assert [word for word in arguments if word not in item.__doc__] == [], name


def test_environment_yml_and_the_lock_file_agree_with_pyproject():
    project = tomllib.loads(read("pyproject.toml"))["project"]
    *from_conda, from_pip = yaml.safe_load(read("environment.yml"))["dependencies"]
    assert from_conda == [f"python={project['requires-python'].removeprefix('>=')}", "make", "pip"]
    assert from_pip["pip"] == ["-c requirements.lock", *project["dependencies"]]
    lock = read("requirements.lock")
    for requirement in sum(project["optional-dependencies"].values(), project["dependencies"]):
        assert f"\n{requirement.split('>=')[0]}==" in lock
    assert "://" not in lock
