"""R0 by the next-generation matrix (van den Driessche and Watmough 2002, Math. Biosci. 180).

Near the disease-free state, the infected states y follow y' = (F - V) y. F comes from the flows that are
marked `infection=True`: F[i, j] is the rate of new infections into state i for each member of state j. -V is
the same for all other flows: progression, recovery and death. V^-1 then holds the mean time that a case
spends in each state, so K = F V^-1 counts the new infections that it causes in its whole course. R0 is the
spectral radius of K, the largest size of its eigenvalues.

For host and vector that is the square root of the number of host cases that one host case causes, which
some authors call R0. Both pass 1 together.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lassa_core.analysis.simulation import checked_times
from lassa_engine.errors import AnalysisError
from lassa_engine.model.expression import resolve
from lassa_engine.model.model import Model
from lassa_engine.numerics import scans
from lassa_engine.numerics.assumptions import Linearised
from lassa_engine.numerics.blocks import block_of, block_states
from lassa_engine.numerics.disease_free import disease_free_many
from lassa_engine.numerics.generations import matrices, mean_stays, non_negative, restricted, spectral_radii
from lassa_engine.numerics.linear import chunks, spectral_radius
from lassa_engine.numerics.periodic import periodic_radii
from lassa_engine.numerics.resting import Resting
from lassa_engine.numerics.seasons import is_periodic


@dataclass(frozen=True)
class Block:
    """Infected states that pass the infection round among themselves, such as those of people or of rodents.

    Its `r0` comes from its own rows and columns of F and V. The model's R0 is the largest of these.
    """

    states: tuple[str, ...]
    r0: float


@dataclass(frozen=True)
class NextGeneration:
    """With a period, F and V are means over it, and `mean_rate_r0` is the spectral radius that they give."""

    F: pd.DataFrame
    V: pd.DataFrame
    blocks: tuple[Block, ...]
    r0: float
    mean_rate_r0: float | None = None

    @property
    def dominant(self) -> Block:
        """The block with the largest number."""
        return max(self.blocks, key=lambda block: block.r0)


def reproduction_numbers(model: Model, x: np.ndarray, p: np.ndarray, block: str | None = None) -> np.ndarray:
    """R0 for each row of initial values `x` and parameters `p`, with no check of the theorem's assumptions.

    `block` names an infected state, for the number of its block alone.
    """
    system = model.system
    inside = np.isin(model.infected, block_of(model, block))  # all the infected states if block is None
    if is_periodic(system) and len(x):
        return periodic_radii(system, x, p, inside)

    numbers = np.empty(len(x))
    for rows in chunks(system.program, len(x)):  # as many samples at a time as memory allows
        state = disease_free_many(system, x[rows], p[rows])  # as in disease_free.py
        F, V = matrices(system, state, p[rows])  # the flows' derivatives by the infected, at that state
        new_infections = non_negative(restricted(F, inside))  # NaN if an entry is negative
        stays = mean_stays(restricted(V, inside))  # V^-1; NaN if some infection never ends
        radius = spectral_radius(new_infections @ stays)
        has_state = ~np.isnan(state).any(axis=1)
        numbers[rows] = np.where(has_state, radius, np.nan)
    return numbers


def r0(model: Model, /, block: str | None = None, **values: float) -> float:
    """The spectral radius of F V^-1 (van den Driessche and Watmough 2002), for the rates at t = 0.

    With a period, it is the r for which y' = (F(t)/r - V(t)) y neither grows nor falls over one period
    (Wang and Zhao 2008). A model that breaks the assumptions of these results raises an AnalysisError.

    Args:
        model: The model.
        block: An infected state, for the number of its block alone.
        values: Changes to parameters or initial values.
    """
    model = model.with_values(values)
    (number,) = reproduction_numbers(model, *model.arrays(), block)

    near = Linearised(model)
    near.require_state()  # there is a disease-free state
    near.require_carriers_listed()  # every state that carries infection is listed as infected
    near.require_slopes()  # F and V exist, and F is not negative
    if np.isnan(number):
        raise AnalysisError(
            "V has no positive inverse, so there is no R0. Check that every state in 'infected' has a way "
            "out, and that every flow that infects has infection = true."
        )
    if block is None:
        near.require_threshold(number)  # a small infection grows exactly if R0 > 1
    return float(number)


def next_generation(model: Model) -> NextGeneration:
    """F, V, R0 and the number of each block, as in van den Driessche and Watmough (2002).

    Args:
        model: The model.
    """
    whole = r0(model)
    blocks = tuple(_block(model, states, whole) for states in block_states(model))
    F, V = Linearised(model).matrices()
    mean_rate_r0 = float(spectral_radii(F[None], V[None])[0]) if is_periodic(model.system) else None
    return NextGeneration(
        F=pd.DataFrame(F, model.infected, model.infected),
        V=pd.DataFrame(V, model.infected, model.infected),
        blocks=blocks,
        r0=whole,
        mean_rate_r0=mean_rate_r0,
    )


def _block(model: Model, states: tuple[str, ...], whole: float) -> Block:
    if states == model.infected:
        return Block(states, whole)
    (number,) = reproduction_numbers(model, *model.arrays(), block=states[0])
    return Block(states, float(number))


def r0_many(model: Model, samples: pd.DataFrame, block: str | None = None) -> np.ndarray:
    """`r0` for each row of `samples`; NaN where there is none.

    Args:
        model: The model, which gives the values that are not varied.
        samples: A column for each varied parameter or initial value.
        block: An infected state, for the number of its block alone.
    """
    Linearised(model).require_carriers_listed()
    return reproduction_numbers(model, *model.arrays(samples), block)


def growth_rate(model: Model) -> float:
    """The rate r at which a small infection grows like exp(r t). It has the sign of R0 - 1.

    It is the largest real part of an eigenvalue of F - V or, with a period, the largest Floquet exponent.

    Args:
        model: The model.
    """
    r0(model)  # refuses a model that has no threshold
    return Linearised(model).growth_rate()


def r0_over_time(model: Model, times: ArrayLike) -> pd.Series:
    """The spectral radius of F(t) V(t)^-1: what R0 would be if the rates stayed as they are at each time.

    Args:
        model: The model. Its population starts from the disease-free state and is never infected.
        times: Times that rise from 0 or later.
    """
    r0(model)  # refuses a model that has no threshold
    grid = checked_times(times)
    _, p = model.arrays()
    population = Resting(model).never_infected(grid)
    F, V = matrices(model.system, population, p, grid)
    return pd.Series(spectral_radii(F, V), pd.Index(grid, name="time"), name="r0")


def critical_value(model: Model, name: str, block: str | None = None) -> float | None:
    """The value of a parameter, nearest its present one, at which R0 passes 1; None if it never does.

    Args:
        model: The model.
        name: The parameter. It is tried at 0, and within a factor of 1e12 of its value (1e4 with a period),
            on both sides of 0 if its range reaches below 0.
        block: An infected state, for the number of its block alone.
    """
    Linearised(model).require_carriers_listed()
    name = resolve(name, model.parameters, "parameter")
    parameter = model.parameters[name]

    def excess(values: np.ndarray) -> np.ndarray:
        x, p = model.arrays(pd.DataFrame({name: values}))
        return reproduction_numbers(model, x, p, block) - 1

    grid = scans.search_grid(parameter, is_periodic(model.system))
    return scans.nearest_root(excess, grid, near=parameter.value)
