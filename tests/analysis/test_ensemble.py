import math
import warnings

import joblib
import models
import numpy as np
import pandas as pd
import pytest

import lassa_core as lc
from lassa_core import Flow, Model

SAMPLES = pd.DataFrame({"beta": np.linspace(0.05, 0.5, 1100), "I": np.linspace(1, 20, 1100)})
TIMES = np.linspace(0, 50, 6)


@pytest.mark.parametrize("engine", ["lsoda", "roadrunner"])
def test_an_ensemble_is_exact_and_the_same_on_any_number_of_workers(engine):
    if engine == "roadrunner":
        pytest.importorskip("roadrunner")
    one, two = (
        lc.simulate_many(models.sis(), SAMPLES, TIMES, workers=count, engine=engine) for count in (1, 2)
    )
    beta, start = SAMPLES.to_numpy().T[..., None]
    limit = (990 + start) * (1 - 0.1 / beta)
    assert one.shape == (1100, 6, 2)
    assert np.array_equal(one, two)
    assert np.allclose(
        one[..., 1], limit / (1 + (limit / start - 1) * np.exp((0.1 - beta) * TIMES)), rtol=2e-6, atol=0
    )


def test_each_sample_gets_its_own_pulse():
    model = Model(
        states={"X": 0}, parameters={"when": 50}, flows=[Flow(None, "X", "exp(-((t - when)/0.01)**2)")]
    )
    result = lc.simulate_many(model, pd.DataFrame({"when": [20.1, 50.2, 80.3]}), [100])
    assert result.ravel() == pytest.approx(0.01 * math.sqrt(math.pi), rel=1e-6)


def test_a_failed_run_is_an_error_or_nan_and_spares_the_others():
    model = Model(states={"X": 1}, parameters={"k": 0.1}, flows=[Flow("X", None, "k")])
    samples = pd.DataFrame({"k": [0.1, 5, 0.2]})
    with pytest.raises(lc.SolverError, match="1 of 3 runs failed.*row 1"):
        lc.simulate_many(model, samples, [1])
    assert lc.simulate_many(model, samples, [1], on_failure="nan").ravel() == pytest.approx(
        [0.9, np.nan, 0.8], nan_ok=True
    )


@pytest.mark.parametrize(
    "samples", [{"bta": [1]}, {"beta": [0.1, np.nan]}, {"beta": [-1]}, {"beta": ["fast"]}]
)
def test_wrong_samples_are_refused(samples):
    with pytest.raises(lc.InputError, match="beta"):
        lc.simulate_many(models.sis(), pd.DataFrame(samples), [1])


EXPLOSIVE = Model(states={"X": 1}, parameters={"k": 0.01}, flows=[Flow(None, "X", "k*X**2")])


def check_that_only_exploding_runs_fail(**options):
    k, times = np.full(2048, 0.01), np.array([0, 1, 10])
    k[100::300] = 0.5
    exact = np.where(k[:, None] < 0.1, 1 / (1 - np.outer(k, times)), np.nan)
    result = lc.simulate_many(EXPLOSIVE, pd.DataFrame({"k": k}), times, on_failure="nan", **options)
    np.testing.assert_allclose(result[..., 0], exact, rtol=1e-6)


@pytest.mark.parametrize("backend", ["threading", "loky"])
def test_failures_are_found_in_threads_and_processes(backend, recwarn):
    with joblib.parallel_config(backend):
        check_that_only_exploding_runs_fail(workers=4 if backend == "threading" else 2)
    assert not recwarn.list


@pytest.mark.parametrize("action", ["error", "ignore", "always"])
def test_a_failure_is_found_whatever_the_warning_filters(action):
    with warnings.catch_warnings(record=True, action=action) as caught:
        result = lc.simulate_many(EXPLOSIVE, pd.DataFrame({"k": [0.01, 0.5]}), [10], on_failure="nan")
    assert result.ravel() == pytest.approx([1 / 0.9, np.nan], nan_ok=True)
    assert not caught
