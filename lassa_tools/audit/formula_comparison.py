"""Whether two formulas are equal and, if not, how they differ."""

import numpy as np
import sympy

from lassa_engine.numerics.algebra import affordable, at_random

_CALLS = 50_000  # for SymPy, which could take minutes over a long difference


def identical(one: sympy.Expr, other: sympy.Expr) -> bool:
    """Whether two formulas agree to 10 digits at 20 random points, as in practice only equal ones do."""
    values = at_random([one, other], 20)
    rounding = 1e-13 if 0 in (one, other) else 0.0
    return bool(
        np.isfinite(values).any()
        and np.allclose(values[0], values[1], rtol=1e-10, atol=rounding, equal_nan=True)
    )


def discrepancy(given: sympy.Expr, derived: sympy.Expr) -> str:
    """How a formula differs from the derived one: by a factor or by a term, whichever is shorter."""
    parts = {*given.atoms(sympy.Symbol, sympy.Add), *derived.atoms(sympy.Symbol, sympy.Add)}
    factors = sorted(parts, key=lambda part: (sympy.count_ops(part), str(part)))
    forms = {"times": _as_product(given / derived, factors) if 0 not in (given, derived) else None}
    forms["plus"] = _as_product(given - derived, factors)
    if forms["plus"] is None and (forms["times"] is None or sympy.count_ops(forms["times"]) > 6):
        tidy = sympy.expand if (given - derived).is_polynomial() else sympy.factor
        forms["plus"] = affordable(lambda: sympy.factor_terms(tidy(given - derived)), _CALLS)
    found = {word: form for word, form in forms.items() if form is not None and len(str(form)) < 260}
    if not found:
        return "it differs from the derived formula by no short factor or term"
    word = min(found, key=lambda word: sympy.count_ops(found[word]))
    return f"it is the derived formula {word} {found[word]}"


def _as_product(expression: sympy.Expr, factors: list[sympy.Expr]) -> sympy.Expr | None:
    """The expression as a number times powers of `factors`, if it is one.

    Its logarithm is then linear in theirs, so least squares finds the powers. That takes milliseconds,
    where factoring a fraction in 15 symbols takes minutes.
    """
    values = at_random([expression, sympy.E, *factors], 3 * len(factors) + 20)
    with np.errstate(all="ignore"):
        logs = np.log(np.abs(values))
    if not np.isfinite(logs).all():
        return None
    independent = [1]
    for row in range(2, len(logs)):
        if np.linalg.matrix_rank(logs[[*independent, row]], 1e-7) > len(independent):
            independent.append(row)
    powers = np.linalg.lstsq(logs[independent].T, logs[0])[0][1:]
    halves = {row: round(2 * power) for row, power in zip(independent[1:], powers, strict=True)}
    with np.errstate(all="ignore"):
        rest = values[0] / np.prod([values[row] ** (half / 2) for row, half in halves.items()], axis=0)
    if not np.allclose(rest, rest[0], rtol=1e-7, atol=0):
        return None
    number = sympy.nsimplify(float(f"{rest[0]:.8g}"), rational=True)
    return sympy.Mul(number, *(factors[row - 2] ** sympy.Rational(half, 2) for row, half in halves.items()))
