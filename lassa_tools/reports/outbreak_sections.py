"""The sections of a model's report that follow it through time."""

import numpy as np

import lassa_core as lc
from lassa_engine.model.model import Model
from lassa_engine.numerics.counting import counted_states, entered_states
from lassa_tools.notebook.page import Page
from lassa_tools.plots import model_plots
from lassa_tools.plots.style import time_label
from lassa_tools.text import listed, markdown_text, rounded, singular

_MOST_PANELS = 20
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


def simulation(page: Page, model: Model, until: float) -> None:
    """Each state from its initial value, with the peak and the total of the infections."""
    times = np.linspace(0, until, _POINTS_IF_VARYING if model.system.varies_in_time else _POINTS)
    run = lc.simulate(model, times)
    caption = "**The states from their initial values.**"
    if model.system.is_infection.any():
        run[lc.CUMULATIVE] = lc.cumulative_incidence(model, times, counted_states(model, None))
        caption += f" {_course(model, until)} {_total(model, until, run[lc.CUMULATIVE].iloc[-1])}"
    shown = run
    if run.shape[1] > _MOST_PANELS:
        evenly_spread = np.linspace(0, run.shape[1] - 1, _MOST_PANELS).astype(int)
        shown = run.iloc[:, evenly_spread]
        caption += " The CSV file has all the states."
    page.figure("simulation", model_plots.trajectories(shown, time_label(model.time_unit)), run, caption)


def _total(model: Model, until: float, infections: float) -> str:
    counted = counted_states(model, None)
    into = listed(entered_states(model, counted))
    total = f"By {_moment(model, until)} there have been {rounded(infections)} new infections into {into}."
    others = [name for name in entered_states(model) if name not in counted]
    if others and not model.cases:
        total += f" Those into {listed(others)} are left out; `cases` in the model chooses what counts."
    return total


def _course(model: Model, until: float) -> str:
    infected = f"The number infected ({listed(counted_states(model, None))})"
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
