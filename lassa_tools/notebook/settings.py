"""The parameters that a notebook's source declares, so that a command can check values before it runs."""

import ast
import re
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from lassa_core import papers
from lassa_engine.errors import InputError, located, quoted, unknown
from lassa_engine.reading import read_text, to_number
from lassa_tools.notebook import checks
from lassa_tools.notebook.files import find_file, notebook_file
from lassa_tools.notebook.paper_inputs import PaperInputs

PAGE_SETTINGS = ("seed", "r0_samples", "run_samples", "output_dir")  # a paper's, besides its inputs
# The code from the line that tags a cell "parameters" up to the next cell.
_CELL = re.compile(r'^# %%[^\n]*tags=\[[^\n]*"parameters"[^\n]*\n(.*?)(?=^# %%|\Z)', re.MULTILINE | re.DOTALL)


def has_parameters(path: Path) -> bool:
    """False for a user's scratch notebook, which `lassa figures` leaves alone."""
    with located(path):
        return bool(_CELL.search(read_text(path)))


class Settings:
    """The `names` in a notebook's `parameters` cell, and the `literals` that it gives some of them.

    For a paper, its data folder says what each input can be. Any other name's default says it.
    """

    def __init__(self, notebook: str) -> None:
        self.notebook = notebook
        self._paper = PaperInputs(notebook) if notebook in papers.keys() else None
        self.model = self._paper.model if self._paper else None
        self.rows = self._paper.rows if self._paper else {}
        self.inputs = self._paper.values if self._paper else {}

        with located(notebook_file(notebook)):
            self.source = read_text(notebook_file(notebook))
            assigned = _assignments(self.source)
            self.names = [*self.rows, *PAGE_SETTINGS] if self._paper else list(assigned)
            self._defaults = _literals({name: assigned[name] for name in self.names if name in assigned})
            self.literals = self.checked(self._defaults)

    def checked(self, values: Mapping[str, object]) -> dict[str, object]:
        """The values as numbers, lists of numbers or text, whichever each name takes."""
        converted = {}
        for name, value in values.items():
            if name not in self.names:
                raise unknown(f"parameter of {self.notebook}", name, self.names)
            with located(name):
                converted[name] = self._kind(name)(value)
        if self._paper:
            self._paper.check_lengths(converted)
        return converted

    def _kind(self, name: str) -> checks.Kind:
        if self._paper and name in self.rows:
            return self._paper.kind(name)
        default = self._defaults.get(name)
        return _kind_by_name(name, default) or _kind_by_default(default)


def _kind_by_name(name: str, default: object) -> checks.Kind | None:
    """The kind of a parameter whose name says what it is for."""
    if name == "seed":
        return checks.seed
    if name == "output_dir":
        return checks.text
    if name in ("r0_samples", "run_samples"):
        return checks.sample_size_or_0 if default == 0 else checks.sample_size
    if name.endswith(("_samples", "_draws")) and _is_number(default):
        return checks.sample_size
    if name.startswith("t_") and _is_number(default):
        return checks.amount
    if name.endswith("_file") and isinstance(default, str):
        return lambda value: find_file(checks.text(value))
    return None


def _kind_by_default(default: Any) -> checks.Kind:
    if isinstance(default, str):
        return checks.text
    if isinstance(default, dict):
        return checks.table
    if isinstance(default, list | tuple) and all(map(_is_number, default)):
        return checks.numbers
    if _is_number(default):
        return partial(_number_like, default)
    return lambda value: value


def _number_like(default: float, value: object) -> float:
    """It may be negative only if the default is, and it stays an integer if both are whole."""
    number = to_number(value) if to_number(default) < 0 else checks.amount(value)
    return int(number) if isinstance(default, int) and number.is_integer() else number


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _assignments(source: str) -> dict[str, ast.expr]:
    """Each name that the `parameters` cell assigns, and what stands to the right of it."""
    cell = _CELL.search(source)
    if cell is None:
        raise InputError('there is no cell tagged "parameters". Add the tag in the property inspector.')
    try:
        statements = ast.parse(cell[1]).body
    except SyntaxError as error:
        raise InputError(f"the parameters cell is not valid Python at {quoted(error.text)}.") from None

    assigned = {}
    for statement in statements:
        match statement:
            case ast.Assign(targets=[ast.Name(name), *_], value=value):
                assigned[name] = value
            case ast.AnnAssign(target=ast.Name(name), value=ast.expr() as value):
                assigned[name] = value
    return assigned


def _literals(assigned: Mapping[str, ast.expr]) -> dict[str, object]:
    """Those that are plain values, and no look-up or other code."""
    values = {}
    for name, expression in assigned.items():
        with suppress(ValueError, TypeError):
            values[name] = ast.literal_eval(expression)
    return values
