"""One model at its disease-free state: the state, what still changes there, and why there may be none."""

import numpy as np

from lassa_engine.errors import AnalysisError, SolverError
from lassa_engine.model.model import Model
from lassa_engine.numerics import occupancy, structure
from lassa_engine.numerics.disease_free import Total, fine_mesh, paths, table_faults
from lassa_engine.numerics.residuals import changing
from lassa_engine.numerics.settling import never_infected

_SAME_ORBIT = 1e-3  # of a state's peak: far above the error of the mesh, and far below a missed season
_NEGLIGIBLE = 1e-6  # of the largest state: a smaller peak counts as this
_CROWD = 1e9  # times the initial values: far above any carrying capacity


class Resting:
    """`path` has the disease-free state at each of the `times`: t = 0, or the nodes of one period."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.system = model.system
        self.program = model.system.program
        self.x, self.p = model.arrays()
        self.mesh = fine_mesh(self.system, self.x, self.p)
        found = paths(self.system, self.x, self.p, self.mesh)
        self.path = found.states[0]
        self.times = found.times[0]
        self.at_start = found.at_start[0]
        self.mean_state = found.means
        self.failed_check = found.failed_check[0]

    def require_state(self) -> None:
        """Refuse a model that has no disease-free state, or whose rates have no value there."""
        if self.mesh and np.isnan(self.mesh.edges).any():
            raise AnalysisError(
                "the rates do not repeat with the model's period, or have no value. Correct 'period'."
            )
        if self.failed_check.any():
            raise self._our_failure("state", self.failed_check)
        for states in (self.mean_state, self.path):
            if np.isnan(states).any():
                raise self._no_rest(np.isnan(states).any(axis=0))
        has_value = np.isfinite(self.program.rates(self.path, self.p, self.times)).all(axis=0)
        if not has_value.all():
            raise AnalysisError(
                f"the flow {self.model.flows[int(has_value.argmin())]} has no value at the disease-free "
                "state. If it divides by a population that is empty there, give that population's size under "
                "[disease_free]."
            )
        if self.mesh:
            self._require_orbit(self.mesh.edges[0, -1])

    def _require_orbit(self, period: float) -> None:
        """A plain simulation of one period must come back to the start. `paths` checks a fixed state."""
        ours = np.zeros(self.x.size, dtype=bool)
        for population in structure.populations(self.program):
            if not occupancy.supplied(self.system)[population].any():
                ours |= population & ~self.system.infected & ~self.system.is_tally
        if not ours.any():
            return
        try:
            (end,) = self.never_infected(np.array([period]))
        except SolverError:
            end = np.full(self.x.size, np.nan)
        peaks = self.path.max(axis=0)
        has_returned = np.abs(end - self.at_start) <= _SAME_ORBIT * np.maximum(
            peaks, _NEGLIGIBLE * peaks.max()
        )
        if not has_returned[ours].all():
            raise self._our_failure("orbit", ours & ~has_returned)

    def _our_failure(self, what: str, states: np.ndarray) -> AnalysisError:
        return AnalysisError(
            f"we could not find the disease-free {what} of {', '.join(self.system.named(states))}, so we "
            "give no R0. This is a limit of our method, and no fault of the model. A simulation with nobody "
            "infected shows where the population settles."
        )

    def drifting(self) -> tuple[str, ...]:
        """The states that we hold still although the equations, with infection on, would change them."""
        changes = changing(self.program, self.path, self.p, self.times).any(axis=0)
        is_held = np.ptp(self.path, axis=0) == 0  # an orbit is meant to change
        return self.system.named(changes & is_held & ~self.system.is_tally)

    def table_faults(self) -> tuple[tuple[Total, ...], tuple[str, ...]]:
        """The totals that the model's own disease-free table changes, and the states where it is not used."""
        return table_faults(self.system, self.x, self.p, self.mesh)

    def never_infected(self, times: np.ndarray) -> np.ndarray:
        """The population from this state on, of shape (time, state), with every infection switched off."""
        return never_infected(self.program, self.at_start, self.p[0], times)

    def _no_rest(self, missing: np.ndarray) -> AnalysisError:
        growing = self._unbounded(missing)
        at_fault = growing if growing.any() else missing
        cause = "grows without limit" if growing.any() else "dies out or never settles"
        if not self.mesh and occupancy.seasonal(self.system)[at_fault].any():
            cause += " at the rates of t = 0 (if the rates repeat, give 'period')"
        names = self.system.named(at_fault)
        return AnalysisError(
            f"without the disease, the population of {', '.join(names[:10])} {cause}, so it has no "
            "disease-free state and no R0. To take R0 at a size of your choice, add a table [disease_free] "
            f"with a line such as {names[0]} = 1000."
        )

    def _unbounded(self, states: np.ndarray) -> np.ndarray:
        """Of these states, those of the first population that still grows when it is huge."""
        crowd = _CROWD * (self.x + self.x.max().clip(1.0)) * occupancy.occupied(self.system)
        if self.mesh:
            rates = self.mesh.mean(self.program.rates(crowd, self.p, self.mesh.times))
        else:
            rates = self.program.rates(crowd, self.p)
        slopes = self.system.stoichiometry @ (np.nan_to_num(rates[0]) * ~self.system.is_infection)
        for population in structure.populations(self.program):
            if slopes[population & states].sum() > 0:
                return population & states
        return np.zeros_like(states)
