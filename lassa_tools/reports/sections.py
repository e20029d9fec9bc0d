"""What the sections of a page share: the excuse for one that cannot be made, and their labels."""

from collections.abc import Iterator
from contextlib import contextmanager

from lassa_engine.errors import AnalysisError, LassaError
from lassa_engine.model.model import Model
from lassa_engine.numerics.blocks import block_of
from lassa_tools.notebook.page import Page
from lassa_tools.plots.style import plain
from lassa_tools.text import markdown_text, math


@contextmanager
def explained(page: Page, failure: type[LassaError] = AnalysisError) -> Iterator[None]:
    """Where the model does not have a quantity, say why and go on. Each reason is given once."""
    try:
        yield
    except failure as error:
        if str(error) not in page.last_excuse:
            page.say(f"*Not available: {markdown_text(error)}*")
            page.last_excuse += str(error)


def axis_label(model: Model, name: str) -> str:
    unit = plain(model.inputs[name].unit)
    return math(name) + (f" ({unit})" if unit else "")


def r0_label(model: Model, block: str | None) -> str:
    states = block_of(model, block)
    label = "$R_0$" if states == model.infected else f"$R_0$ of the block with {math(states[0])}"
    return f"{label} at $t = 0$" if model.system.varies_in_time and not model.period else label
