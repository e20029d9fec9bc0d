"""Backwards in time: the adjoints, and from them the Hamiltonian and the gradient of the objective.

The adjoint of a state, lambda, is what one more unit in it adds to the rest of the objective J. With
H = L + lambda . x', it solves lambda' = -dH/dx back from lambda(T) = 0. A small change du(t) in the controls
then changes J by the integral of dH/du * du.

The cost so far is the last state, and its adjoint is always 1. So H is the adjoints times the derivatives of
all the states, with no term of its own for L.
"""

from collections.abc import Sequence

import numpy as np

from lassa_engine.model import complex_step
from lassa_engine.numerics import radau
from lassa_tools.control.grids import divided as divided, merged as merged  # released from this module
from lassa_tools.control.problem import Problem as Problem  # likewise
from lassa_tools.control.trajectory import Trajectory

_BACKWARD_MATRIX = radau.MATRIX[::-1, ::-1]  # Radau's table, for a step from its end to its start

# The complex step of a control, as a share of its range. It is far longer than that of a state, which keeps
# the slope of a cost such as sqrt(u) moderate at u = 0.
_CONTROL_STEP = 1e-8

# A jump is placed only to within its step, so that step is first cut into so many parts.
_PARTS_AT_A_JUMP = 64


class Run(Trajectory):
    """A trajectory, with what the adjoint equations say of it. The solver's search goes from run to run."""

    def gradient(self) -> np.ndarray:
        """The derivative of the objective by each value of the controls, of shape (knot, control)."""
        has_jump = self.flips.any(axis=1)
        finer = self.cut(has_jump, _PARTS_AT_A_JUMP)
        _, control_slopes = finer.adjoints()
        return finer.on_knots(control_slopes)

    def adjoints(self) -> tuple[np.ndarray, np.ndarray]:
        """The adjoints (step, node, state), and dH/du (step, node, control)."""
        count = len(self.problem.start)  # of the model's states. Derivatives are by these, then the controls
        rate_derivatives = self._rate_derivatives()
        jacobians = self.problem.moves @ rate_derivatives  # of x' and L: (step, node, state, by)
        lengths = np.diff(self.mesh)
        steps_with_jump = set(np.flatnonzero(self.flips.any(axis=1)))

        adjoints = np.ones_like(self.states)  # that of the cost stays 1
        control_impulses = np.zeros_like(self.controls)
        at_end = np.zeros(count)  # the adjoints at the end of the step
        for step in reversed(range(len(lengths))):
            if step in steps_with_jump:
                impulse = self._impulse(step, at_end, rate_derivatives[step, 0])
                at_end = at_end + impulse[:count]
                control_impulses[step, 0] = impulse[count:]
            at_nodes = _step_back(at_end, lengths[step], jacobians[step, :, :, :count])
            adjoints[step, :, :count] = at_nodes
            at_end = at_nodes[0]

        control_slopes = np.einsum("snx,snxu->snu", adjoints, jacobians[..., count:])
        # An impulse is a whole amount and no rate, so it is divided by the weight that an integral gives it.
        return adjoints, control_slopes + control_impulses / self.weights[..., None]

    def _rate_derivatives(self) -> np.ndarray:
        """Each rate's derivative by the model's states, then by the controls: (step, node, rate, by)."""
        count = len(self.problem.start)

        def rates(variables: np.ndarray) -> np.ndarray:
            return self.problem.rates(variables[..., :count], variables[..., count:], self.times[..., None])

        variables = np.concatenate([self.states[..., :count], self.controls], axis=-1)
        steps = np.full(variables.shape[-1], complex_step.STEP)
        steps[count:] += _CONTROL_STEP * self.problem.width
        return np.nan_to_num(complex_step.derivatives(rates, variables, range(len(steps)), steps))

    def _impulse(self, step: int, adjoints_after: np.ndarray, rate_derivatives: np.ndarray) -> np.ndarray:
        """The derivative of J by each state and control that comes of moving the jump in this step.

        The rates jump when a level g crosses 0. Raising g by dg brings that forward by dg/g', and for that
        time H has its value after the jump. So J changes by (H after - H before) * dg/g'.
        """
        a_step_earlier, before, after = self.rates[step - 1 : step + 2, 0]
        level = self.flips[step].argmax()  # the first, if several flip
        earlier_length = self.mesh[step] - self.mesh[step - 1]
        speed = (before[level] - a_step_earlier[level]) / earlier_length
        if speed == 0:  # the level stood still, so there is no estimate of how far the jump moves
            return np.zeros_like(rate_derivatives[level])
        rate_worths = np.append(adjoints_after, 1) @ self.problem.moves
        jump_in_hamiltonian = rate_worths @ (after - before)
        return rate_derivatives[level] * jump_in_hamiltonian / speed

    def hamiltonians(
        self, adjoints: np.ndarray, centre: np.ndarray, moves: Sequence[float]
    ) -> tuple[np.ndarray, np.ndarray]:
        """H when one control at a time takes trial values, and the other controls and the states stay.

        Args:
            adjoints: The first result of `adjoints`.
            centre: The controls (step, node, control) around which to try.
            moves: How far from the centre each trial lies, as a share of the control's range. These are not
                `Problem.moves`, the matrix from the rates to the derivatives.

        Returns:
            The trial values, which are kept within the bounds, and H at each, which is infinite where it has
            no value. Both have the shape (move, step, node, control).
        """
        problem = self.problem
        trials = np.array([centre + move * problem.width for move in moves])
        trials = trials.clip(problem.low, problem.high)
        rate_worths = adjoints @ problem.moves  # what a unit of each rate adds to H

        hamiltonians = np.empty_like(trials)
        for control in range(len(problem.bounds)):
            controls = np.broadcast_to(self.controls, trials.shape).copy()
            controls[..., control] = trials[..., control]
            rates = problem.rates(self.states, controls, self.times)
            hamiltonians[..., control] = (rates * rate_worths).sum(axis=-1)
        return trials, np.nan_to_num(hamiltonians, nan=np.inf)


def _step_back(at_end: np.ndarray, length: float, jacobians: np.ndarray) -> np.ndarray:
    """The adjoints (node, state) within one step, from those at its end, by Radau's method.

    With A the method's table, the adjoints at node i solve

        lambda_i = lambda_end + length * (the sum over the nodes j of A_ij * dH/dx at j).

    dH/dx = dL/dx + lambda . dx'/dx is linear in lambda, so that is one linear system for all three nodes.

    Args:
        at_end: The adjoints of the model's states at the end of the step.
        length: The length of the step.
        jacobians: The derivatives of x' and then L by the model's states, of shape (node, of, by).
    """
    table = length * _BACKWARD_MATRIX
    state_jacobians = jacobians[:, :-1]
    cost_gradients = jacobians[:, -1]

    known = at_end + np.einsum("ij,jx->ix", table, cost_gradients)
    # How the adjoint of state y at node j enters the equation for that of state x at node i.
    coupling = np.einsum("ij,jyx->ixjy", table, state_jacobians).reshape(known.size, known.size)
    at_nodes = np.linalg.solve(np.eye(known.size) - coupling, known.ravel())
    return at_nodes.reshape(known.shape)
