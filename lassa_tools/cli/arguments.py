"""What several commands share: their arguments, and how they write warnings and JSON."""

import math
import re
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import lassa_core as lc
from lassa_engine.errors import located


def add_command(group: Any, function: Callable[[Namespace], int | None], *shared: str) -> ArgumentParser:
    """A command named after `function`, with the `shared` arguments: model, notebooks, values or out."""
    command = group.add_parser(function.__name__, help=function.__doc__, description=function.__doc__)
    command.set_defaults(run=function)
    # Let -1e-3 through as a value, so that it gets the message about negative rates.
    command._negative_number_matcher = re.compile(r"-(\d|\.\d|inf)")
    if "model" in shared:
        command.add_argument("model", metavar="MODEL", help="a paper's key, a model file or an SBML file")
        about = "the species of an SBML file that carry the infection"
        command.add_argument("--infected", nargs="+", action="extend", default=[], metavar="NAME", help=about)
    if "notebooks" in shared:
        command.add_argument("notebooks", nargs="*", metavar="NOTEBOOK", help="default: all")
    if "values" in shared:
        about = "set a parameter or an initial value"
        command.add_argument(
            "-p", nargs=2, action="append", default=[], metavar=("NAME", "VALUE"), help=about
        )
        about = "read values from a YAML, JSON, TOML or CSV file; -p wins over it"
        command.add_argument("-f", type=Path, action="append", default=[], metavar="FILE", help=about)
    if "out" in shared:
        command.add_argument("--out", type=Path, metavar="DIR", help="the folder to write into")
    return command


def warn(notes: Iterable[str]) -> None:
    for note in notes:
        print(note, file=sys.stderr)


def for_json(values: Mapping[str, float]) -> dict[str, float | None]:
    """JSON has no NaN and no infinity."""
    return {name: value if math.isfinite(value) else None for name, value in values.items()}


def given_values(arguments: Namespace, check: Callable[[dict[str, object]], object]) -> dict[str, object]:
    """The values of -f and then -p. Each file is checked alone, so that an error can name it."""
    from lassa_engine.formats.value_file import read_values

    merged: dict[str, object] = {}
    for file in arguments.f:
        values = read_values(file)
        with located(file):
            check(values)
        merged |= values
    return merged | dict(arguments.p)


def given_model(arguments: Namespace, show_flows: bool = True) -> "lc.Model":
    """The model with its values set. Flows derived from equations are shown on stderr, to be checked."""
    loaded = lc.load(arguments.model, arguments.infected)
    # One file can serve `lassa figures` too, whose time spans and swept lists mean nothing here.
    ignored = _spans_and_sweeps(arguments.model, loaded)

    def changed(values: dict[str, object]) -> "lc.Model":
        return loaded.with_values({name: values[name] for name in values if name not in ignored})

    model = changed(given_values(arguments, changed))
    model = model.with_values(dict(arguments.p))  # which refuses those names, if they come after -p
    if model.derivation and show_flows:
        from lassa_tools.reports.derivation_section import derivation_lines

        warn(derivation_lines(model))
    return model


def _spans_and_sweeps(key: str, model: "lc.Model") -> set[str]:
    """The names in a paper's inputs that are not its model's. A model from a file has none."""
    from lassa_core import papers
    from lassa_engine.formats.input_file import read_inputs

    if key not in papers.keys():
        return set()
    return read_inputs(papers.inputs_file(key)).keys() - model.inputs
