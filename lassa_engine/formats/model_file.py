"""Read a model file (TOML). The format is in docs/your-model.md."""

import re
import tomllib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from lassa_engine.errors import InputError, located, quoted
from lassa_engine.model.expression import resolve
from lassa_engine.model.model import Model
from lassa_engine.model.parts import FITTED, PROVENANCES, Flow, Parameter, checked_table
from lassa_engine.reading import read_text

MAX_BYTES = 1_000_000

_PROVENANCES = (*PROVENANCES, FITTED)
_REQUESTS = ("printed", "control", "fit")
_TABLES = ("states", "equations", "parameters", "definitions", "disease_free", "layout", *_REQUESTS)
_LISTS = ("infected", "cases", "outputs", "infections", "flows")
_FILE = {"name": str, "time_unit": str, "period": object}
_FILE |= dict.fromkeys(_LISTS, list) | dict.fromkeys(_TABLES, Mapping)
_FLOW = {"from": str, "to": str, "rate": object, "infection": bool, "description": str}
_PARAMETER = {"value": object, "range": list, "description": str, "source": str, "unit": str}
_PARAMETER |= {"provenance": str}
_FINAL_ZERO = re.compile(r"[+-]?\d*\.\d*0([eE][+-]?\d+)?")
# TOML wants quotes around a key with Greek letters; people do not type them.
_BARE_KEY = re.compile(
    r"(^[ \t]*(?:\[?(?:\w+\.)+)?|[{,][ \t]*)(\w*[^\W\x00-\x7f]\w*)(?=[ \t]*[=\]])", re.MULTILINE
)


def read_model(path: Path) -> Model:
    with located(path):
        text = read_text(path, MAX_BYTES)
        content = checked_table(parse_toml(text), _FILE)
        if "printed" in content:  # read again with numbers as text, so that 0.130 keeps its last digit
            typed = checked_table(parse_toml(text, _digits), _FILE)
            content["printed"] = _with_final_zeros(typed)
        return from_table({"name": path.stem, **content})


def from_table(table: Mapping[str, Any]) -> Model:
    """The model that a file's content describes."""
    content = checked_table(table, _FILE, required=("states",))
    unsourced = "printed" if "printed" in content else "assumed"
    for section in ("states", "parameters"):
        given, content[section] = content.get(section, {}), {}
        for name, item in given.items():
            with located(f"{section}.{name}"):
                content[section][name] = _parameter(item, unsourced)
    if "flows" in content:
        content["flows"] = [_flow(number, item) for number, item in enumerate(content["flows"], start=1)]
    for key in ("infected", "cases", "outputs"):
        if not all(isinstance(name, str) for name in content.get(key, [])):
            raise InputError(f'{key}: list names in quotes, like ["E", "I"].')
    return Model(**content)


def as_table(model: Model) -> dict[str, Any]:
    """A model as flows, in the plain data of a model file. `from_table` reads it back with nothing lost."""
    unsourced = "printed" if model.printed else "assumed"
    flows = [
        {"from": flow.source, "to": flow.target, "rate": flow.rate, "infection": flow.infection or None}
        for flow in model.flows
    ]
    table = {
        "name": model.name,
        "time_unit": model.time_unit,
        "infected": list(model.infected),
        "cases": list(model.cases),
        "outputs": list(model.outputs),
        "flows": [{key: value for key, value in flow.items() if value is not None} for flow in flows],
        "states": {name: _as_entry(item, unsourced) for name, item in model.states.items()},
        "parameters": {name: _as_entry(item, unsourced) for name, item in model.parameters.items()},
        **model.typed,
        "layout": {name: list(place) for name, place in model.layout.items()},
        "printed": model.printed,
        "control": model.control,
        "fit": model.fit,
    }
    return {key: value for key, value in table.items() if value or key == "name"}


def _as_entry(item: Parameter, unsourced: str) -> object:
    about = {
        "range": list(item.range or ()),
        "description": item.description,
        "unit": item.unit,
        "source": item.source,
    }
    if not item.source and item.provenance != unsourced:
        about["source"] = item.provenance
    elif item.source and (item.provenance != "printed" or item.source.casefold() in _PROVENANCES):
        about["provenance"] = item.provenance
    value, given = item.formula or item.value, {key: text for key, text in about.items() if text}
    return {"value": value, **given} if given else value


def _flow(number: int, item: object) -> Flow:
    with located(f"flow {number}"):
        flow = checked_table(item, _FLOW, required=("rate",))
    return Flow(flow.get("from") or None, flow.get("to") or None, flow["rate"], flow.get("infection", False))


def _digits(number: str) -> str:
    return number.replace("_", "")


def _with_final_zeros(typed: Mapping[str, Any]) -> dict[str, Any]:
    """The [printed] table, with the text of each input such as 0.10, whose last digit a float would lose."""
    inputs = {}
    for name, item in {**typed.get("states", {}), **typed.get("parameters", {})}.items():
        value = item.get("value") if isinstance(item, Mapping) else item
        if isinstance(value, str) and _FINAL_ZERO.fullmatch(value):
            inputs[name] = value
    with located("printed"):
        stated = typed["printed"].get("inputs", {})
        inputs |= checked_table({"inputs": stated}, {"inputs": Mapping})["inputs"]
    return {**typed["printed"], "inputs": inputs} if inputs else dict(typed["printed"])


def parse_toml(text: str, parse_float: Callable[[str], object] = float) -> dict[str, Any]:
    """TOML, allowing Greek keys without quotes and no-break spaces. An error quotes its line."""
    problem = ""
    for attempt in (text, _BARE_KEY.sub(r'\1"\2"', text.replace("\xa0", " "))):
        try:
            return tomllib.loads(attempt, parse_float=parse_float)
        except RecursionError:
            raise InputError("the brackets are nested too deeply.") from None
        except ValueError as error:
            problem = str(error)
    place = re.search(r"at line (\d+)", problem)
    line = text.split("\n")[int(place[1]) - 1] if place else text.rstrip().split("\n")[-1]
    raise InputError(
        f"{problem}: {quoted(line.strip())}. Write each key once, put text in straight quotes, "
        "and write numbers like 0.5 or 1e-3."
    )


def _parameter(item: object, unsourced: str) -> Parameter:
    fields: dict[str, Any] = (
        checked_table(item, _PARAMETER, required=("value",)) if isinstance(item, dict) else {"value": item}
    )
    if "provenance" in fields:
        fields["provenance"] = resolve(fields["provenance"].casefold(), _PROVENANCES, "provenance")
    elif fields.get("source", "").casefold() in _PROVENANCES:
        fields["provenance"] = fields.pop("source").casefold()
    else:
        fields["provenance"] = "printed" if fields.get("source") else unsourced
    return Parameter(**fields)
