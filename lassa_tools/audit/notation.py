"""A paper's own abbreviations, and formulas made from them."""

import re
from typing import TypeAlias

import sympy

from lassa_engine.model.model import Model
from lassa_tools.audit.formula_comparison import identical

Formula: TypeAlias = str | sympy.Expr


class Notation:
    def __init__(self, model: Model) -> None:
        self.model = model
        self._terms: dict[str, sympy.Expr] = {}
        self._spellings: dict[str, str] = {}

    def define(self, **terms: Formula) -> None:
        """Name the paper's abbreviations and printed formulas, for use in later ones."""
        for name, formula in terms.items():
            self._terms[name], self._spellings[name] = self.expression(formula), str(formula)

    def expression(self, formula: Formula) -> sympy.Expr:
        return self.model.expression(formula, **self._terms)

    def same(self, one: Formula, other: Formula) -> bool:
        """Whether two formulas are equal for all inputs."""
        return identical(self.expression(one), self.expression(other), self.model.inputs)

    def abbreviations(self, formulas: str) -> dict[str, str]:
        """The names in `formulas` that `define` gave, and those in turn that they use."""
        names, found = re.findall(r"\w+", formulas), {}
        for name in names:  # which grows as abbreviations use others
            if name in self._spellings and name not in found:
                found[name] = self._spellings[name]
                names += re.findall(r"\w+", found[name])
        return found

    def index(self, formula: Formula, name: str) -> sympy.Expr:
        """A formula's normalised sensitivity index, as a formula."""
        expression, varied = self.expression(formula), self.expression(name)
        return varied * expression.diff(varied) / expression

    def root(self, formula: Formula, name: str, term: str) -> sympy.Expr:
        """The value of `term` where a formula, whose numerator is linear in `name`, is 0."""
        varied = self.expression(name)
        factors = sympy.Mul.make_args(sympy.numer(sympy.factor(self.expression(formula))))
        slope, intercept = sympy.Poly(
            sympy.Mul(*(item for item in factors if item.has(varied))), varied
        ).all_coeffs()
        return sympy.factor(self.expression(term).subs(varied, -intercept / slope))

    def _spelled(self, printed: str) -> str:
        """A printed formula, followed by the abbreviations in it."""
        spelled = self._spellings.get(printed, printed)
        keys = [f"{name} = {body}" for name, body in self.abbreviations(spelled).items()]
        return f"{spelled}, where {', '.join(keys)}" if keys else spelled
