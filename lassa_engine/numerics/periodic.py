"""R0 of a periodic system: what F(t) must be divided by for an infection neither to grow nor to fall.

See Bacaer and Guernaoui 2006, J. Math. Biol. 53, and Wang and Zhao 2008, J. Dyn. Diff. Equat. 20.
"""

import numpy as np
from scipy.sparse.csgraph import connected_components

from lassa_engine.model.system import System
from lassa_engine.numerics.disease_free import mean_state, orbit
from lassa_engine.numerics.generations import matrices, spectral_radii
from lassa_engine.numerics.linear import chunks, eigenvalues_each
from lassa_engine.numerics.seasons import NODES, RADAU, Mesh, mesh_for

_HALVINGS = 6
# A step of length h multiplies the infected by two exponentials, each of h times a weighted sum of the
# rates at its nodes. This commutator-free Magnus method has order 4, and is exact for fast constant rates.
_MAGNUS = RADAU[-1] * (0.5 + np.outer([-2, 2], NODES - 0.5))


def mean_matrices(system: System, states: np.ndarray, p: np.ndarray, mesh: Mesh) -> list[np.ndarray]:
    return [mesh.mean(matrix) for matrix in matrices(system, states[:, None], p[:, None], mesh.times)]


def periodic_radii(system: System, x: np.ndarray, p: np.ndarray, inside: np.ndarray) -> np.ndarray:
    """R0 of the infected states `inside` for each row; NaN where there is none."""
    mesh = mesh_for(system, x, p)
    parts = chunks(system.program, len(x), 4 * mesh.times.shape[1])
    return np.concatenate([_converged(system, x[rows], p[rows], mesh[rows], inside) for rows in parts])


def _converged(system: System, x: np.ndarray, p: np.ndarray, mesh: Mesh, inside: np.ndarray) -> np.ndarray:
    """Start from the value for mean rates, and halve the steps until R0 no longer changes."""
    (i, j), means = np.ix_(inside, inside), mean_state(system, x, p, mesh)
    F, V = mean_matrices(system, means, p, mesh)
    radii = np.where(np.isnan(means).any(axis=1), np.nan, spectral_radii(F[..., i, j], V[..., i, j]))
    change, rows, path = np.zeros(len(x)), np.flatnonzero(radii > 0), None
    for halving in range(_HALVINGS + 1):
        if not len(rows):
            break
        path = orbit(system, means[rows], p[rows], mesh[rows], path)
        F, V = matrices(system, path, p[rows, None], mesh[rows].times)
        finer = _largest_cycle(F[..., i, j], V[..., i, j], mesh[rows], radii[rows])
        change[rows] = np.abs(finer / radii[rows] - 1) if halving else np.nan
        radii[rows] = np.where(finer > 0, finer, radii[rows])
        # A coarse mesh may miss an orbit, but a row that has none on three meshes is given up.
        going = np.where(np.isnan(change[rows]), halving < 2, change[rows] > 2e-6)
        rows, path, mesh = rows[going], path[going].repeat(2, axis=1), mesh.halved()
    return np.where(change < 1e-4, radii, np.nan)


def _largest_cycle(F: np.ndarray, V: np.ndarray, mesh: Mesh, guess: np.ndarray) -> np.ndarray:
    """Each cycle of transmission is solved alone, where its growth is a smooth function of the divisor."""
    infects, leads = ((np.nan_to_num(part) != 0).any(axis=(0, 1)) for part in (F, V))
    count, labels = connected_components(infects | leads, connection="strong")
    largest = np.where((F >= 0).all(axis=(1, 2, 3)), 0.0, np.nan)
    for cycle in (labels == label for label in range(count)):
        new, transfers = (_per_step(part[..., cycle, :][..., cycle], mesh) for part in (F, V))
        rows = new.any(axis=(1, 2, 3))
        largest[rows] = np.maximum(largest[rows], _divisor(new[rows], transfers[rows], guess[rows]))
    return largest


def _divisor(new: np.ndarray, transfers: np.ndarray, guess: np.ndarray) -> np.ndarray:
    """The secant method on the logarithm of the divisor, in which the growth is convex and falling."""
    found, rows, point = np.full(len(guess), np.nan), np.arange(len(guess)), np.log(guess)
    growth, step = np.full(len(guess), np.nan), np.zeros(len(guess))
    for iteration in range(60):
        if not len(rows):
            break
        before, growth = growth, _log_growth(new[rows] / np.exp(point)[:, None, None, None] - transfers[rows])
        with np.errstate(all="ignore"):
            step = (step * growth / (before - growth)).clip(-2, 2) if iteration else np.copysign(1e-3, growth)
        point = point + step
        found[rows] = np.where(np.abs(step) < 1e-8, np.exp(point), np.nan)
        rows, point, step, growth = (part[np.abs(step) >= 1e-8] for part in (rows, point, step, growth))
    return found


def periodic_growth(rates: np.ndarray, mesh: Mesh) -> np.ndarray:
    """The largest Floquet exponent of y' = A(t) y, given A at the nodes of the mesh."""
    return _log_growth(_per_step(rates, mesh)) / mesh.edges[:, -1]


def _per_step(rates: np.ndarray, mesh: Mesh) -> np.ndarray:
    """The exponents of the Magnus method, in order, from matrices at the nodes."""
    lengths, size = np.diff(mesh.edges), rates.shape[-1]
    exponents = lengths[..., None, None] * (_MAGNUS @ rates.reshape(*lengths.shape, 3, size**2))
    return exponents.reshape(len(rates), -1, size, size)


def _log_growth(exponents: np.ndarray) -> np.ndarray:
    """The logarithm of the spectral radius of the product of the exponentials, which itself may overflow."""
    identity, logarithm = np.eye(exponents.shape[-1]), np.zeros(len(exponents))
    if len(identity) == 1:
        return exponents.sum(axis=(1, 2, 3))
    # Scaling and squaring, on all the matrices at once: SciPy's expm takes them one by one.
    squarings = int(np.log2(1 + np.nan_to_num(np.abs(exponents).sum(axis=-1), posinf=0).max())) + 4
    factors, small = identity, exponents / 2.0**squarings
    with np.errstate(all="ignore"):
        for order in range(7, 0, -1):
            factors = identity + small @ factors / order
        for _ in range(squarings):
            factors = factors @ factors
        while factors.shape[1] > 1:
            sizes = np.abs(factors).sum(axis=(2, 3), keepdims=True)
            factors, logarithm = factors / sizes, logarithm + np.log(sizes).sum(axis=(1, 2, 3))
            paired = factors.shape[1] // 2 * 2
            factors = np.hstack([factors[:, 1:paired:2] @ factors[:, :paired:2], factors[:, paired:]])
        return logarithm + np.log(np.abs(eigenvalues_each(factors[:, 0])).max(axis=1))
