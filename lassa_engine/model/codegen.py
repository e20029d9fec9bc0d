"""Write a model's rates as Python source.

The source holds only our own names (x0, p0, d0, r0), operators and numbers, never a user's text.
"""

import itertools
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import sympy

from lassa_engine.model.expression import TIME, symbol
from lassa_engine.model.switches import Condition, Floor, If, Less, LessOrEqual, Mod

_Names = Mapping[sympy.Expr, str]
_Definitions = Mapping[sympy.Symbol, sympy.Expr]
_MOST_COMPARED = 10  # of the arguments of a min or max: each pair of them is a clock, and these make 45


@dataclass(frozen=True)
class _Function:
    """The body of a generated function: its statements, and the items of the list that it returns."""

    lines: list[str]
    results: list[str]

    def text(self, name: str) -> str:
        return "\n    ".join([f"def {name}(x, t, p):", *self.lines, f"return [{', '.join(self.results)}]"])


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
    names = {TIME: "t"} | _numbered("x", map(symbol, states)) | _numbered("p", map(symbol, parameters))
    names |= _numbered("d", definitions)
    used = sources(rates, definitions)
    expressions = [*(body for name, body in definitions.items() if name in used), *rates]
    opening = _unpacking(len(states), len(parameters), clip=any(map(_needs_positive, expressions)))

    def function(results: Sequence[sympy.Expr], names: _Names = names) -> _Function:
        lines = opening + _definition_lines(results, definitions, names)
        return _Function(lines, [_code(result, names) for result in results])

    timed = _dependants({TIME}, definitions)
    moving = _dependants(set(map(symbol, states)), definitions)
    functions = {"rates": function(rates)}
    functions["slopes"] = _slopes(functions["rates"], stoichiometry)
    functions["supplied"] = function(list(supplied.values()))
    functions["outputs"] = function(list(map(symbol, outputs)))
    functions["clocks"] = function(_clocks(expressions, timed, moving))

    jumps = jumping_parts(expressions)
    triggers = [jump for jump in jumps if jump.free_symbols & moving]
    switches = [jump for jump in jumps if jump.free_symbols & timed and jump not in triggers]
    if switches:
        timing = sources(switches, definitions)
        functions["switches"] = function(switches)
        functions["timing"] = function([name for name in map(symbol, parameters) if name in timing])
    if triggers:
        functions["triggers"] = function(triggers)
        held_values = {trigger: f"c[{index}]" for index, trigger in enumerate(triggers)}
        held = function(rates, names | held_values)
        functions["held"] = _Function(["p, c = p", *held.lines], held.results)
    return "\n".join(body.text(name) for name, body in functions.items())


def _numbered(letter: str, names: Iterable[sympy.Symbol]) -> dict[sympy.Expr, str]:
    return {name: f"{letter}{index}" for index, name in enumerate(names)}


def _unpacking(state_count: int, parameter_count: int, clip: bool) -> list[str]:
    """The lines that give each state and each parameter its name."""
    states = [f"x{index}" for index in range(state_count)]
    parameters = [f"p{index}" for index in range(parameter_count)]
    lines = [f"[{', '.join(states)}] = x", f"[{', '.join(parameters)}] = p"]
    if clip:  # solvers try slightly negative states, at which a root or logarithm has no value
        lines += [f"{state} = Max({state}, 0.0)" for state in states]
    return lines


def _definition_lines(results: Sequence[sympy.Expr], definitions: _Definitions, names: _Names) -> list[str]:
    """The definitions that the results need. The others are skipped, since they may be 0/0."""
    needed = sources(results, definitions)
    return [f"{names[name]} = {_code(body, names)}" for name, body in definitions.items() if name in needed]


def _slopes(rates: _Function, stoichiometry: np.ndarray) -> _Function:
    """Name each rate, and return each state's inflows less its outflows, such as r0-r1-r2."""
    lines = rates.lines + [f"r{index} = {rate}" for index, rate in enumerate(rates.results)]
    slopes = []
    for row in stoichiometry:
        terms = [f"+r{column}" if row[column] > 0 else f"-r{column}" for column in np.flatnonzero(row)]
        slopes.append("".join(terms).lstrip("+") or "0.0")
    return _Function(lines, slopes)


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
                    pairs = itertools.combinations(part.args[:_MOST_COMPARED], 2)
                    parts += [first - second for first, second in pairs]
    return [
        part
        for part in dict.fromkeys(parts)
        if not part.is_Symbol and _changes_between_jumps(part, timed) and not part.free_symbols & moving
    ]


def _changes_between_jumps(part: sympy.Expr, timed: set[sympy.Symbol]) -> bool:
    """Whether it depends on time outside its conditions. if(t < 20, a, b) does not, and has no pulse."""
    if isinstance(part, Condition):
        return False
    return part in timed or any(_changes_between_jumps(inner, timed) for inner in part.args)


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
