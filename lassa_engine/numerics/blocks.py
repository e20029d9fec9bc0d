"""Which infected states belong together in a cycle of transmission."""

from functools import lru_cache

import numpy as np
from scipy.sparse.csgraph import connected_components

from lassa_engine.errors import AnalysisError
from lassa_engine.model.expression import resolve
from lassa_engine.model.model import Model
from lassa_engine.model.system import System
from lassa_engine.numerics import liveness, occupancy, structure
from lassa_engine.numerics.disease_free import disease_free_many
from lassa_engine.numerics.generations import matrices, restricted
from lassa_engine.numerics.seasons import is_periodic, mesh_for


def block_states(model: Model) -> list[tuple[str, ...]]:
    """Each cycle of transmission, with the stages that follow from it and infect no one."""
    if not model.system.is_infection.any():
        raise AnalysisError(
            "no flow is marked as a new infection, so there is no R0. List the states in 'infected', and "
            "write infection = true on the flows that infect."
        )
    (x,), (p,) = model.arrays()
    infects, moves = _links(model.system, tuple(x), tuple(p))
    _, labels = connected_components(infects | moves, connection="strong")
    cycles = {label for label in labels if restricted(infects, labels == label).any()}

    # A group of states that is no cycle joins the group to or from which its members move.
    for one, other in np.argwhere(moves):
        if labels[other] not in cycles:
            labels[labels == labels[other]] = labels[one]
        elif labels[one] not in cycles:
            labels[labels == labels[one]] = labels[other]
    infected = np.array(model.infected)
    return [tuple(infected[labels == label].tolist()) for label in dict.fromkeys(labels)]


def block_of(model: Model, state: str | None) -> tuple[str, ...]:
    """The block that holds an infected state; all infected states for None."""
    blocks = block_states(model)
    if state is None:
        return model.infected
    name = resolve(state, model.infected, "infected state")
    return next(block for block in blocks if name in block)


@lru_cache(maxsize=32)
def _links(
    system: System, start: tuple[float, ...], values: tuple[float, ...]
) -> tuple[np.ndarray, np.ndarray]:
    """The entries of F and V that can differ from 0, so that a parameter at 0 changes no block."""
    supplied = occupancy.supplied(system) & ~system.infected
    present = occupancy.solved_for(system) | supplied
    p = np.array([structure.generic(len(values)), values]).reshape(2, len(values))
    x = structure.generic(2, len(present)) * present
    if not liveness.is_rational(
        system
    ).all():  # then an entry may be 0 everywhere but at the model's own state
        (rest,) = disease_free_many(system, np.array([start]), p[1:])
        x[1] = np.where(rest > 0, rest, x[1])
    times = mesh_for(system, x[1:], p[1:]).times if is_periodic(system) else 0.0
    F, V = matrices(system, x[:, None], p[:, None], times)
    return (np.nan_to_num(F) != 0).any(axis=(0, 1)), (np.nan_to_num(V) != 0).any(axis=(0, 1))
