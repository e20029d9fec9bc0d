import itertools
from html.parser import HTMLParser

import models
import numpy as np
import pandas as pd
import pytest
from matplotlib.transforms import Bbox

import lassa_core as lc
from lassa_core import papers
from lassa_tools import text
from lassa_tools.notebook import gallery
from lassa_tools.plots.schematic import schematic

AWKWARD = r"<script>x</script> | $a$ *b* _c_ [d](e) `f` \input{g} 5% & #h ~i~"


def test_a_users_text_stays_text_in_markdown_and_html():
    class Cells(HTMLParser):
        tags, words = set(), ""

        def handle_starttag(self, tag, _):
            self.tags.add(tag)

        def handle_data(self, data):
            self.words += data

    cells = Cells()
    page = gallery.as_html(text.markdown_table(pd.DataFrame({"about": [AWKWARD]})), {})
    cells.feed(page[page.index("<tbody>") :])
    assert cells.tags == {"tbody", "tr", "td", "span"}
    assert cells.words.strip() == AWKWARD


def test_a_users_text_stays_text_in_latex_and_csv():
    assert text.latex_text(r"\input{g} 5% & a_b $β") == r"\textbackslash{}input\{g\} 5\% \& a\_b \$$\beta$"
    assert text.csv_table(pd.DataFrame({"a": ["=1+1", "-0.5", -0.25]})) == "a\n'=1+1\n-0.5\n-0.25\n"


@pytest.mark.parametrize("key", papers.keys())
def test_every_formula_of_a_gallery_becomes_mathml(root, key):
    page = gallery.as_html((root / "figures" / key / "README.md").read_text(encoding="utf-8"), {})
    assert "<mfrac>" in page
    assert "$" not in page
    assert "\\" not in page


@pytest.mark.parametrize("key", [*papers.keys(), "examples/seir.toml", "examples/lassa_rodents.toml"])
def test_no_label_of_a_schematic_crosses_another_or_an_arrow(key):
    (axis,) = schematic(lc.load(key))[0].axes
    boxes = [label.get_window_extent() for label in axis.texts]
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))
    points = np.vstack([axis.transData.transform(line.get_xydata()) for line in axis.lines])
    assert not any(Bbox.count_contains(box, points) for box in boxes)


def test_a_slider_redraws_the_plot_and_r0():
    controls, status, picture = lc.sliders(models.open_sis(), 100, ["beta"]).children
    before = bytes(picture.value)
    controls.children[0].value = 0.55
    assert status.value == "R0 = 5"
    assert bytes(picture.value) != before
