"""How far a result can move if a paper's table rounded its inputs."""

from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal

import numpy as np

from lassa_engine.formats.input_file import Sweep
from lassa_engine.model.parts import Parameter
from lassa_tools import text
from lassa_tools.audit.trial import Trial

EXPLAINS = "Rounding of the printed inputs would explain it"
_SHOWN_DIGITS = 2  # of a range's width, so that its ends differ in print


def half_unit(typed: str) -> float:
    """The most that rounding can have moved a number. One with a single significant digit is exact.

    Zeros count after a decimal point, and not at the end of a whole number: 0.10 has two digits, 1000 one.
    """
    number = Decimal(typed)
    if "." not in typed:
        number = number.normalize()
    _, digits, exponent = number.as_tuple()
    return 10.0 ** int(exponent) / 2 if len(digits) > 1 else 0.0


def unrounded(rows: Mapping[str, Parameter | Sweep], typed: Mapping[str, str]) -> dict[str, list[float]]:
    """The least and the most that each printed input may have been, if it may have been rounded.

    `typed` gives the text of those whose final zeros a float does not keep.
    """
    bounds = {}
    for name, row in rows.items():
        if isinstance(row, Sweep) or row.provenance != "printed" or row.formula:
            continue
        is_as_typed = name in typed and float(typed[name]) == row.value
        half = half_unit(typed[name] if is_as_typed else repr(row.value).removesuffix(".0"))
        if half:
            ends = row.value + np.array([-half, half])
            bounds[name] = np.where(row.allows(ends), ends, row.value).tolist()
    return bounds


def each_moved(
    measure: Callable[[Trial], np.ndarray], own: Trial, bounds: Mapping[str, list[float]]
) -> tuple[float, np.ndarray, np.ndarray]:
    """A measure at the printed inputs, with each alone at its lower bound, and with each at its upper."""
    middle, low, high = _choices(own, bounds)
    is_moved = np.eye(len(bounds), dtype=bool)
    rows = np.vstack([middle, np.where(is_moved, low, middle), np.where(is_moved, high, middle)])
    values = measure(_versions(own, bounds, rows))
    lowered, raised = values[1:].reshape(2, -1)
    return float(values[0]), lowered, raised


def reach(
    measure: Callable[[Trial], np.ndarray], own: Trial, bounds: Mapping[str, list[float]]
) -> tuple[float, float]:
    """The least and the most of a measure, with the inputs within their `bounds`.

    Each input is moved alone, to see which way it acts. Then all are moved so as to act together.
    """
    unmoved, lowered, raised = each_moved(measure, own, bounds)
    if np.isnan(unmoved) or not bounds:
        return unmoved, unmoved
    by_choice = np.array([np.full(len(bounds), unmoved), lowered, raised])
    corners = [
        np.choose(pick(by_choice, axis=0), _choices(own, bounds)) for pick in (np.nanargmin, np.nanargmax)
    ]
    values = np.append(by_choice, measure(_versions(own, bounds, np.array(corners))))
    return float(np.nanmin(values)), float(np.nanmax(values))


def _choices(own: Trial, bounds: Mapping[str, list[float]]) -> np.ndarray:
    """Three rows: the printed inputs, their lower bounds and their upper bounds."""
    return np.array([[own.draws[name][0], *ends] for name, ends in bounds.items()]).reshape(-1, 3).T


def _versions(own: Trial, names: Iterable[str], rows: np.ndarray) -> Trial:
    return own.repeated(len(rows)).at(**dict(zip(names, rows.T, strict=True)))


def note(low: float, high: float) -> str:
    """The sentence that gives the range, with enough digits to tell its ends apart."""
    alike = int(np.log10(max(abs(low), abs(high)) / (high - low))) + 1 if high > low else 0
    least, most = (text.number(end, max(alike + _SHOWN_DIGITS, 4)) for end in (low, high))
    return f"{EXPLAINS}: within their last digits, the value runs from {least} to {most}."
