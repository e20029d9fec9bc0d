"""Integrate a Program with LSODA: one sample on scalar code, or many as one banded system."""

import itertools
import warnings
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.integrate import ODEintWarning, odeint

from lassa_engine.errors import SolverError
from lassa_engine.model.program import Program
from lassa_engine.numerics import triggers
from lassa_engine.numerics.pulses import landmarks, switch_times

RTOL = 1e-10
_MAX_STEPS = 100_000
# Absolute tolerances, as shares of the smallest initial value. Infected states get a far smaller one:
# an epidemic grows back from its trough, and the error in the trough grows with it.
_ATOL = 1e-13
_ATOL_INFECTED = 1e-20
_ATOL_DEEP_TROUGH = 1e-130
_NEGATIVE = 1e-7
_SUCCESS = ("Integration successful", "Nothing was done")  # how odeint's report then starts


def solve(
    program: Program,
    x: np.ndarray,
    p: np.ndarray,
    times: np.ndarray,
    rtol: float = RTOL,
    counted: np.ndarray | None = None,
) -> np.ndarray:
    """States from t = 0, of shape (sample, time, state), for the rows of `x` and `p`.

    Each row of `counted` weighs the flows; its running total follows the states in the result.
    LSODA bounds the largest weighted error, not the mean, so each sample keeps its own accuracy.
    """
    counted = np.empty((0, len(program.is_infection))) if counted is None else counted
    if not (np.isfinite(x).all() and np.isfinite(p).all()):
        raise SolverError(
            "a value that is worked out from the others is negative, too large or has no value."
        )
    groups = _switching_together(program, x, p)
    if len(groups) > 1:
        solved = np.concatenate([solve(program, x[rows], p[rows], times, rtol, counted) for rows in groups])
        return solved[np.argsort(np.concatenate(groups))]
    edges = np.union1d([0.0, times[-1]], switch_times(program, p[0], times[-1]))
    stops = landmarks(program, x, p, times[-1]) if times[-1] > 0 else np.empty(0)
    grid = np.union1d([0.0], times)
    nearest = np.searchsorted(grid, stops - 1e-12 * grid[-1]).clip(max=len(grid) - 1)
    stops = np.unique(np.where(grid[nearest] - stops < 1e-12 * grid[-1], grid[nearest], stops))
    grid = np.unique(np.concatenate([grid, stops, edges]))
    start = np.hstack([x, np.zeros((len(x), len(counted)))])
    infected = np.concatenate([program.infected, np.zeros(len(counted), dtype=bool)])
    smallest = np.where(x > 0, x, np.inf).min(axis=1, keepdims=True).clip(1e-20, 1.0)
    slopes = _slopes(program, p, counted)
    integrate = partial(integrate_smooth, band=_band(program, p[0], counted) if len(x) > 1 else None)

    def attempt(atol_infected: float) -> np.ndarray:
        atol = smallest * np.where(infected, atol_infected, _ATOL)
        if program.has("switches") or program.has("triggers"):
            return _in_pieces(partial(piece, atol), start, grid, stops, edges)
        return integrate(slopes, start, grid, stops, rtol, atol)

    def piece(
        atol: np.ndarray, clock: Callable[[float], float], y: np.ndarray, grid: np.ndarray, stops: np.ndarray
    ) -> np.ndarray:
        if not program.has("triggers"):
            return integrate(lambda y, since: slopes(y, clock(since)), y, grid, stops, rtol, atol, clock(0))
        weights = np.vstack([program.stoichiometry, counted])
        return triggers.integrate(program, p[0], weights, clock, y[0], grid, stops, rtol, atol[0])[None]

    try:
        result = attempt(_ATOL_INFECTED)
        if _regrows(result[..., infected] / smallest[:, None] / _ATOL_INFECTED):
            result = attempt(_ATOL_DEEP_TROUGH)
    except SolverError as error:
        try:
            result = attempt(_ATOL_DEEP_TROUGH)
        except SolverError:
            raise error from None
    check_solution(program.states, grid, result[..., : x.shape[1]], 1e3 * _ATOL * smallest)
    return np.maximum(result[:, np.searchsorted(grid, times)], 0.0)


def _switching_together(program: Program, x: np.ndarray, p: np.ndarray) -> list[np.ndarray]:
    """The rows of samples that switch at the same times, and so can be solved as one system."""
    if program.has("triggers"):
        return list(np.arange(len(x))[:, None])
    if not program.has("switches"):
        return [np.arange(len(x))]
    labels = np.unique(program.evaluate("timing", x, p), axis=0, return_inverse=True)[1].ravel()
    return [np.flatnonzero(labels == label) for label in range(labels.max() + 1)]


def _in_pieces(
    piece: Callable[..., np.ndarray],
    start: np.ndarray,
    grid: np.ndarray,
    stops: np.ndarray,
    edges: np.ndarray,
) -> np.ndarray:
    """Start the solver afresh at each switch, and never let it see the rates beyond one.

    Each piece counts time from its own start, where the first steps can be shorter than the rounding of t.
    """
    result = np.repeat(start[:, None], len(grid), axis=1)
    for first, last in itertools.pairwise(np.searchsorted(grid, edges)):
        begin, end = grid[[first, last]].tolist()
        clock = partial(_within, begin, begin + 2e-13 * end, end - 2e-13 * end)
        inside = stops[(stops > begin + 1e-9 * end) & (stops < end - 1e-9 * end)]
        with np.errstate(all="ignore"):
            part = piece(
                clock, result[:, first], grid[first : last + 1] - begin, np.append(inside, end) - begin
            )
        result[:, first : last + 1] = part
    return result


def _within(begin: float, low: float, high: float, elapsed: float) -> float:
    return min(max(begin + elapsed, low), high)


def _band(program: Program, p: np.ndarray, counted: np.ndarray) -> tuple[int, int]:
    """How far below and above its diagonal the Jacobian reaches. A narrow band is quicker to factor."""
    uses = np.isnan(program.rates(np.where(np.eye(len(program.states)), np.nan, 1.0), p)).T  # NaN spreads
    rows, columns = np.nonzero(np.vstack([program.stoichiometry, counted]).astype(bool) @ uses)
    return int((rows - columns).max(initial=0)), int((columns - rows).max(initial=0))


def _regrows(in_tolerances: np.ndarray) -> bool:
    """Whether a state fell near its tolerance, where its value is mostly error, and then grew again."""
    size = np.abs(in_tolerances)
    lost = (size < 1e8) & (np.maximum.accumulate(size, axis=1) > 1e9)
    return bool((np.maximum.accumulate(lost, axis=1) & (size > 1e9)).any())


def _slopes(program: Program, p: np.ndarray, counted: np.ndarray) -> Callable[..., object]:
    count, states = len(p), len(program.states)
    function = program.function("rates" if len(counted) else "slopes", scalar=count == 1)
    weights = np.vstack([program.stoichiometry, counted])
    if count == 1:
        values = p[0].tolist()  # Python floats are several times faster than NumPy scalars
        if len(counted):
            return lambda y, t: weights @ function(y[:states].tolist(), t, values)
        return lambda y, t: function(y.tolist(), t, values)
    columns = list(np.ascontiguousarray(p.T))
    buffer = np.empty((weights.shape[1] if len(counted) else states, count))

    def stacked(y: np.ndarray, t: float) -> np.ndarray:
        for row, value in enumerate(function(y.reshape(count, -1).T[:states].copy(), t, columns)):
            buffer[row] = value
        return (weights @ buffer if len(counted) else buffer).T.ravel()

    return stacked


def integrate_smooth(
    slopes: Callable[..., object],
    start: np.ndarray,
    grid: np.ndarray,
    stops: np.ndarray,
    rtol: float,
    atol: np.ndarray,
    begin: float = 0.0,
    band: tuple[int, int] | None = None,
) -> np.ndarray:
    count, width = start.shape
    below, above = band or (None, None)
    critical = np.union1d(stops, grid[-1:]) if len(stops) else None
    _silence_odeint()
    try:
        with np.errstate(all="ignore"):
            flat, report = odeint(
                slopes,
                start.ravel(),
                grid,
                rtol=rtol,
                atol=atol.ravel(),
                tcrit=critical,
                mxstep=_MAX_STEPS,
                full_output=True,
                ml=below,
                mu=above,
            )
        reached = report["message"].startswith(_SUCCESS)
    except ODEintWarning:  # the caller has made warnings errors
        reached = False
    except (ArithmeticError, ValueError) as error:
        raise SolverError(
            f"a rate has no value ({error}). Look for a division by an empty population, "
            "an overflow, or the root or logarithm of a negative number."
        ) from None
    if not reached:
        raise SolverError(
            f"the solver could not reach t = {begin + grid[-1]:g}. Look for a rate that grows without bound "
            "or drains an empty state, or shorten the time span."
        )
    return flat.reshape(len(grid), count, width).swapaxes(0, 1)


def _silence_odeint() -> None:
    """Hide the warning with which odeint repeats its report, for calls from this module alone.

    Threads share the warning filters, so this one is never taken back, and no result depends on it.
    """
    if not warnings.filters or warnings.filters[0][2] is not ODEintWarning:
        warnings.filterwarnings("ignore", category=ODEintWarning, module=__name__)


def check_solution(states: tuple[str, ...], times: np.ndarray, result: np.ndarray, noise: np.ndarray) -> None:
    """Refuse a solution (sample, time, state) that is not finite, or negative beyond the solver's error."""
    for problem, wrong in (
        ("is not finite", ~np.isfinite(result)),
        ("is negative", result < -_NEGATIVE * np.maximum.accumulate(result, axis=1) - noise[:, None]),
    ):
        if wrong.any():
            time, _, state = np.argwhere(wrong.swapaxes(0, 1))[0]
            raise SolverError(
                f"{states[state]} {problem} by t = {times[time]:g}. Check that its rates stay finite and "
                f"positive, and that each flow out of it stops when {states[state]} is 0."
            )


def solve_or_nan(
    program: Program, x: np.ndarray, p: np.ndarray, times: np.ndarray, rtol: float, counted: np.ndarray | None
) -> np.ndarray:
    """As `solve`, but a sample that fails is NaN throughout and does not take the others with it."""
    try:
        return solve(program, x, p, times, rtol, counted)
    except SolverError:
        if len(x) == 1:
            return np.full((1, len(times), x.shape[1] + (0 if counted is None else len(counted))), np.nan)
    parts = np.array_split(np.arange(len(x)), min(len(x), 8))
    return np.concatenate([solve_or_nan(program, x[rows], p[rows], times, rtol, counted) for rows in parts])
