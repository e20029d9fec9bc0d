"""Sliders with a live plot and R0."""

import io
from collections.abc import Sequence

import ipywidgets
import numpy as np

from lassa_core.analysis.simulation import simulate
from lassa_core.analysis.threshold import next_generation
from lassa_engine.errors import AnalysisError, LassaError
from lassa_engine.model.expression import resolve
from lassa_engine.model.model import Model
from lassa_engine.model.parts import Parameter
from lassa_tools.plots import model_plots, style

_MOST_SLIDERS = 30
_MOST_PANELS = 6
_STEPS = 300  # of a slider
_POINTS = 201  # of a curve
_DPI = 110


def sliders(model: Model, until: float, names: Sequence[str] | None = None) -> ipywidgets.VBox:
    """Sliders that redraw the infected states and R0.

    Args:
        model: The model.
        until: The last time of the plot.
        names: What gets a slider. The default is each parameter that is not worked out from others.
    """
    free = [name for name in model.parameters if name not in model.derived]
    chosen = [resolve(name, model.inputs) for name in names or free[:_MOST_SLIDERS]]
    controls = {name: _slider(name, model.inputs[name]) for name in chosen}
    status = ipywidgets.Label()
    picture = ipywidgets.Image(format="png", layout={"max_width": "800px"})
    shown = list(model.infected or model.states)[:_MOST_PANELS]

    def redraw(_: object = None) -> None:
        try:
            changed = model.with_values({name: control.value for name, control in controls.items()})
            run = simulate(changed, np.linspace(0, until, _POINTS))
        except LassaError as error:
            status.value = str(error)
            picture.layout.display = "none"
            return
        figure = model_plots.trajectories(run[shown], style.time_label(model.time_unit))
        image = io.BytesIO()
        figure.savefig(image, format="png", dpi=_DPI)
        status.value = _r0_line(changed)
        picture.value = image.getvalue()
        picture.layout.display = ""

    for control in controls.values():
        control.observe(redraw, "value")
    redraw()
    return ipywidgets.VBox(
        [ipywidgets.HBox(list(controls.values()), layout={"flex_flow": "wrap"}), status, picture]
    )


def _slider(name: str, parameter: Parameter) -> ipywidgets.FloatSlider:
    low, high = _ends(parameter)
    return ipywidgets.FloatSlider(
        parameter.value,
        min=low,
        max=high,
        step=(high - low) / _STEPS or 1.0,
        description=name,
        readout_format=".3g",
        continuous_update=False,
    )


def _ends(parameter: Parameter) -> tuple[float, float]:
    """The stated range, widened to hold the value. Without one, from 0 to three times the value."""
    if parameter.range:
        low, high = parameter.range
        return min(low, parameter.value), max(high, parameter.value)
    if parameter.is_fraction or parameter.value == 0:
        return 0.0, 1.0
    return 0.0, 3 * parameter.value


def _r0_line(model: Model) -> str:
    try:
        generation = next_generation(model)
    except AnalysisError as error:
        return f"No R0: {error}"
    blocks = "; ".join(f"{', '.join(block.states)}: {block.r0:.4g}" for block in generation.blocks)
    when = " at t = 0" if model.system.varies_in_time and not model.period else ""
    return f"R0{when} = {generation.r0:.4g}" + (f" ({blocks})" if len(generation.blocks) > 1 else "")
