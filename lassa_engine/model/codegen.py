"""Write a model's rates as Python source.

The source holds only our own names (x0, p0, d0, r0), operators and numbers, never a user's text.
"""

import itertools
from collections.abc import Mapping, Sequence

import numpy as np
import sympy

from lassa_engine.model.expression import TIME, symbol
from lassa_engine.model.switches import Condition, Floor, If, Less, LessOrEqual, Mod

_Names = Mapping[sympy.Expr, str]
_Definitions = Mapping[sympy.Symbol, sympy.Expr]


def source(
    states: Sequence[str],
    parameters: Sequence[str],
    definitions: _Definitions,
    rates: Sequence[sympy.Expr],
    stoichiometry: np.ndarray,
    supplied: Mapping[str, sympy.Expr],
    outputs: Sequence[str] = (),
) -> str:
    """Source for the functions `rates`, `slopes`, `supplied`, `outputs` and `clocks`, each of (x, t, p).

    Rates that jump add `switches`, the conditions and floors that depend on time and on no state, with
    `timing`, the parameters in them; and `triggers`, those that depend on a state. `held` gives the rates
    with the triggers held: its p is the pair of the parameters and the triggers' values.
    """
    names, unpacking = {TIME: "t"}, []
    for letter, group in (("x", states), ("p", parameters)):
        names |= {symbol(name): f"{letter}{index}" for index, name in enumerate(group)}
        unpacking.append(f"[{', '.join(names[symbol(name)] for name in group)}] = {letter}")
    names |= {name: f"d{index}" for index, name in enumerate(definitions)}
    used = sources(rates, definitions)
    expressions = [*(body for name, body in definitions.items() if name in used), *rates]
    if any(map(_needs_positive, expressions)):
        # Solvers try slightly negative states, at which a root or logarithm has no value.
        unpacking += [f"x{index} = Max(x{index}, 0.0)" for index in range(len(states))]

    def function(results: Sequence[sympy.Expr], names: _Names = names) -> tuple[list[str], list[str]]:
        """A function's lines and results. It skips definitions that it does not need, which may be 0/0."""
        needed = sources(results, definitions)
        lines = [
            f"{names[name]} = {_code(body, names)}" for name, body in definitions.items() if name in needed
        ]
        return unpacking + lines, [_code(result, names) for result in results]

    timed, moving = _dependants({TIME}, definitions), _dependants(set(map(symbol, states)), definitions)
    lines, flows = function(rates)
    slopes = [
        "".join(f"{'+' if row[column] > 0 else '-'}r{column}" for column in np.flatnonzero(row)).lstrip("+")
        or "0.0"
        for row in stoichiometry
    ]
    functions = {
        "rates": (lines, flows),
        "slopes": (lines + [f"r{index} = {flow}" for index, flow in enumerate(flows)], slopes),
        "supplied": function(list(supplied.values())),
        "outputs": function(list(map(symbol, outputs))),
        "clocks": function(_clocks(expressions, timed, moving)),
    }
    jumps = jumping_parts(expressions)
    triggers = [jump for jump in jumps if jump.free_symbols & moving]
    if switches := [jump for jump in jumps if jump.free_symbols & timed and jump not in triggers]:
        timing = sources(switches, definitions)
        functions["switches"] = function(switches)
        functions["timing"] = function([name for name in map(symbol, parameters) if name in timing])
    if triggers:
        functions["triggers"] = function(triggers)
        lines, flows = function(
            rates, names | {trigger: f"c[{index}]" for index, trigger in enumerate(triggers)}
        )
        functions["held"] = (["p, c = p", *lines], flows)
    return "\n".join(
        "\n    ".join([f"def {name}(x, t, p):", *body, f"return [{', '.join(results)}]"])
        for name, (body, results) in functions.items()
    )


def _needs_positive(expression: sympy.Expr) -> bool:
    return expression.has(sympy.log) or any(not power.exp.is_Integer for power in expression.atoms(sympy.Pow))


def _dependants(names: set[sympy.Symbol], definitions: _Definitions) -> set[sympy.Symbol]:
    """The names, and the definitions that depend on them."""
    for name, body in definitions.items():
        if body.free_symbols & names:
            names = names | {name}
    return names


def sources(expressions: Sequence[sympy.Expr], definitions: _Definitions) -> set[sympy.Symbol]:
    """The names on which the expressions depend, directly or through definitions."""
    found = set().union(*(expression.free_symbols for expression in expressions))
    for name in reversed(list(definitions)):
        if name in found:
            found |= definitions[name].free_symbols
    return found


def jumping_parts(expressions: Sequence[sympy.Expr]) -> list[sympy.Expr]:
    """The comparisons and floors. While none of them changes, no rate jumps."""
    parts = (part for item in expressions for part in sympy.preorder_traversal(item))
    jumps = (part.laps if isinstance(part, Mod) else part for part in parts)
    return list(dict.fromkeys(jump for jump in jumps if isinstance(jump, Less | LessOrEqual | Floor)))


def _clocks(expressions: Sequence[sympy.Expr], timed: set[sympy.Symbol], moving: set[sympy.Symbol]) -> list:
    """Every part of a rate that depends on time and on no state. Their turns and zeros mark the pulses."""
    parts = []
    for expression in expressions:
        if expression.free_symbols & timed:
            for part in sympy.preorder_traversal(expression):
                if not isinstance(part, Condition):
                    parts.append(part)
                if isinstance(part, sympy.Min | sympy.Max | Less | LessOrEqual):
                    parts += [first - second for first, second in itertools.combinations(part.args[:10], 2)]
    return [
        part
        for part in dict.fromkeys(parts)
        if not part.is_Symbol and part.free_symbols & timed and not part.free_symbols & moving
    ]


def _code(expression: sympy.Expr, names: _Names) -> str:
    if expression in names:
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
    if isinstance(expression, If):  # only the branch that is taken need have a value
        return "If({}, lambda: {}, lambda: {})".format(*(_code(item, names) for item in expression.args))
    if isinstance(expression, Mod):
        return _code(expression.args[0] - expression.args[1] * expression.laps, names)
    arguments = ", ".join(_code(argument, names) for argument in expression.args)
    return f"{type(expression).__name__}({arguments})"
