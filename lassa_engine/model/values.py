"""Values that are worked out from others, such as S = "N - 1", and formulas evaluated on arrays."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import sympy

from lassa_engine.errors import located, quoted
from lassa_engine.model.expression import symbol
from lassa_engine.model.parts import Parameter
from lassa_engine.model.program import ARRAY_FUNCTIONS
from lassa_engine.model.system import System, in_order

_FUNCTIONS: dict[str, Callable] = ARRAY_FUNCTIONS | {
    "Add": lambda *terms: sum(terms),
    "Mul": lambda *factors: math.prod(factors),
    "Heaviside": np.heaviside,
    "sign": np.sign,
    "If": np.where,
    "Mod": lambda value, divisor: value - divisor * np.floor(np.real(value / divisor)),
}


def vectorised(expressions: Sequence[sympy.Expr], values: Callable[[str], Any]) -> list[np.ndarray]:
    """Evaluate on arrays, which `values` gives for each name in turn; NaN where there is no value."""
    symbols = sorted(set().union(*(item.free_symbols for item in expressions)), key=str)
    known: dict[sympy.Expr, Any] = {item: values(item.name) for item in symbols}

    # Not lambdify, which can spend minutes simplifying min and max.
    def value(item: sympy.Expr) -> np.ndarray:
        if item not in known:
            function = _FUNCTIONS.get(type(item).__name__, lambda *_: np.nan)
            number = item.is_Atom and item.is_real
            known[item] = np.float64(item) if number else function(*map(value, item.args))
        return known[item]

    with np.errstate(all="ignore"):
        return list(map(value, expressions))


def value_formulas(system: System, inputs: Mapping[str, Parameter]) -> dict[str, sympy.Expr]:
    """The values that are given as formulas, each after those that it needs."""
    formulas = {}
    for name, item in inputs.items():
        if item.formula:
            with located(f"{system.names[name]}.{name}"):
                formulas[symbol(name)] = system.constant(item.formula, initial=name in system.states)
    return {name.name: formulas[name] for name in in_order(formulas, "values")}


def worked_out(formula: sympy.Expr, values: Mapping[str, Any]) -> np.ndarray:
    """A formula's value. A sum that cancels to rounding, such as 1 - 0.9 - 0.1, is 0 and not negative."""
    terms = vectorised(sympy.Add.make_args(formula), lambda name: np.asarray(values[name]))
    with np.errstate(all="ignore"):
        total = sum(terms)
        return np.where(np.abs(total) < 1e-15 * sum(map(np.abs, terms)), 0.0, total)


def filled_in(
    system: System, inputs: Mapping[str, Parameter], formulas: Mapping[str, sympy.Expr]
) -> dict[str, Parameter]:
    """The inputs, with each formula's value worked out and checked."""
    filled, numbers = dict(inputs), {name: item.value for name, item in inputs.items()}
    for name, formula in formulas.items():
        numbers[name] = float(worked_out(formula, numbers))
        with located(f"{system.names[name]}.{name} = {quoted(inputs[name].formula)}"):
            filled[name] = replace(inputs[name], value=inputs[name].checked(numbers[name]))
    return filled
