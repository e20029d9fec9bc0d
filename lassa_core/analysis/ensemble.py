"""Many simulations at once, on all cores or on a joblib backend such as Dask."""

from typing import Literal

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from numpy.typing import ArrayLike
from tqdm import tqdm

from lassa_core.analysis import roadrunner
from lassa_core.analysis.simulation import checked_times
from lassa_core.analysis.solver import solve, solve_or_nan
from lassa_core.errors import InputError, SolverError, unknown
from lassa_core.model.core import Model

RTOL = 1e-8
# Samples are cut into batches by the model's size alone, so the number of workers cannot change a result.
_STATES_PER_BATCH = 4096
_BANDED_UP_TO = 200  # states; beyond, a band as wide as the model costs more than batching saves


def simulate_many(
    model: Model,
    samples: pd.DataFrame,
    times: ArrayLike,
    *,
    workers: int = -1,
    engine: Literal["lsoda", "roadrunner"] = "lsoda",
    on_failure: Literal["raise", "nan"] = "raise",
    progress: bool = True,
) -> np.ndarray:
    """An array of shape (sample, time, state). `samples` has a column for each varied name.

    `workers` is joblib's `n_jobs`: -1 takes all cores. The engine "roadrunner" needs the extra `fast`.
    """
    for name, value, choices in (
        ("engine", engine, ("lsoda", "roadrunner")),
        ("on_failure", on_failure, ("raise", "nan")),
    ):
        if value not in choices:
            raise unknown(name, value, choices)
    if not isinstance(samples, pd.DataFrame):
        raise InputError("samples must be a DataFrame with a column for each varied name.")
    x, p = model.arrays(samples)
    grid = checked_times(times)
    result = run_batches(model, x, p, grid, workers=workers, engine=engine, progress=progress)
    failed = np.flatnonzero(np.isnan(result).any(axis=(1, 2)))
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
    batches = [slice(start, start + size) for start in range(0, len(x), size)]
    program = model.system.program
    if engine == "roadrunner":
        exported = roadrunner.export(model)
        jobs = [delayed(roadrunner.solve_or_nan)(exported, x[rows], p[rows], times, rtol) for rows in batches]
    else:
        jobs = [delayed(solve_or_nan)(program, x[rows], p[rows], times, rtol, counted) for rows in batches]
    result = np.empty((len(x), len(times), x.shape[1] + (0 if counted is None else len(counted))))
    solved = Parallel(n_jobs=workers if len(jobs) > 1 else 1, return_as="generator")(jobs)
    with tqdm(total=len(x), unit="run", disable=not progress, delay=0.5) as bar:
        for rows, batch in zip(batches, solved, strict=True):
            result[rows] = batch
            bar.update(len(batch))
    return result
