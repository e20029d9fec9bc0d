"""Many simulations at once, on all cores or on a joblib backend such as Dask."""

import time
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
# Samples are cut into batches by the model's size alone, so the number of workers cannot change a result.
_STATES_PER_BATCH = 4096
_BANDED_UP_TO = 200  # states; beyond, a band as wide as the model costs more than batching saves
_SECONDS_TO_START = 3.0  # worker processes, on a slow machine
_SECONDS_PER_BYTE = 1e-8  # to send a result back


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
            starting them, and always uses a backend that you chose, such as Dask.
        engine: "lsoda" is SciPy's solver. "fast" takes heyoka for the runs that it suits, if the extra
            `fast` is installed, and else the default. "roadrunner" needs that extra.
        on_failure: Whether a run that fails or turns negative is an error, or NaN throughout.
        progress: Whether a long job shows a progress bar.

    Returns:
        An array of shape (sample, time, state).
    """
    for name, value, choices in (
        ("engine", engine, ("lsoda", "fast", "roadrunner")),
        ("on_failure", on_failure, ("raise", "nan")),
    ):
        if value not in choices:
            raise unknown(name, value, choices)
    if not isinstance(samples, pd.DataFrame):
        raise InputError("samples must be a DataFrame with a column for each varied name.")
    if workers == 0:
        raise InputError("workers is 0. Use 1 or more, or -1 for all cores.")
    x, p = model.arrays(samples)
    grid = checked_times(times)
    result = run_batches(model, x, p, grid, workers=workers, engine=engine, progress=progress)
    failed = np.flatnonzero(np.isnan(result[:, -1]).any(axis=1))
    if len(failed) and on_failure == "raise":
        reason = "libRoadRunner gave up. Try the default engine."
        try:
            solve(model.system.program, x[failed[:1]], p[failed[:1]], grid, RTOL)
        except SolverError as error:
            reason = str(error)
        raise SolverError(
            f"{len(failed)} of {len(x)} runs failed (on_failure='nan' keeps the rest). "
            f"The first is row {failed[0]} of the samples: {reason}"
        )
    return result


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
    size = int(np.clip(_STATES_PER_BATCH // x.shape[1], 1, 512)) if x.shape[1] <= _BANDED_UP_TO else 1
    program = model.system.program
    if engine == "roadrunner":
        solver = partial(roadrunner.solve_or_nan, roadrunner.export(model))
    elif engine == "fast" and counted is None and taylor.suits(program, model.system.varies_in_time):
        solver = partial(taylor.solve_or_nan, program)
        size *= 2 if size > 1 else 1  # quicker for stiff runs, though a failed one then delays more others
    else:
        solver = partial(solve_or_nan, program, counted=counted)
    batches = [slice(start, start + size) for start in range(0, len(x), size)]
    jobs: list[Callable] = [partial(solver, x[rows], p[rows], times, rtol) for rows in batches]
    result = np.empty((len(x), len(times), x.shape[1] + (0 if counted is None else len(counted))))
    with tqdm(total=len(x), unit="run", disable=not progress, delay=0.5) as bar:
        for rows, batch in zip(batches, _results(jobs, workers), strict=True):
            result[rows] = batch
            bar.update(len(batch))
    return result


def _results(jobs: list[Callable], workers: int) -> Iterator[np.ndarray]:
    """Each job's result, in order. Left to us, jobs run here until their pace shows that workers will pay."""
    backend, _ = get_active_backend()
    left_to_us = workers < 0 and isinstance(backend, LokyBackend)
    waiting, pace, pays = jobs[::-1], np.inf, workers != 1 and not left_to_us
    while waiting and not (pays and len(waiting) > 1):
        started = time.perf_counter()
        result = waiting.pop()()
        pace = min(pace, time.perf_counter() - started)
        if left_to_us and pace * len(waiting) > _SECONDS_TO_START:
            cores = min(effective_n_jobs(workers), len(waiting))
            saved = pace * (1 - 1 / cores) - result.nbytes * _SECONDS_PER_BYTE
            pays = saved * len(waiting) > _SECONDS_TO_START
        yield result
    if waiting:
        form = "generator" if backend.supports_return_generator else "list"
        yield from Parallel(n_jobs=workers, return_as=form)(delayed(job)() for job in reversed(waiting))
