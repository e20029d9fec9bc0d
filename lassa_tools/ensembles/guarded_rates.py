"""Give a model's rates a value where a population has died out, as it can in a stochastic run.

A product with a factor of 0 is 0, even if it also divides by 0: with no rats, b*Ir/(Sr + Ir) infects nobody.
That holds term by term, so the other terms of a force of infection go on.
"""

from dataclasses import replace

import sympy

from lassa_engine.model.equations.printing import as_text
from lassa_engine.model.expression import MAX_LENGTH
from lassa_engine.model.model import Model
from lassa_engine.model.switches import If, LessOrEqual, Or
from lassa_engine.model.system import System

_NEGLIGIBLE = sympy.Float(1e-200)


def guarded(model: Model) -> Model:
    """The model with those products at 0. A rate that still has no value is NaN, and never infinite."""
    system = model.system
    guards = _Guards(system)
    # libRoadRunner fails to compile a definition that it first meets inside an `if`, so all are written out.
    rates = [system.written_out(rate) for rate in system.rates]
    if not any(guards.may_lack_a_value(rate) or rate.has(If) for rate in rates):
        return model

    def text(rate: sympy.Expr) -> str:
        safe = guards.added_to(rate)
        if guards.may_lack_a_value(rate):
            # libRoadRunner stops at NaN, but cannot draw from an infinite rate. The sine of infinity is NaN.
            safe += _NEGLIGIBLE * sympy.sin(safe, evaluate=False)
        return as_text(system, safe)

    flows = [replace(flow, rate=text(rate)) for flow, rate in zip(model.flows, rates, strict=True)]
    if any(len(flow.rate) > MAX_LENGTH for flow in flows):
        return model  # a run that meets 0/0 is then refused
    return Model(states=model.states, parameters=model.parameters, infected=model.infected, flows=flows)


class _Guards:
    def __init__(self, system: System) -> None:
        self.system = system
        self.infected = set(system.named(system.infected))

    def states_in(self, *items: sympy.Expr) -> set[str]:
        return self.system.uses(*items) & set(self.system.states)

    def may_lack_a_value(self, item: sympy.Expr) -> bool:
        """Whether it divides by something that depends on a state, or takes the logarithm of that."""
        is_singular = isinstance(item, sympy.log) or (item.is_Pow and not item.exp.is_positive)
        if is_singular and self.states_in(item.args[0]):
            return True
        return any(map(self.may_lack_a_value, item.args))

    def added_to(self, item: sympy.Expr, excused: set[str] | None = None) -> sympy.Expr:
        """The expression with its guards. With `excused`, only a lack of those states makes it 0."""
        if item.is_Atom or not self.may_lack_a_value(item):
            return item
        if item.is_Add:
            return self._sum(item)
        parts = [self.added_to(part) for part in item.args]
        rebuilt = item.func(*parts, evaluate=False)
        if not item.is_Mul:
            return rebuilt
        vanishing = [
            LessOrEqual(sympy.Abs(factor, evaluate=False), 0)
            for factor in parts
            if self._can_vanish(factor, excused)
        ]
        if not vanishing:
            return rebuilt
        return If(Or(*vanishing) if len(vanishing) > 1 else vanishing[0], 0, rebuilt)

    def _can_vanish(self, factor: sympy.Expr, excused: set[str] | None) -> bool:
        states = self.states_in(factor)
        if not states or self.may_lack_a_value(factor):
            return False
        return excused is None or bool(states & excused)

    def _sum(self, item: sympy.Expr) -> sympy.Expr:
        """In 1 - Sr/Nr, a share of 0 would make all of no rats infected. So that is left with no value."""
        losses = [term for term in item.args if term.could_extract_minus_sign()]
        gains = [term for term in item.args if term not in losses]
        excused = self.infected | self.states_in(*gains)
        return sympy.Add(*map(self.added_to, gains), *(self.added_to(term, excused) for term in losses))
