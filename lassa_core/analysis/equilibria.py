"""Endemic equilibria, stable or not, from many starts. It is a search: it proves no absence."""

import itertools
from dataclasses import dataclass

import numpy as np
import pandas as pd

from lassa_core.analysis.stability import conserved, reduced_jacobians, require_fixed_rates
from lassa_core.analysis.threshold import block_states, radii
from lassa_engine.model.model import Model
from lassa_engine.model.system import System
from lassa_engine.numerics import newton, structure
from lassa_engine.numerics.disease_free import disease_free, disease_free_many
from lassa_engine.numerics.linear import chunks, eigenvalues_each
from lassa_engine.numerics.solver import solve_or_nan

_ALL_SUBSETS_UP_TO = 5


@dataclass(frozen=True)
class Equilibrium:
    """A tally, such as a count of deaths, never rests: it is NaN in `state`."""

    state: pd.Series
    stable: bool


def endemic_equilibria(model: Model) -> list[Equilibrium]:
    """The isolated roots of x' = 0 with infection, stable ones first, by Newton's method from 64 starts.

    Args:
        model: The model, with rates that do not vary in time. A conserved total is the disease-free one.
    """
    require_fixed_rates(model.system)
    rest, (x, p) = disease_free(model).state.to_numpy(), model.arrays()
    found = equilibria_many(model, x, p, starts=64)[0]
    if found or not radii(model, x, p)[0] > 1:
        return found
    # Above the threshold there usually is one, so start again from where a simulation ends.
    rates = np.abs(np.linalg.eigvals(np.nan_to_num(model.system.program.jacobian(rest, p[0]))))
    seeded = rest + 1e-6 * (rest.max() or 1.0) * model.system.infected
    until = 30 / rates[rates > 1e-9 * rates.max()].min(initial=1e9)
    end = solve_or_nan(model.system.program, seeded[None], p, np.array([until]), 1e-8, None)[0, 0]
    return equilibria_many(model, x, p, 1, hint=end)[0]


def equilibria_many(
    model: Model, x: np.ndarray, p: np.ndarray, starts: int, hint: np.ndarray | None = None
) -> list[list[Equilibrium]]:
    """The equilibria for each row of `x` and `p`. The rows must agree on which parameters are 0."""
    system, middle = model.system, len(p) // 2
    rests = disease_free_many(system, x, p)
    roots: list[list[np.ndarray]] = [[] for _ in p]
    owners = np.repeat(np.flatnonzero(~np.isnan(rests).any(axis=1)), starts)
    for present in _supports(model, np.nan_to_num(rests).max(axis=0) > 0, p[middle]):
        laws = conserved(system, present, p[middle], np.nanmax(rests) or 1.0)
        points = (
            newton.guesses(system, present, rests[owners], starts) if hint is None else hint[None] * present
        )
        for rows in chunks(system.program, len(owners)):
            found = newton.find_roots(
                system, present, laws, points[rows], rests[owners[rows]], p[owners[rows]]
            )
            for owner, root in zip(owners[rows], found, strict=True):
                if not np.isnan(root[0]) and not any(
                    (abs(root - old) <= 1e-6 * old).all() for old in roots[owner]
                ):
                    roots[owner].append(root)
    return [_judged(system, states, row) for states, row in zip(roots, p, strict=True)]


def _judged(system: System, roots: list[np.ndarray], p: np.ndarray) -> list[Equilibrium]:
    if not roots:
        return []
    stable = eigenvalues_each(reduced_jacobians(system, np.array(roots), p[None])).real.max(axis=1) < 0
    order = sorted(range(len(roots)), key=lambda row: (not stable[row], -roots[row][system.infected].sum()))
    return [
        Equilibrium(
            pd.Series(np.where(system.is_tally, np.nan, roots[row]), system.states), bool(stable[row])
        )
        for row in order
    ]


def _supports(model: Model, resting: np.ndarray, p: np.ndarray) -> list[np.ndarray]:
    """The sets of states that can be filled together: one strain alone, people without rodents, and so on."""
    system, blocks = model.system, block_states(model)
    sizes = range(len(blocks) + 1) if len(blocks) <= _ALL_SUBSETS_UP_TO else (0, 1, len(blocks))
    born = (system.stoichiometry[:, structure.births(system.program)] > 0).any(axis=1)
    supports, seeds = {}, []
    for chosen in itertools.chain(*(itertools.combinations(blocks, size) for size in sizes)):
        infected = np.isin(system.states, list(itertools.chain(*chosen)))
        # Where every newborn is infected, the uninfected can vanish.
        groups = [group for group in structure.populations(system.program) if (group & infected & born).any()]
        seeds += [resting | infected, *(resting & ~group | infected for group in groups)]
    for seeded in seeds:
        present = structure.filled(system.program, seeded & ~system.is_tally, ~system.is_tally, p)
        while True:
            moves = system.stoichiometry[:, structure.live_flows(system.program, present, p)]
            fed = present & ((moves > 0).any(axis=1) | resting & ~moves.any(axis=1))
            if (fed == present).all():
                break
            present = fed
        if (present & system.infected).any():
            supports[present.tobytes()] = present
    return list(supports.values())
