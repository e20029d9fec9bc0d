"""R0 of a periodic system: what F(t) must be divided by for an infection neither to grow nor to fall.

See Bacaer and Guernaoui 2006, J. Math. Biol. 53, and Wang and Zhao 2008, J. Dyn. Diff. Equat. 20.
"""

import numpy as np
from scipy.sparse.csgraph import connected_components

from lassa_engine.model.system import System
from lassa_engine.numerics import radau, structure
from lassa_engine.numerics.disease_free import mean_state, orbit
from lassa_engine.numerics.generations import matrices, restricted, spectral_radii
from lassa_engine.numerics.linear import chunks, eigenvalues_each
from lassa_engine.numerics.seasons import NODES, Mesh, mesh_for

_HALVINGS = 6
_PATIENCE = 2  # halvings for which a sample may have no value, since a coarse mesh can miss an orbit
# Relative changes of R0 from one mesh to the next: where we stop, and the most that we accept at the end.
_SETTLED, _ACCEPTED = 2e-6, 1e-4
_VANISHING = 1e-30  # in a smaller population, a complex step is no longer small, and S*I/N gets a wrong slope

# The secant method, on the logarithm of the divisor.
_ITERATIONS = 60
_FIRST_STEP, _LONGEST_STEP, _ARRIVED = 1e-3, 2.0, 1e-8

# A step of length h multiplies the infected by two exponentials, each of h times a weighted sum of the
# rates at its nodes. This commutator-free Magnus method has order 4, and is exact for fast constant rates.
_MAGNUS = radau.WEIGHTS * (0.5 + np.outer([-2, 2], NODES - 0.5))
# A matrix scaled to below 1/8 has an exponential that seven terms give to about 1e-12.
_TAYLOR_TERMS, _SPARE_SQUARINGS = 7, 4


def mean_matrices(system: System, states: np.ndarray, p: np.ndarray, mesh: Mesh) -> list[np.ndarray]:
    """The means of F and V over the period, at states that stay fixed."""
    return [mesh.mean(matrix) for matrix in matrices(system, states[:, None], p[:, None], mesh.times)]


def periodic_radii(system: System, x: np.ndarray, p: np.ndarray, inside: np.ndarray) -> np.ndarray:
    """R0 of the infected states `inside` for each row; NaN where there is none."""
    mesh = mesh_for(system, x, p)
    parts = chunks(system.program, len(x), 4 * mesh.times.shape[1])  # most settle after two halvings
    return np.concatenate([_converged(system, x[rows], p[rows], mesh[rows], inside) for rows in parts])


def vanishing(system: System, orbits: np.ndarray) -> np.ndarray:
    """For each orbit (sample, node, state), the states of any host population that all but dies out in it."""
    hosts = structure.susceptible(system.program)
    found = np.zeros((len(orbits), len(system.states)), dtype=bool)
    for population in structure.populations(system.program):
        sizes = orbits[..., population & ~system.is_tally].sum(axis=2)
        dies_out = (sizes.min(axis=1) < _VANISHING) & (sizes.max(axis=1) > _VANISHING)
        found[dies_out] |= population & hosts
    return found


def _converged(system: System, x: np.ndarray, p: np.ndarray, mesh: Mesh, inside: np.ndarray) -> np.ndarray:
    """Start from the value for mean rates, and halve the steps until R0 no longer changes."""
    means = mean_state(system, x, p, mesh)
    F, V = mean_matrices(system, means, p, mesh)
    radii = spectral_radii(restricted(F, inside), restricted(V, inside))
    radii[np.isnan(means).any(axis=1)] = np.nan

    change = np.zeros(len(x))
    rows = np.flatnonzero(radii > 0)
    path = None
    for halving in range(_HALVINGS + 1):
        if not len(rows):
            break
        path = orbit(system, means[rows], p[rows], mesh[rows], guess=path)
        F, V = matrices(system, path, p[rows, None], mesh[rows].times)
        finer = _largest_cycle(restricted(F, inside), restricted(V, inside), mesh[rows], radii[rows])
        finer[vanishing(system, path).any(axis=1)] = np.nan
        change[rows] = np.abs(finer / radii[rows] - 1) if halving else np.nan
        radii[rows] = np.where(finer > 0, finer, radii[rows])

        going = np.where(np.isnan(change[rows]), halving < _PATIENCE, change[rows] > _SETTLED)
        rows = rows[going]
        path = path[going].repeat(2, axis=1)
        mesh = mesh.halved()
    return np.where(change < _ACCEPTED, radii, np.nan)


def _largest_cycle(F: np.ndarray, V: np.ndarray, mesh: Mesh, guess: np.ndarray) -> np.ndarray:
    """Each cycle of transmission is solved alone, where its growth is a smooth function of the divisor."""
    linked = ((np.nan_to_num(F) != 0) | (np.nan_to_num(V) != 0)).any(axis=(0, 1))
    count, labels = connected_components(linked, connection="strong")
    largest = np.where((F >= 0).all(axis=(1, 2, 3)), 0.0, np.nan)
    for label in range(count):
        new = _per_step(restricted(F, labels == label), mesh)
        transfers = _per_step(restricted(V, labels == label), mesh)
        infects = new.any(axis=(1, 2, 3))
        numbers = _divisor(new[infects], transfers[infects], guess[infects])
        largest[infects] = np.maximum(largest[infects], numbers)
    return largest


def _divisor(new: np.ndarray, transfers: np.ndarray, guess: np.ndarray) -> np.ndarray:
    """The secant method on the logarithm of the divisor, in which the growth is convex and falling."""

    def growth_at(point: np.ndarray, rows: np.ndarray) -> np.ndarray:
        return _log_growth(new[rows] / np.exp(point)[:, None, None, None] - transfers[rows])

    found = np.full(len(guess), np.nan)
    if not len(guess):
        return found
    rows = np.arange(len(guess))
    point = np.log(guess)
    growth = growth_at(point, rows)
    step = np.copysign(_FIRST_STEP, growth)
    for _ in range(_ITERATIONS):
        point = point + step
        arrived = np.abs(step) < _ARRIVED
        found[rows[arrived]] = np.exp(point[arrived])
        going = np.abs(step) >= _ARRIVED  # and not NaN
        if not going.any():
            break
        rows, point, step, before = rows[going], point[going], step[going], growth[going]
        growth = growth_at(point, rows)
        with np.errstate(all="ignore"):
            step = (step * growth / (before - growth)).clip(-_LONGEST_STEP, _LONGEST_STEP)
    return found


def periodic_growth(rates: np.ndarray, mesh: Mesh) -> np.ndarray:
    """The largest Floquet exponent of y' = A(t) y, given A at the nodes of the mesh."""
    return _log_growth(_per_step(rates, mesh)) / mesh.edges[:, -1]


def _per_step(rates: np.ndarray, mesh: Mesh) -> np.ndarray:
    """The exponents of the Magnus method, in order, from matrices at the nodes."""
    lengths = np.diff(mesh.edges)
    size = rates.shape[-1]
    by_step = rates.reshape(*lengths.shape, radau.STAGES, size**2)
    exponents = lengths[..., None, None] * (_MAGNUS @ by_step)
    return exponents.reshape(len(rates), -1, size, size)


def _log_growth(exponents: np.ndarray) -> np.ndarray:
    """The logarithm of the spectral radius of the product of the exponentials, which itself may overflow."""
    if exponents.shape[-1] == 1:
        return exponents.sum(axis=(1, 2, 3))
    with np.errstate(all="ignore"):
        product, log_scale = _scaled_product(_exponentials(exponents))
        return log_scale + np.log(np.abs(eigenvalues_each(product)).max(axis=1))


def _exponentials(exponents: np.ndarray) -> np.ndarray:
    """By scaling and squaring, on all the matrices at once: SciPy's expm takes them one by one."""
    norm = np.nan_to_num(np.abs(exponents).sum(axis=-1), posinf=0).max()
    squarings = int(np.log2(1 + norm)) + _SPARE_SQUARINGS
    small = exponents / 2.0**squarings
    identity = np.eye(exponents.shape[-1])
    result = identity
    for order in range(_TAYLOR_TERMS, 0, -1):
        result = identity + small @ result / order
    for _ in range(squarings):
        result = result @ result
    return result


def _scaled_product(factors: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each sample's product, with later factors on the left, as a matrix and the logarithm of its scale."""
    log_scale = np.zeros(len(factors))
    while factors.shape[1] > 1:
        sizes = np.abs(factors).sum(axis=(2, 3), keepdims=True)
        factors = factors / sizes
        log_scale += np.log(sizes).sum(axis=(1, 2, 3))
        paired = factors.shape[1] // 2 * 2
        earlier, later, odd_one = factors[:, :paired:2], factors[:, 1:paired:2], factors[:, paired:]
        factors = np.hstack([later @ earlier, odd_one])
    return factors[:, 0], log_scale
