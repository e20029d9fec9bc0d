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


@pytest.fixture
def checkout(tmp_path):
    """A copy of the project, at a path with a space in it."""
    copy = tmp_path / "my checkout"
    for name in ["lassa_core", "lassa_tools", "data", "examples", "notebooks", "figures", "docs", ".jupyter"]:
        shutil.copytree(
            ROOT / name, copy / name, ignore=shutil.ignore_patterns("*.ipynb", ".ipynb_checkpoints")
        )
    for name in ["Makefile", "pyproject.toml", "requirements.lock", "README.md"]:
        shutil.copy(ROOT / name, copy / name)
    return copy
