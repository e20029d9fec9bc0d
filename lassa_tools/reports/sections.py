"""The sections on structure, threshold and equilibria that a paper and a user's own model both get."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
import pandas as pd
import sympy

import lassa_core as lc
import lassa_tools as lt
from lassa_core.analysis.bifurcation import Bifurcation
from lassa_core.analysis.equilibria import Equilibrium
from lassa_core.analysis.stability import MAX_HURWITZ
from lassa_core.analysis.threshold import NextGeneration
from lassa_engine.errors import AnalysisError, LassaError
from lassa_engine.model import maths
from lassa_engine.model.expression import symbol
from lassa_engine.model.model import Model
from lassa_engine.numerics.blocks import block_of
from lassa_engine.numerics.counting import counted_states
from lassa_engine.numerics.formulas import Formulas
from lassa_engine.numerics.seasons import is_periodic
from lassa_tools.notebook.page import Page
from lassa_tools.plots import model_plots
from lassa_tools.plots.layout import feeds
from lassa_tools.plots.schematic import schematic, with_dots
from lassa_tools.plots.style import math, plain
from lassa_tools.text import (
    csv_table,
    inputs_table as inputs_table,
    listed as listed,
    markdown_text,
    with_index,
)

_LARGEST_SCHEMATIC = (40, 160)  # states and flows
_LARGEST_MATRIX = 8
_ENDEMIC = "endemic equilibrium (a steady state with infection)"


@contextmanager
def explained(page: Page, failure: type[LassaError] = AnalysisError) -> Iterator[None]:
    """Where the model does not have a quantity, say why and go on. Each reason is given once."""
    try:
        yield
    except failure as error:
        if str(error) not in page.last_excuse:
            page.say(f"*Not available: {markdown_text(error)}*")
            page.last_excuse += str(error)


def has_r0(model: Model) -> bool:
    """Whether the parts of a report that rest on R0 can be made. `threshold` says why not."""
    try:
        lc.r0(model)
    except AnalysisError:
        return False
    return True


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
    label = "$R_0$" if states == model.infected else f"$R_0$ of the block with {math(states[0])}"
    return f"{label} at $t = 0$" if model.system.varies_in_time and not model.period else label


def structure(page: Page, model: Model, title: str = "Schematic") -> None:
    """The equations, the schematic and the SBML file."""
    equations(page, model)
    diagram(page, model, title)


def equations(page: Page, model: Model) -> None:
    page.formulas("equations", with_dots(model.equations_latex()))


def diagram(page: Page, model: Model, title: str = "Schematic") -> None:
    """The schematic and the SBML file."""
    page.save("model.xml", lt.to_sbml(model))
    if len(model.states) > _LARGEST_SCHEMATIC[0] or len(model.flows) > _LARGEST_SCHEMATIC[1]:
        page.say("*There is no schematic beyond {} states or {} flows.*".format(*_LARGEST_SCHEMATIC))
        return
    figure, long_rates = schematic(model)
    key = "".join(f" ${name} = {with_dots(maths.latex(rate))}$." for name, rate in long_rates)
    is_dotted = any(line.get_linestyle() == ":" for line in figure.axes[0].lines)
    dotted = " A dotted arrow shows one population infecting another." if is_dotted else ""
    dashed = " A dashed arrow fills a state and takes from none, as shedding does." if feeds(model) else ""
    caption = (
        f"**{title}.** Orange boxes are infected, and thick arrows are new infections.{dotted}{dashed} A "
        f"rate that is proportional to the state it leaves is given per head.{key} The file `model.xml` "
        "holds the model as SBML, for other simulators."
    )
    page.figure("schematic", figure, None, caption)


def threshold(page: Page, model: Model) -> None:
    """The disease-free state, F, V, and each block's reproduction number."""
    with explained(page):
        generation, formulas = lc.next_generation(model), lc.r0_formulas(model)
        if model.system.varies_in_time and not is_periodic(model.system):
            page.say(
                "**The rates vary in time, so this section is for the rates at $t = 0$.** If they repeat, "
                "give `period` in the model to get the $R_0$ of the seasons as a whole."
            )
        _disease_free(page, model)
        _next_generation(page, model, generation, formulas)
        _reproduction_numbers(page, model, generation, formulas)


def _duration(model: Model, time: float) -> str:
    return f"{rounded(time)} {markdown_text(model.time_unit or 'time unit').removesuffix('s')}s"


def _equation(formula: sympy.Expr | None, value: float) -> str:
    """A formula, if there is one, and its value to four digits."""
    number = maths.number(float(f"{value:.4g}"))
    return number if formula is None or formula.is_number else f"{with_dots(maths.latex(formula))} = {number}"


def _disease_free(page: Page, model: Model) -> None:
    rest, rows = lc.disease_free(model), []
    formulas = lc.disease_free_formula(model)
    for name, formula in formulas.items():
        if formula != 0:
            known = None if formula == symbol(f"{name}^0") else formula
            rows.append((maths.name(f"{name}^0"), _equation(known, rest.state[name])))
    moment = " at the start of each period" if is_periodic(model.system) else ""
    if rest.is_equilibrium:
        meaning = "The *disease-free state* is where the population settles when nobody is infected."
    else:
        meaning = "$R_0$ is worked out at a *disease-free state*, in which nobody is infected."
    page.say(f"{meaning} The states that are not empty there{moment} are:")
    page.formulas("disease_free", rows or [("x^0", "0")])
    if any("init" in item.name for formula in formulas.values() for item in formula.free_symbols):
        page.say("The mark *init* means an initial value.")
    if not rest.is_equilibrium:
        page.say(f"**This state is no equilibrium:** {listed(rest.drifting)} still change there.")


def _next_generation(page: Page, model: Model, generation: NextGeneration, formulas: Formulas | None) -> None:
    terms = (
        "Near that state, the matrix $F$ holds the rates of new infections, and $V$ those at which the "
        "infected move on, recover or die."
    )
    if formulas and len(model.infected) <= _LARGEST_MATRIX:
        page.say(f"{terms} In the order {listed(model.infected)}:")
        page.formulas(
            "next_generation",
            with_dots(maths.aligned(_matrix_rows(formulas.brief["F"], formulas.brief["V"]))),
        )
        return
    for name, matrix in (("F", generation.F), ("V", generation.V)):
        page.save(f"extra_{name}.csv", matrix.to_csv(float_format="%.10g", lineterminator="\n"))
    numbers = "means over a period" if is_periodic(model.system) else "numbers"
    page.say(f"{terms} Their {numbers} are in `extra_F.csv` and `extra_V.csv`.")


def _reproduction_numbers(
    page: Page, model: Model, generation: NextGeneration, formulas: Formulas | None
) -> None:
    several, value = len(generation.blocks) > 1, f"**{rounded(generation.r0)}**"
    sentences = ["$R_0$ is the factor by which the number of cases grows in each generation of infection."]
    if generation.mean_rate_r0 is None:
        sentences.append(f"It is the spectral radius (largest eigenvalue) of $FV^{{-1}}$, here {value}.")
    else:
        sentences.append(
            f"For rates that repeat every {_duration(model, model.period or 0)}, "
            "it is the number by which transmission must be divided for an infection neither to grow nor to "
            f"fall from one period to the next (Wang and Zhao 2008), here {value}. With each rate at its "
            f"mean it would be {rounded(generation.mean_rate_r0)}."
        )
    if lc.disease_free(model).is_equilibrium and abs(generation.r0 - 1) > 1e-4:
        growth = lc.growth_rate(model)
        time = _duration(model, np.log(2) / abs(growth))
        sentences.append(
            f"At these rates a small infection {'doubles' if growth > 0 else 'halves'} every {time}."
        )
    if several:
        blocks = " and ".join(f"({listed(block.states)})" for block in generation.blocks)
        sentences.append(
            "A *block* is a set of infected states that could keep the infection going alone. $R_0$ is the "
            f"largest of the numbers of the blocks {blocks}."
        )
    rows: list[tuple] = []
    for block in generation.blocks:
        formula, first = formulas.blocks[block.states] if formulas else None, maths.name(block.states[0])
        rows.append((f"R_0({first})" if several else "R_0", _equation(formula, block.r0)))
        if formula is None and generation.mean_rate_r0 is None:
            sentences.append(f"The block with ${first}$ has no short formula, so it is given as a number.")
    if formulas:
        rows += [
            (name, with_dots(maths.latex(body)))
            for name, body in formulas.brief.items()
            if name not in ("F", "V")
        ]
    page.say(" ".join(sentences))
    page.formulas("r0", rows)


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
        is_neutral = abs(largest) <= 1e-12 * np.abs(roots).max(initial=0)  # 0, but for rounding
        is_equilibrium = lc.disease_free(model).is_equilibrium

        caption = (
            "Each eigenvalue of the linearised equations is the rate at which one kind of small disturbance "
            f"grows. At the disease-free state the largest real part is {0 if is_neutral else largest:.4g}"
        )
        if not is_equilibrium:
            caption += ". That state is no equilibrium, so it is neither stable nor unstable."
        elif is_neutral:
            caption += ", so it is **neutral to first order**."
        else:
            caption += f", so it is **{'locally stable' if largest < 0 else 'unstable'}**."
        page.table("extra_stability", table.rename_axis("number"), caption)

        if 0 < len(roots) <= MAX_HURWITZ and not is_neutral:
            conditions = lc.routh_hurwitz(model)
            if is_equilibrium:
                _routh_hurwitz(page, conditions)
            table = table.join(conditions)
        # Programs read both tables from this one file.
        page.save("extra_stability.csv", csv_table(with_index(table)))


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
    page.table(
        name,
        table,
        f"Each {_ENDEMIC} that a search from many starts finds{context}.",
    )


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
    caption += " After a small disturbance, the population returns only to a stable equilibrium."
    if result.critical:
        caption += f" {label} passes 1 at {varied} = {result.critical:.4g}."
    if result.backward:
        caption += " **The bifurcation is backward: $R_0 < 1$ is not enough to end the infection.**"
    figure = model_plots.bifurcation_diagram(result, xlabel, ylabel)
    page.figure("extra_bifurcation", figure, result.branches, caption)
