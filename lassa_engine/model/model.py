"""The Model: named states and parameters, and the flows between the states."""

import copy
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd
import sympy

from lassa_engine.errors import InputError, located
from lassa_engine.model import maths
from lassa_engine.model.equations.derivation import derive_flows
from lassa_engine.model.expression import parse, resolve, symbol
from lassa_engine.model.fit_table import checked_fit
from lassa_engine.model.parts import FITTED, Flow, Parameter
from lassa_engine.model.period import check_period
from lassa_engine.model.rates import changed_rates
from lassa_engine.model.requests import checked_control, checked_printed
from lassa_engine.model.system import System
from lassa_engine.model.values import filled_in, value_formulas, worked_out
from lassa_engine.reading import to_number

_FARTHEST_PLACE = 50  # in a layout; it keeps the schematic to a size that can be drawn


class Model:
    """A compartmental model. The arguments are the keys of a model file (see docs/your-model.md).

    Args:
        states: The initial values, in output order: numbers, formulas such as "N - 1", or Parameters.
        flows: The flows between the states. Give these or `equations`.
        equations: Each state's derivative as printed. The flows are derived: see `flows` and `derivation`.
        infections: With `equations`, the terms that are new infections. The default is our choice.
        parameters: The parameters' values, in the same forms as `states`.
        infected: The states that carry the infection.
        definitions: Names for expressions, which may use the states and the time t.
        disease_free: States' values without the disease. A state's name stands for its initial value.
        layout: The states' places in the schematic, as (column, row) with row 0 on top.
        name: The title.
        time_unit: The unit of t, such as "day".
        period: The time after which the rates repeat, as a number or a formula of parameters.
        cases: The states whose new infections count in peaks and totals.
        outputs: The definitions that a simulation gives beside the states.
        printed: What a paper prints, as text, with the keys that docs/audit.md lists.
        control: An optimal-control problem: `until`, `minimise` and `bounds`.
        fit: What to estimate from case counts: `free`, `entering` and `reporting`.
    """

    def __init__(
        self,
        *,
        states: Mapping[str, float | str | Parameter],
        flows: Sequence[Flow] = (),
        equations: Mapping[str, str | float] | None = None,
        infections: Sequence[str] | None = None,
        parameters: Mapping[str, float | str | Parameter] | None = None,
        infected: Sequence[str] = (),
        definitions: Mapping[str, str] | None = None,
        disease_free: Mapping[str, float | str] | None = None,
        layout: Mapping[str, tuple[float, float]] | None = None,
        name: str = "Model",
        time_unit: str = "",
        period: float | str | None = None,
        cases: Sequence[str] = (),
        outputs: Sequence[str] = (),
        printed: Mapping[str, object] | None = None,
        control: Mapping[str, object] | None = None,
        fit: Mapping[str, object] | None = None,
    ) -> None:
        self.name = name
        self.time_unit = time_unit
        # As typed, for writing the model out again.
        self.typed: dict[str, Any] = {
            "definitions": dict(definitions or {}),
            "disease_free": dict(disease_free or {}),
            "period": period,
        }
        declared = (list(states), list(parameters or {}), definitions or {})
        inputs = _as_parameters("states", states) | _as_parameters("parameters", parameters or {})

        self.derivation = None
        if equations is not None:
            if flows:
                raise InputError("there are both flows and equations. Keep one of them.")
            self.derivation = derive_flows(*declared, infected, inputs, equations, infections)
            flows = self.derivation.flows
        elif infections is not None:
            raise InputError("infections: this goes with [equations]. On a flow, write infection = true.")

        self.system = System(*declared, flows, infected, disease_free or {}, period, outputs)
        if self.derivation:
            self.system.equations = list(self.derivation.equations.values())
        self.outputs = self.system.outputs
        self.infected = tuple(compress(self.system.states, self.system.infected))
        self.flows = tuple(_with_declared_ends(flow, self.system.states) for flow in flows)

        self._formulas = value_formulas(self.system, inputs)
        self._settle(inputs)

        self.layout = _checked_layout(layout or {}, self.system.states)
        self.cases = _checked_cases(cases, self.system.states, self.infected)
        self.printed = checked_printed(printed or {}, self.system)
        self.control = checked_control(control or {}, self.system, self.parameters)
        self.fit = checked_fit(fit or {}, self.inputs, self.states)

    @property
    def period(self) -> float | None:
        """The time after which the rates repeat, at this model's values; None if the model gives none."""
        return None if self.system.period is None else float(worked_out(self.system.period, self.values))

    def _settle(self, inputs: Mapping[str, Parameter]) -> None:
        """Take these values, work out those that are formulas, and check the period at them."""
        inputs = filled_in(self.system, inputs, self._formulas)
        self.states = {name: inputs[name] for name in self.system.states}
        self.parameters = {name: inputs[name] for name in self.system.parameters}
        period = self.period
        if period is not None:
            x, p = self.arrays()
            with located("period"):
                check_period(self.system.program, self.flows, x[0], p[0], period)

    @property
    def derived(self) -> dict[str, sympy.Expr]:
        """The formulas of the values that follow others, such as S = "N - 1", each after those it needs."""
        return {name: formula for name, formula in self._formulas.items() if formula.free_symbols}

    @property
    def inputs(self) -> dict[str, Parameter]:
        """The initial values, then the parameters."""
        return self.states | self.parameters

    @property
    def values(self) -> dict[str, float]:
        """The number of each of the `inputs`."""
        return {name: item.value for name, item in self.inputs.items()}

    def with_values(self, values: Mapping[str, object] | None = None, /, **more: object) -> "Model":
        """A copy with some parameters or initial values changed. Values worked out from them follow.

        Args:
            values: Numbers or formulas by name. A number given for a derived value replaces its formula.
            **more: The same, as keywords.
        """
        inputs = self.inputs
        for given, value in {**(values or {}), **more}.items():
            name = resolve(given, inputs)
            with located(name):
                inputs[name] = _with_value(inputs[name], value)

        changed = copy.copy(self)
        if _typed_formulas(inputs) != _typed_formulas(self.inputs):
            changed._formulas = value_formulas(self.system, inputs)
        if inputs == self.inputs:  # there is nothing to work out or to check again
            changed.states = dict(self.states)
            changed.parameters = dict(self.parameters)
        else:
            changed._settle(inputs)
        return changed

    def with_estimates(self, estimates: Mapping[str, float], source: str) -> "Model":
        """A copy with these values, marked as fitted. A range that misses its estimate is stretched to it.

        Args:
            estimates: Numbers by name.
            source: What they were fitted to.
        """
        changed = self.with_values(estimates)
        for section in (changed.states, changed.parameters):
            for name in section.keys() & estimates.keys():
                section[name] = _as_fitted(section[name], source)
        return changed

    def with_rates(self, rates: Mapping[str, str]) -> "Model":
        """A copy with other equations, at the same values.

        Args:
            rates: A formula for each definition or flow that changes. A flow is named like "S -> E",
                "birth -> S" or "I -> death". A new flow from the healthy to the infected is an infection.
                A new definition must be used by some rate.
        """
        if not rates:
            return self.with_values()
        with located("rates"):
            flows, definitions = changed_rates(self.flows, self.typed["definitions"], self.infected, rates)
            return Model(
                states=self.states,
                flows=flows,
                parameters=self.parameters,
                infected=self.infected,
                definitions=definitions,
                disease_free=self.typed["disease_free"],
                layout=self.layout,
                name=self.name,
                time_unit=self.time_unit,
                period=self.typed["period"],
                cases=self.cases,
                outputs=self.outputs,
                printed=self.printed,
                control=self.control,
                fit=self.fit,
            )

    def arrays(self, samples: pd.DataFrame | None = None) -> tuple[np.ndarray, np.ndarray]:
        """Initial values and parameters, of shapes (sample, state) and (sample, parameter).

        Args:
            samples: A column for each varied name; without it there is one row. A derived value with no
                column follows the others, and is NaN where they make it impossible.
        """
        rows = 1 if samples is None else len(samples)
        table = np.tile(list(self.values.values()), (rows, 1))
        if samples is not None:
            is_sampled = self._fill_in(table, samples)
            self._follow(table, is_sampled)
        return self._split(table)

    def follow(self, x: np.ndarray, p: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Changed `arrays`, with each derived value worked out again unless it was itself changed."""
        table = np.hstack([x, p])
        is_changed = table != list(self.values.values())
        self._follow(table, is_changed)
        return self._split(table)

    def _split(self, table: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """A table with a column for each input, as its initial values and its parameters."""
        return table[:, : len(self.states)], table[:, len(self.states) :]

    def _fill_in(self, table: np.ndarray, samples: pd.DataFrame) -> np.ndarray:
        """Write the samples into their columns of the table. Returns which columns those are."""
        inputs = self.inputs
        names = [resolve(given, inputs) for given in samples.columns]
        for name, (_, column) in zip(names, samples.items(), strict=True):
            with located(f"samples, column {name}"):
                if names.count(name) > 1:
                    raise InputError("it is there twice. Keep one.")
                table[:, list(inputs).index(name)] = _checked_column(inputs[name], column)
        return np.isin(list(inputs), names)

    def _follow(self, table: np.ndarray, is_given: np.ndarray) -> None:
        """Work out each derived value in the table, except where it is given."""
        inputs = self.inputs
        columns = dict(zip(inputs, table.T, strict=True))
        given = dict(zip(inputs, is_given.T, strict=True))
        for name, formula in self.derived.items():
            numbers = worked_out(formula, columns)
            possible = np.where(inputs[name].allows(numbers), numbers, np.nan)
            columns[name][:] = np.where(given[name], columns[name], possible)

    def in_base_values(self, formula: sympy.Expr, keep: str | None = None) -> sympy.Expr:
        """A formula with each derived parameter, other than `keep`, replaced by its own formula."""
        for name, body in reversed(self.derived.items()):
            if name in self.parameters and name != keep:
                formula = formula.xreplace({symbol(name): body})
        return formula

    def expression(self, text: str | sympy.Expr, /, **terms: str | sympy.Expr) -> sympy.Expr:
        """A formula in this model's names, with its definitions and any extra `terms` written out."""
        if not isinstance(text, str):
            return sympy.S(text)
        parsed = parse(text, [*self.system.names, *terms])
        written = {symbol(name): self.expression(term) for name, term in terms.items()}
        return self.system.written_out(parsed.xreplace(written))

    def evaluate(self, formula: str | sympy.Expr) -> float:
        """A formula's value at this model's parameters and initial values; NaN if it has none."""
        numbers = {symbol(name): sympy.Float(value, 30) for name, value in self.values.items()}
        value = self.expression(formula).xreplace(numbers).evalf(30)
        return float(value) if value.is_number and value.is_real else np.nan

    @property
    def equations(self) -> dict[str, sympy.Expr]:
        """Each state's derivative, with the definitions written out."""
        return dict(zip(self.states, map(self.system.written_out, self.system.equations), strict=True))

    @property
    def jacobian(self) -> sympy.Matrix:
        """The derivative of each equation (row) by each state (column), as formulas."""
        return sympy.Matrix(list(self.equations.values())).jacobian([symbol(name) for name in self.states])

    def equations_latex(self) -> str:
        """The equations and then the definitions, as an `aligned` block of LaTeX."""
        rows = [
            (rf"\frac{{d{maths.name(state)}}}{{dt}}", slope)
            for state, slope in zip(self.states, self.system.equations, strict=True)
        ]
        return maths.aligned([*rows, *self.system.definitions.items()])

    def _repr_latex_(self) -> str:
        return f"$${self.equations_latex()}$$"

    def __repr__(self) -> str:
        return f"<Model {self.name!r}: {len(self.states)} states, {len(self.flows)} flows>"


def _as_parameters(section: str, given: Mapping[str, float | str | Parameter]) -> dict[str, Parameter]:
    parameters = {}
    for name, item in given.items():
        with located(f"{section}.{name}"):
            parameters[name] = item if isinstance(item, Parameter) else Parameter(item)  # type: ignore[arg-type]
    return parameters


def _with_declared_ends(flow: Flow, states: Sequence[str]) -> Flow:
    source = flow.source and resolve(flow.source, states)
    target = flow.target and resolve(flow.target, states)
    return replace(flow, source=source, target=target)


def _with_value(parameter: Parameter, value: object) -> Parameter:
    """The parameter at a number or a formula. Another value than its own no longer comes from its source."""
    changed = replace(parameter, value=value, formula="")  # type: ignore[arg-type]
    if changed.value == parameter.value:
        return changed
    return replace(changed, provenance="assumed", source="Set for this run")


def _as_fitted(parameter: Parameter, source: str) -> Parameter:
    span = parameter.range
    if span is not None:
        span = min(span[0], parameter.value), max(span[1], parameter.value)
    return replace(parameter, range=span, provenance=FITTED, source=source)


def _typed_formulas(inputs: Mapping[str, Parameter]) -> list[str]:
    return [item.formula for item in inputs.values()]


def _checked_cases(cases: Sequence[str], states: Sequence[str], infected: Sequence[str]) -> tuple[str, ...]:
    with located("cases"):
        names = [resolve(name, states, "state") for name in cases]
        for name in names:
            if name not in infected:
                raise InputError(
                    f"{name} is not listed in 'infected'. Name states that new infections enter."
                )
    return tuple(dict.fromkeys(names))


def _checked_column(parameter: Parameter, column: pd.Series) -> np.ndarray:
    is_numeric = column.dtype.kind in "fiu"
    numbers = column.to_numpy(float) if is_numeric else np.array([to_number(cell) for cell in column])
    if len(numbers):
        parameter.checked(numbers.min())
        parameter.checked(numbers.max())
    return numbers


def _checked_layout(layout: Mapping[str, object], states: Sequence[str]) -> dict[str, tuple[float, float]]:
    places: dict[str, tuple[float, float]] = {}
    for name, place in layout.items():
        with located(f"layout.{name}"):
            if not isinstance(place, list | tuple) or len(place) != 2:
                raise InputError("give a column and a row, like [2, 0].")
            column, row = map(to_number, place)
            is_far = max(abs(column), abs(row)) > _FARTHEST_PLACE
            if is_far or (column, row) in places.values():
                raise InputError(f"give each state a place of its own, within {_FARTHEST_PLACE} of [0, 0].")
            places[resolve(name, states, "state")] = column, row
    return places
