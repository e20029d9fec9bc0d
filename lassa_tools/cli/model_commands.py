"""The commands that write a model, or its trajectory."""

import sys
import tempfile
from argparse import Namespace
from pathlib import Path
from typing import Any

import lassa_core as lc
from lassa_core.errors import InputError, located
from lassa_core.reading import to_number
from lassa_tools.cli.arguments import add_command, given_model

_MOST_NUMBERS = 50_000_000


def register(group: Any) -> None:
    command = add_command(group, simulate, "model", "values")
    command.add_argument("--until", required=True, metavar="T", help="the last time")
    command.add_argument(
        "--points", type=int, default=101, metavar="N", help="times from 0 to T (default: 101)"
    )
    command = add_command(group, export, "model", "values")
    command.add_argument("-o", "--out", type=Path, required=True, metavar="FILE.xml")


def simulate(arguments: Namespace) -> None:
    """Write a model's trajectory as CSV."""
    import numpy as np

    with located("--until"):
        if (until := to_number(arguments.until)) <= 0:
            raise InputError("give a time above 0.")
    model = given_model(arguments)
    most = _MOST_NUMBERS // (len(model.states) + 10)
    if not 2 <= arguments.points <= most:
        raise InputError(f"--points: give a number from 2 to {most:,}.")
    run = lc.simulate(model, np.linspace(0, until, arguments.points))
    run.to_csv(sys.stdout, float_format="%.12g", lineterminator="\n")


def export(arguments: Namespace) -> None:
    """Write a model as SBML Level 3."""
    sbml, target = lc.to_sbml(given_model(arguments)), arguments.out
    if (
        target.is_dir()
        or target.suffix.casefold() == ".toml"
        or target.resolve() == Path(arguments.model).resolve()
    ):
        raise InputError(f"-o: {target} is a folder or a model file. Give a name such as model.xml.")
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=target.parent) as scratch:
        Path(scratch, "model.xml").write_text(sbml, encoding="utf-8", newline="\n")
        Path(scratch, "model.xml").replace(target)
