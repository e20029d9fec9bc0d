"""Endemic equilibria, stable or not, by Newton's method from many starts.

We solve log(inflow) = log(outflow) in the logarithms of the states. That form has no disease-free root to
fall into, and treats 0.1 rodent and 100 million people alike. It is a search: it proves no absence.
"""

import itertools
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.linalg import qr

from lassa_core.analysis import structure
from lassa_core.analysis.disease_free import disease_free, disease_free_many
from lassa_core.analysis.linear import chunks, eigenvalues_each, solve_each
from lassa_core.analysis.stability import conserved, reduced_jacobians
from lassa_core.analysis.threshold import block_states
from lassa_core.model.core import Model
from lassa_core.model.system import System

_ITERATIONS = 70
_LONGEST_STEP = 4.0
_ALL_SUBSETS_UP_TO = 5


@dataclass(frozen=True)
class Equilibrium:
    """A tally, such as a count of deaths, never rests: it is NaN in `state`."""

    state: pd.Series
    stable: bool


def endemic_equilibria(model: Model) -> list[Equilibrium]:
    """Isolated equilibria with infection, stable ones first. A conserved total is the disease-free one."""
    disease_free(model)
    return equilibria_many(model, *model.arrays(), starts=64)[0]


def equilibria_many(model: Model, x: np.ndarray, p: np.ndarray, starts: int) -> list[list[Equilibrium]]:
    """The equilibria for each row of `x` and `p`. The rows must agree on which parameters are 0."""
    system, middle = model.system, len(p) // 2
    rests = disease_free_many(system, x, p)
    roots: list[list[np.ndarray]] = [[] for _ in p]
    owners = np.repeat(np.flatnonzero(~np.isnan(rests).any(axis=1)), starts)
    for present in _supports(model, np.nan_to_num(rests).max(axis=0) > 0, p[middle]):
        laws = conserved(system, present, p[middle], np.nanmax(rests) or 1.0)
        guesses = _guesses(system, present, rests[owners], starts)
        for rows in chunks(system.program, len(owners)):
            found = _newton(system, present, laws, guesses[rows], rests[owners[rows]], p[owners[rows]])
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
    supports = {}
    for chosen in itertools.chain(*(itertools.combinations(blocks, size) for size in sizes)):
        seeded = resting | np.isin(system.states, list(itertools.chain(*chosen)))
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


def _guesses(system: System, present: np.ndarray, rests: np.ndarray, starts: int) -> np.ndarray:
    """From a trace of infection in an intact population to a population that is nearly all infected."""
    rng = np.random.default_rng(0)
    prevalence = 10 ** (
        -8 * np.linspace(0, 1, starts)[:, None] ** 2.5 + rng.uniform(-0.7, 0, (starts, len(present)))
    )
    spared = 10 ** rng.uniform(-3, 0, (starts, len(present)))
    spared[np.arange(starts) % 3 != 2] = 1.0
    sizes = np.ones_like(rests)
    for group in structure.populations(system.program):
        total = rests[:, group].sum(axis=1, keepdims=True)
        sizes[:, group] = np.where(total > 0, total, rests.max(axis=1, keepdims=True).clip(1.0))
    repeats = (len(rests) // starts, 1)
    return (
        np.where(rests > 0, rests * np.tile(spared, repeats), sizes * np.tile(prevalence, repeats)) * present
    )


def _newton(
    system: System, present: np.ndarray, laws: np.ndarray, x: np.ndarray, rests: np.ndarray, p: np.ndarray
) -> np.ndarray:
    """The root reached from each row of `x`, or NaN."""
    program, columns, moves = system.program, np.flatnonzero(present), system.stoichiometry[present]
    # Each conserved total takes the place of one equation, by choice that of an uninfected state.
    replaced = qr(laws * np.where(system.infected[present], 1, 10), pivoting=True)[2][: len(laws)]
    laws = np.linalg.solve(laws[:, replaced], laws).round(12)
    totals = rests[:, present] @ laws.T
    # A small turnover, added to both sides, keeps the logarithms finite where net births turn negative.
    turnover = np.abs(np.einsum("sii->si", np.nan_to_num(program.jacobian(rests, p))))[:, present]
    turnover *= 0.01 * (rests[:, present] > 0)
    roots, rows = np.full_like(x, np.nan), np.arange(len(x))
    longest, misfit = np.full(len(x), _LONGEST_STEP), np.full(len(x), np.inf)
    with np.errstate(all="ignore"):
        for _ in range(_ITERATIONS):
            y, rates, gradients = x[:, present], program.rates(x, p), program.rate_gradients(x, p, columns)
            residual, jacobian = 0.0 * y, 0.0
            for sign in (1, -1):
                weights = sign * moves * (sign * moves * rates[:, None] > 0)
                side = (weights @ rates[..., None])[..., 0] + turnover[rows] * y
                slope = weights @ gradients + turnover[rows, :, None] * np.eye(len(columns))
                slope[:, replaced] = (sign * laws).clip(0)
                side[:, replaced] = y @ (sign * laws).clip(0).T + (-sign * totals[rows]).clip(0)
                residual += sign * np.log(side)
                jacobian += sign * slope * y[:, None] / side[..., None]
            step = solve_each(np.asarray(jacobian), residual[..., None])[..., 0]
            length, worst = np.abs(step).max(axis=1), np.abs(residual).max(axis=1)
            longest = np.where(worst > misfit, longest / 2, np.minimum(1.5 * longest, _LONGEST_STEP))
            x[:, present] *= np.exp(-step * np.minimum(1, longest / length)[:, None])
            for row in np.flatnonzero((length < 1e-8) & (worst < 1e-9)):
                if np.linalg.cond(np.asarray(jacobian)[row]) < 1e13:  # else it lies on a line of equilibria
                    roots[rows[row]] = x[row]
            going = (length >= 1e-8) & (length < 1e15) & (longest > 1e-4)
            x, p, rows, longest, misfit = x[going], p[going], rows[going], longest[going], worst[going]
            if not len(rows):
                break
    return roots
