import csv
import io
import re

import pytest

from lassa_core import InputError, papers
from lassa_engine.formats.input_file import read_inputs
from lassa_engine.formats.value_file import read_values

SOURCE = papers.inputs_file("nwasuka2019")


def saved(separator=",", cell=str, title=""):
    text = io.StringIO()
    rows = csv.reader(SOURCE.read_text(encoding="utf-8").splitlines())
    csv.writer(text, delimiter=separator).writerows([cell(item) for item in row] for row in rows)
    return title + text.getvalue()


def decimal_comma(cell):
    return cell.replace(".", ",") if re.fullmatch(r"[\d. ]+", cell) else cell


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (saved(";", decimal_comma), "cp1252"),
        (saved(",", decimal_comma), "utf-8-sig"),
        (saved("\t"), "utf-16"),
        (saved(cell=lambda cell: f" {cell} "), "utf-8"),
        (saved(title="My inputs,,\n,,\n") + ",,,,\n\n", "utf-8"),
        (
            saved().replace("name,value,provenance", "Name,VALUE,Provenance").replace("printed", "Printed"),
            "utf-8",
        ),
    ],
    ids=["semicolons", "quoted commas", "unicode text", "spaces", "title", "capitals"],
)
def test_a_table_saved_by_a_spreadsheet_reads_the_same(tmp_path, text, encoding):
    (tmp_path / "inputs.csv").write_bytes(text.encode(encoding))
    assert read_inputs(tmp_path / "inputs.csv") == read_inputs(SOURCE)


@pytest.mark.parametrize(
    ("new", "message"),
    [
        ('pi_H,"2,000"', "decimal or thousands"),
        ("pi_H,many", "'many' is not"),
        ("pi_H,-1", "negative"),
        ("pi_H,", "not a finite"),
        ("pi_R,1", "line 2 too"),
    ],
)
def test_a_wrong_cell_is_named_by_file_and_line(tmp_path, new, message):
    (tmp_path / "inputs.csv").write_text(saved().replace("pi_H,2000", new), encoding="utf-8")
    with pytest.raises(InputError, match=rf"inputs.csv: line \d.*{message}"):
        read_inputs(tmp_path / "inputs.csv")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.yaml", "beta: 1e-3\n"),
        ("a.json", '{\n\t"beta": 1e-3\n}'),
        ("a.toml", "beta = 1e-3"),
        ("a.csv", "name;value\nbeta;0,001"),
    ],
)
def test_1e_3_is_a_number_in_every_kind_of_parameter_file(tmp_path, name, text):
    (tmp_path / name).write_text(text, encoding="utf-16")
    assert papers.load("erinle2022").with_values(read_values(tmp_path / name)).values["beta"] == 0.001


@pytest.mark.parametrize("text", ["beta: 1\nbeta: 2", "- beta", "beta: [1", "beta: {a: 1}"])
def test_a_wrong_parameter_file_is_refused(tmp_path, text):
    (tmp_path / "a.yaml").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match="a.yaml"):
        read_values(tmp_path / "a.yaml")
