"""Read a model file (TOML). The format is in docs/your-model.md."""

import re
import tomllib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from lassa_core.errors import InputError, located, quoted
from lassa_core.model.core import Model
from lassa_core.model.parts import PROVENANCES, Flow, Parameter, checked_table
from lassa_core.reading import read_text

MAX_BYTES = 1_000_000

_TABLES = ("states", "parameters", "definitions", "disease_free", "layout", "printed", "control")
_FILE = {"name": str, "time_unit": str, "infected": list, "cases": list, "period": object, "flows": list}
_FILE |= dict.fromkeys(_TABLES, Mapping)
_FLOW = {"from": str, "to": str, "rate": object, "infection": bool, "description": str}
_PARAMETER = {"value": object, "range": list, "description": str, "source": str, "unit": str}
# TOML wants quotes around a key with Greek letters; people do not type them.
_BARE_KEY = re.compile(
    r"(^[ \t]*(?:\[?(?:\w+\.)+)?|[{,][ \t]*)(\w*[^\W\x00-\x7f]\w*)(?=[ \t]*[=\]])", re.MULTILINE
)


def read_model(path: Path) -> Model:
    with located(path):
        text = read_text(path, MAX_BYTES)
        content = checked_table(parse_toml(text), _FILE, required=("states", "flows"))
        unsourced = "printed" if "printed" in content else "assumed"
        if "printed" in content:  # read again with numbers as text, so that 0.130 keeps its last digit
            content["printed"] = checked_table(parse_toml(text, _digits), _FILE)["printed"]
        for section in ("states", "parameters"):
            for name, item in content.get(section, {}).items():
                with located(f"{section}.{name}"):
                    content[section][name] = _parameter(item, unsourced)
        for index, item in enumerate(content["flows"]):
            with located(f"flow {index + 1}"):
                flow = checked_table(item, _FLOW, required=("rate",))
                content["flows"][index] = Flow(
                    flow.get("from") or None,
                    flow.get("to") or None,
                    flow["rate"],
                    flow.get("infection", False),
                )
        for key in ("infected", "cases"):
            if not all(isinstance(name, str) for name in content.get(key, [])):
                raise InputError(f'{key}: list names in quotes, like ["E", "I"].')
        return Model(**{"name": path.stem, **content})


def _digits(number: str) -> str:
    return number.replace("_", "")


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
    if fields.get("source", "").casefold() in PROVENANCES:
        fields["provenance"] = fields.pop("source").casefold()
    else:
        fields["provenance"] = "printed" if fields.get("source") else unsourced
    return Parameter(**fields)
