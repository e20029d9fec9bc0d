"""The orbit that a population repeats in each period, with infection switched off.

It is Newton's method on the whole period at once, by collocation, so a slow or stiff population costs no
more than another. Arrays, `free` and conserved totals are as in rest.py.
"""

import numpy as np

from lassa_engine.model.program import Program
from lassa_engine.numerics import radau
from lassa_engine.numerics.linear import eigenvalues_each, solve_each
from lassa_engine.numerics.rest import conserved_part, healthy_terms
from lassa_engine.numerics.seasons import Mesh

_START_SCALES = (10, 1e4, 1)  # from above first, since from below the search can fall to the empty orbit
_ITERATIONS = 40
_ARRIVED = 1e-6  # a change of this share of a state's peak ends the search; the next would be its square
_NEGLIGIBLE = 1e-6  # of the largest state: a smaller peak counts as this
_NEGATIVE = 1e-4  # of a state's peak: how far below 0 a coarse mesh can take it


def periodic_orbit(
    program: Program, start: np.ndarray, p: np.ndarray, free: np.ndarray, mesh: Mesh, guess: np.ndarray | None
) -> np.ndarray:
    """The stable orbit of the states `free`, of shape (sample, node, state); NaN where there is none."""
    laws = conserved_part(program, start, p, free, mesh)
    nodes = mesh.times.shape[1]
    least_peak = _NEGLIGIBLE * start[:, None, free].max(axis=2, keepdims=True)
    guesses = [] if guess is None else [guess]
    guesses += [
        np.where(free, scale * start, start)[:, None].repeat(nodes, axis=1) for scale in _START_SCALES
    ]

    orbits = np.full((len(start), nodes, len(free)), np.nan)
    for first in guesses:
        is_unsolved = np.isnan(orbits[:, 0, 0])
        rows = np.flatnonzero(is_unsolved & np.isfinite(first).all(axis=(1, 2)))
        orbit = first[rows]
        for _ in range(_ITERATIONS):
            if not len(rows):
                break
            with np.errstate(all="ignore"):
                node_maps = _maps_from_start(_step_maps(program, orbit, p[rows], free, mesh[rows]))
                better, is_stable = _repeating(node_maps, start[rows][:, free], laws[rows])
            peaks = np.abs(better).max(axis=1, keepdims=True) + least_peak[rows]
            is_moving = (np.abs(better - orbit[..., free]) > _ARRIVED * peaks).any(axis=(1, 2))
            is_possible = (better >= -_NEGATIVE * peaks).all(axis=(1, 2))
            orbit[..., free] = better
            found = ~is_moving & is_stable & is_possible
            orbits[rows[found]] = orbit[found].clip(0)
            rows, orbit = rows[is_moving], orbit[is_moving]
    return orbits


def _step_maps(
    program: Program, orbit: np.ndarray, p: np.ndarray, free: np.ndarray, mesh: Mesh
) -> np.ndarray:
    """For the equations linearised about `orbit`: each step's matrix from (x, 1) at its start to its nodes.

    The shape is (sample, step, node and state, state and 1).
    """
    lengths = np.diff(mesh.edges)
    size = free.sum()
    stacked = radau.STAGES * size
    moves = program.stoichiometry[free][:, ~program.is_infection]
    terms = moves @ healthy_terms(program, orbit, p[:, None], free, mesh.times)
    terms[..., -1:] -= terms[..., :-1] @ orbit[..., free, None]  # now x' = terms @ (x, 1)
    per_step = lengths.reshape(-1, 1, 1, 1) * terms.reshape(-1, radau.STAGES, size, size + 1)
    jacobians, constants = per_step[..., :-1], per_step[..., -1]

    coupling = np.einsum("ij,sjab->siajb", radau.MATRIX, jacobians).reshape(-1, stacked, stacked)
    right = np.tile(np.eye(size, size + 1), (len(per_step), radau.STAGES, 1))
    right[..., -1] = (radau.MATRIX @ constants).reshape(-1, stacked)
    maps = solve_each(np.eye(stacked) - coupling, right)
    return maps.reshape(*lengths.shape, stacked, size + 1)


def _maps_from_start(step_maps: np.ndarray) -> np.ndarray:
    """The same matrices, chained so that each acts on (x, 1) at t = 0."""
    samples, steps, _, width = step_maps.shape
    size = width - 1
    chained = np.empty_like(step_maps)
    so_far = np.tile(np.eye(width), (samples, 1, 1))
    for step in range(steps):
        chained[:, step] = step_maps[:, step] @ so_far
        so_far[:, :-1] = chained[:, step, -size:]  # a step's last node is its end
    return chained


def _repeating(node_maps: np.ndarray, start: np.ndarray, laws: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The solution that ends the period where it began, at each node, and whether it is stable."""
    samples, size = start.shape
    whole_period = node_maps[:, -1, -size:]
    monodromy = whole_period[..., :-1] - laws
    offset = whole_period[..., -1:] + laws @ start[..., None]
    at_zero = solve_each(np.eye(size) - monodromy, offset)
    at_nodes = node_maps[..., :-1] @ at_zero[:, None] + node_maps[..., -1:]
    is_stable = np.abs(eigenvalues_each(monodromy)).max(axis=1) < 1
    return at_nodes.reshape(samples, -1, size), is_stable
