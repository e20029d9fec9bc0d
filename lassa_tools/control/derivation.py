"""Pontryagin's conditions for a control problem, as formulas that keep the model's definitions."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

import sympy
from sympy.core.symbol import Str

from lassa_engine.model import codegen, maths
from lassa_engine.model.expression import symbol
from lassa_engine.model.model import Model
from lassa_engine.model.switches import Condition, Floor, If, Less, Mod
from lassa_tools.control.problem import Problem

_LETTERS = ("lambda", "psi", "xi", "eta", "zeta", "chi", "adjoint")  # for the adjoints, by preference
_JUMPS = (Condition, Floor, Mod)
_NOT_SMOOTH = (*_JUMPS, sympy.Min, sympy.Max, sympy.Abs)


class Adjoint(sympy.Function):
    """The adjoint of a state, such as lambda_S. Its arguments are the letter and the state, as text."""

    is_real = True

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        letter, state = (maths.name(item.name) for item in self.args)
        return f"{letter}_{{{state}}}" + (f"^{{{exp}}}" if exp else "")


@dataclass(frozen=True)
class Derivation:
    """Pontryagin's conditions. Each dictionary is by the name of a state or a control.

    Attributes:
        hamiltonian: H.
        adjoints: The symbol of each state's adjoint.
        equations: The derivative in time of each adjoint, -dH/dx.
        slopes: dH/du for each control.
        linear: The controls in which H is linear. Their slope is their switching function.
        unbounded: For each control in which H is quadratic, the value at which its slope is 0.
        has_jumps: Whether a state can make a rate jump, and so make the adjoints jump.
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
    symbols = set(map(symbol, names))
    for name, body in reversed(problem.definitions.items()):
        if codegen.sources([body], problem.definitions) & symbols:
            formula = formula.xreplace({name: body})
    return formula


def derive(problem: Problem) -> Derivation:
    """H = L + lambda . x', the adjoint equations lambda' = -dH/dx, and what dH/du says of each control."""
    model = problem.model
    adjoints = _adjoints(model)
    # H is the sum of each rate times its worth. The running cost is one of the rates, and is worth 1.
    rates = [opened(problem, rate, problem.bounds) for rate in [problem.cost, *model.system.rates]]
    worths = [sympy.S.One, *_flow_worths(model, adjoints)]
    terms = list(zip(rates, worths, strict=True))

    def hamiltonian_slope(name: str, sign: int = 1) -> sympy.Expr:
        """The sign goes into each term, so that -dH/dx is printed as a plain sum."""
        derivative = _chain_rule(problem, symbol(name))
        slope = sympy.Add(*(sympy.Mul(sign, derivative(rate), worth) for rate, worth in terms))
        return _with_whole_numbers(slope)

    slopes = {name: hamiltonian_slope(name) for name in problem.bounds}
    curvatures = {name: slopes[name].diff(symbol(name)) for name in _smooth_controls(problem, rates)}
    jumps = sympy.Tuple(*rates, *problem.definitions.values()).atoms(*_JUMPS)
    return Derivation(
        hamiltonian=sympy.Add(*(sympy.Mul(rate, worth) for rate, worth in terms)),
        adjoints=adjoints,
        equations={name: hamiltonian_slope(name, sign=-1) for name in model.states},
        slopes=slopes,
        linear=[name for name, curvature in curvatures.items() if curvature == 0],
        unbounded=_minima_of_parabolas(model, slopes, curvatures),
        has_jumps=bool(model.system.uses(*jumps) & set(model.states)),
    )


def _adjoints(model: Model) -> dict[str, sympy.Expr]:
    """A symbol for each state's adjoint, with the first letter that is in none of the model's names."""
    printed_names = [maths.name(name) for name in model.system.names]
    free_letters = (letter for letter in _LETTERS if not any(letter in name for name in printed_names))
    letter = next(free_letters)
    return {state: Adjoint(Str(letter), Str(state)) for state in model.states}


def _flow_worths(model: Model, adjoints: dict[str, sympy.Expr]) -> list[sympy.Expr]:
    """Each flow is worth the adjoint of where it goes, less that of where it comes from."""
    worths = []
    for signs in model.system.stoichiometry.T:  # 1 at the flow's target, -1 at its source, and else 0
        gains = (int(sign) * adjoint for sign, adjoint in zip(signs, adjoints.values(), strict=True))
        worths.append(sympy.Add(*gains))
    return worths


def _smooth_controls(problem: Problem, rates: list[sympy.Expr]) -> list[str]:
    """The controls that are in no jump and no corner. Only for them do derivatives tell the shape of H."""
    rough_parts = sympy.Tuple(*rates).atoms(*_NOT_SMOOTH)
    return [name for name in problem.bounds if not any(part.has(symbol(name)) for part in rough_parts)]


def _minima_of_parabolas(
    model: Model, slopes: dict[str, sympy.Expr], curvatures: dict[str, sympy.Expr]
) -> dict[str, sympy.Expr]:
    """Where dH/du = a + b*u, it is 0 at u = -a/b. That is a minimum of H unless b is negative."""
    minima = {}
    for name, curvature in curvatures.items():
        control = symbol(name)
        if curvature == 0 or curvature.has(control):
            continue  # H is no parabola
        if model.evaluate(curvature) < 0:  # NaN if it holds an adjoint, whose sign is not known
            continue
        slope_at_zero = slopes[name].xreplace({control: sympy.S.Zero})
        minima[name] = -slope_at_zero / curvature
    return minima


def _with_whole_numbers(formula: sympy.Expr) -> sympy.Expr:
    """Write 1.0 as 1, so that the derivative of 0.5*u^2 is printed as u."""
    whole = [number for number in formula.atoms(sympy.Float) if float(number).is_integer()]
    return formula.xreplace({number: int(number) for number in whole})


def _chain_rule(problem: Problem, variable: sympy.Symbol) -> Callable[[sympy.Expr], sympy.Expr]:
    """A function that differentiates by the variable, through the definitions and without opening them."""
    known = {variable: sympy.S.One}  # the derivative of the variable, and then of each definition

    def derivative(formula: sympy.Expr) -> sympy.Expr:
        inner_names = formula.free_symbols & known.keys()
        total = sympy.Add(*(formula.diff(name) * known[name] for name in inner_names))
        # SymPy prints the step function as theta, which many models use as a name.
        return total.replace(sympy.Heaviside, lambda level, *_: If(Less(0, level), 1, 0))

    for name, body in problem.definitions.items():  # each comes after those that it uses
        known[name] = derivative(body)
    return derivative
