"""F, V and R0 as formulas. Where the algebra would be too large, they are None."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import sympy

from lassa_engine.model.expression import TIME, symbol
from lassa_engine.model.model import Model
from lassa_engine.model.program import TRACE
from lassa_engine.model.system import System
from lassa_engine.model.values import worked_out
from lassa_engine.numerics.algebra import shortest
from lassa_engine.numerics.blocks import block_states
from lassa_engine.numerics.generations import undiluted_rates
from lassa_engine.numerics.resting import Resting
from lassa_engine.numerics.seasons import is_periodic
from lassa_engine.numerics.symbolic.branches import as_taken
from lassa_engine.numerics.symbolic.disease_free import at_rest, disease_free_formula as disease_free_formula
from lassa_engine.numerics.symbolic.radius import spectral_radius
from lassa_engine.numerics.symbolic.sizes import NoFormula, comparisons, fits, length

MAX_INFECTED = 30
# Each of these limits is what SymPy gets through in a second or two.
_LONGEST_RATES = 20_000  # of the flows into and out of infected states, written out
_LONGEST_DERIVATIVES = 30_000  # as estimated before they are taken
_LONGEST_ENTRIES = 10_000  # of the distinct entries of F and V, which are each tidied
_COMPARISON = 100  # the length that takes SymPy about as long as one comparison in a min or max

_Meanings = dict[sympy.Symbol, sympy.Expr]


@dataclass(frozen=True)
class Formulas:
    """`blocks` holds each block's reproduction number; R0 is the largest. `where` spells out k_1, k_2, ...

    A state with no formula for its disease-free value stands as itself with the superscript 0.
    `brief` has F, V and the rows of `where` for display: there the model's definitions keep their names.
    """

    F: sympy.Matrix
    V: sympy.Matrix
    blocks: dict[tuple[str, ...], sympy.Expr | None]
    where: dict[sympy.Symbol, sympy.Expr]
    brief: dict[sympy.Symbol | str, sympy.Basic] = field(default_factory=dict)

    def of(self, state: str) -> sympy.Expr | None:
        """The formula of the block that holds `state`, in the model's own parameters."""
        formula = next(formula for states, formula in self.blocks.items() if state in states)
        return None if formula is None else formula.xreplace(self.where)


def r0_formulas(model: Model) -> Formulas | None:
    """F, V and the spectral radius of F V^-1 in symbols (van den Driessche and Watmough 2002), at t = 0.

    Args:
        model: The model. With a period, over 30 infected states or too large algebra, the result is None.
    """
    system = model.system
    blocks = block_states(model)
    if len(model.infected) > MAX_INFECTED or is_periodic(system):
        return None
    state, roots = _state_with_named_roots(model)
    try:
        inlined, constants = _split_definitions(system)
        F, V = _linearised(system, inlined, state, _small_infection(model, constants))
    except NoFormula:
        return None

    names = _names_for_exit_rates(V, system)
    named_V = V.applyfunc(lambda entry: names.get(entry, entry))
    radii = {}
    for states in blocks:
        inside = [model.infected.index(name) for name in states]
        radii[states] = spectral_radius(F[inside, inside], named_V[inside, inside])

    in_radii = set().union(*(radius.free_symbols for radius in radii.values() if radius is not None))
    exit_rates = {name: entry for entry, name in names.items() if name in in_radii}
    in_matrices = system.uses(*F, *V)
    meanings = {name: body for name, body in (roots | constants).items() if name.name in in_matrices}
    where = _written_out(meanings | exit_rates)
    brief = {"F": F, "V": V} | exit_rates | meanings
    return Formulas(F.xreplace(where), V.xreplace(where), radii, where, brief)


def _state_with_named_roots(model: Model) -> tuple[_Meanings, _Meanings]:
    """The disease-free state, in which a value with a root in it stands as S^0; and what those names mean."""
    state = {}
    roots = {}
    for name, value in disease_free_formula(model).items():
        if all(power.exp.is_Integer for power in value.atoms(sympy.Pow)):
            state[symbol(name)] = value
        else:
            state[symbol(name)] = at_rest(name)
            roots[at_rest(name)] = value
    return state, roots


def _flows_of_infected(system: System) -> list[int]:
    return np.flatnonzero(system.stoichiometry[system.infected].any(axis=0)).tolist()


def _split_definitions(system: System) -> tuple[_Meanings, _Meanings]:
    """At t = 0: the definitions that depend on a state, written out; and those that keep their names."""
    rates = [system.rates[flow] for flow in _flows_of_infected(system)]
    if not fits(rates, _LONGEST_RATES, system.definitions):
        raise NoFormula
    used = system.uses(*rates)
    inlined = {TIME: sympy.S.Zero}
    constants = {}
    for name, body in system.definitions.items():
        if name.name not in used:
            continue
        if system.uses(body).isdisjoint(system.states):
            constants[name] = body.xreplace(inlined)
        else:
            inlined[name] = body.xreplace(inlined)
    return inlined, constants


def _small_infection(model: Model, constants: _Meanings) -> dict[str, float]:
    """The value of every name in the rates, at the disease-free state with a trace of infection."""
    states = Resting(model).at_start + TRACE * model.system.infected
    point = model.values | dict(zip(model.states, states, strict=True))
    for name, body in constants.items():
        point[name.name] = float(worked_out(body, point))
    return point


def _linearised(
    system: System, inlined: _Meanings, state: _Meanings, near: Mapping[str, float]
) -> tuple[sympy.Matrix, sympy.Matrix]:
    """F and V at the disease-free state, with each entry in its shortest form."""
    flows = _flows_of_infected(system)
    undiluted = undiluted_rates(system)
    rates = [undiluted.get(flow, system.rates[flow]).xreplace(inlined) for flow in flows]
    infected = [symbol(system.states[row]) for row in np.flatnonzero(system.infected)]
    rates = [as_taken(rate, infected, near) for rate in rates]
    gradients = _gradients(rates, infected, state)

    moves = system.stoichiometry[system.infected][:, flows].astype(int)
    new_infections = (moves > 0) * system.is_infection[flows].astype(int)
    F = sympy.Matrix(new_infections) * gradients
    V = sympy.Matrix(new_infections - moves) * gradients

    entries = dict.fromkeys([*F, *V])
    if not fits(entries, _LONGEST_ENTRIES) or any(entry.has(sympy.nan, sympy.zoo) for entry in entries):
        raise NoFormula
    short = {entry: shortest(entry) for entry in entries}
    return F.applyfunc(short.get), V.applyfunc(short.get)


def _gradients(rates: list[sympy.Expr], infected: list[sympy.Symbol], state: _Meanings) -> sympy.Matrix:
    """The derivative of each rate (row) by each infected state (column), at the disease-free state."""
    # By the chain rule, each mention of a state adds a term of about the rate's own length.
    estimate = sum(_effort(rate) * _mentions(rate, infected) for rate in rates)
    if estimate > _LONGEST_DERIVATIVES:
        raise NoFormula
    empty = {name: value for name, value in state.items() if value == 0}
    gradients = sympy.Matrix(rates).jacobian(infected).xreplace(empty)
    if not fits(gradients, _LONGEST_DERIVATIVES + len(gradients), state):
        raise NoFormula
    return gradients.xreplace(state)


def _effort(rate: sympy.Expr) -> int:
    return length(rate) + _COMPARISON * comparisons(rate)


def _mentions(rate: sympy.Expr, names: list[sympy.Symbol]) -> int:
    return sum(part.is_Symbol and part in names for part in sympy.preorder_traversal(rate))


def _names_for_exit_rates(V: sympy.Matrix, system: System) -> dict[sympy.Expr, sympy.Symbol]:
    """k_1, k_2, ... for the sums on the diagonal of V, or another letter if the model has such names."""
    taken = {name[0] for name in system.names if name[1:].lstrip("_").isdigit()}
    letter = next(letter for letter in "kqhzKQHZ" if letter not in taken)
    sums = dict.fromkeys(entry for entry in V.diagonal() if entry.is_Add)
    return {entry: symbol(f"{letter}_{number}") for number, entry in enumerate(sums, start=1)}


def _written_out(meanings: Mapping[sympy.Symbol, sympy.Expr]) -> _Meanings:
    """Each name's meaning in the model's own parameters. A meaning may use the names before it."""
    written: _Meanings = {}
    for name, body in meanings.items():
        written[name] = body.xreplace(written)
    return written
