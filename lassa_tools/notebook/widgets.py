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
    status, picture = ipywidgets.Label(), ipywidgets.Image(format="png", layout={"max_width": "800px"})
    shown = list(model.infected or model.states)[:_MOST_PANELS]

    def redraw(_: object = None) -> None:
        try:
            changed = model.with_values({name: control.value for name, control in controls.items()})
            run = simulate(changed, np.linspace(0, until, 201))
        except LassaError as error:
            status.value, picture.layout.display = str(error), "none"
            return
        image = io.BytesIO()
        model_plots.trajectories(run[shown], style.time_label(model.time_unit)).savefig(
            image, format="png", dpi=110
        )
        status.value, picture.value, picture.layout.display = _r0_line(changed), image.getvalue(), ""

    for control in controls.values():
        control.observe(redraw, "value")
    redraw()
    return ipywidgets.VBox(
        [ipywidgets.HBox(list(controls.values()), layout={"flex_flow": "wrap"}), status, picture]
    )


def _slider(name: str, parameter: Parameter) -> ipywidgets.FloatSlider:
    low, high = parameter.range or (0.0, 1.0 if parameter.is_fraction else 3 * parameter.value or 1.0)
    low, high = min(low, parameter.value), max(high, parameter.value)
    return ipywidgets.FloatSlider(
        parameter.value,
        min=low,
        max=high,
        step=(high - low) / 300 or 1.0,
        description=name,
        readout_format=".3g",
        continuous_update=False,
    )


def _r0_line(model: Model) -> str:
    try:
        generation = next_generation(model)
    except AnalysisError as error:
        return f"No R0: {error}"
    blocks = "; ".join(f"{', '.join(block.states)}: {block.r0:.4g}" for block in generation.blocks)
    when = " at t = 0" if model.system.varies_in_time and not model.period else ""
    return f"R0{when} = {generation.r0:.4g}" + (f" ({blocks})" if len(generation.blocks) > 1 else "")
