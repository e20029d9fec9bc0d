"""Plots of case counts beside fits, forecasts and controls. Each takes data and returns a figure."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lassa_tools.plots.style import COLOURS, DASHES, new_figure, plain

_MARKERS = "osD^v"
_BANDS = {"95%": (0.025, 0.975, "#d6e7f3"), "80%": (0.1, 0.9, "#a8cce5"), "50%": (0.25, 0.75, "#6faad2")}


def _counts(axis: Axes, weekly: pd.Series, size: float = 2.2) -> None:
    # As an image, so that a PDF carries a picture of other people's data and not a copy of them.
    axis.plot(weekly, "o", color="black", ms=size, mew=0, rasterized=True, zorder=3, label="Reported")
    locator = dates.AutoDateLocator(minticks=3, maxticks=9)
    axis.xaxis.set(
        major_locator=locator, major_formatter=dates.ConciseDateFormatter(locator, show_offset=False)
    )
    axis.margins(x=0.01)


def _finished(figure: Figure, quantity: str, xlabel: str = "Week") -> Figure:
    for axis in figure.axes:
        axis.set_ylim(bottom=-0.015 * axis.get_ylim()[1])
    figure.supylabel(plain(quantity), fontsize=9)
    figure.supxlabel(xlabel, fontsize=9)
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=5)
    return figure


def fits(weekly: pd.Series, bands: Mapping[str, pd.DataFrame], quantity: str) -> Figure:
    """A panel for each title in `bands`, whose tables have the columns expected, low and high."""
    columns = min(len(bands), 2)
    rows = -(-len(bands) // columns)
    figure, axes = new_figure(columns, rows, (7.2, 1.2 + 1.9 * rows), sharey=True)
    for axis, (title, band) in zip(axes, bands.items(), strict=False):
        _counts(axis, weekly, 3.0 if columns == 1 else 2.0)
        axis.plot(band["expected"], "-", color=COLOURS[0], label="Fitted mean")
        axis.fill_between(band.index, band["low"], band["high"], color="#d6e7f3", lw=0, label="90% of counts")
        axis.set_title(plain(title))
    axes[0].set_ylim(top=min(axes[0].get_ylim()[1], 1.3 * weekly.max() + 1))
    return _finished(figure, quantity)


def fan(weekly: pd.Series, forecasts: list[pd.DataFrame], quantity: str) -> Figure:
    """Counts, and a fan for each table of quantiles (weeks down, levels across)."""
    figure, (axis,) = new_figure(size=(7.2, 3.3))
    _counts(axis, weekly, 3.0)
    for index, table in enumerate(forecasts):
        hidden = "_" * (index > 0)
        axis.plot(table[0.5], "-", color=COLOURS[0], linewidth=1.2, label=f"{hidden}Forecast median")
        for label, (low, high, colour) in _BANDS.items():
            axis.fill_between(
                table.index, table[low], table[high], color=colour, lw=0, label=f"{hidden}{label} interval"
            )
        axis.axvline(table.index[0], color="grey", linewidth=0.6, linestyle=":", zorder=0)
    return _finished(figure, quantity, "Week (a dotted line marks the start of a forecast)")


def controls(table: pd.DataFrame, quantity: str) -> Figure:
    """Medians and intervals from `compare_controls`, against the human-to-human share."""
    figure, axes = new_figure(2, size=(7.2, 3.2))
    shares = 100 * table.index.unique("share").to_numpy()
    apart = 0.025 * (np.ptp(shares) or 10)
    panels = {"averted": f"{plain(quantity)} averted a year", "percent": "Share of cases averted (%)"}
    for letter, axis, (column, ylabel) in zip("ab", axes, panels.items(), strict=True):
        for index, (name, rows) in enumerate(table.groupby("control", sort=False)):
            x, colour = shares + (index - 1) * apart, COLOURS[index]
            axis.vlines(x, rows[f"{column} low"], rows[f"{column} high"], color=colour, linewidth=1)
            axis.plot(
                x,
                rows[column],
                marker=_MARKERS[index],
                ms=4,
                color=colour,
                ls=DASHES[index],
                lw=1,
                label=name,
            )
        axis.set(
            xticks=shares, xlabel="Cases infected by people, $h$ (%)", ylabel=ylabel, title=f"({letter})"
        )
        axis.set_ylim(bottom=0)
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure
