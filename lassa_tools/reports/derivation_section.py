"""Show the flows that were derived from a model's equations, so that the user can check them."""

from typing import TYPE_CHECKING

import pandas as pd

from lassa_engine.model.expression import symbol
from lassa_engine.model.model import Model
from lassa_engine.model.parts import Flow
from lassa_tools.text import markdown_text

if TYPE_CHECKING:  # commands need no Matplotlib
    from lassa_tools.notebook.page import Page

_MOST_LINES = 40
_OUTSIDE = "outside"


def show_derivation(page: "Page", model: Model) -> None:
    """A table of the derived flows, and how the new infections were chosen. Nothing for a model of flows."""
    if model.derivation is None:
        return
    rows = [
        (_end(flow.source), _end(flow.target), rate, _role(model, flow))
        for flow, rate in zip(model.flows, model.system.rates, strict=True)
    ]
    page.table(
        "flows",
        pd.DataFrame(rows, columns=["from", "to", "rate", "counts as"]),
        "The flows that we derived by matching the terms of your equations. They add up to those equations. "
        + markdown_text(_choice(model)),
    )


def _end(state: str | None) -> object:
    return symbol(state) if state else _OUTSIDE


def derivation_lines(model: Model) -> list[str]:
    """The same for a terminal. Of a long list, only the flows that bear on the choice are shown."""
    shown = list(model.flows)
    if len(shown) > _MOST_LINES:
        shown = [flow for flow in shown if _role(model, flow)][:_MOST_LINES]
    lines = ["The flows derived from the equations:"]
    for flow in shown:
        arrow = f"{flow.source or _OUTSIDE} -> {flow.target or _OUTSIDE}"
        role = _role(model, flow)
        lines.append(f"  {arrow:<18} {flow.rate}" + (f"  [{role}]" if role else ""))
    hidden = len(model.flows) - len(shown)
    if hidden:
        lines.append(f"  and {hidden} more, which `lassa export MODEL -o FILE.toml` writes out.")
    return [*lines, _choice(model)]


def _role(model: Model, flow: Flow) -> str:
    """What a flow is to R0, where it could be taken for a new infection."""
    if flow.infection:
        return "new infection"
    if flow.target in model.infected and flow.source not in model.infected:
        return "not a new infection"
    return ""


def _choice(model: Model) -> str:
    if not model.infected:
        return "No state is listed in 'infected', so no flow counts as a new infection."
    if model.derivation and not model.derivation.chose_infections:
        return "The new infections are those that you listed in 'infections'."
    return (
        "We chose the new infections, and R0 depends on that choice. "
        "If your paper counts other terms, list them in 'infections'."
    )
