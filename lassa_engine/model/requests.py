"""Check the tables in which a model asks for more of its report: [printed] and [control]."""

from collections.abc import Collection, Mapping
from typing import Any

from lassa_engine.errors import InputError, located, quoted
from lassa_engine.model.expression import parse, resolve
from lassa_engine.model.objective import refuse_maximising
from lassa_engine.model.parts import Parameter, checked_range, checked_table
from lassa_engine.model.system import System
from lassa_engine.reading import to_number

_PRINTED: dict[str, type] = {"r0": object, "r0_formula": str}
_PRINTED |= dict.fromkeys(("indices", "blocks", "disease_free", "endemic", "inputs"), Mapping)
_CONTROL = {"until": object, "minimise": str, "bounds": Mapping}


def checked_printed(given: Mapping[str, object], system: System) -> dict[str, Any]:
    """What a paper prints, as text, so that the number of its digits is kept."""
    with located("printed"):
        printed = checked_table(given, _PRINTED)
    if "r0" in printed:
        with located("printed.r0"):
            printed["r0"] = _as_printed(printed["r0"], None)
    if "r0_formula" in printed:
        with located("printed.r0_formula"):
            parse(printed["r0_formula"], system.names)
    for table, kind, known, formula_names in (
        ("indices", "parameter", system.parameters + system.states, None),
        ("blocks", "infected state", system.named(system.infected), system.names),
        ("disease_free", "state", system.states, system.names),
        ("endemic", "state", system.states, system.names),
        ("inputs", "parameter", system.parameters + system.states, None),
    ):
        if table in printed:
            rows, printed[table] = printed[table], {}
            for name, value in rows.items():
                with located(f"printed.{table}.{name}"):
                    printed[table][resolve(name, known, kind)] = _as_printed(value, formula_names)
    return printed


def _as_printed(value: object, formula_names: Collection[str] | None) -> str:
    """The text of a number or, where there are names for one, of a formula."""
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise InputError(f'{quoted(value)} must be text in quotes, with the digits as printed, like "0.130".')
    text = str(value).strip().replace("\u2212", "-")
    if formula_names is None:
        to_number(text)
    else:
        parse(text, formula_names)
    return text


def checked_control(
    given: Mapping[str, object], system: System, parameters: Mapping[str, Parameter]
) -> dict[str, Any]:
    """An optimal-control problem: its last time, its running cost and each control's bounds."""
    if not given:
        return {}
    refuse_maximising(given)
    with located("control"):
        control = checked_table(given, _CONTROL, required=_CONTROL)
    with located("control.until"):
        if (until := to_number(control["until"])) <= 0:
            raise InputError("give a time above 0.")
    with located("control.minimise"):
        parse(control["minimise"], system.names)
    if not control["bounds"]:
        raise InputError("control.bounds: name at least one parameter, like { u = [0, 0.9] }.")
    bounds = {}
    for given_name, pair in control["bounds"].items():
        with located(f"control.bounds.{given_name}"):
            name = resolve(given_name, parameters, "parameter")
            bounds[name] = [parameters[name].checked(end) for end in checked_range(pair)]
    return {"until": until, "minimise": control["minimise"], "bounds": bounds}
