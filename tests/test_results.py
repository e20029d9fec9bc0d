from pathlib import Path

import pytest

from lassa_core import InputError
from lassa_tools.run import results


def publish(tmp_path, folder, **files):
    finished = tmp_path / f"run{len(list(tmp_path.iterdir()))}"
    finished.mkdir()
    for name, content in files.items():
        (finished / f"{name}.csv").write_text(content, encoding="utf-8")
    results.publish(finished, "# Results\n", tmp_path / folder)
    return tmp_path / folder


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_a_new_run_removes_stale_results_and_keeps_a_users_files(tmp_path):
    (publish(tmp_path, "out", old="1") / "notes.txt").touch()
    assert contents(publish(tmp_path, "out", new="2")).keys() == {"README.md", "new.csv", "notes.txt"}


def test_a_users_file_is_never_overwritten(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "inputs.csv").write_text("mine", encoding="utf-8")
    with pytest.raises(InputError, match="inputs.csv is in the way"):
        publish(tmp_path, "out", inputs="1")


def test_a_locked_file_leaves_the_earlier_run_whole(tmp_path, monkeypatch):
    before, replace = contents(publish(tmp_path, "out", a="1", b="2")), Path.replace

    def locked(source, target):
        if source == tmp_path / "out" / "b.csv":
            raise PermissionError
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(PermissionError):
        publish(tmp_path, "out", a="3", b="4")
    assert contents(tmp_path / "out") == before


@pytest.mark.parametrize(
    ("files", "differs"),
    [
        ({"a": "x,note\n1.0000001,R0 = 2.0000001\n"}, False),
        ({"a": "x,note\n1.001,R0 = 2\n"}, True),
        ({"a": "x,note\n1,R0 = 3\n"}, True),
        ({"a": "x,note\n1,R1 is 2\n"}, True),
        ({"a": "x,note\n"}, True),
        ({"b": "x,note\n1,R0 = 2\n"}, True),
    ],
)
def test_verify_sees_changed_numbers_words_rows_and_files(tmp_path, files, differs):
    committed = publish(tmp_path, "committed", a="x,note\n1,R0 = 2\n")
    assert bool(list(results.differences(committed, publish(tmp_path, "fresh", **files)))) == differs
