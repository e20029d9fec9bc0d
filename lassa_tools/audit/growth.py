"""A referee's checks that no state can turn negative, or grow without bound."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from scipy.sparse.csgraph import shortest_path

from lassa_engine.model.equations.totals import totals
from lassa_engine.model.model import Model
from lassa_engine.numerics import structure
from lassa_tools.audit.finding import Finding
from lassa_tools.audit.moments import all_moments, long_run

_SKEWS = np.array([1, 1, 1, 8, 8, 8])  # powers of random shares: 8 gives states of very different sizes
_CROWD = 1e9  # times the largest initial value: far above any carrying capacity
_ROUNDING = 1e-9  # of the largest eigenvalue: slower growth is taken for a conserved total
_NO_GROWTH = 1e-15  # the same, where all the eigenvalues are rounding
_MEAN_ERROR = 0.01  # of a growth rate's swing in time: its mean is no more exact than this


def _scale(model: Model) -> float:
    return model.arrays()[0].max() or 1.0


def drains(model: Model) -> Iterator[Finding]:
    """The flows that still take from a state when it is empty."""
    times = all_moments(model)
    found = _drained(model, times, {})
    if found:  # a total is empty only when its members are, but it takes algebra to find one
        found = _drained(model, times, totals(model.system, model.inputs))
    for name, column in found:
        flow = model.flows[column]
        yield Finding(
            "drains an empty state",
            f"flow {column + 1} ({flow}, at the rate {flow.rate}) still takes from {name} when {name} "
            f"is 0, so {name} can turn negative. Make the rate vanish with {name}.",
        )


def _drained(model: Model, times: np.ndarray, members: Mapping[str, Sequence[str]]) -> list[tuple[str, int]]:
    """Pairs of a state and a flow, from trying states in which each total holds at least its `members`."""
    system = model.system
    p = model.arrays()[1][0]
    shares = np.random.default_rng(0).uniform(0.1, 0.9, (len(_SKEWS), len(model.states)))
    points = _scale(model) * shares ** _SKEWS[:, None]
    found = []
    for row, name in enumerate(model.states):
        emptied = points * ~np.isin(system.states, [name, *members.get(name, ())])
        for total in members.keys() - {name}:
            emptied[:, system.states.index(total)] += emptied @ np.isin(system.states, members[total])
        changes = system.stoichiometry[row] * np.nan_to_num(system.program.rates(emptied, p, times[:, None]))
        found += [(name, column) for column in np.flatnonzero((changes < 0).any(axis=(0, 1))).tolist()]
    return found


def unbounded(model: Model) -> Iterator[Finding]:
    """Far above any carrying capacity, do births outrun deaths in the long run, or is there no way to die?"""
    system = model.system
    times, weights = long_run(model, all_moments(model))
    everyone = ~system.is_tally
    healthy = everyone & ~system.infected

    def mean_rates(present: np.ndarray) -> np.ndarray:
        rates = system.program.rates(_CROWD * _scale(model) * present, model.arrays()[1][0], times)
        return np.average(np.nan_to_num(rates), axis=0, weights=weights)

    growing = healthy & _born_and_never_dying(model, mean_rates(healthy) * ~system.is_infection)
    growing |= _born_and_never_dying(model, mean_rates(everyone))
    growing |= _outgrowing_deaths(model, healthy, times, weights)
    if growing.any():
        yield Finding(
            "unbounded population",
            f"{', '.join(system.named(growing))} can grow without bound, because births exceed "
            "deaths however large the population is. Add a death flow or limit the births.",
        )


def _born_and_never_dying(model: Model, rates: np.ndarray) -> np.ndarray:
    """The states that flows at these rates fill from a birth, and lead to no death."""
    system = model.system
    counted = ~system.is_tally
    moves = system.stoichiometry[counted] * np.sign(rates)
    # The last node is the outside, from which births come and to which deaths go.
    moves = np.vstack([moves, -moves.sum(axis=0)])
    links = (moves < 0).astype(float) @ (moves > 0).T
    reach = np.isfinite(shortest_path(links))
    is_born = reach[-1, :-1]
    can_die = reach[:-1, -1]
    trapped = np.zeros_like(counted)
    trapped[counted] = is_born & ~can_die
    return trapped


def _outgrowing_deaths(
    model: Model, healthy: np.ndarray, times: np.ndarray, weights: np.ndarray
) -> np.ndarray:
    """The healthy states of each population whose mean Jacobian has a growing mode, even in a crowd."""
    program = model.system.program
    p = model.arrays()[1][0]
    crowd = _CROWD * _scale(model) * healthy
    jacobians = np.nan_to_num([program.jacobian(crowd, p, t) for t in times])
    growing = np.zeros_like(healthy)
    for group in structure.populations(program):
        inside = group & healthy
        if not inside.any():
            continue
        own = jacobians[:, inside][:, :, inside]
        mean = np.average(own, axis=0, weights=weights)
        swing = np.average(np.abs((own - mean).sum(axis=1)), axis=0, weights=weights).max()
        roots = np.linalg.eigvals(mean)
        if roots.real.max() > _ROUNDING * np.abs(roots).max() + _NO_GROWTH + _MEAN_ERROR * swing:
            growing |= inside
    return growing
