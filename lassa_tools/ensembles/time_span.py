"""How long to simulate so that an outbreak is held whole and can be seen."""

import numpy as np
from scipy.signal import find_peaks

from lassa_core.analysis.threshold import r0
from lassa_engine.errors import AnalysisError
from lassa_engine.model.model import Model
from lassa_engine.numerics.counting import counted_states
from lassa_engine.numerics.solver import solve_or_nan

_OVER = 1e-4  # of the peak: the infections still to come do not show in four digits
_VISIBLE = 0.03  # of the peak
_TRIES = 8


def time_span(model: Model) -> float:
    """A round time that holds the outbreak and shows it, found by simulating for ever longer.

    The outbreak ends when the infected have fallen to 0.01% of their peak, levelled off or passed a second
    wave. The span is 25 stays in the slowest infected state if the outbreak fits and fills a third of that.
    It holds three periods or, if rates vary without one, two years of days or 10 of any other unit.

    Args:
        model: The model.
    """
    x, p = model.arrays()
    system = model.system
    states = system.infected if model.infected else ~system.is_tally
    nonempty = np.where(x > 0, x, 1e-3 * (x.max() or 1.0))
    (gradients,) = system.program.rate_gradients(nonempty, p, range(x.size))
    leaving = np.einsum("sf,fs->s", system.stoichiometry < 0, np.nan_to_num(gradients))[states]
    stays = 1 / leaving[leaving > 0]
    span = max(25 * stays.max(), 3 * stays.sum()) if len(stays) else 100.0
    least = 730.0 if model.time_unit.casefold().startswith("day") else 10
    least = (3 * model.period if model.period else least) if system.varies_in_time else 0
    end = outbreak_end(model, max(least, 25 * stays.min(initial=span / 25)), span) if model.infected else None
    if end and not end <= span <= 3 * end:
        span = 1.05 * end
    return float(f"{max(span, least):.2g}")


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
