"""The checks that a referee would make of a model."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import shortest_path

from lassa_core.analysis.disease_free import DiseaseFree, disease_free
from lassa_core.analysis.equilibria import Equilibrium, endemic_equilibria
from lassa_core.analysis.threshold import next_generation
from lassa_engine.errors import AnalysisError
from lassa_engine.model.model import Model
from lassa_engine.numerics import structure
from lassa_engine.numerics.generations import matrices, spectral_radii

BACKWARD = "R0 < 1 is not enough to end the infection"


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


def _moments() -> np.ndarray:
    """Times at which to try rates that may vary."""
    return np.geomspace(0.01, 1000, 200)[:, None]


def _drains(model: Model) -> Iterator[Finding]:
    system, p = model.system, model.arrays()[1][0]
    points = structure.generic(6, len(model.states)) ** np.array([1, 1, 1, 8, 8, 8])[:, None] * _scale(model)
    for row, name in enumerate(model.states):
        emptied = points * (np.arange(len(model.states)) != row)
        rates = system.program.rates(emptied, p, _moments() if system.varies_in_time else 0.0)
        losing = (system.stoichiometry[row] * np.nan_to_num(rates) < 0).reshape(-1, len(model.flows))
        for column in np.flatnonzero(losing.any(axis=0)):
            flow = model.flows[column]
            yield Finding(
                "drains an empty state",
                f"flow {column + 1} ({flow}, at the rate {flow.rate}) still takes from {name} when {name} "
                f"is 0, so {name} can turn negative. Make the rate vanish with {name}.",
            )


def _unbounded(model: Model) -> Iterator[Finding]:
    """Far above any carrying capacity, do births outrun deaths, or is there no way to die?"""
    system, p = model.system, model.arrays()[1][0]
    program, counted = system.program, ~system.is_tally
    times = _moments()[:, 0] if system.varies_in_time else np.zeros(1)
    healthy, huge = counted & ~system.infected, 1e9 * _scale(model)
    growing = np.zeros(len(counted), dtype=bool)
    for present in (healthy, counted):
        rates = np.nan_to_num(program.rates(huge * present, p, times)).mean(axis=0)
        moves = (system.stoichiometry * np.sign(rates) * ~(system.is_infection & (present is healthy)))[
            counted
        ]
        # The last node is the outside, from which births come and to which deaths go.
        moves = np.vstack([moves, -moves.sum(axis=0)])
        reach = np.isfinite(shortest_path((moves < 0).astype(float) @ (moves > 0).T))
        growing[counted] |= reach[-1, :-1] & ~reach[:-1, -1] & present[counted]
    jacobian = np.nan_to_num(np.mean([program.jacobian(huge * healthy, p, t) for t in times], axis=0))
    for group in structure.populations(program):
        if (inside := group & healthy).any():
            roots = np.linalg.eigvals(jacobian[np.ix_(inside, inside)])
            growing |= inside & (roots.real.max() > 1e-9 * np.abs(roots).max() + 1e-15)
    if growing.any():
        yield Finding(
            "unbounded population",
            f"{', '.join(np.array(system.states)[growing])} can grow without bound, because births exceed "
            "deaths however large the population is. Add a death flow or limit the births.",
        )


def _unused(model: Model) -> Iterator[Finding]:
    system = model.system
    used = system.uses(
        *system.rates, *system.supplied.values(), *model.derived.values(), *filter(None, [system.period])
    )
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
    system, p = model.system, structure.generic(len(model.parameters))
    program, healthy = system.program, ~system.infected & ~system.is_tally
    caused = structure.births(program) & ~system.is_infection & ~structure.live_flows(program, healthy, p)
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
    system, p = model.system, model.arrays()[1]
    try:
        state = disease_free(model).state.to_numpy()[None]
    except AnalysisError:
        return ""
    F, V = matrices(system, state, p)
    slopes = system.program.rate_gradients(state, p, np.flatnonzero(system.infected))[0, column]
    born = np.outer(system.stoichiometry[system.infected, column], slopes)
    unmarked, marked = spectral_radii(F, V)[0], spectral_radii(F + born, V + born)[0]
    if system.varies_in_time or np.isnan(unmarked + marked):
        return ""
    return f" R0 is {unmarked:.4g} as it stands, and {marked:.4g} with the flow marked."


def _populations(model: Model, rest: DiseaseFree) -> Iterator[Finding]:
    for total in rest.changed_totals:
        initial, supplied = (
            f"{size:.0f}" if size >= 1000 else f"{size:.4g}" for size in (total.initial, total.supplied)
        )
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
    susceptible = rest.state[structure.susceptible(model.system.program)]
    if len(susceptible) and susceptible.max() <= 1e-12 * rest.state.max():
        yield Finding(
            "nobody to infect",
            f"nobody is in {', '.join(susceptible.index)} at the disease-free state, so R0 says nothing of "
            "an outbreak before then. To take R0 at the start, give that state under [disease_free].",
        )


def _thresholds(model: Model, endemic: list[Equilibrium] | None) -> Iterator[Finding]:
    generation, rest = next_generation(model), disease_free(model)
    yield from _populations(model, rest)
    if not rest.is_equilibrium:
        yield Finding(
            "disease-free state is no equilibrium",
            f"{', '.join(rest.drifting)} still change at the disease-free state. R0 is computed there, but "
            "need not be a threshold.",
        )
    feeds = (generation.F.abs() + generation.V.abs()).to_numpy().T > 0
    reach = np.isfinite(shortest_path(np.ascontiguousarray(feeds)))  # SciPy refuses any other layout
    imported = np.isin(model.infected, rest.drifting)
    for block in generation.blocks:
        reaches = reach[:, np.isin(model.infected, block.states)].any(axis=1)
        sources = [
            f"{', '.join(other.states)} (at {other.r0:.4g})"
            for other in generation.blocks
            if other.r0 > 1 and reaches[np.isin(model.infected, other.states)].any()
        ] + ["outside the model"] * bool((reaches & imported).any())
        if block.r0 < 1 and sources:
            yield Finding(
                "spillover",
                f"the block {', '.join(block.states)} is below 1 (at {block.r0:.4g}), yet infection persists "
                f"in it by spillover from {' and '.join(sources)}.",
            )
    if (
        rest.is_equilibrium
        and generation.r0 < 1
        and not model.system.varies_in_time
        and (endemic_equilibria(model) if endemic is None else endemic)
    ):
        yield Finding(
            "backward bifurcation",
            f"{BACKWARD}: R0 is {generation.r0:.4g}, and there is an endemic equilibrium.",
        )
