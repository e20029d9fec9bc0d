"""Live flows as a release found them, by trying fixed values. Today they come from numerics/liveness.py."""

import numpy as np

from lassa_engine.model.program import Program
from lassa_engine.numerics.structure import generic, targets

_TIMES = np.append(0.0, np.geomspace(1e-3, 1e4, 400))  # a flow may be open for part of the time only


def live_flows(program: Program, present: np.ndarray, p: np.ndarray, scale: float = 1.0) -> np.ndarray:
    """The flows that move anyone while only the states `present` are filled."""
    x = generic(3, len(present)) * present * scale
    times = _TIMES if program.evaluate("clocks", x, np.atleast_2d(p)[0]).size else _TIMES[-1:]
    rates = program.rates(x[:, None, None], np.atleast_2d(p), times[:, None])
    return (np.nan_to_num(rates) != 0).any(axis=(0, 1, 2))


def filled(program: Program, start: np.ndarray, allowed: np.ndarray, p: np.ndarray) -> np.ndarray:
    """The states `start`, and all those among `allowed` into which they lead."""
    while True:
        fed = targets(program, live_flows(program, start, p)) & allowed
        if not (fed & ~start).any():
            return start
        start = start | fed
