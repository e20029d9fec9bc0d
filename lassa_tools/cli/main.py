"""The `lassa` command: its arguments and exit codes. Bad input exits with 2 and one message."""

import argparse
import io
import os
import signal
import sys
from collections.abc import Sequence
from typing import NoReturn

from lassa_engine.errors import LassaError
from lassa_tools.cli import (
    analyse_command,
    case_commands,
    control_command,
    fit_command,
    model_commands,
    notebook_commands,
)

_COMMANDS = (notebook_commands, model_commands, analyse_command, control_command, fit_command, case_commands)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"lassa: {message}. See `{self.prog} --help`.\n")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="lassa", description="Run, check and extend published Lassa fever models.")
    group = parser.add_subparsers(required=True, metavar="COMMAND")

    for module in _COMMANDS:
        module.register(group)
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
