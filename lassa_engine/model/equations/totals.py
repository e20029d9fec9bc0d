"""Find the states that are a total of others with an equation of their own, such as N' = L - mu*N - a*I.

Nobody moves between a total and its members. The members need not be all of it: many papers leave R out.
"""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress

import sympy
from scipy.cluster.hierarchy import DisjointSet

from lassa_engine.errors import InputError
from lassa_engine.model.equations.terms import Sum, Term, Terms, added, negated
from lassa_engine.model.expression import symbol
from lassa_engine.model.parts import Parameter
from lassa_engine.model.system import System

_ROUNDING = 1e-9  # of a total's initial value
_MOST_GROUPS = 4  # of which every choice is tried as the members; of more, each alone and all together


def totals(system: System, inputs: Mapping[str, Parameter]) -> dict[str, tuple[str, ...]]:
    """Each such state, with its members. It starts at their sum or above, and can never fall below it."""
    found = {}
    # Equations that are too long to multiply out are taken to have no further total.
    with suppress(InputError):
        search = _Search(system, inputs)
        for name in search.candidates():
            for members in search.choices(name):
                if search.is_total(name, members):
                    found[name] = members
                    break
    return found


class _Search:
    def __init__(self, system: System, inputs: Mapping[str, Parameter]) -> None:
        self.system = system
        self.initial = {name: inputs[name].value for name in system.states}
        self.infected = set(system.named(system.infected))
        self.terms = Terms(system, inputs)
        self.opened = Terms(system, inputs, keep_totals=False)
        self.slopes = dict(zip(system.states, system.equations, strict=True))
        self.gainers: dict[Term, set[str]] = defaultdict(set)
        self.losers: dict[Term, set[str]] = defaultdict(set)
        for name, slope in self.slopes.items():
            for term, number in self.terms.expanded(slope).items():
                (self.gainers if number > 0 else self.losers)[term].add(name)

    def candidates(self) -> list[str]:
        """The healthy states that are not empty, and lose nobody to an infected state by a contact."""
        susceptible = set()
        for term, losers in self.losers.items():
            drivers = {state.name for state in self.terms.drivers(term)}
            if self.gainers[term] & self.infected and drivers & self.infected:
                susceptible |= losers & drivers
        ruled_out = susceptible | self.infected
        return [name for name, value in self.initial.items() if value > 0 and name not in ruled_out]

    def choices(self, total: str) -> Iterator[tuple[str, ...]]:
        """The sets of whole groups that start with no more than the total, the largest first."""
        room = self.initial[total] * (1 + _ROUNDING)
        groups = [group for group in self._groups(total) if self._size(group) <= room]
        counts = range(len(groups), 0, -1) if len(groups) <= _MOST_GROUPS else [len(groups), 1]
        for count in counts:
            for chosen in itertools.combinations(groups, count):
                members = set().union(*chosen)
                is_population = len(members) > 1 or members <= self.infected
                if is_population and self._size(members) <= room:
                    yield tuple(name for name in self.slopes if name in members)

    def _size(self, states: set[str]) -> float:
        return sum(self.initial[name] for name in states)

    def _groups(self, total: str) -> list[set[str]]:
        """The other states, in groups that pass terms to each other. A tally, as of the dead, is in none."""
        left_out = {total, *self.system.named(self.system.is_tally)}
        joined = DisjointSet(name for name in self.slopes if name not in left_out)
        for term, losers in self.losers.items():
            for loser, gainer in itertools.product(losers - left_out, self.gainers[term] - left_out):
                joined.merge(loser, gainer)
        return joined.subsets()

    def is_total(self, total: str, members: tuple[str, ...]) -> bool:
        """Whether, while it equals their sum, it gains only what they gain, and loses no more than they."""
        as_sum = {symbol(total): sympy.Add(*map(symbol, members))}

        def slope(*names: str) -> Sum:
            written = (self.opened.written(self.slopes[name]).xreplace(as_sum) for name in names)
            return self.opened.cancelled(added(*map(self.opened.expanded, written)))

        own = slope(total)
        theirs = slope(*members)
        if any(number > 0 >= theirs.get(term, 0) for term, number in own.items()):
            return False
        surplus: dict[Term, Sum] = defaultdict(dict)  # by the factors that depend on states
        for term, number in added(own, negated(theirs)).items():
            surplus[self.opened.split(term)[1]][term] = number
        return all(self.opened.coefficient(terms)[0] >= 0 for terms in surplus.values())
