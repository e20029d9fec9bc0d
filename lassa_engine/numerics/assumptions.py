"""What the theorem behind R0 assumes of a model. Each check raises an AnalysisError that names the mend."""

import numpy as np

from lassa_engine.errors import AnalysisError
from lassa_engine.model.model import Model
from lassa_engine.numerics import structure
from lassa_engine.numerics.generations import matrices, undiluted_rates
from lassa_engine.numerics.linear import gradients_at
from lassa_engine.numerics.periodic import mean_matrices, periodic_growth
from lassa_engine.numerics.resting import Resting

# A finite slope is the same at both complex steps. That of sqrt(I) at 0 grows as the step shrinks.
_FINE_STEP, _COARSE_STEP = 1e-80, 1e-40
_SAME_SLOPE = 1.001
_EMPTY = 1e-14  # of the largest state
_AT_THRESHOLD = 1e-4  # an R0 this near 1 may fall on either side, within the error of a periodic one


class Linearised(Resting):
    """A model near its disease-free state, at t = 0 or at the nodes of one period."""

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        every_state = np.ones(len(model.states), dtype=bool)
        self.gradients = gradients_at(self.program, self.path, self.p, every_state, self.times, _FINE_STEP)

    def matrices(self) -> tuple[np.ndarray, np.ndarray]:
        """F and V or, with a period, their means around the rest under the mean rates."""
        if self.mesh:
            F, V = mean_matrices(self.system, self.mean_state, self.p, self.mesh)
        else:
            F, V = matrices(self.system, self.path, self.p)
        return F[0] + 0.0, V[0] + 0.0  # no -0.0

    def growth_rate(self) -> float:
        """From the Jacobian of the equations, without splitting it into F and V."""
        infected = self.system.infected
        jacobians = self.system.stoichiometry[infected] @ self.gradients[..., infected]
        if self.mesh:
            return float(periodic_growth(jacobians[None], self.mesh)[0])
        return float(np.linalg.eigvals(jacobians[0]).real.max())

    def require_carriers_listed(self) -> None:
        """An unlisted state carries infection if it is empty, and filling it would fill an infected one."""
        system = self.system
        gradients = np.nan_to_num(self.gradients)
        for flow in undiluted_rates(system):  # spillover infects those in its source; they do not carry it
            gradients[:, flow, system.stoichiometry[:, flow] < 0] = 0
        is_filled_by = (system.stoichiometry @ gradients > 0).any(axis=0)
        is_empty = (self.path <= _EMPTY * np.nan_to_num(self.path).max()).all(axis=0)
        carriers = structure.reached(is_filled_by & is_empty, system.infected) & ~system.infected
        if carriers.any():
            names = ", ".join(system.named(carriers))
            raise AnalysisError(
                f"{names} {'carries' if carriers.sum() == 1 else 'carry'} infection: with nobody infected, "
                f"filling {names} would start new cases. R0 would miss that route. Add {names} to 'infected'."
            )

    def require_slopes(self) -> None:
        """Every rate has a finite slope in the infected states, and no new infection is negative."""
        infected = self.system.infected
        fine = np.abs(self.gradients[..., infected])
        coarse = np.abs(gradients_at(self.program, self.path, self.p, infected, self.times, _COARSE_STEP))
        has_slope = (fine <= _SAME_SLOPE * coarse).all(axis=(0, 2))
        if not has_slope.all():
            raise AnalysisError(
                f"the flow {self.model.flows[int(has_slope.argmin())]} has no finite slope at the "
                "disease-free state, so there is no R0. Look for a power below 1 of an infected state."
            )
        F, _ = matrices(self.system, self.path, self.p, self.times)
        is_negative = (F < 0).any(axis=(0, 2))
        if is_negative.any():
            raise AnalysisError(
                f"the new infections into {self.model.infected[int(is_negative.argmax())]} are negative near "
                "the disease-free state, so there is no R0. Look for a wrong sign, or a share above 1."
            )

    def require_threshold(self, r0: float) -> None:
        """R0 is above 1 exactly when a small infection grows. Spillover has no such threshold."""
        infections = self.program.rates(self.path, self.p, self.times)[:, self.system.is_infection]
        if infections.any() or abs(r0 - 1) <= _AT_THRESHOLD:
            return
        growth = self.growth_rate()
        if growth * (r0 - 1) < 0:
            raise AnalysisError(
                f"the next-generation matrix gives {r0:.4g}, but a small infection "
                f"{'grows' if growth > 0 else 'dies out'} (at the rate {abs(growth):.3g}), so that is no "
                "R0. Look for a flow that takes from one infected state at a rate set by another."
            )
