"""`lassa fit`, and the flags of a fit, which `lassa report` takes too."""

import tempfile
import textwrap
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

import lassa_core as lc
import lassa_tools as lt
from lassa_engine.errors import InputError, located
from lassa_tools.cli.arguments import add_command, given_model, warn
from lassa_tools.cli.case_commands import add_reading_flags, given_cases

_WIDTH = 100  # of a paragraph in the terminal


def register(group: Any) -> None:
    command = add_command(group, fit, "model", "values", "out")
    command.add_argument("cases", type=Path, metavar="CASES", help="a CSV, TSV or xlsx file of cases")
    add_fit_flags(command)
    command.add_argument("--json", action="store_true", help="write JSON")


def add_fit_flags(command: ArgumentParser) -> None:
    about = "a parameter or an initial value to estimate, and its bounds; repeat for each"
    command.add_argument("--free", nargs=3, action="append", metavar=("NAME", "LOW", "HIGH"), help=about)
    about = "a case is anyone who enters these states (default: a new infection in the first population)"
    command.add_argument("--entering", nargs="+", action="extend", metavar="STATE", help=about)
    about = "also estimate the reported cases for each case in the model, within these bounds"
    command.add_argument("--reporting", nargs=2, metavar=("LOW", "HIGH"), help=about)
    about = "fit from the week of this date, such as 2020-01-31, which becomes t = 0"
    command.add_argument("--from", dest="first", default="", metavar="DATE", help=about)
    command.add_argument(
        "--to", dest="last", default="", metavar="DATE", help="fit up to the week of this date"
    )
    add_reading_flags(command)


def fit(arguments: Namespace) -> None:
    """Fit a model to case counts, with intervals for each value and R0. A [fit] table gives the defaults."""
    from lassa_tools.surveillance.fits.saving import results_json

    model = given_model(arguments)
    if arguments.out:
        _check_folder(arguments.out)
    cases, weekly = checked_counts(model, arguments)
    fitted = lt.fit(model, weekly, **fit_options(arguments), profile=True, progress=True)

    warn(f"warning: {warning}" for warning in fitted.warnings)
    if arguments.out:
        _write(fitted, cases, arguments.cases.name, arguments.out)
    if arguments.json:
        print(results_json(fitted), end="")
    else:
        _print(fitted)


def fit_options(arguments: Namespace) -> dict[str, Any]:
    """Those of the flags that were given, as the keywords of `lt.fit`."""
    free: dict[str, list[str]] = {}
    for name, low, high in arguments.free or []:
        if name in free:
            raise InputError(f"--free: {name} is there twice. Keep one.")
        free[name] = [low, high]
    given = {"free": free, "entering": arguments.entering, "reporting": arguments.reporting}
    return {key: value for key, value in given.items() if value}


def checked_counts(model: "lc.Model", arguments: Namespace) -> tuple[Any, Any]:
    """The case file and the weeks to fit, once all that can be checked without a fit has been."""
    from lassa_tools.surveillance.fits.incidence import weeks_between
    from lassa_tools.surveillance.fits.problem import Problem

    options = fit_options(arguments)
    if not any((model.fit | options).get(key) for key in ("free", "reporting")):
        raise InputError(
            "say what to estimate: give --free NAME LOW HIGH, or a [fit] table in the model file."
        )
    cases = given_cases(arguments.cases, arguments)
    with located("--from and --to"):
        weekly = weeks_between(cases.weekly, arguments.first, arguments.last)
    try:
        Problem.checked(model, weekly, **options)
    except InputError as error:
        message = str(error).replace("`entering`", "--entering")
        raise InputError(f"fitting {arguments.model} to {arguments.cases}: {message}") from None
    return cases, weekly


def _print(fitted: Any) -> None:
    from lassa_tools.surveillance.fits.summary import estimates_table, what_was_fitted
    from lassa_tools.text import number

    table = estimates_table(fitted).rename_axis(None)
    lines = table.to_string(float_format=lambda value: number(value, 4)).splitlines()
    print(textwrap.fill(what_was_fitted(fitted), _WIDTH), "\n\nEstimates and 95% intervals", sep="")
    print(*(line.rstrip() for line in lines), sep="\n")
    notes = [note for note in fitted.notes if note not in fitted.warnings]
    if notes:
        print("", *notes, sep="\n")


def _check_folder(folder: Path) -> None:
    from lassa_tools.reports.fit_sections import RESULTS
    from lassa_tools.run.results import check_folder

    earlier = check_folder(folder)
    if earlier and (RESULTS not in earlier or "report.html" in earlier):
        raise InputError(f"{folder} holds the results of another command. Choose another --out.")


def _write(fitted: Any, cases: Any, file_name: str, folder: Path) -> None:
    from lassa_tools.notebook.folder_page import FolderPage
    from lassa_tools.reports import fit_sections
    from lassa_tools.run.results import publish
    from lassa_tools.text import markdown_text

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        page = FolderPage(Path(scratch))
        page.say(f"# {markdown_text(fitted.incidence.model.name)}")
        fit_sections.show_all(page, fitted, cases, file_name)
        publish(Path(scratch), page.as_markdown(), folder)
    warn([f"fit: wrote {folder}"])
