"""Follow the equilibria as one parameter changes."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from lassa_core.analysis.disease_free import disease_free
from lassa_core.analysis.equilibria import Equilibrium, equilibria_many
from lassa_core.analysis.sensitivity import elasticities
from lassa_core.analysis.threshold import critical_value, r0, r0_many
from lassa_engine.errors import AnalysisError
from lassa_engine.model.expression import resolve
from lassa_engine.model.model import Model
from lassa_engine.numerics import scans
from lassa_engine.numerics.conserved import require_fixed_rates
from lassa_engine.numerics.counting import counted_states

# Guesses at each value: few on the first grid, and more in three refinements, where roots lie close together.
_STARTS = (12, 30, 30, 30)
_BELOW_ONE = 1 - 1e-9  # an R0 that is below 1 by more than its rounding
_DISEASE_FREE_BRANCH = 0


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
        return bool((self.branches["branch"] != _DISEASE_FREE_BRANCH).any())


def bifurcation(model: Model, name: str | None = None, block: str | None = None) -> Bifurcation:
    """The infected at each equilibrium as one parameter changes, around the value where R0 = 1.

    Args:
        model: The model, with rates that do not vary in time.
        name: The parameter. The default is the one in the infection flows that raises R0 most.
        block: An infected state, to count its block alone and use that block's number.
    """
    require_fixed_rates(model.system)
    name = resolve(name or transmission_parameter(model, block), model.parameters, "parameter")
    r0(model)  # refuses a model that has no threshold
    critical = critical_value(model, name, block)
    endemic = _equilibria_along(model, name, scans.diagram_grid(model.parameters[name], critical))

    samples = pd.DataFrame({name: list(endemic)})
    block_numbers = r0_many(model, samples, block)
    whole_numbers = r0_many(model, samples)
    can_be_disease_free = disease_free(model).is_equilibrium  # not so under spillover
    counted = list(counted_states(model, block))

    rows = []
    branches: dict[tuple, int] = {}
    backward = False
    for value, number, whole in zip(endemic, block_numbers, whole_numbers, strict=True):
        if can_be_disease_free and np.isfinite(whole):
            rows.append((value, number, _DISEASE_FREE_BRANCH, 0.0, whole < 1))
        for kind, equilibrium in _by_kind(endemic[value], counted).items():
            branch = branches.setdefault(kind, len(branches) + 1)
            rows.append((value, number, branch, equilibrium.state[counted].sum(), equilibrium.stable))
        if can_be_disease_free and endemic[value] and whole < _BELOW_ONE:
            backward = True
    table = pd.DataFrame(rows, columns=["value", "r0", "branch", "infected", "stable"])
    return Bifurcation(name, table, critical, backward)


def transmission_parameter(model: Model, block: str | None = None) -> str:
    """The parameter of the infection flows that raises R0 most."""
    system = model.system
    infection_rates = [system.rates[flow] for flow in np.flatnonzero(system.is_infection)]
    in_those_rates = system.uses(*infection_rates)
    candidates = [name for name in model.parameters if name in in_those_rates]
    indices = (
        elasticities(model, block=block).round(6).fillna(0.0)
    )  # rounded, so that the first of equals wins
    if not candidates:
        raise AnalysisError("the infection flows have no parameter to vary.")
    return max(candidates, key=lambda name: indices[name] * np.sign(model.values[name]))


def _equilibria_along(model: Model, name: str, grid: np.ndarray) -> dict[float, list[Equilibrium]]:
    """The endemic equilibria by rising value of a parameter. We look closer wherever their number changes."""
    found: dict[float, list[Equilibrium]] = {}
    for starts in _STARTS:
        if not len(grid):
            break
        x, p = model.arrays(pd.DataFrame({name: grid}))
        found |= dict(zip(grid, equilibria_many(model, x, p, starts), strict=True))
        values = np.array(sorted(found))
        grid = scans.around_changes(values, [len(found[value]) for value in values])
    return {value: found[value] for value in sorted(found)}


def _by_kind(equilibria: list[Equilibrium], counted: list[str]) -> dict[tuple, Equilibrium]:
    """Each kind is a branch: which states are filled, and the rank by infected among such equilibria."""
    kinds: dict[tuple, Equilibrium] = {}
    for equilibrium in sorted(equilibria, key=lambda item: -item.state[counted].sum()):
        filled = tuple(equilibrium.state > 0)
        rank = sum(other == filled for other, _ in kinds)
        kinds[filled, rank] = equilibrium
    return kinds
