"""The sections of a model's report that follow it through time."""

import numpy as np

import lassa_core as lc
from lassa_engine.model.model import Model
from lassa_engine.numerics.counting import counted_states, entered_states
from lassa_tools.notebook.page import Page
from lassa_tools.plots import model_plots
from lassa_tools.plots.style import time_label
from lassa_tools.reports.sections import listed, rounded
from lassa_tools.text import markdown_text

_MOST_PANELS = 20


def peak(model: Model, until: float) -> tuple[float, float] | None:
    """When the counted infected are at their highest, and how many; None if they have not yet turned down."""
    counted = list(counted_states(model, None))
    times = until * np.linspace(0, 1, 2001) ** 2  # peaks of stiff models come early
    infected = lc.simulate(model, times)[counted].sum(axis=1).to_numpy()
    top = int(infected.argmax())
    if infected[top:].min() >= (1 - 1e-4) * infected[top]:
        return None
    near = lc.simulate(model, np.linspace(times[max(top - 1, 0)], times[top + 1], 201))[counted].sum(axis=1)
    return float(near.idxmax()), float(near.max())


def simulation(page: Page, model: Model, until: float) -> None:
    """Each state from its initial value, with the peak and the total of the infections."""
    times = np.linspace(0, until, 1001 if model.system.varies_in_time else 401)
    run, caption = lc.simulate(model, times), "**The states from their initial values.**"
    if model.system.is_infection.any():
        counted = counted_states(model, None)
        run[lc.CUMULATIVE] = lc.cumulative_incidence(model, times, counted)
        total, into = rounded(run[lc.CUMULATIVE].iloc[-1]), listed(entered_states(model, counted))
        caption += f" {_course(model, until)}"
        caption += f" By {_moment(model, until)} there have been {total} new infections into {into}."
        if not model.cases and (others := [name for name in entered_states(model) if name not in counted]):
            caption += f" Those into {listed(others)} are left out; `cases` in the model chooses what counts."
    shown = run
    if run.shape[1] > _MOST_PANELS:
        shown = run.iloc[:, np.linspace(0, run.shape[1] - 1, _MOST_PANELS).astype(int)]
        caption += " The CSV file has all the states."
    page.figure("simulation", model_plots.trajectories(shown, time_label(model.time_unit)), run, caption)


def _course(model: Model, until: float) -> str:
    infected, top = f"The number infected ({listed(counted_states(model, None))})", peak(model, until)
    if top is None:
        return f"{infected} reaches no peak in this span: it has not turned down by the end."
    if top[0] == 0:
        return f"{infected} is never higher than at the start."
    return f"{infected} peaks at {rounded(top[1])}, at {_moment(model, top[0])}."


def _moment(model: Model, time: float) -> str:
    return f"{markdown_text(model.time_unit).removesuffix('s') or 'time'} {rounded(time)}"


def r0_over_time(page: Page, model: Model, until: float) -> None:
    """For rates that vary, the number that they would give if they stayed as they are at each time."""
    if not model.system.varies_in_time:
        return
    numbers = lc.r0_over_time(model, np.linspace(0, model.period or until, 1001))
    caption = (
        "**$R_0$ if the rates stayed as they are at each time,** in a population that nobody has infected. "
        f"It runs from {rounded(numbers.min())} to {rounded(numbers.max())}. It shows when the infection "
        "spreads most easily, but it is no threshold: the rates change during a chain of infections."
    )
    figure = model_plots.curves(
        {"$R_0$ for the rates of the moment": numbers.to_frame()}, time_label(model.time_unit), True
    )
    page.figure("extra_r0_over_time", figure, numbers, caption)
