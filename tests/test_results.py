from pathlib import Path

import pytest

from lassa_core import InputError
from lassa_tools.run import comparing, results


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
    assert bool(list(comparing.differences(committed, publish(tmp_path, "fresh", **files)))) == differs


@pytest.mark.parametrize("name", ["README.md", "findings.md", "audit.md", "r0.tex", "model.xml"])
@pytest.mark.parametrize(
    ("fresh", "message"),
    [
        ("See [the audit](elsewhere/audit.md).\nR0 is 0.9170001.", None),
        ("See [the audit](audit.md).\nR0 is 9.170.", "line 2: '0.917' is now '9.170'"),
        ("See [the audit](audit.md).\nR0 is 0.918.", "line 2: '0.917' is now '0.918'"),
        ("See [the audit](audit.md).\nR0 is -0.917.", "line 2: '0.917' is now '-0.917'"),
        ("See [the audit](audit.md).\nR0 is not 0.917.", "line 2: ' is ' is now ' is not '"),
        ("See [the audit](audit.md).", "line 2: 'R' is now ''"),
    ],
)
def test_verify_sees_the_numbers_and_words_of_each_page(tmp_path, name, fresh, message):
    for run, content in {"committed": "See [the audit](audit.md).\nR0 is 0.917.", "fresh": fresh}.items():
        (tmp_path / "staged" / run).mkdir(parents=True)
        if name != "README.md":
            (tmp_path / "staged" / run / name).write_text(content, encoding="utf-8")
        results.publish(tmp_path / "staged" / run, content * (name == "README.md"), tmp_path / run)
    found = list(comparing.differences(tmp_path / "committed", tmp_path / "fresh"))
    assert found == ([f"{tmp_path / 'committed' / name}: {message}"] if message else [])


def test_verify_leaves_out_an_optimisers_last_errors_and_nothing_else_of_the_page(tmp_path):
    def run(name, error, objective):
        (tmp_path / "staged" / name).mkdir(parents=True)
        (tmp_path / "staged" / name / "a_checks.csv").write_text(
            f"check,error\nFiner grid,{error}\n", "utf-8"
        )
        gallery = f"| Finer grid | {error} |\n| Objective | {objective} |"
        results.publish(tmp_path / "staged" / name, gallery, tmp_path / name)
        return tmp_path / name

    committed = run("committed", "4e-08", 12.5)
    assert not list(comparing.differences(committed, run("noisy", "7e-09", 12.5)))
    assert list(comparing.differences(committed, run("wrong", "4e-08", 12.6)))


def test_a_later_run_does_not_overwrite_a_users_file_either(tmp_path):
    folder = publish(tmp_path, "out", first="1")
    (folder / "mine.csv").write_text("mine", encoding="utf-8")
    before = contents(folder)
    with pytest.raises(InputError, match="mine.csv is in the way"):
        publish(tmp_path, "out", first="2", mine="3")
    assert contents(folder) == before


@pytest.mark.parametrize("name", ["beta=0.2", "my table", "β (high)", "50%20", "a --> b", "{x}"])
def test_a_result_of_any_name_is_replaced_and_removed(tmp_path, name):
    folder = publish(tmp_path, "out", **{name: "1"})
    (folder / "table.csv").touch()
    assert contents(publish(tmp_path, "out", **{name: "2"}))[f"{name}.csv"] == b"2"
    assert contents(publish(tmp_path, "out", other="3")).keys() == {"README.md", "other.csv", "table.csv"}


def test_a_folder_that_lists_its_names_unquoted_opens(tmp_path):
    names = ["beta=0.2.csv", "my table.csv"]
    for name in [*names, "table.csv"]:
        (tmp_path / name).touch()
    mark = f"<!-- Generated by lassa, which replaces these files: {' '.join(names)} -->"
    (tmp_path / "README.md").write_text(mark, encoding="utf-8")
    assert results.generated_files(tmp_path) == ["README.md", *names]
