"""The section that derives R0: the disease-free state, F and V, and each block's number."""

import numpy as np
import sympy

import lassa_core as lc
from lassa_core.analysis.threshold import NextGeneration
from lassa_engine.errors import AnalysisError
from lassa_engine.model import maths
from lassa_engine.model.expression import symbol
from lassa_engine.model.model import Model
from lassa_engine.numerics.formulas import Formulas
from lassa_engine.numerics.seasons import is_periodic
from lassa_tools.notebook.page import Page
from lassa_tools.plots.schematic import with_dots
from lassa_tools.reports.sections import explained
from lassa_tools.text import joined, latex_number, listed, markdown_text, plural, rounded, significant

# What fits across a page: the rows of a matrix, and the operations in each of its entries.
_LARGEST_MATRIX = 8
_LARGEST_SMALL_MATRIX = 4
_LONGEST_ENTRY_IF_SMALL = 7
_LONGEST_ENTRY = 2
_AT_THRESHOLD = 1e-4  # this near to R0 = 1, an infection has no doubling time worth giving


def has_r0(model: Model) -> bool:
    """Whether the parts of a report that rest on R0 can be made. `threshold` says why not."""
    try:
        lc.r0(model)
    except AnalysisError:
        return False
    return True


def threshold(page: Page, model: Model) -> None:
    """The disease-free state, F, V, and each block's reproduction number."""
    with explained(page):
        generation = lc.next_generation(model)
        formulas = lc.r0_formulas(model)
        if model.system.varies_in_time and not is_periodic(model.system):
            page.say(
                "**The rates vary in time, so this section is for the rates at $t = 0$.** If they repeat, "
                "give `period` in the model to get the $R_0$ of the seasons as a whole."
            )
        _disease_free(page, model)
        _next_generation(page, model, generation, formulas)
        _reproduction_numbers(page, model, generation, formulas)


def _disease_free(page: Page, model: Model) -> None:
    rest = lc.disease_free(model)
    formulas = lc.disease_free_formula(model)
    rows = []
    for name, formula in formulas.items():
        if formula != 0:
            is_unsolved = formula == symbol(f"{name}^0")
            rows.append(
                (maths.name(f"{name}^0"), _equation(None if is_unsolved else formula, rest.state[name]))
            )

    if rest.is_equilibrium:
        meaning = "The *disease-free state* is where the population settles when nobody is infected."
    else:
        meaning = "$R_0$ is worked out at a *disease-free state*, in which nobody is infected."
    moment = " at the start of each period" if is_periodic(model.system) else ""
    page.say(f"{meaning} The states that are not empty there{moment} are:")
    page.formulas("disease_free", rows or [("x^0", "0")])

    if any("init" in item.name for formula in formulas.values() for item in formula.free_symbols):
        page.say("The mark *init* means an initial value.")
    if not rest.is_equilibrium:
        page.say(f"**This state is no equilibrium:** {listed(rest.drifting)} still change there.")


def _equation(formula: sympy.Expr | None, value: float) -> str:
    """A formula, if there is one, and its value to four digits."""
    number = latex_number(significant(value, 4))
    if formula is None or formula.is_number:
        return number
    return f"{with_dots(maths.latex(formula))} = {number}"


def _next_generation(page: Page, model: Model, generation: NextGeneration, formulas: Formulas | None) -> None:
    terms = (
        "Near that state, the matrix $F$ holds the rates of new infections, and $V$ those at which the "
        "infected move on, recover or die."
    )
    if formulas and len(model.infected) <= _LARGEST_MATRIX:
        page.say(f"{terms} In the order {listed(model.infected)}:")
        rows = _matrix_rows(formulas.brief["F"], formulas.brief["V"])
        page.formulas("next_generation", with_dots(maths.aligned(rows)))
        return
    for name, matrix in (("F", generation.F), ("V", generation.V)):
        page.save(f"extra_{name}.csv", matrix.to_csv(float_format="%.10g", lineterminator="\n"))
    numbers = "means over a period" if is_periodic(model.system) else "numbers"
    page.say(f"{terms} Their {numbers} are in `extra_F.csv` and `extra_V.csv`.")


def _matrix_rows(F: sympy.Matrix, V: sympy.Matrix) -> list[tuple]:
    """F and V, with long entries spelled out below so that the matrices fit a page."""
    longest = _LONGEST_ENTRY_IF_SMALL if F.rows <= _LARGEST_SMALL_MATRIX else _LONGEST_ENTRY
    long_entries = dict.fromkeys(entry for entry in [*F, *V] if sympy.count_ops(entry) > longest)
    names = {entry: sympy.Symbol(f"m_{number}") for number, entry in enumerate(long_entries, start=1)}

    def shortened(matrix: sympy.Matrix) -> sympy.Matrix:
        return matrix.applyfunc(lambda entry: names.get(entry, entry))

    spelled_out = [(name, entry) for entry, name in names.items()]
    return [("F", shortened(F)), ("V", shortened(V)), *spelled_out]


def _reproduction_numbers(
    page: Page, model: Model, generation: NextGeneration, formulas: Formulas | None
) -> None:
    sentences = _meaning(model, generation)
    rows: list[tuple] = []
    for block in generation.blocks:
        formula = formulas.blocks[block.states] if formulas else None
        first = maths.name(block.states[0])
        label = f"R_0({first})" if len(generation.blocks) > 1 else "R_0"
        rows.append((label, _equation(formula, block.r0)))
        if formula is None and generation.mean_rate_r0 is None:
            sentences.append(f"The block with ${first}$ has no short formula, so it is given as a number.")
    if formulas:
        abbreviations = {name: body for name, body in formulas.brief.items() if name not in ("F", "V")}
        rows += [(name, with_dots(maths.latex(body))) for name, body in abbreviations.items()]
    page.say(" ".join(sentences))
    page.formulas("r0", rows)


def _meaning(model: Model, generation: NextGeneration) -> list[str]:
    """What R0 is for this model, and what its value means."""
    value = f"**{rounded(generation.r0)}**"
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
    if lc.disease_free(model).is_equilibrium and abs(generation.r0 - 1) > _AT_THRESHOLD:
        growth = lc.growth_rate(model)
        change = "doubles" if growth > 0 else "halves"
        time = _duration(model, np.log(2) / abs(growth))
        sentences.append(f"At these rates a small infection {change} every {time}.")
    if len(generation.blocks) > 1:
        blocks = joined(f"({listed(block.states)})" for block in generation.blocks)
        sentences.append(
            "A *block* is a set of infected states that could keep the infection going alone. $R_0$ is the "
            f"largest of the numbers of the blocks {blocks}."
        )
    return sentences


def _duration(model: Model, time: float) -> str:
    return f"{rounded(time)} {plural(markdown_text(model.time_unit or 'time unit'))}"
