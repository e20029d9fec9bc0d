"""A notebook's link to its parameters and its output folder. What it shows, it also saves."""

import ast
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd
import sympy
from IPython.display import DisplayHandle, Image, Markdown, display
from matplotlib.figure import Figure

from lassa_core.locations import workspace
from lassa_engine.errors import InputError, quoted
from lassa_engine.model import maths
from lassa_tools import text
from lassa_tools.notebook import misspelling, pairing
from lassa_tools.notebook.settings import PAGE_SETTINGS, Settings
from lassa_tools.plots import style

FigureData: TypeAlias = pd.DataFrame | pd.Series | Mapping[str, pd.DataFrame] | None


class Page:
    """Make it just before the `parameters` cell, with `globals()`, and call `start()` just after.

    Captions and `say` take Markdown: pass a user's text through `text.markdown_text` first.
    """

    def __init__(self, notebook: str, namespace: dict[str, Any]) -> None:
        self.settings = Settings(notebook)
        self.inputs = self.settings.inputs
        self.values: dict[str, Any] = {}
        self.folder = workspace("build", "by-hand", notebook)
        self.writes_latex = False
        self.last_excuse = ""  # why the last section that could not be made was left out
        self._namespace = namespace
        self._earlier = set(namespace)
        self._opening = DisplayHandle()
        style.use()

    def start(self) -> None:
        """Check the parameters, as the `lassa` command does, and turn text such as "1e-3" into numbers."""
        pairing.refuse_stale_run()
        given = {**self.settings.literals, **self.inputs}
        given |= {name: self._namespace[name] for name in self.settings.names if name in self._namespace}
        self._check_spelling(given)
        self.values = self.settings.checked(given)
        self._namespace.update(self.values)
        if self.values.get("output_dir"):
            self.folder = Path(str(self.values["output_dir"])).expanduser()
        self.folder.mkdir(parents=True, exist_ok=True)

    def _check_spelling(self, parameters: Mapping[str, object]) -> None:
        history = self._namespace.get("_ih", [])  # IPython's list of the cells that have run
        recent = misspelling.cells_since_parameters(history, self.settings.names)
        misspelling.check_injected(recent, self.settings.names)
        assigned = (
            misspelling.names_in(recent, ast.Store) if history else self._namespace.keys() - self._earlier
        )
        used = misspelling.names_in([self.settings.source, *history], ast.Load).union(
            self.inputs, PAGE_SETTINGS
        )
        unused = {name: self._namespace.get(name) for name in sorted(assigned - used) if name[0] != "_"}
        misspelling.check_unused(unused, {name: parameters[name] for name in parameters if name in used})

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
        """Show a figure, and save it as PNG and PDF. No dates go in, so the bytes repeat.

        `data` becomes its CSV file: a table, or a table for each panel's label.
        """
        if _close_in_pyplot(figure):
            _tidy(figure)
        if engine := figure.get_layout_engine():  # once, not again for each format
            engine.execute(figure)
            figure.set_layout_engine("none")
        figure.savefig(self._path(f"{name}.png"), metadata={"Software": None})
        width = round(figure.get_figwidth() * style.SCREEN_DPI)
        image = Image(self._path(f"{name}.png").read_bytes(), width=width)
        display(image, metadata={"lassa_file": f"{name}.png"})
        self.say(_title(name) + caption)
        figure.savefig(
            self._path(f"{name}.pdf"), metadata=dict.fromkeys(["CreationDate", "Creator", "Producer"])
        )
        if isinstance(data, Mapping):
            panels = {label.replace("$", ""): part for label, part in data.items()}
            data = pd.concat(panels, axis=1) if len(panels) > 1 else next(iter(panels.values()))
        if data is not None:
            self.save(f"{name}.csv", text.csv_table(text.with_index(data)))


def _close_in_pyplot(figure: Figure) -> bool:
    """Whether pyplot made this figure. It would show it a second time when the cell ends."""
    if figure.canvas.manager is None:
        return False
    sys.modules["matplotlib.pyplot"].close(figure)
    return True


def _tidy(figure: Figure) -> None:
    """Give a figure from plain Matplotlib a tight layout, and symbols for the swept names in its legends."""
    for legend in filter(None, [*figure.legends, *(axis.get_legend() for axis in figure.axes)]):
        for label in legend.get_texts():
            if "$" not in label.get_text():
                label.set_text(style.legend_label(label.get_text()))
    if figure.get_layout_engine() is None:
        figure.tight_layout(pad=0.3)


def _title(name: str) -> str:
    for kind in ("figure", "table"):
        if name.removeprefix(kind).isdigit():
            return f"**{kind.capitalize()} {name.removeprefix(kind)}.** "
    return ""
