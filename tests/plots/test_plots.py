"""What a figure shows, and that its parts keep clear of each other."""

import itertools
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.path import Path as Line
from matplotlib.transforms import Bbox

import lassa_core as lc
from lassa_core import papers
from lassa_core.analysis.bifurcation import Bifurcation
from lassa_tools.plots import bar_plots, model_plots
from lassa_tools.plots.schematic import schematic, with_dots


def case(name):
    return lc.load(Path(__file__).parents[1] / "cases" / "models" / f"{name}.toml")


@pytest.mark.parametrize("key", [*papers.keys(), "examples/seir.toml", "examples/lassa_rodents.toml"])
def test_no_label_of_a_schematic_crosses_another_or_an_arrow(key):
    (axis,) = schematic(lc.load(key))[0].axes
    boxes = [label.get_window_extent() for label in axis.texts]
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))
    points = np.vstack([axis.transData.transform(line.get_xydata()) for line in axis.lines])
    assert not any(Bbox.count_contains(box, points) for box in boxes)


def test_shedding_has_an_arrow_and_a_product_of_words_a_dot():
    (axis,) = schematic(case("shedding"))[0].axes
    assert [line.get_linestyle() for line in axis.lines].count("--") == 1
    assert {"$e$", r"$\mathrm{nb} \cdot B$"} <= {label.get_text() for label in axis.texts}


@pytest.mark.parametrize(
    "latex",
    [
        r"\beta_{\mathrm{hv}} S",
        r"x &= \mathrm{nb} - 1 \\",
        r"t \leq \mathrm{end}",
        r"\left(a + \mathrm{nb}\right)",
    ],
)
def test_a_word_that_is_no_factor_gets_no_dot(latex):
    assert with_dots(latex) == latex


def test_many_arrows_do_not_cross():
    (axis,) = schematic(case("many_arrows"))[0].axes
    lines = [Line(line.get_xydata()) for line in axis.lines]
    assert not any(
        one.intersects_path(other, filled=False) for one, other in itertools.combinations(lines, 2)
    )


@pytest.mark.parametrize("until", [0.045, 1500, 34000])
def test_no_time_ticks_collide(until):
    figure = model_plots.trajectories(pd.DataFrame(1e5, np.linspace(0, until, 3), list("ABCD")), "Time")
    figure.draw_without_rendering()
    labels = [label for label in figure.axes[0].get_xticklabels() if label.get_position()[0] <= until]
    boxes = [label.get_window_extent().padded(4) for label in labels]
    assert len(boxes) > 1
    assert not any(one.overlaps(other) for one, other in itertools.pairwise(boxes))


def test_a_lone_unstable_equilibrium_is_an_open_dot_in_the_legend():
    rows = [(1, 1, 1, 1, True), (2, 2, 1, 2, True), (3, 3, 1, 3, False)]
    branches = pd.DataFrame(rows, columns=["value", "r0", "branch", "infected", "stable"])
    (legend,) = model_plots.bifurcation_diagram(Bifurcation("beta", branches, 1, False), "", "").legends
    assert legend.get_texts()[1].get_text() == "Endemic, unstable"
    assert legend.legend_handles[1].get_markerfacecolor() == "white"


def test_an_outcome_keeps_its_marker_when_another_is_absent():
    index = pd.MultiIndex.from_tuples([(lc.CUMULATIVE, "beta")], names=["outcome", "parameter"])
    table = pd.DataFrame(0.5, index, ["prcc", "prcc_low", "prcc_high", "total", "total_low", "total_high"])
    assert bar_plots.global_indices(table, ["beta"]).axes[0].lines[0].get_marker() == "^"
