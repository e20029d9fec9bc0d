"""The cells of an Excel workbook, as text."""

import warnings
from pathlib import Path

from lassa_engine.errors import InputError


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
    import openpyxl  # slow to import, and most files are text

    # Its warnings are about styles. Threads share the filters, so this one is never taken back.
    warnings.filterwarnings("ignore", module="openpyxl")
    sheets = {}
    try:
        with path.open("rb") as file:
            for sheet in openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()  # some programs record a wrong size
                rows = (["" if cell is None else str(cell).strip() for cell in row] for row in sheet.values)
                sheets[sheet.title] = [(line, cells) for line, cells in enumerate(rows, 1) if any(cells)]
    except Exception:  # openpyxl passes on whatever its zip and XML readers raise
        raise InputError("this is not a readable .xlsx workbook. Save it again as .xlsx or CSV.") from None
    return sheets
