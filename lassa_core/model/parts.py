"""The parts from which a model is written."""

from dataclasses import dataclass

from lassa_core.errors import InputError, located, quoted
from lassa_core.reading import to_number

PROVENANCES = ("printed", "recovered", "assumed")
DEFAULT_SPREAD = 0.25


@dataclass(frozen=True)
class Flow:
    """Individuals moving at `rate`, the whole flow. No source is a birth; no target is a death.

    `infection` counts the flow as new infections in the next-generation matrix.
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
    """

    value: float
    range: tuple[float, float] | None = None
    description: str = ""
    source: str = ""
    unit: str = ""
    provenance: str = "assumed"

    def __post_init__(self) -> None:
        if self.range is not None:
            with located("range"):
                if not isinstance(self.range, list | tuple) or len(self.range) != 2:
                    raise InputError(f"{quoted(self.range)} is not a pair. Write it like [0.2, 0.5].")
                low, high = map(to_number, self.range)
                if low > high:
                    raise InputError(f"{low:g} is above {high:g}. Put the lower end first.")
                object.__setattr__(self, "range", (low, high))
                self.checked(high)
        object.__setattr__(self, "value", self.checked(self.value))

    @property
    def is_fraction(self) -> bool:
        return self.unit.strip().casefold() == "fraction"

    @property
    def plausible(self) -> tuple[float, float]:
        """The stated range, or else 25% either side of the value."""
        if self.range is not None:
            return self.range
        high = self.value * (1 + DEFAULT_SPREAD)
        return self.value * (1 - DEFAULT_SPREAD), min(high, 1.0) if self.is_fraction else high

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
