"""Pontryagin's conditions for a control problem, as formulas that keep the model's definitions."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

import sympy
from sympy.core.symbol import Str

from lassa_engine.model import codegen, maths
from lassa_engine.model.expression import symbol
from lassa_engine.model.switches import Condition, Floor, If, Less, Mod
from lassa_tools.control.adjoint import Problem

_LETTERS = ("lambda", "psi", "xi", "eta", "zeta", "chi", "adjoint")
_NOT_SMOOTH = (Condition, Floor, Mod, sympy.Min, sympy.Max, sympy.Abs)


class Adjoint(sympy.Function):
    """The adjoint of a state, such as lambda_S. Its arguments are the letter and the state, as text."""

    is_real = True

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        letter, state = (maths.name(item.name) for item in self.args)
        return f"{letter}_{{{state}}}" + (f"^{{{exp}}}" if exp else "")


@dataclass(frozen=True)
class Derivation:
    """The formulas by the name of their state or control.

    `slopes` is dH/du. A control in `linear` has it as its switching function. One in `unbounded` has a
    Hamiltonian that is quadratic in it, and that formula is where the slope is 0.
    """

    hamiltonian: sympy.Expr
    adjoints: dict[str, sympy.Expr]
    equations: dict[str, sympy.Expr]
    slopes: dict[str, sympy.Expr]
    linear: list[str]
    unbounded: dict[str, sympy.Expr]
    has_jumps: bool


def opened(problem: Problem, formula: sympy.Expr, names: Collection[str]) -> sympy.Expr:
    """The formula, with those definitions written out that depend on any of the names."""
    for name, body in reversed(problem.definitions.items()):
        if codegen.sources([body], problem.definitions) & set(map(symbol, names)):
            formula = formula.xreplace({name: body})
    return formula


def derive(problem: Problem) -> Derivation:
    """H = L + lambda . x', the adjoint equations lambda' = -dH/dx, and what dH/du says of each control."""
    model, system = problem.model, problem.model.system
    letter = next(word for word in _LETTERS if not any(word in maths.name(name) for name in system.names))
    adjoints = {name: Adjoint(Str(letter), Str(name)) for name in model.states}
    # Each flow is worth the adjoint of where it goes, less that of where it comes from.
    worths = [sympy.Add(*map(_times, column, adjoints.values())) for column in system.stoichiometry.T]
    rates = [opened(problem, rate, problem.bounds) for rate in [problem.cost, *system.rates]]
    terms = list(zip(rates, [1, *worths], strict=True))

    def slope(name: str, sign: int = 1) -> sympy.Expr:
        by = _chain_rule(problem, symbol(name))
        total = sympy.Add(*(sympy.Mul(sign, by(rate), worth) for rate, worth in terms))
        return total.xreplace(
            {item: int(item) for item in total.atoms(sympy.Float) if float(item).is_integer()}
        )

    slopes = {name: slope(name) for name in problem.bounds}
    rough = {item for rate in rates for part in rate.atoms(*_NOT_SMOOTH) for item in part.free_symbols}
    linear, unbounded = [], {}
    for name, first in slopes.items():
        second = sympy.Integer(0) if symbol(name) in rough else first.diff(symbol(name))
        if symbol(name) not in rough and second == 0:
            linear.append(name)
        elif second != 0 and not second.has(symbol(name)) and not model.evaluate(second) < 0:
            unbounded[name] = -first.xreplace({symbol(name): sympy.S.Zero}) / second
    conditions = sympy.Tuple(*rates, *problem.definitions.values()).atoms(Condition, Floor, Mod)
    return Derivation(
        hamiltonian=sympy.Add(*(sympy.Mul(rate, worth) for rate, worth in terms)),
        adjoints=adjoints,
        equations={name: slope(name, -1) for name in model.states},
        slopes=slopes,
        linear=linear,
        unbounded=unbounded,
        has_jumps=bool(system.uses(*conditions) & set(model.states)),
    )


def _times(count: float, adjoint: sympy.Expr) -> sympy.Expr:
    return (int(count) if count.is_integer() else count) * adjoint


def _chain_rule(problem: Problem, variable: sympy.Symbol) -> Callable[[sympy.Expr], sympy.Expr]:
    """A function that differentiates by the variable, through the definitions and without opening them."""
    inner = {variable: sympy.S.One}

    def derivative(formula: sympy.Expr) -> sympy.Expr:
        total = sympy.Add(*(formula.diff(name) * inner[name] for name in formula.free_symbols & inner.keys()))
        # SymPy prints the step function as theta, which many models use as a name.
        return total.replace(sympy.Heaviside, lambda level, *_: If(Less(0, level), 1, 0))

    for name, body in problem.definitions.items():
        inner[name] = derivative(body)
    return derivative
