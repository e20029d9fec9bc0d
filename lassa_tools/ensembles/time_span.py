"""How long to simulate so that an outbreak is held whole and can be seen."""

import numpy as np
from scipy.signal import find_peaks

from lassa_core.analysis.threshold import r0
from lassa_engine.errors import AnalysisError
from lassa_engine.model.model import Model
from lassa_engine.numerics.counting import counted_states
from lassa_engine.numerics.solver import solve_or_nan

# The span that the rates suggest. A longer one holds more outbreaks whole, but shows a quick one less well.
_STAYS = 25  # in one infected state
_PASSAGES = 3  # through all of them in turn, which is the longer in a chain of many stages
_WITHOUT_STAYS = 100.0  # time units, if no one leaves those states
_FILLER = 1e-3  # of the largest state: put into the empty ones, so that a rate per head has a value

# The least span for rates that vary in time.
_PERIODS = 3
_TWO_YEARS = 730.0  # days
_OTHER_UNITS = 10

# How the span is fitted to the outbreak.
_MOST_OUTBREAK_LENGTHS = 3  # in a longer span, the outbreak is squeezed against the left edge
_MARGIN = 1.05  # so that rounding the span to two digits cannot cut off the outbreak's end

# The trial runs.
_TRIES = 8
_LONGER = 4.0  # each than the last
_POINTS = 2001
_RTOL = 1e-7  # only the curve's shape matters

# How a curve is read.
_OVER = 1e-4  # of the peak: the infections still to come do not show in four digits
_VISIBLE = 0.03  # of the peak
_LARGE_WAVE = 0.5  # of the highest wave
_PAST_THE_PEAK = 1.1  # of a peak's time, so that the curve is seen to turn
_LEVEL = 0.3  # of the last value: a low tail that still changes by more is dying out, and not level
_PAST_THE_CHANGE = 1.5  # of the time of the last visible change, so that the curve is seen to stay level


def time_span(model: Model) -> float:
    """A round time that holds the outbreak and shows it, found by simulating for ever longer.

    The outbreak ends when the infected have fallen to 0.01% of their peak, levelled off or passed a second
    wave. The span is 25 stays in the slowest infected state if the outbreak fits and fills a third of that.
    It holds three periods or, if rates vary without one, two years of days or 10 of any other unit.

    Args:
        model: The model.
    """
    stays = _mean_stays(model)
    span = max(_STAYS * stays.max(), _PASSAGES * stays.sum()) if len(stays) else _WITHOUT_STAYS
    least = _least_span(model)
    if model.infected:
        shortest_stay = stays.min(initial=span / _STAYS)
        first_try = max(least, _STAYS * shortest_stay)
        end = outbreak_end(model, first_try, usual=span)
        if end and not end <= span <= _MOST_OUTBREAK_LENGTHS * end:
            span = _MARGIN * end
    return float(f"{max(span, least):.2g}")


def _mean_stays(model: Model) -> np.ndarray:
    """How long one stays, at the start, in each infected state that has a way out.

    If the model lists no infected states, all but its tallies are taken.
    """
    system = model.system
    x, p = model.arrays()
    filled = np.where(x > 0, x, _FILLER * (x.max() or 1.0))
    (gradients,) = system.program.rate_gradients(filled, p, range(x.size))  # (flow, state)
    is_outflow = system.stoichiometry < 0  # (state, flow)
    leaving_per_head = np.einsum("sf,fs->s", is_outflow, np.nan_to_num(gradients))

    watched = system.infected if model.infected else ~system.is_tally
    return 1 / leaving_per_head[watched & (leaving_per_head > 0)]


def _least_span(model: Model) -> float:
    """The time that it takes to see how the rates vary."""
    if not model.system.varies_in_time:
        return 0
    if model.period:
        return _PERIODS * model.period
    if model.time_unit.casefold().startswith("day"):
        return _TWO_YEARS
    return _OTHER_UNITS


def outbreak_end(model: Model, first_try: float, usual: float) -> float | None:
    """The time by which the counted infected have died out, levelled off or come in a second wave.

    A slow drift after the peak is followed for twice as long as the peak took, or for the `usual` time.
    """
    counted = np.isin(model.system.states, counted_states(model, None))
    rise_is_due = _r0_is_above_1(model)
    first_end = None
    for horizon in first_try * _LONGER ** np.arange(_TRIES):
        times, infected = _trial_run(model, counted, horizon)
        has_failed = np.isnan(infected).any()
        stays_empty = infected.max() <= 0 and not model.system.varies_in_time
        if has_failed or stays_empty:
            break
        end = _end(times, infected, usual)
        if end and (_has_risen(infected) or not rise_is_due):
            return end
        first_end = first_end or end
    return first_end  # if the rise that R0 promises never comes, show the fall


def _r0_is_above_1(model: Model) -> bool:
    try:
        return r0(model) > 1
    except AnalysisError:
        return False


def _trial_run(model: Model, counted: np.ndarray, horizon: float) -> tuple[np.ndarray, np.ndarray]:
    """Times, and the sum of the counted states at each. The sum is NaN if the run fails."""
    times = horizon * np.linspace(0, 1, _POINTS) ** 2  # closest at the start, to catch a quick outbreak
    x, p = model.arrays()
    (run,) = solve_or_nan(model.system.program, x, p, times, _RTOL, None)
    return times, run[:, counted].sum(axis=1)


def _has_risen(infected: np.ndarray) -> bool:
    """Whether the curve rises visibly, from its start or from its lowest point."""
    highest = infected.max()
    from_the_start = highest > (1 + _VISIBLE) * infected[0]
    after_the_lowest = infected[infected.argmin() :]
    from_the_lowest = np.ptp(after_the_lowest) > _VISIBLE * highest
    return bool(from_the_start or from_the_lowest)


def _end(times: np.ndarray, infected: np.ndarray, usual: float) -> float | None:
    """None if the curve is cut off too early to tell."""
    peaks, _ = find_peaks(infected, prominence=_VISIBLE * infected.max())
    top = peaks[infected[peaks].argmax()] if len(peaks) else infected.argmax()

    is_over = (times > times[top]) & (infected < _OVER * infected[top])
    if is_over.any():
        return times[is_over][0]
    if len(peaks) >= 3:
        return _end_of_second_wave(times, infected, peaks)
    if _has_levelled_off(times, infected):
        longest_drift = max(2 * times[top], usual)
        return min(_end_of_change(times, infected), longest_drift)
    return None


def _end_of_second_wave(times: np.ndarray, infected: np.ndarray, peaks: np.ndarray) -> float:
    """The trough after the wave that follows the first large one, or else the last trough."""
    heights = infected[peaks]
    first_large = np.flatnonzero(heights >= _LARGE_WAVE * heights.max())[0]
    second_wave = min(first_large + 1, len(peaks) - 2)
    peak, next_peak = peaks[second_wave : second_wave + 2]
    trough = peak + infected[peak:next_peak].argmin()
    return max(times[trough], _PAST_THE_PEAK * times[peaks[first_large]])


def _has_levelled_off(times: np.ndarray, infected: np.ndarray) -> bool:
    """Whether little happens in the last half of the time, and no more than in the quarter before."""
    horizon = times[-1]
    last_half = times > horizon / 2
    second_quarter = (times > horizon / 4) & ~last_half
    late_change = np.ptp(infected[last_half])

    is_slowing = late_change <= np.ptp(infected[second_quarter])
    is_invisible = late_change <= _VISIBLE * infected.max()
    is_level = late_change <= _LEVEL * infected[-1]
    return bool(infected.max() > 0 and is_slowing and is_invisible and is_level)


def _end_of_change(times: np.ndarray, infected: np.ndarray) -> float:
    """Some time after the curve last differs visibly from its final level."""
    differs = np.abs(infected - infected[-1]) > _VISIBLE * infected.max()
    if not differs.any():
        return times[-1]
    return _PAST_THE_CHANGE * times[differs][-1]
