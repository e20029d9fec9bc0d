"""One look for every figure: colours that are safe for the colour-blind, and lines that differ in print."""

import re
from functools import cache

import matplotlib
import numpy as np
from cycler import cycler
from matplotlib.figure import Figure

from lassa_tools.text import math as math, plural

# Okabe and Ito's palette.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]
DASHES = ["-", "--", "-.", ":", (0, (6, 1.5, 1, 1.5, 1, 1.5)), (0, (8, 2)), (0, (2, 3))]
GREY = "#666666"
SCREEN_DPI = 115
_SAVED_DPI = 200
# A name before " = ", or after "Block with".
_NAME_IN_LABEL = re.compile(r"[^\W\d]\w*(?= = )|(?<=^Block with )\w+")

_KEPT_BY_RCDEFAULTS: list = ["timezone", "date.epoch"]
_SETTINGS: dict = {
    "font.family": ["STIXGeneral", "DejaVu Sans"],  # both come with Matplotlib
    "mathtext.fontset": "stix",
    "font.size": 10,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.prop_cycle": cycler(color=COLOURS, linestyle=DASHES),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-4, 6),
    "legend.frameon": False,
    "legend.fontsize": 9,
    "legend.handlelength": 2.8,
    "lines.linewidth": 1.5,
    "pdf.fonttype": 42,
    "figure.figsize": (4.8, 3.2),
    "figure.dpi": SCREEN_DPI,
    "savefig.dpi": _SAVED_DPI,
}


@cache
def _forget_matplotlibrc() -> None:
    """Once, so that what a user then sets in a notebook stays."""
    matplotlib.rcdefaults()
    matplotlib.rcParams.update({name: matplotlib.rcParamsDefault[name] for name in _KEPT_BY_RCDEFAULTS})


def use() -> None:
    """Give every later figure our look, whatever a user's matplotlibrc says."""
    _forget_matplotlibrc()
    matplotlib.rcParams.update(_SETTINGS)


def new_figure(
    columns: int = 1, rows: int = 1, size: tuple[float, float] | None = None, sharey: bool = False
) -> tuple[Figure, np.ndarray]:
    """A figure and its flat array of axes. It sets the style for good, as ticks are made only at drawing."""
    use()
    width = 4.8 if columns == 1 else 7.2  # in inches
    height = 0.5 + 2.7 * rows
    figure = Figure(size or (width, height), _SAVED_DPI, layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, sharey=sharey).ravel()


def plain(text: str) -> str:
    """A user's text, which Matplotlib must not read as a formula."""
    return " ".join(text.split()).replace("$", r"\$")


def legend_label(column: object) -> str:
    """A column such as "rho1 = 0.2, rho2 = 0.1" with its names as symbols."""
    return _NAME_IN_LABEL.sub(lambda name: math(name[0]), str(column))


def time_label(unit: str) -> str:
    unit = plain(unit)
    return f"Time ({plural(unit)})" if unit else "Time (unit not stated)"
