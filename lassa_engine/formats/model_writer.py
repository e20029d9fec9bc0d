"""Write a model as a model file with flows."""

import json
import numbers
import re
from collections.abc import Mapping

from lassa_engine.formats.model_file import as_table
from lassa_engine.model.model import Model


def as_toml(model: Model) -> str:
    """Text that `lc.load` reads back as the same model. What deriving its flows found becomes comments."""
    table = as_table(model)
    flows = table.pop("flows")
    sections = {key: table.pop(key) for key in list(table) if isinstance(table[key], Mapping)}
    lines = [f"# {finding}" for finding in model.derivation.findings] if model.derivation else []
    lines += [_pair(key, value) for key, value in table.items()]
    lines += ["flows = [", *(f"  {_value(flow)}," for flow in flows), "]"]
    for title, section in sections.items():
        lines += ["", f"[{title}]", *(_pair(key, value) for key, value in section.items())]
    return "\n".join(lines) + "\n"


def _pair(key: str, value: object) -> str:
    return f"{key if re.fullmatch(r'[A-Za-z0-9_]+', key) else _value(key)} = {_value(value)}"


def _value(value: object) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(_pair(key, item) for key, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return repr(float(value)).removesuffix(".0")
    # JSON's escapes are TOML's too, but it leaves these two characters bare.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", r"\u007f").replace("\ufeff", r"\ufeff")
