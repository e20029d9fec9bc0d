"""Numbers, lists and tables as text: Markdown, LaTeX and CSV.

A string is always plain text; a SymPy object is maths.
"""

import re
from collections.abc import Callable, Iterable, Mapping

import pandas as pd
import sympy

from lassa_engine.model import maths
from lassa_engine.model.expression import symbol
from lassa_engine.model.parts import Parameter

NOTEBOOK_ONLY = "lassa_notebook_only"  # in an output's metadata, keeps it out of the gallery

_ALL_DIGITS = 8  # on a page, where the digits are the point
_SAVED_DIGITS = 10
_TOO_LONG = 1e12  # from here on, an exponent is easier to read than the whole number
_MOST_LISTED = 12
_GIVEN_COLUMNS = ("value", "printed")  # which are quoted, and so never cut short
_LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_LATEX |= {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}"}
# A span keeps MathJax, which runs after Markdown, from pairing two dollars or brackets.
_MARKDOWN = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "$": r"<span>\$</span>", "\\": r"<span>\\</span>"}
# An underscore inside a word means nothing to Markdown.
_SPECIAL_IN_MARKDOWN = re.compile(r"[&<>$\\`*\[\]|#~]|(?<![^\W_])_|_(?![^\W_])")
_SPECIAL_IN_LATEX = re.compile(r"[\\~^<>|\[\]&%$#_{}]")
_GREEK_LETTER = re.compile(r"[α-ωΑ-Ωµ]")


# Words


def markdown_text(text: object) -> str:
    return _escaped(text, _SPECIAL_IN_MARKDOWN, _MARKDOWN)


def latex_text(text: object) -> str:
    escaped = _escaped(text, _SPECIAL_IN_LATEX, _LATEX)
    return _GREEK_LETTER.sub(lambda letter: math(letter[0]), escaped)


def _escaped(text: object, special: re.Pattern[str], spellings: Mapping[str, str]) -> str:
    """The text on one line. A special mark gets its own spelling, or else a backslash."""
    one_line = " ".join(str(text).split())
    return special.sub(lambda mark: spellings.get(mark[0], f"\\{mark[0]}"), one_line)


def math(name: str) -> str:
    return f"${maths.name(name)}$"


def singular(unit: str) -> str:
    return unit.removesuffix("s")


def plural(unit: str) -> str:
    return singular(unit) + "s"


# Numbers


def number(value: float | complex, digits: int = _ALL_DIGITS, thousands: str = "") -> str:
    """So many significant `digits`, or the whole number if it has more, with `thousands` between groups."""
    if isinstance(value, complex):
        imaginary = f"{value.imag:+.{digits}g}i" if value.imag else ""
        return f"{value.real:.{digits}g}{imaginary}"
    if 10**digits <= abs(value) < _TOO_LONG:
        return f"{value:{thousands}.0f}"
    return f"{value + 0.0:.{digits}g}"  # adding 0 turns -0 into 0


def digits(value: float, count: int = 4) -> str:
    """A number for a sentence that a reader will compare with a printed one: 1234 or 12,345,678."""
    return number(value, count, thousands=",")


def rounded(value: float) -> str:
    """A number for a sentence that gives only its size: 1,234 or 12.35 million."""
    size = abs(value)
    if 1e3 <= size < 1e6:
        return digits(value, 3)
    if 1e6 <= size < 1e10:
        return f"{digits(value / 1e6)} million"
    return f"{value + 0.0:.4g}"


def latex_number(value: float) -> str:
    """A number for a formula, with any exponent as a power of ten."""
    mantissa, _, exponent = f"{value:.{_SAVED_DIGITS}g}".partition("e")
    return rf"{mantissa} \times 10^{{{int(exponent)}}}" if exponent else mantissa


def significant(value: float, digits: int) -> float:
    """The number itself cut to so many digits, for a result whose further digits are noise."""
    return float(f"{value:.{digits}g}")


def significant_cells(table: pd.DataFrame, digits: int) -> pd.DataFrame:
    return table.map(lambda cell: significant(cell, digits) if isinstance(cell, float) else cell)


def counted(count: int, one: str, many: str) -> str:
    return f"{count or 'no'} {one if count == 1 else many}"


# Lists


def joined(items: Iterable[str], word: str = "and") -> str:
    """A list for a sentence: "a", "a and b", or "a, b and c"."""
    parts = list(items)
    if len(parts) < 2:
        return "".join(parts)
    return f"{', '.join(parts[:-1])} {word} {parts[-1]}"


def listed(names: Iterable[str]) -> str:
    """A model's names as symbols. Of a long list, only the start and the end."""
    shown = [math(name) for name in names]
    if len(shown) > _MOST_LISTED:
        shown = [*shown[:3], "...", shown[-1]]
    return ", ".join(shown)


def listed_as_code(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def by_provenance(inputs: Mapping[str, Parameter]) -> dict[str, list[str]]:
    """The names of the inputs that are printed, recovered or assumed, for each kind that there is."""
    groups: dict[str, list[str]] = {}
    for name, item in inputs.items():
        groups.setdefault(item.provenance, []).append(name)
    return groups


# Tables


def inputs_table(inputs: Mapping[str, Parameter]) -> pd.DataFrame:
    """A row for each input, without the columns that are empty."""
    rows = [
        (symbol(name), item.description, item.value, item.unit, item.provenance, item.source, _range(item))
        for name, item in inputs.items()
    ]
    columns = ["name", "description", "value", "unit", "provenance", "source", "range"]
    table = pd.DataFrame(rows, columns=columns)
    is_filled = (table != "").any()
    return table.loc[:, is_filled]


def _range(item: Parameter) -> str:
    return "{:g} to {:g}".format(*item.range) if item.range else ""


def with_index(data: pd.DataFrame | pd.Series) -> pd.DataFrame:
    """A flat table: a named index becomes columns, and nested column names are joined."""
    table = pd.DataFrame(data)
    if table.columns.nlevels > 1:
        table = table.set_axis([": ".join(map(str, names)) for names in table.columns], axis=1)
    return table.reset_index(allow_duplicates=True) if any(table.index.names) else table


def markdown_table(table: pd.DataFrame, digits: int = _ALL_DIGITS) -> str:
    header, *body = _rows(table, markdown_text, digits)
    rule = _alignments(table, left=":--", right="--:")
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, rule, *body])


def latex_table(table: pd.DataFrame) -> str:
    header, *body = (" & ".join(row) + r" \\" for row in _rows(table, latex_text, _ALL_DIGITS))
    alignment = "".join(_alignments(table, left="l", right="r"))
    lines = [rf"\begin{{tabular}}{{{alignment}}}", r"\hline", header, r"\hline", *body, r"\hline"]
    return "\n".join([*lines, "\\end{tabular}\n"])


def _alignments(table: pd.DataFrame, left: str, right: str) -> list[str]:
    """Columns of numbers go to the right."""
    return [right if dtype.kind in "fiuc" else left for dtype in table.dtypes]


def _rows(table: pd.DataFrame, escape: Callable[[object], str], digits: int) -> list[list[str]]:
    """The header and then each row, with each cell as text."""

    def cell(value: object, column: object) -> str:
        if isinstance(value, sympy.Basic):
            return "$" + maths.latex(value).replace("|", r"\vert ") + "$"
        if pd.isna(value):
            return ""
        if not isinstance(value, float | complex):
            return escape(value)
        return number(value, max(digits, _ALL_DIGITS) if column in _GIVEN_COLUMNS else digits)

    rows = [table.columns, *table.itertuples(index=False)]
    return [list(map(cell, row, table.columns)) for row in rows]


def csv_table(table: pd.DataFrame) -> str:
    """Ten significant digits. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    return table.map(_csv_cell).rename(columns=_csv_cell).to_csv(index=False, lineterminator="\n")


def _csv_cell(value: object) -> object:
    if isinstance(value, float | complex):
        return "" if pd.isna(value) else number(value, _SAVED_DIGITS)
    if isinstance(value, str) and _would_run(value):
        return f"'{value}"
    return value


def _would_run(cell: str) -> bool:
    starts_like_a_formula = re.match(r"\s*[=+@-]", cell)
    is_a_number = re.fullmatch(r"[+-]?[\d.]+", cell)
    return bool(starts_like_a_formula and not is_a_number)
