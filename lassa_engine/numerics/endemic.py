"""The care behind the search for endemic equilibria: where to look, from where, and which roots are new.

A *support* is a mask of the states that are filled at an equilibrium. The rest are empty there.
"""

import itertools

import numpy as np

from lassa_engine.model.model import Model
from lassa_engine.model.system import System
from lassa_engine.numerics import newton, structure
from lassa_engine.numerics.blocks import block_states
from lassa_engine.numerics.conserved import conserved
from lassa_engine.numerics.linear import chunks
from lassa_engine.numerics.solver import solve_or_nan

_ALL_SUBSETS_UP_TO = 5  # blocks; more have too many subsets, so each is tried alone and all together
_SAME_ROOT = 1e-6  # of each state
_FIRST_CASES = 1e-6  # of the largest state, in each infected one
_SLOWEST_TIMES = 30  # a disturbance falls to 1e-13 in so many of its own time scales
_NO_RATE = 1e-9  # of the fastest: the eigenvalue of a conserved total
_RTOL = 1e-8  # enough for a guess


def supports(model: Model, rests: np.ndarray, p: np.ndarray) -> list[np.ndarray]:
    """The sets of states that can be filled together: one strain alone, people without rodents, and so on."""
    system = model.system
    resting = np.nan_to_num(rests).max(axis=0) > 0
    typical = p[len(p) // 2]
    distinct_supports = {}
    for seeded in _seeds(model, resting):
        filled = structure.filled(system.program, seeded & ~system.is_tally, ~system.is_tally, typical)
        support = _sustained(system, filled, resting, typical)
        if (support & system.infected).any():
            distinct_supports[support.tobytes()] = support
    return list(distinct_supports.values())


def _seeds(model: Model, resting: np.ndarray) -> list[np.ndarray]:
    """The disease-free population, with each choice of blocks infected."""
    program, blocks = model.system.program, block_states(model)
    sizes = range(len(blocks) + 1) if len(blocks) <= _ALL_SUBSETS_UP_TO else (0, 1, len(blocks))
    born_into = structure.targets(program, structure.births(program))
    seeds = []
    for size in sizes:
        for chosen in itertools.combinations(blocks, size):
            infected = np.isin(program.states, list(itertools.chain(*chosen)))
            seeds.append(resting | infected)
            for population in structure.populations(program):
                if (population & infected & born_into).any():  # if all are born infected, the rest can vanish
                    seeds.append((resting & ~population) | infected)
    return seeds


def _sustained(system: System, filled: np.ndarray, resting: np.ndarray, p: np.ndarray) -> np.ndarray:
    """What is left of the states `filled` once those that nothing feeds have run empty."""
    program = system.program
    while True:
        live = structure.live_flows(program, filled, p)
        fed = structure.targets(program, live)
        left_alone = resting & ~structure.sources(program, live)
        remaining = filled & (fed | left_alone)
        if (remaining == filled).all():
            return filled
        filled = remaining


def guesses(system: System, support: np.ndarray, rests: np.ndarray, starts: int) -> np.ndarray:
    """`starts` points for each disease-free state, of shape (sample, start, state); NaN where it is NaN."""
    has_rest = ~np.isnan(rests).any(axis=1)
    points = np.full((len(rests), starts, len(support)), np.nan)
    spread = newton.guesses(system, support, rests[has_rest].repeat(starts, axis=0), starts)
    points[has_rest] = spread.reshape(-1, starts, len(support))
    return points


def roots(
    system: System, support: np.ndarray, points: np.ndarray, rests: np.ndarray, p: np.ndarray
) -> np.ndarray:
    """The root of x' = 0 that Newton's method reaches from each of the `points`, or NaN.

    A total that the equations conserve keeps its value at the sample's disease-free state, in `rests`.
    """
    laws = conserved(system, support, p[len(p) // 2], np.nanmax(rests) or 1.0)
    samples, starts = np.nonzero(np.isfinite(points).all(axis=-1))
    found = np.full_like(points, np.nan)
    for part in chunks(system.program, len(samples)):
        sample, start = samples[part], starts[part]
        found[sample, start] = newton.find_roots(
            system, support, laws, points[sample, start], rests[sample], p[sample]
        )
    return found


def distinct(found: np.ndarray) -> list[np.ndarray]:
    """The rows that are roots, each once."""
    kept: list[np.ndarray] = []
    for root in found[~np.isnan(found[:, 0])]:
        if not any((np.abs(root - old) <= _SAME_ROOT * old).all() for old in kept):
            kept.append(root)
    return kept


def after_an_outbreak(model: Model, rest: np.ndarray) -> np.ndarray:
    """The state long after a few cases have entered the disease-free population; NaN if the run fails."""
    program, (_, p) = model.system.program, model.arrays()
    rates = np.abs(np.linalg.eigvals(np.nan_to_num(program.jacobian(rest, p[0]))))
    slowest = rates[rates > _NO_RATE * rates.max()].min(initial=1 / _NO_RATE)
    seeded = rest + _FIRST_CASES * (rest.max() or 1.0) * program.infected
    return solve_or_nan(program, seeded[None], p, np.array([_SLOWEST_TIMES / slowest]), _RTOL, None)[0, 0]
