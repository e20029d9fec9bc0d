"""Simulate a model from its initial values at t = 0."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lassa_core.analysis.threshold import r0
from lassa_engine.errors import InputError
from lassa_engine.model.expression import resolve
from lassa_engine.model.model import Model
from lassa_engine.numerics.blocks import counted_states
from lassa_engine.numerics.disease_free import disease_free
from lassa_engine.numerics.generations import matrices, spectral_radii
from lassa_engine.numerics.solver import solve

CUMULATIVE = "cumulative infections"


def checked_times(times: ArrayLike) -> np.ndarray:
    try:
        grid = np.array(times, dtype=float)
    except (TypeError, ValueError):
        grid = np.empty(0)
    if grid.ndim != 1 or not grid.size or not np.isfinite(grid).all() or (np.diff(grid, prepend=0) < 0).any():
        raise InputError("times must be a list of numbers that rise from 0 or later, like [0, 1, 2].")
    return grid


def infection_weights(model: Model, into: Sequence[str] | None = None) -> np.ndarray:
    """One row that picks the new infections entering the states `into`; by default the cases, or all."""
    default = counted_states(model, None) if model.cases else model.infected
    targets = default if into is None else [resolve(name, model.states, "state") for name in into]
    return np.array([[float(flow.infection and flow.target in targets) for flow in model.flows]])


def entered_states(model: Model, into: Sequence[str] | None = None) -> tuple[str, ...]:
    """The states that those new infections enter."""
    picked = zip(model.flows, infection_weights(model, into)[0], strict=True)
    return tuple(dict.fromkeys(str(flow.target) for flow, weight in picked if weight))


def simulate(model: Model, times: ArrayLike, **values: float) -> pd.DataFrame:
    """The solution of x' = inflows - outflows from the initial values at t = 0, by LSODA (Petzold 1983).

    Args:
        model: The model to solve.
        times: Times that rise from 0 or later. They index the table of the states and the model's `outputs`.
        values: Changes to parameters or initial values.
    """
    grid = checked_times(times)
    program, (x, p) = model.system.program, model.with_values(values).arrays()
    result = solve(program, x, p, grid)[0]
    if model.outputs:
        result = np.hstack([result, program.evaluate("outputs", result, p[0], grid)])
    return pd.DataFrame(result, pd.Index(grid, name="time"), [*model.states, *model.outputs])


def r0_over_time(model: Model, times: ArrayLike) -> pd.Series:
    """The spectral radius of F(t) V(t)^-1: what R0 would be if the rates stayed as they are at each time.

    Args:
        model: The model. Its population starts from the disease-free state and is never infected.
        times: Times that rise from 0 or later.
    """
    r0(model)
    system, grid, p = model.system, checked_times(times), model.arrays()[1]
    healthy = replace(system.program, stoichiometry=system.stoichiometry * ~system.is_infection)
    start, nothing = disease_free(model).state.to_numpy()[None], np.zeros((1, len(model.flows)))
    # Counting a flow makes the solver use the stoichiometry, and so leave out spillover.
    path = solve(healthy, start, p, grid, counted=nothing)[0, :, :-1] * ~system.infected
    return pd.Series(spectral_radii(*matrices(system, path, p, grid)), pd.Index(grid, name="time"), name="r0")


def cumulative_incidence(model: Model, times: ArrayLike, into: Sequence[str] | None = None) -> pd.Series:
    """New infections since t = 0: the integral of the flows that are marked as infections.

    Args:
        model: The model to solve.
        times: Times that rise from 0 or later.
        into: The states whose new infections count. The default is the model's `cases`, or else all, rodents
            and vectors too.

    Returns:
        A series indexed by time. Its `attrs["into"]` names the states counted.
    """
    grid = checked_times(times)
    result = solve(model.system.program, *model.arrays(), grid, counted=infection_weights(model, into))
    infections = pd.Series(result[0, :, -1], index=pd.Index(grid, name="time"), name=CUMULATIVE)
    infections.attrs["into"] = entered_states(model, into)
    return infections


def sweep(
    model: Model, times: ArrayLike, swept: Mapping[str, Sequence[float]], into: Sequence[str] | None = None
) -> pd.DataFrame:
    """One run for each swept value.

    Args:
        model: The model to solve.
        times: Times that rise from 0 or later.
        swept: The values of each swept name. Several lists move together, so they must be of one length.
        into: The states whose new infections count. The default is the model's `cases`, or else all, rodents
            and vectors too.

    Returns:
        A table indexed by time. `runs["I"]` is that state with a column for each run, and
        `runs[CUMULATIVE]` the new infections. The table's corner and `attrs["into"]` say whose they are.
    """
    if len({len(values) for values in swept.values()}) != 1:
        raise InputError(f"the lists for {' and '.join(swept)} move together. Give them the same length.")
    grid, runs = checked_times(times), {}
    for values in zip(*swept.values(), strict=True):
        changed = model.with_values(dict(zip(swept, values, strict=True)))
        result = solve(model.system.program, *changed.arrays(), grid, counted=infection_weights(model, into))
        label = ", ".join(f"{name} = {value:.10g}" for name, value in zip(swept, values, strict=True))
        runs[label] = pd.DataFrame(result[0], pd.Index(grid, name="time"), [*model.states, CUMULATIVE])
    table = pd.concat(runs, axis=1).swaplevel(axis=1)
    table.attrs["into"] = entered_states(model, into)
    table.columns.names = [f"states, and infections into {' and '.join(table.attrs['into']) or 'none'}", None]
    return table
