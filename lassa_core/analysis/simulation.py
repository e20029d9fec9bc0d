"""Simulate a model from its initial values at t = 0."""

import warnings
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lassa_engine.errors import InputError
from lassa_engine.model.model import Model
from lassa_engine.numerics.counting import (
    counted_populations,
    counted_states,
    entered_states,
    infection_weights,
)
from lassa_engine.numerics.solver import solve

CUMULATIVE = "cumulative infections"


def simulate(model: Model, times: ArrayLike, **values: float) -> pd.DataFrame:
    """The solution of x' = inflows - outflows from the initial values at t = 0, by LSODA (Petzold 1983).

    Args:
        model: The model to solve.
        times: Times that rise from 0 or later. They index the table of the states and the model's `outputs`.
        values: Changes to parameters or initial values.
    """
    grid = checked_times(times)
    program = model.system.program  # the equations as numerical code
    x, p = model.with_values(values).arrays()
    (run,) = solve(program, x, p, grid)
    if model.outputs:  # definitions that the model asks to see, such as a total
        run = np.hstack([run, program.evaluate("outputs", run, p[0], grid)])
    return pd.DataFrame(run, pd.Index(grid, name="time"), [*model.states, *model.outputs])


def cumulative_incidence(model: Model, times: ArrayLike, into: Sequence[str] | None = None) -> pd.Series:
    """New infections since t = 0: the integral of the flows that are marked as infections.

    Args:
        model: The model to solve.
        times: Times that rise from 0 or later.
        into: The states whose new infections count; for a later stage, such as I of an SEIR model, those who
            enter it. The default is the model's `cases`, or else all; it warns if that adds populations.

    Returns:
        A series indexed by time. Its `attrs["into"]` names the states counted.
    """
    if into is None:
        _warn_of_added_populations(model)
    infections = _with_infections(model, checked_times(times), into)[CUMULATIVE]
    infections.attrs["into"] = entered_states(model, into)
    return infections


def _warn_of_added_populations(model: Model) -> None:
    parts = [" and ".join(entered_states(model, states)) for states in counted_populations(model)]
    if len(parts) > 1:
        first = list(entered_states(model, counted_states(model)))
        warnings.warn(
            f"this total adds up {len(parts)} populations: the new infections into "
            f"{', and into '.join(parts)}. To count one alone, give into={first}, or `cases` in the model.",
            stacklevel=3,
        )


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
    grid = checked_times(times)
    runs = {}
    for values in zip(*swept.values(), strict=True):
        changes = dict(zip(swept, values, strict=True))
        label = ", ".join(f"{name} = {value:.10g}" for name, value in changes.items())
        runs[label] = _with_infections(model.with_values(changes), grid, into)
    table = pd.concat(runs, axis=1).swaplevel(axis=1)
    entered = entered_states(model, into)
    table.attrs["into"] = entered
    table.columns.names = [f"states, and infections into {' and '.join(entered) or 'none'}", None]
    return table


def _with_infections(model: Model, grid: np.ndarray, into: Sequence[str] | None) -> pd.DataFrame:
    """A run with one more state, whose derivative is the sum of the new infections `into` some states."""
    x, p = model.arrays()
    (run,) = solve(model.system.program, x, p, grid, counted=infection_weights(model, into))
    return pd.DataFrame(run, pd.Index(grid, name="time"), [*model.states, CUMULATIVE])


def checked_times(times: ArrayLike) -> np.ndarray:
    """The times as an array, if they are numbers that rise from 0 or later."""
    try:
        grid = np.array(times, dtype=float)
    except (TypeError, ValueError):
        grid = np.empty(0)
    is_list = grid.ndim == 1 and grid.size > 0 and np.isfinite(grid).all()
    if not is_list or (np.diff(grid, prepend=0) < 0).any():
        raise InputError("times must be a list of numbers that rise from 0 or later, like [0, 1, 2].")
    return grid
