"""The page of one paper: what its audit found, and which inputs of a run are the paper's own."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from lassa_core import papers
from lassa_core.locations import shipped
from lassa_engine.errors import unknown
from lassa_engine.formats.input_file import SWEEP_SUFFIX, Sweep
from lassa_engine.model.expression import symbol
from lassa_engine.model.model import Model
from lassa_engine.model.parts import Parameter
from lassa_tools import text
from lassa_tools.audit import stored
from lassa_tools.audit.audit import paper_audit
from lassa_tools.notebook import checks
from lassa_tools.notebook.page import Page
from lassa_tools.notebook.paper_inputs import PaperInputs


class PaperPage(Page):
    """`inputs` holds the values in the paper's data folder, for the parameters cell to look up.

    `spans_and_sweeps` are the inputs that a model does not hold: a run's time spans and swept lists, by name.
    """

    def __init__(self, key: str) -> None:
        super().__init__(key)
        self.key = key
        self.paper = papers.paper(key)
        self._own = PaperInputs(key)
        self.inputs = self._own.values

    # The audit's findings

    def findings(self) -> None:
        """Show what the paper's audit last found."""
        self.reserve_opening(self.findings_text())

    def update_findings(self) -> None:
        """Once the output folder is known: show the findings of any audit there, and keep a copy."""
        self.fill_opening(self.findings_text())
        self.save_findings()

    def findings_text(self) -> str:
        folder = self._audit_folder()
        if folder is None:
            return (
                f"*The audit has not run on these inputs. Run its notebook, or `lassa figures {self.key}`.*"
            )
        findings = (folder / stored.FINDINGS).read_text(encoding="utf-8")
        return findings.removesuffix(stored.stamp(self.key))

    def save_findings(self) -> None:
        """Put the audit's files beside this notebook's results."""
        folder = self._audit_folder()
        if folder is not None:
            for name in (stored.CLAIMS, stored.FINDINGS):
                self.save(name, (folder / name).read_text(encoding="utf-8"))

    def _audit_folder(self) -> Path | None:
        return stored.current(self.key, [self.folder, *stored.places(self.key)])

    # The inputs of this run

    def check(self, spans_and_sweeps: Mapping[str, Any]) -> None:
        """Refuse what the `lassa` command would. A model checks its own values."""
        for name, value in spans_and_sweeps.items():
            if name not in self._own.rows:
                raise unknown(f"input of {self.key}", name, self._own.rows)
            checks.require(self._own.kind(name), **{name: value})
        self._own.check_lengths(spans_and_sweeps)

    def say_changes(self, model: Model, spans_and_sweeps: Mapping[str, Any]) -> None:
        """Name the values and the rates that are not the paper's, if there are any."""
        values = {**model.values, **spans_and_sweeps}
        changed = [name for name in self._own.rows if name in values and not self._is_own(name, values[name])]
        own_rates = _rates(self._own.model)
        changed += [name for name, rate in _rates(model).items() if rate != own_rates.get(name)]
        if changed:
            names = text.listed_as_code(changed)
            self.say(f"**This run changes {names}.** The audit keeps the paper's own model.")

    def _is_own(self, name: str, value: Any) -> bool:
        return np.array_equal(value, self._own.values[name])

    def _about(self, name: str, value: Any) -> Parameter:
        """What a time span or a swept list is, and where this value of it comes from."""
        row = self._own.rows[name]
        about = row.about if isinstance(row, Sweep) else row
        if self._is_own(name, value):
            return about
        return replace(about, provenance="assumed", source="Set for this run")

    def show_other_inputs(self, states: Mapping[str, Parameter], spans_and_sweeps: Mapping[str, Any]) -> None:
        """The table of initial values, time spans and swept lists."""
        others = {name: self._about(name, value) for name, value in spans_and_sweeps.items()}
        values = [*(item.value for item in states.values()), *spans_and_sweeps.values()]
        table = text.inputs_table({**states, **others})
        table["name"] = [*map(symbol, states), *others]
        table["value"] = [" ".join(map(text.number, np.atleast_1d(value))) for value in values]
        caption = "The other inputs. The audit draws each assumed one from its range."
        self.table("extra_inputs", table, caption)

    def our_inputs(self, model: Model, swept: Mapping[str, Sequence[float]] | None = None) -> str:
        """For the caption of curves in time: the inputs behind them that the paper does not print."""
        swept = swept or {}
        fixed = {name: item for name, item in model.inputs.items() if name not in swept}
        names = text.by_provenance(fixed)
        parameters = [name for name in names.get("assumed", []) if name in model.parameters]
        states = [name for name in names.get("assumed", []) if name in model.states]

        assumed = ["the time span"]
        if not all(self._is_printed_sweep(name, values) for name, values in swept.items()):
            assumed.append("the swept values")
        if parameters:
            assumed.append(text.listed(parameters))
        if len(states) == len(model.states):
            assumed.append("the initial values")
        elif states:
            assumed.append(f"the initial {text.listed(states)}")

        sentences = [f"*Assumed:* {'; '.join(assumed)}."]
        if "recovered" in names:
            sentences.append(f"*Recovered:* {text.listed(names['recovered'])}.")
        return " ".join(sentences)

    def _is_printed_sweep(self, parameter: str, values: Sequence[float]) -> bool:
        name = parameter + SWEEP_SUFFIX
        return name in self._own.rows and self._about(name, values).provenance == "printed"

    # What else the paper's data folder holds

    def mended_version(self, model: Model) -> Model:
        """Our mended equations, at the values of `model`."""
        mended = papers.load(shipped("data", self.key, "mended.toml"))
        shared = {name: value for name, value in model.values.items() if name in mended.inputs}
        return mended.with_values(shared)

    def printed_indices(self, table: str) -> pd.Series:
        """The printed sensitivity indices, which printed.csv names like `table2_beta`."""
        return paper_audit(self.key, show=lambda _: None).printed_table(table)

    def index_table(self, name: str, computed: Mapping[str, pd.Series], caption: str) -> None:
        """The printed indices of the table `name`, beside the `computed` ones."""
        printed = self.printed_indices(name)
        table = pd.DataFrame({"printed": printed, **computed}).loc[printed.index]
        self.table(name, table.rename(index=symbol).rename_axis("parameter"), caption, digits=8)


def _rates(model: Model) -> dict[str, str]:
    """Each flow's and each definition's formula, by the name that `Model.with_rates` takes."""
    return {str(flow): flow.rate for flow in model.flows} | model.typed["definitions"]
