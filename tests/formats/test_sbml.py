import subprocess

import libsbml
import numpy as np
import pandas as pd
import pytest

import lassa_core as lc
from lassa_core import papers
from lassa_engine.formats.model_file import as_table
from lassa_engine.formats.sbml.reader import read_sbml

AWKWARD = lc.Model(
    name='<b> & "quotes" &amp; \x07',
    states={"Σ": 5, "model": 1},
    parameters={"pi": 0.3, "β": 0.2, "flow1": 2},
    definitions={"avogadro": "max(pi, β)*exp(-t)"},
    flows=[lc.Flow("Σ", "model", "avogadro*Σ"), lc.Flow("model", None, "log(flow1)*model^2")],
)
STEPPED = lc.Model(
    name="]]> <!DOCTYPE &lt;",
    time_unit="fortnight",
    states={
        "S": "N - I",
        "I": lc.Parameter(3, (1, 5), "Infectious <b> & é", "Table 1", "people", "recovered"),
    },
    parameters={"half": "beta/2", "N": 1000, "beta": 0.1 + 0.2, "gamma": "1/14"},
    definitions={"total": "S + I", "rate": "if(mod(t - 3, 10) < 4 and (N > 5 or beta <= 0), beta, half)"},
    flows=[lc.Flow("S", "I", "rate*S*I/total", True), lc.Flow("I", "S", "gamma*I")],
    infected=["I"],
    cases=["I"],
    period=10,
    disease_free={"S": "N"},
    layout={"S": (0, 0), "I": (1, 0)},
    printed={"r0": "2.10", "indices": {"beta": "1.0"}},
    control={"until": 20, "minimise": "I + beta^2", "bounds": {"beta": [0, 0.9]}},
)
MODELS = {key: lc.load(key) for key in papers.keys()} | {"awkward": AWKWARD, "stepped": STEPPED}


@pytest.mark.parametrize("key", MODELS)
def test_libsbml_finds_no_error(key):
    document = libsbml.readSBMLFromString(lc.to_sbml(MODELS[key]))
    document.checkConsistency()
    problems = [document.getError(index) for index in range(document.getNumErrors())]
    assert [item.getMessage() for item in problems if item.getSeverity() >= libsbml.LIBSBML_SEV_ERROR] == []
    assert document.getLevel() == 3
    assert document.getModel().getName() == MODELS[key].name.replace("\x07", " ")


@pytest.mark.parametrize("key", MODELS)
@pytest.mark.slow
def test_libroadrunner_agrees_with_our_trajectories(key):
    runner = pytest.importorskip("roadrunner").RoadRunner(lc.to_sbml(MODELS[key]))
    runner.integrator.relative_tolerance, runner.integrator.absolute_tolerance = 1e-10, 1e-14
    theirs = np.asarray(runner.simulate(0, 100, 101))[:, 1:]
    ours = lc.simulate(MODELS[key], np.linspace(0, 100, 101)).to_numpy()
    assert (np.abs(theirs - ours) <= 1e-6 * ours.max(axis=0)).all()


def read_back(text, folder, infected=()):
    (folder / "model.xml").write_text(text, encoding="utf-8")
    return read_sbml(folder / "model.xml", infected)


@pytest.mark.parametrize("key", MODELS)
def test_an_export_reads_back_with_nothing_lost(key, tmp_path):
    model = read_back(lc.to_sbml(MODELS[key]), tmp_path)
    assert as_table(model) == as_table(MODELS[key])
    assert model.inputs == MODELS[key].inputs


@pytest.mark.parametrize("key", ["awkward", "stepped", "erinle2022"])
def test_an_edit_to_an_export_wins_over_its_annotation(key, tmp_path):
    model, name = MODELS[key], list(MODELS[key].parameters)[1]
    document = libsbml.readSBMLFromString(lc.to_sbml(model))
    document.getModel().getParameter(1).setValue(value := 1.5 * model.values[name])
    edited = read_back(libsbml.writeSBMLToString(document), tmp_path)
    np.testing.assert_allclose(lc.simulate(edited, [30]), lc.simulate(model, [30], **{name: value}), 1e-7)
    assert [flow.infection for flow in edited.flows] == [flow.infection for flow in model.flows]
    assert [item.range for item in edited.inputs.values()] == [item.range for item in model.inputs.values()]
    assert (edited.infected, edited.period, edited.printed) == (model.infected, model.period, model.printed)


@pytest.mark.parametrize("key", papers.keys())
def test_the_exports_of_the_release_still_open(key, root, tmp_path):
    shown = subprocess.run(["git", "show", f"164a476:figures/{key}/model.xml"], cwd=root, capture_output=True)
    if shown.returncode:
        pytest.skip("this copy has no git history back to the release")
    model = read_back(shown.stdout.decode(), tmp_path, MODELS[key].infected)
    same = MODELS[key].with_values(model.values)
    np.testing.assert_allclose(lc.simulate(model, [1]), lc.simulate(same, [1]), rtol=1e-7)
    assert [flow.infection for flow in model.flows] == [flow.infection for flow in same.flows]


@pytest.mark.slow
def test_the_engine_roadrunner_takes_values_that_follow_others():
    pytest.importorskip("roadrunner")
    model = lc.Model(
        states={"S": "N - I", "I": 1},
        parameters={"half": "beta/2", "N": 100, "beta": 0.4},
        flows=[lc.Flow("S", "I", "half*S*I/N")],
    )
    samples = pd.DataFrame({"beta": [0.2, 0.6], "N": [50, 200]})
    runs = [lc.simulate_many(model, samples, [0, 9], engine=engine) for engine in ("roadrunner", "lsoda")]
    np.testing.assert_allclose(*runs, rtol=1e-6)
