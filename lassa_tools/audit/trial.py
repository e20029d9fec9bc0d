"""Many versions of a paper's inputs at once. Every measure returns one number for each version."""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd
import sympy

from lassa_core.analysis.equilibria import equilibria_many
from lassa_core.analysis.simulation import CUMULATIVE
from lassa_core.analysis.threshold import reproduction_numbers
from lassa_engine.formats.input_file import SWEEP_SUFFIX, Sweep
from lassa_engine.model.model import Model
from lassa_engine.model.parts import Parameter
from lassa_engine.numerics.algebra import vectorised
from lassa_engine.numerics.counting import counted_infections
from lassa_engine.numerics.disease_free import disease_free_many
from lassa_engine.numerics.linear import eigenvalues_each
from lassa_tools.ensembles.ensemble import run_batches

Draws = Mapping[str, np.ndarray]
# Versions of the inputs: the paper's own, one with the recovered inputs moved, and the draws of the assumed.
OWN, RECOVERED, DRAWN = 0, 1, slice(2, None)
SEARCH_FACTOR = 5
_POINTS = 161


def _about(row: Parameter | Sweep) -> Parameter:
    return row.about if isinstance(row, Sweep) else row


def _stated(rows: Mapping[str, Parameter | Sweep], count: int) -> dict[str, np.ndarray]:
    return {
        name: np.array([row.values if isinstance(row, Sweep) else row.value] * count)
        for name, row in rows.items()
    }


def over_assumptions(rows: Mapping[str, Parameter | Sweep], count: int, seed: int) -> Draws:
    """The versions OWN and RECOVERED of each input, then `count` DRAWN ones."""
    draws, rng = _stated(rows, count + 2), np.random.default_rng(seed)
    for name, row in rows.items():
        if _about(row).provenance == "recovered":
            draws[name][RECOVERED] *= rng.uniform(0.8, 0.9)
        if _about(row).provenance == "assumed":
            drawn = rng.uniform(*_about(row).plausible, draws[name][DRAWN].shape)
            draws[name][DRAWN] = np.sort(drawn, axis=1) if isinstance(row, Sweep) else drawn
    return draws


def over_everything(
    rows: Mapping[str, Parameter | Sweep], count: int, seed: int, centre: Mapping[str, float]
) -> Draws:
    """The paper's OWN version, then `count` that draw every input, printed or not, widely around `centre`."""
    draws, rng = _stated(rows, count + 1), np.random.default_rng(seed)
    for name, row in rows.items():
        if isinstance(row, Parameter) and not name.startswith("t_"):
            middle = centre.get(name, row.value or row.plausible[1])
            spread = middle * SEARCH_FACTOR ** rng.uniform(-1, 1, count)
            draws[name][1:] = rng.uniform(0, 1, count) if row.is_fraction else spread
    return draws


class Trial:
    """`block` is the infected state whose block is meant by new infections: that of people."""

    def __init__(
        self, model: Model, draws: Draws, parse: Callable[[str | sympy.Expr], sympy.Expr], block: str
    ) -> None:
        self.model, self.draws, self._parse, self._block = model, draws, parse, block
        self._sweeps: dict[tuple[str, ...], tuple[np.ndarray, np.ndarray]] = {}

    def at(self, **values: float | np.ndarray) -> "Trial":
        changed = {name: np.broadcast_to(value, self.draws[name].shape) for name, value in values.items()}
        return Trial(self.model, {**self.draws, **changed}, self._parse, self._block)

    def arrays(self) -> tuple[np.ndarray, np.ndarray]:
        """The initial values and the parameters of each version."""
        free = [name for name in self.model.inputs if name not in self.model.derived]
        return self.model.arrays(pd.DataFrame({name: self.draws[name] for name in free}))

    def rest(self) -> np.ndarray:
        """The disease-free state, of shape (version, state)."""
        return disease_free_many(self.model.system, *self.arrays())

    def value(self, formula: str | sympy.Expr) -> np.ndarray:
        """A formula's value. A state stands for its initial value."""
        inputs = dict(zip(self.model.inputs, np.hstack(self.arrays()).T, strict=True))
        values = vectorised([self._parse(formula)], {**self.draws, **inputs}.__getitem__)[0]
        return values + np.zeros(len(self.draws[self._block]))

    def r0(self, block: str | None = None) -> np.ndarray:
        return reproduction_numbers(self.model, *self.arrays(), block)

    def index(self, name: str, block: str | None = None) -> np.ndarray:
        """The sensitivity index of a block, by default that of people, from a step of one in a million."""
        block, lowered = block or self._block, self.at(**{name: self.draws[name] * (1 - 1e-6)})
        return ((1 - lowered.r0(block) / self.r0(block)) / 1e-6).round(5)

    def growth(self) -> np.ndarray:
        """The largest real part of an eigenvalue at the disease-free state."""
        jacobians = self.model.system.program.jacobian(self.rest(), self.arrays()[1])
        return eigenvalues_each(jacobians).real.max(axis=1)

    def endemic_count(self) -> np.ndarray:
        return np.array([len(found) for found in equilibria_many(self.model, *self.arrays(), 9)], dtype=float)

    def run(self, states: str, times: list[float] | np.ndarray) -> np.ndarray:
        """The sum of `states`, written like "E I", of shape (version, time)."""
        return self._summed(self._solved([self], np.array(times, dtype=float))[:, 0], states)

    def sweep(self, states: str, swept: str, span: str = "t_end") -> tuple[np.ndarray, np.ndarray]:
        """Times, and the sum of `states` by (version, swept value, time): NaN beyond a version's span."""
        names = swept.split()
        if (span, *names) not in self._sweeps:
            lists = np.array([self.draws[name + SWEEP_SUFFIX].T for name in names]).swapaxes(0, 1)
            ends = self.draws[span]
            times = np.union1d(ends.max() * np.linspace(0, 1, _POINTS) ** 2, ends[:1])
            runs = self._solved([self.at(**dict(zip(names, values, strict=True))) for values in lists], times)
            self._sweeps[span, *names] = (
                times,
                np.where((times <= ends[:, None])[:, None, :, None], runs, np.nan),
            )
        times, runs = self._sweeps[span, *names]
        return times, self._summed(runs, states)

    def sizes(self, states: str, swept: str, span: str = "t_end") -> np.ndarray:
        """By (version, swept value): the mean of `states` over time, or the last of a cumulative count."""
        times, runs = self.sweep(states, swept, span)
        with np.errstate(invalid="ignore"):
            if states == CUMULATIVE:
                return np.fmax.reduce(runs, axis=-1)
            steps = np.diff(times) * np.isfinite(runs[..., 1:])
            return np.nansum((runs[..., 1:] + runs[..., :-1]) / 2 * steps, axis=-1) / steps.sum(axis=-1)

    def own(self) -> "Trial":
        """The paper's own version alone."""
        draws = {name: values[OWN : OWN + 1] for name, values in self.draws.items()}
        return Trial(self.model, draws, self._parse, self._block)

    def repeated(self, count: int) -> "Trial":
        """Each version so many times."""
        draws = {name: values.repeat(count, axis=0) for name, values in self.draws.items()}
        return Trial(self.model, draws, self._parse, self._block)

    def _solved(self, trials: list["Trial"], times: np.ndarray) -> np.ndarray:
        x, p = (np.concatenate(arrays) for arrays in zip(*(trial.arrays() for trial in trials), strict=True))
        counted = counted_infections(self.model, self._block)
        runs = run_batches(self.model, x, p, times, counted=counted)
        return runs.reshape(len(trials), -1, *runs.shape[1:]).swapaxes(0, 1)

    def _summed(self, runs: np.ndarray, states: str) -> np.ndarray:
        if states == CUMULATIVE:
            return runs[..., -1]
        return runs[..., [self.model.system.states.index(name) for name in states.split()]].sum(axis=-1)
