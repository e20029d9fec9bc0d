"""The state in which a population rests without the infection."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from lassa_core.analysis import structure
from lassa_core.analysis.linear import chunks, eigenvalues_each, solve_each
from lassa_core.errors import AnalysisError
from lassa_core.model.core import Model
from lassa_core.model.program import Program
from lassa_core.model.system import System

# Newton's method reaches a carrying capacity from above, and the empty state from far below it.
_START_SCALES = (1.0, 1e3, 1e6, 1e10, 1e-3)
_ITERATIONS = 80


@dataclass(frozen=True)
class DiseaseFree:
    """`drifting` lists the states that still change at `state`, which is then no equilibrium."""

    state: pd.Series
    drifting: tuple[str, ...]

    @property
    def is_equilibrium(self) -> bool:
        return not self.drifting


def disease_free(model: Model) -> DiseaseFree:
    """The model's own `disease_free` values, and for the other states the stable rest of the equations."""
    system, (x, p) = model.system, model.arrays()
    state = disease_free_many(system, x, p)[0]
    if np.isnan(state).any():
        raise _undetermined(system, np.isnan(state))
    rates = system.program.rates(state, p[0])
    if not np.isfinite(rates).all():
        flow = model.flows[int(np.argmin(np.isfinite(rates)))]
        raise AnalysisError(
            f"the flow {flow} has no value at the disease-free state. If it divides by a population that "
            "is empty there, give that population's size under [disease_free]."
        )
    # Births such as r*N*(1 - N/K) vanish only to rounding, which the gradient's size accounts for.
    gradients = np.abs(np.nan_to_num(system.program.rate_gradients(state, p[0], range(len(state)))))
    gross = np.abs(system.stoichiometry) @ (np.abs(rates) + gradients @ state)
    moves = (np.abs(system.stoichiometry @ rates) > 1e-9 * gross) & ~system.is_tally
    return DiseaseFree(pd.Series(state, system.states), tuple(np.array(system.states)[moves].tolist()))


def _undetermined(system: System, states: np.ndarray) -> AnalysisError:
    names = np.array(system.states)[states].tolist()
    return AnalysisError(
        f"the equations do not fix {', '.join(names[:10])} without the disease: the population is closed, "
        "grows without bound or dies out. Give the disease-free state in the model, as a table "
        f"[disease_free] with a line such as {names[0]} = 1000."
    )


@lru_cache(maxsize=32)
def solved_for(system: System) -> np.ndarray:
    """The states that must be solved for. The others are supplied, or empty without the disease."""
    if system.varies_in_time:
        raise AnalysisError(
            "the rates vary in time, so there is no plain R0 and no fixed equilibrium: how many people a "
            "case infects depends on when it starts. Simulate the model, or replace t by a parameter."
        )
    program, p = system.program, structure.generic(len(system.parameters))
    healthy = ~system.infected & ~system.is_tally
    supplied = np.isin(system.states, list(system.supplied))
    live = structure.live_flows(program, healthy, p) & ~system.is_infection
    born = (system.stoichiometry[:, live & structure.births(program)] > 0).any(axis=1)
    present = structure.filled(program, (born | supplied) & healthy, healthy, p)
    susceptible = healthy & (system.stoichiometry[:, system.is_infection] < 0).any(axis=1)
    drains = (system.stoichiometry[:, live] < 0).any(axis=1)
    for group in structure.populations(program):
        stranded = group & susceptible & ~present & ~(drains & present[group].any())
        if stranded.any() and not supplied[group].any():
            raise _undetermined(system, stranded)
    return present & ~supplied


def disease_free_many(system: System, x: np.ndarray, p: np.ndarray) -> np.ndarray:
    """A disease-free state for each row of initial values and parameters; NaN where there is none."""
    program, unknown = system.program, solved_for(system)
    states = np.zeros_like(x)
    states[:, [system.states.index(name) for name in system.supplied]] = program.evaluate("supplied", x, p)
    states[states < 0] = np.nan
    states[:, unknown] = np.nan
    for scale in _START_SCALES if unknown.any() else ():
        waiting = np.flatnonzero(np.isnan(states[:, unknown]).any(axis=1))
        for rows in (waiting[chunk] for chunk in chunks(program, len(waiting))):
            start = np.where(unknown, scale * np.maximum(x[rows], 1e-3 * (x.max() or 1.0)), states[rows])
            states[rows] = _rest(program, start, p[rows], unknown)
    return states


def _rest(program: Program, x: np.ndarray, p: np.ndarray, unknown: np.ndarray) -> np.ndarray:
    """Newton's method with infection switched off. It keeps only a stable, isolated, non-empty root."""
    columns = np.flatnonzero(unknown)
    kept = ~program.is_infection
    moves, first = program.stoichiometry[unknown][:, kept], x[:, unknown].max(axis=1, keepdims=True)
    with np.errstate(all="ignore"):
        for _ in range(_ITERATIONS):
            jacobian = moves @ program.rate_gradients(x, p, columns)[:, kept]
            step = solve_each(jacobian, moves @ program.rates(x, p)[:, kept, None])[..., 0]
            x[:, unknown] -= step
            size = np.abs(x[:, unknown]).max(axis=1, keepdims=True)
            moving = (np.abs(step) > 1e-12 * np.abs(x[:, unknown]) + 1e-15 * size).any(axis=1)
            if not moving.any():
                break
        roots = eigenvalues_each(jacobian)
        good = (np.abs(step) <= 1e-7 * size).all(axis=1) & (x[:, unknown] >= -1e-12 * size).all(axis=1)
        good &= roots.real.max(axis=1) < -1e-13 * np.abs(roots).max(axis=1)
        # Where births and deaths cancel, the Jacobian is rounding noise beside the rates that make it.
        gross = np.abs(moves) @ np.abs(program.rate_gradients(x, p, columns)[:, kept])
        good &= np.abs(roots).min(axis=1) > 1e-13 * gross.max(axis=(1, 2))
    for group in structure.populations(program):
        if (group & unknown).any():
            good &= x[:, group].max(axis=1) > 1e-14 * first[:, 0]
    return np.where(unknown & ~good[:, None], np.nan, np.maximum(x, 0.0))
