"""The commands that write a model, or its trajectory."""

import sys
import tempfile
from argparse import Namespace
from pathlib import Path
from typing import Any

import lassa_core as lc
import lassa_tools as lt
from lassa_engine.errors import InputError, located
from lassa_engine.reading import to_number
from lassa_tools.cli.arguments import add_command, given_model, warn

_MOST_NUMBERS = 50_000_000  # in a trajectory: 400 MB of floats
_OVERHEAD = 10  # what each time costs besides its states, counted in numbers


def register(group: Any) -> None:
    command = add_command(group, simulate, "model", "values")
    command.add_argument("--until", required=True, metavar="T", help="the last time")
    command.add_argument(
        "--points", type=int, default=101, metavar="N", help="times from 0 to T (default: 101)"
    )
    command = add_command(group, export, "model", "values")
    command.add_argument(
        "-o",
        "--out",
        type=Path,
        required=True,
        metavar="FILE",
        help="FILE.xml for SBML, or FILE.toml for the model as flows",
    )


def simulate(arguments: Namespace) -> None:
    """Write a model's trajectory as CSV."""
    import numpy as np

    with located("--until"):
        until = to_number(arguments.until)
        if until <= 0:
            raise InputError("give a time above 0.")
    model = given_model(arguments, show_flows=False)
    warn_of_slips(model)
    most = _MOST_NUMBERS // (len(model.states) + _OVERHEAD)
    if not 2 <= arguments.points <= most:
        raise InputError(f"--points: give a number from 2 to {most:,}.")
    run = lc.simulate(model, np.linspace(0, until, arguments.points))
    run.to_csv(sys.stdout, float_format="%.12g", lineterminator="\n")


def export(arguments: Namespace) -> None:
    """Write a model as SBML Level 3, or as a model file with flows."""
    from lassa_engine.formats.model_writer import as_toml

    target = arguments.out
    source = Path(arguments.model).expanduser()
    if target.is_dir():
        raise InputError(f"-o: {target} is a folder. Give a name such as model.xml or flows.toml.")
    if target.exists() and source.exists() and target.samefile(source):
        raise InputError(f"-o: {target} is the model file itself. Give another name.")
    model = given_model(arguments)
    warn_of_slips(model)
    text = as_toml(model) if target.suffix.casefold() == ".toml" else lt.to_sbml(model)
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=target.parent) as scratch:
        Path(scratch, "model").write_text(text, encoding="utf-8", newline="\n")
        Path(scratch, "model").replace(target)


def warn_of_slips(model: "lc.Model") -> None:
    """Warn of what may have been mistyped. It needs no analysis, so every command that reads a model can."""
    from lassa_tools.audit.slips import slips

    warn(f"warning: {finding.check}: {finding.message}" for finding in slips(model))
