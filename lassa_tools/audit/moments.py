"""The times at which to try a model's rates. They come from the rates, so that no campaign is missed."""

import numpy as np

from lassa_engine.errors import SolverError
from lassa_engine.model.model import Model
from lassa_engine.numerics.pulses import landmarks, switch_times

_SPANS = np.geomspace(1e-2, 1e6, 9)  # searched in turn, since a model with no period names no time scale
_ENOUGH = 200  # moments within one span: a longer one would only repeat these swings
_STEPS = 200  # into which a span is cut at least, for a mean over it


def moments(model: Model, until: float) -> np.ndarray:
    """0, `until`, each time between them at which a rate turns or switches, and the times midway between."""
    program = model.system.program
    x, p = model.arrays()
    marks = np.concatenate([[0, until], landmarks(program, x, p, until), switch_times(program, p[0], until)])
    marks = np.unique(marks)
    return np.union1d(marks, (marks[:-1] + marks[1:]) / 2)


def all_moments(model: Model) -> np.ndarray:
    """The `moments` of one period, or else of ever longer spans. Only 0 if the rates are fixed."""
    found = np.zeros(1)
    if not model.system.varies_in_time:
        return found
    for span in [model.period] if model.period else _SPANS:
        try:
            within = moments(model, span)
        except SolverError:  # the rates swing too often to follow for so long
            break
        found = np.union1d(found, within)
        if len(within) > 2 * _ENOUGH:
            break
    return found


def long_run(model: Model, times: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Times and weights for a mean over one period, or else over the later half of `all_moments`."""
    if len(times) == 1:
        return times, np.ones(1)
    start = 0 if model.period else times[-1] / 2
    edges = np.union1d(np.linspace(start, times[-1], _STEPS + 1), times[times > start])
    middles = (edges[:-1] + edges[1:]) / 2
    if model.period:
        return middles, np.diff(edges)
    taper = (
        np.sin(np.pi * (middles - start) / start) ** 2
    )  # so that a season which is cut short hardly counts
    return middles, np.diff(edges) * taper
