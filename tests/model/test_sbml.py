import libsbml
import numpy as np
import pytest

import lassa_core as lc
from lassa_core import papers

AWKWARD = lc.Model(
    name='<b> & "quotes" &amp; \x07',
    states={"Σ": 5, "model": 1},
    parameters={"pi": 0.3, "β": 0.2, "flow1": 2},
    definitions={"avogadro": "max(pi, β)*exp(-t)"},
    flows=[lc.Flow("Σ", "model", "avogadro*Σ"), lc.Flow("model", None, "log(flow1)*model^2")],
)
MODELS = {key: lc.load(key) for key in papers.keys()} | {"awkward": AWKWARD}


@pytest.mark.parametrize("key", MODELS)
def test_libsbml_finds_no_error(key):
    document = libsbml.readSBMLFromString(lc.to_sbml(MODELS[key]))
    document.checkConsistency()
    problems = [document.getError(index) for index in range(document.getNumErrors())]
    assert [item.getMessage() for item in problems if item.getSeverity() >= libsbml.LIBSBML_SEV_ERROR] == []
    assert document.getLevel() == 3
    assert document.getModel().getName() == MODELS[key].name.replace("\x07", " ")


@pytest.mark.parametrize("key", MODELS)
def test_libroadrunner_agrees_with_our_trajectories(key):
    runner = pytest.importorskip("roadrunner").RoadRunner(lc.to_sbml(MODELS[key]))
    runner.integrator.relative_tolerance, runner.integrator.absolute_tolerance = 1e-10, 1e-14
    theirs = np.asarray(runner.simulate(0, 100, 101))[:, 1:]
    ours = lc.simulate(MODELS[key], np.linspace(0, 100, 101)).to_numpy()
    assert (np.abs(theirs - ours) <= 1e-6 * ours.max(axis=0)).all()
