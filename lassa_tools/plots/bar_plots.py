"""Plots with a row for each parameter: its local and global sensitivity indices."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lassa_core.analysis.simulation import CUMULATIVE
from lassa_tools.ensembles import PEAK
from lassa_tools.plots.style import COLOURS, GREY, legend_label, math, new_figure

_HATCHES = ["", "////", "....", "xxxx"]
# Each outcome has the same marker and colour in every figure.
_OUTCOME_LOOKS = {"R0": ("o", COLOURS[0]), PEAK: ("s", COLOURS[1]), CUMULATIVE: ("^", COLOURS[2])}
_OTHER_MARKER = "D"
_OTHER_COLOURS = COLOURS[3:]
_TOO_SHORT_TO_SEE = 5e-4  # a bar that gets a written 0
# The share of a row's height that its bars, or its markers, take up.
_BARS_HEIGHT = 0.8
_MARKERS_HEIGHT = 0.7


def sensitivity_bars(indices: pd.DataFrame) -> Figure:
    """A group of bars for each parameter (row), with a bar for each version of the index (column)."""
    rows, versions = indices.shape
    figure, (axis,) = new_figure(size=(4.8, 1.1 + rows * (0.1 + 0.1 * versions)))
    for number, (label, values) in enumerate(indices.items()):
        places = _places(rows, number, versions, _BARS_HEIGHT)
        look = {"color": COLOURS[number], "hatch": _HATCHES[number], "edgecolor": "white", "linewidth": 0}
        axis.barh(places, values.fillna(0), _BARS_HEIGHT / versions, label=legend_label(label), **look)
        for place in places[values.abs() < _TOO_SHORT_TO_SEE]:
            axis.text(0, place, " 0", va="center", fontsize=6, color=COLOURS[number])
    axis.axvline(0, color="black", linewidth=0.6, linestyle="-")
    axis.set_yticks(range(rows), map(math, indices.index))
    axis.set(xlabel="Normalised sensitivity index (no unit)", ylim=(rows - 0.5, -0.5))
    if versions > 1:
        figure.legend(loc="outside upper center", ncols=versions)
    return figure


def _places(rows: int, number: int, count: int, height: float) -> np.ndarray:
    """Where one of `count` series goes in each row, if together they take up this `height`."""
    return np.arange(rows) + height * ((number + 0.5) / count - 0.5)


def global_indices(table: pd.DataFrame, names: list[str], peak_label: str = PEAK) -> Figure:
    """PRCC and total Sobol indices of the parameters `names`, with a marker for each outcome."""
    figure, (left, right) = new_figure(2, size=(7.2, 1.2 + 0.28 * len(names)), sharey=True)
    _intervals(left, table, "prcc", names, peak_label)
    _intervals(right, table, "total", names, peak_label)
    left.set(xlabel="Partial rank correlation", title="(a)")
    right.set(xlabel="Total Sobol index", title="(b)")
    left.set_yticks(range(len(names)), map(math, names))
    left.set(xlim=(-1.05, 1.05), ylim=(len(names) - 0.5, -0.5))
    figure.legend(*left.get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure


def _intervals(axis: Axes, table: pd.DataFrame, index: str, names: list[str], peak_label: str) -> None:
    """One kind of `index` with its interval, for each outcome, on a row for each parameter."""
    outcomes = table.dropna(how="all").index.unique("outcome")
    labels = {"R0": "$R_0$", PEAK: peak_label.capitalize()}
    for number, outcome in enumerate(outcomes):
        part = table.loc[outcome].reindex(names)
        places = _places(len(names), number, len(outcomes), _MARKERS_HEIGHT)
        other_look = (_OTHER_MARKER, _OTHER_COLOURS[number % len(_OTHER_COLOURS)])
        marker, colour = _OUTCOME_LOOKS.get(outcome, other_look)
        label = labels.get(outcome, outcome.capitalize())
        axis.hlines(places, part[f"{index}_low"], part[f"{index}_high"], colour, linewidth=1)
        axis.plot(part[index], places, marker, color=colour, markersize=3.5, label=label)
    axis.axvline(0, color=GREY, linewidth=0.6, linestyle="-", zorder=0)
    for row in range(0, len(names), 2):
        axis.axhspan(row - 0.5, row + 0.5, color="#F2F2F2", zorder=-1, linewidth=0)
