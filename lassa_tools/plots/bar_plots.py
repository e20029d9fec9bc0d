"""Plots with a row for each parameter or paper: sensitivities and the scorecard."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from lassa_core.analysis.simulation import CUMULATIVE
from lassa_tools.ensembles import PEAK
from lassa_tools.plots.style import COLOURS, GREY, legend_label, math, new_figure

_HATCHES = ["", "////", "....", "xxxx"]
# Each outcome has the same marker and colour in every figure.
_OUTCOME_LOOKS = {"R0": ("o", COLOURS[0]), PEAK: ("s", COLOURS[1]), CUMULATIVE: ("^", COLOURS[2])}
_VERDICT_LOOKS = [
    (COLOURS[0], ""),
    (COLOURS[5], "//"),
    (COLOURS[1], "xx"),
    (COLOURS[4], ".."),
    ("#DDDDDD", ""),
]


def sensitivity_bars(indices: pd.DataFrame) -> Figure:
    """A group of bars for each parameter (row), with a bar for each version of the index (column)."""
    rows, count = indices.shape
    figure, (axis,) = new_figure(size=(4.8, 1.1 + rows * (0.1 + 0.1 * count)))
    for number, (label, values) in enumerate(indices.items()):
        places = np.arange(rows) + 0.8 * ((number + 0.5) / count - 0.5)
        look = {"color": COLOURS[number], "hatch": _HATCHES[number], "edgecolor": "white", "linewidth": 0}
        axis.barh(places, values.fillna(0), 0.8 / count, label=legend_label(label), **look)
        for place in places[values.abs() < 5e-4]:
            axis.text(0, place, " 0", va="center", fontsize=6, color=COLOURS[number])
    axis.axvline(0, color="black", linewidth=0.6, linestyle="-")
    axis.set_yticks(range(rows), map(math, indices.index))
    axis.set(xlabel="Normalised sensitivity index (no unit)", ylim=(rows - 0.5, -0.5))
    if count > 1:
        figure.legend(loc="outside upper center", ncols=count)
    return figure


def global_indices(table: pd.DataFrame, names: list[str], peak_label: str = PEAK) -> Figure:
    """PRCC and total Sobol indices of the parameters `names`, with a marker for each outcome."""
    outcomes = table.dropna(how="all").index.unique("outcome")
    figure, axes = new_figure(2, size=(7.2, 1.2 + 0.28 * len(names)), sharey=True)
    labels = {"prcc": "Partial rank correlation", "total": "Total Sobol index"}
    for letter, axis, (column, label) in zip("ab", axes, labels.items(), strict=True):
        for number, outcome in enumerate(outcomes):
            part = table.loc[outcome].reindex(names)
            places = np.arange(len(names)) + 0.7 * ((number + 0.5) / len(outcomes) - 0.5)
            marker, colour = _OUTCOME_LOOKS.get(outcome, ("D", COLOURS[3 + number % 4]))
            axis.hlines(places, part[f"{column}_low"], part[f"{column}_high"], colour, linewidth=1)
            name = {"R0": "$R_0$", PEAK: peak_label.capitalize()}.get(outcome, outcome.capitalize())
            axis.plot(part[column], places, marker, color=colour, markersize=3.5, label=name)
        axis.axvline(0, color=GREY, linewidth=0.6, linestyle="-", zorder=0)
        for row in range(0, len(names), 2):
            axis.axhspan(row - 0.5, row + 0.5, color="#F2F2F2", zorder=-1, linewidth=0)
        axis.set(xlabel=label, title=f"({letter})")
    axes[0].set_yticks(range(len(names)), map(math, names))
    axes[0].set(xlim=(-1.05, 1.05), ylim=(len(names) - 0.5, -0.5))
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure


def scorecard(counts: pd.DataFrame) -> Figure:
    """A stacked bar for each paper (row) of its claims by verdict (column)."""
    figure, (axis,) = new_figure(size=(7.2, 1.1 + 0.42 * len(counts)))
    ends = counts.cumsum(axis=1)
    for (verdict, numbers), (colour, hatch) in zip(counts.items(), _VERDICT_LOOKS, strict=True):
        starts = ends[verdict] - numbers
        axis.barh(
            counts.index, numbers, 0.7, starts, color=colour, hatch=hatch, edgecolor="white", label=verdict
        )
        for paper in counts.index[numbers > 0]:
            box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "linewidth": 0}
            middle = starts[paper] + numbers[paper] / 2
            axis.text(middle, paper, numbers[paper], ha="center", va="center", fontsize=8, bbox=box)
    axis.set(xlabel="Claims checked", ylim=(len(counts) - 0.5, -0.5))
    figure.legend(loc="outside upper center", ncols=counts.shape[1], handlelength=1.6)
    return figure
