"""What was written against a release, or stored by it, works today. Add each release to RELEASES."""

import ast
import importlib
import inspect
import io
import subprocess
import tarfile
from pathlib import Path

import pytest

import lassa_core as lc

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
