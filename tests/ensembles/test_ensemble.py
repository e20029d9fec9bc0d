import itertools
import math
import os
import warnings
from types import SimpleNamespace

import joblib
import models
import numpy as np
import pandas as pd
import pytest

import lassa_core as lc
from lassa_core import Flow, Model
from lassa_engine.numerics import lsoda
from lassa_tools.ensembles import ensemble

SAMPLES = pd.DataFrame({"beta": np.linspace(0.05, 0.5, 1100), "I": np.linspace(1, 20, 1100)})
TIMES = np.linspace(0, 50, 6)


@pytest.mark.parametrize("engine", ["lsoda", "fast", "roadrunner"])
def test_an_ensemble_is_exact_and_the_same_on_any_number_of_workers(engine):
    if engine == "roadrunner":
        pytest.importorskip("roadrunner")
    one = lc.simulate_many(models.sis(), SAMPLES, TIMES, workers=1, engine=engine)
    with joblib.parallel_config("threading"):
        two = lc.simulate_many(models.sis(), SAMPLES, TIMES, workers=3, engine=engine)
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


@pytest.mark.parametrize("engine", ["lsoda", "fast"])
def test_a_failed_run_is_an_error_or_nan_and_spares_the_others(engine):
    model = Model(states={"X": 1}, parameters={"k": 0.1}, flows=[Flow("X", None, "k")])
    samples = pd.DataFrame({"k": [0.1, 5, 0.2]})
    with pytest.raises(lc.SolverError, match="1 of 3 runs failed.*row 1"):
        lc.simulate_many(model, samples, [1], engine=engine)
    assert lc.simulate_many(model, samples, [1], engine=engine, on_failure="nan").ravel() == pytest.approx(
        [0.9, np.nan, 0.8], nan_ok=True
    )


@pytest.mark.parametrize(
    "samples", [{"bta": [1]}, {"beta": [0.1, np.nan]}, {"beta": [-1]}, {"beta": ["fast"]}]
)
def test_wrong_samples_are_refused(samples):
    with pytest.raises(lc.InputError, match="beta"):
        lc.simulate_many(models.sis(), pd.DataFrame(samples), [1])


EXPLOSIVE = Model(states={"X": 1}, parameters={"k": 0.01}, flows=[Flow(None, "X", "k*X**2")])


@pytest.fixture
def impatient(monkeypatch):
    """Give up on an exploding run sooner."""
    monkeypatch.setattr(lsoda, "_MAX_STEPS", 1000)


def check_that_only_exploding_runs_fail(count=2048, **options):
    k, times = np.full(count, 0.01), np.array([0, 1, 10])
    k[1::300] = 0.5
    exact = np.where(k[:, None] < 0.1, 1 / (1 - np.outer(k, times)), np.nan)
    result = lc.simulate_many(EXPLOSIVE, pd.DataFrame({"k": k}), times, on_failure="nan", **options)
    np.testing.assert_allclose(result[..., 0], exact, rtol=1e-6)


@pytest.mark.parametrize("engine", ["lsoda", "fast"])
def test_failures_are_found_in_threads(engine, impatient, recwarn):
    with joblib.parallel_config("threading"):
        check_that_only_exploding_runs_fail(workers=4, engine=engine)
    assert not recwarn.list


def test_failures_are_found_in_processes(monkeypatch):
    monkeypatch.setattr(ensemble, "_STATES_PER_BATCH", 1)
    check_that_only_exploding_runs_fail(4, workers=2)


@pytest.mark.slow
def test_failures_are_found_on_a_threaded_dask_worker_which_the_default_uses(impatient):
    distributed = pytest.importorskip("distributed")
    place = {"protocol": "tcp", "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=1, threads_per_worker=4, processes=False, **place) as cluster,
        distributed.Client(cluster),
        joblib.parallel_config("dask"),
    ):
        check_that_only_exploding_runs_fail()
        assert sum(worker.state.executed_count for worker in cluster.workers.values()) > 0


@pytest.mark.parametrize(
    ("jobs", "seconds_each", "bytes_each", "pays"),
    [
        (10, 0.39, 0, False),  # four cores save 3/4 of 3.9 s, and take 3 s to start
        (10, 0.41, 0, True),
        (2, 2.9, 0, False),  # two jobs can use only two of them
        (2, 3.1, 0, True),
        (1, 100, 0, False),
        (10, 1, 44e6, True),  # each job saves 0.75 s, less 0.44 s to send its result
        (10, 1, 46e6, False),
    ],
)
def test_four_workers_pay_if_they_save_more_than_their_start(jobs, seconds_each, bytes_each, pays):
    assert ensemble._workers_pay(jobs, seconds_each, bytes_each, workers=4) == pays


@pytest.mark.skipif(joblib.cpu_count() < 2, reason="one core has no workers")
@pytest.mark.parametrize(("seconds", "run_here"), [(0.01, [True] * 3), (10, [True, False, False])])
def test_slow_jobs_move_to_other_processes_and_keep_their_order(seconds, run_here, monkeypatch):
    clock = itertools.count(step=seconds)
    monkeypatch.setattr(ensemble, "time", SimpleNamespace(perf_counter=lambda: next(clock)))
    jobs = [lambda number=number: np.array([number, os.getpid()]) for number in range(3)]
    numbers, processes = np.transpose(list(ensemble._results(jobs, workers=-1)))
    assert numbers.tolist() == [0, 1, 2]
    assert (processes == os.getpid()).tolist() == run_here


@pytest.mark.parametrize("action", ["error", "ignore", "always"])
def test_a_failure_is_found_whatever_the_warning_filters(action, impatient):
    with warnings.catch_warnings(record=True, action=action) as caught:
        result = lc.simulate_many(EXPLOSIVE, pd.DataFrame({"k": [0.01, 0.5]}), [10], on_failure="nan")
    assert result.ravel() == pytest.approx([1 / 0.9, np.nan], nan_ok=True)
    assert not caught
