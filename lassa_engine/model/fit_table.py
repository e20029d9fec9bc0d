"""Check [fit], the table in which a model says what to estimate from case counts."""

from collections.abc import Collection, Mapping
from typing import Any

from lassa_engine.errors import InputError, located
from lassa_engine.model.expression import resolve
from lassa_engine.model.parts import Parameter, checked_range, checked_table

_KEYS = {"free": Mapping, "entering": list, "reporting": object}


def checked_fit(
    given: Mapping[str, object], inputs: Mapping[str, Parameter], states: Collection[str]
) -> dict[str, Any]:
    """The free values with their bounds, the states that a case enters, and the bounds of the reporting."""
    with located("fit"):
        table = checked_table(given, _KEYS)
    if "free" in table:
        with located("fit.free"):
            table["free"] = checked_free(table["free"], inputs)
    if "entering" in table:
        with located("fit.entering"):
            if not table["entering"] or not all(isinstance(name, str) for name in table["entering"]):
                raise InputError('list states in quotes, like ["I"].')
            table["entering"] = [resolve(name, states, "state") for name in table["entering"]]
    if "reporting" in table:
        with located("fit.reporting"):
            table["reporting"] = checked_bounds(table["reporting"], Parameter(0))
    return table


def checked_free(free: Mapping[str, object], inputs: Mapping[str, Parameter]) -> dict[str, list[float]]:
    """The bounds of each free value, under its declared name."""
    bounds = {}
    for given, pair in free.items():
        name = resolve(given, inputs)
        with located(f"bounds of {name}"):
            bounds[name] = checked_bounds(pair, inputs[name])
    return bounds


def checked_bounds(pair: object, item: Parameter) -> list[float]:
    """The bounds, if they would do as a range, and each as a value of this input."""
    low, high = map(item.checked, checked_range(pair))
    if low == high:
        raise InputError("they are equal. To fix a value, set it in the model instead.")
    return [low, high]
