"""Check a state that we solved for, by putting it into the model's own equations."""

import numpy as np

from lassa_engine.model.program import Program
from lassa_engine.numerics.linear import gradients_at

_AT_REST = 1e-9  # of the flows through a state: a smaller net change is the solver's error


def changing(
    program: Program,
    x: np.ndarray,
    p: np.ndarray,
    t: np.ndarray,
    flows: np.ndarray | bool = True,
    tolerance: float = _AT_REST,
) -> np.ndarray:
    """Whether the `flows` change each state, at points of shape (point, state) with a time for each."""
    moves = (program.stoichiometry * flows).T
    p = np.broadcast_to(p, (len(x), p.shape[-1]))
    rates = np.where(flows, program.rates(x, p, t), 0.0)
    with np.errstate(invalid="ignore"):
        net = np.abs(rates @ moves)
        throughput = np.abs(rates) @ np.abs(moves)
        # Births such as r*N*(1 - N/K) vanish only to rounding, which the size of their terms accounts for.
        rows = np.flatnonzero((net > tolerance * throughput).any(axis=1))
        gradients = gradients_at(program, x[rows], p[rows], np.ones(x.shape[1]), t[rows])
        terms = (np.abs(np.nan_to_num(gradients)) @ x[rows, :, None])[..., 0]
        throughput[rows] += terms @ np.abs(moves)
        return net > tolerance * throughput
