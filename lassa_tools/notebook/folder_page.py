"""A page for a command that runs no notebook: it saves its files, and keeps its text as Markdown."""

import io
from contextlib import redirect_stdout
from pathlib import Path

from matplotlib.figure import Figure

from lassa_tools.notebook import gallery
from lassa_tools.notebook.page import FigureData, Page


class FolderPage(Page):
    def __init__(self, folder: Path) -> None:
        super().__init__("your_model")
        self.folder = folder
        self.writes_latex = True
        self.parts: list[str] = []

    def say(self, markdown: str, in_gallery: bool = True) -> None:
        self.parts.append(markdown)

    def as_markdown(self) -> str:
        cells = [{"cell_type": "markdown", "metadata": {}, "source": part} for part in self.parts]
        return gallery.as_markdown({"cells": cells})

    def figure(self, name: str, figure: Figure, data: FigureData, caption: str) -> None:
        self.say(f"![{name}]({name}.png)")
        with redirect_stdout(io.StringIO()):  # outside a notebook, IPython prints an image's type
            super().figure(name, figure, data, caption)
