"""Find the states that a solver has lost in a trough, although they could still grow back from it.

Below its absolute tolerance a state is mostly error. That does no harm to an infection that is dying out.
But if it can grow again, the error decides when the next wave comes, and whether it comes at all.
"""

import numpy as np

from lassa_engine.errors import TroughError
from lassa_engine.model.program import Program
from lassa_engine.numerics.linear import chunks, eigenvalues_each, gradients_at, solve_each

LOST = 1e8  # absolute tolerances: a smaller value has fewer than eight digits
# A trough that deep takes a good share of the time before it. So we look at each of these shares of the span,
# whatever times the caller has asked for.
_LOOK_AGAIN_AFTER = 1.25
_LOOKS = _LOOK_AGAIN_AFTER ** -np.arange(1.0, 32)
_GROWTH_TESTS = 16  # times, for rates that do not vary: growth then changes only with the large states
_RETURN = 500  # powers of e: nearly the whole way up from the smallest number that a float holds


def watched(times: np.ndarray) -> np.ndarray:
    """The times, with 0, and with more wherever they are too far apart to see a trough."""
    grid = np.union1d([0.0], times)
    looks = grid[-1] * _LOOKS
    next_time = grid[np.searchsorted(grid, looks)]
    return np.union1d(grid, looks[next_time > _LOOK_AGAIN_AFTER * looks])


def could_return(
    program: Program, p: np.ndarray, grid: np.ndarray, runs: np.ndarray, atol: np.ndarray
) -> np.ndarray:
    """Whether each (sample, state) was lost at a time when the lost states could grow.

    Args:
        program: The equations.
        p: The parameters of each sample.
        grid: Times from `watched`.
        runs: The solutions, of shape (sample, time, state).
        atol: The absolute tolerance of each (sample, state).
    """
    floor = LOST * atol
    found = np.zeros(floor.shape, dtype=bool)
    is_ever_low = runs[:, 1:].min(axis=1, initial=np.inf) < floor
    rows = np.flatnonzero(is_ever_low.any(axis=1))
    if not len(rows):
        return found

    lost = _lost(runs[rows], floor[rows])
    has_come_back = np.maximum.accumulate(lost, axis=1) & (runs[rows] > 10 * floor[rows, None])
    found[rows] = has_come_back.any(axis=1) & program.infected

    tested = lost.any(axis=2) & _times_to_test(program, grid, lost)
    samples, times = np.nonzero(tested)
    for part in chunks(program, len(samples)):
        sample, time = rows[samples[part]], times[part]
        among = lost[samples[part], time]
        grows = _outgrows(_jacobians(program, runs[sample, time], p[sample], grid[time], among), 1 / grid[-1])
        np.logical_or.at(found, sample, among & grows[:, None])
    return found


def require_no_return(
    program: Program, p: np.ndarray, grid: np.ndarray, run: np.ndarray, atol: np.ndarray
) -> None:
    """Refuse a run, solved with the smallest tolerance there is, in which a lost state could grow back.

    `atol` is that tolerance for the states that had it, and 0 for the others.
    """
    (lost,) = _lost(run[None], LOST * atol[None]) & (atol > 0)
    if not lost.any():
        return
    first = int(lost.any(axis=1).argmax())
    times = grid[first:]
    among = np.tile(lost.any(axis=0), (len(times), 1))
    jacobians = _jacobians(program, run[first:], p[None], times, among)
    rates = np.nan_to_num(eigenvalues_each(jacobians).real.max(axis=1))
    log_size = np.append(0.0, np.cumsum(np.diff(times) * (rates[:-1] + rates[1:]) / 2))
    if (log_size - np.minimum.accumulate(log_size)).max() > _RETURN:
        state = int(lost[first].argmax())
        raise TroughError(
            f"{program.states[state]} falls below {LOST * atol[state]:.0e} by t = {times[0]:.4g}, and grows "
            "back from that trough, which is too deep to follow. A real outbreak would have ended there. "
            "Shorten the time span, or add a small flow of imported cases."
        )


def _lost(runs: np.ndarray, floor: np.ndarray) -> np.ndarray:
    """Where a state is below its floor, after it has held someone. One that is still filling is not lost."""
    is_low = runs < floor[:, None]
    has_held = np.maximum.accumulate(runs >= floor[:, None], axis=1) | (runs[:, :1] > 0)
    return is_low & has_held


def _times_to_test(program: Program, grid: np.ndarray, lost: np.ndarray) -> np.ndarray:
    """All times if the rates vary. Otherwise a few, spread over those at which any state is lost."""
    candidates = np.flatnonzero(lost.any(axis=(0, 2)))
    if not program.varies_in_time and len(candidates) > _GROWTH_TESTS:
        candidates = candidates[np.linspace(0, len(candidates) - 1, _GROWTH_TESTS).round().astype(int)]
    return np.isin(np.arange(len(grid)), candidates)


def _jacobians(
    program: Program, x: np.ndarray, p: np.ndarray, t: np.ndarray, among: np.ndarray
) -> np.ndarray:
    """At each point, the Jacobian of the states `among` alone. Those of other points have rows of zeros."""
    states = np.any(among, axis=0)
    gradients = gradients_at(program, np.maximum(x, 0), p, states, t)
    jacobians = program.stoichiometry[states] @ np.nan_to_num(gradients)
    kept = among[:, states]
    return jacobians * (kept[:, :, None] & kept[:, None, :])


def _outgrows(jacobians: np.ndarray, rate: float) -> np.ndarray:
    """Whether small states can grow faster than `rate`, if they only ever add to each other.

    They cannot exactly if rate - J is an M-matrix. One linear solve shows that, far quicker than eigenvalues.
    """
    identity = np.eye(jacobians.shape[-1])
    cooperative = np.where(identity, jacobians, np.maximum(jacobians, 0))
    stays = solve_each(rate * identity - cooperative, np.ones((1, len(identity), 1)))
    return np.logical_not(np.all(stays > 0, axis=(1, 2)))
