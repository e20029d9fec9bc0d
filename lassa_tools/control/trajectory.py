"""Forwards in time: the states and the objective under given controls, on a mesh for taking integrals."""

from typing import Self

import numpy as np

from lassa_engine.numerics import radau
from lassa_tools.control.grids import divided, positions
from lassa_tools.control.problem import Problem

# The adjoints will be solved backwards by Radau's method, so each step has that method's nodes in reverse.
# The first node is then the start of the step.
_NODES = 1 - radau.NODES[::-1]
_WEIGHTS = radau.WEIGHTS[::-1]

_SIZE_OF_NO_COST = 1e-100  # tolerances are shares of the size, so it must not be 0

# A step is rough if the quadrature of its rates misses a state's change by more than the sum of a share of
# the amounts involved and the simulation's own noise. Less gives a better gradient on a longer mesh.
_ROUGH_SHARE = 3e-5
_STATE_NOISE = 1e4  # absolute tolerances
_COST_NOISE = 1e-8  # of the size
_ROUGH_PARTS = 3  # into which a rough step is cut
# These two bound the work where cutting does not help, as at a jump.
_MOST_ROUNDS = 8
_TOO_MANY_ROUGH = 1000


class Trajectory:
    """One simulation, kept at the three quadrature nodes of each step of a mesh.

    Attributes:
        knots, values: The controls, which run straight between their values (knot, control).
        mesh: The ends of the steps. It includes the knots.
        times, weights: The nodes (step, node). The integral of f is the sum of weights * f(times).
        states, controls, rates: Their values at the nodes, each of shape (step, node, which).
        changes: The change in each state over each step, of shape (step, state).
        objective: The integral of the running cost.
        size: The integral of its absolute value, which is a scale for errors even where the objective is 0.
        flips: Whether a state or a control takes a level through 0 in a step, of shape (step, rate).
    """

    def __init__(self, problem: Problem, knots: np.ndarray, values: np.ndarray, mesh: np.ndarray) -> None:
        self.problem = problem
        self.knots = knots
        self.values = values
        self.mesh = mesh

        lengths = np.diff(mesh)
        self.times = mesh[:-1, None] + np.outer(lengths, _NODES)
        self.weights = np.outer(lengths, _WEIGHTS)

        nodes_and_end = np.append(self.times, problem.until)
        states = problem.simulate(knots, values, nodes_and_end, tight=False)
        self.states = states[:-1].reshape(len(lengths), radau.STAGES, -1)
        states_on_mesh = states[:: radau.STAGES]
        self.changes = np.diff(states_on_mesh, axis=0)
        self.objective = float(states[-1, -1])
        self.size = np.abs(self.changes[:, -1]).sum() or _SIZE_OF_NO_COST

        # The first node moves just inside its step, so a step that starts at a switch has the rates after it.
        self.times[:, 0] += radau.INSET * lengths
        self.controls = self.controls_at(self.times)
        self.rates = problem.rates(self.states, self.controls, self.times)
        self.flips = self._flips()

    def _flips(self) -> np.ndarray:
        """Find the levels whose sign differs between the start of a step and the start of the next."""
        levels = slice(self.problem.cost_column + 1, None)
        is_positive = self.rates[:, 0, levels] > 0
        flips = np.zeros_like(self.rates[:, 0], dtype=bool)
        flips[:-1, levels] = is_positive[:-1] != is_positive[1:]
        ends_at_switch = np.isin(self.mesh[1:], self.problem.edges)
        flips[ends_at_switch] = False  # time flips those, and no control can move them
        flips[0] = False  # adjoint.py needs the step before a flip, to measure how fast the level moves
        return flips

    def controls_at(self, times: np.ndarray) -> np.ndarray:
        """The controls at any times, on a new last axis."""
        return np.stack([np.interp(times, self.knots, column) for column in self.values.T], axis=-1)

    def with_values(self, values: np.ndarray) -> Self:
        """The simulation of other controls, on the same knots and mesh."""
        return type(self)(self.problem, self.knots, values, self.mesh)

    def cut(self, steps: np.ndarray | np.bool_, parts: int) -> Self:
        """The simulation of the same controls, with each step that is true in `steps` cut into parts."""
        if not steps.any():
            return self
        mesh = divided(self.mesh, np.where(steps, parts, 1))
        return type(self)(self.problem, self.knots, self.values, mesh)

    def resolved(self, rounds: int = _MOST_ROUNDS) -> Self:
        """The simulation of the same controls, with the rough steps cut until none is left."""
        finer = self
        for _ in range(rounds):
            is_rough = finer._rough_steps()
            if not is_rough.any() or is_rough.sum() >= _TOO_MANY_ROUGH:
                break
            finer = finer.cut(is_rough, _ROUGH_PARTS)
        return finer

    def _rough_steps(self) -> np.ndarray:
        """Whether each step is too long for its three nodes to give the changes that LSODA found."""
        moves = self.problem.moves
        integrals = np.einsum("sn,snr->sr", self.weights, self.rates)  # (step, rate)
        errors = np.abs(integrals @ moves.T - self.changes)

        turnover = np.abs(integrals) @ np.abs(moves.T)  # all that enters or leaves each state
        amounts = turnover + np.abs(self.states[:, 0])
        noise = np.append(_STATE_NOISE * self.problem.atol, _COST_NOISE * self.size)
        allowed = _ROUGH_SHARE * amounts + noise
        return (errors > allowed).any(axis=1)

    def on_knots(self, values: np.ndarray) -> np.ndarray:
        """The integral of values (step, node, control), shared out between the knots around each time.

        A knot's share at a time is how far the control there moves when that knot's value moves by 1.
        """
        position = positions(self.times, self.knots)
        knot_before = position.astype(int)
        share_after = (position - knot_before)[..., None]
        amounts = self.weights[..., None] * values

        totals = np.zeros(self.values.shape)
        np.add.at(totals, knot_before, (1 - share_after) * amounts)
        np.add.at(totals, knot_before + 1, share_after * amounts)
        return totals
