"""What the theorem behind R0 assumes of a model. Each check raises an AnalysisError that names the mend."""

import numpy as np

from lassa_engine.errors import AnalysisError
from lassa_engine.model.model import Model
from lassa_engine.numerics import structure
from lassa_engine.numerics.disease_free import mean_state, orbit
from lassa_engine.numerics.generations import matrices, undiluted_rates
from lassa_engine.numerics.linear import gradients_at
from lassa_engine.numerics.periodic import periodic_growth
from lassa_engine.numerics.seasons import is_periodic, mesh_for


class Linearised:
    """A model near its disease-free state, at t = 0 or at the nodes of one period."""

    def __init__(self, model: Model) -> None:
        self.model, system, (x, self.p) = model, model.system, model.arrays()
        self.mesh = mesh_for(system, x, self.p).halved().halved() if is_periodic(system) else None
        self.path, self.times = mean_state(system, x, self.p, self.mesh), np.zeros(1)
        if self.mesh:
            self.path, self.times = orbit(system, self.path, self.p, self.mesh)[0], self.mesh.times[0]
        self.gradients = gradients_at(system.program, self.path, self.p, np.ones(x.size), self.times, 1e-80)

    def growth_rate(self) -> float:
        """From the Jacobian of the equations, without splitting it into F and V."""
        system = self.model.system
        jacobians = system.stoichiometry[system.infected] @ self.gradients[..., system.infected]
        if self.mesh:
            return float(periodic_growth(jacobians[None], self.mesh)[0])
        return float(np.linalg.eigvals(jacobians[0]).real.max())

    def require_carriers_listed(self) -> None:
        """An unlisted state carries infection if it is empty, and filling it would fill an infected one."""
        system = self.model.system
        gradients = np.nan_to_num(self.gradients)
        for flow in undiluted_rates(system):  # spillover infects those in its source; they do not carry it
            gradients[:, flow, system.stoichiometry[:, flow] < 0] = 0
        fills = (system.stoichiometry @ gradients > 0).any(axis=0)
        is_empty = (self.path <= 1e-14 * np.nan_to_num(self.path).max()).all(axis=0)
        carriers = structure.reached(fills & is_empty, system.infected) & ~system.infected
        if names := ", ".join(np.array(system.states)[carriers]):
            raise AnalysisError(
                f"{names} {'carries' if carriers.sum() == 1 else 'carry'} infection: with nobody infected, "
                f"filling {names} would start new cases. R0 would miss that route. Add {names} to 'infected'."
            )

    def require_slopes(self) -> None:
        """A slope that keeps growing as the step shrinks is infinite, as that of sqrt(I) is at 0."""
        model, system = self.model, self.model.system
        coarse = np.abs(gradients_at(system.program, self.path, self.p, system.infected, self.times, 1e-40))
        if (
            steep := ~(np.abs(self.gradients[..., system.infected]) <= 1.001 * coarse).all(axis=(0, 2))
        ).any():
            raise AnalysisError(
                f"the flow {model.flows[int(steep.argmax())]} has no finite slope at the disease-free state, "
                "so there is no R0. Look for a power below 1 of an infected state."
            )
        if (negative := (matrices(system, self.path, self.p, self.times)[0] < 0).any(axis=(0, 2))).any():
            raise AnalysisError(
                f"the new infections into {model.infected[int(negative.argmax())]} are negative near the "
                "disease-free state, so there is no R0. Look for a wrong sign, or a share above 1."
            )

    def require_threshold(self, r0: float) -> None:
        """R0 is above 1 exactly when a small infection grows. Spillover has no such threshold."""
        system = self.model.system
        spills = system.program.rates(self.path, self.p, self.times)[:, system.is_infection].any()
        growth = self.growth_rate()
        if not spills and abs(r0 - 1) > 1e-4 and growth * (r0 - 1) < 0:
            raise AnalysisError(
                f"the next-generation matrix gives {r0:.4g}, but a small infection "
                f"{'grows' if growth > 0 else 'dies out'} (at the rate {abs(growth):.3g}), so that is no "
                "R0. Look for a flow that takes from one infected state at a rate set by another."
            )
