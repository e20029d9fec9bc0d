"""A control problem as numbers: the states forwards in time, and the adjoints backwards."""

import itertools
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import sympy

from lassa_engine.errors import SolverError
from lassa_engine.model import codegen
from lassa_engine.model.expression import symbol
from lassa_engine.model.model import Model
from lassa_engine.numerics.lsoda import integrate
from lassa_engine.numerics.pulses import landmarks, switch_times

# Radau IIA collocation, of order 5 and stable on stiff equations, for a step from 1 back to 0.
_NODES = np.array([0, 6 - 6**0.5, 6 + 6**0.5]) / 10
_POWERS = np.vander(1 - _NODES, increasing=True)
_RADAU = (_POWERS * (1 - _NODES)[:, None] / [1, 2, 3]) @ np.linalg.inv(_POWERS)


def divided(times: np.ndarray, parts: np.ndarray | int) -> np.ndarray:
    """The times, with each interval cut into its number of equal parts."""
    ends = np.append(0, np.cumsum(np.broadcast_to(parts, len(times) - 1), dtype=int))
    return np.interp(np.arange(ends[-1] + 1), ends, times)


def merged(times: np.ndarray, more: np.ndarray) -> np.ndarray:
    """The times, with those of `more` that are not almost the same as another."""
    nearest = times[np.interp(more, times, range(len(times))).round().astype(int)]
    apart = np.fmin(np.abs(more - nearest), np.diff(more, prepend=0))
    return np.union1d(times, more[apart > 3e-7 * times[-1]])


class Problem:
    """A model whose controls run straight from knot to knot, with a last state that collects the cost."""

    def __init__(self, model: Model, bounds: Mapping[str, Sequence[float]], cost: sympy.Expr, until: float):
        self.model, self.bounds, self.cost, self.until, system = model, bounds, cost, until, model.system
        self.low, self.high = np.array(list(bounds.values())).T
        self.columns = [system.parameters.index(name) for name in bounds]
        (self.start,), (self.parameters,) = model.arrays()
        # A parameter that is worked out from others becomes a definition, and so follows the controls.
        derived = [name for name in model.derived if name in model.parameters and name not in bounds]
        self.definitions = {symbol(name): model.derived[name] for name in derived} | system.definitions
        # Each comparison, and each floor, gets a level that changes sign where it makes a rate jump.
        jumps = [
            jump.args for jump in codegen.jumping_parts([cost, *system.rates, *self.definitions.values()])
        ]
        levels = [sides[0] - sides[1] if sides[1:] else sympy.sin(sympy.pi * sides[0]) for sides in jumps]
        rates = [*system.rates, cost, *levels]
        self.moves = np.pad(system.stoichiometry, [(0, 1), (0, 1 + len(jumps))])
        self.moves[-1, len(system.rates)] = 1
        source = codegen.source(system.states, system.parameters, self.definitions, rates, self.moves, {})
        self.program = replace(system.program, source=source)
        self.edges = np.union1d([0, until], switch_times(self.program, self.parameters, until))
        jumping = merged(self.edges, self.edges[1:-1] - 1e-6 * until)  # so that a control can jump too
        self.stops = merged(jumping, landmarks(self.program, *model.arrays(), until))
        # An epidemic grows back from its trough, so the infected need a far smaller absolute tolerance.
        self.atol = self.start[self.start > 0].min(initial=1.0) * np.where(system.infected, 1e-20, 1e-12)

    def rates(self, states: np.ndarray, controls: np.ndarray, times: np.ndarray) -> np.ndarray:
        """The flows, the running cost, and the level of each jump."""
        parameters = np.tile(self.parameters.astype(controls.dtype), (*controls.shape[:-1], 1))
        parameters[..., self.columns] = controls
        return self.program.rates(states[..., : len(self.start)], parameters, times)

    def simulate(self, knots: np.ndarray, values: np.ndarray, times: np.ndarray, tight: bool) -> np.ndarray:
        """The states at times that include the knots. The solver starts again at each switch."""
        function, parameters = self.program.function("slopes", scalar=True), self.parameters.tolist()
        starts, rises = knots[:-1].tolist(), np.diff(values, axis=0) / np.diff(knots)[:, None]
        lines = [[*zip(self.columns, row, strict=True)] for row in np.dstack([values[:-1], rises]).tolist()]
        calls_left = itertools.count(30_000 + 300 * len(times), -1)

        def slopes(y: np.ndarray, elapsed: float) -> list:
            t = earliest if (t := begin + elapsed) < earliest else latest if t > latest else t
            if not next(calls_left):
                raise SolverError(f"the solver is stuck at t = {t:.4g}. Make any jump in a rate gradual.")
            piece = bisect_right(starts, t) - 1
            for column, (value, rise) in lines[piece]:
                parameters[column] = value + rise * (t - starts[piece])
            return function(y.tolist()[:-1], t, parameters)

        usual_cost = np.nan_to_num(np.abs(self.rates(self.start, values, knots) @ self.moves[-1]).mean())
        atol = np.append(self.atol * (1e-4 if tight else 1), 1e-14 * (usual_cost or 1) * self.until)
        result, rtol = np.tile(np.append(self.start, 0), (len(times), 1)), 1e-10 if tight else 1e-7
        for begin, end in itertools.pairwise(self.edges.tolist()):
            earliest, latest = begin + 2e-13 * end, end - 2e-13 * end  # never look beyond a switch
            rows, stops = (begin <= times) & (times <= end), knots[(begin < knots) & (knots <= end)] - begin
            result[rows] = integrate(slopes, result[rows][:1], times[rows] - begin, stops, rtol, atol, begin)
        return result


class Run:
    """The states under some controls, at the (step, node) of a quadrature on a mesh that holds the knots."""

    def __init__(self, problem: Problem, knots: np.ndarray, values: np.ndarray, mesh: np.ndarray) -> None:
        self.problem, self.knots, self.values, self.mesh = problem, knots, values, mesh
        steps = np.diff(mesh)[:, None]
        self.times, self.weights = mesh[:-1, None] + steps * _NODES, steps * _RADAU[0]
        states = problem.simulate(knots, values, np.append(self.times, problem.until), tight=False)
        self.times[:, 0] += 1e-7 * steps[:, 0]  # just after any switch
        self.states, self.changes = states[:-1].reshape(len(steps), 3, -1), np.diff(states[::3], axis=0)
        self.controls = self.controls_at(self.times)
        self.rates = problem.rates(self.states, self.controls, self.times)
        self.objective, self.size = float(states[-1, -1]), np.abs(self.changes[:, -1]).sum() or 1e-100
        # The steps in which a state or a control flips a condition.
        levels = np.diff(self.rates[:, 0] > 0, axis=0, append=self.rates[-1:, -1] > 0)
        self.flips: np.ndarray = levels & (np.arange(levels.shape[1]) > len(problem.model.flows))
        self.flips[np.isin(mesh[1:], problem.edges) | (mesh[:-1] == 0)] = False

    def controls_at(self, times: np.ndarray) -> np.ndarray:
        return np.stack([np.interp(times, self.knots, column) for column in self.values.T], axis=-1)

    def cut(self, steps: np.ndarray | np.bool_, parts: int) -> "Run":
        mesh = divided(self.mesh, np.where(steps, parts, 1))
        return Run(self.problem, self.knots, self.values, mesh) if steps.any() else self

    def resolved(self, rounds: int = 8) -> "Run":
        """The run on a mesh fine enough for the quadrature of the flows to give each state's change."""
        flows, moves = np.einsum("sn,snf->sf", self.weights, self.rates), self.problem.moves.T
        size = np.abs(flows) @ np.abs(moves) + np.abs(self.states[:, 0])
        noise = np.append(1e4 * self.problem.atol, 1e-8 * self.size)
        rough = (np.abs(flows @ moves - self.changes) > 3e-5 * size + noise).any(axis=1)
        return self.cut(rough, 3).resolved(rounds - 1) if rounds and 0 < rough.sum() < 1000 else self

    def adjoints(self) -> tuple[np.ndarray, np.ndarray]:
        """The adjoints, which solve lambda' = -dH/dx back from lambda(T) = 0, and dH/du, at the nodes."""
        problem, count = self.problem, len(self.problem.start)
        # The complex step, Im f(x + ih)/h, gives each rate's derivative by each state and control.
        sizes = np.append(np.full(count, 1e-60), 1e-8 * (problem.high - problem.low) + 1e-60)
        point = np.dstack([self.states[..., :-1], self.controls])[..., None, :] + 1j * np.diag(sizes)
        stepped = problem.rates(point[..., :count], point[..., count:], self.times[..., None])
        gradients = np.nan_to_num(stepped.imag / sizes[:, None])
        jacobians, steps = gradients @ problem.moves.T, np.diff(self.mesh)  # (step, node, by what, of what)
        adjoints, impulses = np.ones_like(self.states), np.zeros(jacobians.shape[:3])
        later, identity, flipping = np.zeros(count), np.eye(3 * count), self.flips.sum(axis=1)
        for step in reversed(range(len(steps))):
            if flipping[step]:  # to move a jump in time costs the jump in H, so the adjoints jump too
                before, at, after = self.rates[step - 1 : step + 2, 0]
                level, jump = self.flips[step].argmax(), np.append(later, 1) @ problem.moves @ (after - at)
                speed = (at - before)[level] / steps[step - 1] or np.inf
                impulses[step, 0] = gradients[step, 0, :, level] * jump / speed
                later = later + impulses[step, 0, :count]
            pull = steps[step] * _RADAU[:, None, :, None] * jacobians[step, :, :count].swapaxes(0, 1)
            matrix = identity - pull[..., :-1].reshape(3 * count, -1)
            nodes = np.linalg.solve(matrix, (later + pull[..., -1].sum(axis=2)).ravel())
            adjoints[step, :, :-1], later = nodes.reshape(3, -1), nodes[:count]
        slopes = np.einsum("snvk,snk->snv", jacobians, adjoints) + impulses / self.weights[..., None]
        return adjoints, slopes[..., count:]

    def on_knots(self, values: np.ndarray) -> np.ndarray:
        """The integral of values (step, node, control), shared out between the knots around each time."""
        place = np.interp(self.times, self.knots, range(len(self.knots)))
        total, amounts = np.zeros(self.values.shape), self.weights[..., None] * values
        np.add.at(total, place.astype(int), (1 - place[..., None] % 1) * amounts)
        np.add.at(total, place.astype(int) + 1, place[..., None] % 1 * amounts)
        return total

    def hamiltonians(self, adjoints: np.ndarray, centre: np.ndarray, moves: list) -> tuple[np.ndarray, ...]:
        """Controls (move, step, node, control) moved by shares of their range, and H with each in turn."""
        low, high, worth = self.problem.low, self.problem.high, adjoints @ self.problem.moves
        trials = (centre + np.reshape(moves, (-1, 1, 1, 1)) * (high - low)).clip(low, high)
        alone = (np.where(one, trials, self.controls) for one in np.eye(len(low), dtype=bool))
        values = [(self.problem.rates(self.states, u, self.times) * worth).sum(axis=-1) for u in alone]
        return trials, np.nan_to_num(np.stack(values, axis=-1), nan=np.inf)
