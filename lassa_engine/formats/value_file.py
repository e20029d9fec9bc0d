"""Read a parameter file (`-f`): names and values as YAML, JSON, TOML or CSV."""

import re
from pathlib import Path

import yaml

from lassa_engine.errors import InputError, located, quoted
from lassa_engine.formats.input_file import named_rows
from lassa_engine.formats.model_file import MAX_BYTES, parse_toml
from lassa_engine.reading import read_text


def read_values(path: Path) -> dict[str, object]:
    """Values stay as they were typed, so `1e-3` and `010` mean what they do on the command line."""
    with located(path):
        text, suffix = read_text(path, MAX_BYTES), path.suffix.casefold()
        if suffix in (".csv", ".tsv"):
            values: dict[str, object] = {row["name"]: row["value"] for _, row in named_rows(path)}
        else:
            values = parse_toml(text) if suffix == ".toml" else _parse_yaml(text)
        if not values:
            raise InputError("the file holds no values. Add some, or leave out -f.")
        return values


def _parse_yaml(text: str) -> dict[str, object]:
    try:
        # Nodes, not objects: nothing is constructed, and a name that is there twice can be seen.
        root = yaml.compose(re.sub(r"[\t\xa0]", " ", text), yaml.BaseLoader)
    except (yaml.YAMLError, RecursionError) as error:
        mark = getattr(error, "problem_mark", None)
        place = f"line {mark.line + 1}" if mark else "this"
        raise InputError(f"{place} is not valid YAML. Write one `name: value` on each line.") from None
    if root is not None and not isinstance(root, yaml.MappingNode):
        raise InputError("expected names with values. Write one `name: value` on each line.")
    values: dict[str, object] = {}
    for key, node in root.value if root else []:
        with located(f"line {key.start_mark.line + 1}"):
            items = node.value if isinstance(node, yaml.SequenceNode) else [node]
            if not all(isinstance(item, yaml.ScalarNode) for item in [key, *items]):
                raise InputError("give a name one value, or a list such as [0.1, 0.2].")
            if key.value in values:
                raise InputError(f"{quoted(key.value)} is there twice. Keep one.")
            values[key.value] = (
                [item.value for item in items] if isinstance(node, yaml.SequenceNode) else node.value
            )
    return values
