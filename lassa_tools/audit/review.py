"""The checks that a referee would make of a model."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import shortest_path

from lassa_core.analysis.disease_free import DiseaseFree, disease_free
from lassa_core.analysis.equilibria import Equilibrium, endemic_equilibria
from lassa_core.analysis.threshold import NextGeneration, next_generation
from lassa_engine.errors import AnalysisError
from lassa_engine.model.model import Model
from lassa_engine.numerics import liveness, structure
from lassa_engine.numerics.generations import matrices, spectral_radii

BACKWARD = "R0 < 1 is not enough to end the infection"
_MOMENTS = np.geomspace(0.01, 1000, 200)  # at which to try rates that vary in time
_SKEWS = np.array([1, 1, 1, 8, 8, 8])  # powers of random shares: 8 gives states of very different sizes
_CROWD = 1e9  # times the largest initial value: far above any carrying capacity
_ROUNDING = 1e-9  # of the largest eigenvalue: slower growth is taken for a conserved total
_NO_GROWTH = 1e-15  # the same, where all the eigenvalues are rounding
_EMPTY = 1e-12  # of the largest state


@dataclass(frozen=True)
class Finding:
    check: str
    message: str


def review(model: Model, endemic: list[Equilibrium] | None = None) -> list[Finding]:
    """What a referee would query; empty if nothing. docs/methods.md lists the checks.

    Args:
        model: The model.
        endemic: Its endemic equilibria, if they are at hand, to save finding them again.
    """
    findings = [*_drains(model), *_unbounded(model), *_unused(model), *_unmarked(model)]
    if model.derivation:
        findings += [Finding("unmatched term", sentence) for sentence in model.derivation.findings]
    try:
        findings += _thresholds(model, endemic)
    except AnalysisError as error:
        findings.append(Finding("no R0", str(error)))
    return findings


def _scale(model: Model) -> float:
    return model.arrays()[0].max() or 1.0


def _drains(model: Model) -> Iterator[Finding]:
    system = model.system
    p = model.arrays()[1][0]
    points = _scale(model) * structure.generic(len(_SKEWS), len(model.states)) ** _SKEWS[:, None]
    times = _MOMENTS[:, None] if system.varies_in_time else 0.0
    for row, name in enumerate(model.states):
        emptied = points.copy()
        emptied[:, row] = 0
        changes = system.stoichiometry[row] * np.nan_to_num(system.program.rates(emptied, p, times))
        losing = changes.reshape(-1, len(model.flows)) < 0
        for column in np.flatnonzero(losing.any(axis=0)):
            flow = model.flows[column]
            yield Finding(
                "drains an empty state",
                f"flow {column + 1} ({flow}, at the rate {flow.rate}) still takes from {name} when {name} "
                f"is 0, so {name} can turn negative. Make the rate vanish with {name}.",
            )


def _unbounded(model: Model) -> Iterator[Finding]:
    """Far above any carrying capacity, do births outrun deaths, or is there no way to die?"""
    system = model.system
    everyone = ~system.is_tally
    healthy = everyone & ~system.infected
    every_flow = np.ones_like(system.is_infection)
    growing = _born_and_never_dying(model, healthy, ~system.is_infection)
    growing |= _born_and_never_dying(model, everyone, every_flow)
    growing |= _outgrowing_deaths(model, healthy)
    if growing.any():
        yield Finding(
            "unbounded population",
            f"{', '.join(np.array(system.states)[growing])} can grow without bound, because births exceed "
            "deaths however large the population is. Add a death flow or limit the births.",
        )


def _times(model: Model) -> np.ndarray:
    return _MOMENTS if model.system.varies_in_time else np.zeros(1)


def _born_and_never_dying(model: Model, present: np.ndarray, flows: np.ndarray) -> np.ndarray:
    """The states among `present` that these flows fill from a birth, and lead to no death."""
    system = model.system
    counted = ~system.is_tally
    crowd = _CROWD * _scale(model) * present
    rates = np.nan_to_num(system.program.rates(crowd, model.arrays()[1][0], _times(model)))
    directions = np.sign(rates.mean(axis=0)) * flows
    moves = system.stoichiometry[counted] * directions
    # The last node is the outside, from which births come and to which deaths go.
    moves = np.vstack([moves, -moves.sum(axis=0)])
    links = (moves < 0).astype(float) @ (moves > 0).T
    reach = np.isfinite(shortest_path(links))
    is_born = reach[-1, :-1]
    can_die = reach[:-1, -1]
    trapped = np.zeros_like(present)
    trapped[counted] = is_born & ~can_die
    return trapped & present


def _outgrowing_deaths(model: Model, healthy: np.ndarray) -> np.ndarray:
    """The healthy states of each population whose Jacobian has a growing mode, even in a crowd."""
    program = model.system.program
    p = model.arrays()[1][0]
    crowd = _CROWD * _scale(model) * healthy
    jacobian = np.nan_to_num(np.mean([program.jacobian(crowd, p, t) for t in _times(model)], axis=0))
    growing = np.zeros_like(healthy)
    for group in structure.populations(program):
        inside = group & healthy
        if not inside.any():
            continue
        roots = np.linalg.eigvals(jacobian[np.ix_(inside, inside)])
        if roots.real.max() > _ROUNDING * np.abs(roots).max() + _NO_GROWTH:
            growing |= inside
    return growing


def _unused(model: Model) -> Iterator[Finding]:
    system = model.system
    formulas = [*system.rates, *system.supplied.values(), *model.derived.values()]
    if system.period is not None:
        formulas.append(system.period)
    used = system.uses(*formulas)
    for name in [name for name in model.parameters if name not in used]:
        yield Finding("unused parameter", f"{name} is in no flow. Use it or remove it.")


def _lacks_mark(model: Model) -> str:
    return "is not in 'infections'" if model.derivation else "lacks infection = true"


def _unmarked(model: Model) -> Iterator[Finding]:
    for number, flow in enumerate(model.flows, start=1):
        infects = flow.source and flow.source not in model.infected and flow.target in model.infected
        if infects and not flow.infection:
            yield Finding(
                "unmarked infection",
                f"flow {number} ({flow}) leads into an infected state but {_lacks_mark(model)}. Mark it, "
                f"or list {flow.source} in 'infected' if this is a relapse.",
            )
    yield from _infected_births(model)


def _infected_births(model: Model) -> Iterator[Finding]:
    """Births into an infected state that the infected cause. Shedding fills a state of no population."""
    system = model.system
    program = system.program
    healthy = ~system.infected & ~system.is_tally
    runs_without_infected = liveness.live_flows(model.system, healthy)
    unmarked_births = structure.births(program) & ~system.is_infection
    caused = unmarked_births & ~runs_without_infected
    for group in structure.populations(program):
        if not (group & healthy).any():
            continue
        enters = system.stoichiometry[group & system.infected].any(axis=0)
        for column in np.flatnonzero(caused & enters).tolist():
            yield Finding(
                "unmarked infection",
                f"flow {column + 1} ({model.flows[column]}) adds infected from outside, as infected births "
                f"do, but {_lacks_mark(model)}, so R0 does not count them as new cases. Mark it if it should."
                + _if_marked(model, column),
            )


def _if_marked(model: Model, column: int) -> str:
    """A sentence that gives R0 with and without the mark on this flow, if both have a value."""
    system = model.system
    p = model.arrays()[1]
    try:
        state = disease_free(model).state.to_numpy()[None]
    except AnalysisError:
        return ""
    F, V = matrices(system, state, p)
    slopes = system.program.rate_gradients(state, p, np.flatnonzero(system.infected))[0, column]
    born = np.outer(system.stoichiometry[system.infected, column], slopes)
    unmarked = spectral_radii(F, V)[0]
    marked = spectral_radii(F + born, V + born)[0]
    if system.varies_in_time or np.isnan(unmarked + marked):
        return ""
    return f" R0 is {unmarked:.4g} as it stands, and {marked:.4g} with the flow marked."


def _headcount(size: float) -> str:
    return f"{size:.0f}" if size >= 1000 else f"{size:.4g}"


def _changed_totals(rest: DiseaseFree) -> Iterator[Finding]:
    for total in rest.changed_totals:
        initial = _headcount(total.initial)
        supplied = _headcount(total.supplied)
        outcome = (
            "That would add people, so the table is set aside, and R0 is for the state at which the initial "
            "population settles. Remove the table."
            if set(total.states) & set(rest.set_aside)
            else f"R0 is for the total of {supplied}. Remove the table to use the initial values."
        )
        yield Finding(
            "changed total",
            f"without the disease the flows conserve {' + '.join(total.states)}, which is {initial} "
            f"at the start, but [disease_free] makes it {supplied}. {outcome}",
        )


def _nobody_to_infect(model: Model, rest: DiseaseFree) -> Iterator[Finding]:
    susceptible = rest.state[structure.susceptible(model.system.program)]
    if len(susceptible) and susceptible.max() <= _EMPTY * rest.state.max():
        yield Finding(
            "nobody to infect",
            f"nobody is in {', '.join(susceptible.index)} at the disease-free state, so R0 says nothing of "
            "an outbreak before then. To take R0 at the start, give that state under [disease_free].",
        )


def _thresholds(model: Model, endemic: list[Equilibrium] | None) -> Iterator[Finding]:
    generation = next_generation(model)
    rest = disease_free(model)
    yield from _changed_totals(rest)
    yield from _nobody_to_infect(model, rest)
    if not rest.is_equilibrium:
        yield Finding(
            "disease-free state is no equilibrium",
            f"{', '.join(rest.drifting)} still change at the disease-free state. R0 is computed there, but "
            "need not be a threshold.",
        )
    yield from _spillovers(model, generation, rest)
    if rest.is_equilibrium and generation.r0 < 1 and not model.system.varies_in_time:
        yield from _backward_bifurcation(model, generation, endemic)


def _spillovers(model: Model, generation: NextGeneration, rest: DiseaseFree) -> Iterator[Finding]:
    """Blocks below 1 that are fed by a block above 1, or by infections from outside the model."""
    feeds = (generation.F.abs() + generation.V.abs()).to_numpy().T > 0
    reach = np.isfinite(shortest_path(np.ascontiguousarray(feeds)))  # SciPy refuses any other layout

    def leads(sources: tuple[str, ...], targets: tuple[str, ...]) -> bool:
        rows = np.isin(model.infected, sources)
        columns = np.isin(model.infected, targets)
        return bool(reach[np.ix_(rows, columns)].any())

    for block in generation.blocks:
        sources = [
            f"{', '.join(other.states)} (at {other.r0:.4g})"
            for other in generation.blocks
            if other.r0 > 1 and leads(other.states, block.states)
        ]
        if leads(rest.drifting, block.states):
            sources.append("outside the model")
        if block.r0 < 1 and sources:
            yield Finding(
                "spillover",
                f"the block {', '.join(block.states)} is below 1 (at {block.r0:.4g}), yet infection persists "
                f"in it by spillover from {' and '.join(sources)}.",
            )


def _backward_bifurcation(
    model: Model, generation: NextGeneration, endemic: list[Equilibrium] | None
) -> Iterator[Finding]:
    if endemic is None:
        endemic = endemic_equilibria(model)
    if endemic:
        yield Finding(
            "backward bifurcation",
            f"{BACKWARD}: R0 is {generation.r0:.4g}, and there is an endemic equilibrium.",
        )
