"""Which states hold anyone without the disease, and where the initial people would be had it never come.

A set of states is a mask: an array with True for each state in it.
"""

from functools import lru_cache

import numpy as np
from scipy.sparse.csgraph import shortest_path

from lassa_engine.model.system import System
from lassa_engine.numerics import liveness, structure

_TRACE = 1e-100  # lets states that all start empty share their people evenly


def supplied(system: System) -> np.ndarray:
    """The states whose disease-free value the model gives itself."""
    return np.isin(system.states, list(system.supplied))


def solved_for(system: System) -> np.ndarray:
    """The states that must be solved for. The others are supplied, or empty without the disease."""
    return occupied(system) & ~supplied(system)


@lru_cache(maxsize=64)
def occupied(system: System, with_supplied: bool = True) -> np.ndarray:
    """The states that can hold anyone without the disease, with or without the model's own table of them."""
    program = system.program
    healthy = ~system.infected & ~system.is_tally
    given = supplied(system) & with_supplied
    running = liveness.live_flows(system, healthy) & ~system.is_infection

    # Births and the model's own table fill some states, and those fill others.
    born_into = structure.targets(program, running & structure.births(program))
    seeds = (born_into | given) & healthy
    replenished = liveness.filled(system, seeds, healthy)

    keepers = _able_to_keep_people(system, given) & healthy
    drained = structure.sources(program, running)
    for population in structure.populations(program):
        if given[population].any():
            continue
        kept = population & keepers
        if replenished[population].any():  # then the initial people of a state with a way out are replaced
            kept &= ~drained
        seeds |= kept
    return liveness.filled(system, seeds, healthy)


def _able_to_keep_people(system: System, given: np.ndarray) -> np.ndarray:
    """The states whose initial people stay there, since they did not get there by being infected."""
    susceptible = structure.susceptible(system.program)
    if given.any():  # the model has said who is there
        return susceptible
    after_infection = structure.reached(structure.leads(system.program), system.infected)
    return susceptible | ~after_infection


@lru_cache(maxsize=32)
def origins(system: System) -> np.ndarray:
    """Entry (i, j) says that the initial people of state j would be in state i had the disease never come.

    Those of an occupied state stay. The others go back to the nearest susceptible states that lead to them.
    """
    program = system.program
    is_occupied = occupied(system, with_supplied=False)
    live = liveness.live_flows(system, is_occupied)
    counts_other_deaths = structure.targets(program, live & ~system.is_infection) & system.is_tally
    flows_between = shortest_path(structure.leads(program), unweighted=True)

    homes = np.diag(is_occupied)
    for population in structure.populations(program):
        susceptible = population & is_occupied & structure.susceptible(program)
        displaced = population & ~is_occupied & ~counts_other_deaths
        if susceptible.any():
            pairs = np.ix_(susceptible, displaced)
            distances = flows_between[pairs]
            homes[pairs] = distances == distances.min(axis=0)
    return homes


def uninfected(system: System, x: np.ndarray) -> np.ndarray:
    """The initial values with everyone back at their origin, or shared among several origins by size."""
    homes = origins(system)
    sizes = x + _TRACE
    size_of_origins = sizes @ homes
    arrivals_per_head = x / np.where(size_of_origins > 0, size_of_origins, 1.0)
    return sizes * (arrivals_per_head @ homes.T)


@lru_cache(maxsize=32)
def seasonal(system: System) -> np.ndarray:
    """The occupied states with a flow that varies in time, other than infection."""
    varies = np.array(["t" in system.uses(rate) for rate in system.rates])
    touched = system.stoichiometry[:, varies & ~system.is_infection].any(axis=1)
    return occupied(system) & touched
