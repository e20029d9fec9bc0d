"""Plots of an optimal control and of its strategies. Each takes data and returns a figure."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from lassa_tools.plots.style import COLOURS, GREY, math, new_figure, plain

# Open markers of different sizes, so that none hides another where strategies nearly coincide.
_STATUS_MARKERS = {"efficient": ("o", 11), "extendedly dominated": ("s", 7), "dominated": ("x", 5)}


def _panels(count: int, height: float, xlabel: str) -> tuple[Figure, np.ndarray]:
    columns = min(count, 2 if count == 4 else 3)
    rows = -(-count // columns)
    figure, axes = new_figure(columns, rows, (7.2 if columns > 1 else 4.8, 0.8 + height * rows))
    for axis in axes[count:]:
        axis.remove()
    for axis in axes[:count]:
        axis.margins(x=0)
        axis.locator_params(nbins=5)
    figure.supxlabel(xlabel, fontsize=10)
    return figure, axes[:count]


def controls(
    paths: pd.DataFrame,
    constant: Mapping[str, float],
    own: Mapping[str, float],
    ylabels: Sequence[str],
    xlabel: str,
) -> Figure:
    """A panel for each control, with its best constant value and the model's own."""
    figure, axes = _panels(paths.shape[1], 2.1, xlabel)
    for axis, name, ylabel in zip(axes, paths, ylabels, strict=True):
        axis.plot(paths[name], label="Optimal", zorder=3)
        axis.axhline(constant[name], color=COLOURS[1], linestyle="--", label="Best constant")
        axis.axhline(own[name], color=GREY, linestyle=":", label="The model's own value")
        axis.set_ylabel(ylabel)
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure


def states(controlled: pd.DataFrame, baseline: pd.DataFrame, xlabel: str) -> Figure:
    """A panel for each state, with the optimal controls and without them."""
    figure, axes = _panels(controlled.shape[1], 2.1 if controlled.shape[1] < 4 else 1.6, xlabel)
    for axis, name in zip(axes, controlled, strict=True):
        axis.plot(controlled[name], label="With the optimal controls")
        axis.plot(baseline[name], color=GREY, linestyle=":", label="At the model's own values")
        axis.set_title(math(name))
        low, high = axis.get_ylim()
        if high - low < 1e-4 * high:
            axis.set_ylim(0, 1.2 * high)
    figure.supylabel("Number in the state", fontsize=10)
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
    return figure


def plane(strategies: pd.DataFrame, cost_label: str) -> Figure:
    """Cost against infections averted. A line joins the efficient strategies."""
    figure, (axis,) = new_figure(size=(5.4, 3.6))
    ranked = strategies.dropna(subset="cost")
    efficient = ranked[ranked["status"] == "efficient"]
    if efficient["ICER"].notna().all():  # else one of them costs less than no control
        efficient = pd.concat([pd.DataFrame({"averted": [0.0], "cost": [0.0]}), efficient])
    axis.plot(efficient["averted"], efficient["cost"], color=GREY, linewidth=0.8, linestyle="-")
    axis.plot(0, 0, "+", color="black", label="No new control")
    for colour, (status, (marker, size)) in zip(COLOURS, _STATUS_MARKERS.items(), strict=False):
        if len(points := ranked[ranked["status"] == status]):
            look = {"color": colour, "markersize": size, "markerfacecolor": "none"}
            axis.plot(points["averted"], points["cost"], marker, label=status.capitalize(), **look)
    axis.margins(0.25, 0.2)
    # Strategies that nearly coincide share one label.
    spots = ranked[["averted", "cost"]] / [np.ptp(axis.get_xlim()), np.ptp(axis.get_ylim())]
    while len(spots):
        near = ((spots - spots.iloc[0]).abs() < [0.03, 0.03]).all(axis=1)
        labels = [" + ".join(map(math, str(name).split(" + "))) for name in spots.index[near]]
        place = ranked.loc[spots.index[near], ["averted", "cost"]].max()
        text = "\n".join(reversed(labels))
        # Nothing lies below the line, so the labels of efficient strategies go there.
        below = efficient.index.isin(spots.index[near]).any()
        offset, across, up = ((0, -9), "left", "top") if below else ((-4, 5), "right", "bottom")
        axis.annotate(text, place, offset, textcoords="offset points", ha=across, va=up, fontsize=9)
        spots = spots[~near]
    axis.set(xlabel="Infections averted", ylabel=plain(cost_label))
    figure.legend(loc="outside upper center", ncols=4, handlelength=1, columnspacing=1)
    return figure
