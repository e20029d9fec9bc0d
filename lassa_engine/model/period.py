"""Check that a model's rates repeat with the period that it gives."""

from collections.abc import Sequence

import numpy as np

from lassa_engine.errors import InputError
from lassa_engine.model.parts import Flow
from lassa_engine.model.program import Program

_LATER = np.array([0, 1, 2, 7, 101])  # the periods in which the rates are compared with the first
_SEARCHED = 8  # the periods in which to look for switches
_DRIFT = 1e-4  # of a rate's peak, in each period: enough for pi typed as 3.14159
_GRID = 1000  # the times between which switches are sought, and the most stretches that are then tried
_RANDOM_MOMENTS = 200  # more would see a briefer difference, and slow every change of a model's values


def check_period(
    program: Program, flows: Sequence[Flow], x: np.ndarray, p: np.ndarray, period: float
) -> None:
    if not period > 0:
        raise InputError(f"it is {period:g}. Give a time above 0.")
    rng = np.random.default_rng(0)
    moments = np.concatenate([rng.uniform(0, period, _RANDOM_MOMENTS), _between_switches(program, p, period)])
    phases = moments % period
    times = np.vstack([phases + period * _LATER[:, None], moments])  # a column has one phase
    nobody_missing = np.where(x > 0, x, x.max() or 1.0)  # an empty state would hide its flows
    state = nobody_missing * rng.uniform(0.5, 1, len(x))
    rates = np.nan_to_num(program.rates(state, p, times))

    peaks = np.abs(rates).max(axis=(0, 1))
    periods_passed = (times // period)[..., None]
    differs = np.abs(rates - rates[0]) > _DRIFT * peaks * periods_passed
    if differs.any():
        later, moment, column = np.argwhere(differs)[0]
        raise InputError(
            f"the rates do not repeat after {period:g}: the flow {flows[column]}, at the rate "
            f"{flows[column].rate}, differs between t = {phases[moment]:.6g} and "
            f"t = {times[later, moment]:.6g}. Give the period that the rates have, or remove it."
        )


def _between_switches(program: Program, p: np.ndarray, period: float) -> np.ndarray:
    """A moment in each stretch between two switches, so that no pulse is too short to be seen."""
    switches = program.switch_times(p, np.linspace(0, _SEARCHED * period, _GRID))
    middles = (switches[:-1] + switches[1:]) / 2
    return middles[:_GRID]
