"""Text and tables as Markdown, LaTeX and CSV. A string is always plain text; a SymPy object is maths."""

import re
from collections.abc import Callable, Iterable, Mapping

import pandas as pd
import sympy

from lassa_engine.model import maths
from lassa_engine.model.expression import symbol
from lassa_engine.model.parts import Parameter

NOTEBOOK_ONLY = "lassa_notebook_only"  # in an output's metadata, keeps it out of the gallery
_ALL_DIGITS = 8
_GIVEN_COLUMNS = ("value", "printed")  # which are quoted, and so never cut short
_LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_LATEX |= {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}"}
# A span keeps MathJax, which runs after Markdown, from pairing two dollars or brackets.
_MARKDOWN = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "$": r"<span>\$</span>", "\\": r"<span>\\</span>"}


def markdown_text(text: object) -> str:
    special = r"[&<>$\\`*\[\]|#~]|(?<![^\W_])_|_(?![^\W_])"
    return re.sub(special, lambda mark: _MARKDOWN.get(mark[0], f"\\{mark[0]}"), " ".join(str(text).split()))


def latex_text(text: object) -> str:
    escaped = re.sub(r"[\\~^<>|\[\]&%$#_{}]", lambda mark: _LATEX.get(mark[0], f"\\{mark[0]}"), str(text))
    return re.sub(r"[α-ωΑ-Ωµ]", lambda letter: f"${maths.name(letter[0])}$", " ".join(escaped.split()))


def number(value: float | complex, digits: int = 8) -> str:
    if isinstance(value, complex):
        return f"{value.real:.{digits}g}" + (f"{value.imag:+.{digits}g}i" if value.imag else "")
    return f"{value:.0f}" if 10**digits <= abs(value) < 1e12 else f"{value + 0.0:.{digits}g}"


def math(name: str) -> str:
    return f"${maths.name(name)}$"


def listed(names: Iterable[str]) -> str:
    shown = [math(name) for name in names]
    return ", ".join(shown if len(shown) <= 12 else [*shown[:3], "...", shown[-1]])


def inputs_table(inputs: Mapping[str, Parameter]) -> pd.DataFrame:
    rows = [
        (symbol(name), item.description, item.value, item.unit, item.provenance, item.source)
        + ("{:g} to {:g}".format(*item.range) if item.range else "",)
        for name, item in inputs.items()
    ]
    table = pd.DataFrame(
        rows, columns=["name", "description", "value", "unit", "provenance", "source", "range"]
    )
    return table.loc[:, (table != "").any()]


def _rows(table: pd.DataFrame, escape: Callable[[object], str], digits: int = _ALL_DIGITS) -> list[list[str]]:
    def cell(value: object, column: object) -> str:
        if isinstance(value, sympy.Basic):
            return "$" + maths.latex(value).replace("|", r"\vert ") + "$"
        if pd.isna(value):
            return ""
        shown = max(digits, _ALL_DIGITS) if column in _GIVEN_COLUMNS else digits
        return number(value, shown) if isinstance(value, float | complex) else escape(value)

    return [list(map(cell, row, table.columns)) for row in [table.columns, *table.itertuples(index=False)]]


def markdown_table(table: pd.DataFrame, digits: int = _ALL_DIGITS) -> str:
    header, *body = _rows(table, markdown_text, digits)
    rule = ["--:" if kind.kind in "fiuc" else ":--" for kind in table.dtypes]
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, rule, *body])


def latex_table(table: pd.DataFrame) -> str:
    header, *body = (" & ".join(row) + r" \\" for row in _rows(table, latex_text))
    alignment = "".join("r" if kind.kind in "fiuc" else "l" for kind in table.dtypes)
    return "\n".join(
        [
            rf"\begin{{tabular}}{{{alignment}}}",
            r"\hline",
            header,
            r"\hline",
            *body,
            r"\hline",
            "\\end{tabular}\n",
        ]
    )


def csv_table(table: pd.DataFrame) -> str:
    """Ten significant digits. Text that a spreadsheet would run as a formula gets a leading apostrophe."""

    def cell(value: object) -> object:
        if isinstance(value, float | complex):
            return "" if pd.isna(value) else number(value, 10)
        runs = (
            isinstance(value, str)
            and re.match(r"\s*[=+@-]", value)
            and not re.fullmatch(r"[+-]?[\d.]+", value)
        )
        return f"'{value}" if runs else value

    return table.map(cell).rename(columns=cell).to_csv(index=False, lineterminator="\n")


def with_index(data: pd.DataFrame | pd.Series) -> pd.DataFrame:
    """A flat table: a named index becomes columns, and nested column names are joined."""
    table = pd.DataFrame(data)
    if table.columns.nlevels > 1:
        table = table.set_axis([": ".join(map(str, names)) for names in table.columns], axis=1)
    return table.reset_index(allow_duplicates=True) if any(table.index.names) else table
