"""Choose the flows that are new infections, in the sense of van den Driessche and Watmough (2002)."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from scipy.sparse.csgraph import connected_components, shortest_path

from lassa_engine.model.parts import Flow, Parameter
from lassa_engine.model.system import System


def marked(system: System, flows: Sequence[Flow], inputs: Mapping[str, Parameter]) -> list[Flow]:
    """A new infection is a flow into an infected state that is one of these:

    - from a healthy state, unless it is the relapse of those who recovered;
    - from outside, at a rate that rises with a healthy state, or falls as its target fills, like y*(1 - x);
    - a birth to infected hosts, or any gain in a cycle of infected states that has no other infection.

    So progression, shedding and the growth of a pathogen that is shed are not.
    """
    infected, leaves, enters = system.infected, system.stoichiometry.T < 0, system.stoichiometry.T > 0
    infects, from_outside = enters @ infected, ~leaves.any(axis=1)
    uses = np.array([np.isin(system.states, list(system.uses(rate))) for rate in system.rates])
    initial = np.array([inputs[name].value for name in system.states])
    recovered = (
        enters[leaves @ infected].any(axis=0) & ~enters[from_outside].any(axis=0) & (initial < initial.max())
    )
    new = infects & (leaves @ ~infected) & (uses @ infected | ~(leaves @ recovered))

    rises, falls = _responses(system, initial, inputs)
    drivers = rises & infected
    gains = infects & from_outside & drivers.any(axis=1)
    saturates = (falls & enters).any(axis=1) & (drivers & ~enters).any(axis=1)
    new |= gains & (rises @ ~infected | saturates)

    leads_to = np.isfinite(shortest_path((leaves & infected)[~new].T @ (enters & infected)[~new]))
    entries = enters[new].any(axis=0)
    by_later_stage = (drivers & (enters @ leads_to)).any(axis=1)
    is_host = (leads_to @ (entries @ leads_to)) & (leads_to.sum(axis=1) > 1) | entries @ leads_to
    new |= gains & (enters @ entries | (enters @ is_host) & by_later_stage)

    labels = connected_components((uses & infected).T @ (enters & infected), connection="strong")[1]
    for cycle in labels == np.unique(labels[infected])[:, None]:
        inflows = enters @ cycle
        if not (inflows & (new | uses @ (infected & ~cycle))).any():
            new |= inflows & gains
    return [replace(flow, infection=bool(mark)) for flow, mark in zip(flows, new, strict=True)]


def _responses(
    system: System, initial: np.ndarray, inputs: Mapping[str, Parameter]
) -> tuple[np.ndarray, np.ndarray]:
    """Whether each flow rises, and whether it falls, with each state while the infection is rare."""
    scale = initial.max() or 1.0
    start = np.where(system.infected, 1e-6 * scale, np.maximum(initial, 1e-3 * scale))
    p = np.array([inputs[name].value or 1e-3 for name in system.parameters])
    rises = falls = np.zeros(system.stoichiometry.T.shape, dtype=bool)
    times = np.geomspace(0.01, 1e4, 30) if system.varies_in_time else [0.0]
    for x, t in itertools.product([start, start / 1000], times):  # logistic births may be 0 at the start
        changes = system.program.rate_gradients(x, p, range(len(x)), t) * x
        noise = 1e-13 * np.abs(system.program.rates(x, p, t))[:, None]
        rises, falls = rises | (changes > noise), falls | (changes < -noise)
    return rises, falls
