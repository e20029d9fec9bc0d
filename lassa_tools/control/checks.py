"""What the checks of an optimal control say, in plain text for a page or a terminal."""

import itertools
from collections.abc import Iterator

import numpy as np

from lassa_engine.model import codegen
from lassa_engine.model.expression import symbol
from lassa_tools.control.problem import Problem
from lassa_tools.control.solver import LIMITS, OptimalControl

CHECKS = {
    "simulation": "The change in the objective in a plain, tighter simulation",
    "optimality": "The integral of the Hamiltonian's excess over its minimum",
    "finer grid": "The change in the objective on a grid twice as fine",
}

_NEGATIVE = 1e-6  # of a flow's largest size: less far below 0 is taken for the solver's error


def verdict(result: OptimalControl) -> str:
    """That the solve has converged, with its objective, or else which checks failed and what to try."""
    if not result.converged:
        failed = " and ".join(
            f"the {name} check is {value:.1g} (limit {LIMITS[name]:g})"
            for name, value in result.checks.items()
            if not value <= LIMITS[name]  # a check without a value fails too
        )
        return (
            f"The solve has not converged, so it is no result: {failed}. Try narrower bounds, a shorter time "
            "or a cost that rises faster with each control. Smooth any jump or corner that a state crosses."
        )
    reached = ", ".join(f"{objective:.4g}" for objective in result.starts)
    return (
        f"The solve has converged, with the objective {result.objective:.6g}. The optimum is local, and grew "
        f"from the best start. The starts reached {reached} on a coarse grid."
    )


def cautions(result: OptimalControl) -> list[str]:
    """What a reader might not expect of this solution."""
    return [
        *_odd_baseline(result),
        *_initial_values_that_stay(result.problem),
        *_controls_without_effect(result.problem),
        *_backward_flows(result),
    ]


def _odd_baseline(result: OptimalControl) -> Iterator[str]:
    for name, (low, high) in result.problem.bounds.items():
        own = result.problem.model.values[name]
        if not low <= own <= high:
            yield f"The baseline has the model's own {name} = {own:g}, which is outside the bounds."
    if not np.isfinite(result.baseline):
        yield "There is no baseline: the cost or a rate has no value at the model's own values."


def _initial_values_that_stay(problem: Problem) -> Iterator[str]:
    """A parameter that is worked out from a control follows it, but an initial value does not."""
    model = problem.model
    controls = set(map(symbol, problem.bounds))
    formulas = {symbol(name): formula for name, formula in model.derived.items()}
    for state in model.states:
        if codegen.sources([symbol(state)], formulas) & controls:
            yield f"The initial value of {state} stays as worked out from the model's own values."


def _controls_without_effect(problem: Problem) -> Iterator[str]:
    in_rates = codegen.sources(problem.model.system.rates, problem.definitions)
    for name in problem.bounds:
        if symbol(name) not in in_rates:
            yield f"No rate depends on {name}."


def _backward_flows(result: OptimalControl) -> Iterator[str]:
    """Flows that the controls make negative, where the model's own values would not at the same states."""
    problem = result.problem
    states = result.states.to_numpy()
    times = result.states.index.to_numpy()

    def flows_under(controls: np.ndarray) -> np.ndarray:
        return problem.rates(states, controls, times)[:, : problem.cost_column]

    controlled = flows_under(result.controls.to_numpy())
    usual = flows_under(problem.parameters[problem.columns])
    noise = _NEGATIVE * np.abs(usual).max(axis=0)
    is_reversed = (controlled < -noise) & (usual >= 0)  # (time, flow)
    for flow in itertools.compress(problem.model.flows, is_reversed.any(axis=0)):
        yield f"The controls make the flow {flow} negative. Narrow the bounds if it cannot be."
