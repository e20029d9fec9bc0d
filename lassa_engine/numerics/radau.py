"""The three-stage Radau IIA method: of order 5, and stable on stiff equations (Hairer and Wanner 1996).

Over a step of length h from y0, the states at the three nodes solve Y = y0 + h * MATRIX @ Y'.
"""

import numpy as np

_ROOT = 6**0.5
NODES = np.array([(4 - _ROOT) / 10, (4 + _ROOT) / 10, 1.0])  # as shares of the step
MATRIX = np.array(
    [
        [(88 - 7 * _ROOT) / 360, (296 - 169 * _ROOT) / 1800, (-2 + 3 * _ROOT) / 225],
        [(296 + 169 * _ROOT) / 1800, (88 + 7 * _ROOT) / 360, (-2 - 3 * _ROOT) / 225],
        [(16 - _ROOT) / 36, (16 + _ROOT) / 36, 1 / 9],
    ]
)
WEIGHTS = MATRIX[-1]  # a rule for the integral over a step
STAGES = len(NODES)
INSET = 1e-7  # as a share of the step: keeps a node at its end on this side of a jump
