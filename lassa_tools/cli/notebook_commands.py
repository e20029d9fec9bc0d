"""The commands that run notebooks."""

from argparse import Namespace
from pathlib import Path
from typing import Any

import lassa_core as lc
from lassa_tools.cli.arguments import add_command, given_values


def register(group: Any) -> None:
    add_command(group, figures, "notebooks", "values", "out")
    add_command(group, report, "model", "values", "out")
    add_command(group, verify, "notebooks")
    add_command(group, html)
    add_command(group, pair, "notebooks")


def figures(arguments: Namespace) -> None:
    """Run the notebooks, and write their figures and tables."""
    from lassa_tools.run import runner

    names = [Path(name).stem for name in arguments.notebooks]
    if arguments.f:  # so that a fault in a notebook or its inputs is not blamed on the file
        runner.plan(names, {})
    values = given_values(arguments, check=lambda values: runner.plan(names, values))
    runner.figures(names, arguments.out, values)


def report(arguments: Namespace) -> None:
    """Write a model's whole analysis: figures, tables, LaTeX, a notebook and HTML."""
    from lassa_tools.run import runner

    def check(values: dict[str, object]) -> None:
        runner.plan(["your_model"], {**values, "model_file": arguments.model})

    lc.load(arguments.model, arguments.infected or ())  # so that a fault in it is not blamed on a file of -f
    values = given_values(arguments, check)
    if arguments.infected:
        values["sbml_infected"] = " ".join(arguments.infected)
    runner.report(arguments.model, arguments.out, values)


def verify(arguments: Namespace) -> int:
    """Regenerate into a scratch folder, and compare the numbers with those in figures/."""
    from lassa_tools.run import runner

    differences = runner.verify(arguments.notebooks)
    print(*differences or ["The regenerated numbers agree with those in figures/."], sep="\n")
    return int(bool(differences))


def html(_: Namespace) -> None:
    """Write linked HTML pages of the executed notebooks."""
    from lassa_tools.run import site

    print(site.html())


def pair(arguments: Namespace) -> None:
    """Make or update the .ipynb file beside each notebook, which plain Papermill needs."""
    from lassa_tools.run import runner

    runner.pair(arguments.notebooks)
