"""SciPy's LSODA, on rates that are smooth, and in pieces on rates that jump at known times."""

import itertools
import warnings
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.integrate import ODEintWarning, odeint

from lassa_engine.errors import SolverError

Clock = Callable[[float], float]  # from the time since a piece began to the model's t
Piece = Callable[[Clock, np.ndarray, np.ndarray, np.ndarray], np.ndarray]

_MAX_STEPS = 100_000  # between two output times
# LSODA can stick at its own first step, as where a state starts with a slope of exactly 0. So a run that
# needs many steps is begun again, with another first step.
_FIRST_TRY = 10  # it gets one in so many of the steps
_OTHER_FIRST_STEP = 1e-10  # of the time span
_TOO_MANY_STEPS = "Excess work"
_TINY = 1e-100  # LSODA squares a slope over its tolerance
_FAR_BELOW = 1e-3  # of a tolerance
_SUCCESS = ("Integration successful", "Nothing was done")  # how odeint's report then starts
_INSIDE = 2e-13  # of t: more than its rounding, and than the error in a switch's time
_APART = 1e-9  # of t: LSODA refuses a stop any nearer to the end of a piece


def integrate(
    slopes: Callable[..., object],
    start: np.ndarray,
    grid: np.ndarray,
    stops: np.ndarray,
    rtol: float,
    atol: np.ndarray,
    begin: float = 0.0,
    band: tuple[int, int] | None = None,
) -> np.ndarray:
    """The solution of y' = slopes(y, t), of shape (sample, time, state).

    Args:
        slopes: A function of the states of all samples in one flat array, and of the time.
        start: The states at the grid's first time, of shape (sample, state).
        grid: The times of the result.
        stops: Times on the grid that no step may pass over.
        rtol: The relative tolerance.
        atol: The absolute tolerance of each entry of `start`.
        begin: The model's time at the grid's 0, for messages.
        band: How far the Jacobian reaches below and above its diagonal.
    """
    samples, width = start.shape
    below, above = band or (None, None)
    critical = np.union1d(stops, grid[-1:]) if len(stops) else None
    _silence_odeint()

    def run(step: float, most_steps: int) -> tuple[np.ndarray, str]:
        """The states and odeint's verdict. A `step` of 0 leaves the first one to LSODA."""
        try:
            flat, report = odeint(
                without_underflow(slopes, atol.ravel()),
                start.ravel(),
                grid,
                rtol=rtol,
                atol=atol.ravel(),
                tcrit=critical,
                h0=first_step(slopes, start.ravel(), grid[0], rtol, atol.ravel()) or step,
                mxstep=most_steps,
                full_output=True,
                ml=below,
                mu=above,
            )
        except ODEintWarning as warning:  # the caller has made warnings errors
            return np.empty(0), str(warning)
        return flat, report["message"]

    try:
        with np.errstate(all="ignore"):
            flat, outcome = run(0.0, _MAX_STEPS // _FIRST_TRY)
            if outcome.startswith(_TOO_MANY_STEPS):
                flat, outcome = run(_OTHER_FIRST_STEP * (grid[-1] - grid[0]), _MAX_STEPS)
    except (ArithmeticError, ValueError) as error:
        raise SolverError(
            f"a rate has no value ({error}). Look for a division by an empty population, "
            "an overflow, or the root or logarithm of a negative number."
        ) from None
    if not outcome.startswith(_SUCCESS):
        raise SolverError(
            f"the solver could not reach t = {begin + grid[-1]:g}. Look for a rate that grows without bound "
            "or drains an empty state, or shorten the time span."
        )
    return flat.reshape(len(grid), samples, width).swapaxes(0, 1)


def without_underflow(slopes: Callable[..., object], atol: np.ndarray) -> Callable[..., object]:
    """Under a tiny tolerance: the slopes, changed so that every state stops falling a little below it.

    Nearer to the smallest float, LSODA's differences for the Jacobian overflow. An error below 0 counts as 0
    too, or it could grow into a negative epidemic.
    """
    if atol.min() > _TINY:
        return slopes
    least = _FAR_BELOW * atol.min()
    return lambda y, t: slopes(y - y.clip(-_TINY, least), t)


def first_step(
    slopes: Callable[..., object], y: np.ndarray, t: float, rtol: float, atol: np.ndarray
) -> float | None:
    """None, unless an empty state with a tiny tolerance would overflow LSODA's own choice of a first step."""
    if atol.min() > _TINY:
        return None
    speeds = np.abs(np.asarray(slopes(y, t)))
    tolerances = atol + rtol * np.abs(y)
    is_sudden = tolerances < _TINY * speeds
    return float((tolerances[is_sudden] / speeds[is_sudden]).min()) if is_sudden.any() else None


def _silence_odeint() -> None:
    """Hide the warning with which odeint repeats its report, for calls from this module alone.

    Threads share the warning filters, so this one is never taken back, and no result depends on it.
    """
    if not warnings.filters or warnings.filters[0][2] is not ODEintWarning:
        warnings.filterwarnings("ignore", category=ODEintWarning, module=__name__)


def in_pieces(
    piece: Piece, start: np.ndarray, grid: np.ndarray, stops: np.ndarray, edges: np.ndarray
) -> np.ndarray:
    """Start the solver afresh at each of the `edges`, and never let it see the rates beyond one.

    Each piece counts time from its own start, where the first steps can be shorter than the rounding of t.

    Args:
        piece: Solves one piece, given its clock, its starting states, and its part of the grid and the stops.
        start: The states at t = 0, of shape (sample, state).
        grid: The times of the result, which include the stops and the edges.
        stops: Times that no step may pass over.
        edges: 0, the times of the jumps, and the last time.
    """
    result = np.repeat(start[:, None], len(grid), axis=1)
    for first, last in itertools.pairwise(np.searchsorted(grid, edges)):
        begin, end = grid[[first, last]].tolist()
        clock = partial(_within, begin, begin + _INSIDE * end, end - _INSIDE * end)
        inner_stops = stops[(stops > begin + _APART * end) & (stops < end - _APART * end)]
        own_stops = np.append(inner_stops, end) - begin
        own_grid = grid[first : last + 1] - begin
        with np.errstate(all="ignore"):
            result[:, first : last + 1] = piece(clock, result[:, first], own_grid, own_stops)
    return result


def _within(begin: float, earliest: float, latest: float, elapsed: float) -> float:
    t = begin + elapsed
    return earliest if t < earliest else latest if t > latest else t
