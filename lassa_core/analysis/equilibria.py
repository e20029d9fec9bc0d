"""Endemic equilibria: the states with infection at which x' = 0. It is a search, so it proves no absence.

1. Choose which states are *filled*, that is, above 0. Each choice of infected blocks (see threshold.Block) is
   tried, such as people and rodents, or people alone.
2. Spread guesses over those states, from a trace of infection to nearly everyone infected.
3. From each guess, Newton's method solves log(inflow) = log(outflow) for the logarithm of every filled state,
   so it cannot fall into the disease-free state. A conserved total keeps its disease-free value.
4. Keep each root once, if all the equations are at rest there. It is stable if every eigenvalue of the
   Jacobian there has a negative real part.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from lassa_core.analysis.disease_free import disease_free
from lassa_core.analysis.threshold import reproduction_numbers
from lassa_engine.model.model import Model
from lassa_engine.model.system import System
from lassa_engine.numerics import endemic
from lassa_engine.numerics.conserved import reduced_jacobians, require_fixed_rates
from lassa_engine.numerics.disease_free import disease_free_many
from lassa_engine.numerics.linear import eigenvalues_each

_STARTS = 64  # guesses for each choice of filled states


@dataclass(frozen=True)
class Equilibrium:
    """A root of x' = 0, and whether it is stable.

    A *tally*, which is a state that only counts (deaths, say), never rests: it is NaN in `state`.
    """

    state: pd.Series
    stable: bool


def endemic_equilibria(model: Model) -> list[Equilibrium]:
    """The isolated roots of x' = 0 with infection, stable ones first, by Newton's method from many starts.

    Args:
        model: The model, with rates that do not vary in time. A conserved total is the disease-free one.
    """
    require_fixed_rates(model.system)
    rest = disease_free(model).state.to_numpy()
    x, p = model.arrays()
    (found,) = equilibria_many(model, x, p, _STARTS)
    if not found and reproduction_numbers(model, x, p)[0] > 1:
        # Above the threshold there usually is one, so try again from where a simulation ends.
        (found,) = equilibria_many(model, x, p, starts=1, hint=endemic.after_an_outbreak(model, rest))
    return found


def equilibria_many(
    model: Model, x: np.ndarray, p: np.ndarray, starts: int, hint: np.ndarray | None = None
) -> list[list[Equilibrium]]:
    """The equilibria for each row of `x` and `p`. The rows must agree on which parameters are 0.

    A `hint` is a state to start from, in place of the guesses.
    """
    system = model.system
    rests = disease_free_many(system, x, p)
    roots = np.empty((len(p), 0, len(model.states)))  # by sample, guess and state; NaN where a guess fails
    for filled in endemic.supports(model, rests, p):  # each is True for the filled states
        if hint is None:
            guesses = endemic.guesses(system, filled, rests, starts)
        else:
            guesses = np.tile(hint * filled, (len(p), 1, 1))
        roots = np.hstack([roots, endemic.roots(system, filled, guesses, rests, p)])
    return [
        _with_stability(system, endemic.distinct(own_roots), parameters)
        for own_roots, parameters in zip(roots, p, strict=True)
    ]


def _with_stability(system: System, roots: list[np.ndarray], p: np.ndarray) -> list[Equilibrium]:
    """One sample's equilibria: the stable first, and then those with more infected."""
    if not roots:
        return []
    jacobians = reduced_jacobians(system, np.array(roots), p[None])
    largest_real_parts = eigenvalues_each(jacobians).real.max(axis=1)
    equilibria = []
    for root, largest in zip(roots, largest_real_parts, strict=True):
        state = pd.Series(root, system.states).mask(system.is_tally)
        equilibria.append(Equilibrium(state, stable=bool(largest < 0)))
    return sorted(
        equilibria, key=lambda item: (not item.stable, -item.state.to_numpy()[system.infected].sum())
    )
