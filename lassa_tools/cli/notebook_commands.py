"""The commands that run notebooks."""

from argparse import Namespace
from pathlib import Path
from typing import Any

import lassa_core as lc
from lassa_engine.errors import InputError
from lassa_tools.cli.arguments import add_command, given_values, warn
from lassa_tools.cli.case_commands import reading_options
from lassa_tools.cli.fit_command import add_fit_flags, checked_counts, fit_options


def register(group: Any) -> None:
    add_command(group, figures, "notebooks", "values", "out")
    reporting = add_command(group, report, "model", "values", "out")
    about = "fit the model to this file of cases first, and analyse the fitted model"
    reporting.add_argument("--cases", type=Path, metavar="FILE", help=about)
    add_fit_flags(reporting)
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

    # First, so that a fault in it is not blamed on a file of -f.
    model = lc.load(arguments.model, arguments.infected or ())
    values = given_values(arguments, check)
    if arguments.infected:
        values["sbml_infected"] = " ".join(arguments.infected)
    runner.report(arguments.model, arguments.out, values | _fit_parameters(model, arguments))


def _fit_parameters(model: "lc.Model", arguments: Namespace) -> dict[str, object]:
    """The flags of a fit, checked, as the parameters of the report's notebook."""
    parameters = {
        "counts_reading": {name: value for name, value in reading_options(arguments).items() if value},
        "counts_from": arguments.first,
        "counts_to": arguments.last,
        "fit_options": fit_options(arguments),
    }
    if not arguments.cases:
        if any(parameters.values()):
            raise InputError("the flags of a fit need counts. Give --cases FILE too.")
        return {}
    checked_counts(model, arguments)
    warn(["report: the fit comes first, and can take a minute or more"])
    return {"counts_file": str(arguments.cases.resolve()), **parameters}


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
