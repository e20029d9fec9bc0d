import os

import jupytext
import nbformat
import pytest

from lassa_tools.notebook import pairing


@pytest.fixture
def source(tmp_path):
    (tmp_path / "mine.py").write_text("# %%\nprint(1)\n", encoding="utf-8")
    return tmp_path / "mine.py"


def executed(source, shown):
    notebook = jupytext.read(source)
    notebook.cells[0].outputs = [nbformat.v4.new_output("stream", text=shown)]
    return notebook


def pair(source):
    return nbformat.read(source.with_suffix(".ipynb"), 4)


def test_our_outputs_replace_ours_and_follow_an_edit(source):
    pairing.refresh(source, executed(source, "first"))
    source.write_text("# %%\nprint(1)\n\n# %%\nprint(2)\n", encoding="utf-8")
    pairing.refresh(source)
    assert [cell.source for cell in pair(source).cells] == ["print(1)", "print(2)"]
    pairing.refresh(source, executed(source, "second"))
    assert pair(source).cells[0].outputs[0].text == "second"
    assert source.with_suffix(".ipynb").stat().st_mtime_ns == source.stat().st_mtime_ns


def test_a_users_own_outputs_stay(source):
    pairing.refresh(source, executed(source, "ours"))
    saved = pair(source)
    saved.cells[0].outputs[0].text = "mine"
    nbformat.write(saved, source.with_suffix(".ipynb"))
    pairing.refresh(source, executed(source, "ours again"))
    assert pair(source).cells[0].outputs[0].text == "mine"


def test_an_edit_that_is_only_in_the_pair_stays(source):
    nbformat.write(jupytext.reads("# %%\nprint(3)\n", "py:percent"), source.with_suffix(".ipynb"))
    os.utime(source, (0, 0))
    pairing.refresh(source, executed(source, "ours"))
    assert pair(source).cells[0].source == "print(3)"
