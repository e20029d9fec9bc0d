"""The `lassa` command: its arguments and exit codes. Bad input exits with 2 and one message."""

import argparse
import io
import os
import re
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from lassa_core import commands
from lassa_core.errors import LassaError


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"lassa: {message}. See `{self.prog} --help`.\n")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="lassa", description="Run, check and extend published Lassa fever models.")
    group = parser.add_subparsers(required=True, metavar="COMMAND")

    def add(name: str, *shared: str) -> argparse.ArgumentParser:
        function = getattr(commands, name)
        command = group.add_parser(name, help=function.__doc__, description=function.__doc__)
        command.set_defaults(run=function)
        # Let -1e-3 through as a value, so that it gets the message about negative rates.
        command._negative_number_matcher = re.compile(r"-(\d|\.\d|inf)")
        if "model" in shared:
            command.add_argument("model", metavar="MODEL", help="a paper's key, or a model file")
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
        if "cases" in shared:
            command.add_argument("file", type=Path, metavar="FILE", help="a CSV, TSV or xlsx file of cases")
            command.add_argument("--column", metavar="NAME", help="the counts to take (default: confirmed)")
            command.add_argument("--state", metavar="NAME", help="one state of a by-state file")
        return command

    add("figures", "notebooks", "values", "out")
    simulate = add("simulate", "model", "values")
    simulate.add_argument("--until", required=True, metavar="T", help="the last time")
    simulate.add_argument(
        "--points", type=int, default=101, metavar="N", help="times from 0 to T (default: 101)"
    )
    add("analyse", "model", "values").add_argument("--json", action="store_true", help="write JSON")
    add("report", "model", "values", "out")
    add("export", "model", "values").add_argument("-o", "--out", type=Path, required=True, metavar="FILE.xml")
    add("cases", "cases")
    add("forecast", "cases").add_argument("--weeks", type=int, required=True, metavar="N", help="weeks ahead")
    add("data")
    add("verify", "notebooks")
    add("html")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # Windows would encode a pipe in a code page without Greek
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    arguments = _parser().parse_args(argv)
    # jsonschema, which Jupyter imports, spends seconds on this grammar for a format that no notebook has.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        return arguments.run(arguments) or 0
    except LassaError as error:
        print(f"lassa: {error}", file=sys.stderr)
        return error.exit_code
    except BrokenPipeError:  # as after `| head`; Python would complain again when it flushes at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        print(
            f"lassa: {error.filename or 'output'}: {error.strerror}. Check the path, and close the file.",
            file=sys.stderr,
        )
        return 2
    except KeyboardInterrupt:
        print("lassa: interrupted. Earlier results are unchanged.", file=sys.stderr)
        return 130
