"""The disease-free state, F, V and R0 as formulas. Where the algebra is too costly, they are None."""

import itertools
from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pandas as pd
import sympy

from lassa_engine.model.expression import TIME, symbol
from lassa_engine.model.model import Model
from lassa_engine.numerics.algebra import affordable, at_random, shortest
from lassa_engine.numerics.blocks import block_states
from lassa_engine.numerics.generations import undiluted_rates
from lassa_engine.numerics.occupancy import origins, solved_for
from lassa_engine.numerics.resting import Resting
from lassa_engine.numerics.seasons import is_periodic

MAX_INFECTED = 30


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


def disease_free_formula(model: Model) -> dict[str, sympy.Expr]:
    """Each state's disease-free value, by solving x' = 0 with infection switched off, for the rates at t = 0.

    `S^0` is a value that is known only as a number, and `S^{init}` is an initial value.

    Args:
        model: The model.
    """
    system, resting = model.system, Resting(model)
    resting.require_state()
    numbers, free = pd.Series(resting.at_start, system.states), solved_for(system)
    if is_periodic(system) or resting.table_faults()[1]:
        return {name: symbol(f"{name}^0") if numbers[name] else sympy.S.Zero for name in system.states}
    initial = {symbol(name): symbol(rf"{name}^\mathrm{{init}}") for name in system.states}
    unknown = [symbol(name) for name in np.array(system.states)[free]]
    known = {symbol(name): sympy.S.Zero for name in system.states if symbol(name) not in unknown}
    known |= {
        symbol(name): system.written_out(item).xreplace(initial | {TIME: sympy.S.Zero})
        for name, item in system.supplied.items()
    }
    values = {symbol(name): sympy.Float(value) for name, value in model.values.items()}
    values |= {late: values[early] for early, late in initial.items()}

    def solve() -> dict[sympy.Symbol, sympy.Expr]:
        rates = [
            0 if infects else system.written_out(rate).xreplace(known | {TIME: sympy.S.Zero})
            for rate, infects in zip(system.rates, system.is_infection, strict=True)
        ]
        slopes = sympy.Matrix(system.stoichiometry[free].astype(int)) * sympy.Matrix(rates)
        # Each conserved sum of the states keeps its initial value.
        gained = sympy.Matrix(unknown) - sympy.Matrix(origins(system)[free].astype(int)) * sympy.Matrix(
            [*initial.values()]
        )
        totals = [
            law.dot(gained) for law in slopes.jacobian(unknown).T.nullspace() if law.dot(slopes).expand() == 0
        ]
        for root in sympy.solve([*slopes, *totals], unknown, dict=True, simplify=False, check=False):
            found = [root.get(name, name).xreplace(values) for name in unknown]
            if root.keys() == set(unknown) and all(item.is_number for item in found):
                wanted = numbers[[name.name for name in unknown]]
                if np.allclose([complex(item) for item in found], wanted, 1e-7, 1e-12 * wanted.max()):
                    return {name: sympy.factor(item) for name, item in root.items()}
        return {}

    try:
        known |= (affordable(solve) or {}) if unknown else {}
    except NotImplementedError:  # SymPy's word for an equation that has no closed form
        known |= {}
    return {name: known.get(symbol(name), symbol(f"{name}^0")) for name in system.states}


def r0_formulas(model: Model) -> Formulas | None:
    """F, V and the spectral radius of F V^-1 in symbols (van den Driessche and Watmough 2002), at t = 0.

    Args:
        model: The model. With a period, over 30 infected states or too costly algebra, the result is None.
    """
    blocks, system = block_states(model), model.system
    if len(model.infected) > MAX_INFECTED or is_periodic(system):
        return None
    state = {symbol(name): value for name, value in disease_free_formula(model).items()}
    # Constant definitions keep their names, as does a disease-free value with a root in it.
    roots = {
        name: value
        for name, value in state.items()
        if any(not item.exp.is_Integer for item in value.atoms(sympy.Pow))
    }
    state |= {name: symbol(f"{name}^0") for name in roots}
    meanings, inlined = {state[name]: value for name, value in roots.items()}, {TIME: sympy.S.Zero}
    for name, body in system.definitions.items():
        (inlined if system.uses(body) & set(system.states) else meanings)[name] = body.xreplace(inlined)
    moves = system.stoichiometry[system.infected].astype(int)
    new = (moves > 0) * system.is_infection.astype(int)

    def linearise() -> list[sympy.Matrix]:
        rates = sympy.Matrix(
            [undiluted_rates(system).get(flow, rate) for flow, rate in enumerate(system.rates)]
        ).xreplace(inlined)
        empty = {name: value for name, value in state.items() if value == 0}
        gradients = rates.jacobian([symbol(name) for name in model.infected]).xreplace(empty).xreplace(state)
        return [sympy.Matrix(weights) * gradients for weights in (new, new - moves)]

    matrices = affordable(linearise)
    if matrices is None or any(matrix.has(sympy.nan, sympy.zoo) for matrix in matrices):
        return None
    short = {entry: shortest(entry) for entry in dict.fromkeys([*matrices[0], *matrices[1]])}
    F, V = (matrix.applyfunc(short.get) for matrix in matrices)
    letter = next(
        letter for letter in "kqhzKQHZ" if not any(_is_indexed(name, letter) for name in system.names)
    )
    sums = dict.fromkeys(entry for entry in V.diagonal() if entry.is_Add)
    names = {entry: symbol(f"{letter}_{number}") for number, entry in enumerate(sums, start=1)}
    named = V.applyfunc(lambda entry: names.get(entry, entry))
    formulas = {}
    for states in blocks:
        inside = [model.infected.index(name) for name in states]
        formulas[states] = _spectral_radius(F[inside, inside], named[inside, inside])
    used = set().union(*(formula.free_symbols for formula in formulas.values() if formula is not None))
    stays = {name: entry for entry, name in names.items() if name in used}
    needed = system.uses(*F, *V)
    meanings = {name: body for name, body in meanings.items() if name.name in needed}
    written: dict[sympy.Symbol, sympy.Expr] = {}
    for name, body in (meanings | stays).items():
        written[name] = body.xreplace(written)
    return Formulas(
        F.xreplace(written), V.xreplace(written), formulas, written, {"F": F, "V": V} | stays | meanings
    )


def _is_indexed(name: str, letter: str) -> bool:
    return name[0] == letter and name[1:].lstrip("_").isdigit()


def _is_short(matrix: sympy.Matrix) -> bool:
    return sum(map(sympy.count_ops, matrix)) < 2000


def _spectral_radius(F: sympy.Matrix, V: sympy.Matrix) -> sympy.Expr | None:
    """The trace of F V^-1 if F has rank 1, and the larger root of a quadratic if it has rank 2."""
    entries = [row for row in range(F.rows) if any(F[row, :])]
    if not entries:
        return sympy.S.Zero
    rank = np.linalg.matrix_rank(np.nan_to_num(at_random(list(F), 1)).reshape(F.shape))
    if rank > 2:
        return None
    # Each long entry is one symbol during the algebra, which keeps that cheap and the result readable.
    long = dict.fromkeys(entry for entry in [*F, *-V] if sympy.count_ops(entry) > 1)
    masks = {entry: symbol(f"mask {number}") for number, entry in enumerate(long)}
    F, V = (matrix.applyfunc(lambda entry: masks.get(entry, entry)) for matrix in (F, -V))
    K = affordable(
        lambda: F[entries, :] * (-V).LUsolve(sympy.eye(V.rows)[:, entries], lambda item: item == 0)
    )
    if K is None or not affordable(partial(_is_short, K)):
        return None
    K = K.applyfunc(shortest).xreplace({mask: entry for entry, mask in masks.items()})
    if rank == 1:
        return sympy.factor_terms(K.trace())
    if len(entries) == 2 and K.trace() != 0:
        if K[0, 0] == K[1, 1] and K[0, 1] == K[1, 0]:  # two groups that are alike
            return sympy.factor_terms(K[0, 0] + K[0, 1])
        return (K.trace() + sympy.sqrt((K[0, 0] - K[1, 1]) ** 2 + 4 * K[0, 1] * K[1, 0])) / 2
    pairs = itertools.combinations(range(K.rows), 2)
    crossed = sympy.Add(*(K[i, j] * K[j, i] - K[i, i] * K[j, j] for i, j in pairs))
    if K.trace() == 0:
        return sympy.Pow(sympy.factor_terms(crossed), sympy.S.Half, evaluate=False)
    return (K.trace() + sympy.sqrt(K.trace() ** 2 + 4 * crossed)) / 2
