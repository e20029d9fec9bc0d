"""Factor a formula at a cost that follows its number of terms.

The cost of `sympy.factor` grows exponentially with the number of symbols, and a model has many. But most of
them occur only to the first power, and then a few divisions find the factors. They come in SymPy's own form.
"""

import math
import random
from collections.abc import Sequence

import sympy
from sympy.polys.rings import PolyElement

from lassa_engine.numerics.symbolic.sizes import NoFormula, fits, length, terms_multiplied_out

_LONGEST = 3_000  # of a formula that we put over a common denominator, which then takes up to a second
_HIGHEST_DEGREE = 12  # a polynomial of a higher degree can have factors far longer than itself
# SymPy's own method works on a full table of coefficients. This allows five symbols, each squared.
_MOST_COEFFICIENTS = 250


def factored(expression: sympy.Expr, most_terms: int) -> sympy.Expr:
    """The expression as a product. A factor of a high degree, or with many symbols squared, may stay whole.

    Raises:
        NoFormula: As `as_one_fraction` does.
    """
    return _factored_product(as_one_fraction(expression, most_terms))


def as_one_fraction(expression: sympy.Expr, most_terms: int) -> sympy.Expr:
    """The expression over a common denominator, with nothing multiplied out.

    Raises:
        NoFormula: It is too long, or one of its factors could multiply out to over `most_terms`.
    """
    if not fits([expression], _LONGEST):
        raise NoFormula
    fraction = _together(expression)
    for factor in sympy.Mul.make_args(fraction):
        base = factor.base if factor.is_Pow else factor
        if terms_multiplied_out(base) > most_terms:
            raise NoFormula
    return fraction


def _together(expression: sympy.Expr) -> sympy.Expr:
    """`sympy.together`, with a check at each sum: fractions within fractions grow exponentially."""
    if expression.is_Mul:
        return sympy.Mul(*map(_together, expression.args))
    if expression.is_Pow:
        return _together(expression.base) ** expression.exp
    if not expression.is_Add:
        return expression
    terms = [_together(term) for term in expression.args]
    factors = {factor for term in terms for factor in sympy.Mul.make_args(term)}
    common_denominator = sum(length(factor) for factor in factors if factor.is_Pow and factor.exp.is_negative)
    if sum(length(term) + common_denominator for term in terms) > _LONGEST:
        raise NoFormula
    return sympy.gcd_terms(terms)


def _factored_product(product: sympy.Expr) -> sympy.Expr:
    factors = []
    for part in sympy.Mul.make_args(product):
        base, power = part.as_base_exp()
        if part.is_Pow and not power.is_Integer:
            factors.append(_factored_product(base) ** power)
        elif base.is_Add:
            factors += [factor**power for factor in _factors_of_sum(base)]
        else:
            factors.append(part)
    number = sympy.Mul(*(factor for factor in factors if factor.is_Number))
    rest = sympy.Mul(*(factor for factor in factors if not factor.is_Number))
    if rest.is_Add and number.is_finite and number not in (0, 1, -1):
        return sympy.Mul(number, rest, evaluate=False)  # or SymPy would multiply each term by the number
    return number * rest


def _factors_of_sum(total: sympy.Expr) -> list[sympy.Expr]:
    """A number and polynomials that start with a plus. A function or a root counts as one more symbol."""
    ring, polynomial = sympy.sring(total)
    has_decimals = ring.domain.is_RR
    is_real = has_decimals or ring.domain.is_ZZ or ring.domain.is_QQ
    if polynomial.is_ground or not is_real or max(polynomial.degrees()) > _HIGHEST_DEGREE:
        return [polynomial.as_expr()]
    factors = []
    for whole in _factors(_with_whole_numbers(polynomial)):
        factor = whole.set_ring(ring)
        if factor.LC < 0:
            factor = -factor
        if has_decimals:
            factor = factor.quo_ground(factor.max_norm())
        factors.append(factor)
    number = ring.domain.quo(polynomial.LC, math.prod(factor.LC for factor in factors))
    return [ring.domain.to_sympy(number), *(factor.as_expr() for factor in factors)]


def _with_whole_numbers(polynomial: PolyElement) -> PolyElement:
    """A multiple of the polynomial whose coefficients are whole numbers."""
    ring = polynomial.ring
    fractions = polynomial.set_ring(ring.clone(domain=sympy.QQ))
    _, multiple = fractions.clear_denoms()
    return multiple.set_ring(ring.clone(domain=sympy.ZZ))


def _factors(polynomial: PolyElement) -> list[PolyElement]:
    """The factors other than numbers, each as often as it divides the polynomial.

    A factor of a*x + b that has no x in it divides both a and b, so it is among the factors of the shorter
    one. What is left after those has no factors. Only with a higher power of x may it have more.
    """
    if polynomial.is_ground:
        return []
    _, rest = polynomial.primitive()
    degrees = {index: degree for index, degree in enumerate(rest.degrees()) if degree}
    x = min(degrees, key=degrees.__getitem__)
    coefficients = [rest.coeff_wrt(x, power) for power in range(degrees[x] + 1)]
    shortest = min(filter(None, coefficients), key=len)
    found = []
    for candidate in _factors(shortest):
        if _divides(candidate, rest):
            found.append(candidate)
            rest = rest.quo(candidate)
    if degrees[x] == 1:
        return [*found, rest]
    if found:  # a symbol may now be left to the first power
        return [*found, *_factors(rest)]
    return _factors_by_sympy(rest)


def _factors_by_sympy(polynomial: PolyElement) -> list[PolyElement]:
    if math.prod(degree + 1 for degree in polynomial.degrees()) > _MOST_COEFFICIENTS:
        return [polynomial]
    ring = polynomial.ring
    used = [name for name, degree in zip(ring.symbols, polynomial.degrees(), strict=True) if degree]
    _, factors = polynomial.set_ring(ring.clone(symbols=tuple(used))).factor_list()
    return [factor.set_ring(ring) for factor, power in factors for _ in range(power)]


def _divides(divisor: PolyElement, polynomial: PolyElement) -> bool:
    """A division that fails can leave a vast remainder, so it is first tried on whole numbers."""
    rng = random.Random(0)
    point = [rng.getrandbits(32) for _ in polynomial.ring.gens]
    below = _value(divisor, point)
    if below and _value(polynomial, point) % below:
        return False
    return not polynomial.rem(divisor)


def _value(polynomial: PolyElement, point: Sequence[int]) -> int:
    return sum(number * math.prod(map(pow, point, powers)) for powers, number in polynomial.items())
