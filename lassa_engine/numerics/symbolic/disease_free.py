"""The disease-free state as formulas."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
import sympy

from lassa_engine.model.expression import TIME, symbol
from lassa_engine.model.model import Model
from lassa_engine.model.system import System
from lassa_engine.model.values import vectorised
from lassa_engine.numerics.occupancy import origins, solved_for
from lassa_engine.numerics.resting import Resting
from lassa_engine.numerics.seasons import is_periodic
from lassa_engine.numerics.symbolic.elimination import MOST_TERMS, collected, solved
from lassa_engine.numerics.symbolic.factoring import factored
from lassa_engine.numerics.symbolic.sizes import NoFormula, fits, terms_multiplied_out

_LONGEST = 1_500  # of all the rates together: about 30 populations with logistic births
_HIGHEST_POWER = 30  # an exact number to a higher power can have thousands of digits
_AGREEMENT = 1e-7  # between a formula and the state in numbers: looser than Newton's error
_EMPTY = 1e-12  # of the largest state: a value below this is rounding

_Values = Mapping[sympy.Symbol, sympy.Expr]


def disease_free_formula(model: Model) -> dict[str, sympy.Expr]:
    """Each state's disease-free value, by solving x' = 0 with infection switched off, for the rates at t = 0.

    `S^0` is a value that is known only as a number, and `S^{init}` is an initial value.

    Args:
        model: The model.
    """
    system = model.system
    resting = Resting(model)
    resting.require_state()
    numbers = pd.Series(resting.at_start, system.states)
    _, set_aside = resting.table_faults()
    can_be_written = fits(system.supplied.values(), _LONGEST, system.definitions)
    if is_periodic(system) or set_aside or not can_be_written:
        return {name: at_rest(name) if numbers[name] else sympy.S.Zero for name in system.states}
    known = _known_values(system)
    try:
        known |= _solved_values(model, known, numbers)
    except NoFormula:
        known |= {name: at_rest(name.name) for name in _unknowns(system)}
    return {name: known[symbol(name)] for name in system.states}


def at_rest(state: str) -> sympy.Symbol:
    """The name of a state's disease-free value."""
    return symbol(f"{state}^0")


def _at_start(state: str) -> sympy.Symbol:
    return symbol(rf"{state}^\mathrm{{init}}")


def _unknowns(system: System) -> list[sympy.Symbol]:
    return [symbol(system.states[row]) for row in np.flatnonzero(solved_for(system))]


def _known_values(system: System) -> dict[sympy.Symbol, sympy.Expr]:
    """The states that are empty without the disease, and those that the model supplies."""
    known = {symbol(system.states[row]): sympy.S.Zero for row in np.flatnonzero(~solved_for(system))}
    start = {symbol(name): _at_start(name) for name in system.states} | {TIME: sympy.S.Zero}
    for name, value in system.supplied.items():
        known[symbol(name)] = system.written_out(value).xreplace(start)
    return known


def _solved_values(model: Model, known: _Values, numbers: pd.Series) -> _Values:
    """Formulas for the other states. They must give the `numbers` that were found without algebra."""
    system = model.system
    unknowns = _unknowns(system)
    if not unknowns:
        return {}
    moves = system.stoichiometry[solved_for(system)]
    flows = np.flatnonzero(moves.any(axis=0) & ~system.is_infection)
    typed = _rates(system, flows, known)
    rates = [_with_fractions(rate) for rate in typed]
    slopes = [_slope(signs, rates) for signs in moves[:, flows]]
    totals = [_change_in_total(system, weights) for weights in _conserved_sums(slopes, unknowns)]

    wanted = numbers[[name.name for name in unknowns]]
    point = _point(model, wanted)
    solution = solved([*slopes, *totals], unknowns, point)
    _check(solution, wanted, point)
    if any(rate.has(sympy.Float) for rate in typed):  # decimals in, decimals out
        return {name: factored(sympy.nfloat(value), MOST_TERMS) for name, value in solution.items()}
    return solution


def _rates(system: System, flows: np.ndarray, known: _Values) -> list[sympy.Expr]:
    """The rates of these flows at t = 0, written out in the parameters and the unknown states."""
    values = {**known, TIME: sympy.S.Zero}
    typed = [system.rates[flow] for flow in flows]
    if not fits(typed, _LONGEST, values | system.definitions):
        raise NoFormula
    rates = [system.written_out(rate).xreplace(values) for rate in typed]
    exponents = [power.exp for rate in rates for power in rate.atoms(sympy.Pow)]
    if any(exponent.is_Number and abs(exponent) > _HIGHEST_POWER for exponent in exponents):
        raise NoFormula
    return rates


def _with_fractions(rate: sympy.Expr) -> sympy.Expr:
    """Decimals as exact fractions, so that terms cancel. An exponent stays: 27/10 would be a degree of 27."""
    decimals = rate.atoms(sympy.Float) - {power.exp for power in rate.atoms(sympy.Pow)}
    return rate.xreplace({number: sympy.Rational(str(number)) for number in decimals})


def _slope(signs: np.ndarray, rates: Sequence[sympy.Expr]) -> sympy.Expr:
    return sympy.Add(*(int(signs[flow]) * rates[flow] for flow in np.flatnonzero(signs).tolist()))


def _conserved_sums(slopes: Sequence[sympy.Expr], unknowns: Sequence[sympy.Symbol]) -> list[list[sympy.Expr]]:
    """Each set of constant weights w for which the sum of w_i x_i' is 0, whatever the states x are.

    The coefficient of every part of that sum must vanish, such as those of S and of S*V. That gives linear
    equations for the weights, and each weight that they leave free gives one conserved sum.
    """
    weights = [symbol(f"weight {row}") for row in range(len(slopes))]
    coefficients = defaultdict(list)
    for weight, slope in zip(weights, slopes, strict=True):
        if terms_multiplied_out(slope) > MOST_TERMS:
            raise NoFormula
        for part, coefficient in collected(sympy.expand(slope), *unknowns).items():
            coefficients[part].append(weight * coefficient)
    fixed = solved([sympy.Add(*terms) for terms in coefficients.values()], weights, point={})
    free = [weight for weight in weights if weight not in fixed]
    sums = []
    for chosen in free:
        choice = {weight: sympy.Integer(weight == chosen) for weight in free}
        sums.append([fixed.get(weight, weight).xreplace(choice) for weight in weights])
    return sums


def _change_in_total(system: System, weights: Sequence[sympy.Expr]) -> sympy.Expr:
    """A conserved sum less its initial value, in which everyone counts as if the disease had never come."""
    changes = []
    for weight, row in zip(weights, np.flatnonzero(solved_for(system)), strict=True):
        if weight != 0:
            initial = sum(_at_start(system.states[column]) for column in np.flatnonzero(origins(system)[row]))
            changes.append(weight * (symbol(system.states[row]) - initial))
    return sympy.Add(*changes)


def _point(model: Model, wanted: pd.Series) -> dict[str, float]:
    """The value of each symbol in the equations at the disease-free state."""
    values = model.values
    initial = {_at_start(name).name: values[name] for name in model.states}
    occupied = wanted.where(wanted > _EMPTY * wanted.max(), 0.0)
    return values | initial | occupied.to_dict()


def _check(solution: _Values, wanted: pd.Series, point: Mapping[str, float]) -> None:
    if len(solution) < len(wanted):
        raise NoFormula
    found = vectorised(
        [solution[symbol(name)] for name in wanted.index], lambda name: np.float64(point[name])
    )
    if not np.allclose(found, wanted, rtol=_AGREEMENT, atol=_EMPTY * wanted.max()):
        raise NoFormula
