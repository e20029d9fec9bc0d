"""Choose the flows that are new infections, in the sense of van den Driessche and Watmough (2002).

A mask of flows or of states is a vector of booleans. For a table of (flow, state) such as `enters`,
`enters @ states` is the flows that enter any of those states, and `flows @ enters` the states they enter.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse.csgraph import connected_components, shortest_path

from lassa_engine.model.equations.responses import responses
from lassa_engine.model.parts import Flow, Parameter
from lassa_engine.model.system import System


@dataclass(frozen=True)
class _Links:
    """Tables of (flow, state). `rises` and `falls` are known only for gains of the infected from outside."""

    leaves: np.ndarray
    enters: np.ndarray
    uses: np.ndarray
    rises: np.ndarray
    falls: np.ndarray
    infected: np.ndarray  # a mask of states

    @property
    def from_outside(self) -> np.ndarray:
        return np.asarray(~self.leaves.any(axis=1))

    @property
    def drivers(self) -> np.ndarray:
        """The infected states with which each flow rises."""
        return self.rises & self.infected

    @property
    def gains(self) -> np.ndarray:
        """The flows from outside into an infected state that the infected cause."""
        return self.from_outside & (self.enters @ self.infected) & self.drivers.any(axis=1)


def marked(system: System, flows: Sequence[Flow], inputs: Mapping[str, Parameter]) -> list[Flow]:
    """A new infection is a flow into an infected state that is one of these:

    - from a healthy state, unless it is the relapse of those who recovered;
    - from outside, at a rate that rises with a healthy state, or falls as its target fills, like y*(1 - x);
    - a birth to infected hosts, or any gain in a cycle of infected states that has no other infection.

    So progression, shedding and the growth of a pathogen that is shed are not.
    """
    initial = np.array([inputs[name].value for name in system.states])
    is_gain = (system.stoichiometry[system.infected] > 0).any(axis=0) & (system.stoichiometry >= 0).all(
        axis=0
    )
    rises, falls = responses(system, inputs, is_gain)
    links = _Links(
        leaves=system.stoichiometry.T < 0,
        enters=system.stoichiometry.T > 0,
        uses=np.array([np.isin(system.states, list(system.uses(rate))) for rate in system.rates]),
        rises=rises,
        falls=falls,
        infected=system.infected,
    )
    new = _from_the_healthy(links, initial) | _contacts_from_outside(links)
    new |= _infected_births(links, new)
    new |= _gains_of_closed_cycles(links, new)
    return [replace(flow, infection=bool(mark)) for flow, mark in zip(flows, new, strict=True)]


def _from_the_healthy(links: _Links, initial: np.ndarray) -> np.ndarray:
    """The flows from a healthy state to an infected one, other than relapses."""
    follows_infection = (links.leaves @ links.infected) @ links.enters
    has_births = links.from_outside @ links.enters
    can_move = (links.leaves.any(axis=1) & links.enters.any(axis=1)) @ links.leaves  # which a total cannot
    is_largest = initial >= initial[can_move].max(initial=0)
    recovered = follows_infection & ~has_births & ~is_largest

    falls_ill = (links.leaves @ ~links.infected) & (links.enters @ links.infected)
    needs_a_contact = links.uses @ links.infected
    is_relapse = (links.leaves @ recovered) & ~needs_a_contact
    return falls_ill & ~is_relapse


def _contacts_from_outside(links: _Links) -> np.ndarray:
    """Infections whose source has no equation, or does not lose by them."""
    rises_with_the_healthy = links.rises @ ~links.infected
    falls_as_its_target_fills = (links.falls & links.enters).any(axis=1)
    has_another_driver = (links.drivers & ~links.enters).any(axis=1)
    saturates = falls_as_its_target_fills & has_another_driver
    return links.gains & (rises_with_the_healthy | saturates)


def _infected_births(links: _Links, new: np.ndarray) -> np.ndarray:
    """Gains where the `new` infections enter, or in a stage of a host whose later stages cause them."""
    sources = (links.leaves & links.infected)[~new]
    targets = (links.enters & links.infected)[~new]
    leads_to = np.isfinite(shortest_path(sources.T @ targets))  # (state, state), by progression or by none

    entries = new @ links.enters
    after_infection = entries @ leads_to
    progresses = leads_to.sum(axis=1) > 1
    joins_them = progresses & (leads_to @ after_infection)  # as infected eggs do
    hosts = after_infection | joins_them

    later_stages = links.enters @ leads_to
    caused_by_a_later_stage = (links.drivers & later_stages).any(axis=1)
    born_to_a_host = (links.enters @ hosts) & caused_by_a_later_stage
    return links.gains & ((links.enters @ entries) | born_to_a_host)


def _gains_of_closed_cycles(links: _Links, new: np.ndarray) -> np.ndarray:
    """The gains of each cycle of infected states that neither a `new` infection nor other infected feed."""
    feeds = (links.uses & links.infected).T @ (links.enters & links.infected)
    _, labels = connected_components(feeds, connection="strong")
    found = np.zeros_like(new)
    for label in np.unique(labels[links.infected]):
        cycle = labels == label
        inflows = links.enters @ cycle
        from_other_infected = links.uses @ (links.infected & ~cycle)
        if not (inflows & (new | from_other_infected)).any():
            found |= inflows & links.gains
    return found
