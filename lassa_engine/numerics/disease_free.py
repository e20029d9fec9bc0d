"""Solve for the state, or the periodic orbit, in which a population rests without the infection.

Arrays have a row for each sample, and are NaN where a sample has no such state.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import connected_components

from lassa_engine.model.system import System
from lassa_engine.numerics import liveness, occupancy, rest, structure
from lassa_engine.numerics.linear import chunks
from lassa_engine.numerics.orbits import periodic_orbit
from lassa_engine.numerics.residuals import changing
from lassa_engine.numerics.seasons import Mesh, is_periodic, mesh_for
from lassa_engine.numerics.settling import settled

_ROUNDING = 1e-9  # of a total: a smaller gain is the solver's error
_SOLVED = 1e-6  # of the flows through a state: above any error that Newton's method is allowed to leave
_CHANGED = 1.001e-3  # of a total: a table may leave out one initial case in a thousand without a warning


@dataclass(frozen=True)
class Paths:
    """The disease-free states through one period. Rates without a period have one node, at t = 0."""

    states: np.ndarray  # (sample, node, state)
    times: np.ndarray  # (sample, node)
    means: np.ndarray  # (sample, state): the rest under the mean rates
    failed_check: np.ndarray  # (sample, state): NaN because what we solved for was no equilibrium

    @property
    def at_start(self) -> np.ndarray:
        """The states at t = 0. The last node of a period is also the start of the next."""
        return self.states[:, -1]


@dataclass(frozen=True)
class Total:
    """A sum of states that the flows conserve, at the initial values and with the supplied state."""

    states: tuple[str, ...]
    initial: float
    supplied: float


def fine_mesh(system: System, x: np.ndarray, p: np.ndarray) -> Mesh | None:
    """Steps that are short enough for an orbit good to about seven digits; None without a period."""
    return mesh_for(system, x, p).halved().halved() if is_periodic(system) else None


def paths(system: System, x: np.ndarray, p: np.ndarray, mesh: Mesh | None) -> Paths:
    """The disease-free orbits on a mesh or, without one, the fixed states for the rates at t = 0."""
    means = mean_state(system, x, p, mesh)
    if mesh:
        return Paths(orbit(system, means, p, mesh), mesh.times, means, np.zeros(x.shape, dtype=bool))
    failed_check = _restless(system, means, p)
    states = np.where(failed_check, np.nan, means)
    for row in _worth_another_try(system, states, failed_check, p):
        again = _from_simulation(system, x[[row]], p[[row]])
        if np.isfinite(again).all():
            states[row] = again
    return Paths(states[:, None], np.zeros((len(x), 1)), states, failed_check & np.isnan(states))


def disease_free_many(system: System, x: np.ndarray, p: np.ndarray) -> np.ndarray:
    """The disease-free state at t = 0 for each row of initial values and parameters."""
    mesh = fine_mesh(system, x, p)
    nodes = mesh.times.shape[1] if mesh else 1
    states = np.empty_like(x)
    for rows in chunks(system.program, len(x), nodes):
        states[rows] = paths(system, x[rows], p[rows], mesh and mesh[rows]).at_start
    return states


def mean_state(system: System, x: np.ndarray, p: np.ndarray, mesh: Mesh | None) -> np.ndarray:
    """The disease-free state for the mean rates over a mesh, or else for those at t = 0.

    The model's own table is used, except in a population to which completing it would add people.
    """
    states = _completed(system, x, p, mesh)
    swollen = _swollen(system, x, p, states, mesh)
    if swollen.any():
        free = occupancy.occupied(system, with_supplied=False)
        without_table = rest.fixed_state(system.program, occupancy.uninfected(system, x), p, free, mesh)
        states = np.where(swollen, without_table, states)
    return states


def _restless(system: System, states: np.ndarray, p: np.ndarray) -> np.ndarray:
    """The states that are ours to find and that the equations, with infection switched off, still change."""
    ours = ~system.infected & ~system.is_tally & ~occupancy.supplied(system)
    return ours & changing(system.program, states, p, np.zeros(len(p)), ~system.is_infection, _SOLVED)


def _worth_another_try(
    system: System, states: np.ndarray, failed_check: np.ndarray, p: np.ndarray
) -> np.ndarray:
    """The samples for which a simulation may find a rest that Newton's own starts did not."""
    if system.varies_in_time or system.supplied:  # a simulation would follow neither t = 0 nor the table
        return np.empty(0, dtype=int)
    # Those starts suit polynomials, but can miss a rest where births saturate or a flow has a corner.
    has_curves = not liveness.is_rational(system)[~system.is_infection].all()
    is_missing = np.isnan(states).any(axis=1) if has_curves else failed_check.any(axis=1)
    return np.flatnonzero(is_missing & np.isfinite(p).all(axis=1))


def _from_simulation(system: System, x: np.ndarray, p: np.ndarray) -> np.ndarray:
    """One sample's rest, by Newton's method from where the uninfected population settles."""
    healthy = ~system.infected & ~system.is_tally
    (start,) = occupancy.uninfected(system, x)
    end = settled(system.program, start, p[0], with_infection=False)[None] * healthy
    if np.isnan(end).any():
        return end
    states = rest.fixed_state(system.program, end, p, occupancy.occupied(system) | (end[0] > 0), None)
    return np.where(_restless(system, states, p), np.nan, states)


def _completed(system: System, x: np.ndarray, p: np.ndarray, mesh: Mesh | None) -> np.ndarray:
    """The supplied values, with the other states at rest."""
    unknown = occupancy.solved_for(system)
    start = occupancy.uninfected(system, x) * unknown
    supplied_columns = [system.states.index(name) for name in system.supplied]
    start[:, supplied_columns] = system.program.evaluate("supplied", x, p)
    start[start < 0] = np.nan
    return rest.fixed_state(system.program, start, p, unknown, mesh)


def _swollen(
    system: System, x: np.ndarray, p: np.ndarray, completed: np.ndarray, mesh: Mesh | None
) -> np.ndarray:
    """The states of each conserved total that completing the table has raised above its initial value."""
    swollen = np.zeros(x.shape, dtype=bool)
    free = occupancy.occupied(system, with_supplied=False)
    unknown = occupancy.solved_for(system)[free]
    if not system.supplied or not unknown.any():
        return swollen
    start = occupancy.uninfected(system, x)
    laws = rest.conserved_part(system.program, start, p, free, mesh)
    members = np.abs(laws)
    gain = laws @ (completed - start)[:, free, None]
    has_gained = gain > _ROUNDING * members @ start[:, free, None]
    solved_into_a_gain = has_gained & unknown[:, None]
    swollen[:, free] = (members @ solved_into_a_gain)[..., 0] > 0
    return swollen


def orbit(
    system: System, means: np.ndarray, p: np.ndarray, mesh: Mesh, guess: np.ndarray | None = None
) -> np.ndarray:
    """The periodic disease-free orbit around `mean_state`, of shape (sample, node, state)."""
    fixed = means[:, None].repeat(mesh.times.shape[1], axis=1)
    seasonal = occupancy.seasonal(system)
    if not seasonal.any() or np.isnan(mesh.edges).all():
        return fixed
    moving = occupancy.solved_for(system)
    for population in structure.populations(system.program):
        if seasonal[population].any():  # its supplied states move with the seasons too
            moving = moving | (population & occupancy.occupied(system))
    found = periodic_orbit(system.program, means, p, moving, mesh, guess)

    # Supplied states that come back to no value stay where they were put.
    rests_on_table = occupancy.supplied(system)[moving].any()
    may_stay_fixed = rests_on_table | ~moving
    return np.where(np.isnan(found) & may_stay_fixed, fixed, found)


def table_faults(
    system: System, x: np.ndarray, p: np.ndarray, mesh: Mesh | None
) -> tuple[tuple[Total, ...], tuple[str, ...]]:
    """For one sample: the conserved totals that the model's own table changes, and the states it swells."""
    if not system.supplied:
        return (), ()
    completed = _completed(system, x, p, mesh)
    swollen = _swollen(system, x, p, completed, mesh)
    start = occupancy.uninfected(system, x)
    changed = []
    for members in _conserved_groups(system, start, p, mesh):
        total = Total(system.named(members), start[0, members].sum(), completed[0, members].sum())
        if abs(total.supplied - total.initial) > _CHANGED * total.initial:
            changed.append(total)
    return tuple(changed), system.named(swollen[0])


def _conserved_groups(
    system: System, start: np.ndarray, p: np.ndarray, mesh: Mesh | None
) -> list[np.ndarray]:
    """The groups of states whose plain sum the flows conserve without the disease."""
    free = occupancy.occupied(system, with_supplied=False)
    if not free.any():
        return []
    laws = np.zeros((len(free), len(free)))
    laws[np.ix_(free, free)] = rest.conserved_part(system.program, start, p, free, mesh)[0]
    linked = structure.leads(system.program) | (laws != 0)
    count, labels = connected_components(linked, directed=False)
    groups = [labels == label for label in range(count)]
    return [group for group in groups if (group & free).any() and np.allclose(laws @ group, group & free)]
