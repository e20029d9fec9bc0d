"""The figures of the comparison."""

from collections.abc import Collection
from typing import NamedTuple

import pandas as pd
from matplotlib.figure import Figure

from lassa_tools.plots.style import COLOURS, legend_label, new_figure

_ERROR_LOOKS = [(COLOURS[1], ""), (COLOURS[5], "////")]


class Panel(NamedTuple):
    title: str
    runs: pd.DataFrame
    xlabel: str
    ylabel: str


def overview(panels: Collection[Panel]) -> Figure:
    rows = -(-len(panels) // 2)
    figure, axes = new_figure(2, rows, (7.2, 2.6 * rows))
    for axis, (title, runs, xlabel, ylabel) in zip(axes, panels, strict=False):
        for column, values in runs.items():
            axis.plot(values, label=legend_label(column))
        axis.set(title=title, xlabel=xlabel, ylabel=ylabel, xlim=runs.index[[0, -1]])
        axis.set_ylim(0, 1.35 * runs.max(axis=None))  # room for the legend
        axis.legend(loc="upper center", ncols=2, fontsize=8)
    for axis in axes[len(panels) :]:
        axis.remove()
    return figure


def distinct_errors(counts: pd.DataFrame) -> Figure:
    """A bar for each paper (row) of its two kinds of error (column)."""
    figure, (axis,) = new_figure(size=(4.8, 1.1 + 0.36 * len(counts)))
    starts = counts.cumsum(axis=1) - counts
    for (kind, numbers), (colour, hatch) in zip(counts.items(), _ERROR_LOOKS, strict=True):
        look = {"color": colour, "hatch": hatch, "edgecolor": "white", "label": kind.capitalize()}
        axis.barh(counts.index, numbers, 0.7, starts[kind], **look)
    axis.set(xlabel="Distinct errors in our copy (model-labelled)", ylim=(len(counts) - 0.5, -0.5))
    axis.locator_params("x", integer=True)
    figure.legend(loc="outside upper center", ncols=2, handlelength=1.6)
    return figure
