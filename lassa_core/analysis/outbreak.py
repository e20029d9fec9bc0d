"""How long to simulate so that an outbreak is held whole and can be seen."""

import numpy as np
from scipy.signal import find_peaks

from lassa_core.analysis.blocks import counted_states
from lassa_core.analysis.solver import solve_or_nan
from lassa_core.analysis.threshold import r0
from lassa_core.errors import AnalysisError
from lassa_core.model.core import Model

_OVER = 1e-4  # of the peak: the infections still to come do not show in four digits
_VISIBLE = 0.03  # of the peak
_TRIES = 8


def outbreak_end(model: Model, first_try: float, usual: float) -> float | None:
    """The time by which the counted infected have died out, levelled off or come in a second wave.

    A slow drift after the peak is followed for twice as long as the peak took, or for the `usual` time.
    """
    counted = np.isin(model.system.states, counted_states(model, None))
    try:
        expected = r0(model) > 1
    except AnalysisError:
        expected = False
    end = None
    for horizon in first_try * 4.0 ** np.arange(_TRIES):
        times = horizon * np.linspace(0, 1, 2001) ** 2
        infected = solve_or_nan(model.system.program, *model.arrays(), times, 1e-7, None)[0][:, counted].sum(
            axis=1
        )
        if not infected.max() > 0 and (np.isnan(infected).any() or not model.system.varies_in_time):
            break
        found, has_risen = (
            _end(times, infected, usual),
            np.ptp(infected[infected.argmin() :]) > _VISIBLE * infected.max(),
        )
        has_risen |= infected.max() > (1 + _VISIBLE) * infected[0]
        if found and (has_risen or not expected):
            return found
        end = end or found  # if the rise that R0 promises never comes, show the fall
    return end


def _end(times: np.ndarray, infected: np.ndarray, usual: float) -> float | None:
    """None if the curve is cut off too early to tell."""
    highest = infected.max()
    peaks = find_peaks(infected, prominence=_VISIBLE * highest)[0]
    top = peaks[infected[peaks].argmax()] if len(peaks) else infected.argmax()
    over = np.flatnonzero((infected < _OVER * infected[top]) & (times > times[top]))
    if len(over):
        return times[over[0]]
    if len(peaks) > 2:
        first_large = int((infected[peaks] >= 0.5 * infected[top]).argmax())
        second, third = peaks[min(first_large, len(peaks) - 3) + 1 :][:2]
        return max(times[second + infected[second:third].argmin()], 1.1 * times[peaks[first_large]])
    # It has levelled off if little happens in the last half, and less than in the quarter before.
    late, earlier = (
        np.ptp(infected[(times > share * times[-1]) & (times <= 2 * share * times[-1])])
        for share in (0.5, 0.25)
    )
    if highest > 0 and late <= min(_VISIBLE * highest, earlier) and late <= 0.3 * infected[-1]:
        moving = times[np.abs(infected - infected[-1]) > _VISIBLE * highest]
        end = 1.5 * moving[-1] if len(moving) else times[-1]
        return min(end, max(2 * times[top], usual))
    return None
