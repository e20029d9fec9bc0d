"""Read a model file (TOML). The format is in docs/your-model.md."""

import re
import tomllib
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from lassa_core.errors import InputError, located, quoted, unknown
from lassa_core.model.core import Model
from lassa_core.model.parts import PROVENANCES, Flow, Parameter
from lassa_core.reading import read_text

MAX_BYTES = 1_000_000

_TABLES = ("states", "parameters", "definitions", "disease_free", "layout")
_FILE = {"name": str, "time_unit": str, "infected": list, "flows": list} | dict.fromkeys(_TABLES, dict)
_FLOW = {"from": str, "to": str, "rate": object, "infection": bool, "description": str}
_PARAMETER = {"value": object, "range": list, "description": str, "source": str, "unit": str}
_EXAMPLES = {str: "text in quotes", list: "a list in [ ]", dict: "a table", bool: "true or false"}
# TOML wants quotes around a key with Greek letters; people do not type them.
_BARE_KEY = re.compile(r"(^[ \t]*(?:\[\w+\.)?|[{,][ \t]*)(\w*[^\W\x00-\x7f]\w*)(?=[ \t]*[=\]])", re.MULTILINE)


def read_model(path: Path) -> Model:
    with located(path):
        content = _checked(parse_toml(read_text(path, MAX_BYTES)), _FILE, required=("states", "flows"))
        for section in ("states", "parameters"):
            for name, item in content.get(section, {}).items():
                with located(f"{section}.{name}"):
                    content[section][name] = _parameter(item)
        for index, item in enumerate(content["flows"]):
            with located(f"flow {index + 1}"):
                flow = _checked(item, _FLOW, required=("rate",))
                content["flows"][index] = Flow(
                    flow.get("from") or None,
                    flow.get("to") or None,
                    flow["rate"],
                    flow.get("infection", False),
                )
        if not all(isinstance(name, str) for name in content.get("infected", [])):
            raise InputError('infected: list names in quotes, like ["E", "I"].')
        return Model(**{"name": path.stem, **content})


def parse_toml(text: str) -> dict[str, Any]:
    """TOML, allowing Greek keys without quotes and no-break spaces. An error quotes its line."""
    problem = ""
    for attempt in (text, _BARE_KEY.sub(r'\1"\2"', text.replace("\xa0", " "))):
        try:
            return tomllib.loads(attempt)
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


def _parameter(item: object) -> Parameter:
    fields: dict[str, Any] = (
        _checked(item, _PARAMETER, required=("value",)) if isinstance(item, dict) else {"value": item}
    )
    if fields.get("source", "").casefold() in PROVENANCES:
        fields["provenance"] = fields.pop("source").casefold()
    elif fields.get("source"):
        fields["provenance"] = "printed"
    return Parameter(**fields)


def _checked(table: object, kinds: Mapping[str, type], required: Collection[str]) -> dict[str, Any]:
    """The table with its keys in lower case, if they are known, complete and of the right kinds."""
    if not isinstance(table, dict):
        raise InputError(f"{quoted(table)} must be a table with the keys {', '.join(kinds)}.")
    checked = {}
    for given, value in table.items():
        key = given.casefold()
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
