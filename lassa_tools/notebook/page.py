"""A notebook's page: what it shows, it also saves in its output folder."""

import os
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TypeAlias

import pandas as pd
import sympy
from IPython.display import DisplayHandle, Image, Markdown, display
from matplotlib.figure import Figure

from lassa_core.locations import workspace
from lassa_engine.errors import InputError, quoted
from lassa_engine.model import maths
from lassa_tools import text
from lassa_tools.plots import style

FigureData: TypeAlias = pd.DataFrame | pd.Series | Mapping[str, pd.DataFrame] | None

# Without dates and versions, a figure's bytes repeat.
_BARE_PNG = {"Software": None}
_BARE_PDF = {"CreationDate": None, "Creator": None, "Producer": None}


class Page:
    """Shows text, formulas, tables and figures, and saves them under build/by-hand/`notebook`.

    Captions and `say` take Markdown: pass a user's text through `text.markdown_text` first.
    """

    def __init__(self, notebook: str) -> None:
        self.notebook = notebook
        self.folder = workspace("build", "by-hand", notebook)
        self.writes_latex = False
        self.last_excuse = ""  # why the sections that could not be made were left out
        self._opening = DisplayHandle()
        style.use()

    def save_to(self, output_dir: str | os.PathLike[str]) -> None:
        """Save into this folder from now on. An empty name keeps the present one."""
        if output_dir:
            self.folder = Path(str(output_dir)).expanduser()
        self.folder.mkdir(parents=True, exist_ok=True)

    def reserve_opening(
        self, meanwhile: str = "*The summary appears here when the last cell has run.*"
    ) -> None:
        """Hold a place here for a summary that `fill_opening` writes later."""
        self._opening.display(Markdown(meanwhile))

    def fill_opening(self, markdown: str) -> None:
        self._opening.update(Markdown(markdown))

    def say(self, markdown: str, in_gallery: bool = True) -> None:
        display(Markdown(markdown), metadata={} if in_gallery else {text.NOTEBOOK_ONLY: True})

    def save(self, file: str, content: str) -> None:
        self._path(file).write_text(content, encoding="utf-8", newline="\n")

    def _path(self, file: str) -> Path:
        if Path(file).name != file or file.casefold() == "readme.md":
            raise InputError(f"{quoted(file)} cannot name a result. Use no slash, and not README.md.")
        self.folder.mkdir(parents=True, exist_ok=True)
        return self.folder / file

    def formulas(self, name: str, rows: str | Iterable[tuple[sympy.Basic | str, sympy.Basic | str]]) -> None:
        """Show equations, given as LaTeX or as (left, right) pairs."""
        latex = rows if isinstance(rows, str) else maths.aligned(rows)
        self.say(f"$$\n{latex}\n$$")
        if self.writes_latex:
            self.save(f"{name}.tex", f"\\[\n{latex}\n\\]\n")

    def table(self, name: str, data: pd.DataFrame | pd.Series, caption: str, digits: int = 4) -> None:
        """Show a table with numbers of so many `digits`, and save it as CSV with ten."""
        table = text.with_index(data)
        self.save(f"{name}.csv", text.csv_table(table))
        if self.writes_latex:
            self.save(f"{name}.tex", text.latex_table(table))
        self.say(f"{_title(name)}{caption}\n\n{text.markdown_table(table, digits)}")

    def figure(self, name: str, figure: Figure, data: FigureData, caption: str) -> None:
        """Show a figure, and save it as PNG and PDF.

        `data` becomes its CSV file: a table, or a table for each panel's label.
        """
        if figure.canvas.manager is not None:  # pyplot made it, and would show it again when the cell ends
            sys.modules["matplotlib.pyplot"].close(figure)
            _tidy(figure)
        _fix_layout(figure)

        png = self._path(f"{name}.png")
        figure.savefig(png, metadata=_BARE_PNG)
        width = round(figure.get_figwidth() * style.SCREEN_DPI)
        display(Image(png.read_bytes(), width=width), metadata={"lassa_file": png.name})
        self.say(_title(name) + caption)

        figure.savefig(self._path(f"{name}.pdf"), metadata=_BARE_PDF)
        if data is not None:
            self.save(f"{name}.csv", text.csv_table(_as_one_table(data)))


def _tidy(figure: Figure) -> None:
    """Give a figure from plain Matplotlib a tight layout, and symbols for the swept names in its legends."""
    legends = [*figure.legends, *(axis.get_legend() for axis in figure.axes)]
    for legend in filter(None, legends):
        for label in legend.get_texts():
            if "$" not in label.get_text():
                label.set_text(style.legend_label(label.get_text()))
    if figure.get_layout_engine() is None:
        figure.tight_layout(pad=0.3)


def _fix_layout(figure: Figure) -> None:
    """Lay the figure out once, and not again for each format."""
    engine = figure.get_layout_engine()
    if engine:
        engine.execute(figure)
        figure.set_layout_engine("none")


def _as_one_table(data: pd.DataFrame | pd.Series | Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    if not isinstance(data, Mapping):
        return text.with_index(data)
    panels = {label.replace("$", ""): part for label, part in data.items()}
    if len(panels) == 1:
        return text.with_index(*panels.values())
    return text.with_index(pd.concat(panels, axis=1))


def _title(name: str) -> str:
    """The start of the caption of one of a paper's own figures or tables, named like figure2."""
    for kind in ("figure", "table"):
        if name.removeprefix(kind).isdigit():
            return f"**{kind.capitalize()} {name.removeprefix(kind)}.** "
    return ""
