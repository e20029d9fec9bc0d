"""Read the CSV files of inputs and of printed results, as a spreadsheet may have saved them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from lassa_engine.errors import InputError, located, quoted, unknown
from lassa_engine.model.parts import PROVENANCES, Parameter
from lassa_engine.reading import read_table, read_text, to_number

SWEEP_SUFFIX = "_values"


@dataclass(frozen=True)
class Sweep:
    """The values that one parameter takes in a figure. `about` holds their range and provenance."""

    values: tuple[float, ...]
    about: Parameter


@dataclass(frozen=True)
class Printed:
    """A number in a paper. It stays text, because its digits set the precision of the check."""

    value: str
    where: str


def named_rows(path: Path) -> Iterator[tuple[int, dict[str, str]]]:
    """Line numbers and rows of a table with the columns `name` and `value`, with decimal points."""
    table = read_table(
        path, lambda cells: {"name", "value"} <= {cell.casefold() for cell in cells}, "'name' and 'value'"
    )
    header = [cell.casefold() for cell in table.header]
    width = max(index for index, cell in enumerate(header) if cell) + 1
    uses_points = re.search(r"(^|[;\t|])\s*\"?0\.\d+\"?\s*($|[;\t|])", read_text(path), re.MULTILINE)
    uses_commas = re.search(r"(^|[;\t|\"])\s*0,\d+\s*($|[;\t|\"])", read_text(path), re.MULTILINE)
    seen: dict[str, int] = {}
    for line, cells in table.rows:
        with located(f"line {line}"):
            if any(cells[width:]):
                raise InputError("there are more cells than columns. Put text with a comma in quotes.")
            row = dict(zip(header, cells + [""] * len(header), strict=False))
            if cells == table.header or row["name"].startswith("#"):
                continue
            if not row["name"]:
                raise InputError("the name is empty. Fill it in, or remove the row.")
            if row["name"] in seen:
                raise InputError(f"{quoted(row['name'])} is on line {seen[row['name']]} too. Keep one.")
            seen[row["name"]] = line
            for column in row.keys() & {"value", "low", "high"}:
                row[column] = _with_points(row[column], bool(uses_commas and not uses_points))
        yield line, row


def _with_points(cell: str, file_uses_commas: bool) -> str:
    words = []
    for word in cell.split():
        thousands = re.fullmatch(r"-?[1-9]\d{0,2}([.,])\d{3}", word)
        if thousands and (thousands[1] == ",") != file_uses_commas:
            raise InputError(f"{quoted(word)} could be a decimal or thousands. Write it like 1.5 or 1500.")
        if re.fullmatch(r"-?\d{1,3}(,\d{3}){2,}(\.\d*)?|-?\d{1,3},\d{3}\.\d*", word):
            word = word.replace(",", "")
        words.append(re.sub(r"(?<=\d),(?=\d)", ".", word))
    return " ".join(words)


def read_inputs(path: Path) -> dict[str, Parameter | Sweep]:
    """Parameters, initial values, time spans, and sweeps (names that end in `_values`)."""
    inputs: dict[str, Parameter | Sweep] = {}
    with located(path):
        for line, row in named_rows(path):
            with located(f"line {line} ({row['name']})"):
                inputs[row["name"]] = _input(row)
    return inputs


def _input(row: dict[str, str]) -> Parameter | Sweep:
    provenance = row.get("provenance", "").casefold()
    if provenance not in PROVENANCES:
        raise unknown("provenance", provenance, PROVENANCES)
    ends = row.get("low", ""), row.get("high", "")
    if any(ends) and not all(ends):
        raise InputError("give both 'low' and 'high', or neither.")
    span = (to_number(ends[0]), to_number(ends[1])) if all(ends) else None
    is_sweep = row["name"].endswith(SWEEP_SUFFIX)
    values = number_list(row["value"]) if is_sweep else [to_number(row["value"])]
    texts = [row.get(column, "") for column in ("description", "source", "unit")]
    about = Parameter(values[0], span, texts[0], texts[1], texts[2], provenance)
    return Sweep(tuple(map(about.checked, values)), about) if is_sweep else about


def number_list(value: object) -> list[float]:
    """Numbers from a list, from one number, or from text such as "[0.1, 0.2]" or "0.1 0.2"."""
    if isinstance(value, str):
        value = [word for word in re.split(r"[\s,;]+", value.strip("[]() ")) if word]
    numbers = [to_number(item) for item in (value if hasattr(value, "__iter__") else [value])]
    if not numbers:
        raise InputError("the list is empty. Give at least one number.")
    return numbers


def read_printed(path: Path) -> dict[str, Printed]:
    printed = {}
    with located(path):
        for line, row in named_rows(path):
            with located(f"line {line} ({row['name']})"):
                to_number(row["value"])
            printed[row["name"]] = Printed(row["value"].replace("\u2212", "-"), row.get("where", ""))
    return printed
