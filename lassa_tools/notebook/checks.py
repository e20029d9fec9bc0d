"""The kinds of value that a notebook's parameters take.

Each function gives the value as its kind, or refuses it. The `lassa` command converts its text with them,
and a notebook passes them to `require`.
"""

import json
import os
from collections.abc import Callable, Collection
from contextlib import suppress
from numbers import Integral

from lassa_engine.errors import InputError, located, quoted
from lassa_engine.formats.input_file import number_list
from lassa_engine.model.parts import Parameter
from lassa_engine.reading import to_number

# The limits of global_sensitivity.
_FEWEST_SAMPLES = 8
_MOST_SAMPLES = 2**20
_HIGHEST_SEED = 2**32

Kind = Callable[[object], object]


def require(kind: Kind, /, **values: object) -> None:
    """Refuse, by its name, a value that is not of this `kind` as it stands. Nothing is converted."""
    for name, value in values.items():
        with located(name):
            converted = kind(value)
            if not _is_same(value, converted):
                raise InputError(f"write {quoted(value)} as {quoted(converted)}.")


def _is_same(value: object, converted: object) -> bool:
    if isinstance(converted, list):
        return isinstance(value, Collection) and list(value) == converted
    if isinstance(converted, int):
        return isinstance(value, Integral)
    return value == converted


def amount(value: object) -> float:
    """A number of 0 or more."""
    return Parameter(0).checked(value)


def span(value: object) -> float:
    time = amount(value)
    if time == 0:
        raise InputError("a time span must be above 0.")
    return time


def numbers(value: object) -> list[float]:
    return number_list(value)


def seed(value: object) -> int:
    return _whole_number(value, 0, _HIGHEST_SEED)


def sample_size(value: object) -> int:
    return _whole_number(value, _FEWEST_SAMPLES, _MOST_SAMPLES)


def sample_size_or_0(value: object) -> int:
    """0 leaves the size to whatever takes the samples."""
    return 0 if to_number(value) == 0 else sample_size(value)


def _whole_number(value: object, least: int, most: int) -> int:
    number = to_number(value)
    if not number.is_integer() or not least <= number <= most:
        raise InputError(f"{quoted(value)} will not do. Use a whole number from {least} to a million.")
    return int(number)


def text(value: object) -> str:
    if not isinstance(value, str | os.PathLike | int | float):
        raise InputError(f"{quoted(value)} is not text. Put it in quotes.")
    return str(value)


def table(value: object) -> dict:
    """A dictionary, or one written as JSON."""
    if isinstance(value, str):
        with suppress(ValueError, RecursionError):
            value = json.loads(value)
    if not isinstance(value, dict):
        raise InputError(f'{quoted(value)} is not a table of values. Write it like {{"beta": 0.3}}.')
    return value
