"""A notebook's link to its parameters and its output folder. What it shows, it also saves."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd
import sympy
from IPython.display import DisplayHandle, Image, Markdown, display
from matplotlib.figure import Figure

from lassa_core.locations import workspace
from lassa_core.model import maths
from lassa_tools.pages import text
from lassa_tools.pages.settings import Settings

_PIXELS_PER_INCH = 115  # on screen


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
        self._earlier: set[str] | None = set(namespace)
        self._opening = DisplayHandle()

    def start(self) -> None:
        """Check the parameters, as the `lassa` command does, and turn text such as "1e-3" into numbers."""
        names = [name for name in self.settings.names if name in self._namespace]
        given = {name: self._namespace[name] for name in names}
        # Only on the first call is every new name one from the parameters cell or from Papermill.
        if self._earlier is not None:
            for name in sorted(self._namespace.keys() - self._earlier - given.keys()):
                own = self._namespace[name] is self or self._namespace[name] is self.inputs
                if not own and not name.startswith(("_", "@", "PAPERMILL_")):
                    given[name] = self._namespace.pop(name)
        self.values = self.settings.checked(given)
        self._earlier = None
        self._namespace.update(self.values)
        if self.values.get("output_dir"):
            self.folder = Path(str(self.values["output_dir"])).expanduser()
        self.folder.mkdir(parents=True, exist_ok=True)

    def reserve_opening(self) -> None:
        """Hold a place here for a summary that can be written only at the end."""
        self._opening.display(Markdown("*The summary appears here when the last cell has run.*"))

    def fill_opening(self, markdown: str) -> None:
        self._opening.update(Markdown(markdown))

    def say(self, markdown: str) -> None:
        display(Markdown(markdown))

    def save(self, file: str, content: str) -> None:
        (self.folder / file).write_text(content, encoding="utf-8", newline="\n")

    def formulas(self, name: str, rows: str | Iterable[tuple[sympy.Basic | str, sympy.Basic | str]]) -> None:
        """Show equations, given as LaTeX or as (left, right) pairs."""
        latex = rows if isinstance(rows, str) else maths.aligned(rows)
        self.say(f"$$\n{latex}\n$$")
        if self.writes_latex:
            self.save(f"{name}.tex", f"\\[\n{latex}\n\\]\n")

    def table(self, name: str, data: pd.DataFrame | pd.Series, caption: str) -> None:
        table = text.with_index(data)
        self.save(f"{name}.csv", text.csv_table(table))
        if self.writes_latex:
            self.save(f"{name}.tex", text.latex_table(table))
        self.say(f"{_title(name)}{caption}\n\n{text.markdown_table(table)}")

    def figure(self, name: str, figure: Figure, data: pd.DataFrame | pd.Series | None, caption: str) -> None:
        """Save a figure as PNG and PDF, and its numbers as CSV. No dates go in, so the bytes repeat."""
        if engine := figure.get_layout_engine():  # once, not again for each format
            engine.execute(figure)
            figure.set_layout_engine(None)
        figure.savefig(self.folder / f"{name}.png", metadata={"Software": None})
        figure.savefig(
            self.folder / f"{name}.pdf", metadata=dict.fromkeys(["CreationDate", "Creator", "Producer"])
        )
        if data is not None:
            self.save(f"{name}.csv", text.csv_table(text.with_index(data)))
        width = round(figure.get_figwidth() * _PIXELS_PER_INCH)
        image = Image((self.folder / f"{name}.png").read_bytes(), width=width)
        display(image, metadata={"lassa_file": f"{name}.png"})
        self.say(_title(name) + caption)


def _title(name: str) -> str:
    for kind in ("figure", "table"):
        if name.removeprefix(kind).isdigit():
            return f"**{kind.capitalize()} {name.removeprefix(kind)}.** "
    return ""
