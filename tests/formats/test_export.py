"""The commands on models of equations, and `lassa export` to a model file."""

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import solve_ivp

import lassa_core as lc
from lassa_engine.formats.model_file import as_table
from lassa_engine.formats.model_writer import as_toml
from lassa_tools.notebook.folder_page import FolderPage
from lassa_tools.reports.derivation_section import show_derivation

EXAMPLE = "examples/sveir_equations.toml"
AWKWARD = lc.Model(
    name='A "name" with \\, \n, \x7f and 🐀',
    states={"S": "N - I", "I": lc.Parameter(1, source="assumed", provenance="printed")},
    parameters={
        "β": lc.Parameter(0.1 + 0.2, (-1, 1e20), "Contact", "Table 1", "1/day", "recovered"),
        "N": lc.Parameter(1e3, provenance="printed"),
        "T": "730/2",
    },
    infected=["I"],
    definitions={"on": "if(mod(t, T) < 90, 1, 0.5)", "all": "S + I"},
    equations={"S": "-on*β*S*I", "I": "on*β*S*I - I"},
    disease_free={"S": "N"},
    layout={"S": (0, 0.5)},
    period="T",
    cases=["I"],
    outputs=["all"],
    printed={"r0": "0.130", "indices": {"β": "+1.0"}},
    control={"until": 5, "minimise": "I + β^2", "bounds": {"β": [0, 1]}},
)


@pytest.mark.parametrize("model", [AWKWARD, lc.load("jenije2026")], ids=["awkward", "jenije2026"])
def test_a_model_file_reads_back_with_nothing_lost(model, tmp_path):
    (tmp_path / "flows.toml").write_text(as_toml(model), encoding="utf-8")
    again = lc.load(tmp_path / "flows.toml")
    for part in ("name", "inputs", "flows", "infected", "layout", "period", "cases", "printed", "control"):
        assert getattr(again, part) == getattr(model, part), part
    assert as_table(again) == as_table(model)


def test_export_shows_and_writes_the_flows_and_spares_its_source(lassa, tmp_path):
    code, _, messages = lassa("export", EXAMPLE, "-o", tmp_path / "flows.toml", "-p", "N0", "50")
    assert code == 0
    assert "lambda*S  [new infection]" in messages
    model = lc.load(tmp_path / "flows.toml")
    assert (model.derivation, model.values["S"], model.with_values(N0=20).values["S"]) == (None, 40, 10)
    before = (tmp_path / "flows.toml").read_bytes()
    code, _, messages = lassa("export", tmp_path / "flows.toml", "-o", tmp_path / "." / "flows.toml")
    assert (code, (tmp_path / "flows.toml").read_bytes()) == (2, before)
    assert "the model file itself" in messages


def test_an_sbml_file_loads_under_any_name(lassa, tmp_path):
    model = lc.load(EXAMPLE)
    (tmp_path / "download").write_text(lc.to_sbml(model), encoding="utf-8")
    assert lc.r0(lc.load(tmp_path / "download", infected=["E", "I"])) == pytest.approx(lc.r0(model))
    assert lassa("simulate", tmp_path / "download", "--until", "1")[1].startswith("time,S,V,E,I,R\n")
    assert "only for an SBML file" in lassa("analyse", EXAMPLE, "--infected", "I")[2]


def test_the_case_of_arithmetic_values(root):
    model = lc.load(root / "tests/cases/models/arithmetic_values.toml")
    assert (lc.r0(model), model.with_values(N=50).values["S"]) == (pytest.approx(4.2), 49)


def test_the_case_of_a_lockdown_agrees_with_two_runs_at_fixed_rates(root):
    model = lc.load(root / "tests/cases/models/lockdown.toml")
    x, p = (row[0] for row in model.arrays())
    for moment, length in ((0, 4), (5, 46)):

        def slopes(t, y, moment=moment):
            return model.system.program.slopes(y, p, moment)

        x = solve_ivp(slopes, (0, length), x, "DOP853", rtol=1e-11, atol=1e-20).y[:, -1]
    assert lc.simulate(model, [50]).to_numpy()[0] == pytest.approx(x, rel=1e-7)


def test_the_case_of_seasonal_rodents(root):
    model = lc.load(root / "tests/cases/models/seasonal_rodents.toml")
    assert lc.simulate(model, np.array([917]))["C_h"].item() == pytest.approx(373.746, abs=5e-4)


def test_a_report_shows_the_derived_flows(tmp_path):
    page = FolderPage(tmp_path)
    show_derivation(page, lc.load("examples/seir.toml"))
    assert page.parts == []  # it was typed as flows
    model = lc.load(EXAMPLE)
    show_derivation(page, model)
    saved = pd.read_csv(tmp_path / "flows.csv")
    assert len(saved) == len(model.flows)
    assert saved.loc[saved["counts as"] == "new infection"].iloc[0].tolist()[:3] == ["S", "E", "S*lambda"]
