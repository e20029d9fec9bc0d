"""Newton's method for equilibria, on log(inflow) = log(outflow) in the logarithms of the states.

That form has no disease-free root to fall into, and treats 0.1 rodent and 100 million people alike.
"""

import numpy as np
from scipy.linalg import qr

from lassa_engine.model.system import System
from lassa_engine.numerics import structure
from lassa_engine.numerics.linear import solve_each

# The guesses, in powers of ten of a population's size.
_RAREST = -8
_TOWARDS_COMMON = 2.5  # a power that crowds the guesses towards common infections
_JITTER = 0.7  # so that the infected states differ
_MOST_DEPLETED = -3  # in every third guess, the uninfected states are lowered by up to this

_ITERATIONS = 70
# Steps and misfits are in natural logarithms.
_LONGEST_STEP = 4.0
_REGAINED = 1.5  # the factor by which the limit on a step grows back after a setback has halved it
_ARRIVED, _BALANCED = 1e-8, 1e-9  # the step and the misfit at a root
_STALLED, _LOST = 1e-9, 1e15  # a limit on the step, and a step, at which a start is given up
_SINGULAR = 1e13  # a condition number
_RETREAT = 1e4  # a guess that is itself impossible falls back towards this many times fewer infected
_TURNOVER = 0.01  # of a state's own rate


def guesses(system: System, present: np.ndarray, rests: np.ndarray, starts: int) -> np.ndarray:
    """From a trace of infection in an intact population to a population that is nearly all infected.

    `rests` has each sample's disease-free state `starts` times over.
    """
    rng = np.random.default_rng(0)
    shape = starts, len(present)
    levels = _RAREST * np.linspace(0, 1, starts)[:, None] ** _TOWARDS_COMMON
    prevalence = 10 ** (levels + rng.uniform(-_JITTER, 0, shape))
    spared = 10 ** rng.uniform(_MOST_DEPLETED, 0, shape)
    spared[np.arange(starts) % 3 != 2] = 1.0

    for_each_sample = (len(rests) // starts, 1)
    uninfected = rests * np.tile(spared, for_each_sample)
    infected = _population_sizes(system, rests) * np.tile(prevalence, for_each_sample)
    return np.where(rests > 0, uninfected, infected) * present


def _population_sizes(system: System, rests: np.ndarray) -> np.ndarray:
    """For each state, the size of its population or, where that is empty, of the largest state."""
    largest = rests.max(axis=1, keepdims=True).clip(1.0)
    sizes = np.ones_like(rests)
    for population in structure.populations(system.program):
        total = rests[:, population].sum(axis=1, keepdims=True)
        sizes[:, population] = np.where(total > 0, total, largest)
    return sizes


class _Balance:
    """The equations log(inflow) = log(outflow) of the states `present`, for many samples.

    Each conserved total takes the place of one equation, by choice that of an uninfected state.
    """

    def __init__(
        self, system: System, present: np.ndarray, laws: np.ndarray, rests: np.ndarray, p: np.ndarray
    ) -> None:
        self.program, self.present, self.p = system.program, present, p
        favouring_uninfected = laws * np.where(system.infected[present], 1, 10)
        _, _, pivots = qr(favouring_uninfected, pivoting=True)
        self.replaced = pivots[: len(laws)]
        self.laws = np.linalg.solve(laws[:, self.replaced], laws).round(12)  # so that a 0 is one
        self.totals = _gathered(system, rests, present) @ self.laws.T
        # A small turnover, added to both sides, keeps the logarithms finite where net births turn negative.
        own_rates = np.abs(np.einsum("sii->si", np.nan_to_num(self.program.jacobian(rests, p))))
        self.turnover = (own_rates * (_TURNOVER * (rests > 0)))[:, present]

    def at(self, x: np.ndarray, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The residuals of the samples `rows`, and their Jacobians in the logarithms of the states."""
        y = x[:, self.present]
        turnover = self.turnover[rows]
        rates = self.program.rates(x, self.p[rows])
        gradients = self.program.rate_gradients(x, self.p[rows], np.flatnonzero(self.present))

        def side(sign: int) -> tuple[np.ndarray, np.ndarray]:
            """The logarithm of the inflow (1) or the outflow (-1), and its Jacobian."""
            moves = sign * self.program.stoichiometry[self.present]
            on_this_side = moves * (moves * rates[:, None] > 0)  # a negative rate changes sides
            size = (on_this_side @ rates[..., None])[..., 0] + turnover * y
            slope = on_this_side @ gradients + turnover[..., None] * np.eye(y.shape[1])
            members = (sign * self.laws).clip(0)
            size[:, self.replaced] = y @ members.T + (-sign * self.totals[rows]).clip(0)
            slope[:, self.replaced] = members
            return np.log(size), slope * y[:, None] / size[..., None]

        inflow, inflow_slope = side(1)
        outflow, outflow_slope = side(-1)
        return inflow - outflow, inflow_slope - outflow_slope


def _gathered(system: System, rests: np.ndarray, present: np.ndarray) -> np.ndarray:
    """The states `present` at rest, with the people of each emptied state moved to one of them."""
    gathered = rests * present
    for population in structure.populations(system.program):
        remaining = np.flatnonzero(population & present)
        if len(remaining):
            gathered[:, remaining[0]] += rests[:, population & ~present].sum(axis=1)
    return gathered[:, present]


def find_roots(
    system: System, present: np.ndarray, laws: np.ndarray, x: np.ndarray, rests: np.ndarray, p: np.ndarray
) -> np.ndarray:
    """The root reached from each row of `x`, or NaN. The rows of `laws` keep their values at `rests`."""
    balance = _Balance(system, present, laws, rests, p)
    roots = np.full_like(x, np.nan)
    rows = np.arange(len(x))
    step_limit = np.full(len(x), _LONGEST_STEP)
    last_misfit = np.full(len(x), np.inf)
    last_valid = np.where(rests > 0, x, x / _RETREAT)
    with np.errstate(all="ignore"):
        for _ in range(_ITERATIONS):
            residual, jacobian = balance.at(x, rows)
            step = solve_each(jacobian, residual[..., None])[..., 0]
            length = np.abs(step).max(axis=1)
            misfit = np.abs(residual).max(axis=1)
            overshot = ~np.isfinite(misfit)  # as past N, where S is written N - I - R

            # Advance, by a shorter step after a setback.
            setback = overshot | (misfit > last_misfit)
            step_limit = np.where(setback, step_limit / 2, np.minimum(_REGAINED * step_limit, _LONGEST_STEP))
            half_way_back = np.sqrt(x * last_valid)
            last_valid = np.where(overshot[:, None], last_valid, x)
            x[:, present] *= np.exp(-step * np.minimum(1, step_limit / length)[:, None])

            # From a point with no logarithm, go half way back instead.
            x[overshot] = half_way_back[overshot]
            misfit[overshot] = last_misfit[overshot]
            length[overshot] = 1.0

            # Keep the roots that are isolated. A singular Jacobian means a line of equilibria.
            for row in np.flatnonzero((length < _ARRIVED) & (misfit < _BALANCED)):
                if np.linalg.cond(jacobian[row]) < _SINGULAR:
                    roots[rows[row]] = x[row]

            # Go on with the starts that have neither arrived nor stalled.
            going = (length >= _ARRIVED) & (length < _LOST) & (step_limit > _STALLED)
            rows, x, last_valid = rows[going], x[going], last_valid[going]
            step_limit, last_misfit = step_limit[going], misfit[going]
            if not len(rows):
                break
    return roots
