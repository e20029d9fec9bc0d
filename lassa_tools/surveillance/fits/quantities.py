"""What gets an interval: each free value, and R0. Each is a function of the position in the box."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import compress

import numpy as np

from lassa_core.analysis.threshold import reproduction_numbers
from lassa_engine.model.parts import Parameter
from lassa_engine.numerics.blocks import block_states
from lassa_tools.surveillance.fits.incidence import REPORTING
from lassa_tools.surveillance.fits.problem import Problem

WHOLE_R0 = "R0 of the whole model"

# The optimiser stays just inside the box, so a place or an R0 this small stands for 0.
_AT_A_BOUND = 1e-8
_LEAST_R0 = 1e-6
_STEP = 1e-4  # of a finite difference; a periodic R0 has only about six digits
# R0's scale is log(R0 + _R0_OFFSET), which reaches 0. On it, a factor of 1,000 is a side of the box.
_R0_OFFSET = 0.01
_R0_UNIT = np.log(1000)


@dataclass(frozen=True, eq=False)
class Quantity:
    """A number that depends on the free values. Its *place* is where it lies on a scale that suits steps.

    Attributes:
        name: For tables and notes.
        places: From positions (row, free value) to places.
        value: From a place to the number itself.
        is_free: Whether it is a free value, whose bounds are at the places 0 and 1.
        chosen_bounds: The places of those that could be wider. A rate's bound of 0 could not.
    """

    name: str
    places: Callable[[np.ndarray], np.ndarray]
    value: Callable[[float], float]
    is_free: bool
    chosen_bounds: tuple[float, ...] = ()

    def place(self, position: np.ndarray) -> float:
        return float(self.places(position[None])[0])

    def tangent(self, position: np.ndarray) -> tuple[float, np.ndarray]:
        """The place at a position, and its gradient."""
        steps = np.where(position > 0.5, -_STEP, _STEP)  # towards the middle, so as to stay in the box
        place, *moved = self.places(np.vstack([position, position + np.diag(steps)]))
        return float(place), np.nan_to_num((np.array(moved) - place) / steps)


def free_values(problem: Problem) -> list[Quantity]:
    return [_free_value(problem, index) for index in range(len(problem.box.names))]


def _free_value(problem: Problem, index: int) -> Quantity:
    box = problem.box
    name, low, high = box.names[index], box.low[index], box.high[index]

    def value(place: float) -> float:
        if not _AT_A_BOUND < place < 1 - _AT_A_BOUND:
            return float(low if place < 0.5 else high)
        return float(box.values(np.full(len(box.names), place)[None])[name].item())

    item = problem.incidence.model.inputs.get(name, Parameter(0))  # the reporting is none of the inputs
    could_widen = item.allows(np.nextafter([low, high], [-np.inf, np.inf]))
    chosen_bounds = tuple(compress((0.0, 1.0), could_widen))
    return Quantity(name, lambda positions: positions[:, index], value, True, chosen_bounds)


def reproduction(problem: Problem) -> list[Quantity]:
    """R0 of each block, if there are several, and last that of the whole model."""
    blocks = block_states(problem.incidence.model)
    named: dict[str, str | None] = {}
    if len(blocks) > 1:
        named = {f"R0 of ({', '.join(states)})": states[0] for states in blocks}
    named[WHOLE_R0] = None
    return [
        Quantity(name, partial(_r0_places, problem, block), _r0_value, is_free=False)
        for name, block in named.items()
    ]


def _r0_places(problem: Problem, block: str | None, positions: np.ndarray) -> np.ndarray:
    model = problem.incidence.model
    x, p = model.arrays(problem.box.values(positions).drop(columns=REPORTING, errors="ignore"))
    is_possible = np.isfinite(np.hstack([x, p])).all(axis=1)  # a derived value may have turned negative
    numbers = np.full(len(positions), np.nan)
    numbers[is_possible] = reproduction_numbers(model, x[is_possible], p[is_possible], block)
    return np.log1p(numbers / _R0_OFFSET) / _R0_UNIT


def _r0_value(place: float) -> float:
    number = float(_R0_OFFSET * np.expm1(place * _R0_UNIT))
    return 0.0 if number < _LEAST_R0 else number
