"""Global sensitivity over the parameters' plausible ranges: PRCC and Sobol indices, with 95% intervals."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.spatial.distance import directed_hausdorff
from scipy.stats import qmc

from lassa_core.analysis.simulation import CUMULATIVE, checked_times
from lassa_core.analysis.threshold import r0, r0_many
from lassa_engine.errors import AnalysisError, InputError
from lassa_engine.model.expression import resolve
from lassa_engine.model.model import Model
from lassa_engine.numerics.counting import counted_states, infection_weights
from lassa_engine.numerics.pulses import landmarks, switch_times
from lassa_tools.ensembles import PEAK as PEAK
from lassa_tools.ensembles.ensemble import run_batches
from lassa_tools.ensembles.indices import prcc, sobol

_HYPERCUBES = 4  # PRCC needs one run a sample, so it can afford more samples than Sobol
_RTOL = 1e-6  # far below the sampling error of any index
_NUMBERS_PER_ROUND = 4_000_000
WIDEST = 0.3  # a Sobol interval any wider ranks nothing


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
    held = () if names is not None else _timing(model, model.period if grid is None else grid[-1])
    free = [name for name in model.parameters if name not in (*model.derived, *held)]
    chosen = [resolve(name, model.inputs) for name in (free if names is None else names)]
    ranges = {name: model.inputs[name].plausible for name in chosen}
    ranges = {name: (low, high) for name, (low, high) in ranges.items() if low < high}
    if not ranges:
        raise AnalysisError("no parameter has a range to vary over.")
    # Each draw with a timing of its own is dear, so PRCC then makes do with the draws of Sobol.
    hypercubes = 0 if model.system.varies_in_time else _HYPERCUBES
    still_rising = []

    def outcomes(draws: pd.DataFrame) -> pd.DataFrame:
        if grid is None:
            r0(model, block)
            return pd.DataFrame({"R0": r0_many(model, draws, block)})
        table = _simulated(model, draws, grid, block)
        still_rising.append(int(table.pop("rising").sum()))
        return table

    if samples is None:
        samples = _affordable(model, len(ranges) + 2 + hypercubes, grid)
    result = analyse(outcomes, ranges, samples, seed, hypercubes)
    return replace(result, still_rising=sum(still_rising), held=held)


def _moments(model: Model, end: float) -> np.ndarray:
    """The times at which the solver must stop, as a column."""
    program, (x, p) = model.system.program, model.arrays()
    return np.concatenate([[0], landmarks(program, x, p, end), switch_times(program, p[0], end)])[:, None]


def _timing(model: Model, end: float | None) -> tuple[str, ...]:
    """The parameters that set the period, and those with no stated range that move a switch or a pulse.

    25% of a date or a phase means nothing, since it depends on where time starts.
    """
    if not end or not model.system.varies_in_time:
        return ()

    def sets_time(name: str) -> bool:
        item = model.parameters[name]
        try:
            changed = model.with_values({name: np.average(item.plausible, weights=[0.47, 0.53])})
        except InputError:  # the rates no longer have the period
            return bool(model.period)
        moves = not item.range and directed_hausdorff(_moments(changed, end), usual)[0] > 1e-6 * end
        return moves or changed.period != model.period

    usual = _moments(model, end)
    return tuple(name for name in model.parameters if name not in model.derived and sets_time(name))


def _affordable(model: Model, runs_per_sample: int, times: np.ndarray | None) -> int:
    """Counted in runs, not seconds, so that a slow laptop gives the same result as a fast one."""
    if times is None:
        runs = 1_200 if model.period else 40_000
    elif model.system.program.has("triggers"):
        runs = 200
    elif model.system.varies_in_time:
        runs = min(1_200, 40_000 // len(_moments(model, times[-1] or 1.0)))
    else:
        runs = 10_000
    runs_for_size = runs * min(1, 12 / len(model.states))
    return int(2 ** np.floor(np.log2(np.clip(runs_for_size / runs_per_sample, 8, 1024))))


def _simulated(model: Model, draws: pd.DataFrame, times: np.ndarray, block: str | None) -> pd.DataFrame:
    states = counted_states(model, block)
    if not states:
        raise AnalysisError("the model lists no infected states. Name them in 'infected'.")
    columns = [model.system.states.index(name) for name in states]
    size = max(1, _NUMBERS_PER_ROUND // (len(times) * len(model.states)))
    parts = []
    for start in range(0, len(draws), size):
        arrays = model.arrays(draws[start : start + size])
        runs = run_batches(model, *arrays, times, counted=infection_weights(model, states), rtol=_RTOL)
        infected = runs[..., columns].sum(axis=2)
        highest = infected.max(axis=1)
        rising = (infected[:, -1] > (1 - 10 * _RTOL) * highest) & (
            highest > arrays[0][:, columns].sum(axis=1)
        )
        parts.append(np.column_stack([highest, runs[:, -1, -1], rising]))
    return pd.DataFrame(np.vstack(parts), columns=[PEAK, CUMULATIVE, "rising"])


def analyse(
    function: Callable[[pd.DataFrame], pd.DataFrame],
    ranges: dict[str, tuple[float, float]],
    samples: int,
    seed: int,
    hypercubes: int = _HYPERCUBES,
) -> GlobalSensitivity:
    """Indices for each column that `function` returns for a table of draws."""
    count = len(ranges)
    if not 8 <= samples <= 2**20:
        raise InputError(f"samples is {samples}. Use a number from 8 to {2**20:,}.")
    size = 2 ** int(np.ceil(np.log2(max(samples, count / 2 + 2))))
    rng = np.random.default_rng(seed)
    hypercube = qmc.LatinHypercube(count, rng=rng).random(hypercubes * size)
    a, b = np.hsplit(qmc.Sobol(2 * count, rng=rng).random(size), 2)
    # A draw and its mixtures stay together: they are alike, and so quicker to solve as one batch.
    families = np.stack([a, b, *(np.where(column, b, a) for column in np.eye(count, dtype=bool))], axis=1)
    unit = np.vstack([hypercube, *families])
    in_families = np.arange(len(hypercube), len(unit)).reshape(size, -1).T
    independent = np.arange(len(hypercube)) if hypercubes else in_families[:2].ravel()
    outcomes = function(
        pd.DataFrame(qmc.scale(unit, *zip(*ranges.values(), strict=True)), columns=list(ranges))
    )
    tables = {}
    for outcome, column in outcomes.items():
        values = column.to_numpy()
        ranked = independent[np.isfinite(values[independent])]
        paired = in_families[:, np.isfinite(values[in_families]).all(axis=0)]
        if len(ranked) < count + 4 or paired.shape[1] < 4:
            raise AnalysisError(f"{column.isna().sum()} of {len(values)} runs failed. Narrow the ranges.")
        indices = prcc(unit[ranked], values[ranked]) | sobol(values[paired], rng)
        tables[outcome] = pd.DataFrame(indices, list(ranges))
    failed = int((~np.isfinite(outcomes)).any(axis=1).sum())
    return GlobalSensitivity(pd.concat(tables, names=["outcome", "parameter"]), len(outcomes), failed)
