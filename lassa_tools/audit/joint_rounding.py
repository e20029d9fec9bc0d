"""Whether one set of unrounded inputs gives all of a manuscript's numbers at once."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from scipy.optimize import linprog

from lassa_tools.audit import rounding
from lassa_tools.audit.audit import Audit
from lassa_tools.audit.rules import allowance
from lassa_tools.audit.trial import Trial

_SPARE = 0.05  # of a number's range: allowed besides the curvature that we can estimate
_INFEASIBLE = 2  # the status with which `linprog` says that there is no solution


@dataclass(frozen=True)
class _Demand:
    """With each input at a place from -1 to 1 in its bounds: |slopes @ places - shift| <= slack."""

    slopes: np.ndarray
    shift: float
    slack: float


def require_one_set_of_inputs(audit: Audit, measures: Mapping[str, Callable[[Trial], np.ndarray]]) -> None:
    """Withdraw the excuse of rounding from a number that alone needs other inputs than the rest do.

    If it could be any of several, we blame none, and say so. `measures` has each printed number, by its id.
    """
    excused = [id for id in measures if rounding.EXPLAINS in audit.claims[id].note]
    if not excused or any(item.provenance != "printed" for item in audit.model.parameters.values()):
        return
    holding = [id for id in measures if audit.verdict(id) == "reproduced"]
    demands = {id: _demand(audit, id, measures[id]) for id in [*holding, *excused]}
    if _can_be_met(list(demands.values())):
        return
    suspects = [id for id in excused if _can_be_met([demands[other] for other in demands if other != id])]
    if len(suspects) == 1:
        note = "But no unrounded inputs give both this number and the manuscript's others."
        audit.annotate(suspects[0], note, "contradicted")
        return
    for id in suspects or excused:
        audit.annotate(
            id, "No unrounded inputs give all the manuscript's numbers at once, so one may be wrong."
        )


def _demand(audit: Audit, id: str, measure: Callable[[Trial], np.ndarray]) -> _Demand:
    bounds = audit.unrounded_inputs
    own, lowered, raised = rounding.each_moved(measure, audit.own, bounds)
    slopes = (raised - lowered) / 2
    width = 2 * np.abs(slopes).sum()
    # A straight line errs by each input's own bend, and by the products of the inputs' changes.
    bends = np.abs(raised + lowered - 2 * own).sum()
    input_changes = sum((high - low) / abs(high + low) for low, high in bounds.values())
    own_change = width / abs(own) if own else 1.0
    curvature = bends + width * max(input_changes, own_change)
    printed = audit.printed[id].value
    return _Demand(slopes, float(printed) - own, max(allowance(printed)) + curvature + _SPARE * width)


def _can_be_met(demands: list[_Demand]) -> bool:
    known = [demand for demand in demands if np.isfinite(demand.slack)]
    if not known:
        return True
    slopes = np.array([demand.slopes / demand.slack for demand in known])
    shifts = np.array([demand.shift / demand.slack for demand in known])
    limits = np.append(1 + shifts, 1 - shifts)
    solution = linprog(np.zeros(slopes.shape[1]), np.vstack([slopes, -slopes]), limits, bounds=(-1, 1))
    return bool(solution.status != _INFEASIBLE)
