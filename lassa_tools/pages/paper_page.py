"""The page of one paper: its model at the notebook's parameters, its sweeps and its audit."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace

import numpy as np
import pandas as pd

from lassa_core import papers
from lassa_core.analysis.simulation import sweep
from lassa_core.analysis.threshold import block_of, critical_value
from lassa_core.locations import shipped
from lassa_core.model.core import Model
from lassa_core.model.expression import symbol
from lassa_core.model.input_file import SWEEP_SUFFIX, Sweep, read_printed
from lassa_tools.audit import summary
from lassa_tools.audit.audit import Audit
from lassa_tools.pages import plots, style, text
from lassa_tools.pages.page import Page
from lassa_tools.pages.sections import inputs_table, listed


class PaperPage(Page):
    def begin(self) -> tuple[Model, Audit]:
        """The model at the notebook's parameters, and the audit, which keeps to the paper's own values."""
        self.start()
        key = self.settings.notebook
        self.paper = papers.paper(key)
        paper, printed = papers.load(key), read_printed(shipped("data", key, "printed.csv"))
        self.model = paper.with_values({name: self.values[name] for name in paper.inputs})
        self.audit = Audit(
            paper, self.settings.rows, printed, lambda claim: self.say(summary.claim_line(claim))
        )
        if changed := [name for name, value in self.inputs.items() if self.values[name] != value]:
            self.say(
                f"**This run changes `{'`, `'.join(changed)}`.** The claims keep the paper's own values."
            )
        return self.model, self.audit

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
        rows = {
            name.removeprefix(f"{table}_"): row
            for name, row in self.audit.printed.items()
            if name.startswith(f"{table}_")
        }
        return pd.Series({name: float(row.value) for name, row in rows.items()})

    def index_table(self, name: str, computed: Mapping[str, pd.Series], caption: str) -> None:
        printed = self.printed_indices(name)
        table = pd.DataFrame({"printed": printed, **computed}).loc[printed.index]
        self.table(name, table.rename(index=symbol).rename_axis("parameter"), caption)

    def critical(self, name: str) -> str:
        """For a note: the value of a parameter at which the paper's R0 passes 1."""
        value = critical_value(self.audit.model, name)
        return "no value" if value is None else text.number(value)

    def sweep(self, until: float, **swept: Sequence[float]) -> pd.DataFrame:
        """Runs for a figure, counting the new infections of people."""
        return sweep(
            self.model, np.linspace(0, until, 201), swept, block_of(self.model, self.model.infected[0])
        )

    def curves(self, name: str, panels: Mapping[str, pd.DataFrame], caption: str) -> None:
        """A figure against time. The caption goes on to name the inputs that are not the paper's."""
        first = next(iter(panels.values()))
        data = (
            first
            if len(panels) == 1
            else pd.concat({label.replace("$", ""): part for label, part in panels.items()}, axis=1)
        )
        swept = [part.split(" = ")[0] for part in first.columns[0].split(", ")]
        inputs = {key: item for key, item in self.model.inputs.items() if key not in swept}
        assumed, recovered = (
            [key for key, item in inputs.items() if item.provenance == kind]
            for kind in ("assumed", "recovered")
        )
        lists = [self.settings.rows.get(key + SWEEP_SUFFIX) for key in swept]
        ours = ["the time span"] + ["the swept values"] * any(
            isinstance(row, Sweep) and row.about.provenance == "assumed" for row in lists
        )
        if parameters := [key for key in assumed if key in self.model.parameters]:
            ours.append(listed(parameters))
        if states := [key for key in assumed if key in self.model.states]:
            ours.append(
                "the initial values"
                if len(states) == len(self.model.states)
                else f"the initial {listed(states)}"
            )
        caption += f" *Assumed:* {'; '.join(ours)}." + f" *Recovered:* {listed(recovered)}." * bool(recovered)
        self.figure(name, plots.curves(panels, style.time_label(self.model.time_unit)), data, caption)

    def conclude(self, headlines: Sequence[str]) -> None:
        """Write claims.csv, and the summary at the top of the notebook."""
        self.save("claims.csv", text.csv_table(pd.DataFrame(map(asdict, self.audit.claims.values()))))
        self.fill_opening(summary.opening(self.audit.claims, self.paper.conclusion, headlines))
