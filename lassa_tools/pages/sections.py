"""The sections on structure, threshold and equilibria that a paper and a user's own model both get."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager

import numpy as np
import pandas as pd
import sympy

import lassa_core as lc
from lassa_core.analysis.bifurcation import Bifurcation
from lassa_core.analysis.equilibria import Equilibrium
from lassa_core.analysis.stability import MAX_HURWITZ
from lassa_core.analysis.threshold import block_of, counted_states
from lassa_core.errors import AnalysisError
from lassa_core.model import maths
from lassa_core.model.core import Model
from lassa_core.model.expression import symbol
from lassa_core.model.parts import Parameter
from lassa_tools.pages import plots
from lassa_tools.pages.page import Page
from lassa_tools.pages.schematic import schematic
from lassa_tools.pages.style import math, plain
from lassa_tools.pages.text import markdown_text

_LARGEST_SCHEMATIC = (40, 160)  # states and flows
_LARGEST_MATRIX = 8


@contextmanager
def explained(page: Page) -> Iterator[None]:
    """Where the model does not have a quantity, say why and go on."""
    try:
        yield
    except AnalysisError as error:
        repeated, page.last_excuse = str(error) == page.last_excuse, str(error)
        page.say("*Not available, as above.*" if repeated else f"*Not available: {markdown_text(error)}*")


def listed(names: Iterable[str]) -> str:
    shown = [math(name) for name in names]
    return ", ".join(shown if len(shown) <= 12 else [*shown[:3], "...", shown[-1]])


def rounded(value: float) -> str:
    """A number for a sentence: four digits, or millions."""
    if 1e6 <= abs(value) < 1e10:
        return f"{value / 1e6:.4g} million"
    return f"{value:,.0f}" if 1e3 <= abs(value) < 1e6 else f"{value + 0.0:.4g}"


def axis_label(model: Model, name: str) -> str:
    unit = plain(model.inputs[name].unit)
    return math(name) + (f" ({unit})" if unit else "")


def r0_label(model: Model, block: str | None) -> str:
    states = block_of(model, block)
    return "$R_0$" if states == model.infected else f"$R_0$ of the block with {math(states[0])}"


def inputs_table(inputs: Mapping[str, Parameter]) -> pd.DataFrame:
    rows = [
        (symbol(name), item.description, item.value, item.unit, item.provenance, item.source)
        + ("{:g} to {:g}".format(*item.range) if item.range else "",)
        for name, item in inputs.items()
    ]
    table = pd.DataFrame(
        rows, columns=["name", "description", "value", "unit", "provenance", "source", "range"]
    )
    return table.loc[:, (table != "").any()]


def structure(page: Page, model: Model, title: str = "Schematic") -> None:
    """The equations, the schematic and the SBML file."""
    page.formulas("equations", model.equations_latex())
    page.save("model.xml", lc.to_sbml(model))
    if len(model.states) > _LARGEST_SCHEMATIC[0] or len(model.flows) > _LARGEST_SCHEMATIC[1]:
        page.say("*There is no schematic beyond {} states or {} flows.*".format(*_LARGEST_SCHEMATIC))
        return
    figure, long_rates = schematic(model)
    key = "".join(f" ${name} = {maths.latex(rate)}$." for name, rate in long_rates)
    caption = (
        f"**{title}.** Drawn from the flows. Orange boxes are infected, thick arrows are new infections, and "
        "a "
        "dotted arrow shows one population infecting another. A rate that is proportional to the state it "
        f"leaves is given per head.{key} The model as SBML: `model.xml`."
    )
    page.figure("schematic", figure, None, caption)


def threshold(page: Page, model: Model) -> None:
    """The disease-free state, F, V, and each block's reproduction number."""
    with explained(page):
        rest, generation, formulas = lc.disease_free(model), lc.next_generation(model), lc.r0_formulas(model)
        rows = []
        for name, formula in lc.disease_free_formula(model).items():
            if formula != 0:
                shown = (
                    ""
                    if formula.is_number or formula == symbol(f"{name}^0")
                    else f"{maths.latex(formula)} = "
                )
                rows.append((maths.name(f"{name}^0"), shown + maths.number(rest.state[name])))
        page.say("At the disease-free state, the states that are not empty are:")
        page.formulas("disease_free", rows or [("x^0", "0")])
        if not rest.is_equilibrium:
            page.say(f"**This state is no equilibrium:** {listed(rest.drifting)} still change there.")
        if formulas and len(model.infected) <= _LARGEST_MATRIX:
            page.say(f"New infections $F$ and transfers $V$, in the order {listed(model.infected)}:")
            page.formulas("next_generation", _matrix_rows(formulas.F, formulas.V))
        else:
            for name, matrix in (("F", generation.F), ("V", generation.V)):
                page.save(f"extra_{name}.csv", matrix.to_csv(float_format="%.10g", lineterminator="\n"))
            page.say(
                "$F$ and $V$ are too large to show: their numbers are in `extra_F.csv` and `extra_V.csv`."
            )
        rows, several = [], len(generation.blocks) > 1
        for block in generation.blocks:
            formula = formulas.blocks[block.states] if formulas else None
            shown = "" if formula is None or formula.is_number else f"{maths.latex(formula)} = "
            rows.append(
                (rf"R_0({maths.name(block.states[0])})" if several else "R_0", shown + maths.number(block.r0))
            )
            if formula is None:
                page.say(
                    f"*The block with {math(block.states[0])} has no short formula, so it is given as a "
                    "number.*"
                )
        blocks = " and ".join(f"({listed(block.states)})" for block in generation.blocks)
        page.say(
            f"$R_0$, the spectral radius of $FV^{{-1}}$, is **{generation.r0:.10g}**"
            + (f", the largest of the numbers of the blocks {blocks}:" if several else ":")
        )
        page.formulas("r0", [*rows, *(formulas.where.items() if formulas else [])])


def _matrix_rows(F: sympy.Matrix, V: sympy.Matrix) -> list[tuple]:
    """F and V, with long entries spelled out below so that the matrices fit a page."""
    long = dict.fromkeys(entry for entry in [*F, *V] if sympy.count_ops(entry) > (7 if F.rows < 5 else 2))
    names = {entry: sympy.Symbol(f"m_{number}") for number, entry in enumerate(long, start=1)}
    short = [matrix.applyfunc(lambda entry: names.get(entry, entry)) for matrix in (F, V)]
    return [*zip("FV", short, strict=True), *((name, entry) for entry, name in names.items())]


def stability(page: Page, model: Model) -> None:
    """Eigenvalues and Routh-Hurwitz conditions at the disease-free state."""
    with explained(page):
        lc.r0(model)
        roots = lc.eigenvalues(model)
        table = pd.DataFrame({"eigenvalue": roots}, pd.RangeIndex(1, len(roots) + 1, name="order"))
        largest = roots.real.max(initial=-np.inf)
        verdict = "locally stable" if largest < 0 else "unstable" if largest > 0 else "neutral to first order"
        caption = f"At the disease-free state the largest real part of an eigenvalue is {largest:.6g}"
        caption += f", so it is **{verdict}**." if lc.disease_free(model).is_equilibrium else "."
        if 0 < len(roots) <= MAX_HURWITZ:
            table = table.join(lc.routh_hurwitz(model))
            caption += (
                " Beside the eigenvalues are the coefficients of the characteristic polynomial and the "
                "Routh-Hurwitz determinants, which are all positive exactly when the state is stable."
            )
        page.table("extra_stability", table, caption)


def equilibria(page: Page, model: Model, name: str = "extra_endemic", context: str = "") -> None:
    with explained(page):
        show_equilibria(page, lc.endemic_equilibria(model), name, context)


def show_equilibria(
    page: Page, found: Sequence[Equilibrium], name: str = "extra_endemic", context: str = ""
) -> None:
    """The result of `lc.endemic_equilibria` as the table `name`. `context` ends the caption's sentence."""
    if not found:
        page.say(f"A search from many starts finds no endemic equilibrium{context}.")
        return
    columns = {
        f"{number} ({'stable' if item.stable else 'unstable'})": item.state
        for number, item in enumerate(found, start=1)
    }
    table = pd.DataFrame(columns).rename(index=symbol).rename_axis("state")
    page.table(name, table, f"The endemic equilibria that a search from many starts finds{context}.")


def bifurcation(page: Page, model: Model, name: str | None = None, block: str | None = None) -> None:
    with explained(page):
        show_bifurcation(page, model, lc.bifurcation(model, name, block), block)


def show_bifurcation(page: Page, model: Model, result: Bifurcation, block: str | None = None) -> None:
    """The result of `lc.bifurcation` as a diagram. Give the `block` that it was computed for."""
    varied = math(result.parameter)
    if not result.has_endemic_branch:
        page.say(f"No endemic branch appears as {varied} changes, so there is no bifurcation diagram.")
        return
    label, states = r0_label(model, block), counted_states(model, block)
    xlabel = f"{label}, changed through {varied}" if result.critical else axis_label(model, result.parameter)
    ylabel = "Number infected at equilibrium"
    caption = f"**Equilibria as {varied} changes.** The vertical axis sums {listed(states)}."
    if result.critical:
        caption += f" {label} passes 1 at {varied} = {result.critical:.4g}."
    if result.backward:
        caption += " **The bifurcation is backward: $R_0 < 1$ is not enough to end the infection.**"
    figure = plots.bifurcation_diagram(result, xlabel, ylabel)
    page.figure("extra_bifurcation", figure, result.branches, caption)
