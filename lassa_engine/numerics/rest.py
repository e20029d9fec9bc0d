"""Where a population settles with infection switched off: at a fixed state, or on a periodic orbit.

Arrays have a row for each sample. A total that the flows conserve leaves a line of such states, so the
solvers pull it towards its value at `start`. That picks one of them and changes nothing else.
"""

import numpy as np

from lassa_engine.model.program import Program
from lassa_engine.numerics import structure
from lassa_engine.numerics.linear import eigenvalues_each, gradients_at, solve_each
from lassa_engine.numerics.seasons import RADAU, Mesh

# Newton's method reaches a carrying capacity from above, and the empty state from far below it.
_START_SCALES = (1.0, 1e3, 1e6, 1e10, 1e-3)
_ITERATIONS = 80


def _balance(
    program: Program, x: np.ndarray, p: np.ndarray, free: np.ndarray, mesh: Mesh | None
) -> tuple[np.ndarray, np.ndarray]:
    """The net and the gross change of the states `free`: their Jacobian, with the slopes as a last column.

    The rates are those at t = 0, or their means over the mesh.
    """
    if mesh is None:
        terms = _terms(program, x, p, free, np.zeros(1))
    else:
        terms = mesh.mean(_terms(program, x[:, None], p[:, None], free, mesh.times))
    moves = program.stoichiometry[free][:, ~program.is_infection]
    return moves @ terms, np.abs(moves) @ np.abs(terms)


def _terms(program: Program, x: np.ndarray, p: np.ndarray, free: np.ndarray, t: np.ndarray) -> np.ndarray:
    gradients = gradients_at(program, x, p, free, t)
    terms = np.concatenate([gradients, program.rates(x, p, t)[..., None]], axis=-1)
    return terms[..., ~program.is_infection, :]


def conserved_part(
    program: Program, x: np.ndarray, p: np.ndarray, free: np.ndarray, mesh: Mesh | None
) -> np.ndarray:
    """The projection of the states `free` onto the sums of them that never change, or do not on average."""
    spread = (x + 1e-3 * x.max(axis=1, keepdims=True).clip(1e-9)) * structure.generic(len(free))
    with np.errstate(all="ignore"):
        net, gross = _balance(program, np.where(free, spread, x), p, free, mesh)
        directions, sizes, _ = np.linalg.svd(np.nan_to_num(net / gross.max(axis=1, keepdims=True)))
    laws = directions * (sizes < (1e-13 if mesh is None else 1e-6))[:, None]
    projection = laws @ laws.swapaxes(1, 2)
    return np.where(np.abs(projection) > 1e-12, projection, 0.0)


def fixed_state(
    program: Program, start: np.ndarray, p: np.ndarray, free: np.ndarray, mesh: Mesh | None
) -> np.ndarray:
    """`start`, with the states `free` at a stable rest that is not empty; NaN where they have none."""
    states = np.where(free, np.nan, start)
    if not free.any():
        return states
    laws = conserved_part(program, start, p, free, mesh)
    floor = 1e-3 * np.nan_to_num(start).max(axis=1, keepdims=True)
    for scale in _START_SCALES:
        if len(rows := np.flatnonzero(np.isnan(states[:, free]).any(axis=1))):
            guess = np.where(free, scale * np.maximum(start, np.where(floor > 0, floor, 1e-3)), start)
            states[rows] = _newton(
                program, guess[rows], start[rows], p[rows], free, laws[rows], mesh and mesh[rows]
            )
    return states


def _newton(
    program: Program,
    x: np.ndarray,
    start: np.ndarray,
    p: np.ndarray,
    free: np.ndarray,
    laws: np.ndarray,
    mesh: Mesh | None,
) -> np.ndarray:
    first = x[:, free].max(axis=1)
    with np.errstate(all="ignore"):
        for _ in range(_ITERATIONS):
            net, gross = _balance(program, x, p, free, mesh)
            fastest = gross[..., :-1].max(axis=(1, 2))
            pull = laws * np.where(fastest > 0, fastest, 1.0)[:, None, None]
            jacobian = net[..., :-1] - pull
            step = solve_each(jacobian, net[..., -1:] - pull @ (x - start)[:, free, None])[..., 0]
            x[:, free] -= step
            size = np.abs(x[:, free]).max(axis=1, keepdims=True)
            if not (np.abs(step) > 1e-12 * np.abs(x[:, free]) + 1e-15 * size).any():
                break
        roots = eigenvalues_each(jacobian)
        good = (np.abs(step) <= 1e-7 * size).all(axis=1) & (x[:, free] >= -1e-12 * size).all(axis=1)
        good &= roots.real.max(axis=1) < -1e-13 * np.abs(roots).max(axis=1)
        # Where births and deaths cancel, the Jacobian is rounding noise beside the rates that make it.
        good &= np.abs(roots).min(axis=1) > 1e-13 * fastest
    for group in structure.populations(program):
        if (group & free & structure.susceptible(program)).any():
            good &= (x[:, group].max(axis=1) > 1e-14 * first) | laws[:, group[free]].any(axis=(1, 2))
    return np.where(free & ~good[:, None], np.nan, np.where(free & (x < 1e-13 * size), 0.0, x))


def periodic_orbit(
    program: Program, start: np.ndarray, p: np.ndarray, free: np.ndarray, mesh: Mesh, guess: np.ndarray | None
) -> np.ndarray:
    """The stable orbit of the states `free`, of shape (sample, node, state); NaN where there is none.

    It is Newton's method on the whole period at once, by collocation, so a slow or stiff population costs
    no more than another. Without a `guess`, it comes down from above `start`.
    """
    laws, nodes = conserved_part(program, start, p, free, mesh), mesh.times.shape[1]
    orbits = np.full((len(start), nodes, len(free)), np.nan)
    least = 1e-6 * start[:, None, free].max(axis=2, keepdims=True)
    guesses = [np.where(free, scale * start, start)[:, None].repeat(nodes, axis=1) for scale in (10, 1e4, 1)]
    for first in guesses if guess is None else [guess, *guesses]:
        rows = np.flatnonzero(np.isnan(orbits[:, 0, 0]) & np.isfinite(first).all(axis=(1, 2)))
        orbit = first[rows]
        for _ in range(_ITERATIONS // 2):
            if not len(rows):
                break
            with np.errstate(all="ignore"):
                better, stable = _collocate(
                    program, orbit, start[rows], p[rows], free, laws[rows], mesh[rows]
                )
            size = np.abs(better).max(axis=1, keepdims=True) + least[rows]
            moving = (np.abs(better - orbit[..., free]) > 1e-6 * size).any(axis=(1, 2))
            orbit[..., free] = better
            found = ~moving & stable & (better >= -1e-4 * size).all(axis=(1, 2))
            orbits[rows[found]] = orbit[found].clip(0)
            rows, orbit = rows[moving], orbit[moving]
    return orbits


def _collocate(
    program: Program,
    orbit: np.ndarray,
    start: np.ndarray,
    p: np.ndarray,
    free: np.ndarray,
    laws: np.ndarray,
    mesh: Mesh,
) -> tuple[np.ndarray, np.ndarray]:
    """The periodic solution of the equations linearised about `orbit`, and whether it is stable."""
    lengths, size = np.diff(mesh.edges), free.sum()
    moves = program.stoichiometry[free][:, ~program.is_infection]
    terms = moves @ _terms(program, orbit, p[:, None], free, mesh.times)
    terms[..., -1:] -= terms[..., :-1] @ orbit[..., free, None]  # now x' = terms @ (x, 1)
    terms = lengths.reshape(-1, 1, 1, 1) * terms.reshape(-1, 3, size, size + 1)
    # The three nodes of each step, as linear functions of (x, 1) at the step's start.
    coupling = np.einsum("ij,sjab->siajb", RADAU, terms[..., :-1]).reshape(-1, 3 * size, 3 * size)
    right = np.tile(np.eye(size, size + 1), (len(terms), 3, 1))
    right[..., -1] = (RADAU @ terms[..., -1]).reshape(-1, 3 * size)
    stages = solve_each(np.eye(3 * size) - coupling, right).reshape(*lengths.shape, 3 * size, size + 1)
    # The same as functions of (x, 1) at t = 0.
    so_far = np.tile(np.eye(size + 1), (len(p), 1, 1))
    for step in range(lengths.shape[1]):
        stages[:, step] = stages[:, step] @ so_far
        so_far[:, :-1] = stages[:, step, -size:]
    lap = so_far[:, :-1, :-1] - laws
    first = solve_each(np.eye(size) - lap, so_far[:, :-1, -1:] + laws @ start[:, free, None])
    nodes = stages[..., :-1] @ first[:, None] + stages[..., -1:]
    return nodes.reshape(len(p), -1, size), np.abs(eigenvalues_each(lap)).max(axis=1) < 1
