"""The cells of an Excel workbook, as text."""

import warnings
from pathlib import Path
from typing import Any

from lassa_engine.errors import InputError
from lassa_tools.surveillance.counts.cells import UNSAVED

_Row = list[str | None]


def is_workbook(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            mark = file.read(4)
    except OSError:
        return False  # the text reader says why
    if mark == b"\xd0\xcf\x11\xe0":
        raise InputError("this is an old or password-protected Excel file. Save it as plain .xlsx or CSV.")
    return mark == b"PK\x03\x04"


def read_workbook(path: Path) -> dict[str, list[tuple[int, list[str]]]]:
    """The rows of each sheet that are not empty, with their numbers."""
    # Its warnings are about styles. Threads share the filters, so this one is never taken back.
    warnings.filterwarnings("ignore", module="openpyxl")
    try:
        sheets = _texts(path, results=False)
        if any(UNSAVED in row for rows in sheets.values() for row in rows):
            stored = _texts(path, results=True)
            sheets = {name: list(map(_with_results, rows, stored[name])) for name, rows in sheets.items()}
    except Exception:  # openpyxl passes on whatever its zip and XML readers raise
        raise InputError("this is not a readable .xlsx workbook. Save it again as .xlsx or CSV.") from None
    return {
        name: [(line, [cell or "" for cell in row]) for line, row in enumerate(rows, 1) if any(row)]
        for name, rows in sheets.items()
    }


def _texts(path: Path, results: bool) -> dict[str, list[_Row]]:
    """openpyxl gives either the formulas, which become UNSAVED, or the `results` stored for them."""
    import openpyxl  # slow to import, and most files are text

    sheets = {}
    with path.open("rb") as file:
        for sheet in openpyxl.load_workbook(file, read_only=True, data_only=results).worksheets:
            sheet.reset_dimensions()  # some programs record a wrong size
            sheets[sheet.title] = [list(map(_text, row)) for row in sheet.rows]
    return sheets


def _text(cell: Any) -> str | None:
    if cell.data_type == "f":
        return UNSAVED
    if cell.value is None:
        return "" if cell.data_type == "str" else None  # a formula's result may be an empty text
    return str(cell.value).strip()


def _with_results(row: _Row, results: _Row) -> _Row:
    return [cell if result is None else result for cell, result in zip(row, results, strict=True)]
