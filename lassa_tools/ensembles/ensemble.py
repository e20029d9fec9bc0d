"""Many simulations at once, on all cores or on a joblib backend such as Dask."""

import time
from collections import deque
from collections.abc import Callable, Iterator
from functools import partial
from typing import Literal

import numpy as np
import pandas as pd
from joblib import Parallel, delayed, effective_n_jobs
from joblib.parallel import LokyBackend, get_active_backend
from numpy.typing import ArrayLike
from tqdm import tqdm

from lassa_core.analysis.simulation import checked_times
from lassa_engine.errors import InputError, SolverError, unknown
from lassa_engine.model.model import Model
from lassa_engine.numerics.solver import solve, solve_or_nan
from lassa_tools.ensembles import roadrunner, taylor

RTOL = 1e-8
_ENGINES = ("lsoda", "fast", "roadrunner")
_ON_FAILURE = ("raise", "nan")
# Samples are cut into batches by the model's size alone, so the number of workers cannot change a result.
_STATES_PER_BATCH = 4096
_MOST_RUNS_PER_BATCH = 512  # more would share Python's overhead further, but leave fewer jobs for workers
_BANDED_UP_TO = 200  # states; beyond, a band as wide as the model costs more than batching saves
_SECONDS_TO_START = 3.0  # worker processes, on a slow machine
_SECONDS_PER_BYTE = 1e-8  # to send a result back
_SECONDS_BEFORE_PROGRESS = 0.5  # a shorter job shows no bar

Job = Callable[[], np.ndarray]  # solves one batch


def simulate_many(
    model: Model,
    samples: pd.DataFrame,
    times: ArrayLike,
    *,
    workers: int = -1,
    engine: Literal["lsoda", "fast", "roadrunner"] = "lsoda",
    on_failure: Literal["raise", "nan"] = "raise",
    progress: bool = True,
) -> np.ndarray:
    """One simulation for each row of a table. The number of workers never changes a result.

    Args:
        model: The model to solve.
        samples: A column for each varied parameter or initial value, and a row for each run.
        times: Times that rise from 0 or later.
        workers: joblib's `n_jobs`. The default takes all cores once the job is long enough to pay for
            starting them, and always uses a backend other than joblib's default, such as Dask.
        engine: "lsoda" is SciPy's solver. "fast" takes heyoka for the runs that it suits, if the extra
            `fast` is installed, and else the default. "roadrunner" needs that extra.
        on_failure: Whether a run that fails or turns negative is an error, or NaN throughout.
        progress: Whether a long job shows a progress bar.

    Returns:
        An array of shape (sample, time, state).
    """
    if engine not in _ENGINES:
        raise unknown("engine", engine, _ENGINES)
    if on_failure not in _ON_FAILURE:
        raise unknown("on_failure", on_failure, _ON_FAILURE)
    if not isinstance(samples, pd.DataFrame):
        raise InputError("samples must be a DataFrame with a column for each varied name.")
    if workers == 0:
        raise InputError("workers is 0. Use 1 or more, or -1 for all cores.")
    x, p = model.arrays(samples)
    grid = checked_times(times)
    result = run_batches(model, x, p, grid, workers=workers, engine=engine, progress=progress)
    failed = np.flatnonzero(np.isnan(result[:, -1]).any(axis=1))
    if len(failed) and on_failure == "raise":
        reason = _why_it_failed(model, x[failed[0]], p[failed[0]], grid)
        raise SolverError(
            f"{len(failed)} of {len(x)} runs failed (on_failure='nan' keeps the rest). "
            f"The first is row {failed[0]} of the samples: {reason}"
        )
    return result


def _why_it_failed(model: Model, x: np.ndarray, p: np.ndarray, times: np.ndarray) -> str:
    """The default engine's message for one run. If that engine solves it, the failure was libRoadRunner's."""
    try:
        solve(model.system.program, x[None], p[None], times, RTOL)
    except SolverError as error:
        return str(error)
    return "it fails in a batch, but not alone. Try it with `simulate`."


def run_batches(
    model: Model,
    x: np.ndarray,
    p: np.ndarray,
    times: np.ndarray,
    *,
    counted: np.ndarray | None = None,
    rtol: float = RTOL,
    workers: int = 1,
    engine: str = "lsoda",
    progress: bool = False,
) -> np.ndarray:
    """Solve each row of `x` and `p`; failed runs are NaN. `counted` is as in `solve`."""
    runs, states = x.shape
    solver, size = _solver_and_batch_size(model, states, engine, counted)
    batches = [slice(start, start + size) for start in range(0, runs, size)]
    jobs: list[Job] = [partial(solver, x[rows], p[rows], times, rtol) for rows in batches]

    totals = 0 if counted is None else len(counted)
    result = np.empty((runs, len(times), states + totals))
    with tqdm(total=runs, unit="run", disable=not progress, delay=_SECONDS_BEFORE_PROGRESS) as bar:
        for rows, batch in zip(batches, _results(jobs, workers), strict=True):
            result[rows] = batch
            bar.update(len(batch))
    return result


def _solver_and_batch_size(
    model: Model, states: int, engine: str, counted: np.ndarray | None
) -> tuple[Callable[..., np.ndarray], int]:
    """The engine's function of (x, p, times, rtol), and how many runs it takes at once."""
    program = model.system.program
    size = 1
    if states <= _BANDED_UP_TO:
        size = int(np.clip(_STATES_PER_BATCH // states, 1, _MOST_RUNS_PER_BATCH))
    if engine == "roadrunner":
        return partial(roadrunner.checked_runs, program, roadrunner.export(model)), size
    is_fast = engine == "fast" and counted is None
    if is_fast and taylor.suits(program, model.system.varies_in_time) and taylor.is_gentle(model.system):
        if size > 1:
            size *= 2  # quicker for stiff runs, though a failed one then delays more others
        return partial(taylor.solve_or_nan, program), size
    return partial(solve_or_nan, program, counted=counted), size


def _results(jobs: list[Job], workers: int) -> Iterator[np.ndarray]:
    """Each job's result, in order, from this process or from workers."""
    backend, _ = get_active_backend()
    waiting = deque(jobs)
    left_to_us = workers < 0 and isinstance(backend, LokyBackend)  # joblib's default backend
    if left_to_us:
        yield from _here_until_workers_pay(waiting, workers)

    if workers == 1 or len(waiting) <= 1:
        yield from (job() for job in waiting)
    else:
        form = "generator" if backend.supports_return_generator else "list"
        yield from Parallel(n_jobs=workers, return_as=form)(delayed(job)() for job in waiting)


def _here_until_workers_pay(waiting: deque[Job], workers: int) -> Iterator[np.ndarray]:
    """Take jobs from the queue and run them here, until their pace shows that workers would be quicker."""
    quickest = np.inf  # not the mean, since the first job may also have to compile the model
    while waiting:
        job = waiting.popleft()
        started = time.perf_counter()
        result = job()
        quickest = min(quickest, time.perf_counter() - started)
        yield result
        if _workers_pay(len(waiting), quickest, result.nbytes, workers):
            return


def _workers_pay(jobs: int, seconds_each: float, bytes_each: int, workers: int) -> bool:
    """Whether sharing these jobs saves more time than it takes to start workers and to fetch the results."""
    if seconds_each * jobs <= _SECONDS_TO_START:
        return False
    cores = min(effective_n_jobs(workers), jobs)
    saved_by_sharing = seconds_each * (1 - 1 / cores)
    lost_in_sending = bytes_each * _SECONDS_PER_BYTE
    return (saved_by_sharing - lost_in_sending) * jobs > _SECONDS_TO_START
