"""Each way in which a program can reach a released path. tests/test_release.py checks the names."""

import importlib
import pickle
import subprocess
import sys

import pytest

import lassa_core as lc
import lassa_tools as lt
from lassa_core import aliases
from lassa_engine.model.parts import Flow
from lassa_tools.audit import summary
from lassa_tools.released import pages


@pytest.mark.parametrize("old", aliases.MODULES)
def test_an_old_path_gives_the_same_objects(old):
    then = importlib.import_module(old)
    now = importlib.import_module(aliases.MODULES[old])
    elsewhere = {name for module, name in aliases.NAMES if module == old}
    if not elsewhere:
        assert then is now
    names = [name for name in vars(now) if not name.startswith("_") and name not in elsewhere]
    assert [name for name in names if getattr(then, name) is not getattr(now, name)] == []


@pytest.mark.parametrize(("module", "name"), aliases.NAMES)
def test_a_name_that_left_its_module_is_the_object_in_its_new_one(module, name):
    home, new_name = aliases.NAMES[module, name]
    assert getattr(importlib.import_module(module), name) is getattr(importlib.import_module(home), new_name)


def test_an_old_module_is_an_attribute_of_its_package_without_an_import(root):
    script = """
import lassa_core as lc
assert lc.errors.InputError is lc.InputError
assert lc.model.core.Model is lc.Model
assert lc.report.claims.summary.opening.__module__ == "lassa_tools.released.summary"
import lassa_tools.audit
assert lassa_tools.audit.audit_page.AuditPage.__module__ == "lassa_tools.released.pages"
"""
    run = subprocess.run([sys.executable, "-c", script], cwd=root, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr


@pytest.mark.parametrize(
    ("module", "expected"),
    [
        ("lassa_core.model.parts", {"Flow": Flow}),  # moved
        ("lassa_core.report.page", {"Page": pages.Page}),  # moved twice, and split
        ("lassa_core.analysis.simulation", {"simulate": lc.simulate, "time_span": lt.time_span}),  # in place
        ("lassa_core.report.claims.summary", {"tally": summary.tally, "opening": summary.opening}),
        ("lassa_core", {"r0": lc.r0, "fit": lt.fit}),
    ],
)
def test_a_star_imports_the_names_that_stayed_and_those_that_left(module, expected):
    imported = {}
    exec(f"from {module} import *", imported)
    assert {name: imported.get(name) for name in expected} == expected


def test_a_pickle_that_names_an_old_path_opens(root):
    model = lc.load("erinle2022")
    stored = pickle.dumps(model, protocol=2)  # in which a path is plain text
    stored = stored.replace(b"lassa_engine.model.model", b"lassa_core.model.core")
    stored = stored.replace(b"lassa_engine.model", b"lassa_core.model")
    assert b"lassa_core.model.core\nModel" in stored
    script = "import pickle, sys; model = pickle.load(sys.stdin.buffer); print(type(model), model.values)"
    run = subprocess.run([sys.executable, "-c", script], input=stored, cwd=root, capture_output=True)
    assert run.stdout.decode().strip() == f"{lc.Model} {model.values}", run.stderr


def test_a_name_that_never_was_is_still_an_error():
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("lassa_core.model.never")
    for module in ("lassa_core", "lassa_core.model", "lassa_tools.pages.page", "lassa_tools.audit.summary"):
        assert not hasattr(importlib.import_module(module), "never")
