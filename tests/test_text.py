from html.parser import HTMLParser

import pandas as pd
import pytest

from lassa_tools import text
from lassa_tools.notebook import gallery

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


@pytest.mark.parametrize(
    ("value", "in_a_table", "to_compare", "as_a_size"),
    [
        (-0.0, "0", "0", "0"),
        (0.123456, "0.1235", "0.1235", "0.1235"),
        (1234.5678, "1235", "1235", "1,235"),
        (-123456.7, "-123457", "-123,457", "-123,457"),
        (12345678.0, "12345678", "12,345,678", "12.35 million"),
        (2.5e10, "25000000000", "25,000,000,000", "2.5e+10"),
        (1.23456e12, "1.235e+12", "1.235e+12", "1.235e+12"),
    ],
)
def test_each_way_to_write_a_number(value, in_a_table, to_compare, as_a_size):
    assert (text.number(value, 4), text.digits(value), text.rounded(value)) == (
        in_a_table,
        to_compare,
        as_a_size,
    )


def test_complex_numbers_powers_of_ten_and_cut_cells():
    assert [text.number(value, 3) for value in (1 - 0.12345j, 2 + 0j)] == ["1-0.123i", "2"]
    assert [text.latex_number(value) for value in (0.25, 8e-7)] == ["0.25", r"8 \times 10^{-7}"]
    cut = text.significant_cells(pd.DataFrame({"a": [1234.5, 0.012345], "b": ["1.2345", "x"]}), 2)
    assert cut.to_dict("list") == {"a": [1200, 0.012], "b": ["1.2345", "x"]}


def test_each_way_to_write_a_list():
    assert [text.joined("abc"[:length]) for length in range(4)] == ["", "a", "a and b", "a, b and c"]
    assert text.joined("ab", "or") == "a or b"
    assert text.listed(["mu1", "S"]) == r"$\mu_{1}$, $S$"
    assert text.listed("ABCDEFGHIJKLM") == "$A$, $B$, $C$, ..., $M$"
    assert text.listed_as_code(["mu1", "S"]) == "`mu1`, `S`"


@pytest.mark.parametrize("unit", ["day", "days"])
def test_a_unit_may_be_given_in_either_number(unit):
    assert (text.singular(unit), text.plural(unit)) == ("day", "days")
