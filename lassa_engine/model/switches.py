"""The parts of a rate that jump: `if` with its conditions, `floor` and `mod`.

SymPy's own Piecewise and Mod try to simplify themselves, which takes minutes when they are nested.
These only work out numbers. A condition is 1 where it holds, and else 0.
"""

from typing import Any

import sympy


class Condition(sympy.Function):
    word = ""
    sign = ""

    def _sympystr(self, printer: Any) -> str:
        return self._joined(printer, self.word)

    def _latex(self, printer: Any) -> str:
        return self._joined(printer, self.sign)

    def _joined(self, printer: Any, between: str) -> str:
        parts = [
            f"({printer._print(arg)})" if isinstance(arg, Or) else printer._print(arg) for arg in self.args
        ]
        return f" {between} ".join(parts)


class Less(Condition):
    word = sign = "<"

    @classmethod
    def eval(cls, low: sympy.Expr, high: sympy.Expr) -> sympy.Expr | None:
        return sympy.Integer(bool(low < high)) if low.is_comparable and high.is_comparable else None


class LessOrEqual(Condition):
    word, sign = "<=", r"\leq"

    @classmethod
    def eval(cls, low: sympy.Expr, high: sympy.Expr) -> sympy.Expr | None:
        return sympy.Integer(bool(low <= high)) if low.is_comparable and high.is_comparable else None


class And(Condition):
    word, sign = "and", r"\text{ and }"

    @classmethod
    def eval(cls, *parts: sympy.Expr) -> sympy.Expr | None:
        if 0 in parts or set(parts) <= {1}:
            return sympy.Integer(0 not in parts)
        return cls(*(part for part in parts if part != 1)) if 1 in parts else None


class Or(Condition):
    word, sign = "or", r"\text{ or }"

    @classmethod
    def eval(cls, *parts: sympy.Expr) -> sympy.Expr | None:
        if 1 in parts or set(parts) <= {0}:
            return sympy.Integer(1 in parts)
        return cls(*(part for part in parts if part != 0)) if 0 in parts else None


class _Jump(sympy.Function):
    is_real = True

    def _sympystr(self, printer: Any) -> str:
        return f"{type(self).__name__.lower()}({', '.join(map(printer._print, self.args))})"

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        inside = ", ".join(map(printer._print, self.args))
        call = rf"\operatorname{{{type(self).__name__.lower()}}}\left({inside}\right)"
        return call if exp is None else f"{call}^{{{exp}}}"


class If(_Jump):
    @classmethod
    def eval(cls, condition: sympy.Expr, then: sympy.Expr, otherwise: sympy.Expr) -> sympy.Expr | None:
        if condition == 1 or then == otherwise:
            return then
        return otherwise if condition == 0 else None

    def _eval_derivative(self, by: sympy.Symbol) -> sympy.Expr:
        condition, then, otherwise = self.args
        return If(condition, then.diff(by), otherwise.diff(by))


class Floor(_Jump):
    @classmethod
    def eval(cls, value: sympy.Expr) -> sympy.Expr | None:
        return sympy.floor(value) if value.is_number else None

    def _eval_derivative(self, by: sympy.Symbol) -> sympy.Expr:
        return sympy.S.Zero


class Mod(_Jump):
    """a - b*floor(a/b), which has the sign of b."""

    @classmethod
    def eval(cls, value: sympy.Expr, divisor: sympy.Expr) -> sympy.Expr | None:
        if divisor.is_number and (value.is_number or divisor.is_zero):
            return sympy.nan if divisor.is_zero else value - divisor * Floor(value / divisor)
        return None

    @property
    def laps(self) -> sympy.Expr:
        """How many times the divisor is taken away."""
        return Floor(self.args[0] / self.args[1])

    def _eval_derivative(self, by: sympy.Symbol) -> sympy.Expr:
        return self.args[0].diff(by) - self.args[1].diff(by) * self.laps
