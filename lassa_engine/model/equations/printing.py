"""Write an expression as text that `parse` reads back."""

import sympy
from sympy.printing.str import StrPrinter

from lassa_engine.model.expression import symbol
from lassa_engine.model.system import System


def as_text(system: System, rate: sympy.Expr) -> str:
    """A formula in a system's names, with parameters before states and gains before losses."""
    places = {name: index for index, name in enumerate(system.states, start=1)}
    sortable = {item: symbol(f"{places.get(item.name, 0):03}{item.name}") for item in rate.free_symbols}
    return _Printer(system).doprint(rate.xreplace(sortable))


class _Printer(StrPrinter):
    """Prints names without the three digits by which they were sorted."""

    def __init__(self, system: System) -> None:
        super().__init__()
        self.system = system

    def _as_ordered_terms(self, total: sympy.Expr, order: object = None) -> list[sympy.Expr]:
        return sorted(total.as_ordered_terms(), key=lambda term: term.could_extract_minus_sign())

    def _print(self, item: sympy.Expr, **options: object) -> str:
        if isinstance(item, sympy.Symbol):
            return item.name[3:]
        if isinstance(item, sympy.Abs | sympy.Min | sympy.Max):
            return f"{type(item).__name__.lower()}({self.stringify(item.args, ', ')})"
        if isinstance(item, sympy.Float) or (item is sympy.pi and "pi" in self.system.names):
            return repr(float(item))
        return super()._print(item, **options)
