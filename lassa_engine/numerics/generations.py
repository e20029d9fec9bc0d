"""The next-generation matrices F and V, and the reproduction number that they give, for many samples."""

from functools import lru_cache

import numpy as np
import sympy

from lassa_engine.model.expression import symbol
from lassa_engine.model.system import System
from lassa_engine.numerics import structure
from lassa_engine.numerics.algebra import vectorised
from lassa_engine.numerics.linear import eigenvalues_each, gradients_at, solve_each


@lru_cache(maxsize=32)
def undiluted_rates(system: System) -> dict[int, sympy.Expr]:
    """The infection flows that run with nobody infected, as spillover does, by their position.

    In (beta*I + spillover)*S/N, one more case makes N larger and so the spillover smaller. That is no
    infection caused, so here the infected are taken out of divisors, and out of remainders such as N - I.
    """
    live = structure.live_flows(system.program, ~system.infected, structure.generic(len(system.parameters)))
    nobody = {symbol(name): sympy.S.Zero for name in np.array(system.states)[system.infected]}

    def undiluted(part: sympy.Expr) -> sympy.Expr:
        if part.is_Pow and part.exp.is_negative:
            return part.xreplace(nobody)
        return part.func(*(term for term in part.args if -term not in nobody)) if part.is_Add else part

    return {
        flow: sympy.bottom_up(system.written_out(system.rates[flow]), undiluted)
        for flow in np.flatnonzero(live & system.is_infection).tolist()
    }


def matrices(
    system: System, states: np.ndarray, p: np.ndarray, t: float | np.ndarray = 0.0
) -> tuple[np.ndarray, np.ndarray]:
    """F and V, of shape (..., infected, infected), at disease-free states."""
    moves, infected = system.stoichiometry[system.infected], np.flatnonzero(system.infected)
    new, times = (moves > 0) & system.is_infection, np.asarray(t)[..., None]
    gradients = gradients_at(system.program, states, p, system.infected, t)
    for flow, rate in undiluted_rates(system).items():
        stepped = states[..., None, :] + 1e-60j * np.eye(len(system.states))[infected]
        values = [times, *np.moveaxis(stepped, -1, 0), *np.moveaxis(p[..., None, :], -1, 0)]
        named = dict(zip(["t", *system.states, *system.parameters], values, strict=True))
        gradients[..., flow, :] = np.maximum(np.imag(vectorised([rate], named.__getitem__)[0]) / 1e-60, 0)
    F, V = new @ gradients, (new - moves) @ gradients
    rounding = 1e-12 * np.abs(V).max(axis=(-2, -1), keepdims=True)
    return np.where((F < 0) & (-rounding < F), 0.0, F), V


def spectral_radii(F: np.ndarray, V: np.ndarray) -> np.ndarray:
    """The spectral radius of each F V^-1; NaN where F is negative or V has no positive inverse."""
    # Only the states that infections enter give eigenvalues other than 0.
    entries = (F != 0).any(axis=(0, 2)) | (np.arange(F.shape[1]) == 0)
    right = np.column_stack([np.eye(len(entries))[:, entries], np.ones(len(entries))])
    stays = solve_each(V, right[None])
    radius = np.abs(eigenvalues_each(F[:, entries] @ stays[..., :-1])).max(axis=1)
    # V is an M-matrix exactly when every stay is finite and positive; 1e14 is a singular V's rounding.
    ends = (stays[..., -1] > 0) & (stays[..., -1] * np.einsum("sii->si", V) < 1e14)
    return np.where(ends.all(axis=1) & (F >= 0).all(axis=(1, 2)), radius, np.nan)
