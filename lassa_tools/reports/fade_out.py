"""Find where a real outbreak would have ended, while the equations carry a fraction of a case onwards."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

import lassa_core as lc
from lassa_engine.model.model import Model
from lassa_engine.numerics import structure
from lassa_engine.numerics.counting import counted_states
from lassa_tools.audit.moments import moments

_POINTS = 2001
_ZOOM_POINTS = 201
_WAVE = 2  # times a trough, on both sides of it: one case that dips to 0.99 is no trough between waves
_SHARES = 2  # a population that never reaches this size is counted in shares, and has no "one person"


@dataclass(frozen=True)
class FadeOut:
    below_one: float  # the time at which the counted infected fall below 1
    lowest_at: float
    lowest: float


def fade_out(model: Model, until: float) -> FadeOut | None:
    """The first trough below one case before a later wave, unless infection from elsewhere ends it."""
    counted = list(counted_states(model))
    shares = np.linspace(0, 1, _POINTS)
    times = np.unique(np.concatenate([until * shares, until * shares**2, moments(model, until)]))
    run = lc.simulate(model, times)[list(model.states)]
    if _population(model, run, counted).max() < _SHARES:
        return None
    infected = run[counted].sum(axis=1).to_numpy()
    falls = np.flatnonzero((infected[:-1] >= 1) & (infected[1:] < 1)) + 1
    returns = np.flatnonzero((infected[:-1] < 1) & (infected[1:] >= 1)) + 1
    for fall in falls[falls < returns.max(initial=0)]:
        back = returns[returns > fall][0]
        bottom = fall + int(infected[fall:back].argmin())
        is_between_waves = min(infected[:fall].max(), infected[back:].max()) >= _WAVE * infected[bottom]
        if is_between_waves and not _is_restarted(model, run.iloc[fall : back + 1], counted):
            return _refined(model, times, counted, fall, bottom)
    return None


def _population(model: Model, run: pd.DataFrame, counted: list[str]) -> pd.Series:
    """The size of the largest population that has counted states."""
    groups = [list(model.system.named(group)) for group in structure.populations(model.system.program)]
    sizes = [run[group].sum(axis=1) for group in groups if set(group) & set(counted)]
    return pd.concat(sizes, axis=1).max(axis=1)


def _is_restarted(model: Model, trough: pd.DataFrame, counted: list[str]) -> bool:
    """Whether infections would go on with the fractions of a case taken away, by spillover or by imports."""
    system = model.system
    gone = np.isin(system.states, counted)
    for group in structure.populations(system.program):
        infected = group & system.infected
        if trough.loc[:, infected].sum(axis=1).min() < 1:  # as the vectors' infection fades with the hosts'
            gone |= infected
    slopes = system.program.slopes(trough.to_numpy() * ~gone, model.arrays()[1][0], trough.index.to_numpy())
    return bool((slopes[:, gone] > 0).any())


def _refined(model: Model, times: np.ndarray, counted: list[str], fall: int, bottom: int) -> FadeOut:
    crossing = np.linspace(times[fall - 1], times[fall], _ZOOM_POINTS)
    around_bottom = np.linspace(times[bottom - 1], times[bottom + 1], _ZOOM_POINTS)
    # The solver takes care over a deep trough only if it sees the next wave, so the run goes to the end.
    zoomed = np.unique(np.concatenate([crossing, around_bottom, times]))
    infected = lc.simulate(model, zoomed)[counted].sum(axis=1)
    nearest_one = (infected.loc[crossing] - 1).abs().idxmin()
    trough = infected.loc[around_bottom]
    return FadeOut(float(nearest_one), float(trough.idxmin()), float(trough.min()))
