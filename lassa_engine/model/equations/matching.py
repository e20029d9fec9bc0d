"""Match what leaves one state with what arrives in another.

Terms are only moved about, never changed, so the flows add up to the equations whatever is matched.
"""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

import sympy
from scipy.cluster.hierarchy import DisjointSet

from lassa_engine.errors import InputError, located, quoted
from lassa_engine.model.equations.terms import (
    ONE,
    Sum,
    Term,
    Terms,
    added,
    divides,
    is_loss,
    is_within,
    negated,
)
from lassa_engine.model.equations.totals import totals
from lassa_engine.model.expression import parse, symbol
from lassa_engine.model.parts import Flow, Parameter
from lassa_engine.model.switches import If
from lassa_engine.model.system import System

_State: TypeAlias = sympy.Symbol
_MOST_GAINS = 12  # among which to look for those that add up to a loss
_ROUNDING = 1e-9  # of a loss: a smaller rest is no finding
_OVERDRAFT = 1e-5  # of a loss: by which its gains may exceed it, as shares that were typed rounded do


@dataclass
class _Part:
    source: _State | None
    target: _State | None
    terms: Sum
    infection: bool = False


class Matching:
    """The flows of a system that has one inflow for each state: its whole derivative."""

    def __init__(
        self, system: System, inputs: Mapping[str, Parameter], infections: Sequence[str] | None
    ) -> None:
        with located("equations"):
            self.terms = Terms(system, inputs)
        self.total_states = [symbol(name) for name in totals(system, inputs)]
        self.terms.totals.update(self.total_states)
        self.inputs = inputs
        self.slopes = dict(zip(map(symbol, system.states), system.equations, strict=True))
        self.order = {state: index for index, state in enumerate(self.slopes)}
        self.tallies = {state for state, tally in zip(self.slopes, system.is_tally, strict=True) if tally}
        self.parts: list[_Part] = []
        self.findings: list[str] = []
        with located("infections"):
            listed = {text: self.terms.expanded(parse(text, system.names)) for text in infections or ()}
        with located("equations"):
            self.left = {
                state: self.terms.cancelled(self.terms.expanded(slope))
                for state, slope in self.slopes.items()
            }
            for state in self.total_states:  # first, so that no other state's terms are matched with theirs
                self._take_births_and_deaths(state)
            self._take_infected_births(added(*listed.values()))
            for family in self._families():
                self._take_transfers(family)
            for state in self.slopes:
                self._take_births_and_deaths(state)
        self._find_lost_contacts()
        for text, terms in listed.items():
            self._mark(text, terms)

    def _take(self, source: _State | None, target: _State | None, terms: Sum) -> None:
        """Make these terms a part of a flow, and take them out of what is left of the two equations."""
        if terms:
            self.parts.append(_Part(source, target, terms))
        if source is not None:
            self._add_to(source, terms)
        if target is not None:
            self._add_to(target, negated(terms))

    def _add_to(self, state: _State, terms: Sum) -> None:
        left = self.left[state]
        for term, number in terms.items():
            left[term] = left.get(term, 0) + number
            if not left[term]:
                del left[term]

    def _take_infected_births(self, listed: Sum) -> None:
        """Set aside p*mu*I, where mu is a birth or death rate of the healthy: it does not lessen mu*I."""
        infected = self.terms.infected
        healthy = [state for state in self.slopes if state not in infected]
        vital = self._vital_rates(healthy)
        candidates = [(ill, term) for ill in self.slopes if ill in infected for term in self.left[ill]]
        for state, term in candidates:
            rate, moving = self.terms.split(term)
            parent = _only(moving)
            is_gain = self.left[state].get(term, 0) > 0
            if not is_gain or parent not in infected or self._loses(parent, term):
                continue
            if any(self._is_spared(other, rate) for other in healthy):
                continue
            bases = [
                base | moving
                for base, newborn in vital
                if divides(base, rate) and (newborn is None or self._loses(newborn, term))
            ]
            if bases or (parent == state and term in listed):
                self._take_birth(state, term, term.difference(moving, *bases), healthy)

    def _is_spared(self, state: _State, rate: Term) -> bool:
        """Whether a rate only lessens the state's own deaths, as u*mu does in -(1 - u)*mu*S."""
        own = rate | {(state, 1)}
        deaths = [term for term in self.left[state] if self._loses(state, term) and term > {(state, 1)}]
        return self.left[state].get(own, 0) > 0 and any(divides(death, own) for death in deaths)

    def _loses(self, state: _State, term: Term) -> bool:
        return self.left[state].get(term, 0) < 0

    def _vital_rates(self, healthy: Sequence[_State]) -> list[tuple[Term, _State | None]]:
        """The healthy's rates of birth and death. Where births make up for deaths, each has its newborn."""
        owners = Counter(term for terms in self.left.values() for term in terms)
        vital: list[tuple[Term, _State | None]] = []
        for state in healthy:
            for term, number in self.left[state].items():
                rate, moving = self.terms.split(term)
                if rate and owners[term] == 1 and _only(moving) in {state, *self.terms.totals}:
                    vital.append((rate, None))
                elif rate and number > 0 and _only(moving) in healthy:
                    vital.append((rate, state))
        return vital

    def _take_birth(self, state: _State, birth: Term, share: Term, healthy: Sequence[_State]) -> None:
        """The `share` that is born into an infected state, and the rest, who are born healthy."""
        whole = self._whole_birth(state, birth, share)
        self._take(None, state, whole)
        born = {*whole, *(term - share for term in whole)}
        for other in healthy:
            own = {term: number for term, number in self.left[other].items() if term in born}
            self._take(None, other, own)

    def _whole_birth(self, state: _State, birth: Term, share: Term) -> Sum:
        """A term of births, with the others of its `share` q, as in q*b*(1 - N/K)*I or q*(b - a*N)*I."""
        _, moving = self.terms.split(birth)
        whole = {}
        for term, number in self.left[state].items():
            is_removal = number < 0 and self.terms.split(term)[1] == moving
            if divides(birth, term) or (share and divides(share | moving, term) and not is_removal):
                whole[term] = number
        return whole

    def _families(self) -> list[dict[_State, Sum]]:
        """Terms that belong together, such as nu*E, p*nu*E and (1 - p)*nu*E, with each state's share."""
        shares: dict[Term, dict[_State, Fraction]] = defaultdict(dict)
        for state, terms in self.left.items():
            for term, number in terms.items():
                shares[term][state] = number
        gainers = {term: {state for state in shares[term] if shares[term][state] > 0} for term in shares}
        losers = {term: shares[term].keys() - gainers[term] for term in shares}
        net = {term: float(sum(shares[term].values())) for term in shares}

        def related(short: Term, long: Term) -> bool:
            if gainers[short] & losers[long] or losers[short] & gainers[long]:  # as in 1 - p
                return divides(short, long)
            if not net[short] < 0 < net[long] or not self.terms.split(short)[0]:
                return False
            return divides(short, long) or any(factor in self._summands(short) for factor, _ in long)

        def family(group: list[Term]) -> dict[_State, Sum]:
            members = sorted({state for term in group for state in shares[term]}, key=self.order.__getitem__)
            return {
                state: {term: shares[term][state] for term in group if state in shares[term]}
                for state in members
            }

        with_same_states = defaultdict(list)
        for term in shares:
            _, moving = self.terms.split(term)
            with_same_states[moving].append(term)
        return [family(group) for terms in with_same_states.values() for group in _groups(terms, related)]

    def _summands(self, term: Term) -> set[sympy.Expr]:
        """The parameters of which a term's own are the sum, as in k = "sigma + mu"."""
        formulas = [
            self.inputs[factor.name].formula
            for factor, _ in term
            if factor.is_Symbol and factor.name in self.inputs
        ]
        sums = [parse(formula, self.terms.system.names) for formula in formulas if formula]
        return {name for total in sums if total.is_Add for name in total.args}

    def _take_transfers(self, family: Mapping[_State, Sum]) -> None:
        """Send one state's loss to the states that gain by it. A count of cases gains, but takes no one."""
        any_term = next(term for terms in family.values() for term in terms)
        drivers = self.terms.drivers(any_term)
        losers = [state for state in family if self.terms.is_loss(family[state])]
        if not losers or len(family) == 1:
            return
        # In a term that only corrects another, as b does in (a - b)*S*I, the source gains.
        balanced = not self.terms.cancelled(added(*family.values()))
        source = max(
            family if balanced else losers,
            key=lambda state: (state in drivers, state in drivers - self.terms.infected, state in losers),
        )
        others = [state for state in family if state != source and (balanced or state not in losers)]
        others.sort(key=self.tallies.__contains__)
        targets = others if balanced else self._takers(family, source, others)
        for target in targets:
            self._take(source, target, family[target])
        if not balanced:
            self._take_rest(family, source, targets, [state for state in others if state not in targets])

    def _take_rest(
        self, family: Mapping[_State, Sum], source: _State, targets: list[_State], unpaid: list[_State]
    ) -> None:
        """What does not arrive leaves the model. That is a finding, unless the loss is a sum typed as one."""
        loss = negated(family[source])
        rest = added(loss, *(negated(family[state]) for state in targets))
        if targets:
            self._take(source, None, rest)
        if not rest or not any(self.terms.split(term)[0] and not self._summands(term) for term in loss):
            return
        leaves = f"{self._text(source, None, loss)} leaves {source}"
        if targets and self._size(rest) > _ROUNDING * abs(self._size(loss)):
            self.findings.append(
                f"{leaves}, but only part of it arrives in {', '.join(map(str, targets))}. "
                f"The rest, {self._text(source, None, rest)}, leaves the model."
            )
        for state in unpaid:
            if state not in self.tallies and family[state].keys() & loss.keys():
                self.findings.append(
                    f"{leaves}, which is too little for the {self._text(None, state, family[state])} that "
                    f"arrives in {state}. That comes from outside the model."
                )

    def _takers(self, family: Mapping[_State, Sum], source: _State, gainers: list[_State]) -> list[_State]:
        """The gainers that add up to the source's loss exactly, or else as many as it can pay for."""
        choices = [[state for state in gainers if state not in self.tallies]]
        if len(gainers) <= _MOST_GAINS:
            for count in range(len(gainers), 0, -1):
                choices += map(list, itertools.combinations(gainers, count))
        for choice in choices:
            if not added(family[source], *(family[state] for state in choice)):
                return choice
        takers = []
        room = -self._size(family[source]) * (1 + _OVERDRAFT)
        for state in gainers:
            size = self._size(family[state])
            if size <= room:
                takers.append(state)
                room -= size
        return takers

    def _size(self, terms: Sum) -> float:
        """A sum's coefficient at the model's values, with each factor that varies or switches at its peak."""
        size = 0.0
        for term, number in terms.items():
            peaks = (self.terms.own.peak(factor**power) for factor, power in self.terms.split(term)[0])
            size += float(number) * math.prod(peaks)
        return size

    def _take_births_and_deaths(self, state: _State) -> None:
        """What is left is a birth or a death. A term that curbs one, as in r*N*(1 - N/K), goes with it."""
        left = dict(self.left[state])
        parts = {term: self._split_with_switches_in_rate(term) for term in left}
        gains = {term for term in left if left[term] > 0}
        has_births = gains or any(part.source is None and part.target == state for part in self.parts)

        def is_crowding(term: Term) -> bool:
            return _only(parts[term][1] - {(state, 1)}) in self.terms.totals and (state, 1) in term

        def curbs(short: Term, long: Term) -> bool:
            rate, moving = parts[short]
            other_rate, other_moving = parts[long]
            if (short in gains) == (long in gains) or not divides(moving, other_moving):
                return False
            if moving == other_moving:
                return is_crowding(short) or (divides(rate, other_rate) and bool(rate or not moving))
            return bool(moving and short in gains and (rate & other_rate or not rate))

        for group in _groups(left, curbs):
            terms = {term: left[term] for term in group}
            is_curbed_birth = len({parts[term][1] for term in group}) > 1
            is_death = not is_curbed_birth and self.terms.is_loss(terms)
            is_own_loss = state in self.terms.drivers(group[0]) or state in self.total_states
            if is_death and (is_own_loss or not has_births):
                self._take(state, None, negated(terms))
            else:
                self._take(None, state, terms)

    def _split_with_switches_in_rate(self, term: Term) -> tuple[Term, Term]:
        """A switch on a state, as in g*(1 - tanh(I - K))*I, changes a rate. It makes no flow of its own."""
        rate, moving = self.terms.split(term)
        switches = frozenset(item for item in moving if isinstance(item[0], If | sympy.tanh))
        if switches == moving:  # nothing else would tie the term to a state
            return rate, moving
        return rate | switches, moving - switches

    def _find_lost_contacts(self) -> None:
        """A term such as beta*S*I that is typed one way where it leaves and another way where it arrives."""
        infected = self.terms.infected
        healthy = self.slopes.keys() - infected - self.terms.totals
        for part in self.parts:
            if part.source is not None or part.target not in infected or is_loss(part.terms):
                continue
            gains = [term for term, number in part.terms.items() if number > 0]
            factors = {factor for term in gains for factor, _ in term}
            for state in sorted(factors & healthy, key=str):
                self.findings.append(
                    f"{self._text(None, part.target, part.terms)} arrives in {part.target}, but no "
                    f"such term leaves {state}. Check that it is the same in both equations."
                )

    def _mark(self, text: str, listed: Sum) -> None:
        """Mark the gains of infected states that make up a listed term, or else that are shares of it."""
        gains = [part for part in self.parts if part.target in self.terms.infected]
        found = [part for part in gains if is_within(part.terms, listed)]
        if {term for part in found for term in part.terms} != listed.keys():
            found = self._shares_of(listed, gains)
        if not found:
            raise InputError(
                f"infections: {quoted(text)} is not among the gains of a state that is listed in 'infected'. "
                "Copy the term from that state's equation."
            )
        for part in found:
            part.infection = True

    def _shares_of(self, listed: Sum, gains: Sequence[_Part]) -> list[_Part]:
        """The gains such as p*beta*S*I of a listed beta*S*I; none, unless each listed term has a share."""
        wanted = [self.terms.split(term) for term, number in listed.items() if number > 0]

        def is_share(term: Term) -> bool:
            rate, moving = self.terms.split(term)
            return any(moving == own and divides(own_rate, rate) for own_rate, own in wanted)

        shares = [part for part in gains if all(map(is_share, part.terms))]
        covered = {self.terms.split(term)[1] for part in shares for term in part.terms}
        return shares if covered == {moving for _, moving in wanted} else []

    def _text(self, source: _State | None, target: _State | None, terms: Sum) -> str:
        typed = [sign * self.slopes[state] for state, sign in ((target, 1), (source, -1)) if state]
        return self.terms.text(terms, typed)

    def flows(self) -> list[Flow]:
        """One flow for each pair of states. An infected state's gains from outside stay apart."""
        merged: dict[tuple, list[Sum]] = defaultdict(list)
        for part in self.parts:
            apart = part.source is None and part.target in self.terms.infected
            rates = frozenset(self.terms.split(term)[0] for term in part.terms) if apart else ONE
            merged[part.source, part.target, part.infection, rates].append(part.terms)
        placed = []
        for (source, target, infection, _), sums in merged.items():
            terms = self.terms.cancelled(added(*sums))
            if not terms:
                continue
            if self._runs_backwards(source, terms):
                source, target = target, source
                terms = negated(terms)
                infection = False
            rate = self._text(source, target, terms)
            flow = Flow(source and source.name, target and target.name, rate, infection)
            placed.append((self._place(source, target), flow))
        return [flow for _, flow in sorted(placed, key=lambda item: item[0])]

    def _runs_backwards(self, source: _State | None, terms: Sum) -> bool:
        """Whether each term is negative. One of no known sign leaves the state with which it rises."""
        for term, number in terms.items():
            has_sign = self.terms.own.sign(self.terms.rate(term)) != 0
            if number > 0 or (not has_sign and source in self.terms.drivers(term)):
                return False
        return True

    def _place(self, source: _State | None, target: _State | None) -> tuple[int, bool, int]:
        """Flows go in the order of the states: each one's births, then its transfers, then its deaths."""
        return self.order[source or target], source is not None, self.order.get(target, len(self.order))


def _only(moving: Term) -> sympy.Expr | None:
    """The factor, if there is just one and its power is 1."""
    return next((factor for factor, power in moving if power == 1 and len(moving) == 1), None)


def _groups(terms: Iterable[Term], related: Callable[[Term, Term], bool]) -> list[list[Term]]:
    """The terms, in their order, in groups that `related` joins."""
    joined = DisjointSet(terms)
    for one, other in itertools.permutations(joined, 2):
        if related(one, other):
            joined.merge(one, other)
    groups = defaultdict(list)
    for term in joined:
        groups[joined[term]].append(term)
    return list(groups.values())
