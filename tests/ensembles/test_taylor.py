import sys

import models
import numpy as np
import pandas as pd
import pytest

import lassa_core as lc
from lassa_core import Flow, Model
from lassa_tools.ensembles import taylor

SAMPLES = pd.DataFrame({"beta": np.linspace(0.2, 0.5, 21)})
TIMES = [0, 10, 10, 50]


def both(model, samples=SAMPLES, times=TIMES):
    return [lc.simulate_many(model, samples, times, engine=engine) for engine in ("fast", "lsoda")]


@pytest.fixture
def heyoka_alone(monkeypatch):
    pytest.importorskip("heyoka")
    monkeypatch.setattr(taylor, "solver", None)


@pytest.mark.parametrize("times", [TIMES, [0], [7]])
@pytest.mark.slow
def test_heyoka_solves_a_smooth_model(times, heyoka_alone):
    model = models.sis(states={"S": 990, "I": 10, "idle": 3}, infection="beta*S*I*exp(-(I/500)**2)/(S + I)")
    np.testing.assert_allclose(*both(model, times=times), rtol=1e-6)


def test_a_tiny_state_beside_a_huge_one_keeps_its_accuracy(heyoka_alone):
    model = Model(states={"N": 1e12, "I": 1e-9}, parameters={"beta": 1}, flows=[Flow("I", None, "beta*I")])
    result = lc.simulate_many(model, SAMPLES, [100], engine="fast")
    np.testing.assert_allclose(result[:, 0, 1], 1e-9 * np.exp(-100 * SAMPLES["beta"]), rtol=1e-6)


@pytest.mark.parametrize(
    "infection",
    ["if(t > 4, 0.1, beta)*S*I/1000", "beta*min(S, 500)*I/1000", "beta*S*sqrt(I)/1000", "1e4*beta*S*I/1000"],
)
def test_switching_and_stiff_models_get_the_default_engine(infection):
    assert np.array_equal(*both(models.sis(infection=infection)))


def test_without_heyoka_the_default_engine_is_used(monkeypatch):
    monkeypatch.setitem(sys.modules, "heyoka", None)
    assert np.array_equal(*both(models.sis()))
