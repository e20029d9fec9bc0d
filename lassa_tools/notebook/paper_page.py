"""The page of one paper: its model at the notebook's parameters, its figures and what its audit found."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from lassa_core import papers
from lassa_core.analysis.simulation import sweep
from lassa_core.analysis.threshold import critical_value
from lassa_core.locations import shipped
from lassa_engine.errors import located
from lassa_engine.formats.input_file import SWEEP_SUFFIX, Sweep
from lassa_engine.model.expression import symbol
from lassa_engine.model.model import Model
from lassa_engine.numerics.blocks import block_of
from lassa_tools import text
from lassa_tools.audit import stored, summary
from lassa_tools.audit.audit import Audit, paper_audit
from lassa_tools.notebook.page import FigureData, Page
from lassa_tools.plots import model_plots, style
from lassa_tools.text import inputs_table, listed


class PaperPage(Page):
    def __init__(self, notebook: str, namespace: dict[str, Any]) -> None:
        super().__init__(notebook, namespace)
        self.paper = papers.paper(notebook)
        self.model = papers.load(notebook)
        self._shows_findings = False

    def start(self) -> None:
        super().start()
        if self._shows_findings:  # only now is the output folder known, where a new audit may lie
            self.fill_opening(self._findings_text())
            self._save_findings()

    @property
    def model(self) -> Model:
        """The notebook's variable `model`, unless this was set after it."""
        own = self._namespace.get("model")
        return own if isinstance(own, Model) and own is not self._superseded else self._model

    @model.setter
    def model(self, model: Model) -> None:
        self._model, self._superseded = model, self._namespace.get("model")

    @cached_property
    def audit(self) -> Audit:
        return paper_audit(self.settings.notebook, lambda claim: self.say(summary.claim_line(claim)))

    def make_model(self, rates: Mapping[str, str] | None = None) -> Model:
        """Check the parameters cell, and give the paper's model at its values.

        `rates` changes the equations, as in `Paper.with_rates`.
        """
        self.start()
        with located("rates"):
            model = self.paper.with_rates(rates or {}).model(papers.inputs_file(self.settings.notebook))
        self.model = model.with_values({name: self.values[name] for name in model.inputs})
        changed = [name for name, value in self.inputs.items() if self.values[name] != value]
        if changed := [*changed, *(rates or {})]:
            self.say(f"**This run changes `{'`, `'.join(changed)}`.** The audit keeps the paper's own model.")
        return self.model

    def mended_model(self) -> Model:
        """Our mended version of the paper's model, from its data folder, at this notebook's values."""
        mended = papers.load(shipped("data", self.settings.notebook, "mended.toml"))
        return mended.with_values(
            {name: value for name, value in self.model.values.items() if name in mended.inputs}
        )

    def begin(self) -> tuple[Model, Audit]:
        """The model and a new audit, for a notebook that checks claims itself and ends with `conclude`."""
        vars(self).pop("audit", None)
        return self.make_model(), self.audit

    def other_inputs(self, with_states: bool = True) -> None:
        """The table of initial values, time spans and swept lists."""
        rows = dict(self.model.states) if with_states else {}
        others = [name for name in self.inputs if name not in self.model.inputs]
        for name in others:
            about = row.about if isinstance(row := self.settings.rows[name], Sweep) else row
            same = self.values[name] == self.inputs[name]
            rows[name] = about if same else replace(about, provenance="assumed", source="Set for this run")
        table = inputs_table(rows).assign(
            name=[name if name in others else symbol(name) for name in rows],
            value=[" ".join(map(text.number, np.atleast_1d(self.values[name]))) for name in rows],
        )
        self.table(
            "extra_inputs", table, "The other inputs. The audit draws each assumed one from its range."
        )

    def printed_indices(self, table: str) -> pd.Series:
        """The printed sensitivity indices, which printed.csv names like `table2_beta`."""
        return self.audit.printed_table(table)

    def index_table(self, name: str, computed: Mapping[str, pd.Series], caption: str) -> None:
        printed = self.printed_indices(name)
        table = pd.DataFrame({"printed": printed, **computed}).loc[printed.index]
        self.table(name, table.rename(index=symbol).rename_axis("parameter"), caption, digits=8)

    def critical(self, name: str) -> str:
        """For a note: the value of a parameter at which the paper's R0 passes 1."""
        value = critical_value(self.audit.model, name)
        return "no value" if value is None else text.number(value)

    def sweep(
        self, until: float, into: Sequence[str] | None = None, **swept: Sequence[float]
    ) -> pd.DataFrame:
        """`lassa_core.sweep` at 201 times. Its new infections are those `into`, or else those of people."""
        people = block_of(self.model, self.model.infected[0])
        return sweep(self.model, np.linspace(0, until, 201), swept, people if into is None else into)

    def curves(self, name: str, panels: Mapping[str, pd.DataFrame], caption: str) -> None:
        """A figure against time, with a panel for each label."""
        self.figure(name, model_plots.curves(panels, style.time_label(self.model.time_unit)), panels, caption)

    def figure(self, name: str, figure: Figure, data: FigureData, caption: str) -> None:
        """As `Page.figure`. For curves in time, the caption goes on to name the inputs that are ours."""
        first = next(iter(data.values())) if isinstance(data, Mapping) else data
        if first is not None and first.index.name == "time":
            swept = re.findall(r"(\w+) = ", str(pd.DataFrame(first).columns[0]))
            caption = f"{caption} {self._our_inputs(swept)}"
        super().figure(name, figure, data, caption)

    def _our_inputs(self, swept: Sequence[str]) -> str:
        inputs = {key: item for key, item in self.model.inputs.items() if key not in swept}
        assumed, recovered = (
            [key for key, item in inputs.items() if item.provenance == kind]
            for kind in ("assumed", "recovered")
        )
        ours = ["the time span"]
        lists = [self.settings.rows.get(key + SWEEP_SUFFIX) for key in swept]
        if not all(isinstance(row, Sweep) and row.about.provenance == "printed" for row in lists):
            ours.append("the swept values")
        if parameters := [key for key in assumed if key in self.model.parameters]:
            ours.append(listed(parameters))
        if states := [key for key in assumed if key in self.model.states]:
            are_all = len(states) == len(self.model.states)
            ours.append("the initial values" if are_all else f"the initial {listed(states)}")
        return f"*Assumed:* {'; '.join(ours)}." + (f" *Recovered:* {listed(recovered)}." if recovered else "")

    def findings(self) -> None:
        """Show what the paper's audit last found, and put its files beside this notebook's results."""
        if self.values:
            self.say(self._findings_text())
            self._save_findings()
        else:  # above the parameters cell, so `start` finishes the job
            self.reserve_opening(self._findings_text())
            self._shows_findings = True

    def _audit_folder(self) -> Path | None:
        key = self.settings.notebook
        return stored.current(key, [self.folder, *stored.places(key)])

    def _findings_text(self) -> str:
        key = self.settings.notebook
        folder = self._audit_folder()
        if folder is None:
            return f"*The audit has not run on these inputs. Run its notebook, or `lassa figures {key}`.*"
        findings = (folder / stored.FINDINGS).read_text(encoding="utf-8")
        return findings.removesuffix(stored.stamp(key))

    def _save_findings(self) -> None:
        if folder := self._audit_folder():
            for name in (stored.CLAIMS, stored.FINDINGS):
                self.save(name, (folder / name).read_text(encoding="utf-8"))

    def conclude(self, headlines: Sequence[str]) -> None:
        """Write claims.csv, and the summary at the top of the notebook."""
        self.audit.mark_results(*{self.paper.conclusion}.intersection(self.audit.claims))
        self.save(stored.CLAIMS, text.csv_table(self.audit.table()))
        self.fill_opening(summary.opening(self.audit.claims, self.paper.conclusion, headlines))
