"""The state in which a population rests without the infection. R0 is worked out there."""

from dataclasses import dataclass

import pandas as pd

from lassa_engine.model.model import Model
from lassa_engine.numerics.disease_free import Total
from lassa_engine.numerics.resting import Resting


@dataclass(frozen=True)
class DiseaseFree:
    """The disease-free state, and the ways in which it falls short of an equilibrium of the model.

    Attributes:
        state: The value of each state.
        drifting: The states that still change there, as under spillover or at values that the model supplies.
        changed_totals: The conserved totals that the model's own `disease_free` values change by over 0.1%.
        set_aside: The states whose own values were not used, since with them the population would have grown.
    """

    state: pd.Series
    drifting: tuple[str, ...]
    changed_totals: tuple[Total, ...] = ()
    set_aside: tuple[str, ...] = ()

    @property
    def is_equilibrium(self) -> bool:
        """Whether the state stays as it is, or repeats with the period."""
        return not self.drifting


def disease_free(model: Model) -> DiseaseFree:
    """The state x with no infected and x' = 0: the stable rest of the equations with infection switched off.

    The infected states are 0, and so are those that no flow fills without them, such as the recovered.
    Newton's method solves x' = 0 for the others, from several starts until a root is stable and not empty. If
    the equations conserve a total, as in a closed population, it keeps its initial value, with the infected
    and the recovered counted as susceptible.

    With a period, it is the state at t = 0 on the orbit that repeats. Other rates are taken at t = 0.

    Args:
        model: The model. Its own `disease_free` values are used, and the other states are solved for.
    """
    resting = Resting(model)  # solves the equations
    resting.require_state()  # a population that grows without limit or dies out has none
    state = pd.Series(resting.at_start, list(model.states))
    changed_totals, set_aside = resting.table_faults()
    return DiseaseFree(state, resting.drifting(), changed_totals, set_aside)
