"""Multiply equations out into terms, however they were grouped, and write sums of terms as text again."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache

import sympy

from lassa_engine.errors import InputError
from lassa_engine.model import codegen
from lassa_engine.model.equations.printing import as_text
from lassa_engine.model.equations.signs import NUDGE, Bounds, Interval, own_values
from lassa_engine.model.expression import symbol
from lassa_engine.model.parts import Parameter
from lassa_engine.model.switches import If, Less, LessOrEqual
from lassa_engine.model.system import System

Term = frozenset[tuple[sympy.Expr, int]]  # a product of factors, each with its power
Sum = dict[Term, Fraction]  # terms, each with its number
ONE: Term = frozenset()
_MOST_IN_COEFFICIENT = 64  # a longer product of sums of parameters is left in its brackets
_MOST_IN_PRODUCT = 10_000  # the same, for a product of any sums
_MOST_IN_ALL = 300_000  # beyond this the equations are refused, since time and memory grow with the terms
_HIGHEST_POWER_OF_TERM = 9  # a higher power stays one factor, so that its exact number stays short
_HIGHEST_POWER_OF_SUM = 3  # a higher power stays in its brackets
_MOST_DECIMALS = 30  # a fraction with at most this many is written as a decimal
_ROUNDING = 1e-12  # of the terms of a coefficient: a smaller sum of them is 0


def added(*sums: Sum) -> Sum:
    total: Sum = {}
    for term, number in (item for part in sums for item in part.items()):
        total[term] = total.get(term, 0) + number
    return {term: number for term, number in total.items() if number}


def negated(terms: Sum) -> Sum:
    return {term: -number for term, number in terms.items()}


def product(one: Term, other: Term, power: int = 1) -> Term:
    powers = Counter(dict(one))
    powers.update({factor: power * own for factor, own in other})
    return frozenset(item for item in powers.items() if item[1])


def divides(short: Term, long: Term) -> bool:
    powers = dict(long)
    return all(powers.get(factor, 0) / power >= 1 for factor, power in short)


def is_within(part: Sum, whole: Sum) -> bool:
    return part.items() <= whole.items()


def is_loss(terms: Sum) -> bool:
    """Whether the shortest terms are negative, as they are in -(1 - p)*nu."""
    lengths = {term: sum(abs(power) for _, power in term) for term in terms}
    shortest = min(lengths.values())
    return sum(number for term, number in terms.items() if lengths[term] == shortest) < 0


class Terms:
    """The algebra of one model. Functions, denominators and whole populations, such as N, stay one factor.

    Two spellings of a rate give the same terms. A factor that is negative at the model's own values, such as
    log(1 - p), hands its sign to the term's number. A guard that changes nothing, like max(I, 0), is dropped.
    """

    def __init__(
        self, system: System, inputs: Mapping[str, Parameter] | None = None, keep_totals: bool = True
    ) -> None:
        self.system = system
        self.own = Bounds.at(system, own_values(system, inputs)) if inputs else Bounds(system, {})
        self.always = Bounds.whatever_the_values(system, inputs) if inputs else self.own
        self.at_start = Bounds.at(system, _start(system, inputs)) if inputs else self.own
        self.guards: set[sympy.Expr] = set()  # the conditions that were left out, such as 0 < I
        self.states = set(map(symbol, system.states))
        self.infected = {
            symbol(name) for name, ill in zip(system.states, system.infected, strict=True) if ill
        }
        self.written = cache(self._written)
        self.expanded = cache(self._expanded)
        self.states_in = cache(self._states_in)
        self.typed: dict[sympy.Expr, sympy.Expr] = {}  # each factor as it was first typed
        self.count = 0
        self.totals = self._whole_populations() if keep_totals else set()
        self.survivals: set[sympy.Expr] = set()
        survivals = self._survivals()
        if survivals:  # which change how the equations are multiplied out
            self.survivals = survivals
            self.expanded = cache(self._expanded)

    def _whole_populations(self) -> set[sympy.Expr]:
        """The sums of healthy and infected states that occur in the equation of a healthy member."""
        definitions = self.system.definitions
        totals = set()
        for state, slope in zip(map(symbol, self.system.states), self.system.equations, strict=True):
            if state in self.infected:
                continue
            used = codegen.sources([slope], definitions) & definitions.keys()
            for total in map(self.written, slope.atoms(sympy.Add) | used):
                members = set(total.args) if total.is_Add else set()
                if state in members and members <= self.states and members & self.infected:
                    totals.add(total)
        return totals

    def _survivals(self) -> set[sympy.Expr]:
        """The factors such as exp(-g) in (1 - exp(-g))*I, where the whole bracket is one rate."""
        found = set()
        for terms in map(self.expanded, self.system.equations):
            for term, number in terms.items():
                for factor, power in term:
                    is_power = factor.is_Pow or isinstance(factor, sympy.exp)
                    if not is_power or self.states_in(factor) or not self.always.sign(factor.exp):
                        continue
                    if terms.get(term - {(factor, power)}, 0) / number <= -1:
                        found.add(factor)
        return found

    def _written(self, item: sympy.Expr) -> sympy.Expr:
        definitions = self.system.definitions
        return item.xreplace(
            {name: self.written(definitions[name]) for name in item.free_symbols & definitions.keys()}
        )

    def _states_in(self, factor: sympy.Expr) -> set[sympy.Symbol]:
        return self.written(factor).free_symbols & self.states

    def split(self, term: Term) -> tuple[Term, Term]:
        """The factors that depend on no state, and those that do."""
        moving = frozenset(item for item in term if self.states_in(item[0]))
        return term - moving, moving

    def drivers(self, term: Term) -> set[sympy.Symbol]:
        """The states in a term's numerator, other than as part of a whole population."""
        return set().union(
            *(self.states_in(factor) for factor, power in term if power > 0 and factor not in self.totals)
        )

    def _factor(self, item: sympy.Expr, power: int = 1) -> Sum:
        sign = -1 if self._is_negative(item) else 1
        factor = self.written(sign * item)
        self.typed.setdefault(factor, sign * item)
        return {frozenset({(factor, power)}): Fraction(sign) ** power}

    def _is_negative(self, factor: sympy.Expr) -> bool:
        """For a logarithm that could have either sign, such as log(S/N), the initial values decide."""
        sign = self.own.sign(factor)
        if not sign and isinstance(factor, sympy.log):
            sign = self.at_start.sign(factor)
        return sign < 0

    def coefficient(self, terms: Sum) -> Interval:
        """The bounds over time of a sum without its states, at the model's own values."""
        ends = [
            sorted(float(number) * end for end in self.own.of(self.rate(term)))
            for term, number in terms.items()
        ]
        noise = _ROUNDING * sum(abs(end) for pair in ends for end in pair if math.isfinite(end))
        low, high = (sum(side) for side in zip(*ends, strict=True))
        return (0.0 if abs(low) <= noise else low), (0.0 if abs(high) <= noise else high)

    def rate(self, term: Term) -> sympy.Expr:
        """The product of the factors that depend on no state."""
        return sympy.Mul(*(factor**power for factor, power in self.split(term)[0]))

    def is_loss(self, terms: Sum) -> bool:
        """Whether terms in the same states are a loss. If the values leave it open, their form decides."""
        low, high = self.coefficient(terms)
        if (low < 0) == (high > 0):
            return is_loss(terms)
        return low < 0

    def _expanded(self, item: sympy.Expr) -> Sum:
        if item.is_Number:
            number = Fraction(item.p, item.q) if item.is_Rational else Fraction(f"{float(item):.15g}")
            return {ONE: number} if number else {}
        if self.written(item) in self.totals:
            return self._factor(item)
        if self.written(item) in self.survivals:
            return {ONE: Fraction(1)} | self._factor(item - 1)
        if item in self.system.definitions:
            return self.expanded(self.system.definitions[item])
        if item.is_Add:
            return self._counted(added(*map(self.expanded, item.args)))
        if item.is_Mul:
            return self._multiplied(item.args)
        inside = self._clipped(item)
        if inside is not None:
            return self.expanded(inside)
        if isinstance(item, If) and not _is_side(item):
            condition, then, otherwise = item.args
            sides = ([If(condition, 1, 0), then], [If(condition, 0, 1), otherwise])
            return added(*map(self._multiplied, sides))
        if item.is_Pow and item.exp.is_Integer:
            return self._raised(item.base, int(item.exp))
        return self._factor(item)

    def _clipped(self, item: sympy.Expr) -> sympy.Expr | None:
        """The x of max(x, 0) or abs(x), if no values could make it negative."""
        inside = [part for part in item.args if not part.is_zero]
        is_clip = isinstance(item, sympy.Max | sympy.Abs) and len(inside) == 1
        return inside[0] if is_clip and self.always.of(inside[0])[0] >= 0 else None

    def _unguarded(self, term: Term, number: Fraction) -> Sum:
        """The term without a condition such as I > 0, if it vanishes with I anyway."""
        for side, power in term:
            if _is_side(side) and power > 0 and self._is_guard(side.args[0], term):
                condition, then, _ = side.args
                self.guards.add(condition)
                return self._unguarded(term - {(side, power)}, number) if then == 1 else {}
        return {term: number}

    def _is_guard(self, condition: sympy.Expr, term: Term) -> bool:
        if not isinstance(condition, Less | LessOrEqual) or not condition.args[0].is_zero:
            return False
        guarded = condition.args[1]
        members = set(sympy.Add.make_args(guarded))
        above = {factor for factor, power in term if power > 0}
        return members <= self.states and bool(above & {guarded, *members})

    def _raised(self, base: sympy.Expr, power: int) -> Sum:
        terms = self.expanded(base)
        if len(terms) == 1 and abs(power) <= _HIGHEST_POWER_OF_TERM and not self.written(base).has(If):
            return {product(ONE, term, power): number**power for term, number in terms.items()}
        if 0 < power <= _HIGHEST_POWER_OF_SUM:
            return self._multiplied([base] * power)
        return self._factor(base, power)

    def _multiplied(self, factors: Sequence[sympy.Expr]) -> Sum:
        sums = [self.expanded(factor) for factor in factors]

        def keep_brackets_beyond(most: int, indices: Sequence[int]) -> None:
            if math.prod(len(sums[index]) for index in indices) > most:
                for index in indices:
                    if len(sums[index]) > 1:
                        sums[index] = self._factor(factors[index])

        constant = [index for index, factor in enumerate(factors) if not self.states_in(factor)]
        keep_brackets_beyond(_MOST_IN_COEFFICIENT, constant)
        keep_brackets_beyond(_MOST_IN_PRODUCT, range(len(factors)))
        result = {ONE: Fraction(1)}
        for part in sorted(sums, key=len):
            result = added(*({product(a, b): m * n} for a, m in result.items() for b, n in part.items()))
        return self._counted(added(*(self._unguarded(*item) for item in result.items())))

    def _counted(self, terms: Sum) -> Sum:
        self.count += len(terms)
        if self.count > _MOST_IN_ALL:
            raise InputError(
                f"multiplied out, they are beyond the limit of {_MOST_IN_ALL:,} terms. Write flows."
            )
        return terms

    def cancelled(self, terms: Sum) -> Sum:
        """The sum with a*x/(x + y) + a*y/(x + y) as a, so that a common denominator hides no term."""
        over = Counter(factor for term in terms for factor, power in term if power < 0 and factor.is_Add)
        terms = dict(terms)
        for below in sorted((below for below in over if over[below] >= len(below.args)), key=str):
            terms = self._divided_out(terms, below)
        return terms

    def _divided_out(self, terms: Sum, below: sympy.Expr) -> Sum:
        """Cancel the denominator `below` wherever the terms over it hold a whole multiple of it."""
        divisor = added(*map(self.expanded, below.args))
        first, scale = next(iter(divisor.items()), (ONE, 1))
        as_factor = frozenset({(below, 1)})
        starts = [term for term in terms if dict(term).get(below, 0) < 0 and divides(first, term)]
        for term in starts:
            quotient = product(term, first, -1)
            number = terms.get(term, Fraction(0)) / scale
            multiple = {product(quotient, part): number * own for part, own in divisor.items()}
            if is_within(multiple, terms):
                terms = added(terms, negated(multiple), {product(quotient, as_factor): number})
        return terms

    def text(self, terms: Sum, typed: Iterable[sympy.Expr] = ()) -> str:
        """A sum as a rate, in the brackets and definitions of the `typed` expressions where those fit."""
        left = dict(terms)
        pieces = []
        waiting = list(typed)[::-1]
        while waiting and left:
            piece = waiting.pop()
            own = self.expanded(piece)
            if own and is_within(own, left):
                pieces.append(piece)
                left = added(left, negated(own))
            elif any(left.get(term) == number for term, number in own.items()):
                waiting += self._opened(piece)
        pieces += [self._rebuilt(term, number) for term, number in left.items()]
        return as_text(self.system, _tidy(pieces))

    def _opened(self, item: sympy.Expr) -> list[sympy.Expr]:
        """An expression's summands, after opening its longest bracket or definition."""
        factors = list(sympy.Mul.make_args(item))
        longest = max(factors, key=lambda factor: len(self.expanded(factor)))
        factors.remove(longest)
        if not longest.is_Add and longest not in self.system.definitions:
            return []
        summands = sympy.Add.make_args(self.system.definitions.get(longest, longest))
        return [sympy.Mul(*factors, summand) for summand in summands]

    def _rebuilt(self, term: Term, number: Fraction) -> sympy.Expr:
        is_decimal = number.denominator > 1 and 10**_MOST_DECIMALS % number.denominator == 0
        size = float(number) if is_decimal else sympy.Rational(number)
        sides = {factor for factor, power in term if power > 0 and _is_side(factor)}
        result = sympy.Mul(
            size, *(self.typed.get(factor, factor) ** power for factor, power in term if factor not in sides)
        )
        for side in sorted(sides, key=str):  # a branch that is not taken need have no value
            condition, then, otherwise = side.args
            result = If(condition, then * result, otherwise * result)
        may_lack_a_value = any(power < 0 or not factor.is_Symbol for factor, power in self.split(term)[1])
        for condition in sorted(self.guards, key=str):
            if may_lack_a_value and self._is_guard(condition, term):
                result = If(condition, result, 0)
        return result


def _start(system: System, inputs: Mapping[str, Parameter]) -> dict[str, float]:
    """The parameters and the initial values, with a few in each empty state."""
    few = NUDGE * (max(inputs[name].value for name in system.states) or 1.0)
    return own_values(system, inputs) | {name: inputs[name].value or few for name in system.states}


def _is_side(factor: sympy.Expr) -> bool:
    """Whether a factor is 1 on one side of a switch and 0 on the other."""
    return isinstance(factor, If) and set(factor.args[1:]) == {0, 1}


def _tidy(pieces: Sequence[sympy.Expr]) -> sympy.Expr:
    """The sum, with the factors that all pieces share taken out."""
    factors = [set(sympy.Mul.make_args(piece)) for piece in pieces]
    shared = set.intersection(*factors) - {sympy.S.NegativeOne}
    rest = sympy.Add(*(sympy.Mul(*(own - shared)) for own in factors))
    return sympy.Mul(*shared, rest)
