"""The next-generation matrices F and V, and the time that the infected spend in each state."""

from functools import lru_cache, partial

import numpy as np
import sympy

from lassa_engine.model import complex_step
from lassa_engine.model.expression import symbol
from lassa_engine.model.program import TRACE
from lassa_engine.model.system import System
from lassa_engine.model.values import vectorised
from lassa_engine.numerics import liveness
from lassa_engine.numerics.linear import gradients_at, solve_each, spectral_radius

_ROUNDING = 1e-12  # of V's largest entry: a negative entry of F that is smaller is 0
_NO_JUMP = 1e-30  # a rate that is continuous changes by far less, with a trace of infection
_ENDLESS = 1e14  # visits to a state: so many come only from the rounding of a singular V


@lru_cache(maxsize=32)
def undiluted_rates(system: System) -> dict[int, sympy.Expr]:
    """The infection flows that run with nobody infected, as spillover does, by their position.

    In (beta*I + spillover)*S/N, one more case makes N larger and so the spillover smaller. That is no
    infection caused, so here the infected are taken out of divisors, and out of remainders such as N - I.
    """
    live = liveness.live_flows(system, ~system.infected)
    nobody = {symbol(name): sympy.S.Zero for name in system.named(system.infected)}

    def undiluted(part: sympy.Expr) -> sympy.Expr:
        if part.is_Pow and part.exp.is_negative:
            return part.xreplace(nobody)
        if part.is_Add:
            return part.func(*(term for term in part.args if -term not in nobody))
        return part

    return {
        flow: sympy.bottom_up(system.written_out(system.rates[flow]), undiluted)
        for flow in np.flatnonzero(live & system.is_infection).tolist()
    }


def matrices(
    system: System, states: np.ndarray, p: np.ndarray, t: float | np.ndarray = 0.0
) -> tuple[np.ndarray, np.ndarray]:
    """F and V, of shape (..., infected, infected), at disease-free states.

    Each flow's derivatives by the infected go into F where it enters a state as a new infection, and into
    -V wherever else it enters or leaves an infected state.
    """
    gradients = gradients_at(system.program, states, p, system.infected, t)
    for flow, rate in undiluted_rates(system).items():
        undiluted = partial(_value, system, rate, p[..., None, :], np.asarray(t)[..., None])
        slopes = complex_step.derivatives(
            undiluted, system.program.just_filled(states), np.flatnonzero(system.infected)
        )
        gradients[..., flow, :] = np.maximum(slopes[..., 0, :], 0)
    if system.program.has("triggers"):
        gradients[jumps(system, states, p, t)] = np.nan

    moves = system.stoichiometry[system.infected]
    new_infections = (moves > 0) & system.is_infection
    other_moves = moves - new_infections
    F = new_infections @ gradients
    V = -other_moves @ gradients
    rounding = _ROUNDING * np.abs(V).max(axis=(-2, -1), keepdims=True)
    return np.where((F < 0) & (-rounding < F), 0.0, F), V


def jumps(system: System, states: np.ndarray, p: np.ndarray, t: float | np.ndarray) -> np.ndarray:
    """The flows of the infected that jump as soon as there are any, such as if(I > 0, 5, 0)."""
    without = system.program.rates(states, p, t)
    with_a_trace = system.program.rates(states + TRACE * system.infected, p, t)
    of_infected = system.stoichiometry[system.infected].any(axis=0)
    return of_infected & (np.abs(with_a_trace - without) > _ROUNDING * np.abs(without) + _NO_JUMP)


def _value(system: System, rate: sympy.Expr, p: np.ndarray, t: np.ndarray, states: np.ndarray) -> np.ndarray:
    named = {"t": t}
    named |= dict(zip(system.states, np.moveaxis(states, -1, 0), strict=True))
    named |= dict(zip(system.parameters, np.moveaxis(p, -1, 0), strict=True))
    (value,) = vectorised([rate], named.__getitem__)
    return (value + np.zeros(states.shape[:-1]))[..., None]


def restricted(matrices: np.ndarray, inside: np.ndarray) -> np.ndarray:
    """The rows and columns that the mask `inside` picks, of each matrix."""
    return matrices[..., inside, :][..., inside]


def mean_stays(V: np.ndarray) -> np.ndarray:
    """The inverse of each V. Entry (i, j) is the mean time in state i of one who starts in state j.

    It is NaN unless every infection ends, that is, unless V is an M-matrix.
    """
    stays = solve_each(V, np.eye(V.shape[-1])[None])
    total_stay = stays.sum(axis=-1)
    visits = total_stay * np.einsum("sii->si", V)
    ends = ((total_stay > 0) & (visits < _ENDLESS)).all(axis=1)
    return np.where(ends[:, None, None], stays, np.nan)


def non_negative(F: np.ndarray) -> np.ndarray:
    """F, with NaN for a negative number of new infections, which gives no R0."""
    return np.where(F < 0, np.nan, F)


def spectral_radii(F: np.ndarray, V: np.ndarray) -> np.ndarray:
    """The spectral radius of each F V^-1; NaN where F is negative or V has no positive inverse."""
    return spectral_radius(non_negative(F) @ mean_stays(V))
