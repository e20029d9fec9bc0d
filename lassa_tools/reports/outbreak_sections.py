"""The sections of a model's report that follow it through time."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

import lassa_core as lc
from lassa_engine.errors import TroughError
from lassa_engine.model.model import Model
from lassa_engine.numerics.counting import (
    counted_populations,
    counted_states,
    entered_states,
    infection_weights,
)
from lassa_engine.numerics.solver import solve
from lassa_tools.notebook.page import Page
from lassa_tools.plots import model_plots
from lassa_tools.plots.style import time_label
from lassa_tools.reports.fade_out import fade_out
from lassa_tools.text import joined, listed, markdown_text, rounded, singular

_MOST_PANELS = 20
_MOST_IN_TITLE = 3  # states that fit above one panel
_MOST_TOTALS = 5  # of other populations, in one sentence
_PEAK_SEARCH_POINTS = 2001
_PEAK_ZOOM_POINTS = 201
_LEAST_FALL = 1e-4  # as a share of the highest number; a smaller one may be the solver's noise
_POINTS = 401
_POINTS_IF_VARYING = 1001  # rates that vary give curves with more turns


def peak(model: Model, until: float) -> tuple[float, float] | None:
    """When the counted infected are at their highest, and how many; None if they have not yet turned down."""
    counted = list(counted_states(model, None))
    times = until * np.linspace(0, 1, _PEAK_SEARCH_POINTS) ** 2  # peaks of stiff models come early
    infected = lc.simulate(model, times)[counted].sum(axis=1).to_numpy()
    top = int(infected.argmax())
    has_turned_down = infected[top:].min() < (1 - _LEAST_FALL) * infected[top]
    if not has_turned_down:
        return None
    around_top = np.linspace(times[max(top - 1, 0)], times[top + 1], _PEAK_ZOOM_POINTS)
    near = lc.simulate(model, around_top)[counted].sum(axis=1)
    return float(near.idxmax()), float(near.max())


def summed(names: Sequence[str]) -> str:
    """States as the parts of a total."""
    return listed(names).replace("$, ", "$ + ").replace("..., ", "... + ")


def simulation(page: Page, model: Model, until: float) -> None:
    """Each state from its initial value, with the peak and the total of the infections.

    If the solver cannot follow the infected through a trough, the section says so and the report goes on.
    """
    try:
        _show_simulation(page, model, until)
    except TroughError as error:  # any other failure, such as a negative state, is a fault in the model
        page.say(f"*Not available: {markdown_text(error)}*")


def _show_simulation(page: Page, model: Model, until: float) -> None:
    times = np.linspace(0, until, _POINTS_IF_VARYING if model.system.varies_in_time else _POINTS)
    run = lc.simulate(model, times)
    caption = "**The states from their initial values.**"
    has_infections = model.system.is_infection.any()
    totals = _cumulative_infections(model, times) if has_infections else {}
    if totals:
        caption += f" {_course(model, until)} {_totals(model, until, totals)}"
    # The counted population, which is the first, keeps the plain heading that programs read.
    columns = {
        f"{lc.CUMULATIVE} ({' + '.join(states)})" if place else lc.CUMULATIVE: total
        for place, (states, total) in enumerate(totals.items())
    }
    run = pd.concat([run, pd.DataFrame(columns, run.index)], axis=1)
    shown = run
    if run.shape[1] > _MOST_PANELS:
        evenly_spread = np.linspace(0, run.shape[1] - 1, _MOST_PANELS).astype(int)
        shown = run.iloc[:, evenly_spread]
        caption += " The CSV file has all the states."
    figure = model_plots.trajectories(shown, time_label(model.time_unit))
    entered = dict(zip(columns, totals, strict=True))
    for axis, column in zip(figure.axes, shown.columns, strict=True):
        if column in entered and len(entered[column]) <= _MOST_IN_TITLE:
            axis.set_title(f"Cumulative infections\ninto {summed(entered[column])}")
        elif column in entered:
            axis.set_title(f"Cumulative infections\ninto {summed(entered[column][:1])} + ...")
    page.figure("simulation", figure, run, caption)
    if has_infections:
        _show_fade_out(page, model, until)


def _cumulative_infections(model: Model, times: np.ndarray) -> dict[tuple[str, ...], np.ndarray]:
    """Each population's new infections so far, under the states that they enter. One solve gives them all."""
    populations = counted_populations(model)
    weights = np.vstack([infection_weights(model, states) for states in populations])
    (run,) = solve(model.system.program, *model.arrays(), times, counted=weights)
    totals = run[:, len(model.states) :].T
    return {entered_states(model, states): total for states, total in zip(populations, totals, strict=True)}


def _totals(model: Model, until: float, totals: dict[tuple[str, ...], np.ndarray]) -> str:
    (counted, infections), *others = totals.items()
    parts = [f"{rounded(infections[-1])} new infections into {summed(counted)}"]
    parts += [f"{rounded(total[-1])} into {summed(states)}" for states, total in others[:_MOST_TOTALS]]
    if len(others) > _MOST_TOTALS:
        parts.append("others that the CSV file gives")
    sentence = f"By {_moment(model, until)} there have been {joined(parts)}."
    if others:
        sentence += (
            " Populations are not added up, and peaks and totals elsewhere count the first. To count others, "
            "give `cases` in the model."
        )
    return sentence


def _show_fade_out(page: Page, model: Model, until: float) -> None:
    found = fade_out(model, until)
    if found:
        page.say(
            f"**A real outbreak would have ended before the later wave.** The number infected "
            f"({summed(counted_states(model))}) falls below one at {_moment(model, found.below_one)}, and to "
            f"{found.lowest:.2g} at {_moment(model, found.lowest_at)}. The next wave grows from that "
            "fraction of a case, so in a real population it would need a new introduction."
        )


def _course(model: Model, until: float) -> str:
    infected = f"The number infected ({summed(counted_states(model, None))})"
    top = peak(model, until)
    if top is None:
        return f"{infected} reaches no peak in this span: it has not turned down by the end."
    time, height = top
    if time == 0:
        return f"{infected} is never higher than at the start."
    return f"{infected} peaks at {rounded(height)}, at {_moment(model, time)}."


def _moment(model: Model, time: float) -> str:
    return f"{singular(markdown_text(model.time_unit)) or 'time'} {rounded(time)}"


def r0_over_time(page: Page, model: Model, until: float) -> None:
    """For rates that vary, the number that they would give if they stayed as they are at each time."""
    if not model.system.varies_in_time:
        return
    numbers = lc.r0_over_time(model, np.linspace(0, model.period or until, _POINTS_IF_VARYING))
    caption = (
        "**$R_0$ if the rates stayed as they are at each time,** in a population that nobody has infected. "
        f"It runs from {rounded(numbers.min())} to {rounded(numbers.max())}. It shows when the infection "
        "spreads most easily, but it is no threshold: the rates change during a chain of infections."
    )
    figure = model_plots.curves(
        {"$R_0$ for the rates of the moment": numbers.to_frame()}, time_label(model.time_unit), True
    )
    page.figure("extra_r0_over_time", figure, numbers, caption)
