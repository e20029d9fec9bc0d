"""The scorecard of the first release, which counted each paper's claims by verdict."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.figure import Figure

from lassa_tools.audit.rules import VERDICTS
from lassa_tools.plots.style import COLOURS, new_figure

_VERDICT_LOOKS = [
    (COLOURS[0], ""),
    (COLOURS[5], "//"),
    (COLOURS[1], "xx"),
    (COLOURS[4], ".."),
    ("#DDDDDD", ""),
]


def verdict_counts(claims: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    counts = {
        key: table["verdict"].value_counts().reindex(VERDICTS, fill_value=0) for key, table in claims.items()
    }
    return pd.DataFrame(counts).T.rename_axis(index="paper", columns=None)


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
