"""What was written against a release, or stored by it, works today. Add each release to RELEASES."""

import ast
import importlib
import inspect
import io
import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest

import lassa_core as lc
from lassa_core import papers
from lassa_tools.notebook import pairing
from lassa_tools.run import comparing, results

ROOT = Path(__file__).parents[1]
RELEASES = ["164a476", "bd3b771"]
pytestmark = pytest.mark.slow


@pytest.fixture(scope="module", params=RELEASES)
def release(request, tmp_path_factory):
    """A release's files, from git history."""
    archive = subprocess.run(["git", "archive", request.param], cwd=ROOT, capture_output=True)
    if archive.returncode:
        pytest.skip(f"this copy has no git history back to {request.param}")
    folder = tmp_path_factory.mktemp("release") / request.param
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder


def offered(node):
    """The names that a statement defines, or exports again with `import x as x`."""
    if isinstance(node, ast.Import | ast.ImportFrom):
        return [item.name for item in node.names if item.asname == item.name]
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        return [node.name]
    targets = node.targets if isinstance(node, ast.Assign) else [getattr(node, "target", None)]
    return [item.id for target in filter(None, targets) for item in ast.walk(target) if hasattr(item, "id")]


def faults(statements, holder, place):
    """Each public name of released source that `holder` lacks, or that no longer takes its arguments."""
    for node in statements:
        for name in offered(node):
            if name.startswith("_") and name != "__init__":
                continue
            if not hasattr(holder, name) and name not in getattr(holder, "__dataclass_fields__", ()):
                yield f"{place}.{name} is gone"
            elif isinstance(node, ast.ClassDef):
                yield from faults(node.body, getattr(holder, name), f"{place}.{name}")
            elif isinstance(node, ast.FunctionDef) and not takes(getattr(holder, name), node.args):
                yield f"{place}.{name} has other arguments"


def takes(function, released):
    if not callable(function):  # a property
        return True
    function = getattr(function, "__func__", function)
    signature, positional = inspect.signature(function), [*released.posonlyargs, *released.args]
    names = [item.arg for item in positional]
    required = names[: len(names) - len(released.defaults)]
    keywords = {
        item.arg: default for item, default in zip(released.kwonlyargs, released.kw_defaults, strict=True)
    }
    try:
        signature.bind(*names, **keywords)
        signature.bind(*required, **{name: None for name, default in keywords.items() if default is None})
    except TypeError:
        return False
    return list(signature.parameters)[: len(names)] == names


def test_the_check_sees_each_way_to_offer_a_name():
    source = "from a import kept as kept, lost as lost, used\nLIMIT = 1\ndef r0(other): pass"
    today = SimpleNamespace(kept=1, r0=lc.r0)
    assert list(faults(ast.parse(source).body, today, "old")) == [
        "old.lost is gone",
        "old.LIMIT is gone",
        "old.r0 has other arguments",
    ]


def test_every_module_imports_with_its_names_and_arguments(release):
    found = []
    for path in sorted(release.glob("lassa_*/**/*.py")):
        name = ".".join(path.relative_to(release).with_suffix("").parts).removesuffix(".__init__")
        if not name.endswith("__main__"):
            found += faults(
                ast.parse(path.read_text(encoding="utf-8")).body, importlib.import_module(name), name
            )
    assert found == []


def test_every_public_name_is_there(release):
    for package in sorted(path.name for path in release.glob("lassa_*")):
        run = run_in(release, "-c", f"import {package}; print(*{package}.__all__)")
        released, today = run.stdout.split(), importlib.import_module(package)
        assert len(released) > 15, run.stderr
        assert [name for name in released if not hasattr(today, name) or name not in today.__all__] == []


@pytest.fixture(scope="module")
def upgraded(release, tmp_path_factory):
    """A release's notebooks, data and examples around today's packages."""
    folder = tmp_path_factory.mktemp("upgraded")
    for name in ["notebooks", "data", "examples"]:
        shutil.copytree(release / name, folder / name)
    for package in ROOT.glob("lassa_*/"):
        shutil.copytree(package, folder / package.name)
    return folder


# Results that a later release corrects, or estimates better.
CORRECTED = {
    "164a476": ("controls.csv", "claims.csv", "conclusions.csv", "durations.csv"),
    "bd3b771": ("controls.csv",),  # which listed the birth rate among onuorah2016's controls
}
ONE_MORE_POPULATION = {"simulation.csv", "seasonal_strategies.csv"}  # which have a column for the rodents too
FEW_SAMPLES = ["-p", "r0_samples", "8", "-p", "run_samples", "8"]
FROM_SAMPLES = "extra_global_sensitivity.csv"


@pytest.mark.parametrize("notebook", [*papers.keys(), "your_model", "comparison", "controls"])
def test_its_notebooks_run_over_its_results_and_give_its_numbers(release, upgraded, tmp_path, notebook):
    if not (release / "notebooks" / f"{notebook}.py").is_file():
        pytest.skip(f"{release.name} has no notebook {notebook}")
    shutil.copytree(release / "figures", tmp_path / "stored")
    (tmp_path / "stored" / notebook / "claims.csv").unlink(missing_ok=True)  # so that its audit runs too
    options = [] if notebook in ("comparison", "controls") else FEW_SAMPLES
    run = run_released(upgraded, "figures", notebook, "--out", tmp_path / "stored", *options)
    assert run.returncode == 0, run.stderr
    before, after = release / "figures" / notebook, tmp_path / "stored" / notebook
    assert named_files(before) <= named_files(after)
    if (before / "claims.csv").is_file():
        verdicts = [
            pd.read_csv(folder / "claims.csv", index_col="id")["verdict"] for folder in (before, after)
        ]
        assert verdicts[0].equals(verdicts[1])
    # A page's wording is today's, so its numbers are compared in the tables behind it.
    tables = {name for name in named_files(before) if name.endswith(".csv")}
    tables -= {FROM_SAMPLES, *CORRECTED[release.name]}
    for name in tables & ONE_MORE_POPULATION:
        released_columns = pd.read_csv(before / name).columns
        pd.read_csv(after / name, dtype=str)[released_columns].to_csv(after / name, index=False)
    changes = comparing.differences(before, after)
    assert [line for line in changes if line.startswith(tuple(str(before / name) for name in tables))] == []


def named_files(folder):
    return {path.name for path in folder.iterdir() if not path.name.startswith("output_")}


def run_released(folder, *arguments):
    return run_in(folder, "-m", "lassa_core", *arguments)


def run_in(folder, *arguments):
    command = [sys.executable, *map(str, arguments)]
    environment = os.environ | {"PYTHONPATH": str(folder), "JUPYTER_PREFER_ENV_PATH": "1"}
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8")


def test_plain_papermill_refuses_an_unknown_name_and_a_stale_pair_of_its_notebook(upgraded, tmp_path):
    source = tmp_path / "erinle2022.py"
    shutil.copy(upgraded / "notebooks" / source.name, source)
    pairing.refresh(source)
    papermill = ["-m", "papermill", source.with_suffix(".ipynb"), tmp_path / "out.ipynb"]
    assert "Did you mean 'beta'" in run_in(upgraded, *papermill, "-p", "bta", "0.2").stderr
    source.write_text(source.read_text(encoding="utf-8") + "print(1)\n", encoding="utf-8")
    stale = run_in(upgraded, *papermill)
    assert stale.returncode != 0
    assert "Run `lassa pair` first" in stale.stderr


def test_its_surveillance_notebook_runs_on_its_example(upgraded, tmp_path):
    two_years = (upgraded / "examples/synthetic_cases.csv").read_text(encoding="utf-8").splitlines()[:110]
    (tmp_path / "cases.csv").write_text("\n".join(two_years), encoding="utf-8")
    options = [
        "-p",
        "cases_file",
        tmp_path / "cases.csv",
        "-p",
        "human_shares",
        "0.2",
        "-p",
        "control_draws",
        "8",
    ]
    run = run_released(upgraded, "figures", "surveillance", "--out", tmp_path, *options)
    assert run.returncode == 0, run.stderr
    assert (tmp_path / "surveillance" / "extra_forecast.csv").is_file()


def test_its_model_files_and_results_open(release):
    assert all(lc.r0(lc.load(path)) > 0 for path in release.glob("examples/*.toml"))
    for folder in (release / "figures").iterdir():
        assert sorted(results.generated_files(folder)) == sorted(path.name for path in folder.iterdir())


def test_every_file_of_its_results_is_still_made(release):
    for folder in (release / "figures").iterdir():
        assert named_files(folder) <= named_files(ROOT / "figures" / folder.name)
