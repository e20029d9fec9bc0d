"""Derive a model's flows and new infections from its differential equations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import sympy

from lassa_engine.errors import InputError, located
from lassa_engine.model.equations.infections import marked
from lassa_engine.model.equations.matching import Matching
from lassa_engine.model.expression import resolve
from lassa_engine.model.parts import Flow, Parameter
from lassa_engine.model.system import System
from lassa_engine.model.values import filled_in, value_formulas

_TIMES = np.geomspace(0.01, 1000, 8)  # at which the flows are added up, each with a random state
_ROUNDING = 1e-9  # of all that enters and leaves a state


@dataclass(frozen=True)
class Derivation:
    """How a model that was given as equations became flows.

    Attributes:
        equations: Each state's derivative, as typed.
        flows: The flows that add up to them.
        chose_infections: Whether we chose the new infections, because `infections` was not given.
        findings: Sentences on the terms that leave one state and do not arrive whole in others.
    """

    equations: dict[str, sympy.Expr]
    flows: tuple[Flow, ...]
    chose_infections: bool
    findings: tuple[str, ...]


def derive_flows(
    states: Sequence[str],
    parameters: Sequence[str],
    definitions: Mapping[str, str],
    infected: Sequence[str],
    inputs: Mapping[str, Parameter],
    equations: Mapping[str, object],
    infections: Sequence[str] | None,
) -> Derivation:
    """Check the equations, match their terms into flows, and mark the new infections.

    `Model(equations=...)` calls this, and its docstring explains the arguments.
    """
    typed = _by_state(equations, states)
    if isinstance(infections, str) or not all(isinstance(text, str) for text in infections or ()):
        raise InputError('infections: list terms in quotes, like ["beta*S*I/N"].')
    inflows = [Flow(None, state, typed[state]) for state in states]  # type: ignore[arg-type]
    places = [f"equations.{state}" for state in states]
    whole = System(states, parameters, definitions, inflows, infected, {}, places=places)
    inputs = filled_in(whole, inputs, value_formulas(whole, inputs))
    matching = Matching(whole, inputs, infections)
    flows = matching.flows()
    if not flows:
        raise InputError("equations: all of them are 0, so nothing changes. Give at least one term.")
    with located("equations, as flows"):
        system = System(states, parameters, definitions, flows, infected, {})
    _check_sums(whole, system, inputs)
    if infections is None:
        flows = marked(system, flows, inputs)
    slopes = dict(zip(states, whole.equations, strict=True))
    return Derivation(slopes, tuple(flows), infections is None, tuple(matching.findings))


def _by_state(equations: Mapping[str, object], states: Sequence[str]) -> dict[str, object]:
    """The equations under the states' declared names. Each state must have exactly one."""
    typed = {}
    for given, text in equations.items():
        with located(f"equations.{given}"):
            state = resolve(given, states, "state")
            if state in typed:
                raise InputError("it is there twice. Keep one.")
            typed[state] = text
    if missing := [state for state in states if state not in typed]:
        raise InputError(
            f'equations: there is none for {missing[0]}. If it is constant, write {missing[0]} = "0".'
        )
    return typed


def _check_sums(whole: System, as_flows: System, inputs: Mapping[str, Parameter]) -> None:
    """Our own check that the flows add up to the equations, which rounding in a long product could spoil."""
    scale = max(inputs[name].value for name in whole.states) or 1
    x = scale * np.random.default_rng(0).uniform(0.1, 1, (len(_TIMES), len(whole.states)))
    p = np.array([inputs[name].value for name in whole.parameters])
    rates = as_flows.program.rates(x, p, _TIMES)
    with np.errstate(all="ignore"):
        errors = np.abs(rates @ as_flows.stoichiometry.T - whole.program.slopes(x, p, _TIMES))
        turnover = np.abs(rates) @ np.abs(as_flows.stoichiometry.T)
        differs = (errors > _ROUNDING * turnover).any(axis=0)
    if differs.any():
        raise InputError(
            f"equations.{whole.states[differs.argmax()]}: this cannot be split into flows without a change "
            "in its value. Write the model as flows."
        )
