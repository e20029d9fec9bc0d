"""Plots of trajectories, of R0 and of equilibria. Each takes data and returns a figure."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke
from matplotlib.ticker import LogLocator

from lassa_core.analysis.bifurcation import Bifurcation
from lassa_tools.plots.style import COLOURS, GREY, legend_label, math, new_figure


def curves(
    panels: Mapping[str, pd.DataFrame], xlabel: str, threshold: bool = False, mark: float | None = None
) -> Figure:
    """A panel for each y label, with a line for each column. A label with "log scale" gets one.

    `threshold` draws the level 1, and `mark` a vertical line at the value in use.
    """
    figure, axes = new_figure(len(panels))
    for letter, axis, (ylabel, data) in zip("abcdef", axes, panels.items(), strict=False):
        log = [name for name, label in (("x", xlabel), ("y", ylabel)) if "log scale" in label]
        for column, values in data.items():
            axis.plot(
                data.index, values.where(values > 0) if "y" in log else values, label=legend_label(column)
            )
        axis.set(xlabel=xlabel, ylabel=ylabel, title=f"({letter})" if len(panels) > 1 else "")
        axis.set(**{f"{name}scale": "log" for name in log})
        axis.margins(x=0)
        if "y" in log and data.max().max() < 100 * data.min().min():
            axis.yaxis.set(
                major_locator=LogLocator(subs=(1, 2, 5)), major_formatter="{x:g}", minor_formatter=""
            )
        if threshold:
            axis.axhline(1, color=GREY, linewidth=0.6, linestyle="-", zorder=0)
        if mark is not None:
            axis.axvline(mark, color=GREY, linewidth=0.8, linestyle=":", zorder=0)
        if "y" not in log and 0 <= data.min().min() < 0.3 * data.max().max():
            axis.set_ylim(bottom=0)
    handles, labels = axes[0].get_legend_handles_labels()
    if len(labels) > 1:
        wide = max(len(str(column)) for column in next(iter(panels.values()))) > 16 and len(panels) == 1
        figure.legend(handles, labels, loc="outside upper center", ncols=2 if wide else 4)
    return figure


def gaps(runs: pd.DataFrame) -> pd.DataFrame:
    """Each run less the first, for a panel beside curves that nearly coincide."""
    return runs.sub(runs.iloc[:, 0], axis=0)


def trajectories(run: pd.DataFrame, xlabel: str) -> Figure:
    """A small panel for each state, so that none is hidden by the scale of another."""
    columns = min(run.shape[1], 4 if run.shape[1] in (4, 7, 8) or run.shape[1] > 9 else 3)
    rows = -(-run.shape[1] // columns)
    figure, axes = new_figure(columns, rows, (7.2 if columns > 1 else 4.8, 0.5 + 1.6 * rows))
    digits = len(f"{float(f'{run.index[-1]:.2g}'):g}")
    time_ticks = 4 if digits * columns <= 12 else 3 if digits * columns <= 16 else 2  # so that none collide
    for axis, (name, values) in zip(axes, run.items(), strict=False):
        axis.plot(values)
        axis.set(title=math(name) if name.isidentifier() else name.capitalize(), xlim=run.index[[0, -1]])
        axis.locator_params(axis="x", nbins=time_ticks)
        axis.locator_params(axis="y", nbins=4)
        if np.ptp(values) < 1e-7 * values.max():
            axis.set_ylim(0, 1.2 * values.max())
    for axis in axes[run.shape[1] :]:
        axis.remove()
    figure.supxlabel(xlabel, fontsize=10)
    figure.supylabel("Number in the state", fontsize=10)
    return figure


def r0_map(grid: pd.DataFrame, here: Sequence[float], labels: Sequence[str], log: str) -> Figure:
    """R0 over two parameters (`grid`'s columns across, its index up). `labels` are for x, y and R0."""
    figure, (axis,) = new_figure(size=(4.8, 3.7))
    x, y, z = grid.columns.to_numpy(), grid.index.to_numpy(), np.ma.masked_invalid(grid.to_numpy())
    wide = bool(log) and z.min() > 0
    bands = axis.contourf(x, y, np.log10(z) if wide else z, levels=10, cmap="cividis")
    figure.colorbar(bands, label=rf"$\log_{{10}}$ of {labels[2]}" if wide else labels[2])
    handles = axis.plot(
        *here, "o", color="white", markeredgecolor="black", clip_on=False, label="Values in use"
    )
    if z.min() < 1 < z.max():
        for colour, width in (("black", 3.0), ("white", 1.4)):
            axis.contour(
                x, y, np.log10(z.clip(1e-300)) if log else z - 1, [0], colors=colour, linewidths=width
            )
        edged = [withStroke(linewidth=3.0, foreground="black")]
        handles.append(Line2D([], [], color="white", linewidth=1.4, path_effects=edged, label="$R_0 = 1$"))
    axis.set(xlabel=labels[0], ylabel=labels[1], **{f"{name}scale": "log" for name in log})
    figure.legend(handles=handles, loc="outside upper center", ncols=2)
    return figure


def bifurcation_diagram(result: Bifurcation, xlabel: str, ylabel: str) -> Figure:
    """The infected at equilibrium against R0, or against the parameter if that does not move R0."""
    figure, (axis,) = new_figure()
    table, across = result.branches, "r0" if result.critical else "value"
    keys = {}
    for branch, points in table.groupby("branch"):
        for _, piece in points.groupby(points["stable"].ne(points["stable"].shift()).cumsum()):
            stable, colour = piece["stable"].iloc[0], COLOURS[0] if branch else GREY
            look = {"linestyle": "-" if stable else "--"}
            if len(piece) == 1:
                look = {"linestyle": "", "marker": "o", "markerfacecolor": colour if stable else "white"}
            (line,) = axis.plot(piece[across], piece["infected"], color=colour, markersize=4, **look)
            label = f"{'Endemic' if branch else 'Disease-free'}, {'stable' if stable else 'unstable'}"
            keys[not branch, label, len(piece) == 1] = line
    if result.critical:
        axis.axvline(1, color=GREY, linewidth=0.6, linestyle=":", zorder=0)
    if table[across].min() > 0 and table[across].max() > 150 * table[across].min():
        axis.set_xscale("log")
    tops = table[table["branch"] > 0].groupby("branch")["infected"].agg(["median", "max"])
    if len(tops) and tops["max"].max() > 200 * tops["median"].min() > 0:
        axis.set_yscale("symlog", linthresh=10 ** np.floor(np.log10(tops["median"].min() / 3)))
        axis.set_ylim(bottom=-0.03 * tops["median"].min())
    axis.set(xlabel=xlabel, ylabel=ylabel)
    handles, labels = [keys[key] for key in sorted(keys)], [label for _, label, _ in sorted(keys)]
    figure.legend(handles, labels, loc="outside upper center", ncols=2)
    return figure
