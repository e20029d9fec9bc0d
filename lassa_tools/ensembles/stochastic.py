"""Seeded Gillespie runs on libRoadRunner, and the chance that an infection dies out."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.stats import binomtest

from lassa_core.analysis.simulation import checked_times
from lassa_engine.errors import AnalysisError, InputError, SolverError
from lassa_engine.model.model import Model
from lassa_engine.numerics.solver import check_solution, solve
from lassa_tools.ensembles import roadrunner
from lassa_tools.ensembles.guarded_rates import guarded

MAX_EVENTS = 1e9


@dataclass(frozen=True)
class Extinction:
    chance: float
    low: float
    high: float
    runs: int


def gillespie(model: Model, times: ArrayLike, runs: int = 100, seed: int = 0) -> np.ndarray:
    """Exact stochastic runs (Gillespie 1977, J. Phys. Chem. 81), of shape (run, time, state).

    The wait for the next event is exponential, at the sum of the rates. Then one flow, chosen in proportion
    to its rate, moves one individual. Rates may have conditions on states, but may not vary in time.
    A term such as b*S*I/N is 0 once its population has died out. Any other rate with no value is refused.

    Args:
        model: A model whose initial values are whole numbers.
        times: Times that rise from 0 or later.
        runs: How many runs to make.
        seed: The same seed gives the same runs.
    """
    wanted = checked_times(times)
    safe = guarded(model)
    exported = roadrunner.export(safe)
    x, p = model.arrays()
    if fractional := [name for name, state in model.states.items() if not state.value.is_integer()]:
        raise InputError(f"Gillespie runs count individuals. Make {', '.join(fractional)} whole numbers.")
    if runs < 1:
        raise InputError("runs must be 1 or more.")
    grid = np.union1d([0.0, wanted[-1] or 1.0], wanted)
    _require_rates(model, safe, x)
    events = runs * _events_in_a_run(model, safe, grid[-1])
    if events > MAX_EVENTS:
        raise AnalysisError(
            f"these runs would take about {events:.1g} events, beyond the limit of {MAX_EVENTS:g}. "
            "Use fewer runs, a shorter time or a smaller population."
        )
    runner = roadrunner.start(exported)
    runner.setIntegrator("gillespie")
    runner.integrator.variable_step_size = False
    result = np.empty((runs, len(grid), len(model.states)))
    for run, run_seed in enumerate(np.random.default_rng(seed).integers(1, 2**31, runs)):
        roadrunner.restart(runner, x[0], p[0])
        runner.integrator.seed = int(run_seed)
        result[run] = runner.simulate(times=grid.tolist())
    check_solution(model.system.states, grid, result, np.zeros((runs, 1)))
    _require_rates(model, safe, result[:, -1])  # a run that meets a rate with no value stays there to the end
    return result[:, np.searchsorted(grid, wanted)]


def _events_in_a_run(model: Model, safe: Model, until: float) -> float:
    """An estimate: the sum of all the flows in the equations."""
    x, p = model.arrays()
    starts_with_values = np.isfinite(model.system.program.rates(x, p)).all()
    program = (model if starts_with_values else safe).system.program  # guards slow the solver down
    all_flows = np.ones((1, len(model.flows)))
    return solve(program, x, p, np.array([until]), counted=all_flows)[0, -1, -1]


def _require_rates(model: Model, safe: Model, states: np.ndarray) -> None:
    """Refuse rows of states at which a rate has no value, even with its guards."""
    has_no_value = ~np.isfinite(safe.system.program.rates(states, model.arrays()[1]))
    if not has_no_value.any():
        return
    row, column = np.argwhere(has_no_value)[0]
    flow = model.flows[column]
    used = model.system.uses(model.system.rates[column])
    counts = [
        f"{name} = {count:g}" for name, count in zip(model.states, states[row], strict=True) if name in used
    ]
    raise SolverError(
        f"a run reached {', '.join(counts) or 'a state'}, where the flow {flow}, at the rate "
        f"{flow.rate}, has no value. Give it one there, with a condition like if(N > 0, ..., 0)."
    )


def extinction_chance(model: Model, until: float, runs: int = 1000, seed: int = 0) -> Extinction:
    """The share of Gillespie runs with no one infected at the end, with its 95% interval (Wilson 1927).

    Args:
        model: A model whose initial values are whole numbers.
        until: The last time.
        runs: How many runs to make.
        seed: The same seed gives the same result.
    """
    if not model.infected:
        raise AnalysisError("the model lists no infected states. Name them in 'infected'.")
    final = gillespie(model, [until], runs, seed)[:, -1, model.system.infected]
    extinct = int((final.sum(axis=1) == 0).sum())
    low, high = binomtest(extinct, runs).proportion_ci(method="wilson")
    return Extinction(extinct / runs, float(low), float(high), runs)
