"""A Paper: a published model's flows, joined to the inputs in its data folder."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from lassa_engine.errors import InputError, located, unknown
from lassa_engine.formats.input_file import SWEEP_SUFFIX, read_inputs
from lassa_engine.model.model import Model
from lassa_engine.model.parts import Flow, Parameter
from lassa_engine.model.rates import changed_rates


@dataclass(frozen=True)
class Paper:
    title: str
    time_unit: str
    layout: Mapping[str, tuple[float, float]]  # the states in order, and their places in the schematic
    parameters: str
    infected: Sequence[str]
    flows: Sequence[Flow]
    printed_r0: str
    conclusion: str  # the id of the claim that is its main conclusion
    controls: Sequence[str]  # the parameters that it favours
    ill: Sequence[str]  # the states from onset to recovery, the first one first
    transmission: Sequence[str]  # the parameters that a fit to case counts may move
    reported: Sequence[str]  # the states that a reported case enters
    latent: Sequence[str] = ()
    rodents: Sequence[str] = ()
    run_in_years: int = 0  # before the first week of such a fit
    swept_together: Sequence[str] = ()
    definitions: Mapping[str, str] = field(default_factory=dict)
    disease_free: Mapping[str, str] = field(default_factory=dict)
    panel: tuple[str, str, str] | None = None  # for the front page: a state, what is swept, the axis's label

    def with_rates(self, rates: Mapping[str, str]) -> "Paper":
        """A copy with other equations, as in `Model.with_rates`."""
        flows, definitions = changed_rates(self.flows, self.definitions, self.infected, rates)
        return replace(self, flows=flows, definitions=definitions)

    def model(self, inputs_file: Path) -> Model:
        """The paper's equations, at the values in its table of inputs."""
        inputs = self._read_inputs(inputs_file)
        return Model(
            name=self.title,
            time_unit=self.time_unit,
            states={name: inputs[name] for name in self.layout},
            parameters={name: inputs[name] for name in self.parameters.split()},
            infected=self.infected,
            flows=self.flows,
            definitions=self.definitions,
            disease_free=self.disease_free,
            layout=self.layout,
        )

    def _read_inputs(self, file: Path) -> dict[str, Parameter]:
        """A row for each state and parameter. The file may also hold time spans and swept lists."""
        rows = read_inputs(file)
        names = [*self.layout, *self.parameters.split()]
        inputs = {name: row for name, row in rows.items() if isinstance(row, Parameter)}
        with located(file):
            for name in rows:
                is_time_span = name.startswith("t_")
                if name.removesuffix(SWEEP_SUFFIX) not in names and not is_time_span:
                    raise unknown("name", name, names)
            missing = [name for name in names if name not in inputs]
            if missing:
                raise InputError(f"there is no row for {', '.join(missing)}. Add it.")
        return inputs
