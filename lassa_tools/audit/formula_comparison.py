"""Whether two formulas are equal and, if not, how they differ."""

from collections.abc import Mapping, Sequence
from itertools import product
from typing import TypeAlias

import numpy as np
import sympy

from lassa_engine.model.parts import Parameter
from lassa_engine.numerics.algebra import vectorised
from lassa_engine.numerics.symbolic.factoring import factored
from lassa_engine.numerics.symbolic.sizes import NoFormula, fits, terms_multiplied_out
from lassa_tools.audit import sides

Inputs: TypeAlias = Mapping[str, Parameter]  # which say what values a name can take; any positive, if absent
_POSITIVE = Parameter(1.0)
_SCANNED = 3  # random points from which the other side of each switch is sought
_PLAIN_FACTOR = 6  # operations: a factor this short explains a difference, and no term is sought
_LONGEST_SHOWN = 260  # characters: a longer factor or term explains nothing
_LONGEST_FACTOR = 2 * _LONGEST_SHOWN  # in names, numbers and operations, of which a/b has five
_MOST_CANDIDATES = 150  # the time of the search grows with the fourth power of their number
_LONGEST_DIFFERENCE = 3_000  # that is tidied by algebra, which then takes up to a second
_MOST_TERMS = 200  # in a difference that is multiplied out; nearly all must cancel if it is to be shown
_ROUNDING = 1e-7  # what is left of an exact relation between values after a long formula's rounding


def sample(expressions: Sequence[sympy.Expr], count: int, inputs: Inputs | None) -> dict[str, np.ndarray]:
    """Values by name: so many random points, and then some on the other side of each min, max, abs and if."""
    names = sorted({item.name for expression in expressions for item in expression.free_symbols})
    rng = np.random.default_rng(0)
    points = [dict(zip(names, row, strict=True)) for row in rng.uniform(0.05, 0.95, (len(names), count)).T]
    for margin, start in product(sides.margins(expressions), points[:_SCANNED]):
        (own,) = vectorised([margin], start.__getitem__)
        for name in sorted(item.name for item in margin.free_symbols):
            tried = sides.values_to_try(start[name], (inputs or {}).get(name, _POSITIVE))
            (scanned,) = vectorised([margin], (start | {name: tried}).__getitem__)
            points += [start | {name: tried[place]} for place in sides.crossings(float(own), scanned)]
    return {name: np.array([point[name] for point in points]) for name in names}


def _sampled(expressions: Sequence[sympy.Expr], count: int, inputs: Inputs | None) -> np.ndarray:
    """Values of shape (expression, point)."""
    values = vectorised(expressions, sample(expressions, count, inputs).__getitem__)
    return np.array(np.broadcast_arrays(*map(np.atleast_1d, values)), dtype=float)


def identical(one: sympy.Expr, other: sympy.Expr, inputs: Inputs | None = None) -> bool:
    """Whether two formulas agree to 10 digits at 20 random points and past each switch, as equal ones do."""
    values = _sampled([one, other], 20, inputs)
    rounding = 1e-13 if 0 in (one, other) else 0.0
    return bool(
        np.isfinite(values).any()
        and np.allclose(values[0], values[1], rtol=1e-10, atol=rounding, equal_nan=True)
    )


def discrepancy(given: sympy.Expr, derived: sympy.Expr, inputs: Inputs | None = None) -> str:
    """How a formula differs from the derived one: by a factor or by a term, whichever is shorter."""
    forms = _factor_and_term(given, derived, inputs)
    short = {word: form for word, form in forms.items() if form is not None and _can_be_shown(form)}
    if not short:
        return "it differs from the derived formula by no short factor or term"
    word = min(short, key=lambda word: sympy.count_ops(short[word]))
    return f"it is the derived formula {word} {short[word]}"


def _can_be_shown(form: sympy.Expr) -> bool:
    return fits([form], _LONGEST_FACTOR) and len(str(form)) < _LONGEST_SHOWN


def _factor_and_term(
    given: sympy.Expr, derived: sympy.Expr, inputs: Inputs | None
) -> dict[str, sympy.Expr | None]:
    """The ratio under "times" and the difference under "plus", each None if it has no tidy form."""
    candidates = _candidates(given, derived)
    factor = None if 0 in (given, derived) else _as_product(given / derived, candidates, inputs)
    term = _as_product(given - derived, candidates, inputs)
    if term is None and (factor is None or sympy.count_ops(factor) > _PLAIN_FACTOR):
        term = _by_algebra(given - derived)
    return {"times": factor, "plus": term}


def _candidates(given: sympy.Expr, derived: sympy.Expr) -> list[sympy.Expr]:
    """The factors to try: the symbols and the sums in either formula, the shortest first."""
    parts = {*given.atoms(sympy.Symbol, sympy.Add), *derived.atoms(sympy.Symbol, sympy.Add)}
    short = [part for part in parts if fits([part], _LONGEST_FACTOR)]
    return sorted(short, key=lambda part: (sympy.count_ops(part), str(part)))[:_MOST_CANDIDATES]


def _by_algebra(difference: sympy.Expr) -> sympy.Expr | None:
    """A polynomial multiplied out, or a fraction factored; None if that would be too large."""
    if not fits([difference], _LONGEST_DIFFERENCE):
        return None
    if difference.is_polynomial():
        is_small = terms_multiplied_out(difference) <= _MOST_TERMS
        return sympy.factor_terms(sympy.expand(difference)) if is_small else None
    try:
        return sympy.factor_terms(factored(difference, _MOST_TERMS))
    except NoFormula:
        return None


def _as_product(
    expression: sympy.Expr, candidates: list[sympy.Expr], inputs: Inputs | None
) -> sympy.Expr | None:
    """The expression as a number times whole or half powers of the `candidates`, if it is one.

    Its logarithm is then linear in theirs, so least squares finds the powers. That needs no algebra.
    """
    points = 3 * len(candidates) + 20  # far more equations than powers, so that nothing fits by chance
    target, *values = _sampled([expression, *candidates], points, inputs)
    with np.errstate(all="ignore"):
        logs = np.log(np.abs([target, *values]))
    if not np.isfinite(logs).all():
        return None
    chosen = _independent(logs[1:])
    terms = np.vstack([np.ones(len(target)), logs[1:][chosen]])
    _, *powers = np.linalg.lstsq(terms.T, logs[0])[0]
    halves = {row: round(2 * power) for row, power in zip(chosen, powers, strict=True)}
    with np.errstate(all="ignore"):
        rest = target / np.prod([values[row] ** (half / 2) for row, half in halves.items()], axis=0)
    if not np.allclose(rest, rest[0], rtol=_ROUNDING, atol=0):
        return None
    number = sympy.nsimplify(float(f"{rest[0]:.8g}"), rational=True)
    return sympy.Mul(number, *(candidates[row] ** sympy.Rational(half, 2) for row, half in halves.items()))


def _independent(logs: np.ndarray) -> list[int]:
    """The rows that are no combination of a constant and of the rows before them."""
    chosen: list[int] = []
    basis = np.ones((1, logs.shape[1]))
    for row, values in enumerate(logs):
        widened = np.vstack([basis, values])
        if np.linalg.matrix_rank(widened, _ROUNDING) > len(basis):
            chosen.append(row)
            basis = widened
    return chosen
