"""The care behind the search for endemic equilibria: where to look, from where, and which roots are new.

A *support* is a mask of the states that are filled at an equilibrium. The rest are empty there.
"""

import itertools

import numpy as np

from lassa_engine.model.model import Model
from lassa_engine.model.system import System
from lassa_engine.numerics import liveness, newton, structure
from lassa_engine.numerics.blocks import block_states
from lassa_engine.numerics.conserved import conserved
from lassa_engine.numerics.linear import chunks
from lassa_engine.numerics.residuals import changing
from lassa_engine.numerics.settling import settled

_ALL_SUBSETS_UP_TO = 5  # blocks; more have too many subsets, so each is tried alone and all together
_SAME_ROOT = 1e-6  # of each state
_FIRST_CASES = 1e-6  # of the largest state, in each infected one
_SOLVED = 1e-6  # of the flows through a state: above any error that Newton's method is allowed to leave


def supports(model: Model, rests: np.ndarray, p: np.ndarray) -> list[np.ndarray]:
    """The sets of states that can be filled together: one strain alone, people without rodents, and so on."""
    system = model.system
    resting = np.nan_to_num(rests).max(axis=0) > 0
    typical = p[len(p) // 2]
    can_shut = liveness.can_shut(system)
    choices = [np.zeros_like(can_shut)]
    if can_shut.any():  # a threshold may be passed, or not
        choices.append(can_shut)
    distinct_supports = {}
    for shut in choices:
        for seeded in _seeds(model, resting):
            filled = liveness.filled(system, seeded & ~system.is_tally, ~system.is_tally, typical, shut)
            support = _sustained(system, filled, resting, typical, shut)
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


def _sustained(
    system: System, filled: np.ndarray, resting: np.ndarray, p: np.ndarray, shut: np.ndarray | bool
) -> np.ndarray:
    """What is left of the states `filled` once those that nothing feeds have run empty."""
    program = system.program
    while True:
        live = liveness.live_flows(system, filled, p) & np.logical_not(shut)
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
        reached = newton.find_roots(system, support, laws, points[sample, start], rests[sample], p[sample])
        # Newton's method saw neither the empty states nor the equations that a conserved total replaced.
        moves = changing(system.program, reached, p[sample], np.zeros(len(sample)), tolerance=_SOLVED)
        is_at_rest = ~(moves & ~system.is_tally).any(axis=1)
        found[sample[is_at_rest], start[is_at_rest]] = reached[is_at_rest]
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
    _, (p,) = model.arrays()
    seeded = rest + _FIRST_CASES * (rest.max() or 1.0) * model.system.infected
    return settled(model.system.program, seeded, p)
