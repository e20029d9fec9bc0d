"""Text, tables and numbers as editors and spreadsheets save them. Every reader starts here."""

import codecs
import csv
import math
import numbers
import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from lassa_engine.errors import InputError, quoted

# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SEPARATORS = ",;\t|"
_HEADER_WITHIN = 50
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)


def read_text(path: Path, max_bytes: int | None = None) -> str:
    """Decode UTF-8, UTF-16, UTF-32 or Windows-1252, and end every line with a newline alone."""
    try:
        with path.open("rb") as file:
            raw = file.read(-1 if max_bytes is None else max_bytes + 1)
    except OSError as error:
        raise InputError(f"cannot read the file ({error.strerror}). Check the path.") from None
    if max_bytes is not None and len(raw) > max_bytes:
        raise InputError(f"the file is larger than the limit of {max_bytes:,} bytes.")
    for encoding in _likely_encodings(raw):
        try:
            text = raw.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            text = text.replace("\ufeff", "").removesuffix("\x1a")
            return re.sub(r"\r+\n|\r", "\n", text)
    raise InputError("this is not a text file in a known encoding. Save it as UTF-8 text.")


def _likely_encodings(raw: bytes) -> list[str]:
    for mark, encoding in _MARKS.items():
        if raw.startswith(mark):
            return [encoding]
    start = raw[:400]
    if start.count(0) > len(start) // 4:
        return ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
    return ["utf-8", "cp1252"]


@dataclass(frozen=True)
class Table:
    """A delimited file from its header on. `rows` yields (line number, trimmed cells) once."""

    header: list[str]
    rows: Iterator[tuple[int, list[str]]]
    separator: str


def read_table(path: Path, is_header: Callable[[list[str]], bool], wanted: str) -> Table:
    """Find the separator and the header, skipping titles above it and empty rows below.

    `is_header` judges a row of trimmed cells; `wanted` describes such a row for the error message.
    """
    text = read_text(path)
    for separator in _SEPARATORS:
        rows = _rows(text, separator)
        try:
            for _, (_, cells) in zip(range(_HEADER_WITHIN), rows, strict=False):
                if is_header(cells):
                    return Table(cells, rows, separator)
        except InputError:
            continue  # a wrong separator can make quotes look unbalanced
    raise InputError(f"found no header row with {wanted}. Add one, separated by commas, semicolons or tabs.")


def _rows(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    # Not StringIO, which would copy the text at four bytes a letter.
    lines = (found[0] for found in re.finditer(r".*\n|.+", text))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            if any(cells):
                yield reader.line_num, cells
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: {error}. Look for an unclosed quote.") from None


def to_number(value: object) -> float:
    """A finite float from a number or its text: `1e-3` is a number, `true` and `nan` are not."""
    if isinstance(value, str):
        text = unicodedata.normalize("NFKC", value).strip().replace("\u2212", "-")
        if not _NUMBER.fullmatch(text):
            raise InputError(f"{quoted(value)} is not a finite number. Write it like 0.25 or 1e-3.")
        value = float(text)
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputError(f"{quoted(value)} is not a number. Write it like 0.25 or 1e-3.")
    try:
        number = float(value)
    except OverflowError:
        number = math.inf
    if not math.isfinite(number):
        raise InputError(f"{number} is not a finite number. Write it like 0.25 or 1e-3.")
    return number
