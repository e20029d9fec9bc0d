"""Which infected states belong together: in a cycle of transmission, and in a count of cases."""

from functools import lru_cache

import numpy as np
from scipy.sparse.csgraph import connected_components

from lassa_engine.errors import AnalysisError
from lassa_engine.model.expression import resolve
from lassa_engine.model.model import Model
from lassa_engine.model.system import System
from lassa_engine.numerics import structure
from lassa_engine.numerics.disease_free import solved_for
from lassa_engine.numerics.generations import matrices
from lassa_engine.numerics.seasons import is_periodic, mesh_for


@lru_cache(maxsize=32)
def _links(system: System, values: tuple[float, ...]) -> tuple[np.ndarray, np.ndarray]:
    """The entries of F and V that can differ from 0, so that a parameter at 0 changes no block."""
    present = solved_for(system) | np.isin(system.states, list(system.supplied)) & ~system.infected
    p = np.array([structure.generic(len(values)), values]).reshape(2, len(values))
    x = structure.generic(2, len(present)) * present
    times = mesh_for(system, x[1:], p[1:]).times if is_periodic(system) else 0.0
    F, V = matrices(system, x[:, None], p[:, None], times)
    return (np.nan_to_num(F) != 0).any(axis=(0, 1)), (np.nan_to_num(V) != 0).any(axis=(0, 1))


def block_states(model: Model) -> list[tuple[str, ...]]:
    """Each cycle of transmission, with the stages that follow from it and infect no one."""
    if not model.system.is_infection.any():
        raise AnalysisError(
            "no flow is marked as a new infection, so there is no R0. List the states in 'infected', and "
            "write infection = true on the flows that infect."
        )
    infects, leads = _links(model.system, tuple(model.arrays()[1][0]))
    labels = connected_components(infects | leads, connection="strong")[1]
    cycles = {label for label in labels if infects[np.ix_(labels == label, labels == label)].any()}
    for one, other in np.argwhere(leads):
        keep, drop = sorted((labels[one], labels[other]), key=lambda label: label not in cycles)
        if drop not in cycles:
            labels[labels == drop] = keep
    return [tuple(np.array(model.infected)[labels == label].tolist()) for label in dict.fromkeys(labels)]


def block_of(model: Model, state: str | None) -> tuple[str, ...]:
    """The block that holds an infected state; all infected states for None."""
    blocks = block_states(model)
    if state is None:
        return model.infected
    name = resolve(state, model.infected, "infected state")
    return next(block for block in blocks if name in block)


def counted_states(model: Model, block: str | None) -> tuple[str, ...]:
    """The infected that peaks and totals count: a block, the model's `cases`, or else the first host's."""
    if block is not None:
        return block_of(model, block)
    system = model.system
    if model.cases:
        onward = structure.leads(system.program) & system.infected
        counted = structure.reached(onward, np.isin(system.states, model.cases))
        if not (system.stoichiometry[counted][:, system.is_infection] > 0).any():
            counted = structure.reached(onward.T, counted)  # back to where the infections enter
    else:
        counted = _first_host(system)
    return tuple(np.array(system.states)[counted & system.infected].tolist())


def _first_host(system: System) -> np.ndarray:
    """The first population that gets infected, with others of its kind: ages, sexes and places, not rodents.

    Two are of one kind if they share a parameter outside infection, such as the recovery rate, or if each
    infects itself and the other.
    """
    infections = system.is_infection & (system.stoichiometry < 0).any(axis=0)
    healthy, p = (
        structure.generic(len(system.states)) * ~system.infected,
        structure.generic(len(system.parameters)),
    )
    slopes = system.program.rate_gradients(healthy, p, range(len(healthy)))

    def names(group: np.ndarray, flows: np.ndarray) -> set[str]:
        return system.uses(
            *(system.rates[flow] for flow in np.flatnonzero(flows & system.stoichiometry[group].any(axis=0)))
        )

    def infects(source: np.ndarray, target: np.ndarray) -> bool:
        entering = infections & system.stoichiometry[target].any(axis=0)
        return bool((slopes[np.ix_(entering, source & system.infected)] > 0).any())

    def alike(one: np.ndarray, other: np.ndarray) -> bool:
        shared = (
            names(one, ~system.is_infection) & names(other, ~system.is_infection) & set(system.parameters)
        )
        return bool(shared) or all(
            infects(source, target) for source in (one, other) for target in (one, other)
        )

    groups = [group for group in structure.populations(system.program) if names(group, system.is_infection)]
    if not groups:
        return system.infected
    links = np.array([[one is other or alike(one, other) for other in groups] for one in groups])
    return np.array(groups)[structure.reached(links, np.arange(len(groups)) == 0)].any(axis=0)
