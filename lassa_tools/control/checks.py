"""What the checks of an optimal control say, in plain text for a page or a terminal."""

import itertools

import numpy as np

from lassa_engine.model import codegen
from lassa_engine.model.expression import symbol
from lassa_tools.control.solver import LIMITS, OptimalControl

CHECKS = {
    "simulation": "The change in the objective in a plain, tighter simulation",
    "optimality": "The integral of the Hamiltonian's excess over its minimum",
    "finer grid": "The change in the objective on a grid twice as fine",
}


def verdict(result: OptimalControl) -> str:
    if not result.converged:
        failed = " and ".join(
            f"the {name} check is {value:.1g} (limit {LIMITS[name]:g})"
            for name, value in result.checks.items()
            if not value <= LIMITS[name]
        )
        return (
            f"The solve has not converged, so it is no result: {failed}. Try narrower bounds, a shorter time "
            "or a cost that rises faster with each control. Smooth any jump or corner that a state crosses."
        )
    return (
        f"The solve has converged, with the objective {result.objective:.6g}. The optimum is local, and grew "
        f"from the best start. The starts reached "
        f"{', '.join(f'{value:.4g}' for value in result.starts)} on a coarse grid."
    )


def cautions(result: OptimalControl) -> list[str]:
    """What a reader might not expect of this solution."""
    problem, model, notes = result.problem, result.problem.model, []
    for name, (low, high) in problem.bounds.items():
        if not low <= (own := model.values[name]) <= high:
            notes.append(f"The baseline has the model's own {name} = {own:g}, which is outside the bounds.")
    if not np.isfinite(result.baseline):
        notes.append("There is no baseline: the cost or a rate has no value at the model's own values.")
    formulas = {symbol(name): formula for name, formula in model.derived.items()}
    for state in filter(model.derived.__contains__, model.states):
        if codegen.sources([symbol(state)], formulas) & set(map(symbol, problem.bounds)):
            notes.append(f"The initial value of {state} stays as worked out from the model's own values.")
    acting = codegen.sources(model.system.rates, problem.definitions)
    notes += [f"No rate depends on {name}." for name in problem.bounds if symbol(name) not in acting]
    states, times = result.states.to_numpy(), result.states.index.to_numpy()
    controlled, usual = (
        problem.rates(states, values, times)[:, : len(model.flows)]
        for values in (result.controls.to_numpy(), problem.parameters[problem.columns])
    )
    backwards = ((controlled < -1e-6 * np.abs(usual).max(axis=0)) & (usual >= 0)).any(axis=0)
    for flow in itertools.compress(model.flows, backwards):
        notes.append(f"The controls make the flow {flow} negative. Narrow the bounds if it cannot be.")
    return notes
