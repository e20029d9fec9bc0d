import pytest

from lassa_tools.audit import typeset


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("`mu1*(b - a)/lambda**2`", r"$\frac{\mu_{1} (b - a)}{\lambda^{2}}$"),
        ("`a - (b + c) <= -(d - 2)*3`", r"$a - (b + c) \le -(d - 2) \cdot 3$"),
        ("`(a/b)^2 = 8e-07`", r"$(\frac{a}{b})^{2} = 8 \times 10^{-7}$"),
        ("so <b> *and* `a[0] | b`", r"so &lt;b&gt; \*and\* a\[0\] \| b"),
    ],
)
def test_a_formula_keeps_its_order_and_brackets_and_the_rest_stays_text(sentence, expected):
    assert typeset.markdown(sentence) == expected


def test_numbers_are_cut_to_four_digits_but_not_names():
    assert (
        typeset.shortened("R0 = 0.12964799, 250000.0 and 1.23456e-07") == "R0 = 0.1296, 250,000 and 1.235e-07"
    )
