"""The sections on optimal control: the derivation, the solution with its checks, and the strategies."""

from collections.abc import Sequence

import pandas as pd

import lassa_core as lc
import lassa_tools as lt
from lassa_engine.errors import LassaError, SolverError
from lassa_engine.model import maths
from lassa_tools.control import strategies
from lassa_tools.control.adjoint import Problem
from lassa_tools.control.checks import CHECKS, cautions, verdict
from lassa_tools.control.derivation import Derivation, derive
from lassa_tools.control.solver import LIMITS
from lassa_tools.notebook.page import Page
from lassa_tools.plots import control_plots
from lassa_tools.plots.style import math, time_label
from lassa_tools.reports.outbreak_sections import summed
from lassa_tools.reports.sections import axis_label, explained
from lassa_tools.text import (
    csv_table,
    latex_number,
    markdown_text,
    number,
    significant,
    significant_cells,
    with_index,
)

_MOST_FLOWS = 150  # beyond which the formulas would fill many pages
_MOST_PANELS = 12


def optimal_control(page: Page, model: lc.Model) -> None:
    """The report's section for a model with a [control] table. Without one it does nothing."""
    if not model.control:
        return
    page.say("## Optimal control")
    try:
        result = lt.optimal_control(model, **model.control)
    except LassaError as error:
        page.say(f"*Not available: {markdown_text(error)}*")
        return
    show_all(page, result)


def show_all(page: Page, result: lt.OptimalControl) -> None:
    page.say("### The problem and its optimality conditions")
    show_derivation(page, result.problem)
    page.say("### The solution")
    show_checks(page, result)
    if result.converged:
        show_solution(page, result)
        page.say("### Strategies")
        with explained(page):
            show_strategies(page, result, strategies.strategies(result))


def show_derivation(page: Page, problem: Problem, name: str = "control") -> None:
    """The objective, the Hamiltonian, the adjoint equations and each control's characterisation."""
    _objective(page, problem, name)
    if len(problem.model.flows) > _MOST_FLOWS:
        page.say(f"*The adjoint equations are not shown beyond {_MOST_FLOWS} flows.*")
        return
    derived = derive(problem)
    _adjoints(page, derived, problem.until, name)
    page.say(r"By Pontryagin's principle, the optimal controls minimise $\mathcal{H}$ at each time.")
    for index, (control, bounds) in enumerate(problem.bounds.items(), start=1):
        _condition(page, derived, control, bounds, f"{name}_condition{index}")


def _objective(page: Page, problem: Problem, name: str) -> None:
    ranges = [
        rf"${latex_number(low)} \leq {maths.name(control)}(t) \leq {latex_number(high)}$"
        for control, (low, high) in problem.bounds.items()
    ]
    page.say(f"We look for the controls {', '.join(ranges)} that minimise the objective")
    until = latex_number(problem.until)
    page.formulas(f"{name}_objective", rf"J = \int_0^{{{until}}} \left({maths.latex(problem.cost)}\right) dt")


def _adjoints(page: Page, derived: Derivation, until: float, name: str) -> None:
    page.say(
        "Each state has an *adjoint*: what one more individual in it adds to the rest of $J$. The "
        "*Hamiltonian* is the running cost, plus each flow times the adjoint that it gains, less the one "
        "that it loses."
    )
    page.formulas(f"{name}_hamiltonian", [(r"\mathcal{H}", derived.hamiltonian)])

    page.say(r"An adjoint's derivative is minus that of $\mathcal{H}$ by its state, and it ends at 0.")
    adjoints = {state: maths.latex(adjoint) for state, adjoint in derived.adjoints.items()}
    slopes = [(rf"\frac{{d{adjoints[state]}}}{{dt}}", slope) for state, slope in derived.equations.items()]
    ends = [(f"{adjoint}({latex_number(until)})", "0") for adjoint in adjoints.values()]
    page.formulas(f"{name}_adjoints", [*slopes, *ends])
    if derived.has_jumps:
        page.say(
            "These hold between the times at which a state makes a rate jump. There the adjoints jump too."
        )


def _condition(page: Page, derived: Derivation, control: str, bounds: Sequence[float], name: str) -> None:
    """Where one control minimises the Hamiltonian."""
    letter = maths.name(control)
    low, high = map(latex_number, bounds)
    rows = [(rf"\frac{{\partial \mathcal{{H}}}}{{\partial {letter}}}", derived.slopes[control])]
    if control in derived.linear:
        page.say(
            rf"$\mathcal{{H}}$ is linear in ${letter}$, so its slope is a *switching function*. "
            f"The control is ${high}$ where the slope is negative and ${low}$ where it is positive. "
            "Where it stays at 0, on a *singular arc*, the control can lie between the two."
        )
    elif control in derived.unbounded:
        page.say(
            rf"$\mathcal{{H}}$ is quadratic in ${letter}$. Where it curves upwards, the control is "
            "the zero of its slope, kept within the bounds."
        )
        free = maths.latex(derived.unbounded[control])
        rows.append((f"{{{letter}}}^*", rf"\min\left({high}, \max\left({low}, {free}\right)\right)"))
    else:
        page.say(rf"${letter}$ is at a bound, at a corner of $\mathcal{{H}}$, or where this slope is 0.")
    page.formulas(name, rows)


def show_checks(page: Page, result: lt.OptimalControl, name: str = "control") -> None:
    page.say(" ".join(map(markdown_text, [verdict(result), *cautions(result)])))
    rows = [(CHECKS[check], significant(value, 1), LIMITS[check]) for check, value in result.checks.items()]
    table = pd.DataFrame(rows, columns=["check", "share of the objective", "limit"])
    page.table(f"{name}_checks", table, "The checks of the solution.")


def require_converged(result: lt.OptimalControl) -> lt.OptimalControl:
    """Stop a notebook before it shows a solve that has not converged."""
    if not result.converged:
        raise SolverError(verdict(result))
    return result


def show_solution(page: Page, result: lt.OptimalControl, name: str = "control") -> None:
    """The controls, the states with and without them, and what they gain over constant controls."""
    require_converged(result)
    model = result.problem.model
    xlabel = time_label(model.time_unit)

    ylabels = [axis_label(model, control) for control in result.controls]
    figure = control_plots.controls(result.controls, result.constant, model.values, ylabels, xlabel)
    page.figure(f"{name}_controls", figure, result.controls, "**The optimal controls.**")

    shown = list(model.states)
    if len(shown) > _MOST_PANELS and model.infected:
        shown = list(model.infected)
    figure = control_plots.states(result.states[shown[:_MOST_PANELS]], result.baseline_states, xlabel)
    both = pd.concat({"optimal": result.states, "baseline": result.baseline_states}, axis=1)
    page.figure(f"{name}_states", figure, both, "**The states with and without the optimal controls.**")

    constants = [f"{math(control)} = {number(value, 4)}" for control, value in result.constant.items()]
    caption = f"What varying in time gains. The best constant is {', '.join(constants)}."
    comparison = significant_cells(strategies.comparison(result), 6)
    _table_of_infections(page, f"{name}_comparison", comparison, model, caption)


def _table_of_infections(page: Page, name: str, table: pd.DataFrame, model: lc.Model, caption: str) -> None:
    """The page names the counted states. The CSV file keeps the plain headings, which programs read."""
    page.table(name, strategies.with_states_named(table, model), caption)
    page.save(f"{name}.csv", csv_table(with_index(table)))


def show_strategies(
    page: Page, result: lt.OptimalControl, table: pd.DataFrame, name: str = "control"
) -> None:
    """A table from `strategies.strategies`, with how its cost is found, and its plane."""
    model = result.problem.model
    spending = strategies.spending(result.problem)
    counted, *others = strategies.infections_by_population(model)
    page.say(
        "A strategy optimises some of the controls, and leaves the others at the model's own values. It "
        f"averts new infections into {summed(counted)}. Its cost "
        f"is the integral of ${maths.latex(spending)}$, the part of the running cost that pays for the "
        "controls, less the same at the model's own values. The rest of the objective is the disease's harm."
    )
    if others:
        page.say(
            "Populations are not added up: each has a column of its own. The ratios and the status count "
            f"only the infections into {summed(counted)}. To count others, give `cases` in the model."
        )
    _table_of_infections(
        page,
        f"{name}_strategies",
        significant_cells(table, 4),
        model,
        "The strategies in order of cost. ACER, the average cost-effectiveness ratio, is the cost of each "
        "infection averted. ICER, the incremental ratio, is that of each further one, beyond the last "
        "efficient strategy. A strategy is *dominated* if another, or none, averts as much for no more, and "
        "*extendedly dominated* if a mix of two does better.",
    )
    if table["cost"].count() > 1:
        figure = control_plots.plane(table, "Cost (units of the objective)")
        figure.axes[0].set_xlabel(f"Infections averted ({summed(counted)})")
        caption = (
            "**Cost against effect.** Each slope of the line is an ICER. Strategies that nearly coincide "
            "share a label, with the dearest on top."
        )
        page.figure(f"{name}_plane", figure, None, caption)
