"""Plots of one fit to case counts. Each takes data and returns a figure."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib import dates, ticker
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lassa_tools.plots.style import COLOURS, GREY, new_figure

_PALE_BLUE = "#d6e7f3"
_USUAL_RESIDUAL = 2  # about 95% of them are smaller, if the model is right
_PROFILES_IN_A_ROW = 3
_HEADROOM = 1.5  # cut-offs, to the top of a profile's panel
_WIDE = 10  # the ratio of a profile's ends from which its axis is logarithmic
_CURVE_POINTS = 200


class ProfilePanel(NamedTuple):
    """The fall in log-likelihood by value, the interval's ends, and those of them that the bounds set."""

    losses: pd.Series
    interval: tuple[float, float]
    open_ends: list[float]


def fitted_counts(weekly: pd.DataFrame, cumulative: pd.DataFrame) -> Figure:
    """Both tables have the columns reported, expected, low and high."""
    figure, axes = new_figure(rows=2, size=(7.2, 5.2))
    panels = {"(a) Cases a week": weekly, "(b) Cases so far": cumulative}
    for axis, (title, table) in zip(axes, panels.items(), strict=True):
        axis.plot(table["reported"], "o", color="black", ms=3, mew=0, zorder=3, label="Reported")
        axis.plot(table["expected"], "-", color=COLOURS[0], zorder=4, label="Fitted mean")
        axis.fill_between(table.index, table["low"], table["high"], color=_PALE_BLUE, lw=0, label="90% band")
        axis.set(title=title, ylabel="Reported cases")
        axis.set_ylim(bottom=-0.015 * axis.get_ylim()[1])
        _date_axis(axis)
    axes[1].set_xlabel("Week")
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure


def residuals(values: pd.Series) -> Figure:
    figure, (axis,) = new_figure(size=(7.2, 2.7))
    axis.axhspan(-_USUAL_RESIDUAL, _USUAL_RESIDUAL, color=_PALE_BLUE, lw=0)
    axis.axhline(0, color=GREY, linestyle="-", linewidth=0.8)
    axis.vlines(values.index, 0, values, color=GREY, linewidth=0.5)
    axis.plot(values, "o", color="black", ms=3, mew=0)
    axis.set(xlabel="Week", ylabel="Deviance residual")
    _date_axis(axis)
    return figure


def _date_axis(axis: Axes) -> None:
    locator = dates.AutoDateLocator(minticks=3, maxticks=9)
    axis.xaxis.set(major_locator=locator, major_formatter=dates.ConciseDateFormatter(locator))
    axis.margins(x=0.01)


def profiles(panels: Mapping[str, ProfilePanel], cut_off: float) -> Figure:
    """A panel for each axis label."""
    columns = min(len(panels), _PROFILES_IN_A_ROW)
    rows = -(-len(panels) // columns)
    figure, axes = new_figure(columns, rows, (7.2, 0.7 + 2.0 * rows), sharey=True)
    for axis, (label, panel) in zip(axes, panels.items(), strict=False):
        _profile(axis, panel, cut_off)
        axis.set_xlabel(label)
    for axis in axes[len(panels) :]:
        axis.remove()
    figure.supylabel("Fall in log-likelihood", fontsize=10)

    entries: dict[str, Artist] = {}
    for axis in figure.axes:
        handles, labels = axis.get_legend_handles_labels()
        entries |= dict(zip(labels, handles, strict=True))
    figure.legend(entries.values(), entries.keys(), loc="outside upper center", ncols=len(entries))
    return figure


def _profile(axis: Axes, panel: ProfilePanel, cut_off: float) -> None:
    values, losses = panel.losses.index.to_numpy(), panel.losses.to_numpy()
    is_wide = values[0] > 0 and panel.interval[0] > 0 and values[-1] > _WIDE * values[0]
    scaled = np.log(values) if is_wide else values
    # The root of the loss is nearly straight between the points, where the loss itself is a parabola.
    grid = np.union1d(scaled, np.linspace(scaled[0], scaled[-1], _CURVE_POINTS))
    curve = np.interp(grid, scaled, np.sqrt(losses.clip(min=0))) ** 2

    axis.axvspan(*panel.interval, color=_PALE_BLUE, lw=0, label="95% interval")
    axis.plot(np.exp(grid) if is_wide else grid, curve, "-", color=COLOURS[0], label="Profile")
    axis.plot(values, losses, "o", color=COLOURS[0], ms=3)
    axis.axhline(cut_off, color=COLOURS[1], linestyle="--", linewidth=1, label="Cut-off")
    for end in panel.open_ends:
        axis.axvline(end, color="black", linestyle=":", linewidth=1, label="End set by the bounds")
    axis.set_ylim(-0.04 * cut_off, _HEADROOM * cut_off)
    if is_wide:
        axis.set_xscale("log")
        axis.xaxis.set_major_formatter("{x:g}")
        axis.xaxis.set_minor_formatter(ticker.NullFormatter())
        if values[-1] < _WIDE**2 * values[0]:  # powers of ten alone could leave a single label
            axis.xaxis.set_major_locator(ticker.LogLocator(subs=(1, 3)))
    else:
        axis.locator_params(axis="x", nbins=5)
