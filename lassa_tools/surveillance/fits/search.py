"""The search for the likeliest values: where it starts, and how it climbs.

It works on positions in the unit cube of a `Box`.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np
from scipy import optimize
from scipy.stats import qmc

from lassa_engine.errors import SolverError
from lassa_engine.model.model import Model
from lassa_tools.surveillance.fits.incidence import REPORTING
from lassa_tools.surveillance.fits.intervals import Box
from lassa_tools.surveillance.fits.likelihood import best_dispersion, deviance_residuals, log_likelihood

_CANDIDATES_PER_START = 6  # more would find better starts, at one run each
_RANKING_DISPERSION = 1.0  # wide errors, since no candidate is near the counts yet
_FIRST_DISPERSION = 3.0  # for a climb's first round, after which it is fitted
_OFF_THE_BOUNDS = 1e-3  # a climb starts so far inside the cube, since its steps are short near a bound
_STEP = 1e-6  # of a finite difference
_REMEMBERED = 4  # positions; the optimiser asks for the residuals and the Jacobian at the same one
# A climb that has not settled within these limits gives up, and the fit says so.
_ROUNDS = 4
_MAX_SOLVES = 30  # in one round
_NEGLIGIBLE = 0.005  # a gain in log-likelihood; a 95% interval spans a loss of 1.92
_SETTLED = 10 * _NEGLIGIBLE  # the gain from a new dispersion below which no further round is made

Means = Callable[[np.ndarray], np.ndarray]  # from positions to mean counts (position, reported week)
# A further residual at a position, with its gradient. It draws a climb towards where it is 0.
Pull = Callable[[np.ndarray], tuple[float, np.ndarray]]


class Tangent(NamedTuple):
    """The mean counts at a position, and the gradient (week, parameter) of their logarithms."""

    mean: np.ndarray
    log_gradient: np.ndarray


@dataclass(frozen=True, eq=False)
class Summit:
    """Where one climb ended."""

    position: np.ndarray
    tangent: Tangent
    dispersion: float
    log_likelihood: float
    settled: bool


def starting_points(
    model: Model, box: Box, means: Means, counts: np.ndarray, starts: int, seed: int
) -> np.ndarray:
    """The likeliest among the model's own values and a Latin hypercube."""
    own_values = np.array([model.values.get(name, 1.0) for name in box.names])
    hypercube = qmc.LatinHypercube(len(box.names), rng=seed).random(_CANDIDATES_PER_START * starts)
    candidates = np.vstack([box.position(own_values), hypercube])
    runs = means(candidates)
    if REPORTING in box.names:
        candidates, runs = _matching_the_total(box, candidates, runs, counts.sum())
    likeliest_first = np.argsort(-log_likelihood(counts, runs, _RANKING_DISPERSION))
    return candidates[likeliest_first[:starts]]


def _matching_the_total(
    box: Box, candidates: np.ndarray, runs: np.ndarray, total: float
) -> tuple[np.ndarray, np.ndarray]:
    """The candidates and their runs, with the reporting set to give the observed total if its bounds allow.

    Reporting only scales a run, so nothing is solved again.
    """
    values = box.values(candidates)
    drawn = values[REPORTING].to_numpy(copy=True)
    values[REPORTING] *= np.nan_to_num(total / runs.sum(axis=1), nan=1.0)
    matched = box.position(values.to_numpy())
    within_bounds = box.values(matched)[REPORTING].to_numpy()
    return matched, runs * (within_bounds / drawn)[:, None]


def climb_from_each(starts: np.ndarray, means: Means, counts: np.ndarray) -> list[Summit]:
    """A summit for each start from which the model can be solved."""
    tangent_at = tangents(means)
    summits = []
    for start in starts:
        with suppress(SolverError):
            summits.append(climb(tangent_at, start, counts))
    if not summits:
        raise SolverError("the model could not be solved anywhere within the bounds. Narrow them.")
    return summits


def tangents(means: Means) -> Callable[[np.ndarray], Tangent]:
    """The function from a position to its tangent. It remembers the last few."""
    remembered = lru_cache(maxsize=_REMEMBERED)(partial(_tangent, means))
    return lambda position: remembered(tuple(position))


def _tangent(means: Means, coordinates: tuple[float, ...]) -> Tangent:
    """By finite differences in one batch. A batch shares the solver's steps, so its errors cancel."""
    position = np.array(coordinates)
    steps = np.where(position > 0.5, -_STEP, _STEP)  # towards the middle, so as to stay in the cube
    runs = means(np.vstack([position, position + np.diag(steps)]))
    mean, moved = runs[0], runs[1:]
    log_gradient = np.log(moved / mean).T / steps
    return Tangent(mean, np.nan_to_num(log_gradient))


def climb(
    tangent_at: Callable[[np.ndarray], Tangent],
    start: np.ndarray,
    counts: np.ndarray,
    k: float = _FIRST_DISPERSION,
    pull: Pull | None = None,
) -> Summit:
    """Gauss-Newton on the mean, in turn with the dispersion. They are orthogonal: few rounds suffice."""
    position = start.clip(_OFF_THE_BOUNDS, 1 - _OFF_THE_BOUNDS)
    has_pull = pull is None or np.isfinite(pull(position)[0])
    if not (has_pull and np.isfinite(tangent_at(position).mean).all()):
        raise SolverError("this start has no solution.")

    for _ in range(_ROUNDS):
        position, converged = _best_position(tangent_at, position, counts, k, pull)
        tangent = tangent_at(position)
        with_old_k = log_likelihood(counts, tangent.mean, k)
        k = best_dispersion(counts, tangent.mean)
        height = float(log_likelihood(counts, tangent.mean, k))
        settled = bool(converged and height - with_old_k < _SETTLED)
        if settled:
            break
    return Summit(position, tangent, k, height, settled)


def _best_position(
    tangent_at: Callable[[np.ndarray], Tangent],
    start: np.ndarray,
    counts: np.ndarray,
    k: float,
    pull: Pull | None,
) -> tuple[np.ndarray, bool]:
    """The likeliest position near `start` for the dispersion k, and whether the optimiser converged."""

    def residuals(position: np.ndarray) -> np.ndarray:
        values, _ = deviance_residuals(counts, tangent_at(position).mean, k)
        return values if pull is None else np.append(values, pull(position)[0])

    def jacobian(position: np.ndarray) -> np.ndarray:
        mean, log_gradient = tangent_at(position)
        _, slopes = deviance_residuals(counts, mean, k)
        rows = slopes[:, None] * log_gradient
        return rows if pull is None else np.vstack([rows, pull(position)[1]])

    # SciPy's tolerance is a share of its cost, which is a constant less the log-likelihood.
    # A pull is left out, since it is all but 0 at the end.
    cost = (residuals(start)[: len(counts)] ** 2).sum() / 2
    tolerance = _NEGLIGIBLE / max(cost, 1)
    found = optimize.least_squares(
        residuals, start, jacobian, bounds=(0, 1), ftol=tolerance, max_nfev=_MAX_SOLVES
    )
    return found.x, found.success
