"""Newton's method for equilibria, on log(inflow) = log(outflow) in the logarithms of the states.

That form has no disease-free root to fall into, and treats 0.1 rodent and 100 million people alike.
"""

import numpy as np
from scipy.linalg import qr

from lassa_core.analysis import structure
from lassa_core.analysis.linear import solve_each
from lassa_core.model.system import System

_ITERATIONS = 70
_LONGEST_STEP = 4.0


def guesses(system: System, present: np.ndarray, rests: np.ndarray, starts: int) -> np.ndarray:
    """From a trace of infection in an intact population to a population that is nearly all infected."""
    rng = np.random.default_rng(0)
    prevalence = 10 ** (
        -8 * np.linspace(0, 1, starts)[:, None] ** 2.5 + rng.uniform(-0.7, 0, (starts, len(present)))
    )
    spared = 10 ** rng.uniform(-3, 0, (starts, len(present)))
    spared[np.arange(starts) % 3 != 2] = 1.0
    sizes = np.ones_like(rests)
    for group in structure.populations(system.program):
        total = rests[:, group].sum(axis=1, keepdims=True)
        sizes[:, group] = np.where(total > 0, total, rests.max(axis=1, keepdims=True).clip(1.0))
    repeats = (len(rests) // starts, 1)
    return (
        np.where(rests > 0, rests * np.tile(spared, repeats), sizes * np.tile(prevalence, repeats)) * present
    )


def find_roots(
    system: System, present: np.ndarray, laws: np.ndarray, x: np.ndarray, rests: np.ndarray, p: np.ndarray
) -> np.ndarray:
    """The root reached from each row of `x`, or NaN. The rows of `laws` keep their values at `rests`."""
    program, columns, moves = system.program, np.flatnonzero(present), system.stoichiometry[present]
    # Each conserved total takes the place of one equation, by choice that of an uninfected state.
    replaced = qr(laws * np.where(system.infected[present], 1, 10), pivoting=True)[2][: len(laws)]
    laws = np.linalg.solve(laws[:, replaced], laws).round(12)
    kept = rests * present
    for group in (group for group in structure.populations(program) if (group & present).any()):
        kept[:, (group & present).argmax()] += rests[:, group & ~present].sum(axis=1)  # emptied into the rest
    totals = kept[:, present] @ laws.T
    # A small turnover, added to both sides, keeps the logarithms finite where net births turn negative.
    turnover = np.abs(np.einsum("sii->si", np.nan_to_num(program.jacobian(rests, p))))[:, present]
    turnover *= 0.01 * (rests[:, present] > 0)
    roots, rows = np.full_like(x, np.nan), np.arange(len(x))
    longest, misfit = np.full(len(x), _LONGEST_STEP), np.full(len(x), np.inf)
    behind = np.where(rests > 0, x, x / 1e4)  # where to retreat towards
    with np.errstate(all="ignore"):
        for _ in range(_ITERATIONS):
            y, rates, gradients = x[:, present], program.rates(x, p), program.rate_gradients(x, p, columns)
            residual, jacobian = 0.0 * y, 0.0
            for sign in (1, -1):
                weights = sign * moves * (sign * moves * rates[:, None] > 0)
                side = (weights @ rates[..., None])[..., 0] + turnover[rows] * y
                slope = weights @ gradients + turnover[rows, :, None] * np.eye(len(columns))
                slope[:, replaced] = (sign * laws).clip(0)
                side[:, replaced] = y @ (sign * laws).clip(0).T + (-sign * totals[rows]).clip(0)
                residual += sign * np.log(side)
                jacobian += sign * slope * y[:, None] / side[..., None]
            step = solve_each(np.asarray(jacobian), residual[..., None])[..., 0]
            length, worst = np.abs(step).max(axis=1), np.abs(residual).max(axis=1)
            # A step too far, such as past N where S is written N - I - R, has no logarithm: go half way back.
            lost = ~np.isfinite(worst)
            longest = np.where(lost | (worst > misfit), longest / 2, np.minimum(1.5 * longest, _LONGEST_STEP))
            retreat, behind = np.sqrt(x * behind), np.where(lost[:, None], behind, x)
            x[:, present] *= np.exp(-step * np.minimum(1, longest / length)[:, None])
            x[lost], worst[lost] = retreat[lost], misfit[lost]
            length[lost] = 1.0
            for row in np.flatnonzero((length < 1e-8) & (worst < 1e-9)):
                if np.linalg.cond(np.asarray(jacobian)[row]) < 1e13:  # else it lies on a line of equilibria
                    roots[rows[row]] = x[row]
            going = (length >= 1e-8) & (length < 1e15) & (longest > 1e-9)
            x, behind, p, rows, longest, misfit = (
                part[going] for part in (x, behind, p, rows, longest, worst)
            )
            if not len(rows):
                break
    return roots
