"""Which states a model's flows connect and fill. A set of states or of flows is a mask."""

import numpy as np
from scipy.sparse.csgraph import connected_components

from lassa_engine.model.program import Program


def generic(*shape: int) -> np.ndarray:
    """Fixed values between 0 and 1 at which nothing cancels by chance."""
    return np.random.default_rng(0).uniform(0.1, 0.9, shape)


def targets(program: Program, flows: np.ndarray) -> np.ndarray:
    """The states that any of the `flows` enters."""
    return np.any(program.stoichiometry[:, flows] > 0, axis=1)


def sources(program: Program, flows: np.ndarray) -> np.ndarray:
    """The states that any of the `flows` leaves."""
    return np.any(program.stoichiometry[:, flows] < 0, axis=1)


def populations(program: Program) -> list[np.ndarray]:
    """Masks of the groups of states that flows join, such as people and rodents."""
    touches = np.abs(program.stoichiometry)
    count, labels = connected_components(touches @ touches.T, directed=False)
    return [labels == label for label in range(count)]


def leads(program: Program) -> np.ndarray:
    """Entry (i, j) says whether a flow goes from state i to state j."""
    return (program.stoichiometry < 0).astype(float) @ (program.stoichiometry > 0).T > 0


def reached(links: np.ndarray, start: np.ndarray) -> np.ndarray:
    """The states `start`, and all those to which a chain of links (from row to column) leads."""
    while (new := links[start].any(axis=0) & ~start).any():
        start = start | new
    return start


def susceptible(program: Program) -> np.ndarray:
    """The uninfected states from which a new infection takes."""
    return ~program.infected & sources(program, program.is_infection)


def births(program: Program) -> np.ndarray:
    return program.stoichiometry.sum(axis=0) > 0
