"""The commands on case counts."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from lassa_tools.cli.arguments import add_command, warn


def register(group: Any) -> None:
    reading = add_command(group, cases)
    forecasting = add_command(group, forecast)
    for command in (reading, forecasting):
        command.add_argument("file", type=Path, metavar="FILE", help="a CSV, TSV or xlsx file of cases")
        add_reading_flags(command)
    forecasting.add_argument("--weeks", type=int, required=True, metavar="N", help="weeks ahead")
    add_command(group, data)


def add_reading_flags(command: ArgumentParser) -> None:
    """The flags that say how to read a case file."""
    command.add_argument("--column", metavar="NAME", help="the counts to take (default: confirmed)")
    command.add_argument("--state", metavar="NAME", help="one state of a by-state file")
    command.add_argument("--date", metavar="COLUMN", help="the column that dates each row")
    about = "keep the rows that have this value; repeat it for more columns or more values"
    command.add_argument("--where", nargs=2, action="append", metavar=("COLUMN", "VALUE"), help=about)
    about = "weeks from Monday (iso, the default) or from Sunday (mmwr, as in the United States)"
    command.add_argument("--calendar", type=str.lower, choices=["iso", "mmwr"], help=about)
    about = "what an absent row or a blank cell means"
    command.add_argument("--absent", type=str.lower, choices=["missing", "zero"], help=about)
    about = "the counts are running totals, which may restart at New Year: take differences"
    command.add_argument("--cumulative", action="store_true", help=about)
    about = "for rows with one case id, or for one place and date: add them all, or keep the first or last"
    command.add_argument("--repeats", type=str.lower, choices=["add", "first", "last"], help=about)
    about = "for a total row that does not match its parts: take it, skip it, or add it to them"
    command.add_argument("--totals", type=str.lower, choices=["take", "skip", "add"], help=about)


def reading_options(arguments: Namespace) -> dict[str, Any]:
    """Those flags, as the keywords of `read_cases`."""
    names = ("column", "state", "date", "where", "calendar", "absent", "repeats", "totals")
    options = {name: getattr(arguments, name, None) for name in names}
    return options | {"cumulative": getattr(arguments, "cumulative", False)}


def given_cases(file: Path, arguments: Namespace) -> Any:
    """The file as those flags read it. What the reader has to say of it goes to standard error."""
    from lassa_tools.surveillance.counts.cases import read_cases

    found = read_cases(file, **reading_options(arguments))
    warn([str(found.account), *found.notes])
    return found


def cases(arguments: Namespace) -> None:
    """Write a case file as weekly CSV."""
    weekly = given_cases(arguments.file, arguments).weekly
    weekly.to_csv(sys.stdout, float_format="%.15g", date_format="%Y-%m-%d", lineterminator="\n")


def forecast(arguments: Namespace) -> None:
    """Write a research forecast of reported cases as CSV."""
    from lassa_tools.surveillance.forecasts.forecast import forecast

    result = forecast(given_cases(arguments.file, arguments).weekly, arguments.weeks)
    warn(result.notes)
    result.quantiles.to_csv(
        sys.stdout, index=False, float_format="%.10g", date_format="%Y-%m-%d", lineterminator="\n"
    )


def data(_: Namespace) -> None:
    """Download the two national case series."""
    from lassa_core.locations import workspace
    from lassa_tools.surveillance.counts.download import download_all

    print(*download_all(workspace("downloads")), sep="\n")
