"""A few rows of the controls that show their course."""

import numpy as np
import pandas as pd

from lassa_tools.control.solver import OptimalControl

CLOSE = 0.05  # of a control's range: closer lines would take too many rows for a few seasons
_MOST_ROWS = 60  # a screenful
_NOISE = 1e-3  # of the width of its bounds: a control that moves less is as good as constant


def course(result: OptimalControl) -> tuple[pd.DataFrame, bool]:
    """The rows, and whether straight lines between them stay `CLOSE` to every control.

    It starts from both ends and each control's extremes, and then adds the time that the lines miss most
    (Douglas and Peucker 1973).
    """
    times = result.controls.index.to_numpy()
    values = result.controls.to_numpy()
    ranges = np.maximum(np.ptp(values, axis=0), _NOISE * result.problem.width)
    shares = values / np.where(ranges > 0, ranges, 1.0)
    rows = np.unique([0, len(times) - 1, *shares.argmax(axis=0), *shares.argmin(axis=0)])
    while True:
        lines = np.column_stack([np.interp(times, times[rows], path[rows]) for path in shares.T])
        misses = np.abs(lines - shares).max(axis=1)
        is_close = bool(misses.max() <= CLOSE)
        if is_close or len(rows) >= _MOST_ROWS:
            return result.controls.iloc[rows], is_close
        rows = np.union1d(rows, [misses.argmax()])
