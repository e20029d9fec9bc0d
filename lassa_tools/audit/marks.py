"""A referee's check for flows that look like new infections, and are not marked as such."""

from collections.abc import Iterator

import numpy as np

from lassa_core.analysis.disease_free import disease_free
from lassa_engine.errors import AnalysisError
from lassa_engine.model.model import Model
from lassa_engine.numerics import structure
from lassa_engine.numerics.generations import matrices, spectral_radii
from lassa_engine.numerics.liveness import live_flows
from lassa_tools.audit.finding import Finding


def _lacks_mark(model: Model) -> str:
    return "is not in 'infections'" if model.derivation else "lacks infection = true"


def unmarked(model: Model) -> Iterator[Finding]:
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
    runs_without_infected = live_flows(system, healthy)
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
    as_it_stands = spectral_radii(F, V)[0]
    marked = spectral_radii(F + born, V + born)[0]
    if system.varies_in_time or np.isnan(as_it_stands + marked):
        return ""
    return f" R0 is {as_it_stands:.4g} as it stands, and {marked:.4g} with the flow marked."
