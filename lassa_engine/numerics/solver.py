"""Integrate a Program: one sample on scalar code, or many as one banded system."""

from collections.abc import Callable
from functools import partial

import numpy as np

from lassa_engine.errors import SolverError
from lassa_engine.model.program import Program
from lassa_engine.numerics import lsoda, triggers, troughs
from lassa_engine.numerics.pulses import landmarks, switch_times

RTOL = 1e-10
# Absolute tolerances, as shares of the smallest initial value. Infected states get a far smaller one:
# an epidemic grows back from its trough, and the error in the trough grows with it.
_ATOL = 1e-13
ATOL_INFECTED = 1e-20
_ATOL_DEEP_TROUGH = 1e-270  # not a share: it is about as small as LSODA can work with
_SMALLEST_SCALE = 1e-20  # an initial value below this does not tighten the tolerances further
_NEGATIVE = 1e-7  # of a state's peak so far: how far the solver's error can take it below 0
_NOISE = 1e3  # absolute tolerances, by which it can go below 0 too
# The error in a trough can be negative, and grow like an epidemic. Unchecked, it would stall a whole batch.
_MOST_NEGATIVE = -1e-9
_SAME_TIME = 1e-12  # of the span: LSODA refuses a stop that is this near an output time
_RETRY_PARTS = 8  # a batch that fails is cut into so many, to find the samples at fault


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
    if counted is None:
        counted = np.empty((0, len(program.is_infection)))
    if not (np.isfinite(x).all() and np.isfinite(p).all()):
        raise SolverError(
            "a value that is worked out from the others is negative, too large or has no value."
        )
    groups = _switching_together(program, x, p)
    if len(groups) == 1:
        return _Batch(program, x, p, times, rtol, counted).solved()
    solved = [_Batch(program, x[rows], p[rows], times, rtol, counted).solved() for rows in groups]
    return np.concatenate(solved)[np.argsort(np.concatenate(groups))]


def solve_or_nan(
    program: Program, x: np.ndarray, p: np.ndarray, times: np.ndarray, rtol: float, counted: np.ndarray | None
) -> np.ndarray:
    """As `solve`, but a sample that fails is NaN throughout and does not take the others with it."""
    try:
        return solve(program, x, p, times, rtol, counted)
    except SolverError:
        if len(x) == 1:
            totals = 0 if counted is None else len(counted)
            return np.full((1, len(times), x.shape[1] + totals), np.nan)
    parts = np.array_split(np.arange(len(x)), min(len(x), _RETRY_PARTS))
    return np.concatenate([solve_or_nan(program, x[rows], p[rows], times, rtol, counted) for rows in parts])


def _switching_together(program: Program, x: np.ndarray, p: np.ndarray) -> list[np.ndarray]:
    """The rows of samples that switch at the same times, and so can be solved as one system."""
    if program.has("triggers"):
        return list(np.arange(len(x))[:, None])
    if not program.has("switches"):
        return [np.arange(len(x))]
    timings, labels = np.unique(program.evaluate("timing", x, p), axis=0, return_inverse=True)
    return [np.flatnonzero(labels == label) for label in range(len(timings))]


class _Batch:
    """Samples that switch at the same times, with the running totals as further states."""

    def __init__(
        self,
        program: Program,
        x: np.ndarray,
        p: np.ndarray,
        times: np.ndarray,
        rtol: float,
        counted: np.ndarray,
    ) -> None:
        self.program, self.x, self.p = program, x, p
        self.times, self.rtol, self.counted = times, rtol, counted
        self.weights = np.vstack([program.stoichiometry, counted])  # from the rates to the slopes
        self.start = np.hstack([x, np.zeros((len(x), len(counted)))])
        self.scale = np.where(x > 0, x, np.inf).min(axis=1, keepdims=True).clip(_SMALLEST_SCALE, 1.0)
        self.atol = self.scale * np.where(program.infected, ATOL_INFECTED, _ATOL)
        self.slopes = _slopes(program, p, self.weights)
        self.band = _band(program, self.weights) if len(x) > 1 else None

        end = times[-1]
        wanted = troughs.watched(times)
        turns = landmarks(program, x, p, end) if end > 0 else np.empty(0)
        self.edges = np.union1d([0.0, end], switch_times(program, p[0], end, turns))
        wanted = wanted[np.isin(wanted, times) | ~_is_near(wanted, self.edges)]
        self.stops = _snapped(turns, np.union1d([0.0], wanted))
        self.grid = np.unique(np.concatenate([wanted, self.stops, self.edges]))

    def solved(self) -> np.ndarray:
        """The result at the caller's times. A sample that lost a state which mattered is solved again."""
        try:
            result = self._attempt(self.atol)
            if not np.isfinite(result[:, -1]).all():
                self._check(result)
        except SolverError as first_failure:
            result = self._after_failure(first_failure)
        else:
            returning = troughs.could_return(self.program, self.p, self.grid, self._states(result), self.atol)
            rows = np.flatnonzero(returning.any(axis=1))
            if len(rows):
                is_deep = returning[rows] | self.program.infected
                result[rows] = self._only(rows)._deep_attempt(is_deep)
        self._check(result)
        return np.maximum(result[:, np.searchsorted(self.grid, self.times)], 0.0)

    def _after_failure(self, failure: SolverError) -> np.ndarray:
        """A lost state can make the solver fail, by turning negative and growing, or by underflow."""
        suspects = self.program.infected if self.program.infected.any() else True
        is_deep = np.broadcast_to(suspects, self.x.shape)
        try:
            result = self._attempt(np.where(is_deep, _ATOL_DEEP_TROUGH, self.atol))
            self._check(result)
        except SolverError:
            raise failure from None
        self._require_no_return(result, is_deep)
        return result

    def _check(self, result: np.ndarray) -> None:
        check_solution(self.program.states, self.grid, self._states(result), _NOISE * _ATOL * self.scale)

    def _only(self, rows: np.ndarray) -> "_Batch":
        """Some of the samples, on the same grid."""
        fewer = _Batch(self.program, self.x[rows], self.p[rows], self.times, self.rtol, self.counted)
        fewer.grid, fewer.stops = self.grid, self.stops
        return fewer

    def _deep_attempt(self, is_deep: np.ndarray) -> np.ndarray:
        """With the smallest tolerance there is, for each (sample, state) that `is_deep`."""
        result = self._attempt(np.where(is_deep, _ATOL_DEEP_TROUGH, self.atol))
        self._require_no_return(result, is_deep)
        return result

    def _require_no_return(self, result: np.ndarray, is_deep: np.ndarray) -> None:
        for p, run, atol in zip(self.p, self._states(result), _ATOL_DEEP_TROUGH * is_deep, strict=True):
            troughs.require_no_return(self.program, p, self.grid, run, atol)

    def _states(self, result: np.ndarray) -> np.ndarray:
        return result[..., : len(self.program.states)]

    def _attempt(self, states_atol: np.ndarray) -> np.ndarray:
        totals_atol = _ATOL * self.scale.repeat(len(self.counted), axis=1)
        atol = np.hstack([states_atol, totals_atol])
        if self.program.has("switches") or self.program.has("triggers"):
            return lsoda.in_pieces(partial(self._piece, atol), self.start, self.grid, self.stops, self.edges)
        return lsoda.integrate(
            self.slopes, self.start, self.grid, self.stops, self.rtol, atol, band=self.band
        )

    def _piece(
        self, atol: np.ndarray, clock: lsoda.Clock, start: np.ndarray, grid: np.ndarray, stops: np.ndarray
    ) -> np.ndarray:
        if self.program.has("triggers"):
            return triggers.integrate(
                self.program, self.p[0], self.weights, clock, start[0], grid, stops, self.rtol, atol[0]
            )[None]

        def slopes(y: np.ndarray, elapsed: float) -> object:
            return self.slopes(y, clock(elapsed))

        return lsoda.integrate(slopes, start, grid, stops, self.rtol, atol, clock(0), self.band)


def _snapped(stops: np.ndarray, grid: np.ndarray) -> np.ndarray:
    """The stops, with each that is almost a time of the grid moved onto it."""
    margin = _SAME_TIME * grid[-1]
    nearest = grid[np.searchsorted(grid, stops - margin).clip(max=len(grid) - 1)]
    return np.unique(np.where(nearest - stops < margin, nearest, stops))


def _is_near(times: np.ndarray, others: np.ndarray) -> np.ndarray:
    margin = _SAME_TIME * others[-1]
    return np.searchsorted(others, times - margin) < np.searchsorted(others, times + margin, "right")


def _band(program: Program, weights: np.ndarray) -> tuple[int, int]:
    """How far below and above its diagonal the Jacobian reaches. A narrow band is quicker to factor."""
    uses = np.ones(program.stoichiometry.T.shape, dtype=bool) if program.uses is None else program.uses
    rows, columns = np.nonzero(weights.astype(bool) @ uses)
    return int((rows - columns).max(initial=0)), int((columns - rows).max(initial=0))


def _slopes(program: Program, p: np.ndarray, weights: np.ndarray) -> Callable[..., object]:
    """The function of (y, t) for LSODA, in the quickest form for this number of samples."""
    samples, states = len(p), len(program.states)
    has_totals = len(weights) > states
    function = program.function("rates" if has_totals else "slopes", scalar=samples == 1)
    if samples == 1:
        values = p[0].tolist()  # Python floats are several times faster than NumPy scalars
        if has_totals:
            return lambda y, t: weights @ function(y[:states].tolist(), t, values)
        return lambda y, t: function(y.tolist(), t, values)
    columns = list(np.ascontiguousarray(p.T))
    buffer = np.empty((weights.shape[1] if has_totals else states, samples))
    by_state = np.empty((states, samples))
    lowest = np.where(program.infected, _MOST_NEGATIVE, -np.inf)[:, None]

    def stacked(y: np.ndarray, t: float) -> np.ndarray:
        np.maximum(y.reshape(samples, -1).T[:states], lowest, out=by_state)
        for row, value in enumerate(function(by_state, t, columns)):
            buffer[row] = value
        return (weights @ buffer if has_totals else buffer).T.ravel()

    return stacked


def check_solution(states: tuple[str, ...], times: np.ndarray, result: np.ndarray, noise: np.ndarray) -> None:
    """Refuse a solution (sample, time, state) that is not finite, or negative beyond the solver's error."""
    lowest = -_NEGATIVE * np.maximum.accumulate(result, axis=1) - noise[:, None]
    for problem, wrong in (("is not finite", ~np.isfinite(result)), ("is negative", result < lowest)):
        if wrong.any():
            time, _, state = np.argwhere(wrong.swapaxes(0, 1))[0]
            raise SolverError(
                f"{states[state]} {problem} by t = {times[time]:g}. Check that its rates stay finite and "
                f"positive, and that each flow out of it stops when {states[state]} is 0."
            )
