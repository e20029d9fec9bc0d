"""A control problem as numbers: its rates, and its states under given controls."""

from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np
import sympy

from lassa_engine.errors import SolverError
from lassa_engine.model import codegen
from lassa_engine.model.expression import symbol
from lassa_engine.model.model import Model
from lassa_engine.model.switches import Floor
from lassa_engine.numerics import lsoda
from lassa_engine.numerics.pulses import landmarks, switch_times
from lassa_engine.numerics.solver import ATOL_INFECTED
from lassa_tools.control.grids import merged

# The search simulates again and again, so it trades accuracy for speed. Its result is simulated tightly.
_RTOL = 1e-7
_TIGHT_RTOL = 1e-10
_TIGHT_ATOL_FACTOR = 1e-4
_ATOL_UNINFECTED = 1e-12  # of the smallest initial value, like ATOL_INFECTED
_ATOL_COST = 1e-14  # of a rough guess at the objective, so that the unit of the cost does not matter

# Of the span: a knot lies this far before each switch, so that a control can all but jump with the rates.
_TIME_TO_JUMP = 1e-6

# LSODA can crawl without end where a state makes a rate jump. After so many calls it counts as stuck.
_MOST_CALLS = 30_000
_MORE_CALLS_PER_TIME = 300


class Problem:
    """A model, the bounds of its controls, a running cost and a last time.

    The *rates* of a problem are the model's flows, then the running cost, then a *level* for each comparison
    or call of floor() in them. A level changes sign where a rate jumps: that of `I > 100` is 100 - I. The
    problem's *states* are the model's, and then the cost so far, whose last value is the objective.

    Attributes:
        low, high, width: The bounds of each control, and their difference.
        start: The initial values of the model's states.
        parameters: The model's own values.
        columns: The position of each control among the parameters.
        definitions: The model's, and its parameters that are worked out from others.
        cost_column: The position of the running cost among the rates.
        moves: The matrix (state, rate) that turns the rates into the derivatives of the states.
        program: The generated code of the rates.
        edges: 0, the times at which a condition on time switches, and the last time.
        stops: The times that must be knots: the edges, a time just before each switch, and the pulses.
            A *pulse* is a peak or trough of a rate in time, such as the height of a season.
        atol: The absolute tolerance of each of the model's states.
    """

    def __init__(self, model: Model, bounds: Mapping[str, Sequence[float]], cost: sympy.Expr, until: float):
        self.model = model
        self.bounds = bounds
        self.cost = cost
        self.until = until

        system = model.system
        starts, parameters = model.arrays()  # each has one row
        self.start = starts[0]
        self.parameters = parameters[0]
        self.columns = [system.parameters.index(name) for name in bounds]
        self.low, self.high = np.array(list(bounds.values())).T
        self.width = self.high - self.low

        self.definitions = _derived_parameters(model, bounds) | system.definitions
        jumps = codegen.jumping_parts([cost, *system.rates, *self.definitions.values()])
        rates = [*system.rates, cost, *map(_level, jumps)]
        self.cost_column = len(system.rates)
        self.moves = np.zeros((len(system.states) + 1, len(rates)))
        self.moves[:-1, : self.cost_column] = system.stoichiometry
        self.moves[-1, self.cost_column] = 1
        source = codegen.source(system.states, system.parameters, self.definitions, rates, self.moves, {})
        self.program = replace(system.program, source=source)

        switches = switch_times(self.program, self.parameters, until)
        pulses = landmarks(self.program, starts, parameters, until)
        self.edges = np.union1d([0, until], switches)
        around_switches = merged(self.edges, switches - _TIME_TO_JUMP * until)
        self.stops = merged(around_switches, pulses)

        smallest_start = self.start[self.start > 0].min(initial=1.0)
        self.atol = smallest_start * np.where(system.infected, ATOL_INFECTED, _ATOL_UNINFECTED)

    def rates(self, states: np.ndarray, controls: np.ndarray, times: np.ndarray) -> np.ndarray:
        """The flows, the running cost and the levels, on the last axis. The other axes broadcast."""
        shape = (*controls.shape[:-1], len(self.parameters))
        parameters = np.full(shape, self.parameters, dtype=controls.dtype)  # complex, for a complex step
        parameters[..., self.columns] = controls
        model_states = states[..., : len(self.start)]
        return self.program.rates(model_states, parameters, times)

    def simulate(self, knots: np.ndarray, values: np.ndarray, times: np.ndarray, tight: bool) -> np.ndarray:
        """The states (time, state) under controls that run straight from knot to knot.

        Args:
            knots: The times at which the controls are given.
            values: The controls there, of shape (knot, control).
            times: The times of the result, which include the knots.
            tight: Whether to use the tolerances of a result, or the looser ones of the search.
        """
        rtol = _TIGHT_RTOL if tight else _RTOL
        states_atol = self.atol * _TIGHT_ATOL_FACTOR if tight else self.atol
        cost_atol = _ATOL_COST * self._usual_cost(knots, values) * self.until
        atol = np.append(states_atol, cost_atol)
        slopes = self._slopes(knots, values, most_calls=_MOST_CALLS + _MORE_CALLS_PER_TIME * len(times))

        def between_switches(
            clock: lsoda.Clock, start: np.ndarray, grid: np.ndarray, own_knots: np.ndarray
        ) -> np.ndarray:
            """One piece between two edges. Its times count from its start, and `clock` turns them into t."""
            return lsoda.integrate(
                lambda y, elapsed: slopes(y, clock(elapsed)),
                start,
                grid,
                own_knots,
                rtol,
                atol,
                begin=clock(0),
            )

        start_at_no_cost = np.append(self.start, 0)
        grid = np.union1d(times, self.edges)
        (states,) = lsoda.in_pieces(between_switches, start_at_no_cost[None], grid, knots, self.edges)
        return states[np.searchsorted(grid, times)]

    def _usual_cost(self, knots: np.ndarray, values: np.ndarray) -> float:
        """The mean size of the running cost if the states never moved, or 1 if that is 0 or has no value."""
        costs = self.rates(self.start, values, knots)[:, self.cost_column]
        return np.nan_to_num(np.abs(costs).mean()) or 1.0

    def _slopes(
        self, knots: np.ndarray, values: np.ndarray, most_calls: int
    ) -> Callable[[np.ndarray, float], list]:
        """The derivatives of the states, as a function of the states and the time.

        A solve spends most of its time in it, so it works on Python's floats, which are faster than NumPy's.
        """
        model_slopes = self.program.function("slopes", scalar=True)
        parameters = self.parameters.tolist()
        interval_starts = knots[:-1].tolist()
        rises = np.diff(values, axis=0) / np.diff(knots)[:, None]
        # For each interval, the straight line of each control: (its column, its first value, its rise).
        lines = [
            list(zip(self.columns, first_values, interval_rises, strict=True))
            for first_values, interval_rises in zip(values[:-1].tolist(), rises.tolist(), strict=True)
        ]
        calls = 0

        def slopes(states: np.ndarray, t: float) -> list:
            nonlocal calls
            calls += 1
            if calls > most_calls:
                raise SolverError(f"the solver is stuck at t = {t:.4g}. Make any jump in a rate gradual.")
            interval = bisect_right(interval_starts, t) - 1
            elapsed = t - interval_starts[interval]
            for column, first_value, rise in lines[interval]:
                parameters[column] = first_value + rise * elapsed
            model_states = states.tolist()[:-1]
            return model_slopes(model_states, t, parameters)

        return slopes


def _derived_parameters(model: Model, controls: Mapping[str, object]) -> dict[sympy.Symbol, sympy.Expr]:
    """Parameters such as gamma = 1/D, as definitions, so that they follow a control such as D."""
    return {
        symbol(name): formula
        for name, formula in model.derived.items()
        if name in model.parameters and name not in controls
    }


def _level(jump: sympy.Expr) -> sympy.Expr:
    """A formula that changes sign exactly where a floor or a comparison changes its value."""
    if isinstance(jump, Floor):
        return sympy.sin(sympy.pi * jump.args[0])
    left, right = jump.args
    return left - right
