import re
from pathlib import Path

import pytest

from lassa_core import papers
from lassa_tools import text
from lassa_tools.notebook import gallery, links

ROOT = Path(__file__).parents[2]


def shown(*outputs):
    return gallery.as_markdown(
        {"cells": [{"cell_type": "code", "metadata": {}, "source": "", "outputs": outputs}]}
    )


def github_faults(page):
    blocks = "\n".join(re.findall(r"\$\$(.*?)\$\$", page, re.DOTALL))
    return re.findall(r"\\\\[^\n]|^\s*[-+*] ", blocks, re.MULTILINE)


@pytest.mark.parametrize(
    "page", sorted(ROOT.glob("figures/*/*.md")), ids=lambda page: f"{page.parent.name}/{page.name}"
)
def test_every_block_of_maths_keeps_to_githubs_rules(page):
    assert github_faults(page.read_text(encoding="utf-8")) == []


def test_a_matrix_from_sympy_keeps_to_them_too():
    latex = r"$\displaystyle \begin{matrix}0 & a\\- b & 0\end{matrix}$"
    assert github_faults(f"${latex}$")
    page = shown({"data": {"text/latex": latex, "text/plain": "Matrix"}})
    assert github_faults(page) == []
    assert gallery.as_html(page, {}).count("<mtr>") == 2


def test_printed_text_stays_text():
    page = shown({"name": "stdout", "text": "```\n<b>"}, {"name": "stdout", "text": "$x$\n"})
    assert '<code class="language-text">```\n&lt;b&gt;$x$\n</code>' in gallery.as_html(page, {})


def test_links_move_with_their_page_and_a_users_brackets_stay():
    own = text.markdown_text("[a](b)")
    page = f"[audit](../figures/one/audit.md#top) [docs](../docs/methods.md) [gone](none.md) {own} [w](https://x/y)"
    address = links.from_folder(ROOT / "build" / "figures" / "one", ROOT / "figures" / "one")
    moved = links.relinked(page, ROOT / "notebooks", address)
    assert moved == f"[audit](audit.md#top) [docs](../../../docs/methods.md) gone {own} [w](https://x/y)"


@pytest.mark.parametrize("key", papers.keys())
def test_every_formula_of_a_gallery_becomes_mathml(root, key):
    page = gallery.as_html((root / "figures" / key / "README.md").read_text(encoding="utf-8"), {})
    assert "<mfrac>" in page
    assert "$" not in page
    assert "\\" not in page
