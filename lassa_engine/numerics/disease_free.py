"""The state in which a population rests without the infection."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd
from scipy.sparse.csgraph import connected_components, shortest_path

from lassa_engine.errors import AnalysisError
from lassa_engine.model.model import Model
from lassa_engine.model.system import System
from lassa_engine.numerics import rest, structure
from lassa_engine.numerics.linear import chunks, gradients_at
from lassa_engine.numerics.seasons import Mesh, is_periodic, mesh_for


@dataclass(frozen=True)
class Total:
    """A sum of states that the flows conserve, at the initial values and with the supplied state."""

    states: tuple[str, ...]
    initial: float
    supplied: float


@dataclass(frozen=True)
class DiseaseFree:
    """`drifting` lists the states that still change at `state`, which is then no equilibrium.

    `changed_totals` lists the conserved totals that the model's own `disease_free` changes by over 0.1%.
    `set_aside` lists the states for which it was not used, because solving for the rest added people.
    """

    state: pd.Series
    drifting: tuple[str, ...]
    changed_totals: tuple[Total, ...] = ()
    set_aside: tuple[str, ...] = ()

    @property
    def is_equilibrium(self) -> bool:
        """Whether the state stays as it is, or repeats with the period."""
        return not self.drifting


def disease_free(model: Model) -> DiseaseFree:
    """The state x with no infected and x' = 0: the stable rest of the equations with infection switched off.

    A conserved total keeps its initial value, with the infected and the recovered counted as susceptible.
    With a period, it is the state at t = 0 on the orbit that repeats. Other rates are taken at t = 0.

    Args:
        model: The model. Its own `disease_free` values are used, and the other states are solved for.
    """
    system, (x, p) = model.system, model.arrays()
    mesh = mesh_for(system, x, p) if is_periodic(system) else None
    if mesh and np.isnan(mesh.edges).any():
        raise AnalysisError(
            "the rates do not repeat with the model's period, or have no value. Correct 'period'."
        )
    path, times = mean_state(system, x, p, mesh)[0][None], np.zeros(1)
    if mesh and np.isfinite(path).all():
        mesh = mesh.halved().halved()
        path, times = orbit(system, path, p, mesh)[0], mesh.times[0]
    if np.isnan(path).any():
        raise _undetermined(model, np.isnan(path).any(axis=0), mesh)
    rates = system.program.rates(path, p, times)
    if not np.isfinite(rates).all():
        flow = model.flows[int(np.argmin(np.isfinite(rates).all(axis=0)))]
        raise AnalysisError(
            f"the flow {flow} has no value at the disease-free state. If it divides by a population that "
            "is empty there, give that population's size under [disease_free]."
        )
    # Births such as r*N*(1 - N/K) vanish only to rounding, which the gradient's size accounts for.
    gradients = np.abs(np.nan_to_num(gradients_at(system.program, path, p, np.ones(x.size), times)))
    gross = (np.abs(rates) + (gradients @ path[..., None])[..., 0]) @ np.abs(system.stoichiometry.T)
    changes = (np.abs(rates @ system.stoichiometry.T) > 1e-9 * gross).any(axis=0)
    drifting = changes & ~system.is_tally & (np.ptp(path, axis=0) == 0)
    state = pd.Series(path[-1], system.states)
    completed, swollen = _completed(system, x, p, mesh)
    totals = _changed_totals(system, x, p, completed[0], mesh)
    return DiseaseFree(state, _names(system, drifting), totals, _names(system, swollen[0]))


def _names(system: System, mask: np.ndarray) -> tuple[str, ...]:
    return tuple(np.array(system.states)[mask].tolist())


def _undetermined(model: Model, missing: np.ndarray, mesh: Mesh | None) -> AnalysisError:
    system, (x, p) = model.system, model.arrays()
    crowd = 1e9 * (x + x.max().clip(1.0)) * _occupied(system, True)
    rates = mesh.mean(system.program.rates(crowd, p, mesh.times)) if mesh else system.program.rates(crowd, p)
    slopes = system.stoichiometry @ (np.nan_to_num(rates[0]) * ~system.is_infection)
    growing = [
        group & missing
        for group in structure.populations(system.program)
        if slopes[group & missing].sum() > 0
    ]
    names = _names(system, growing[0] if growing else missing)
    cause = "grows without limit" if growing else "dies out or never settles"
    if not mesh and _seasonal(system)[np.isin(system.states, names)].any():
        cause += " at the rates of t = 0 (if the rates repeat, give 'period')"
    return AnalysisError(
        f"without the disease, the population of {', '.join(names[:10])} {cause}, so it has no disease-free "
        "state and no R0. To take R0 at a size of your choice, add a table [disease_free] with a line "
        f"such as {names[0]} = 1000."
    )


@lru_cache(maxsize=64)
def _occupied(system: System, with_supplied: bool) -> np.ndarray:
    """The states that can hold anyone without the disease."""
    program, p = system.program, structure.generic(len(system.parameters))
    healthy, susceptible = ~system.infected & ~system.is_tally, structure.susceptible(program)
    supplied = np.isin(system.states, list(system.supplied)) & with_supplied
    live = structure.live_flows(program, healthy, p) & ~system.is_infection
    born = (system.stoichiometry[:, live & structure.births(program)] > 0).any(axis=1)
    seeds = (born | supplied) & healthy
    present = structure.filled(program, seeds, healthy, p)
    # Where nobody is born, a state keeps its initial people, unless they got there by being infected.
    never_infected = ~structure.reached(structure.leads(program), system.infected) & ~supplied.any()
    drains = (system.stoichiometry[:, live] < 0).any(axis=1)
    for group in structure.populations(program):
        if not supplied[group].any():
            seeds |= group & healthy & (susceptible | never_infected) & ~(drains & present[group].any())
    return structure.filled(program, seeds, healthy, p)


def solved_for(system: System) -> np.ndarray:
    """The states that must be solved for. The others are supplied, or empty without the disease."""
    return _occupied(system, True) & ~np.isin(system.states, list(system.supplied))


@lru_cache(maxsize=32)
def origins(system: System) -> np.ndarray:
    """Entry (i, j) says that the initial people of state j would be in state i had the disease never come."""
    program, occupied = system.program, _occupied(system, False)
    live = structure.live_flows(program, occupied, structure.generic(len(system.parameters)))
    counts_deaths = (system.stoichiometry[:, live & ~system.is_infection] > 0).any(axis=1) & system.is_tally
    steps, homes = shortest_path(structure.leads(program), unweighted=True), np.diag(occupied)
    for group in structure.populations(program):
        if (sources := group & occupied & structure.susceptible(program)).any():
            pairs = np.ix_(sources, group & ~occupied & ~counts_deaths)
            homes[pairs] = steps[pairs] == steps[pairs].min(axis=0)
    return homes


def _uninfected(system: System, x: np.ndarray) -> np.ndarray:
    """The initial values with everyone back at their origin, or shared among several by size."""
    sizes = x + 1e-100
    shared = sizes @ origins(system)
    return sizes * ((x / np.where(shared > 0, shared, 1.0)) @ origins(system).T)


def _completed(system: System, x: np.ndarray, p: np.ndarray, mesh: Mesh | None) -> tuple[np.ndarray, ...]:
    """The supplied values with the other states at rest; and the states to which that has added people."""
    program, unknown, free = system.program, solved_for(system), _occupied(system, False)
    start = _uninfected(system, x)
    given = start * unknown
    given[:, [system.states.index(name) for name in system.supplied]] = program.evaluate("supplied", x, p)
    states = rest.fixed_state(program, np.where(given < 0, np.nan, given), p, unknown, mesh)
    swollen = np.zeros(x.shape, dtype=bool)
    if system.supplied and (unknown & free).any():
        laws = rest.conserved_part(program, start, p, free, mesh)
        added = laws @ (states - start)[:, free, None] > 1e-9 * np.abs(laws) @ start[:, free, None]
        swollen[:, free] = (np.abs(laws) @ (added & unknown[free, None]))[..., 0] > 0
    return states, swollen


def mean_state(system: System, x: np.ndarray, p: np.ndarray, mesh: Mesh | None) -> np.ndarray:
    """The disease-free state for the mean rates over a mesh, or else for those at t = 0."""
    states, swollen = _completed(system, x, p, mesh)
    if swollen.any():
        own = rest.fixed_state(system.program, _uninfected(system, x), p, _occupied(system, False), mesh)
        states = np.where(swollen, own, states)
    return states


@lru_cache(maxsize=32)
def _seasonal(system: System) -> np.ndarray:
    """The occupied states with a flow that varies in time, other than infection."""
    timed = np.array(["t" in system.uses(rate) for rate in system.rates]) & ~system.is_infection
    return _occupied(system, True) & system.stoichiometry[:, timed].any(axis=1)


def orbit(
    system: System, means: np.ndarray, p: np.ndarray, mesh: Mesh, guess: np.ndarray | None = None
) -> np.ndarray:
    """The periodic disease-free orbit around `mean_state`, of shape (sample, node, state)."""
    occupied, supplied = _occupied(system, True), np.isin(system.states, list(system.supplied))
    seasonal, fixed = _seasonal(system), means[:, None].repeat(mesh.times.shape[1], axis=1)
    if not seasonal.any():
        return fixed
    moving = occupied & ~supplied
    for group in structure.populations(system.program):
        moving = moving | (group & occupied & seasonal[group].any())
    found = rest.periodic_orbit(system.program, means, p, moving, mesh, guess)
    # Supplied states that come back to no value stay where they were put.
    return np.where(np.isnan(found) & (supplied[moving].any() | ~moving), fixed, found)


def disease_free_many(system: System, x: np.ndarray, p: np.ndarray) -> np.ndarray:
    """A disease-free state for each row of initial values and parameters; NaN where there is none."""
    states, whole = (
        np.empty_like(x),
        mesh_for(system, x, p).halved().halved() if is_periodic(system) else None,
    )
    for rows in chunks(system.program, len(x), whole.times.shape[1] if whole else 1):
        states[rows] = mean_state(system, x[rows], p[rows], whole and whole[rows])
        if whole:
            states[rows] = orbit(system, states[rows], p[rows], whole[rows])[:, -1]
    return states


def _changed_totals(
    system: System, x: np.ndarray, p: np.ndarray, completed: np.ndarray, mesh: Mesh | None
) -> tuple[Total, ...]:
    free, start = _occupied(system, False), _uninfected(system, x)
    if not system.supplied or not free.any():
        return ()
    laws = np.zeros((x.size, x.size))
    laws[np.ix_(free, free)] = rest.conserved_part(system.program, start, p, free, mesh)[0]
    count, labels = connected_components(structure.leads(system.program) | (laws != 0), directed=False)
    totals = []
    for group in (labels == label for label in range(count)):
        initial, supplied = start[0, group].sum(), completed[group].sum()
        is_conserved = (group & free).any() and np.allclose(laws @ group, group & free)
        if is_conserved and abs(supplied - initial) > 1.001e-3 * initial:
            totals.append(Total(_names(system, group), initial, supplied))
    return tuple(totals)
