"""A manuscript's claims on R0, on each population's number and on the indices, under one reading for all."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cache, cached_property, partial
from itertools import tee

import numpy as np
import pandas as pd

import lassa_core as lc
from lassa_core.analysis.threshold import reproduction_numbers
from lassa_engine.errors import AnalysisError
from lassa_engine.model.expression import TIME, symbol
from lassa_engine.model.model import Model
from lassa_engine.model.parts import is_formula
from lassa_engine.numerics.blocks import block_of
from lassa_engine.numerics.disease_free import disease_free_many
from lassa_engine.numerics.seasons import is_periodic
from lassa_tools.audit.audit import Audit
from lassa_tools.audit.points import Points, agreement, around, evaluated
from lassa_tools.audit.readings import Reading, readings, without_other_populations
from lassa_tools.audit.rules import matches, matches_between
from lassa_tools.audit.trial import OWN, Trial

# For an index: the error of `elasticities`; and the step and the noise of the rougher one that shows how
# it shifts with the inputs.
_INDEX_NUMERICS = 2e-9, 1e-5, 3e-7
_PERIODIC_INDEX_NUMERICS = 2e-5, 2e-3, 2e-5
_NO_RETURN = 1e-9  # of a block's number: a smaller trace of F V^-1 is 0


class Fit(IntEnum):
    EXACT = 0
    POSSIBLE = 1  # with inputs that we assumed, or that the table may have rounded
    NONE = 2


@dataclass(frozen=True)
class Statement:
    """One printed number or formula: R0, the number of a `block`, or the `index` of a parameter."""

    id: str
    where: str
    claim: str
    text: str
    is_formula: bool = False
    block: str | None = None
    index: str | None = None


@dataclass(frozen=True)
class Difference:
    """A point at which a printed formula and our number differ."""

    place: str
    given: float
    derived: float
    is_at_own_values: bool


def statements(model: Model) -> list[Statement]:
    printed, found = model.printed, []
    if "r0_formula" in printed:
        found.append(
            Statement("r0_formula", "Formula for R0", "The formula for `R0`", printed["r0_formula"], True)
        )
    if "r0" in printed:
        found.append(Statement("r0", "Value of R0", "The value of `R0`", printed["r0"]))
    for name, text in printed.get("blocks", {}).items():
        claim = f"The reproduction number of `{name}` and its stages"
        found.append(Statement(f"block_{name}", "Populations", claim, text, is_formula(text), block=name))
    for name, text in printed.get("indices", {}).items():
        claim = f"The sensitivity index of `{name}`"
        found.append(Statement(f"index_{name}", "Sensitivity", claim, text, index=name))
    return found


class Reader:
    """Tries readings on the statements of one manuscript. It remembers what several readings share."""

    def __init__(self, audit: Audit) -> None:
        self.audit, self.model = audit, audit.model
        self.statements = statements(self.model)
        self._readings = readings(self.model)
        self._expression = cache(self.model.expression)
        self._generation = cache(lc.next_generation)
        self._alone = cache(without_other_populations)
        self._elasticities = cache(self._own_indices)
        self._frozen = cache(_with_held)
        self._own = cache(self._own_value)
        self._range = cache(self._range_of)
        self._numbers = cache(self._numbers_at_points)

    def readings(self) -> Iterator[Reading]:
        """The same objects each time, so that what we remember of them is used again."""
        self._readings, again = tee(self._readings)
        return again

    def kindest(self) -> Reading:
        """The reading under which the least fails, and then the least needs other inputs.

        All the indices together weigh as much as the value or the formula, since they share their source.
        """
        # Most readings fail at once on the formula, so it saves time to allow no such failure at first.
        return self._kindest_below(1) or self._kindest_below(np.inf) or Reading()

    def _kindest_below(self, limit: float) -> Reading | None:
        testable = [item for item in self.statements if item.index not in self.model.states]
        indices = sum(item.index is not None and float(item.text) != 0 for item in testable)
        best, least = None, (limit, 0)
        for reading in self.readings():
            if reading.holds_states and not self.is_exact(self.statements[0], reading):
                continue  # the indices of a wrong formula prove nothing
            failing, inexact = 0.0, 0
            for item in testable:
                fit = self.fit(item, reading)
                failing += (fit == Fit.NONE) / (max(indices, 1) if item.index else 1)
                inexact += fit == Fit.POSSIBLE
                if (round(failing, 9), inexact) >= least:
                    break
            else:
                best, least = reading, (round(failing, 9), inexact)
            if least == (0, 0):
                break
        return best

    def fit(self, item: Statement, reading: Reading) -> Fit:
        return self._fit(item, self.sense(item, reading))

    def sense(self, item: Statement, reading: Reading) -> Reading:
        """The manuscript's reading as it applies to one statement."""
        if item.index:
            if reading.holds_states:  # the printed formula has the power in it already
                reading = replace(reading, power=1)
            senses = [reading]
            if item.index not in self.model.system.uses(*self.model.system.rates):
                senses.append(replace(reading, held=()))  # it acts only through the values that follow it
        else:
            senses = [replace(reading, held=(), holds_states=False)]
        if item.block:
            senses = self._senses_of_block(replace(senses[0], block=item.block))
        return senses[0] if len(senses) == 1 else min(senses, key=partial(self._fit, item))

    def _senses_of_block(self, reading: Reading) -> list[Reading]:
        """A block's plain number is always right, and so is its square if a cycle takes two generations."""
        model = reading.split or self.model
        senses = [reading, replace(reading, power=1)]
        generation, states = self._generation(model), list(block_of(model, reading.block))
        F, V = (matrix.loc[states, states].to_numpy() for matrix in (generation.F, generation.V))
        if abs(np.trace(F @ np.linalg.pinv(V))) < _NO_RETURN * generation.r0:
            senses.append(replace(reading, power=2))
        alone = self._alone(model, reading.block)
        if alone is not None:
            note = f"It leaves out what comes back through other populations. {reading.note}".strip()
            senses.append(Reading(reading.block, 1, note, alone))
        return senses

    def is_factor(self, item: Statement) -> bool:
        """Whether a population has no cycle of its own, and shares its block with another that is printed."""
        if item.block is None:
            return False
        sharing = set(block_of(self.model, item.block)) & set(self.model.printed["blocks"])
        return len(sharing) > 1 and self._alone(self.model, item.block) is None

    def is_exact(self, item: Statement, reading: Reading) -> bool:
        return self._is_exact(item, self.sense(item, reading))

    def _is_exact(self, item: Statement, sense: Reading) -> bool:
        if item.is_formula:
            return self.holding_points(item, sense) is not None
        return bool(matches(item.text, self.value(item, sense)))

    def _fit(self, item: Statement, sense: Reading) -> Fit:
        if self._is_exact(item, sense):
            return Fit.EXACT
        if item.is_formula:
            return Fit.NONE
        ends = _to_power(item, np.array(self._range(item, _unpowered(sense))), sense.power)
        return Fit.POSSIBLE if matches_between(item.text, *ends) else Fit.NONE

    # Numbers

    def value(self, item: Statement, sense: Reading) -> float:
        """Our number at the manuscript's own values."""
        ours = float(_to_power(item, self._own(item, _unpowered(sense)), sense.power))
        if item.is_formula:
            return ours
        is_rough = is_periodic(self.model.system)
        error = self._index_numerics[0] if item.index else is_rough * agreement(self.model) * ours
        return float(item.text) if abs(ours - float(item.text)) < error else ours

    def measure(self, item: Statement, sense: Reading) -> Callable[[Trial], np.ndarray]:
        """Our number for each version of the inputs."""
        own = self.value(item, sense)

        def measured(trial: Trial) -> np.ndarray:
            rows = np.vstack([np.hstack(self.model.arrays()), np.hstack(trial.arrays())])
            distinct, places = np.unique(rows, axis=0, return_inverse=True)
            if len(distinct) == 1:  # nothing is assumed
                return np.full(len(rows) - 1, own)
            x, p = np.hsplit(distinct, [len(self.model.states)])
            values = _to_power(item, self._rough(item, sense, x, p), sense.power)[places.ravel()]
            shifts = values[1:] - values[0]
            noise = self._index_numerics[2] if item.index else 0
            return own + np.where(abs(shifts) <= noise, 0, shifts)

        return measured

    @property
    def _index_numerics(self) -> tuple[float, float, float]:
        return _PERIODIC_INDEX_NUMERICS if is_periodic(self.model.system) else _INDEX_NUMERICS

    def _own_value(self, item: Statement, sense: Reading) -> float:
        if item.index in self.model.states:
            raise AnalysisError(f"{item.index} is an initial value, and we take indices of parameters only.")
        if item.index and not sense.holds_states:
            return float(self._elasticities(sense)[item.index])
        return float(self._rough(item, sense, *self.model.arrays())[0])

    def _own_indices(self, sense: Reading) -> pd.Series:
        return lc.elasticities(self._frozen(sense.split or self.model, sense.held), block=sense.block)

    def _range_of(self, item: Statement, sense: Reading) -> tuple[float, float]:
        """The least and the most over the inputs that may be rounded, and over those that we assumed."""
        measure = self.measure(item, sense)
        values = np.append(measure(self.audit.trial), self.audit.unrounded_range(measure))
        return float(np.fmin.reduce(values)), float(np.fmax.reduce(values))

    def _rough(self, item: Statement, sense: Reading, x: np.ndarray, p: np.ndarray) -> np.ndarray:
        """The number or its index for each row, before any power is taken."""
        model = sense.split or self.model
        if item.index is None:
            return reproduction_numbers(model, x, p, sense.block)
        frozen = self._frozen(model, sense.held)
        if sense.holds_states:
            return index_of_formula(frozen, item.index, x, p)
        block = sense.block or self._generation(model).dominant.states[0]
        return _index_by_step(frozen, item.index, block, x, p, step=self._index_numerics[1])

    # Formulas

    @cached_property
    def _points(self) -> list[Points]:
        """The points for all the formulas, and then those at which a parameter like N keeps its meaning."""
        formulas = [self._expression(item.text) for item in self.statements if item.is_formula]
        points = around(self.model, formulas)
        tied = points.with_totals_tied()
        return [points, tied] if tied.tied else [points]

    def _numbers_at_points(self, choice: int, model: Model, block: str | None) -> np.ndarray:
        points = self._points[choice]
        return reproduction_numbers(model, points.x, points.p, block)

    def holding_points(self, item: Statement, sense: Reading) -> Points | None:
        """The points at all of which a formula holds, if there are such."""
        for choice, points in enumerate(self._points):
            if self.difference(item, sense, choice) is None:
                return points
        return None

    def difference(self, item: Statement, sense: Reading, choice: int = 0) -> Difference | None:
        model, points = sense.split or self.model, self._points[choice]
        given = points.values(self._expression(item.text))
        derived = self._numbers(choice, model, sense.block) ** sense.power
        row = points.first_sure(points.differ(given, derived), model)
        return (
            None if row is None else Difference(points.described(row), given[row], derived[row], row == OWN)
        )

    def require_no_time(self, item: Statement) -> None:
        if is_periodic(self.model.system) and self._expression(item.text).has(TIME):
            raise AnalysisError("the formula changes with time, and R0 is one number for the whole period.")


def _to_power(item: Statement, values: np.ndarray | float, power: float) -> np.ndarray:
    """The index of a power is that multiple of the index."""
    return np.multiply(values, power) if item.index else np.power(values, power)


def _unpowered(sense: Reading) -> Reading:
    return replace(sense, power=1)


def _with_held(model: Model, held: tuple[str, ...]) -> Model:
    return model.with_values({name: model.values[name] for name in held})


def index_of_formula(model: Model, name: str, x: np.ndarray, p: np.ndarray) -> np.ndarray:
    """The index of the printed formula for each row, with its states fixed at their disease-free values."""
    formula = model.expression(model.printed["r0_formula"])
    slope = model.in_base_values(formula, keep=name).diff(symbol(name))
    return evaluated(symbol(name) * slope / formula, model, disease_free_many(model.system, x, p), p)


def _index_by_step(
    model: Model, name: str, block: str, x: np.ndarray, p: np.ndarray, step: float
) -> np.ndarray:
    """A block's index for each row, from one step down, so that a fraction at 1 stays a fraction."""
    rows = pd.DataFrame(np.hstack([x, p]), columns=list(model.inputs)).dropna()
    given = rows[[other for other in model.inputs if other == name or other not in model.derived]]
    lowered = given.copy()
    lowered[name] *= 1 - step
    before, after = np.split(
        reproduction_numbers(model, *model.arrays(pd.concat([given, lowered])), block), 2
    )
    indices = np.full(len(p), np.nan)
    with np.errstate(all="ignore"):  # R0 may be 0
        indices[rows.index] = np.log(after / before) / np.log(1 - step)
    return indices
