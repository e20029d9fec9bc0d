"""Pontryagin's principle as a measure: optimal controls minimise the Hamiltonian H at each time.

The *excess* is H less the least H that moving one control can give. Its integral over time is the *gap*. The
gap is 0 at an optimum, and elsewhere it is an estimate of how much of the objective could still be saved.
"""

from dataclasses import dataclass

import numpy as np

from lassa_tools.control.adjoint import Run

# The least H is sought among trial moves down and up, as shares of the control's range. They shrink from the
# whole range to a millionth of it, and so find a far minimum as well as a near one.
_DISTANCES = 0.4 ** np.arange(16)
_MOVES = [0, *-_DISTANCES, *_DISTANCES]


@dataclass(frozen=True)
class Optimality:
    """Where a run's controls fail to minimise H, and by how much."""

    gaps: np.ndarray  # the gap on each interval between two knots, summed over the controls
    excess: np.ndarray  # at each (knot, control)
    minimisers: np.ndarray  # the value that gives the least H, at each (knot, control)

    @property
    def gap(self) -> float:
        """The gap over the whole time."""
        return self.gaps.sum()


def optimality(run: Run) -> Optimality:
    """Compare H under the run's controls with H under trial values of each, at every node."""
    run = run.resolved()
    adjoints, _ = run.adjoints()
    trials, hamiltonians = run.hamiltonians(adjoints, run.controls, _MOVES)
    unmoved = hamiltonians[_MOVES.index(0)]
    excess = unmoved - hamiltonians.min(axis=0)  # (step, node, control)
    best_move = hamiltonians.argmin(axis=0, keepdims=True)
    (minimisers,) = np.take_along_axis(trials, best_move, axis=0)

    gap_of_step = np.einsum("sn,snu->s", run.weights, excess)
    step_starts = run.mesh[:-1]
    interval_of_step = np.searchsorted(run.knots, step_starts, side="right") - 1

    # A knot is the first node of the step that starts there. The last knot starts none, and takes the last.
    step_of_knot = np.searchsorted(step_starts, run.knots).clip(max=len(step_starts) - 1)
    return Optimality(
        gaps=np.bincount(interval_of_step, weights=gap_of_step),
        excess=excess[step_of_knot, 0],
        minimisers=minimisers[step_of_knot, 0],
    )
