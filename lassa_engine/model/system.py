"""A model's structure, parsed and checked. Models that differ only in their values share one System."""

import graphlib
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

import numpy as np
import sympy

from lassa_engine.errors import InputError, located, quoted
from lassa_engine.model import codegen
from lassa_engine.model.expression import FUNCTIONS, NAME, TIME, parse, resolve, symbol
from lassa_engine.model.parts import Flow
from lassa_engine.model.program import Program

LIMITS = {"states": 500, "parameters": 2_000, "definitions": 1_000, "flows": 5_000}
MAX_NAME = 64
MAX_TERMS = 100_000
MAX_LEVELS = 100


class System:
    def __init__(
        self,
        states: Sequence[str],
        parameters: Sequence[str],
        definitions: Mapping[str, str],
        flows: Sequence[Flow],
        infected: Sequence[str],
        disease_free: Mapping[str, object],
        period: float | str | None = None,
        outputs: Sequence[str] = (),
        places: Sequence[str] = (),
    ) -> None:
        sections = {"states": states, "parameters": parameters, "definitions": list(definitions)}
        _check_sizes({**sections, "flows": flows})
        self.names = _checked_names(sections)
        self.states, self.parameters = tuple(states), tuple(parameters)
        with located("infected"):
            listed = {resolve(name, self.states, "state") for name in infected}
        self.infected = np.array([name in listed for name in self.states])

        self._extents: dict[sympy.Expr, tuple[int, int]] = {}
        self.definitions = self._ordered(definitions)
        self.rates: list[sympy.Expr] = []
        self.stoichiometry = np.zeros((len(states), len(flows)))
        self.is_infection = np.array([flow.infection for flow in flows], dtype=bool)
        for column, flow in enumerate(flows):
            with located(places[column] if places else f"flow {column + 1} ({flow})"):
                self._add_flow(column, flow)
        self.supplied: dict[str, sympy.Expr] = {}
        for name, text in disease_free.items():
            with located(f"disease_free.{name}"):
                self._add_supplied(resolve(name, self.states, "state"), text)
        with located("outputs"):
            self.outputs = tuple(dict.fromkeys(resolve(name, definitions, "definition") for name in outputs))
        with located("period"):
            self.period = None if period is None else self.constant(period)

    def _parse(self, text: object) -> sympy.Expr:
        if isinstance(text, bool) or not isinstance(text, str | int | float):
            raise InputError(f'{quoted(text)} is not an expression. Write it like "beta * S * I".')
        return parse(str(text), self.names)

    def constant(self, text: object, initial: bool = False) -> sympy.Expr:
        """A formula of parameters, with its definitions written out. An `initial` one may use states too."""
        formula = self._parse(text)
        self._extent(formula)
        if not initial and (moving := sorted(self.uses(formula) & {TIME.name, *self.states})):
            raise InputError(
                f"{moving[0]} changes with time. Use numbers and parameters here. "
                "A formula that changes goes under [definitions]."
            )
        return self.written_out(formula).xreplace({TIME: sympy.S.Zero})

    def _extent(self, expression: sympy.Expr) -> tuple[int, int]:
        """Size and depth once the definitions are written out, found without writing them out."""
        if expression in self._extents:
            return self._extents[expression]
        parts = [self._extent(argument) for argument in expression.args]
        size, depth = 1 + sum(part[0] for part in parts), 1 + max((part[1] for part in parts), default=0)
        if size > MAX_TERMS or depth > MAX_LEVELS:
            raise InputError(
                f"with its definitions written out, this is beyond the limit of {MAX_TERMS:,} terms "
                f"or {MAX_LEVELS} levels."
            )
        return size, depth

    def _ordered(self, definitions: Mapping[str, str]) -> dict[sympy.Symbol, sympy.Expr]:
        parsed = {}
        for name, text in definitions.items():
            with located(f"definitions.{name}"):
                parsed[symbol(name)] = self._parse(text)
        order = in_order(parsed, "definitions")
        for name in order:
            with located(f"definitions.{name}"):
                self._extents[name] = self._extent(parsed[name])
        return {name: parsed[name] for name in order}

    def _add_flow(self, column: int, flow: Flow) -> None:
        if flow.source == flow.target:
            raise InputError("give 'from', 'to' or both, and make them differ.")
        for end, sign in ((flow.source, -1), (flow.target, 1)):
            if end is not None:
                self.stoichiometry[self.states.index(resolve(end, self.states, "state")), column] = sign
        if flow.infection and not (self.stoichiometry[self.infected, column] > 0).any():
            raise InputError("a new infection must go to a state that is listed in 'infected'.")
        self.rates.append(self._parse(flow.rate))
        self._extent(self.rates[-1])

    def _add_supplied(self, name: str, text: object) -> None:
        value = self._parse(text)
        if self.infected[self.states.index(name)] and value != 0:
            raise InputError(f"{name} is infected, so it is 0 without the disease. Remove this line.")
        if value.is_number and value < 0:
            raise InputError(f"{quoted(text)} is negative. Use 0 or more.")
        self.supplied[name] = value

    def named(self, mask: np.ndarray) -> tuple[str, ...]:
        """The names of the states that a mask picks."""
        return tuple(name for name, is_picked in zip(self.states, mask, strict=True) if is_picked)

    def uses(self, *expressions: sympy.Expr) -> set[str]:
        """The names on which the expressions depend, directly or through definitions."""
        return {item.name for item in codegen.sources(expressions, self.definitions)}

    def rates_with(self, is_wanted: Callable[[sympy.Expr], bool]) -> np.ndarray:
        """Whether each rate has a part of some kind, in itself or in a definition that it uses."""
        holders: set[sympy.Expr] = set()

        def holds(formula: sympy.Expr) -> bool:
            return any(part in holders or is_wanted(part) for part in sympy.preorder_traversal(formula))

        for name, body in self.definitions.items():
            if holds(body):
                holders.add(name)
        return np.array([holds(rate) for rate in self.rates])

    def written_out(self, expression: sympy.Expr) -> sympy.Expr:
        """The expression with every definition substituted."""
        for name, body in reversed(self.definitions.items()):
            expression = expression.xreplace({name: body})
        return expression

    @cached_property
    def equations(self) -> list[sympy.Expr]:
        """Each state's derivative, with the definitions left as names."""
        return [
            sympy.Add(*(int(row[column]) * self.rates[column] for column in np.flatnonzero(row)))
            for row in self.stoichiometry
        ]

    @cached_property
    def varies_in_time(self) -> bool:
        return TIME.name in self.uses(*self.rates)

    @cached_property
    def is_tally(self) -> np.ndarray:
        """Uninfected states that only collect, such as a count of deaths: no rate depends on them."""
        used = self.uses(*self.rates)
        keeps_all = (self.stoichiometry >= 0).all(axis=1)
        return np.array([name not in used for name in self.states]) & keeps_all & ~self.infected

    @cached_property
    def program(self) -> Program:
        source = codegen.source(
            self.states,
            self.parameters,
            self.definitions,
            self.rates,
            self.stoichiometry,
            self.supplied,
            self.outputs,
        )
        names_in_rates = [self.uses(rate) for rate in self.rates]
        uses = np.array([[state in names for state in self.states] for names in names_in_rates])
        return Program(
            source,
            self.states,
            self.infected,
            self.stoichiometry,
            self.is_infection,
            uses,
            self.varies_in_time,
        )


def in_order(formulas: Mapping[sympy.Symbol, sympy.Expr], section: str) -> list[sympy.Symbol]:
    """The names, each after those that its formula uses."""
    needs = {name: sorted(body.free_symbols & formulas.keys(), key=str) for name, body in formulas.items()}
    try:
        return list(graphlib.TopologicalSorter(needs).static_order())
    except graphlib.CycleError as error:
        circle = " -> ".join(map(str, error.args[1]))
        raise InputError(f"{section}: {circle} is a circle. Define one without the others.") from None


def _check_sizes(sections: Mapping[str, Sequence[object]]) -> None:
    for section, items in sections.items():
        if len(items) > LIMITS[section]:
            raise InputError(f"{section}: {len(items):,} is beyond the limit of {LIMITS[section]:,}.")
        if not items and section in ("states", "flows"):
            instead = ", or [equations]" if section == "flows" else ""
            raise InputError(f"{section}: there are none. A model needs at least one{instead}.")


def _checked_names(sections: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """Each declared name, with its section."""
    seen: dict[str, str] = {}
    for section, names in sections.items():
        for name in names:
            if not isinstance(name, str) or not NAME.fullmatch(name) or len(name) > MAX_NAME:
                raise InputError(
                    f"{section}: {quoted(name)} is not a name. Use up to {MAX_NAME} letters, digits and "
                    "underscores, and do not start with a digit."
                )
            if name in ("t", "time") or name in FUNCTIONS:
                raise InputError(f"{section}: '{name}' is kept for time or a function. Choose another name.")
            letters = unicodedata.normalize("NFKC", name)
            if letters in seen:
                raise InputError(f"{section}: '{name}' is already in {seen[letters]}. Rename one of them.")
            seen[letters] = section
    return {name: section for section, names in sections.items() for name in names}
