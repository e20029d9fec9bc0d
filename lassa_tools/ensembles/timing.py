"""Which parameters say when things happen in a model: its dates, its phases and its period."""

import numpy as np
from scipy.spatial.distance import directed_hausdorff

from lassa_engine.errors import InputError
from lassa_engine.model.model import Model
from lassa_engine.numerics.pulses import landmarks, switch_times

# The weights of a range's ends in a trial value. The very middle is often the model's own value.
_OFF_CENTRE = (0.47, 0.53)
_SAME_TIME = 1e-6  # of the span: a smaller move may be the error in finding a stop


def solver_stops(model: Model, end: float) -> np.ndarray:
    """The times up to `end` at which the solver must stop: the start, and each pulse and switch."""
    program = model.system.program
    x, p = model.arrays()
    return np.concatenate([[0], landmarks(program, x, p, end), switch_times(program, p[0], end)])


def timing_parameters(model: Model, end: float | None) -> tuple[str, ...]:
    """The parameters that set the period, and those with no stated range that move a switch or a pulse.

    Global sensitivity holds them: 25% of a date or a phase means nothing, as it depends on where time starts.
    """
    if not end or not model.system.varies_in_time:
        return ()
    stops = solver_stops(model, end)
    free = [name for name in model.parameters if name not in model.derived]
    return tuple(name for name in free if _sets_time(model, name, stops, end))


def _sets_time(model: Model, name: str, stops: np.ndarray, end: float) -> bool:
    parameter = model.parameters[name]
    trial_value = np.average(parameter.plausible, weights=_OFF_CENTRE)
    try:
        changed = model.with_values({name: trial_value})
    except InputError:  # the rates no longer have the period
        return bool(model.period)
    if changed.period != model.period:
        return True
    if parameter.range:
        return False
    new_stops = solver_stops(changed, end)
    furthest_move, _, _ = directed_hausdorff(new_stops[:, None], stops[:, None])
    return furthest_move > _SAME_TIME * end
