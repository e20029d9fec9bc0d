import shutil
import signal
import sys
from pathlib import Path

import pytest
from hypothesis import settings

from lassa_tools.cli import main as cli

sys.modules.setdefault("rfc3987_syntax", None)  # as the `lassa` command does, to save seconds
ROOT = Path(__file__).parents[1]
settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=100)
settings.load_profile("seeded")


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def lassa(capsys):
    """Run the command in this process, and give its exit code, output and messages."""

    def run(*arguments):
        handler = signal.getsignal(signal.SIGTERM)
        try:
            code = cli.main([str(argument) for argument in arguments])
        except SystemExit as stop:
            code = stop.code
        finally:
            signal.signal(signal.SIGTERM, handler)
        return code, *capsys.readouterr()

    return run


@pytest.fixture(scope="session")
def new_checkout(tmp_path_factory):
    """How to make a copy of the project, at a path with a space in it."""

    def copied():
        copy = tmp_path_factory.mktemp("copy") / "my checkout"
        packages = [package.name for package in ROOT.glob("lassa_*/")]
        for name in [*packages, "data", "examples", "notebooks", "figures", "docs", ".jupyter"]:
            shutil.copytree(
                ROOT / name, copy / name, ignore=shutil.ignore_patterns("*.ipynb", ".ipynb_checkpoints")
            )
        for name in ["Makefile", "pyproject.toml", "requirements.lock", "README.md"]:
            shutil.copy(ROOT / name, copy / name)
        return copy

    return copied


@pytest.fixture
def checkout(new_checkout):
    return new_checkout()
