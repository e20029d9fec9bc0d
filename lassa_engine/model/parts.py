"""The parts from which a model is written."""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from lassa_engine.errors import InputError, located, quoted, unknown
from lassa_engine.reading import to_number

PROVENANCES = ("printed", "recovered", "assumed")  # of a paper's inputs
FITTED = "fitted"  # the provenance of an estimate from case counts
DEFAULT_SPREAD = 0.25
_BAD_NUMBER = re.compile(r"\s*[+-]?([\d\s.,%]*(e[+-]?\d+)?|nan|inf|infinity)\s*", re.IGNORECASE)
_EXAMPLES = {str: "text in quotes", list: "a list in [ ]", Mapping: "a table", bool: "true or false"}


@dataclass(frozen=True)
class Flow:
    """Individuals moving at `rate`, the whole flow. No source is a birth; no target is a death.

    Args:
        source: The state that they leave, or None.
        target: The state that they enter, or None.
        rate: An expression, such as "beta*S*I/N".
        infection: Whether the flow counts as new infections in the next-generation matrix.
    """

    source: str | None
    target: str | None
    rate: str
    infection: bool = False

    def __str__(self) -> str:
        return f"{self.source or 'birth'} -> {self.target or 'death'}"


@dataclass(frozen=True)
class Parameter:
    """A parameter or an initial value, with its plausible range and where it comes from.

    The unit "fraction" keeps the value at or below 1. A range that reaches below 0 allows negative values.

    Args:
        value: A number. Text such as "1/14" or "N - 1" becomes the `formula`, which a Model works out.
        range: The lowest and highest plausible values, for sliders and global sensitivity.
        description: What it is, in a few words.
        source: Where it is printed.
        unit: Its unit, as text.
        provenance: "printed", "recovered" (from a paper's results), "assumed" or "fitted" (to case counts).
        formula: The arithmetic that gives the value, if any.
    """

    value: float
    range: tuple[float, float] | None = None
    description: str = ""
    source: str = ""
    unit: str = ""
    provenance: str = "assumed"
    formula: str = ""

    def __post_init__(self) -> None:
        if self.range is not None:
            with located("range"):
                low, high = checked_range(self.range)
                object.__setattr__(self, "range", (low, high))
                self.checked(high)
        if is_formula(self.value):
            object.__setattr__(self, "formula", self.value)
            object.__setattr__(self, "value", math.nan)
        elif not (self.formula and self.value != self.value):  # NaN until a Model works it out
            object.__setattr__(self, "value", self.checked(self.value))

    @property
    def is_fraction(self) -> bool:
        """Whether the unit is "fraction"."""
        return self.unit.strip().casefold() == "fraction"

    @property
    def plausible(self) -> tuple[float, float]:
        """The stated range, or else 25% either side of the value."""
        if self.range is not None:
            return self.range
        high = self.value * (1 + DEFAULT_SPREAD)
        return self.value * (1 - DEFAULT_SPREAD), min(high, 1.0) if self.is_fraction else high

    def allows(self, numbers: np.ndarray) -> np.ndarray:
        """Which of the numbers this parameter can take."""
        lowest = -np.inf if self.range and self.range[0] < 0 else 0.0
        return np.isfinite(numbers) & (numbers >= lowest) & (numbers <= (1 if self.is_fraction else np.inf))

    def checked(self, value: object) -> float:
        """`value` as a float, if this parameter can take it."""
        number = to_number(value)
        if number < 0 and not (self.range and self.range[0] < 0):
            raise InputError(
                f"{number:g} is negative. Use 0 or more (only a quantity whose range reaches below 0 may be)."
            )
        if number > 1 and self.is_fraction:
            raise InputError(f"{number:g} is above 1, but this is a fraction. Use a value from 0 to 1.")
        return number


def is_formula(value: object) -> bool:
    """Whether a value is text that is more than a number."""
    try:
        to_number(value)
    except InputError:
        return isinstance(value, str) and not _BAD_NUMBER.fullmatch(value)
    return False


def checked_range(pair: object) -> tuple[float, float]:
    if not isinstance(pair, list | tuple) or len(pair) != 2:
        raise InputError(f"{quoted(pair)} is not a pair. Write it like [0.2, 0.5].")
    low, high = map(to_number, pair)
    if low > high:
        raise InputError(f"{low:g} is above {high:g}. Put the lower end first.")
    return low, high


def checked_table(table: object, kinds: Mapping[str, type], required: Collection[str] = ()) -> dict[str, Any]:
    """The table with its keys in lower case, if they are known, complete and of the right kinds."""
    if not isinstance(table, Mapping):
        raise InputError(f"{quoted(table)} must be a table with the keys {', '.join(kinds)}.")
    checked = {}
    for given, value in table.items():
        key = str(given).casefold()
        if key not in kinds:
            raise unknown("key", given, kinds)
        if key in checked:
            raise InputError(f"'{key}' is there twice. Keep one.")
        if not isinstance(value, kinds[key]):
            example = "written as [[flows]]" if key == "flows" else _EXAMPLES[kinds[key]]
            raise InputError(f"{key} = {quoted(value)} must be {example}.")
        checked[key] = value
    for key in required:
        if key not in checked:
            raise InputError(f"'{key}' is missing. Add it.")
    return checked
