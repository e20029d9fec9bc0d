"""A referee's checks for slips in typing. They read the formulas, and solve nothing."""

import math
from collections.abc import Iterator

import sympy

from lassa_engine.model import codegen
from lassa_engine.model.expression import symbol
from lassa_engine.model.model import Model
from lassa_engine.model.switches import Condition, Mod
from lassa_tools.audit.finding import Finding

_PI_NAMES = ("pi", "π")
_NEAR_PI = 1e-3  # relative, so that 3.14 and 22/7 are the constant
_ANGLES = (sympy.sin, sympy.cos)


def slips(model: Model) -> list[Finding]:
    """Terms that do not arrive whole, and a `pi` that may not be what was meant."""
    unmatched = model.derivation.findings if model.derivation else ()
    formulas = _Formulas(model)
    return [
        *(Finding("unmatched term", sentence) for sentence in unmatched),
        *_pi_with_two_meanings(model, formulas),
        *_undeclared_pi(formulas),
    ]


class _Formulas:
    """The formulas of the rates by their place, those of the names in them, and what feeds an angle."""

    def __init__(self, model: Model) -> None:
        system = model.system
        if model.derivation:
            slopes = model.derivation.equations
            self.placed = {f"the equation of {state}": slope for state, slope in slopes.items()}
        else:
            numbered = enumerate(zip(model.flows, system.rates, strict=True), start=1)
            self.placed = {f"flow {number} ({flow})": rate for number, (flow, rate) in numbered}
        derived = {symbol(name): formula for name, formula in model.derived.items()}
        self.named = derived | system.definitions
        used = codegen.sources(list(self.placed.values()), self.named)
        self.named = {name: formula for name, formula in self.named.items() if name in used}
        self.everything = [*self.placed.values(), *self.named.values()]
        angles = [angle for formula in self.everything for angle in formula.atoms(*_ANGLES)]
        self.in_angles = codegen.sources(angles, self.named)


def _pi_with_two_meanings(model: Model, formulas: _Formulas) -> Iterator[Finding]:
    """A name `pi` of another value, where the constant would stand: in an angle, or a Gaussian's root."""
    for name in _PI_NAMES:
        if name not in model.system.names:
            continue
        is_in_angle = symbol(name) in formulas.in_angles
        powers = [power for formula in formulas.everything for power in formula.atoms(sympy.Pow)]
        is_in_root = any(_is_root(power) and power.has(symbol(name)) for power in powers)
        is_in_gaussian = is_in_root and any(formula.has(sympy.exp) for formula in formulas.everything)
        if not (is_in_angle or is_in_gaussian):
            continue
        value = model.evaluate(name)
        if not math.isclose(value, math.pi, rel_tol=_NEAR_PI):
            own = f"{value:g}" if math.isfinite(value) else "the model's own"
            yield Finding(
                "pi is not the constant",
                f"{name} is declared under [{model.system.names[name]}], so inside "
                f"{'sin or cos' if is_in_angle else 'the square root'} it is {own}, and not 3.14159. If you "
                f"mean the constant there, give your own {name} another name.",
            )


def _undeclared_pi(formulas: _Formulas) -> Iterator[Finding]:
    """The constant, where papers have a recruitment rate of that name."""
    outside_angles = {
        f"the formula of {name}": formula
        for name, formula in formulas.named.items()
        if name not in formulas.in_angles
    }
    places = [place for place, formula in (formulas.placed | outside_angles).items() if _has_bare_pi(formula)]
    if places:
        yield Finding(
            "pi is the constant",
            f"no parameter is named pi, so in {' and in '.join(places)} it is 3.14159. If you mean a "
            "parameter there, such as a recruitment rate, give it another name and a value in [parameters].",
        )


def _has_bare_pi(formula: sympy.Expr) -> bool:
    """Whether the constant stands outside its usual places: an angle, a phase, a root, or a circle's area."""
    if formula == sympy.pi:
        return True
    if isinstance(formula, (*_ANGLES, Mod, Condition)) or _is_root(formula):
        return False
    is_area = formula.is_Mul and any(factor.is_Pow and factor.exp == 2 for factor in formula.args)
    return any(_has_bare_pi(part) for part in formula.args if not (is_area and part == sympy.pi))


def _is_root(formula: sympy.Expr) -> bool:
    return bool(formula.is_Pow and abs(formula.exp) == sympy.S.Half)
