"""The checks that a referee would make of a model."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse.csgraph import shortest_path

from lassa_core.analysis.disease_free import DiseaseFree, disease_free
from lassa_core.analysis.equilibria import Equilibrium, endemic_equilibria
from lassa_core.analysis.threshold import NextGeneration, next_generation
from lassa_engine.errors import AnalysisError
from lassa_engine.model.model import Model
from lassa_engine.numerics import structure
from lassa_tools.audit.finding import Finding
from lassa_tools.audit.growth import drains, unbounded
from lassa_tools.audit.marks import unmarked
from lassa_tools.audit.slips import slips

BACKWARD = "R0 < 1 is not enough to end the infection"
_EMPTY = 1e-12  # of the largest state


def review(model: Model, endemic: list[Equilibrium] | None = None) -> list[Finding]:
    """What a referee would query; empty if nothing. docs/your-model.md lists the checks.

    Args:
        model: The model.
        endemic: Its endemic equilibria, if they are at hand, to save finding them again.
    """
    findings = [*drains(model), *unbounded(model), *_unused(model), *unmarked(model), *slips(model)]
    try:
        findings += _thresholds(model, endemic)
    except AnalysisError as error:
        findings.append(Finding("no R0", str(error)))
    return findings


def _unused(model: Model) -> Iterator[Finding]:
    system = model.system
    formulas = [*system.rates, *system.supplied.values(), *model.derived.values()]
    if system.period is not None:
        formulas.append(system.period)
    used = system.uses(*formulas)
    for name in [name for name in model.parameters if name not in used]:
        yield Finding("unused parameter", f"{name} is in no flow. Use it or remove it.")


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
