"""Derivatives by the complex step, f'(x) = Im f(x + ih)/h (Squire and Trapp 1998, SIAM Review 40).

It subtracts nothing, so it is exact to rounding like a symbolic derivative, and it costs no algebra.
"""

from collections.abc import Callable, Sequence

import numpy as np

STEP = 1e-60  # so small that its square is lost beside any state


def derivatives(
    function: Callable[[np.ndarray], np.ndarray],
    point: np.ndarray,
    by: Sequence[int] | np.ndarray,
    step: float | np.ndarray = STEP,
) -> np.ndarray:
    """Each output's derivative by the variables at the positions `by`, of shape (..., output, len(by)).

    Args:
        function: It takes points of shape (..., len(by), variable), and gives (..., len(by), output).
        point: The variables, on the last axis.
        by: The positions of the variables to step.
        step: One size for all, or one for each of `by`.
    """
    directions = np.eye(point.shape[-1])[np.asarray(by, dtype=int)]
    stepped = point[..., None, :] + 1j * np.reshape(step, (-1, 1)) * directions
    changes = np.imag(function(stepped))
    return np.swapaxes(changes, -1, -2) / step
