"""Newton's method for equilibria, on log(inflow) = log(outflow) in the logarithms of the states.

That form has no disease-free root to fall into, and treats 0.1 rodent and 100 million people alike.
"""

import numpy as np
from scipy.linalg import qr

from lassa_engine.model.system import System
from lassa_engine.numerics import structure
from lassa_engine.numerics.linear import solve_each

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


class _Balance:
    """The equations log(inflow) = log(outflow) of the states `present`, for many samples.

    Each conserved total takes the place of one equation, by choice that of an uninfected state.
    """

    def __init__(
        self, system: System, present: np.ndarray, laws: np.ndarray, rests: np.ndarray, p: np.ndarray
    ) -> None:
        self.program, self.present, self.p = system.program, present, p
        self.replaced = qr(laws * np.where(system.infected[present], 1, 10), pivoting=True)[2][: len(laws)]
        self.laws = np.linalg.solve(laws[:, self.replaced], laws).round(12)
        self.totals = _gathered(system, rests, present) @ self.laws.T
        # A small turnover, added to both sides, keeps the logarithms finite where net births turn negative.
        leaving = np.abs(np.einsum("sii->si", np.nan_to_num(self.program.jacobian(rests, p))))
        self.turnover = (leaving * (0.01 * (rests > 0)))[:, present]

    def at(self, x: np.ndarray, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The residuals of the samples `rows`, and their Jacobians in the logarithms of the states."""
        y, turnover, moves = x[:, self.present], self.turnover[rows], self.program.stoichiometry[self.present]
        rates = self.program.rates(x, self.p[rows])
        gradients = self.program.rate_gradients(x, self.p[rows], np.flatnonzero(self.present))

        def side(sign: int) -> tuple[np.ndarray, np.ndarray]:
            weights = sign * moves * (sign * moves * rates[:, None] > 0)
            size = (weights @ rates[..., None])[..., 0] + turnover * y
            slope = weights @ gradients + turnover[..., None] * np.eye(y.shape[1])
            slope[:, self.replaced] = members = (sign * self.laws).clip(0)
            size[:, self.replaced] = y @ members.T + (-sign * self.totals[rows]).clip(0)
            return np.log(size), slope * y[:, None] / size[..., None]

        (inflow, inflow_slope), (outflow, outflow_slope) = side(1), side(-1)
        return inflow - outflow, inflow_slope - outflow_slope


def _gathered(system: System, rests: np.ndarray, present: np.ndarray) -> np.ndarray:
    """The states `present` at rest, with the people of each emptied state moved to one of them."""
    gathered = rests * present
    for group in structure.populations(system.program):
        if (group & present).any():
            gathered[:, (group & present).argmax()] += rests[:, group & ~present].sum(axis=1)
    return gathered[:, present]


def find_roots(
    system: System, present: np.ndarray, laws: np.ndarray, x: np.ndarray, rests: np.ndarray, p: np.ndarray
) -> np.ndarray:
    """The root reached from each row of `x`, or NaN. The rows of `laws` keep their values at `rests`."""
    balance = _Balance(system, present, laws, rests, p)
    roots, rows = np.full_like(x, np.nan), np.arange(len(x))
    step_limit, last_misfit = np.full(len(x), _LONGEST_STEP), np.full(len(x), np.inf)
    last_valid = np.where(rests > 0, x, x / 1e4)
    with np.errstate(all="ignore"):
        for _ in range(_ITERATIONS):
            residual, jacobian = balance.at(x, rows)
            step = solve_each(jacobian, residual[..., None])[..., 0]
            length, misfit = np.abs(step).max(axis=1), np.abs(residual).max(axis=1)
            overshot = ~np.isfinite(misfit)  # as past N, where S is written N - I - R

            # Advance, by a shorter step after a setback. From a point with no logarithm, go half way back.
            setback = overshot | (misfit > last_misfit)
            step_limit = np.where(setback, step_limit / 2, np.minimum(1.5 * step_limit, _LONGEST_STEP))
            half_way, last_valid = np.sqrt(x * last_valid), np.where(overshot[:, None], last_valid, x)
            x[:, present] *= np.exp(-step * np.minimum(1, step_limit / length)[:, None])
            x[overshot], misfit[overshot], length[overshot] = half_way[overshot], last_misfit[overshot], 1.0

            # Keep the roots that are isolated. A singular Jacobian means a line of equilibria.
            for row in np.flatnonzero((length < 1e-8) & (misfit < 1e-9)):
                if np.linalg.cond(jacobian[row]) < 1e13:
                    roots[rows[row]] = x[row]

            # Go on with the starts that have neither arrived nor stalled.
            going = (length >= 1e-8) & (length < 1e15) & (step_limit > 1e-9)
            x, last_valid, rows = x[going], last_valid[going], rows[going]
            step_limit, last_misfit = step_limit[going], misfit[going]
            if not len(rows):
                break
    return roots
