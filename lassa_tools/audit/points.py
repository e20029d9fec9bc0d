"""The values at which a formula is tested: the model's own, others around them, and those past a switch."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import sympy

from lassa_core.analysis.threshold import r0
from lassa_engine.errors import AnalysisError, LassaError
from lassa_engine.model.expression import TIME, symbol
from lassa_engine.model.model import Model
from lassa_engine.numerics import structure
from lassa_engine.numerics.algebra import vectorised
from lassa_engine.numerics.disease_free import disease_free_many, fine_mesh, paths
from lassa_engine.numerics.seasons import is_periodic
from lassa_tools import text
from lassa_tools.audit import sides
from lassa_tools.audit.trial import OWN

_ALONE = 0.7  # the factor by which each parameter is first moved alone
# All are then moved at once, by up to each of these factors. The widest shows a term that is small nearby.
_SPREADS, _DRAWS = (1.25, 4, 30), 12
_PERIODIC_SPREADS, _PERIODIC_DRAWS = (1.25, 3), 4  # since each point needs an orbit
_AGREEMENT = 1e-7  # between a formula and our number: looser than the error of the disease-free state
_PERIODIC_AGREEMENT = 1e-4  # the error that a periodic R0 may have
_FEW_INFECTED = 1e-9  # enough to give each infection flow its sign
_DIED_OUT = 1e-12  # of a population's size at the model's own values
_SAME_SIZE = 0.01  # between a parameter and a population that it may name, both from rounded inputs
_ALIKE_IN_PRINT = 2e-3  # two numbers this close get 10 digits, since 4 might not tell them apart


@dataclass(frozen=True)
class Points:
    """Initial values, parameters and disease-free states, with the model's own in the first row.

    `tied` names the parameters that are set to the size of a disease-free population.
    """

    model: Model
    x: np.ndarray
    p: np.ndarray
    rests: np.ndarray
    tied: tuple[str, ...] = ()

    def values(self, formula: sympy.Expr, states: np.ndarray | None = None) -> np.ndarray:
        """A formula at each point, with the disease-free states unless others are given."""
        return evaluated(formula, self.model, self.rests if states is None else states, self.p)

    def differ(self, given: np.ndarray, derived: np.ndarray) -> np.ndarray:
        """Where two series differ. A point at which either has no value counts against nobody."""
        is_close = np.isclose(given, derived, rtol=agreement(self.model), atol=0)
        is_known = ~np.isnan(given)
        is_known[OWN] = True  # at the model's own values, a formula must have one
        return ~is_close & is_known & np.isfinite(derived)

    def changes(self, row: int) -> dict[str, float]:
        """The parameters that differ from the model's own at a point, without those that follow others."""
        values = zip(self.model.parameters.items(), self.p[row].tolist(), strict=True)
        return {
            name: value
            for (name, own), value in values
            if value != own.value and name not in self.model.derived
        }

    def described(self, row: int) -> str:
        """A point, as the start of a sentence."""
        changes = [f"`{name} = {text.number(value)}`" for name, value in self.changes(row).items()]
        if not changes:
            return "At the values given"
        return f"With {text.joined(changes)}, and any other values as given"

    def first_sure(self, differs: np.ndarray, model: Model) -> int | None:
        """The first of the points that differ at which the R0 of `model` passes all of our own checks."""
        for row in np.flatnonzero(differs).tolist():
            try:
                if row != OWN:
                    r0(model.with_values(self.changes(row)))
            except LassaError:
                continue
            return row
        return None

    def with_totals_tied(self) -> "Points":
        """The same points, where a parameter such as N that equals a population's size keeps to that size."""
        p, tied = self.p.copy(), []
        for group in structure.populations(self.model.system.program):
            sizes = self.rests[:, group].sum(axis=1)
            is_size = np.isclose(self.p[OWN], sizes[OWN], rtol=_SAME_SIZE, atol=0) & (sizes[OWN] > 0)
            p[:, is_size] = sizes[:, None]
            tied += [name for name, is_tied in zip(self.model.parameters, is_size, strict=True) if is_tied]
        if not tied:
            return self
        rests = disease_free_many(self.model.system, self.x, p)
        if not np.allclose(rests[OWN], self.rests[OWN], rtol=_SAME_SIZE):
            return self
        return replace(self, p=p, rests=rests, tied=tuple(tied))

    @property
    def note(self) -> str:
        """What a formula that holds at these points takes for granted."""
        names = text.listed_as_code(self.tied)
        return f"We read {names} as the size of the population without the disease." if self.tied else ""


def agreement(model: Model) -> float:
    """The relative difference that our own error could explain."""
    return _PERIODIC_AGREEMENT if is_periodic(model.system) else _AGREEMENT


def told_apart(one: float, other: float) -> tuple[str, str]:
    """Two numbers, with enough digits to show that they differ."""
    digits = 10 if np.isclose(one, other, rtol=_ALIKE_IN_PRINT, atol=0) else 4
    first, second = ("no value" if np.isnan(value) else text.number(value, digits) for value in (one, other))
    return first, second


def evaluated(formula: sympy.Expr, model: Model, states: np.ndarray, p: np.ndarray) -> np.ndarray:
    """A formula for each row of states and parameters, at t = 0."""
    columns = dict(zip(model.inputs, np.hstack([states, p]).T, strict=True))
    (values,) = vectorised([formula], (columns | {TIME.name: np.zeros(len(p))}).__getitem__)
    return values + np.zeros(len(p))


def around(model: Model, formulas: Sequence[sympy.Expr]) -> Points:
    """The points at which to test `formulas`, with the simplest first. The model makes sense at each."""
    _, own = model.arrays()
    free = np.flatnonzero(~_held_parameters(model)).tolist()
    alone = [_moved(own, column, sides.short(_ALONE * _scales(own[0, [column]]))) for column in free]
    drawn = np.vstack([own, *alone, *_past_switches(model, formulas, free), _drawn(model, free)])
    x, p = _followed(model, drawn)
    is_possible = np.isfinite(np.hstack([x, p])).all(axis=1)
    x, p = x[is_possible], p[is_possible]

    orbits = paths(model.system, x, p, fine_mesh(model.system, x, p))
    kept = ~_has_negative_flow(model, orbits.at_start, p) & _all_survive(model, orbits.states)
    kept[OWN] = True
    return Points(model, x[kept], p[kept], orbits.at_start[kept])


def require_survivors(model: Model) -> None:
    """Refuse a model in which a population all but dies out in each period, where our R0 is unsure."""
    if not is_periodic(model.system):
        return
    x, p = model.arrays()
    if not _all_survive(model, paths(model.system, x, p, fine_mesh(model.system, x, p)).states)[OWN]:
        raise AnalysisError("a population all but dies out in each period, so our own R0 is unsure.")


def _scales(values: np.ndarray) -> np.ndarray:
    return np.where(values != 0, values, 1.0)


def _moved(own: np.ndarray, column: int, values: np.ndarray) -> np.ndarray:
    """A row of parameters for each value of one of them."""
    rows = own.repeat(len(values), axis=0)
    rows[:, column] = values
    return rows


def _followed(model: Model, p: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    initial, _ = model.arrays()
    return model.follow(initial.repeat(len(p), axis=0), p)


def _drawn(model: Model, free: list[int]) -> np.ndarray:
    """Rows in which all the free parameters move. One that would leave its bounds moves the other way."""
    spreads, count = (_PERIODIC_SPREADS, _PERIODIC_DRAWS) if is_periodic(model.system) else (_SPREADS, _DRAWS)
    _, own = model.arrays()
    rows = own.repeat(count * len(spreads), axis=0)
    rng = np.random.default_rng(0)
    parameters = list(model.parameters.values())
    for column in free:
        factors = np.repeat(spreads, count) ** rng.uniform(-1, 1, len(rows))
        scale = own[0, column] or 1 / max(spreads)  # so that a share of 0 stays a share
        is_allowed = parameters[column].allows(scale * factors)
        rows[:, column] = sides.short(np.where(is_allowed, scale * factors, scale / factors))
    return rows


def _past_switches(model: Model, formulas: Sequence[sympy.Expr], free: list[int]) -> list[np.ndarray]:
    """For each switch in the rates or the formulas, and each parameter, the nearest row that is past it."""
    system = model.system
    switching = [*map(system.written_out, system.rates), *model.derived.values(), *formulas]
    nobody = dict.fromkeys(map(symbol, model.infected), sympy.S.Zero)
    margins = [margin.xreplace(nobody) for margin in sides.margins(switching)]
    margins = [margin for margin in margins if margin.free_symbols - {TIME}]
    if not margins:
        return []
    rest_matters = not is_periodic(system) and not system.uses(*margins).isdisjoint(system.states)
    initial, own = model.arrays()
    own_rest = disease_free_many(system, initial, own)
    parameters = list(model.parameters.values())
    found = []
    for column in free:
        rows = _moved(own, column, sides.values_to_try(own[0, column], parameters[column]))
        x, p = _followed(model, rows)
        rests = disease_free_many(system, x, p) if rest_matters else own_rest.repeat(len(p), axis=0)
        places: set[int] = set()
        for margin in margins:
            (at_own,) = evaluated(margin, model, own_rest, own)
            places.update(sides.crossings(at_own, evaluated(margin, model, rests, p)))
        found.append(rows[sorted(places)])
    return found


def _held_parameters(model: Model) -> np.ndarray:
    """The parameters that are not drawn: totals, those that follow others, and those in the period."""
    held = list(model.derived)
    if model.system.period is not None:
        held += [item.name for item in model.system.period.free_symbols]
    return _names_a_total(model) | np.isin(list(model.parameters), held)


def _names_a_total(model: Model) -> np.ndarray:
    """The parameters, such as N, that equal a closed population's size, and so cannot change without it."""
    x, p = model.arrays()
    rest, doubled = disease_free_many(model.system, np.vstack([x, 2 * x]), p.repeat(2, axis=0))
    totals = []
    for group in structure.populations(model.system.program):
        is_closed = doubled[group].sum() > 1.5 * rest[group].sum()  # it doubles too, and an open one stays
        if is_closed:
            totals.append(rest[group].sum())
    return np.array([np.isclose(value, totals, rtol=1e-9).any() for value in p[0]], dtype=bool)


def _has_negative_flow(model: Model, rests: np.ndarray, p: np.ndarray) -> np.ndarray:
    """Shares that sum to more than 1 make a flow negative, and the model means nothing there."""
    program = model.system.program
    rates = program.rates(rests + _FEW_INFECTED * program.infected, p)
    may_be_negative = structure.births(program) & ~program.is_infection  # as logistic births are
    may_be_negative |= rates[OWN] < 0  # as a net flow between two places may be
    return np.asarray((rates[:, ~may_be_negative] < 0).any(axis=1))


def _all_survive(model: Model, orbits: np.ndarray) -> np.ndarray:
    """Whether each population that is there at the model's own values stays there, all through a period."""
    survive = np.ones(len(orbits), dtype=bool)
    for group in structure.populations(model.system.program):
        sizes = orbits[:, :, group & ~model.system.is_tally].sum(axis=2)
        if sizes[OWN].max() > 0:
            survive &= sizes.min(axis=1) > _DIED_OUT * sizes[OWN].max()
    return survive
