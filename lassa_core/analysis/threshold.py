"""R0 by the next-generation matrix (van den Driessche and Watmough 2002, Math. Biosci. 180).

R0 is the spectral radius of F V^-1. For host and vector that is the square root of the number of host
cases that one host case causes, which some authors call R0. Both pass 1 together.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from lassa_engine.errors import AnalysisError
from lassa_engine.model.expression import resolve
from lassa_engine.model.model import Model
from lassa_engine.numerics.assumptions import Linearised
from lassa_engine.numerics.blocks import (
    block_of as block_of,
    block_states as block_states,
    counted_states as counted_states,
)
from lassa_engine.numerics.disease_free import disease_free, disease_free_many, mean_state
from lassa_engine.numerics.generations import matrices, spectral_radii
from lassa_engine.numerics.linear import chunks
from lassa_engine.numerics.periodic import mean_matrices, periodic_radii
from lassa_engine.numerics.seasons import is_periodic, mesh_for


@dataclass(frozen=True)
class Block:
    """Infected states that sustain, or fail to sustain, the infection on their own."""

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


def radii(model: Model, x: np.ndarray, p: np.ndarray, block: str | None = None) -> np.ndarray:
    """R0 for each row of initial values and parameters; NaN where there is none."""
    system, inside = model.system, np.isin(model.infected, block_of(model, block))
    if is_periodic(system) and len(x):
        return periodic_radii(system, x, p, inside)
    result = np.empty(len(x))
    for rows in chunks(system.program, len(x)):
        states = disease_free_many(system, x[rows], p[rows])
        F, V = (matrix[:, inside][:, :, inside] for matrix in matrices(system, states, p[rows]))
        result[rows] = np.where(np.isnan(states).any(axis=1), np.nan, spectral_radii(F, V))
    return result


def r0_many(model: Model, samples: pd.DataFrame, block: str | None = None) -> np.ndarray:
    """`r0` for each row of `samples`; NaN where there is none.

    Args:
        model: The model, which gives the values that are not varied.
        samples: A column for each varied parameter or initial value.
        block: An infected state, for the number of its block alone.
    """
    Linearised(model).require_carriers_listed()
    return radii(model, *model.arrays(samples), block)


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
    number = float(radii(model, *model.arrays(), block)[0])
    disease_free(model)
    near = Linearised(model)
    near.require_carriers_listed()
    near.require_slopes()
    if np.isnan(number):
        raise AnalysisError(
            "V has no positive inverse, so there is no R0. Check that every state in 'infected' has a way "
            "out, and that every flow that infects has infection = true."
        )
    if block is None:
        near.require_threshold(number)
    return number


def growth_rate(model: Model) -> float:
    """The rate r at which a small infection grows like exp(r t). It has the sign of R0 - 1.

    It is the largest real part of an eigenvalue of the infected states' Jacobian or, with a period, the
    largest Floquet exponent.

    Args:
        model: The model.
    """
    r0(model)
    return Linearised(model).growth_rate()


def next_generation(model: Model) -> NextGeneration:
    """F, V and the numbers of the blocks, as in van den Driessche and Watmough (2002).

    At the disease-free state, F[i, j] is the rate of new infections into state i for each member of state j,
    and -V[i, j] is that of all other movement.

    Args:
        model: The model.
    """
    system, (x, p), whole, groups = model.system, model.arrays(), r0(model), block_states(model)
    numbers = [whole] if len(groups) == 1 else [float(radii(model, x, p, states[0])[0]) for states in groups]
    if mesh := mesh_for(system, x, p).halved() if is_periodic(system) else None:
        F, V = mean_matrices(system, mean_state(system, x, p, mesh), p, mesh)
    else:
        F, V = matrices(system, disease_free_many(system, x, p), p)
    tables = [pd.DataFrame(matrix[0] + 0.0, model.infected, model.infected) for matrix in (F, V)]
    mean_rate_r0 = float(spectral_radii(F, V)[0]) if mesh else None
    return NextGeneration(tables[0], tables[1], tuple(map(Block, groups, numbers)), whole, mean_rate_r0)


def critical_value(model: Model, name: str, block: str | None = None) -> float | None:
    """The value of a parameter, nearest its present one, at which R0 passes 1; None if it never does.

    Args:
        model: The model.
        name: The parameter. It is tried at 0, and within a factor of 1e12 of its value (1e4 with a period).
        block: An infected state, for the number of its block alone.
    """
    Linearised(model).require_carriers_listed()
    name = resolve(name, model.parameters, "parameter")
    parameter = model.parameters[name]
    factors = np.logspace(-4, 4, 41) if is_periodic(model.system) else np.logspace(-12, 12, 241)
    grid = np.append(0.0, (abs(parameter.value) or 1.0) * factors)
    if parameter.is_fraction:
        grid = np.union1d(grid[grid < 1], np.linspace(0, 1, 51))

    def excess(values: np.ndarray) -> np.ndarray:
        return radii(model, *model.arrays(pd.DataFrame({name: np.atleast_1d(values)})), block) - 1

    signs = np.sign(excess(grid))
    crossings = np.flatnonzero((signs[:-1] * signs[1:] <= 0) & (signs[:-1] != signs[1:]))
    if not len(crossings):
        return None
    nearest = crossings[np.abs(crossings - np.searchsorted(grid, parameter.value) + 0.5).argmin()]
    return float(brentq(lambda value: excess(value)[0], *grid[nearest : nearest + 2], xtol=1e-300))
