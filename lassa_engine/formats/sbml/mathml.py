"""Write SBML's MathML as the text of our own expressions."""

import itertools
import math
from collections.abc import Callable
from typing import Any

import libsbml

from lassa_engine.errors import InputError
from lassa_engine.model.expression import MAX_LENGTH

CLOCK = "<time>"  # stands for time, as no id can
Meaning = Callable[[str], str]  # the text for an id
_MOST_NODES = 300_000
_CONSTANTS = {"pi": repr(math.pi), "exponentiale": repr(math.e), "true": "(0 < 1)", "false": "(1 < 0)"}
_COMPARISONS = {"lt": "{0} < {1}", "leq": "{0} <= {1}", "gt": "{0} > {1}", "geq": "{0} >= {1}"}
_COMPARISONS |= {"eq": "{0} <= {1} <= {0}", "neq": "({0} < {1} or {0} > {1})"}
_SAME = {"ln": "log"} | {name: name for name in ("exp", "sin", "cos", "tanh", "abs", "floor", "min", "max")}
_FORMS = {
    ("minus", 1): "-{0}",
    ("power", 2): "{0}^{1}",
    ("root", 2): "{1}^(1/{0})",
    ("log", 2): "log({1})/log({0})",
    ("ceiling", 1): "-floor(-{0})",
    ("tan", 1): "sin({0})/cos({0})",
    ("sinh", 1): "(exp({0}) - exp(-{0}))/2",
    ("cosh", 1): "(exp({0}) + exp(-{0}))/2",
    ("rem", 2): "if({0} < 0, -1, 1)*mod(abs({0}), abs({1}))",
    ("not", 1): "if({0}, 0, 1) > 0",
    ("xor", 2): "if({0}, 1, 0) + if({1}, 1, 0) > if({0} and {1}, 2, 0)",
}


def number(value: float) -> str:
    if not math.isfinite(value):
        raise InputError("it has no finite value. Give it one.")
    return repr(float(value)).removesuffix(".0")


def bracketed(text: str, operators: str = " -*/^") -> str:
    """The text, in brackets if it has one of the operators outside any. Sums have spaces; products none."""
    depths = itertools.accumulate((letter == "(") - (letter == ")") for letter in text)
    is_loose = any(letter in operators and not depth for letter, depth in zip(text, depths, strict=True))
    return f"({text})" if is_loose else text


def as_condition(text: str) -> str:
    """The condition that a number is not 0. That of if(c, 1, 0) is c."""
    inside = text.removeprefix("if(").removesuffix(", 1, 0)")
    is_one_if = text == f"if({inside}, 1, 0)" and bracketed(text) == text
    return inside if is_one_if else f"abs({text}) > 0"


def product(*factors: str) -> str:
    return "*".join(bracketed(factor, " -") for factor in factors if factor != "1") or "1"


def quotient(above: str, below: str) -> str:
    return above if below == "1" else f"{product(above)}/{bracketed(below)}"


class Maths:
    """Writes the formulas of one model. It expands functions itself, since libSBML would know no limit.

    SBML lets a truth value stand wherever a number can. So each formula is a number, with true as 1.
    """

    def __init__(self, sbml: Any) -> None:
        self.sbml, self.nodes = sbml, 0

    def text(self, node: Any, meaning: Meaning) -> str:
        if node is None:
            raise InputError("its formula is missing. Add one.")
        text, self.nodes = self._written(node, meaning), self.nodes + 1
        if len(text) > MAX_LENGTH or self.nodes > _MOST_NODES:
            raise InputError(
                f"this is beyond the limit of {MAX_LENGTH:,} characters or {_MOST_NODES:,} terms."
            )
        return text

    def _written(self, node: Any, meaning: Meaning) -> str:
        kind, name = node.getType(), node.getOperatorName() or node.getName()
        if node.isNumber() or kind == libsbml.AST_NAME_AVOGADRO:
            return number(float(f"{node.getValue():.15g}") if kind == libsbml.AST_REAL_E else node.getValue())
        if node.isName():
            return meaning(CLOCK if kind == libsbml.AST_NAME_TIME else name)
        if kind in (libsbml.AST_FUNCTION_DELAY, libsbml.AST_FUNCTION_RATE_OF):
            raise InputError(
                f"we cannot represent {'a delay' if kind == libsbml.AST_FUNCTION_DELAY else 'rateOf'}."
            )
        parts = [self.text(child, meaning) for child in operands(node)]
        if kind == libsbml.AST_FUNCTION:
            return self._called(name, parts, meaning)
        if node.isLogical():
            parts = list(map(as_condition, parts))
        text = _CONSTANTS.get(name) or _applied(name, parts)
        return f"if({text}, 1, 0)" if node.isBoolean() else text

    def _called(self, name: str, parts: list[str], meaning: Meaning) -> str:
        function = self.sbml.getFunctionDefinition(name)
        if function is None or function.getNumArguments() != len(parts):
            raise InputError(f"the file defines no function {name} of {len(parts)} arguments.")
        given = {function.getArgument(index).getName(): part for index, part in enumerate(parts)}
        return self.text(function.getBody(), lambda name: given.get(name) or meaning(name))


def operands(node: Any) -> list[Any]:
    """A node's children. libSBML holds a long sum or product as nested pairs, which this undoes."""
    found, waiting = [], [node]
    joins = node.getType() in (libsbml.AST_PLUS, libsbml.AST_TIMES, libsbml.AST_LOGICAL_AND)
    while waiting:
        item = waiting.pop()
        if item is node or (joins and item.getType() == node.getType()):
            waiting += [item.getChild(index) for index in reversed(range(item.getNumChildren()))]
        else:
            found.append(item)
    return found


def _applied(name: str, parts: list[str]) -> str:
    closed = list(map(bracketed, parts))
    match name, parts:
        case "plus", _:
            return " + ".join(parts) or "0"
        case "times", _:
            return product(*parts)
        case "minus", [first, second]:
            return f"{first} - {product(second)}"
        case "divide", [above, below]:
            return quotient(above, below)
        case (("and" | "or"), [_, *_]):
            return f" {name} ".join(closed)
        case (("min" | "max" | "piecewise"), [only]):
            return only
        case "piecewise", [value, condition]:  # with no "otherwise", it has no value where no piece holds
            return quotient(value, f"if({as_condition(condition)}, 1, 0)")
        case "piecewise", [value, condition, *rest]:
            return f"if({as_condition(condition)}, {value}, {_applied(name, rest)})"
    if name in _COMPARISONS and len(parts) > 1:
        return " and ".join(_COMPARISONS[name].format(*pair) for pair in itertools.pairwise(closed))
    if name in _SAME:
        return f"{_SAME[name]}({', '.join(parts)})"
    if (name, len(parts)) not in _FORMS:
        raise InputError(f"we cannot represent the function {name}, here of {len(parts)} arguments.")
    return _FORMS[name, len(parts)].format(*closed)
