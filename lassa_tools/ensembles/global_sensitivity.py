"""Global sensitivity over the parameters' plausible ranges: PRCC and Sobol indices, with 95% intervals."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lassa_core.analysis.simulation import CUMULATIVE, checked_times
from lassa_core.analysis.threshold import r0, r0_many
from lassa_engine.errors import AnalysisError, InputError
from lassa_engine.model.expression import resolve
from lassa_engine.model.model import Model
from lassa_engine.numerics.counting import counted_infections, counted_states
from lassa_tools.ensembles import PEAK as PEAK
from lassa_tools.ensembles.design import Design, draw_design
from lassa_tools.ensembles.ensemble import run_batches
from lassa_tools.ensembles.indices import prcc, sobol
from lassa_tools.ensembles.timing import solver_stops, timing_parameters

_HYPERCUBES = 4  # PRCC needs one run a sample, so it can afford more samples than Sobol
_RTOL = 1e-6  # far below the sampling error of any index
_AS_HIGH = 1 - 10 * _RTOL  # of the peak: the same, but for the solver's error
_NUMBERS_PER_ROUND = 4_000_000  # bounds the memory for trajectories, at 32 MB
WIDEST = 0.3  # a Sobol interval any wider ranks nothing
_FEWEST_SAMPLES = 8
_MOST_SAMPLES = 2**20
_FEWEST_FAMILIES = 4  # that must be left for a bootstrap, once those with a failed run are dropped

# What `samples=None` may spend, by the kind of work. More runs narrow the intervals, and take longer.
_RUNS_OF_R0 = 40_000
_RUNS_OF_PERIODIC_R0 = 1_200
_RUNS_WITH_STEADY_RATES = 10_000
_RUNS_WITH_VARYING_RATES = 1_200
_STOPS_WITH_VARYING_RATES = 40_000  # of the solver, over all the runs
_RUNS_WITH_TRIGGERS = 200
_STATES_AT_FULL_BUDGET = 12  # a larger model gets fewer runs, in proportion
_MOST_DEFAULT_SAMPLES = 1024


@dataclass(frozen=True)
class GlobalSensitivity:
    """Sensitivity indices, and how far they can be trusted.

    Attributes:
        table: By outcome and parameter, the columns prcc, first and total, each with _low and _high.
        runs: How many times the model was run.
        failed: The runs that gave no value. They are left out of the table.
        still_rising: The runs whose infected were at their highest at the last time. For them the outcome
            "peak infected" is the last value, and no peak.
        held: The parameters that were not varied because they set dates, phases or the period.
    """

    table: pd.DataFrame
    runs: int
    failed: int
    still_rising: int = 0
    held: tuple[str, ...] = ()

    @property
    def too_wide(self) -> dict[str, float]:
        """The outcomes with a Sobol interval too wide to rank by, each with the width of its widest."""
        widths = [self.table[f"{index}_high"] - self.table[f"{index}_low"] for index in ("first", "total")]
        widest = pd.concat(widths).groupby("outcome", sort=False).max()
        return widest[widest >= WIDEST].to_dict()


def global_sensitivity(
    model: Model,
    times: ArrayLike | None = None,
    *,
    block: str | None = None,
    names: Sequence[str] | None = None,
    samples: int | None = 512,
    seed: int = 0,
) -> GlobalSensitivity:
    """Indices of R0 or, given `times`, of the peak of the infected and of cumulative infections.

    PRCC is the partial rank correlation with a parameter. The first-order Sobol index is
    Var(E[Y | parameter]) / Var(Y), and the total one is E[Var(Y | all the others)] / Var(Y).
    The estimators and their sources are in indices.py.

    Args:
        model: The model. Each parameter is uniform over its range, or within 25% of its value.
        times: Times that rise from 0 or later. Without them, the outcome is R0.
        block: An infected state, to count its block alone. The default is the model's cases.
        names: What to vary. The default is every parameter that follows no other and is not `held`.
        samples: Rounded up to a power of 2. The model runs up to samples * (parameters + 6) times.
            None takes as many as some seconds allow, judged by the model's size and kind.
        seed: Fixes the draws.
    """
    grid = None if times is None else checked_times(times)
    held: tuple[str, ...] = ()
    if names is None:
        held = timing_parameters(model, end=model.period if grid is None else grid[-1])
        names = [name for name in model.parameters if name not in (*model.derived, *held)]
    ranges = _ranges(model, names)
    # Each draw with a timing of its own is dear, so PRCC then makes do with the draws of Sobol.
    hypercubes = 0 if model.system.varies_in_time else _HYPERCUBES
    still_rising = []

    def outcomes(draws: pd.DataFrame) -> pd.DataFrame:
        if grid is None:
            r0(model, block)  # if the model has no R0, this says why
            return pd.DataFrame({"R0": r0_many(model, draws, block)})
        table = _simulated(model, draws, grid, block)
        still_rising.append(int(table.pop("rising").sum()))
        return table

    if samples is None:
        runs_per_sample = len(ranges) + 2 + hypercubes
        samples = _affordable_samples(model, runs_per_sample, grid)
    result = analyse(outcomes, ranges, samples, seed, hypercubes)
    return replace(result, still_rising=sum(still_rising), held=held)


def _ranges(model: Model, names: Sequence[str]) -> dict[str, tuple[float, float]]:
    """The plausible range of each named input, unless that is a single value."""
    ranges = {}
    for given in names:
        name = resolve(given, model.inputs)
        low, high = model.inputs[name].plausible
        if low < high:
            ranges[name] = (low, high)
    if not ranges:
        raise AnalysisError("no parameter has a range to vary over.")
    return ranges


def _affordable_samples(model: Model, runs_per_sample: int, times: np.ndarray | None) -> int:
    """Counted in runs, not seconds, so that a slow laptop gives the same result as a fast one."""
    share_for_size = min(1, _STATES_AT_FULL_BUDGET / len(model.states))
    runs = _affordable_runs(model, times) * share_for_size
    samples = np.clip(runs / runs_per_sample, _FEWEST_SAMPLES, _MOST_DEFAULT_SAMPLES)
    return 2 ** int(np.floor(np.log2(samples)))


def _affordable_runs(model: Model, times: np.ndarray | None) -> int:
    if times is None:
        return _RUNS_OF_PERIODIC_R0 if model.period else _RUNS_OF_R0
    if model.system.program.has("triggers"):
        return _RUNS_WITH_TRIGGERS
    if model.system.varies_in_time:
        stops = solver_stops(model, end=times[-1] or 1.0)
        return min(_RUNS_WITH_VARYING_RATES, _STOPS_WITH_VARYING_RATES // len(stops))
    return _RUNS_WITH_STEADY_RATES


def _simulated(model: Model, draws: pd.DataFrame, times: np.ndarray, block: str | None) -> pd.DataFrame:
    """For each draw: the peak of the infected, the infections in all, and whether the peak is yet to come."""
    states = counted_states(model, block)
    if not states:
        raise AnalysisError("the model lists no infected states. Name them in 'infected'.")
    columns = [model.system.states.index(name) for name in states]
    size = max(1, _NUMBERS_PER_ROUND // (len(times) * len(model.states)))
    parts = []
    for start in range(0, len(draws), size):
        arrays = model.arrays(draws[start : start + size])
        runs = run_batches(model, *arrays, times, counted=counted_infections(model, block), rtol=_RTOL)
        infected = runs[..., columns].sum(axis=2)
        highest = infected.max(axis=1)
        infections = runs[:, -1, -1]

        initial_values, _ = arrays
        has_risen = highest > initial_values[:, columns].sum(axis=1)
        ends_highest = infected[:, -1] > _AS_HIGH * highest
        parts.append(np.column_stack([highest, infections, has_risen & ends_highest]))
    return pd.DataFrame(np.vstack(parts), columns=[PEAK, CUMULATIVE, "rising"])


def analyse(
    function: Callable[[pd.DataFrame], pd.DataFrame],
    ranges: dict[str, tuple[float, float]],
    samples: int,
    seed: int,
    hypercubes: int = _HYPERCUBES,
) -> GlobalSensitivity:
    """Indices for each column that `function` returns for a table of draws."""
    if not _FEWEST_SAMPLES <= samples <= _MOST_SAMPLES:
        raise InputError(f"samples is {samples}. Use a number from {_FEWEST_SAMPLES} to {_MOST_SAMPLES:,}.")
    rng = np.random.default_rng(seed)
    design = draw_design(len(ranges), samples, hypercubes, rng)
    outcomes = function(design.scaled_to(ranges))

    tables = {}
    for outcome, values in outcomes.items():
        indices = _indices(design, values.to_numpy(), rng)
        tables[outcome] = pd.DataFrame(indices, index=list(ranges))
    table = pd.concat(tables, names=["outcome", "parameter"])
    has_failed = ~np.isfinite(outcomes).all(axis=1)
    return GlobalSensitivity(table, runs=len(outcomes), failed=int(has_failed.sum()))


def _indices(design: Design, values: np.ndarray, rng: np.random.Generator) -> dict[str, np.ndarray]:
    """PRCC and Sobol indices of one outcome. A failed run is left out, and so is the rest of its family."""
    has_value = np.isfinite(values)
    independent = design.independent[has_value[design.independent]]
    is_whole = has_value[design.families].all(axis=0)
    families = design.families[:, is_whole]

    fewest_for_prcc = design.points.shape[1] + 4  # leaves its interval two degrees of freedom
    if len(independent) < fewest_for_prcc or is_whole.sum() < _FEWEST_FAMILIES:
        raise AnalysisError(f"{pd.isna(values).sum()} of {len(values)} runs failed. Narrow the ranges.")
    return prcc(design.points[independent], values[independent]) | sobol(values[families], rng)
