"""Follow the equilibria as one parameter changes."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from lassa_core.analysis.equilibria import Equilibrium, equilibria_many
from lassa_core.analysis.sensitivity import elasticities
from lassa_core.analysis.stability import require_fixed_rates
from lassa_core.analysis.threshold import counted_states, critical_value, r0, r0_many
from lassa_engine.errors import AnalysisError
from lassa_engine.model.expression import resolve
from lassa_engine.model.model import Model
from lassa_engine.numerics.disease_free import disease_free

_POINTS = 40
# Starts on the first grid, then in each refinement where the number of equilibria changes.
_STARTS = (12, 30, 30, 30)


@dataclass(frozen=True)
class Bifurcation:
    """`branches` has the columns value, r0, branch, infected and stable. Branch 0 is the disease-free one.

    `backward` says that the infection can persist although R0 is below 1.
    """

    parameter: str
    branches: pd.DataFrame
    critical: float | None
    backward: bool

    @property
    def has_endemic_branch(self) -> bool:
        """Whether any equilibrium with infection was found."""
        return bool((self.branches["branch"] > 0).any())


def transmission_parameter(model: Model, block: str | None = None) -> str:
    """The parameter of the infection flows that raises R0 most."""
    system = model.system
    infecting = system.uses(
        *(rate for rate, new in zip(system.rates, system.is_infection, strict=True) if new)
    )
    indices = elasticities(model, block=block).round(6).fillna(0.0)
    if not (names := [name for name in model.parameters if name in infecting]):
        raise AnalysisError("the infection flows have no parameter to vary.")
    return max(names, key=lambda name: indices[name])


def bifurcation(model: Model, name: str | None = None, block: str | None = None) -> Bifurcation:
    """The infected at each equilibrium as one parameter changes, around the value where R0 = 1.

    Args:
        model: The model, with rates that do not vary in time.
        name: The parameter. The default is the one in the infection flows that raises R0 most.
        block: An infected state, to count its block alone and use that block's number.
    """
    require_fixed_rates(model.system)
    name = resolve(name or transmission_parameter(model, block), model.parameters, "parameter")
    r0(model)
    critical = critical_value(model, name, block)
    grid, found = _grid(model, name, critical), dict[float, list[Equilibrium]]()
    for starts in _STARTS:
        if len(grid):
            arrays = model.arrays(pd.DataFrame({name: grid}))
            found |= dict(zip(grid, equilibria_many(model, *arrays, starts), strict=True))
        values = np.array(sorted(found))
        changes = np.flatnonzero(np.diff([len(found[value]) for value in values]))[:4]
        grid = np.unique(np.linspace(values[changes], values[changes + 1], 6))
    samples, counted = pd.DataFrame({name: values}), list(counted_states(model, block))
    numbers, overall = r0_many(model, samples, block), r0_many(model, samples)
    rests = disease_free(model).is_equilibrium
    rows, branches = [], dict[tuple, int]()
    for value, number, whole in zip(values, numbers, overall, strict=True):
        if rests and np.isfinite(whole):
            rows.append((value, number, 0, 0.0, whole < 1))
        seen = []
        for equilibrium in sorted(found[value], key=lambda item: -item.state[counted].sum()):
            seen.append(tuple(equilibrium.state > 0))
            branch = branches.setdefault((seen[-1], seen.count(seen[-1])), len(branches) + 1)
            rows.append((value, number, branch, equilibrium.state[counted].sum(), equilibrium.stable))
    table = pd.DataFrame(rows, columns=["value", "r0", "branch", "infected", "stable"])
    backward = rests and any(
        found[value] and whole < 1 - 1e-9 for value, whole in zip(values, overall, strict=True)
    )
    return Bifurcation(name, table, critical, backward)


def _grid(model: Model, name: str, critical: float | None) -> np.ndarray:
    parameter = model.parameters[name]
    centre = critical or abs(parameter.value) or 1.0
    low, high = sorted((centre, abs(parameter.value) or centre))
    if high > 20 * low:
        grid = np.geomspace(low / 10, 2 * high, _POINTS)
    else:
        grid = np.linspace(0, max(2 * centre, 1.25 * high), _POINTS + 1)[1:] * 0.9997  # misses R0 = 1 itself
    grid = np.union1d(grid, centre * (1 + np.outer([-1, 1], [1e-2, 1e-3, 1e-4]).ravel()))
    return np.union1d(grid[grid < 1], np.linspace(0.02, 0.999, 20)) if parameter.is_fraction else grid
