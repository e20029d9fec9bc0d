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

import pandas as pd
import pytest

import lassa_core as lc
from lassa_tools.run import results

ROOT = Path(__file__).parents[1]
RELEASES = ["164a476"]


@pytest.fixture(scope="module", params=RELEASES)
def release(request, tmp_path_factory):
    """A release's files, from git history."""
    archive = subprocess.run(["git", "archive", request.param], cwd=ROOT, capture_output=True)
    if archive.returncode:
        pytest.skip(f"this copy has no git history back to {request.param}")
    folder = tmp_path_factory.mktemp("release")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder


def faults(statements, holder, place):
    """Each public name of released source that `holder` lacks, or that no longer takes its arguments."""
    for node in statements:
        targets = node.targets if isinstance(node, ast.Assign) else [getattr(node, "target", None)]
        names = [
            item.id for target in filter(None, targets) for item in ast.walk(target) if hasattr(item, "id")
        ]
        for name in names or filter(None, [getattr(node, "name", None)]):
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
    namespace = {}
    exec((release / "lassa_core/__init__.py").read_text(encoding="utf-8"), namespace)
    assert len(namespace["__all__"]) > 30
    assert [name for name in namespace["__all__"] if not hasattr(lc, name) or name not in lc.__all__] == []


@pytest.fixture(scope="module")
def upgraded(release, tmp_path_factory):
    """A release's notebooks, data, examples and results around today's packages."""
    folder = tmp_path_factory.mktemp("upgraded")
    for name in ["notebooks", "data", "examples", "figures"]:
        shutil.copytree(release / name, folder / name)
    for name in ["lassa_core", "lassa_tools"]:
        shutil.copytree(ROOT / name, folder / name)
    return folder


# Results that a later release corrects, or estimates better.
CORRECTED = ("extra_global_sensitivity.csv", "claims.csv", "conclusions.csv", "durations.csv")
FEW_SAMPLES = ["-p", "r0_samples", "8", "-p", "run_samples", "8"]


@pytest.mark.parametrize(
    "notebook", ["onuorah2016", "nwasuka2019", "erinle2022", "jenije2026", "your_model", "comparison"]
)
def test_its_notebooks_run_over_its_results_and_give_its_numbers(release, upgraded, tmp_path, notebook):
    shutil.copytree(release / "figures", tmp_path / "stored")
    options = [] if notebook == "comparison" else FEW_SAMPLES
    run = run_released(upgraded, "figures", notebook, "--out", tmp_path / "stored", *options)
    assert run.returncode == 0, run.stderr
    before, after = release / "figures" / notebook, tmp_path / "stored" / notebook
    assert {path.name for path in before.iterdir()} <= {path.name for path in after.iterdir()}
    if (before / "claims.csv").is_file():
        verdicts = [
            pd.read_csv(folder / "claims.csv", index_col="id")["verdict"] for folder in (before, after)
        ]
        assert verdicts[0].equals(verdicts[1])
    changes = results.differences(before, after)
    assert [line for line in changes if not any(name in line for name in CORRECTED)] == []


def run_released(folder, *arguments):
    command = [sys.executable, "-m", "lassa_core", *map(str, arguments)]
    environment = os.environ | {"PYTHONPATH": str(folder)}
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8")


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
    stored = [path.relative_to(release) for path in release.glob("figures/*/*")]
    assert [path for path in stored if not (ROOT / path).is_file()] == []
