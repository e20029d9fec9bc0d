"""Whose infections count in a peak or a total. Nothing else decides that."""

from collections.abc import Sequence

import numpy as np

from lassa_engine.model.expression import resolve
from lassa_engine.model.model import Model
from lassa_engine.model.system import System
from lassa_engine.numerics import structure
from lassa_engine.numerics.blocks import block_of


def counted_states(model: Model, block: str | None = None) -> tuple[str, ...]:
    """The infected that peaks and totals count: a block, the model's `cases`, or else the first host's."""
    if block is not None:
        return block_of(model, block)
    counted = _stages_of_cases(model) if model.cases else _first_host(model.system)
    return model.system.named(counted & model.system.infected)


def counted_infections(model: Model, block: str | None = None) -> np.ndarray:
    """One row that picks the new infections entering the `counted_states`."""
    return infection_weights(model, counted_states(model, block))


def infection_weights(model: Model, into: Sequence[str] | None = None) -> np.ndarray:
    """One row that picks the new infections entering the states `into`; by default the cases, or all."""
    if into is None:
        into = counted_states(model) if model.cases else model.infected
    targets = [resolve(name, model.states, "state") for name in into]
    return np.array([[float(flow.infection and flow.target in targets) for flow in model.flows]])


def entered_states(model: Model, into: Sequence[str] | None = None) -> tuple[str, ...]:
    """The states that those new infections enter."""
    picked = zip(model.flows, infection_weights(model, into)[0], strict=True)
    return tuple(dict.fromkeys(str(flow.target) for flow, weight in picked if weight))


def _stages_of_cases(model: Model) -> np.ndarray:
    """The states named in `cases`, and the infected states that follow from them."""
    system = model.system
    onward = structure.leads(system.program) & system.infected
    stages = structure.reached(onward, np.isin(system.states, model.cases))
    if (stages & structure.targets(system.program, system.is_infection)).any():
        return stages
    return structure.reached(onward.T, stages)  # back to where the infections enter


def _first_host(system: System) -> np.ndarray:
    """The first population that gets infected, with those of its kind: ages and places, not rodents."""
    hosts = [
        population
        for population in structure.populations(system.program)
        if _names_in(system, population, system.is_infection)
    ]
    if not hosts:
        return system.infected
    alike = np.array([[one is other or _of_one_kind(system, one, other) for other in hosts] for one in hosts])
    like_the_first = structure.reached(alike, np.arange(len(hosts)) == 0)
    return np.array(hosts)[like_the_first].any(axis=0)


def _names_in(system: System, population: np.ndarray, flows: np.ndarray) -> set[str]:
    """The names in the rates of those `flows` that touch a population."""
    touching = flows & system.stoichiometry[population].any(axis=0)
    return system.uses(*(system.rates[flow] for flow in np.flatnonzero(touching)))


def _of_one_kind(system: System, one: np.ndarray, other: np.ndarray) -> bool:
    """Whether they share a parameter outside infection, or each infects both itself and the other."""
    shared = _names_in(system, one, ~system.is_infection) & _names_in(system, other, ~system.is_infection)
    if shared.intersection(system.parameters):
        return True
    return all(_infects(system, source, target) for source in (one, other) for target in (one, other))


def _infects(system: System, source: np.ndarray, target: np.ndarray) -> bool:
    healthy = structure.generic(len(system.states)) * ~system.infected
    p = structure.generic(len(system.parameters))
    slopes = system.program.rate_gradients(healthy, p, np.flatnonzero(source & system.infected))
    takes_from_target = (system.stoichiometry[target] < 0).any(axis=0)
    return bool((slopes[system.is_infection & takes_from_target] > 0).any())
