"""A notebook's parameters and their check, which runs both before the kernel starts and inside it."""

import ast
import json
import os
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from lassa_core import papers
from lassa_core.locations import shipped
from lassa_engine.errors import InputError, located, quoted, unknown
from lassa_engine.formats.input_file import SWEEP_SUFFIX, Sweep, number_list, read_inputs
from lassa_engine.model.parts import Parameter
from lassa_engine.reading import read_text, to_number

PAGE_SETTINGS = ("seed", "r0_samples", "run_samples", "output_dir")
_CELL = re.compile(r'^# %%[^\n]*tags=\[[^\n]*"parameters"[^\n]*\n(.*?)(?=^# %%|\Z)', re.MULTILINE | re.DOTALL)


def notebook_file(name: str) -> Path:
    return shipped("notebooks", f"{name}.py")


def has_parameters(path: Path) -> bool:
    """False for a user's scratch notebook, which `lassa figures` leaves alone."""
    with located(path):
        return bool(_CELL.search(read_text(path)))


class Settings:
    """The names in a notebook's `parameters` cell. For a paper, its data folder says what each can be."""

    def __init__(self, notebook: str) -> None:
        self.notebook = notebook
        self.model = papers.load(notebook) if notebook in papers.keys() else None
        self.rows = read_inputs(papers.inputs_file(notebook)) if self.model else {}
        self.inputs = {
            name: list(row.values) if isinstance(row, Sweep) else row.value for name, row in self.rows.items()
        }
        with located(notebook_file(notebook)):
            self.source = read_text(notebook_file(notebook))
            written = _assignments(self.source)
            self.names = [*self.rows, *PAGE_SETTINGS] if self.model else list(written)
            self.literals = {name: written[name] for name in self.names if written.get(name, ...) is not ...}
            self.literals = self.checked(self.literals)

    def checked(self, values: Mapping[str, object]) -> dict[str, object]:
        """The values as numbers, lists of numbers or text, whichever each name takes."""
        result = {}
        for name, value in values.items():
            if name not in self.names:
                raise unknown(f"parameter of {self.notebook}", name, self.names)
            with located(name):
                result[name] = self._value(name, value)
        together = papers.paper(self.notebook).swept_together if self.model else ()
        if len({len(number_list(result.get(name, self.inputs[name]))) for name in together}) > 1:
            raise InputError(f"{' and '.join(together)} move together. Give them the same length.")
        return result

    def _value(self, name: str, value: object) -> object:
        if name.endswith(SWEEP_SUFFIX) and self.model:
            swept = self.model.inputs[name.removesuffix(SWEEP_SUFFIX)]
            return [swept.checked(item) for item in number_list(value)]
        if name.startswith("t_") and (self.model or _is_number(self.literals.get(name))):
            if (span := Parameter(0).checked(value)) == 0 and self.model:
                raise InputError("a time span must be above 0.")
            return span
        if isinstance(row := self.rows.get(name), Parameter):
            return row.checked(value)
        is_count = name.endswith(("_samples", "_draws")) and _is_number(self.literals.get(name))
        if is_count or name in ("seed", "r0_samples", "run_samples"):
            least, count = 0 if name == "seed" else 8, to_number(value)
            if not count.is_integer() or not least <= count <= (2**32 if name == "seed" else 2**20):
                raise InputError(
                    f"{quoted(value)} will not do. Use a whole number from {least} to a million."
                )
            return int(count)
        default = self.literals.get(name, "" if name == "output_dir" else None)
        if isinstance(default, str):
            if not isinstance(value, str | os.PathLike | int | float):
                raise InputError(f"{quoted(value)} is not text. Put it in quotes.")
            return _found(str(value)) if name.endswith("_file") else str(value)
        if isinstance(default, list | tuple) and all(map(_is_number, default)):
            return number_list(value)
        if isinstance(default, dict) and isinstance(value, str):
            with suppress(ValueError, RecursionError):
                value = json.loads(value)
        if isinstance(default, dict) and not isinstance(value, dict):
            raise InputError(f'{quoted(value)} is not a table of values. Write it like {{"beta": 0.3}}.')
        if _is_number(default):
            amount = to_number(value) if to_number(default) < 0 else Parameter(0).checked(value)
            return int(amount) if isinstance(default, int) and amount.is_integer() else amount
        return value


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _found(file: str) -> str:
    """A notebook runs in notebooks/ under JupyterLab but above it under make, so a file may be in either."""
    if not file or file in papers.keys() or os.path.exists(file):  # noqa: PTH110 (never raises)
        return file
    places = [str(shipped(file)), str(shipped("notebooks", file))]
    return next(filter(os.path.isfile, places), file)


def _assignments(source: str) -> dict[str, object]:
    """What the `parameters` cell assigns; Ellipsis where that is no plain value."""
    cell = _CELL.search(source)
    if cell is None:
        raise InputError('there is no cell tagged "parameters". Add the tag in the property inspector.')
    try:
        statements = ast.parse(cell[1]).body
    except SyntaxError as error:
        raise InputError(f"the parameters cell is not valid Python at {quoted(error.text)}.") from None
    values: dict[str, object] = {}
    for statement in statements:
        match statement:
            case ast.Assign([ast.Name(name), *_], value) | ast.AnnAssign(
                ast.Name(name), _, ast.expr() as value
            ):
                values[name] = ...
                with suppress(ValueError, TypeError):
                    values[name] = ast.literal_eval(value)
    return values
