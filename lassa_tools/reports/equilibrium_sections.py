"""The sections on equilibria: the stability of the disease-free one, the endemic ones, and their branches."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

import lassa_core as lc
from lassa_core.analysis.bifurcation import Bifurcation
from lassa_core.analysis.equilibria import Equilibrium
from lassa_core.analysis.stability import MAX_HURWITZ
from lassa_engine.model.expression import symbol
from lassa_engine.model.model import Model
from lassa_engine.numerics.counting import counted_states
from lassa_tools.notebook.page import Page
from lassa_tools.plots import model_plots
from lassa_tools.reports.sections import axis_label, explained, r0_label
from lassa_tools.text import csv_table, listed, math, with_index

_ENDEMIC = "endemic equilibrium (a steady state with infection)"
_ROUNDING = 1e-12  # as a share of the largest eigenvalue


def stability(page: Page, model: Model) -> None:
    """Eigenvalues and Routh-Hurwitz conditions at the disease-free state."""
    with explained(page):
        lc.r0(model)  # a model without one is excused for the same reason as in the section on R0
        roots = lc.eigenvalues(model)
        largest = _largest_real_part(roots)
        is_equilibrium = lc.disease_free(model).is_equilibrium

        table = pd.DataFrame({"eigenvalue": roots}, pd.RangeIndex(1, len(roots) + 1, name="order"))
        caption = (
            "Each eigenvalue of the linearised equations is the rate at which one kind of small disturbance "
            f"grows. At the disease-free state the largest real part is {largest:.4g}"
        )
        page.table(
            "extra_stability", table.rename_axis("number"), caption + _verdict(largest, is_equilibrium)
        )

        if 0 < len(roots) <= MAX_HURWITZ and largest != 0:
            conditions = lc.routh_hurwitz(model)
            if is_equilibrium:
                _routh_hurwitz(page, conditions)
            table = table.join(conditions)
        # Programs read both tables from this one file.
        page.save("extra_stability.csv", csv_table(with_index(table)))


def _largest_real_part(roots: np.ndarray) -> float:
    """Exactly 0 if only rounding parts it from 0."""
    largest = roots.real.max(initial=-np.inf)
    return 0.0 if abs(largest) <= _ROUNDING * np.abs(roots).max(initial=0) else largest


def _verdict(largest: float, is_equilibrium: bool) -> str:
    """The end of the sentence that gives the largest real part."""
    if not is_equilibrium:
        return ". That state is no equilibrium, so it is neither stable nor unstable."
    if largest == 0:
        return ", so it is **neutral to first order**."
    return ", so it is **locally stable**." if largest < 0 else ", so it is **unstable**."


def _routh_hurwitz(page: Page, conditions: pd.DataFrame) -> None:
    caption = (
        "The Routh-Hurwitz test needs no eigenvalues. From the coefficients of the characteristic polynomial "
        "it builds determinants, which are all positive exactly when the state is stable."
    )
    table = conditions.rename(columns={"positive": "determinant is positive"})
    page.table("extra_routh_hurwitz", table, caption)


def equilibria(page: Page, model: Model, name: str = "extra_endemic", context: str = "") -> None:
    with explained(page):
        show_equilibria(page, lc.endemic_equilibria(model), name, context)


def show_equilibria(
    page: Page, found: Sequence[Equilibrium], name: str = "extra_endemic", context: str = ""
) -> None:
    """The result of `lc.endemic_equilibria` as the table `name`. `context` ends the caption's sentence."""
    if not found:
        page.say(f"A search from many starts finds no {_ENDEMIC}{context}.")
        return
    columns = {
        f"{number} ({'stable' if item.stable else 'unstable'})": item.state
        for number, item in enumerate(found, start=1)
    }
    table = pd.DataFrame(columns).rename(index=symbol).rename_axis("state")
    page.table(name, table, f"Each {_ENDEMIC} that a search from many starts finds{context}.")


def bifurcation(page: Page, model: Model, name: str | None = None, block: str | None = None) -> None:
    with explained(page):
        show_bifurcation(page, model, lc.bifurcation(model, name, block), block)


def show_bifurcation(page: Page, model: Model, result: Bifurcation, block: str | None = None) -> None:
    """The result of `lc.bifurcation` as a diagram. Give the `block` that it was computed for."""
    varied = math(result.parameter)
    if not result.has_endemic_branch:
        page.say(f"No endemic branch appears as {varied} changes, so there is no bifurcation diagram.")
        return
    label = r0_label(model, block)
    states = counted_states(model, block)
    xlabel = f"{label}, changed through {varied}" if result.critical else axis_label(model, result.parameter)
    ylabel = "Number infected at equilibrium"
    caption = f"**Equilibria as {varied} changes.** The vertical axis sums {listed(states)}."
    caption += " After a small disturbance, the population returns only to a stable equilibrium."
    if result.critical:
        caption += f" {label} passes 1 at {varied} = {result.critical:.4g}."
    if result.backward:
        caption += " **The bifurcation is backward: $R_0 < 1$ is not enough to end the infection.**"
    figure = model_plots.bifurcation_diagram(result, xlabel, ylabel)
    page.figure("extra_bifurcation", figure, result.branches, caption)
