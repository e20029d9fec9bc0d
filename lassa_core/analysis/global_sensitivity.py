"""Global sensitivity over the parameters' plausible ranges: PRCC and Sobol indices, with 95% intervals."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.stats import qmc

from lassa_core.analysis.ensemble import run_batches
from lassa_core.analysis.indices import prcc, sobol
from lassa_core.analysis.simulation import CUMULATIVE, checked_times, infection_weights
from lassa_core.analysis.threshold import counted_states, r0, r0_many
from lassa_core.errors import AnalysisError, InputError
from lassa_core.model.core import Model
from lassa_core.model.expression import resolve

_HYPERCUBES = 4  # PRCC needs one run a sample, so it can afford more samples than Sobol
_RTOL = 1e-6  # far below the sampling error of any index
_NUMBERS_PER_ROUND = 4_000_000


@dataclass(frozen=True)
class GlobalSensitivity:
    """`table` is indexed by outcome and parameter. Failed runs are left out of it."""

    table: pd.DataFrame
    runs: int
    failed: int


def global_sensitivity(
    model: Model,
    times: ArrayLike | None = None,
    *,
    block: str | None = None,
    names: Sequence[str] | None = None,
    samples: int = 512,
    seed: int = 0,
) -> GlobalSensitivity:
    """Indices of R0 or, given `times`, of the peak of the infected and of cumulative infections.

    Those count the states of `block`, or else the infected of the model's first population.
    Each parameter in `names` (all, by default) is uniform over its range, or within 25% of its value.
    `samples` is rounded up to a power of 2; the model runs samples * (parameters + 6) times.
    """
    chosen = [resolve(name, model.inputs) for name in (model.parameters if names is None else names)]
    ranges = {name: model.inputs[name].plausible for name in chosen}
    ranges = {name: (low, high) for name, (low, high) in ranges.items() if low < high}
    if not ranges:
        raise AnalysisError("no parameter has a range to vary over.")
    if times is None:
        r0(model, block)
        return analyse(
            lambda draws: pd.DataFrame({"R0": r0_many(model, draws, block)}), ranges, samples, seed
        )
    grid = checked_times(times)
    return analyse(lambda draws: _simulated(model, draws, grid, block), ranges, samples, seed)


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
        parts.append(np.column_stack([runs[..., columns].sum(axis=2).max(axis=1), runs[:, -1, -1]]))
    return pd.DataFrame(np.vstack(parts), columns=["peak infected", CUMULATIVE])


def analyse(
    function: Callable[[pd.DataFrame], pd.DataFrame],
    ranges: dict[str, tuple[float, float]],
    samples: int,
    seed: int,
) -> GlobalSensitivity:
    """Indices for each column that `function` returns for a table of draws."""
    count = len(ranges)
    if not 8 <= samples <= 2**20:
        raise InputError(f"samples is {samples}. Use a number from 8 to {2**20:,}.")
    size = 2 ** int(np.ceil(np.log2(max(samples, count / 2))))
    rng = np.random.default_rng(seed)
    hypercube = qmc.LatinHypercube(count, rng=rng).random(_HYPERCUBES * size)
    a, b = np.hsplit(qmc.Sobol(2 * count, rng=rng).random(size), 2)
    unit = np.vstack([hypercube, a, b, *(np.where(column, b, a) for column in np.eye(count, dtype=bool))])
    outcomes = function(
        pd.DataFrame(qmc.scale(unit, *zip(*ranges.values(), strict=True)), columns=list(ranges))
    )
    tables = {}
    for outcome, values in outcomes.items():
        latin, results = (
            values.to_numpy()[: len(hypercube)],
            values.to_numpy()[len(hypercube) :].reshape(-1, size),
        )
        ranked, paired = np.isfinite(latin), np.isfinite(results).all(axis=0)
        if ranked.sum() < count + 4 or paired.sum() < 4:
            raise AnalysisError(f"{values.isna().sum()} of {len(values)} runs failed. Narrow the ranges.")
        indices = prcc(hypercube[ranked], latin[ranked]) | sobol(results[:, paired], rng)
        tables[outcome] = pd.DataFrame(indices, list(ranges))
    failed = int((~np.isfinite(outcomes)).any(axis=1).sum())
    return GlobalSensitivity(pd.concat(tables, names=["outcome", "parameter"]), len(outcomes), failed)
