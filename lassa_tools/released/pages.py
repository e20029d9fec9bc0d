"""The pages of released notebooks, which are given `globals()` and find their parameters there."""

import ast
import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from lassa_core import papers
from lassa_core.analysis.simulation import sweep
from lassa_core.analysis.threshold import critical_value
from lassa_engine.formats.input_file import SWEEP_SUFFIX
from lassa_engine.model.model import Model
from lassa_engine.numerics.blocks import block_of
from lassa_tools import text
from lassa_tools.audit import stored, summary
from lassa_tools.audit.audit import Audit, paper_audit
from lassa_tools.notebook import audit_page, folder_page, page, paper_page
from lassa_tools.notebook.settings import PAGE_SETTINGS, Settings
from lassa_tools.plots import model_plots, style
from lassa_tools.released import misspelling, stale_run
from lassa_tools.released.summary import opening

_POINTS = 201  # of a sweep's curves


class Page(page.Page):
    """Make it just before the `parameters` cell, with `globals()`, and call `start()` just after."""

    def __init__(self, notebook: str, namespace: dict[str, Any]) -> None:
        super().__init__(notebook)
        self._watch(namespace)

    def _watch(self, namespace: dict[str, Any]) -> None:
        self.settings = Settings(self.notebook)
        self.inputs = self.settings.inputs
        self.values: dict[str, Any] = {}
        self._namespace = namespace
        self._earlier = set(namespace)

    def start(self) -> None:
        """Check the parameters, as the `lassa` command does, and turn text such as "1e-3" into numbers."""
        stale_run.refuse_stale_run()
        given = {**self.settings.literals, **self.inputs}
        given |= {name: self._namespace[name] for name in self.settings.names if name in self._namespace}
        self._check_spelling(given)
        self.values = self.settings.checked(given)
        self._namespace.update(self.values)
        self.save_to(str(self.values.get("output_dir") or ""))

    def _check_spelling(self, parameters: Mapping[str, object]) -> None:
        history = self._namespace.get("_ih", [])  # IPython's list of the cells that have run
        recent = misspelling.cells_since_parameters(history, self.settings.names)
        misspelling.check_injected(recent, self.settings.names)

        new_names = self._namespace.keys() - self._earlier
        assigned = misspelling.names_in(recent, ast.Store) if history else new_names
        read = misspelling.names_in([self.settings.source, *history], ast.Load)
        used = read.union(self.inputs, PAGE_SETTINGS)
        unused = {name: self._namespace.get(name) for name in sorted(assigned - used) if name[0] != "_"}
        misspelling.check_unused(unused, {name: parameters[name] for name in parameters if name in used})


class AuditPage(Page, audit_page.AuditPage):
    def __init__(self, key: str, namespace: dict[str, Any]) -> None:
        super().__init__(key, namespace)


class FolderPage(Page, folder_page.FolderPage):
    def __init__(self, folder: Path) -> None:
        folder_page.FolderPage.__init__(self, folder)
        self._watch({})


class PaperPage(Page, paper_page.PaperPage):
    """It makes the paper's model at the notebook's parameters, and follows the variable `model`."""

    def __init__(self, notebook: str, namespace: dict[str, Any]) -> None:
        super().__init__(notebook, namespace)
        self.model = papers.load(notebook)
        self._findings_are_above = False

    def start(self) -> None:
        super().start()
        if self._findings_are_above:
            self.update_findings()

    def findings(self) -> None:
        """Show what the paper's audit last found, and put its files beside this notebook's results."""
        if self.values:
            self.say(self.findings_text())
            self.save_findings()
        else:  # above the parameters cell, so `start` finishes the job
            super().findings()
            self._findings_are_above = True

    @property
    def model(self) -> Model:
        """The notebook's variable `model`, unless this was set after it."""
        own = self._namespace.get("model")
        return own if isinstance(own, Model) and own is not self._superseded else self._model

    @model.setter
    def model(self, model: Model) -> None:
        self._model = model
        self._superseded = self._namespace.get("model")

    @cached_property
    def audit(self) -> Audit:
        return paper_audit(self.key, lambda claim: self.say(summary.claim_line(claim)))

    def make_model(self, rates: Mapping[str, str] | None = None) -> Model:
        """Check the parameters cell, and give the paper's model at its values.

        `rates` changes the equations, as in `Model.with_rates`.
        """
        self.start()
        model = papers.load(self.key).with_rates(rates or {})
        self.model = model.with_values({name: self.values[name] for name in model.inputs})
        self.say_changes(self.model, self._spans_and_sweeps())
        return self.model

    def _spans_and_sweeps(self) -> dict[str, Any]:
        return {name: self.values[name] for name in self.inputs if name not in self.model.inputs}

    def mended_model(self) -> Model:
        """Our mended version of the paper's model, from its data folder, at this notebook's values."""
        return self.mended_version(self.model)

    def begin(self) -> tuple[Model, Audit]:
        """The model and a new audit, for a notebook that checks claims itself and ends with `conclude`."""
        vars(self).pop("audit", None)
        return self.make_model(), self.audit

    def other_inputs(self, with_states: bool = True) -> None:
        """The table of initial values, time spans and swept lists."""
        self.show_other_inputs(self.model.states if with_states else {}, self._spans_and_sweeps())

    def critical(self, name: str) -> str:
        """For a note: the value of a parameter at which the paper's R0 passes 1."""
        value = critical_value(self.audit.model, name)
        return "no value" if value is None else text.number(value)

    def sweep(
        self, until: float, into: Sequence[str] | None = None, **swept: Sequence[float]
    ) -> pd.DataFrame:
        """`lassa_core.sweep` up to a time. Its new infections are those `into`, or else those of people."""
        people = block_of(self.model, self.model.infected[0])
        return sweep(self.model, np.linspace(0, until, _POINTS), swept, people if into is None else into)

    def curves(self, name: str, panels: Mapping[str, pd.DataFrame], caption: str) -> None:
        """A figure against time, with a panel for each label."""
        self.figure(name, model_plots.curves(panels, style.time_label(self.model.time_unit)), panels, caption)

    def figure(self, name: str, figure: Figure, data: page.FigureData, caption: str) -> None:
        """As `Page.figure`. For curves in time, the caption goes on to name the inputs that are ours."""
        first = next(iter(data.values())) if isinstance(data, Mapping) else data
        if first is not None and first.index.name == "time":
            first_label = str(pd.DataFrame(first).columns[0])  # such as "rho1 = 0.2, rho2 = 0.1"
            names = re.findall(r"(\w+) = ", first_label)
            swept: dict[str, Any] = {item: self.inputs.get(item + SWEEP_SUFFIX) for item in names}
            caption = f"{caption} {self.our_inputs(self.model, swept)}"
        super().figure(name, figure, data, caption)

    def conclude(self, headlines: Sequence[str]) -> None:
        """Write claims.csv, and the summary at the top of the notebook."""
        if self.paper.conclusion in self.audit.claims:
            self.audit.mark_results(self.paper.conclusion)
        self.save(stored.CLAIMS, text.csv_table(self.audit.table()))
        self.fill_opening(opening(self.audit.claims, self.paper.conclusion, headlines))
