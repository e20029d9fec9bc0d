"""Newton's method for the fixed state at which a population settles with infection switched off.

Arrays have a row for each sample, and `free` is the mask of the states to solve for. A total that the flows
conserve leaves a line of such states, so we pull it towards its value at `start`. That picks one of them,
and changes nothing else.
"""

from dataclasses import dataclass

import numpy as np

from lassa_engine.model.program import Program
from lassa_engine.numerics import structure
from lassa_engine.numerics.linear import eigenvalues_each, gradients_at, solve_each
from lassa_engine.numerics.seasons import Mesh

# Newton's method reaches a carrying capacity from above, and the empty state from far below it.
_START_SCALES = (1.0, 1e3, 1e6, 1e10, 1e-3)
_SEED = 1e-3  # of the largest state: what a guess puts into an empty one
_LEAST_SIZE = 1e-9  # stands for the largest state where all are empty
_ITERATIONS = 80  # enough to halve the largest of those guesses down to the root

# Shares of the largest state, or of the fastest rate.
_ARRIVED, _ROUNDING = (
    1e-12,
    1e-15,
)  # a step of this share of its own state, or of the largest, ends the search
_CLOSE = 1e-7  # a last step that a root may have, where rounding kept it from arriving
_NEGATIVE = 1e-12  # a root may be this far below 0
_ZERO = 1e-13  # a smaller state, eigenvalue or singular value is rounding
_ZERO_ON_AVERAGE = 1e-6  # the same for means over a period, which have the error of the mesh
_DIED_OUT = 1e-14  # of the guess


@dataclass(frozen=True)
class _Balance:
    """The equations of the free states near a point."""

    slopes: np.ndarray  # (sample, state)
    jacobian: np.ndarray  # (sample, state, state)
    gross_slopes: np.ndarray  # as `slopes`, with no flow cancelling another
    gross_jacobian: np.ndarray


def healthy_terms(
    program: Program, x: np.ndarray, p: np.ndarray, free: np.ndarray, t: np.ndarray
) -> np.ndarray:
    """A row for each flow other than infection: its derivatives by the free states, and last its rate."""
    gradients = gradients_at(program, x, p, free, t)
    rates = program.rates(x, p, t)
    terms = np.concatenate([gradients, rates[..., None]], axis=-1)
    return terms[..., ~program.is_infection, :]


def _balance(program: Program, x: np.ndarray, p: np.ndarray, free: np.ndarray, mesh: Mesh | None) -> _Balance:
    """For the rates at t = 0, or for their means over the mesh."""
    if mesh is None:
        terms = healthy_terms(program, x, p, free, np.zeros(1))
    else:
        terms = mesh.mean(healthy_terms(program, x[:, None], p[:, None], free, mesh.times))
    moves = program.stoichiometry[free][:, ~program.is_infection]
    net = moves @ terms
    gross = np.abs(moves) @ np.abs(terms)
    return _Balance(net[..., -1], net[..., :-1], gross[..., -1], gross[..., :-1])


def conserved_part(
    program: Program, x: np.ndarray, p: np.ndarray, free: np.ndarray, mesh: Mesh | None
) -> np.ndarray:
    """The projection of the states `free` onto the sums of them that never change, or do not on average.

    Such a sum has no slope, and no derivative of its slope, at a point where nothing cancels by chance.
    """
    largest = x.max(axis=1, keepdims=True).clip(_LEAST_SIZE)
    uneven = (x + _SEED * largest) * structure.generic(len(free))
    with np.errstate(all="ignore"):
        balance = _balance(program, np.where(free, uneven, x), p, free, mesh)
        net = np.dstack([balance.jacobian, balance.slopes])
        gross = np.dstack([balance.gross_jacobian, balance.gross_slopes])
        scaled = np.nan_to_num(net / gross.max(axis=1, keepdims=True))
    directions, sizes, _ = np.linalg.svd(scaled)
    is_conserved = sizes < (_ZERO if mesh is None else _ZERO_ON_AVERAGE)
    laws = directions * is_conserved[:, None]
    projection = laws @ laws.swapaxes(1, 2)
    return np.where(np.abs(projection) > 10 * _ZERO, projection, 0.0)


def fixed_state(
    program: Program, start: np.ndarray, p: np.ndarray, free: np.ndarray, mesh: Mesh | None
) -> np.ndarray:
    """`start`, with the states `free` at a stable rest that is not empty; NaN where they have none."""
    states = np.where(free, np.nan, start)
    if not free.any():
        return states
    laws = conserved_part(program, start, p, free, mesh)
    largest = np.nan_to_num(start).max(axis=1, keepdims=True)
    seeded = np.maximum(start, _SEED * np.where(largest > 0, largest, 1.0))
    for scale in _START_SCALES:
        rows = np.flatnonzero(np.isnan(states[:, free]).any(axis=1))
        if not len(rows):
            break
        guess = np.where(free, scale * seeded, start)
        states[rows] = _rest_from(
            program, guess[rows], start[rows], p[rows], free, laws[rows], mesh and mesh[rows]
        )
    return states


def _rest_from(
    program: Program,
    guess: np.ndarray,
    start: np.ndarray,
    p: np.ndarray,
    free: np.ndarray,
    laws: np.ndarray,
    mesh: Mesh | None,
) -> np.ndarray:
    """The root that Newton's method reaches from a guess, if a population can rest there; else NaN."""
    x = guess.copy()
    with np.errstate(all="ignore"):
        for _ in range(_ITERATIONS):
            balance = _balance(program, x, p, free, mesh)
            fastest = balance.gross_jacobian.max(axis=(1, 2))
            pull = laws * np.where(fastest > 0, fastest, 1.0)[:, None, None]
            jacobian = balance.jacobian - pull
            residual = balance.slopes[..., None] - pull @ (x - start)[:, free, None]
            step = solve_each(jacobian, residual)[..., 0]
            x[:, free] -= step
            sizes = np.abs(x[:, free])
            largest = sizes.max(axis=1, keepdims=True)
            if not (np.abs(step) > _ARRIVED * sizes + _ROUNDING * largest).any():
                break
        has_arrived = (np.abs(step) <= _CLOSE * largest).all(axis=1)
        is_possible = (x[:, free] >= -_NEGATIVE * largest).all(axis=1)
        is_rest = has_arrived & is_possible & _is_stable(jacobian, fastest)
    is_rest &= _is_alive(program, x, guess, free, laws)
    x[free & (x < _ZERO * largest)] = 0.0
    x[free & ~is_rest[:, None]] = np.nan
    return x


def _is_stable(jacobian: np.ndarray, fastest: np.ndarray) -> np.ndarray:
    roots = eigenvalues_each(jacobian)
    sizes = np.abs(roots)
    all_decay = roots.real.max(axis=1) < -_ZERO * sizes.max(axis=1)
    # Where births and deaths cancel, the Jacobian is rounding noise beside the rates that make it.
    above_noise = sizes.min(axis=1) > _ZERO * fastest
    return all_decay & above_noise


def _is_alive(
    program: Program, x: np.ndarray, guess: np.ndarray, free: np.ndarray, laws: np.ndarray
) -> np.ndarray:
    """Whether no population that can be infected has died out. A conserved one may start empty."""
    is_alive = np.ones(len(x), dtype=bool)
    least = _DIED_OUT * guess[:, free].max(axis=1)
    for population in structure.populations(program):
        if (population & free & structure.susceptible(program)).any():
            is_conserved = laws[:, population[free]].any(axis=(1, 2))
            is_alive &= is_conserved | (x[:, population].max(axis=1) > least)
    return is_alive
