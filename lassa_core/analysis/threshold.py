"""R0 by the next-generation matrix (van den Driessche and Watmough 2002, Math. Biosci. 180).

R0 is the spectral radius of F V^-1. For host and vector that is the square root of the number of host
cases that one host case causes, which some authors call R0. Both pass 1 together.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd
from scipy.optimize import brentq
from scipy.sparse.csgraph import connected_components

from lassa_core.analysis import structure
from lassa_core.analysis.disease_free import disease_free, disease_free_many, solved_for
from lassa_core.analysis.linear import chunks, eigenvalues_each, solve_each
from lassa_core.errors import AnalysisError
from lassa_core.model.core import Model
from lassa_core.model.expression import resolve
from lassa_core.model.system import System


@dataclass(frozen=True)
class Block:
    """Infected states that sustain, or fail to sustain, the infection on their own."""

    states: tuple[str, ...]
    r0: float


@dataclass(frozen=True)
class NextGeneration:
    F: pd.DataFrame
    V: pd.DataFrame
    blocks: tuple[Block, ...]
    r0: float

    @property
    def dominant(self) -> Block:
        return max(self.blocks, key=lambda block: block.r0)


def _matrices(system: System, states: np.ndarray, p: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    moves = system.stoichiometry[system.infected]
    new = (moves > 0) & system.is_infection
    gradients = system.program.rate_gradients(states, p, np.flatnonzero(system.infected))
    return new @ gradients, (new - moves) @ gradients


@lru_cache(maxsize=32)
def _links(system: System, values: tuple[float, ...]) -> tuple[np.ndarray, np.ndarray]:
    """The entries of F and V that can differ from 0, so that a parameter at 0 changes no block."""
    present = solved_for(system) | np.isin(system.states, list(system.supplied)) & ~system.infected
    p = np.array([structure.generic(len(values)), values]).reshape(2, len(values))
    F, V = _matrices(system, structure.generic(2, len(present)) * present, p)
    return (np.nan_to_num(F) != 0).any(axis=0), (np.nan_to_num(V) != 0).any(axis=0)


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
    """The infected that outcomes count: a block, or else the first population's, to keep rodents out."""
    if block is not None:
        return block_of(model, block)
    system = model.system
    groups = [group & system.infected for group in structure.populations(system.program)]
    first = next((group for group in groups if group.any()), system.infected)
    return tuple(np.array(system.states)[first].tolist())


def radii(model: Model, x: np.ndarray, p: np.ndarray, block: str | None = None) -> np.ndarray:
    """R0 for each row of initial values and parameters; NaN where there is none."""
    inside = np.isin(model.infected, block_of(model, block))
    result = np.empty(len(x))
    for rows in chunks(model.system.program, len(x)):
        states = disease_free_many(model.system, x[rows], p[rows])
        F, V = (matrix[:, inside][:, :, inside] for matrix in _matrices(model.system, states, p[rows]))
        # Only the states that infections enter give eigenvalues other than 0.
        entries = (F != 0).any(axis=(0, 2)) | (np.arange(inside.sum()) == 0)
        right = np.column_stack([np.eye(len(entries))[:, entries], np.ones(len(entries))])
        stays = solve_each(V, right[None])
        radius = np.abs(eigenvalues_each(F[:, entries] @ stays[..., :-1])).max(axis=1)
        # V is an M-matrix exactly when every stay is finite and positive; 1e14 is a singular V's rounding.
        ends = (stays[..., -1] > 0) & (stays[..., -1] * np.einsum("sii->si", V) < 1e14)
        result[rows] = np.where(ends.all(axis=1) & ~np.isnan(states).any(axis=1), radius, np.nan)
    return result


def r0_many(model: Model, samples: pd.DataFrame, block: str | None = None) -> np.ndarray:
    """R0 for each row of `samples`, which has a column for each varied name; NaN where there is none."""
    return radii(model, *model.arrays(samples), block)


def r0(model: Model, /, block: str | None = None, **values: float) -> float:
    """R0, or the number of the block that holds the infected state `block`."""
    model = model.with_values(values)
    number = float(radii(model, *model.arrays(), block)[0])
    _require_derivatives(model)
    if np.isnan(number):
        raise AnalysisError(
            "V has no positive inverse, so there is no R0. Check that every state in 'infected' has a way "
            "out, and that every flow that infects has infection = true."
        )
    return number


def _require_derivatives(model: Model) -> None:
    """A slope that keeps growing as the step shrinks is infinite, as that of sqrt(I) is at 0."""
    at = disease_free(model).state.to_numpy(), model.arrays()[1][0], np.flatnonzero(model.system.infected)
    coarse, fine = (np.abs(model.system.program.rate_gradients(*at, step=step)) for step in (1e-40, 1e-80))
    if (steep := ~(fine <= 1.001 * coarse).all(axis=1)).any():
        raise AnalysisError(
            f"the flow {model.flows[int(steep.argmax())]} has no finite slope at the disease-free state, "
            "so there is no R0. Look for a power below 1 of an infected state."
        )


def next_generation(model: Model) -> NextGeneration:
    blocks = tuple(Block(states, r0(model, states[0])) for states in block_states(model))
    matrices = _matrices(model.system, disease_free(model).state.to_numpy(), model.arrays()[1][0])
    F, V = (pd.DataFrame(matrix + 0.0, model.infected, model.infected) for matrix in matrices)
    return NextGeneration(F, V, blocks, r0(model))


def critical_value(model: Model, name: str, block: str | None = None) -> float | None:
    """The value of a parameter, nearest its present one, at which R0 passes 1; None if it never does."""
    name = resolve(name, model.parameters, "parameter")
    parameter = model.parameters[name]
    grid = np.append(0.0, (abs(parameter.value) or 1.0) * np.logspace(-12, 12, 241))
    if parameter.is_fraction:
        grid = np.union1d(grid[grid < 1], np.linspace(0, 1, 51))

    def excess(values: np.ndarray) -> np.ndarray:
        return r0_many(model, pd.DataFrame({name: np.atleast_1d(values)}), block) - 1

    signs = np.sign(excess(grid))
    crossings = np.flatnonzero((signs[:-1] * signs[1:] <= 0) & (signs[:-1] != signs[1:]))
    if not len(crossings):
        return None
    nearest = crossings[np.abs(crossings - np.searchsorted(grid, parameter.value) + 0.5).argmin()]
    return float(brentq(lambda value: excess(value)[0], *grid[nearest : nearest + 2], xtol=1e-300))
