"""Run a model's SBML on libRoadRunner, which the extra `fast` installs."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from lassa_engine.errors import AnalysisError, LassaError, SolverError
from lassa_engine.model.program import Program
from lassa_engine.numerics import solver, troughs
from lassa_engine.numerics.solver import check_solution

if TYPE_CHECKING:
    from lassa_engine.model.model import Model

_ATOL = 1e-14
_NOISE = 1e-10  # how far below 0 the solver's error may take a state
_MAX_STEPS = 10_000  # between two output times; a run that needs more goes to the default engine


@dataclass(frozen=True)
class Exported:
    sbml: str
    states: tuple[str, ...]
    parameters: int


def export(model: "Model") -> Exported:
    from lassa_engine.formats.sbml.writer import (  # here, so that workers start without SymPy
        sbml_ids,
        to_sbml,
    )

    if model.system.varies_in_time:
        raise AnalysisError(
            "the rates vary in time, and libRoadRunner can step over a pulse. Use the default engine."
        )
    ids = sbml_ids(model)
    return Exported(to_sbml(model), tuple(ids[name] for name in model.states), len(model.parameters))


def _library() -> Any:
    try:
        import roadrunner
    except ImportError:
        raise LassaError(
            "this needs libRoadRunner. Install the extra `fast`: pip install libroadrunner"
        ) from None
    return roadrunner


def start(exported: Exported) -> Any:
    library = _library()
    # With this cache, it cannot compile a definition that is used both inside an `if` and after it.
    library.Config.setValue(library.Config.LLVM_SYMBOL_CACHE, "<piecewise" not in exported.sbml)
    runner = library.RoadRunner(exported.sbml)
    runner.timeCourseSelections = list(exported.states)
    return runner


def restart(runner: Any, x: np.ndarray, p: np.ndarray) -> None:
    running = runner.getModel()  # in libRoadRunner 2.8, our SBML id "model" hides the attribute
    running.setFloatingSpeciesAmounts(np.ascontiguousarray(x))
    running.setGlobalParameterValues(np.arange(len(p), dtype=np.int32), np.ascontiguousarray(p))
    running.setTime(0)


def checked_runs(
    program: Program, exported: Exported, x: np.ndarray, p: np.ndarray, times: np.ndarray, rtol: float
) -> np.ndarray:
    """As `solve_or_nan`. A run that fails, or loses a state in a trough, goes to the default engine."""
    grid = troughs.watched(times)
    with _quietly():
        runs = solve_or_nan(exported, x, p, grid, rtol)
    atol = _ATOL * np.maximum(x, 1.0)  # libRoadRunner scales it by each initial value
    has_failed = np.isnan(runs[:, -1]).any(axis=1)
    is_too_small = x.max(axis=1) < troughs.LOST * _ATOL
    doubtful = has_failed | is_too_small | troughs.could_return(program, p, grid, runs, atol).any(axis=1)
    result = runs[:, np.searchsorted(grid, times)]
    if doubtful.any():
        result[doubtful] = solver.solve_or_nan(program, x[doubtful], p[doubtful], times, rtol, None)
    return result


@contextmanager
def _quietly() -> Iterator[None]:
    """libRoadRunner would print an error for each run that the default engine then takes over."""
    logger = _library().Logger
    level = logger.getLevel()
    logger.setLevel(logger.LOG_FATAL)
    try:
        yield
    finally:
        logger.setLevel(level)


def solve_or_nan(
    exported: Exported, x: np.ndarray, p: np.ndarray, times: np.ndarray, rtol: float
) -> np.ndarray:
    runner = start(exported)
    runner.integrator.relative_tolerance = rtol
    runner.integrator.absolute_tolerance = _ATOL
    runner.integrator.maximum_num_steps = _MAX_STEPS
    grid = np.union1d([0.0, times[-1] or 1.0], times)
    points = grid.tolist()
    result = np.full((len(x), len(grid), x.shape[1]), np.nan)
    for row in range(len(x)):
        restart(runner, x[row], p[row])
        try:
            run = np.asarray(runner.simulate(times=points))
            if not run.min() >= 0:
                check_solution(exported.states, grid, run[None], np.array([[_NOISE]]))
        except (RuntimeError, SolverError):
            continue
        result[row] = np.maximum(run, 0)
    return result[:, np.searchsorted(grid, times)]
