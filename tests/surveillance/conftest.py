import re
import shlex
from argparse import ArgumentParser

import pytest

from lassa_engine.errors import InputError
from lassa_tools.cli.case_commands import add_reading_flags, reading_options
from lassa_tools.surveillance.counts.cases import read_cases


@pytest.fixture
def read(tmp_path):
    def saved_and_read(text, encoding="utf-8", **options):
        (tmp_path / "cases.csv").write_bytes(text.encode(encoding))
        return read_cases(tmp_path / "cases.csv", **options)

    return saved_and_read


WORD = r"""(?: (?:"[^"]*"|'[^']*'|[\w.-]*\w))"""
ADVICE = re.compile(rf"(?<=[Ll]eave out )--\w+|--cumulative|--where{WORD}{{2}}|--\w+{WORD}")
MOST_STEPS = 6


def advised(message, options):
    """For each flag that a message names, the options after adding it, or leaving it out if it says so."""
    parser = ArgumentParser()
    add_reading_flags(parser)
    flags = list(ADVICE.finditer(message))
    assert len(flags) == len(re.findall(r"--\w", message)), message
    for flag in flags:
        name = flag[0].split()[0].removeprefix("--")
        if message[: flag.start()].casefold().endswith("leave out "):
            yield options | {name: None}
            continue
        value = reading_options(parser.parse_args(shlex.split(flag[0])))[name]
        if name == "where":
            before = options.get("where") or []
            value = [*(before.items() if isinstance(before, dict) else before), *value]
        yield options | {name: value}


def outcomes(path, options, refusals=()):
    """Each read that the advice leads to, with its options. No advice may lead to an earlier refusal."""
    try:
        return [(options, read_cases(path, **options))]
    except InputError as error:
        message = str(error).removeprefix(str(path))
    assert message not in refusals and len(refusals) < MOST_STEPS, (options, refusals, message)
    assert not (refusals and re.match(": (unknown|no row has)", message)), (options, refusals, message)
    steps = advised(message, options)
    return [found for step in steps for found in outcomes(path, step, (*refusals, message))]


@pytest.fixture
def follow(tmp_path):
    """Read a file or a text, and obey each flag in each refusal, as a user who knows no more would."""

    def every_outcome(file, **options):
        if isinstance(file, str):
            (tmp_path / "followed.csv").write_text(file, encoding="utf-8")
            file = tmp_path / "followed.csv"
        return outcomes(file, options)

    return every_outcome
