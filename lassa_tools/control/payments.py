"""Tell the terms of a running cost that pay for the controls from those that are the harm of the disease."""

from collections.abc import Collection, Sequence

import sympy

from lassa_engine.model.expression import symbol
from lassa_tools.control.derivation import opened
from lassa_tools.control.problem import Problem


def payments(problem: Problem, infection_rates: Sequence[sympy.Expr]) -> sympy.Expr:
    """The sum of the terms of the running cost that pay for a control.

    Args:
        problem: The problem whose cost is taken apart.
        infection_rates: Rates of new infections. A multiple of one is harm, even if it holds a control.
    """
    infections = [_factored(problem, rate) for rate in infection_rates if rate != 0]
    cost = opened(problem, problem.cost, problem.bounds)
    return sympy.Add(*(_payment_in(problem, term, infections) for term in sympy.Add.make_args(cost)))


def _payment_in(problem: Problem, term: sympy.Expr, infections: Sequence[sympy.Expr]) -> sympy.Expr:
    """The part of one term that pays for a control."""
    controls = map(symbol, problem.bounds)
    if not term.has(*controls) or _is_multiple(problem, term, infections):
        return sympy.S.Zero
    if not _depends_on(problem, term, problem.model.states):
        return term  # a pure price, such as (u - 0.2)^2

    # A product such as (1 + 3*u)*I holds both harm and payment, so it is multiplied out.
    parts = sympy.Add.make_args(sympy.expand_mul(term, deep=False))
    if len(parts) > 1:
        return sympy.Add(*(_payment_in(problem, part, infections) for part in parts))
    is_harm_taken_away = term.could_extract_minus_sign()  # as the -u*I of (1 - u)*I
    return sympy.S.Zero if is_harm_taken_away else term


def _is_multiple(problem: Problem, term: sympy.Expr, rates: Sequence[sympy.Expr]) -> bool:
    """Whether the term is one of the factored rates, times something that holds no state and no control."""
    factored = _factored(problem, term)
    return any(not _depends_on(problem, factored / rate, _variables(problem)) for rate in rates)


def _factored(problem: Problem, formula: sympy.Expr) -> sympy.Expr:
    """The formula as a product in the states and controls, so that common factors cancel in a quotient."""
    return sympy.factor_terms(opened(problem, formula, _variables(problem)))


def _depends_on(problem: Problem, formula: sympy.Expr, names: Collection[str]) -> bool:
    return opened(problem, formula, names).has(*map(symbol, names))


def _variables(problem: Problem) -> list[str]:
    return [*problem.model.states, *problem.bounds]
