"""What the theorem behind R0 assumes of a model. Each check raises an AnalysisError that names the mend."""

import numpy as np

from lassa_engine.errors import AnalysisError
from lassa_engine.model.model import Model
from lassa_engine.model.program import TRACE
from lassa_engine.numerics import structure
from lassa_engine.numerics.generations import jumps, matrices, undiluted_rates
from lassa_engine.numerics.linear import gradients_at
from lassa_engine.numerics.periodic import mean_matrices, periodic_growth, vanishing
from lassa_engine.numerics.resting import Resting

# A finite slope is the same at both complex steps. That of sqrt(I) at 0 grows as the step shrinks.
_FINE_STEP, _COARSE_STEP = 1e-80, 1e-40
_SAME_SLOPE = 1.001
_EMPTY = 1e-14  # of the largest state
_AT_THRESHOLD = 1e-4  # an R0 this near 1 may fall on either side, within the error of a periodic one

# The test by differences. Rounding can spoil it at one size and curvature at another, so it has two.
_AT_THRESHOLD_BY_DIFFERENCES = 1e-2
_SMALL_INFECTIONS = np.array([1e-5, 1e-8])  # of one case
_RESOLVED = 1e-12  # of the population: a total such as N still shows this to four digits
_FEWEST_PEOPLE = 100  # a smaller population is taken to be in shares, or in thousands
_ONE_IN_SHARES = 1e-6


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
        return self._growth(self.gradients[..., self.system.infected])

    def _growth(self, gradients: np.ndarray) -> float:
        """The growth rate that follows from each rate's slopes by the infected states, at each time."""
        jacobians = self.system.stoichiometry[self.system.infected] @ gradients
        if not np.isfinite(jacobians).all():
            return np.nan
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
        dying = vanishing(self.system, self.path[None])[0]
        if dying.any():
            raise AnalysisError(
                f"the population of {', '.join(self.system.named(dying))} all but dies out in each period, "
                "and our method gives no R0 for so small a one. Check its rates of birth and death."
            )
        infected = self.system.infected
        fine = np.abs(self.gradients[..., infected])
        coarse = np.abs(gradients_at(self.program, self.path, self.p, infected, self.times, _COARSE_STEP))
        has_slope = (fine <= _SAME_SLOPE * coarse).all(axis=(0, 2))
        if not has_slope.all():
            raise AnalysisError(
                f"the flow {self.model.flows[int(has_slope.argmin())]} has no finite slope at the "
                "disease-free state, so there is no R0. Look for a power below 1 of an infected state."
            )
        has_jump = jumps(self.system, self.path, self.p, self.times).any(axis=0)
        if has_jump.any():
            flow = self.model.flows[int(has_jump.argmax())]
            raise AnalysisError(
                f"the flow {flow}, at the rate {flow.rate}, jumps as soon as anyone is infected. So the fate "
                "of a small outbreak depends on its size, and there is no R0. A simulation still works."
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
        if abs(r0 - 1) > _AT_THRESHOLD_BY_DIFFERENCES:
            self._require_same_fate(r0)

    def _require_same_fate(self, r0: float) -> None:
        """The same test with no derivative, by putting a small infection into the model's own rates."""
        population = self.path.sum(axis=1).max() or 1.0
        one_case = 1.0 if population > _FEWEST_PEOPLE else _ONE_IN_SHARES * population
        sizes = np.maximum(one_case * _SMALL_INFECTIONS, _RESOLVED * population)
        trials = [list(sizes)]
        if self._passes_a_threshold(one_case):
            trials.append([one_case])
        for trial in trials:
            rates = [self._growth_of_infection(size) for size in trial]
            if all(rate * (r0 - 1) < 0 for rate in rates):
                raise AnalysisError(
                    f"the next-generation matrix gives {r0:.4g}, but an infection of {trial[0]:.3g} in each "
                    f"infected state {'grows' if rates[0] > 0 else 'dies out'}, so that is no R0. Look for a "
                    "rate that switches at so small a number. A simulation still works."
                )

    def _passes_a_threshold(self, size: float) -> bool:
        """Whether a condition on the states flips between a trace of infection and this much."""
        if not self.program.has("triggers"):
            return False
        with_a_trace, with_more = (
            self.program.evaluate("triggers", self.path + amount * self.system.infected, self.p, self.times)
            for amount in (TRACE, 2 * size)
        )
        return not np.array_equal(with_a_trace, with_more, equal_nan=True)

    def _growth_of_infection(self, size: float) -> float:
        """From how the rates change as each infected state goes from two to three times `size`."""
        infected = self.system.infected
        start = (self.path + 2 * size * infected)[:, None]
        raised = start + size * np.eye(len(infected))[infected]
        times = self.times[:, None]
        changes = self.program.rates(raised, self.p, times) - self.program.rates(start, self.p, times)
        return self._growth(changes.swapaxes(1, 2) / size)
