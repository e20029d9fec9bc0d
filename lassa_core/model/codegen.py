"""Write a model's rates as Python source.

The source holds only our own names (x0, p0, d0, r0), operators and numbers, never a user's text.
"""

import itertools
from collections.abc import Mapping, Sequence

import numpy as np
import sympy

from lassa_core.model.expression import TIME, symbol

_Names = Mapping[sympy.Expr, str]
_Definitions = Mapping[sympy.Symbol, sympy.Expr]


def source(
    states: Sequence[str],
    parameters: Sequence[str],
    definitions: _Definitions,
    rates: Sequence[sympy.Expr],
    stoichiometry: np.ndarray,
    supplied: Mapping[str, sympy.Expr],
) -> str:
    """Source for the functions `rates`, `slopes`, `supplied` and `clocks`, each of (x, t, p)."""
    names = {TIME: "t"}
    lines = []
    for letter, group in (("x", states), ("p", parameters)):
        names |= {symbol(name): f"{letter}{index}" for index, name in enumerate(group)}
        lines.append(f"[{', '.join(names[symbol(name)] for name in group)}] = {letter}")
    names |= {name: f"d{index}" for index, name in enumerate(definitions)}
    if any(_needs_positive(item) for item in [*definitions.values(), *rates]):
        # Solvers try slightly negative states, at which a root or logarithm has no value.
        lines += [f"x{index} = Max(x{index}, 0.0)" for index in range(len(states))]
    lines += [f"{names[name]} = {_code(body, names)}" for name, body in definitions.items()]
    flows = [f"r{index} = {_code(rate, names)}" for index, rate in enumerate(rates)]
    slopes = [
        "".join(f"{'+' if row[column] > 0 else '-'}r{column}" for column in np.flatnonzero(row)).lstrip("+")
        or "0.0"
        for row in stoichiometry
    ]
    clocks = _clocks(definitions, rates, {symbol(name) for name in states})
    functions = {
        "rates": (lines + flows, [f"r{index}" for index in range(len(rates))]),
        "slopes": (lines + flows, slopes),
        "supplied": (lines, [_code(value, names) for value in supplied.values()]),
        "clocks": (lines, [_code(clock, names) for clock in clocks]),
    }
    return "\n".join(
        "\n    ".join([f"def {name}(x, t, p):", *body, f"return [{', '.join(results)}]"])
        for name, (body, results) in functions.items()
    )


def _needs_positive(expression: sympy.Expr) -> bool:
    return expression.has(sympy.log) or any(not power.exp.is_Integer for power in expression.atoms(sympy.Pow))


def _clocks(definitions: _Definitions, rates: Sequence[sympy.Expr], states: set[sympy.Symbol]) -> list:
    """Every part of a rate that depends on time and on no state. Their turns and zeros mark the pulses."""
    timed, moving = {TIME}, set(states)
    for name, body in definitions.items():
        for group in (timed, moving):
            if body.free_symbols & group:
                group.add(name)
    parts = []
    for expression in [*definitions.values(), *rates]:
        if expression.free_symbols & timed:
            for part in sympy.preorder_traversal(expression):
                parts.append(part)
                if isinstance(part, sympy.Min | sympy.Max):
                    parts += [first - second for first, second in itertools.combinations(part.args[:10], 2)]
    return [
        part
        for part in dict.fromkeys(parts)
        if not part.is_Symbol and part.free_symbols & timed and not part.free_symbols & moving
    ]


def _code(expression: sympy.Expr, names: _Names) -> str:
    if expression.is_Symbol:
        return names[expression]
    if expression.is_Atom:
        return f"({float(expression)!r})"
    if expression.is_Add:
        return f"({' + '.join(_code(term, names) for term in expression.args)})"
    if expression.is_Mul:
        below = [item.base for item in expression.args if item.is_Pow and item.exp == -1]
        above = [item for item in expression.args if not (item.is_Pow and item.exp == -1)]
        product = "*".join(_code(item, names) for item in above) or "1.0"
        return f"({'/'.join([product, *(_code(item, names) for item in below)])})"
    arguments = ", ".join(_code(argument, names) for argument in expression.args)
    return f"{type(expression).__name__}({arguments})"
