"""Simulate until a model has settled. It gives Newton's method a start where its own guesses fail."""

from dataclasses import replace

import numpy as np

from lassa_engine.model.program import Program
from lassa_engine.numerics.solver import RTOL, solve, solve_or_nan

_SLOWEST_TIMES = 30  # a disturbance falls to 1e-13 in so many of its own time scales
_NO_RATE = 1e-9  # of the fastest: the eigenvalue of a conserved total
_RTOL = 1e-8  # enough for a guess
_GONE = 1e-12  # of the largest state


def settled(program: Program, start: np.ndarray, p: np.ndarray, with_infection: bool = True) -> np.ndarray:
    """One sample's state long after `start`, with 0 for what has run empty; NaN if the run fails."""
    running = program if with_infection else _without_infection(program)
    rates = np.abs(np.linalg.eigvals(np.nan_to_num(running.jacobian(start, p))))
    slowest = rates[rates > _NO_RATE * rates.max()].min(initial=1 / _NO_RATE)
    until = np.array([_SLOWEST_TIMES / slowest])
    end = solve_or_nan(running, start[None], p[None], until, _RTOL, _no_flow(program))[0, 0, :-1]
    return np.where(end < _GONE * end.max(), 0.0, end)


def never_infected(program: Program, start: np.ndarray, p: np.ndarray, times: np.ndarray) -> np.ndarray:
    """One sample's run, of shape (time, state), with every infection switched off."""
    (run,) = solve(_without_infection(program), start[None], p[None], times, RTOL, _no_flow(program))
    return run[:, :-1] * ~program.infected


def _without_infection(program: Program) -> Program:
    return replace(program, stoichiometry=program.stoichiometry * ~program.is_infection)


def _no_flow(program: Program) -> np.ndarray:
    """A total that counts nothing. With one, the solver uses the stoichiometry, not generated slopes."""
    return np.zeros((1, len(program.is_infection)))
