"""Parse an expression into SymPy through our own symbol table. The text is never evaluated."""

import re
import unicodedata
from collections.abc import Callable, Collection, Mapping
from functools import cache
from typing import NoReturn

import sympy

from lassa_engine.errors import InputError, quoted, unknown
from lassa_engine.model.switches import And, Condition, Floor, If, Less, LessOrEqual, Mod, Or

MAX_LENGTH = 20_000
MAX_DEPTH = 40
MAX_EXPONENT = 10_000
MAX_NUMBER = 1e300

NAME = re.compile(r"[^\W\d]\w*")
_TOKEN = re.compile(rf"\s*((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|{NAME.pattern}|\*\*|[<>=!]=|\S)")
_TYPOGRAPHY = str.maketrans(dict(zip("−–×·⋅≤≥", [*"--***", "<=", ">="], strict=True)))

FUNCTIONS: dict[str, Callable[..., sympy.Expr]] = {
    "exp": sympy.exp,
    "log": sympy.log,
    "sqrt": sympy.sqrt,
    "sin": sympy.sin,
    "cos": sympy.cos,
    "tanh": sympy.tanh,
    # SymPy's attempts to decide these three take minutes when they are nested.
    "abs": lambda argument: sympy.Abs(argument, evaluate=argument.is_Number),
    "min": lambda *arguments: sympy.Min(*arguments, evaluate=False),
    "max": lambda *arguments: sympy.Max(*arguments, evaluate=False),
}
# Unlike the functions above, these are also free as names.
_SWITCHES = {"if": If, "mod": Mod, "floor": Floor}
_EXAMPLES = {"if": "if(t > 4, a, b)", "mod": "mod(t, 365)"}
_NO_DELAYS = "delays are not supported. A chain of states, such as E1, E2 and E3, can approximate one."
_COMPARISONS: dict[str, Callable[..., sympy.Expr]] = {
    "<": Less,
    "<=": LessOrEqual,
    ">": lambda high, low: Less(low, high),
    ">=": lambda high, low: LessOrEqual(low, high),
}


@cache
def symbol(name: str) -> sympy.Symbol:
    return sympy.Symbol(name, real=True)


TIME = symbol("t")


def resolve(name: str, names: Collection[str], kind: str = "name") -> str:
    """The declared spelling of a name. Look-alikes such as the micro sign and Greek mu are one letter."""
    if name in names:
        return name
    for declared in names:
        if unicodedata.normalize("NFKC", declared) == unicodedata.normalize("NFKC", str(name)):
            return declared
    raise unknown(kind, name, names)


def parse(text: str, names: Collection[str]) -> sympy.Expr:
    """Read arithmetic on `names`, the time `t` and, unless it is among the names, the constant `pi`."""
    if len(text) > MAX_LENGTH:
        raise InputError(f"{quoted(text)} is longer than the limit of {MAX_LENGTH:,} characters.")
    try:
        parser = _Parser(_TOKEN.findall(text.translate(_TYPOGRAPHY).rstrip()), names)
        expression = parser.either()
        parser.expect("")
        _check_conditions(expression)
        return _within_limits(expression)
    except InputError as error:
        raise InputError(f"in {quoted(text)}: {error}") from None


def _condition(part: sympy.Expr) -> sympy.Expr:
    if not isinstance(part, Condition) and part not in (0, 1):  # which a comparison of numbers leaves
        raise InputError(f"{quoted(str(part))} is no condition. Compare it with something, as in t > 4.")
    return part


def _check_conditions(expression: sympy.Expr) -> None:
    """Refuse a condition that stands where a number should."""
    numbers = [expression]
    for part in sympy.preorder_traversal(expression):
        if not isinstance(part, And | Or):
            numbers += part.args[1:] if isinstance(part, If) else part.args
    if any(isinstance(item, Condition) for item in numbers):
        raise InputError("a condition is no number. Put it in an if, like if(t > 4, 1, 0).")


def _within_limits(expression: sympy.Expr) -> sympy.Expr:
    if expression.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo, sympy.I):
        raise InputError("this divides by zero, or takes the root or logarithm of a number below zero.")
    for number in expression.atoms(sympy.Number):
        if abs(number) > MAX_NUMBER or (number.is_Rational and max(abs(number.p), number.q) > MAX_NUMBER):
            raise InputError(f"a number here is beyond the limit of {MAX_NUMBER:g}.")
    for power in expression.atoms(sympy.Pow):
        _check_exponent(power.exp)
    return expression


def _check_exponent(exponent: sympy.Expr) -> None:
    if exponent.is_number and abs(exponent) > MAX_EXPONENT:
        raise InputError(f"an exponent is beyond the limit of {MAX_EXPONENT:,}.")


def _applied(function: Callable[..., sympy.Expr], *arguments: sympy.Expr) -> sympy.Expr:
    """Apply a function or power. Constants become floats at once, so that no tower of them can grow."""
    result = function(*arguments)
    if result.is_number and not result.is_Number:
        result = result.evalf(17)
    return _within_limits(result)


class _Parser:
    """Recursive descent, with Python's precedence: -a**b is -(a**b), and a**b**c is a**(b**c)."""

    def __init__(self, tokens: list[str], names: Collection[str]) -> None:
        self.tokens = ["", *reversed(tokens)]
        self.names = names
        self.depth = 0

    def take(self, *wanted: str) -> str | None:
        return self.tokens.pop() if self.tokens[-1] in wanted else None

    def expect(self, wanted: str) -> None:
        if self.take(wanted) is None:
            self.fail(f"'{wanted}'" if wanted else "an operator such as *")

    def fail(self, wanted: str) -> NoReturn:
        found = quoted(self.tokens[-1]) if self.tokens[-1] else "the end"
        raise InputError(f"expected {wanted} but found {found}.")

    def either(self) -> sympy.Expr:
        return self.joined("or", Or, lambda: self.joined("and", And, self.comparison))

    def joined(self, word: str, kind: type[Condition], part: Callable[[], sympy.Expr]) -> sympy.Expr:
        parts = [part()]
        while self.take(word):
            parts.append(part())
        return kind(*map(_condition, parts)) if len(parts) > 1 else parts[0]

    def comparison(self) -> sympy.Expr:
        """A sum, or a chain such as 4 < t <= 10."""
        left, links = self.sum(), []
        while operator := self.take(*_COMPARISONS):
            right = self.sum()
            links.append(_COMPARISONS[operator](left, right))
            left = right
        if self.take("==", "!=", "="):
            raise InputError("compare with <, <=, > or >=. A moment of equality has no effect on a rate.")
        return And(*links) if len(links) > 1 else [*links, left][0]

    def sum(self) -> sympy.Expr:
        terms = [self.product()]
        while operator := self.take("+", "-"):
            terms.append(self.product() if operator == "+" else -self.product())
        return sympy.Add(*terms)

    def product(self) -> sympy.Expr:
        factors = [self.power()]
        while operator := self.take("*", "/"):
            factors.append(self.power() if operator == "*" else _applied(sympy.Pow, self.power(), -1))
        return sympy.Mul(*factors)

    def power(self) -> sympy.Expr:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise InputError(f"this is nested deeper than the limit of {MAX_DEPTH} levels.")
        if sign := self.take("+", "-"):
            result = self.power() if sign == "+" else -self.power()
        else:
            result = self.atom()
            if self.take("**", "^"):
                exponent = self.power()
                _check_exponent(exponent)
                if exponent.is_Float and (2 * float(exponent)).is_integer():
                    exponent = sympy.Rational(float(exponent))
                result = _applied(sympy.Pow, result, exponent)
        self.depth -= 1
        return result

    def atom(self) -> sympy.Expr:
        if self.take("("):
            inner = self.either()
            self.expect(")")
            return inner
        token = self.tokens[-1]
        if re.match(r"\.?[0-9]", token):
            value = float(self.tokens.pop())
            exact = value.is_integer() and value < 1e15
            return sympy.Integer(int(value)) if exact else sympy.Float(min(value, 10 * MAX_NUMBER))
        if not NAME.fullmatch(token):
            self.fail("a number, a name or '('")
        self.tokens.pop()
        if (token in _SWITCHES or token not in self.names) and self.take("("):
            if token.casefold() in ("delay", "lag"):
                raise InputError(_NO_DELAYS)
            return self.call(resolve(token, FUNCTIONS | _SWITCHES, "function"))
        if token in self.names and self.tokens[-1] in ("(", "["):
            self.refuse_function_of_time(token)
        if token == "t":
            return TIME
        if token in ("pi", "π") and token not in self.names:
            return sympy.pi
        return symbol(resolve(token, self.names))

    def refuse_function_of_time(self, name: str) -> None:
        """Papers write I(t), I(0) and I(t - tau). The usual advice, to add a *, would change the model."""
        inside = self.tokens[-2:0:-1]
        is_parameter = isinstance(self.names, Mapping) and self.names[name] == "parameters"
        match inside[:2]:
            case ["t", ")" | "]"] if is_parameter:
                raise InputError(
                    f"write {name}, not {name}(t). If it varies, give its formula under [definitions]."
                )
            case ["t", ")" | "]"]:
                raise InputError(f"write {name}, not {name}(t).")
            case ["t", "-" | "+"] if is_parameter:
                raise InputError(f"write {name}*(...) if you mean a product. Otherwise, {_NO_DELAYS}")
            case ["t", "-" | "+"]:
                raise InputError(f"{name} is taken at another time here, and {_NO_DELAYS}")
            case ["0", ")" | "]"]:
                raise InputError(f"a formula cannot read {name}(0). Give that value a parameter of its own.")

    def call(self, name: str) -> sympy.Expr:
        arguments = [self.either()]
        while self.take(","):
            arguments.append(self.either())
        self.expect(")")
        if name in _EXAMPLES:
            if len(arguments) != _EXAMPLES[name].count(",") + 1:
                raise InputError(f"write {name} like {_EXAMPLES[name]}.")
            if name == "if":
                arguments[0] = _condition(arguments[0])
            return _applied(_SWITCHES[name], *arguments)
        several = name in ("min", "max")
        if several != (len(arguments) > 1):
            raise InputError(f"{name} takes {'two or more arguments' if several else 'one argument'}.")
        return _applied((FUNCTIONS | _SWITCHES)[name], *arguments)
