"""How a value gets from a notebook's parameters cell to what uses it. The cells run here as plain Python."""

import ast

import jupytext
import numpy as np
import pandas as pd
import papermill
import pytest

import lassa_core as lc
from lassa_core import papers
from lassa_tools.audit import stored
from lassa_tools.notebook.files import find_file, notebook_file
from lassa_tools.notebook.settings import Settings
from lassa_tools.run.planning import notebooks, with_audits


def code_cells(name):
    """The code that a command runs: the cells up to the parameters cell, and the rest."""
    cells = [cell for cell in jupytext.read(notebook_file(name)).cells if cell.cell_type == "code"]
    tags = [cell.metadata.get("tags") for cell in cells]
    sources = [cell.source for cell, tag in zip(cells, tags, strict=True) if tag != ["interactive"]]
    after = tags.index(["parameters"]) + 1
    return sources[:after], sources[after:]


@pytest.fixture
def run(tmp_path):
    """Runs a notebook with some values typed in, as far as the cell that has the text `until`."""

    def run_notebook(name, until="page.say_changes", rates="{}", **typed):
        opening, rest = code_cells(name)
        names = {"said": []}
        for source in opening:
            exec(source, names)
        names |= {"output_dir": str(tmp_path), **typed}
        names["page"].say = names["said"].append
        for source in rest:
            exec(source.replace("rates = {}", f"rates = {rates}"), names)
            if until in source:
                return names
        raise AssertionError(f"no cell has {until}")

    return run_notebook


@pytest.mark.parametrize("name", with_audits(notebooks()))
def test_papermill_gives_each_parameters_type_and_meaning(name, tmp_path):
    jupytext.write(jupytext.read(notebook_file(name)), tmp_path / "pair.ipynb")
    found = papermill.inspect_notebook(str(tmp_path / "pair.ipynb"))
    assert sorted(found) == sorted(Settings(name).names)
    assert all(item["inferred_type_name"] != "None" and item["help"] for item in found.values())


@pytest.mark.parametrize("name", with_audits(notebooks()))
def test_the_notebook_reads_every_parameter_and_hands_its_variables_to_no_one(name):
    opening, rest = code_cells(name)

    def read(sources):
        nodes = ast.walk(ast.parse("\n".join(sources)))
        return {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load)}

    assert set(Settings(name).names) <= read(rest)
    assert not {"globals", "locals", "vars", "get_ipython"} & read([*opening, *rest])


@pytest.mark.parametrize("key", papers.keys())
def test_each_input_reaches_the_model_or_the_table_under_its_own_name(run, key, tmp_path):
    # A value of its own for each, which a fraction can take too.
    names = list(Settings(key).inputs)
    numbers = {name: (place + 1) / 64 for place, name in enumerate(names)}
    typed = {name: [number] if name.endswith("_values") else number for name, number in numbers.items()}
    ran = run(key, until="page.show_other_inputs", **typed)

    in_model = lc.load(key).inputs
    assert ran["model"].values == {name: numbers[name] for name in in_model}
    table = pd.read_csv(tmp_path / "extra_inputs.csv", index_col="name")
    others = [name for name in names if name not in in_model]
    assert table.loc[others, "value"].to_dict() == {name: numbers[name] for name in others}
    assert set(table["source"]) == {"Set for this run"}


def test_a_run_says_what_it_changes_and_nothing_else(run, tmp_path):
    def changes(ran):
        return [line.partition("**")[2].partition(".**")[0] for line in ran["said"] if "This run" in line]

    assert changes(run("erinle2022", beta=0.08, theta2_values=(0.2, 0.4, 0.6, 0.8), seed=1)) == []
    changed = run("erinle2022", "show_other_inputs", '{"S->E": "beta*S"}', t_end=12, beta="1e-3")
    assert changes(changed) == ["This run changes `beta`, `t_end`, `S -> E`"]
    assert changed["model"].values["beta"] == 0.001
    for file, name in [("table1.csv", "beta"), ("extra_inputs.csv", "t_end")]:
        sources = pd.read_csv(tmp_path / file, index_col="name")["source"]
        assert list(sources.index[sources == "Set for this run"]) == [name]


def test_a_caption_counts_a_swept_list_as_ours_unless_it_is_the_printed_one(run):
    ran = run("jenije2026")
    assert "the swept values" not in ran["page"].our_inputs(ran["model"], {"n": [0.4, 1]})
    assert "the swept values" in ran["page"].our_inputs(ran["model"], {"n": [0.5, 1]})
    paper = run("nwasuka2019", phi=0.5, I_R=7)
    assert paper["page"].our_inputs(paper["model"]) == (
        r"*Assumed:* the time span; $\phi$; the initial $I_{R}$."
    )


def test_other_variables_are_left_alone(run):
    swept = np.array([0.1, 0.2])
    ran = run("erinle2022", bta=0.2, t_end=12, theta2_values=swept)
    assert (ran["bta"], ran["model"].values["beta"]) == (0.2, 0.08)
    assert ran["theta2_values"] is swept
    assert type(ran["t_end"]) is int


@pytest.mark.parametrize(
    ("name", "typed", "message"),
    [
        ("onuorah2016", {"gamma": -1}, "gamma: -1 is negative"),
        ("onuorah2016", {"gamma": "false"}, "gamma.*false"),
        ("onuorah2016", {"gamma": True}, "gamma: True is not a number"),
        ("onuorah2016", {"gamma": float("nan")}, "gamma: nan is not a finite"),
        ("onuorah2016", {"tau": 1.5}, "tau: .*fraction"),
        ("onuorah2016", {"tau_values": [0.5, 2]}, "tau_values: .*fraction"),
        ("onuorah2016", {"tau_values": []}, "tau_values: the list is empty"),
        ("onuorah2016", {"tau_values": "0.1 0.2"}, r"tau_values: write '0.1 0.2' as \[0.1, 0.2\]"),
        ("onuorah2016", {"tau_values": 0.1}, r"tau_values: write 0.1 as \[0.1\]"),
        ("onuorah2016", {"t_end": 0}, "t_end: a time span must be above 0"),
        ("onuorah2016", {"t_end": "1e1"}, "t_end: write '1e1' as 10.0"),
        ("erinle2022", {"rho1_values": [0.1]}, "rho1_values and rho2_values move together"),
        ("controls", {"rodent_price": -1}, "rodent_price: -1 is negative"),
        ("controls", {"months": 0}, "months: a time span must be above 0"),
        ("surveillance", {"control_draws": 2.5}, "control_draws: .*whole number"),
        ("surveillance", {"human_shares": 0.2}, r"human_shares: write 0.2 as \[0.2\]"),
        ("your_model", {"values": "beta = 1"}, "values: .*is not a table"),
        ("your_model", {"t_end": -1}, "t_end: -1 is negative"),
    ],
)
def test_a_bad_value_typed_in_the_cell_is_refused_by_its_name(run, name, typed, message):
    with pytest.raises(lc.InputError, match=message):
        run(name, until="page.say", **typed)


def test_the_findings_are_those_of_an_audit_in_the_output_folder(run, tmp_path):
    (tmp_path / stored.CLAIMS).write_text("id\n", encoding="utf-8")
    (tmp_path / stored.FINDINGS).write_text(f"New.{stored.stamp('erinle2022')}", encoding="utf-8")
    assert run("erinle2022")["page"].findings_text() == "New."


def test_a_file_is_found_from_the_checkout_or_from_notebooks(run, root, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    mended = "data/nwasuka2019/mended.toml"
    for name in (mended, f"../{mended}"):
        assert (
            run("your_model", "lc.load", model_file=name, t_end=1)["model"].name
            == lc.load(root / mended).name
        )
    cases = "examples/synthetic_cases.csv"
    assert (root / cases).samefile(run("surveillance", "lt.read_cases", cases_file=cases)["path"])

    (tmp_path / "README.md").touch()
    unchanged = ["README.md", "erinle2022", "missing.toml", ""]
    assert [find_file(name) for name in unchanged] == unchanged


@pytest.mark.parametrize("key", papers.keys())
def test_each_page_and_notebook_opens_with_its_findings(root, key):
    first_finding = (root / "figures" / key / "findings.md").read_text(encoding="utf-8").splitlines()[0]
    sections = (root / "figures" / key / "README.md").read_text(encoding="utf-8").split("\n## ")
    assert first_finding in sections[1]
    code = [cell.source for cell in jupytext.read(notebook_file(key)).cells if cell.cell_type == "code"]
    assert code[1] == "page.findings()"


@pytest.mark.parametrize("key", papers.keys())
def test_the_committed_audit_is_that_of_todays_inputs_and_an_edit_outdates_it(
    root, key, monkeypatch, tmp_path
):
    folder = root / "figures" / key
    assert stored.current(key, [folder]) == folder
    (tmp_path / "inputs.csv").write_text("edited", encoding="utf-8")
    shipped = stored.shipped
    monkeypatch.setattr(
        stored, "shipped", lambda *parts: tmp_path / parts[-1] if "inputs.csv" in parts else shipped(*parts)
    )
    assert stored.current(key, [folder]) is None
