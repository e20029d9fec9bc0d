"""A Paper: a published model's flows, joined to the inputs in its data folder."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from unicodedata import normalize

from lassa_engine.errors import InputError, located, unknown
from lassa_engine.formats.input_file import SWEEP_SUFFIX, read_inputs
from lassa_engine.model.expression import NAME
from lassa_engine.model.model import Model
from lassa_engine.model.parts import Flow, Parameter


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
        """A copy with other equations.

        Args:
            rates: A formula for each definition or flow that changes. A flow is named like "S -> E",
                "birth -> S" or "I -> death". A new flow from the healthy to the infected is an infection.
                A new definition must be used by some rate.
        """
        flows, definitions = {str(flow): flow for flow in self.flows}, dict(self.definitions)
        for name, rate in rates.items():
            if "->" not in name:
                definitions[name] = rate
                continue
            ends = [end.strip() for end in name.split("->", 1)]
            source, target = (None if end in ("birth", "death") else end for end in ends)
            new = Flow(source, target, rate, target in self.infected and source not in self.infected)
            flows[str(new)] = replace(flows.get(str(new), new), rate=rate)
        changed = replace(self, flows=list(flows.values()), definitions=definitions)
        used = changed._names_in_rates()
        for name in definitions:
            if name not in self.definitions and normalize("NFKC", name) not in used:
                raise self._changes_nothing(name)
        return changed

    def _names_in_rates(self) -> set[str]:
        """The names that the flows use, directly or through definitions."""
        definitions = {normalize("NFKC", name): text for name, text in self.definitions.items()}
        unread = [flow.rate for flow in self.flows]
        names: set[str] = set()
        while unread:
            found = set(NAME.findall(normalize("NFKC", str(unread.pop())))) - names
            names |= found
            unread += [definitions[name] for name in found if name in definitions]
        return names

    def _changes_nothing(self, name: str) -> InputError:
        known = [*self.definitions, *map(str, self.flows)]
        return InputError(f"{unknown('definition or flow', name, known)} No rate uses this name.")

    def model(self, inputs_file: Path) -> Model:
        rows = read_inputs(inputs_file)
        names = [*self.layout, *self.parameters.split()]
        with located(inputs_file):
            for name in rows:
                if name.removesuffix(SWEEP_SUFFIX) not in names and not name.startswith("t_"):
                    raise unknown("name", name, names)
            given = {name: row for name, row in rows.items() if isinstance(row, Parameter)}
            if missing := [name for name in names if name not in given]:
                raise InputError(f"there is no row for {', '.join(missing)}. Add it.")
        return Model(
            name=self.title,
            time_unit=self.time_unit,
            states={name: given[name] for name in self.layout},
            parameters={name: given[name] for name in self.parameters.split()},
            infected=self.infected,
            flows=self.flows,
            definitions=self.definitions,
            disease_free=self.disease_free,
            layout=self.layout,
        )
