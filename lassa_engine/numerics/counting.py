"""Whose infections count in a peak or a total. Nothing else decides that.

A *population* is a group of states that flows join, such as people, or rodents. Populations are never added
up unless the model's `cases`, or the caller, names states in several.
"""

from collections.abc import Sequence

import numpy as np

from lassa_engine.errors import InputError
from lassa_engine.model.expression import resolve
from lassa_engine.model.model import Model
from lassa_engine.model.system import System
from lassa_engine.numerics import structure
from lassa_engine.numerics.blocks import block_of


def counted_states(model: Model, block: str | None = None) -> tuple[str, ...]:
    """The infected that peaks and totals count: a block, the model's `cases`, or the first population's."""
    return counted_populations(model)[0] if block is None else block_of(model, block)


def counted_populations(model: Model) -> list[tuple[str, ...]]:
    """The infected states of each population that has new infections, in the order of the states.

    With `cases`, there is one entry: those states and the infected ones that follow from them.
    """
    system = model.system
    if model.cases:
        return [system.named(_stages_of_cases(model) & system.infected)]
    infected_by_host = [system.named(host & system.infected) for host in host_populations(system)]
    return infected_by_host or [model.infected]


def host_populations(system: System) -> list[np.ndarray]:
    """The populations that have new infections."""
    entered = structure.targets(system.program, system.is_infection)
    return [
        population for population in structure.populations(system.program) if (population & entered).any()
    ]


def counted_infections(model: Model, block: str | None = None) -> np.ndarray:
    """One row that picks the new infections entering the `counted_states`."""
    return infection_weights(model, counted_states(model, block))


def infection_weights(model: Model, into: Sequence[str] | None = None) -> np.ndarray:
    """One row that picks the new infections entering the states `into`; by default the cases, or all.

    Where `into` names only later stages of a population, such as I of an SEIR model, it picks the flows by
    which anyone enters those stages.
    """
    system = model.system
    if into is None:
        into = counted_states(model) if model.cases else model.infected
    names = [resolve(name, model.states, "state") for name in ([into] if isinstance(into, str) else into)]
    named = np.isin(system.states, names)
    enters = (system.stoichiometry[named] > 0).any(axis=0)
    arrives = enters & ~(system.stoichiometry[named] < 0).any(axis=0)
    picked = np.zeros(len(model.flows), dtype=bool)
    for host in host_populations(system):
        in_host = system.stoichiometry[host].any(axis=0)
        infections = in_host & enters & system.is_infection
        picked |= infections if infections.any() else in_host & arrives
    if names and system.is_infection.any() and not picked.any():
        raise InputError(
            f"no new infection leads to {', '.join(names)}. Name states that new infections enter, such as "
            f"{entered_states(model, model.infected)[0]}, or later stages of them."
        )
    return picked[None].astype(float)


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
