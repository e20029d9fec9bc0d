"""Draw a model's flow diagram with Matplotlib alone."""

import re
from collections.abc import Iterator

import numpy as np
import sympy
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch, Polygon

from lassa_engine.model import maths
from lassa_engine.model.expression import symbol
from lassa_engine.model.model import Model
from lassa_engine.numerics.structure import populations
from lassa_tools.plots import layout
from lassa_tools.plots.style import COLOURS, GREY, math, new_figure

_BENDS = (0, 0.12, -0.12, 0.2, -0.2, 0.3, -0.3, 0.42, -0.42)
_DEATHS = np.exp(1j * np.radians([-90, 90, -45, -135, 45, 135, 0, 180]))
_BIRTHS = np.exp(1j * np.radians([180, 90, 135, -135, 45, -90, -45, 0]))
_NARROW_LABEL, _WIDEST_LABEL = 0.5, 1.0
_MOST_INFLUENCES = 8


def with_dots(latex: str) -> str:
    """LaTeX with a dot between two factors if one is a word, so that nb*B does not read as nbB."""
    word = r"(?<![_^]\{)\\mathrm\{[^{}]+\}(?:_\{\w+\})?"
    factor_ends = r"(?<=[\w})])(?<!\\quad)(?<!\\leq)(?<!\\cdot)(?<! \})"
    latex = re.sub(rf"({word}) (?=\w|\\(?!right|leq|cdot|text|\\))", r"\1 \\cdot ", latex)
    return re.sub(rf"{factor_ends} (?={word})", r" \\cdot ", latex)


def schematic(model: Model) -> tuple[Figure, list[tuple[str, sympy.Expr]]]:
    """The diagram, and the rates too long for it, which it calls f_1, f_2, ...

    An arrow out of a state is labelled per head where its rate is proportional to that state.
    """
    figure, (axis,) = new_figure()
    figure.set_layout_engine("none")
    axis.set(position=(0, 0, 1, 1), frame_on=False, xticks=[], yticks=[])
    canvas, centres, sizes = layout.Canvas(), layout.places(model), {}
    for name, centre in centres.items():
        text = axis.text(centre.real, centre.imag, math(name), ha="center", va="center", fontsize=13)
        size = sizes[name] = complex(max(0.52, text.get_window_extent().width / figure.dpi + 0.16), 0.38)
        fill, edge = ("#FBE3D3", COLOURS[1]) if name in model.infected else ("#DDEBF5", COLOURS[0])
        corner, shape = centre - size / 2, "round,pad=0,rounding_size=0.06"
        axis.add_patch(
            FancyBboxPatch((corner.real, corner.imag), size.real, size.imag, shape, fc=fill, ec=edge)
        )
        canvas.add_box(centre, size)

    def clipped(line: np.ndarray, *ends: str | None) -> np.ndarray:
        hidden = [layout.inside(line, centres[end], sizes[end] + 0.07 + 0.07j) for end in ends if end]
        return line[~np.any(hidden, axis=0)]

    def candidates(source: str | None, target: str | None) -> Iterator[np.ndarray]:
        if source and target:
            shift = 0.075j * (centres[target] - centres[source]) / abs(centres[target] - centres[source])
            shift *= (target, source) in arrows  # two-way traffic runs side by side
            for bend in _BENDS:
                yield clipped(layout.arc(centres[source], centres[target], bend) + shift, source, target)
            yield layout.arc(centres[source], centres[target], 0)  # for boxes that touch
            return
        state = str(source or target)
        for direction in _DEATHS if source else _BIRTHS:
            line = clipped(layout.arc(centres[state], centres[state] + 2 * direction, 0), state)[:17]
            yield line if source else line[::-1]

    arrows: dict[tuple[str | None, str | None], sympy.Expr] = {}
    drivers = layout.feeds(model)
    for column, (flow, rate) in enumerate(zip(model.flows, model.system.rates, strict=True)):
        ends = drivers.get(column, flow.source), flow.target
        arrows[ends] = arrows.get(ends, 0) + rate
    fed = {(driver, model.flows[column].target) for column, driver in drivers.items()}
    infections = {(flow.source, flow.target) for flow in model.flows if flow.infection}
    between = sorted(
        (ends for ends in arrows if all(ends)),
        key=lambda ends: abs(centres[str(ends[0])] - centres[str(ends[1])]),
    )
    lines = {ends: canvas.add_line(candidates(*ends), 0.14) for ends in between}
    for state, ends in _influences(model, infections, arrows):
        middle = lines.get(ends, [centres[str(ends[1])]])[len(lines.get(ends, [])) // 2]
        line = canvas.add_line(
            clipped(layout.arc(centres[state], middle, bend), state)[:-2] for bend in _BENDS
        )
        _draw_arrow(axis, line, GREY, 0.9, ":")
    lines |= {ends: canvas.add_line(candidates(*ends)) for ends in arrows if ends not in lines}
    long_rates: list[tuple[str, sympy.Expr]] = []
    for ends, line in lines.items():
        _draw_arrow(
            axis,
            line,
            *((COLOURS[1], 1.8) if ends in infections else ("black", 0.9)),
            "--" if ends in fed else "-",
        )
        rate = _per_head(arrows[ends], ends[0])
        label = with_dots(maths.latex(rate)).replace(r"\frac", r"\dfrac")
        text = axis.text(0, 0, f"${label}$", ha="center", va="center", fontsize=10)
        free_end = None if all(ends) else -1 if ends[0] else 0
        try:
            size = complex(*text.get_window_extent().size) / figure.dpi if len(label) < 148 else np.inf + 0j
        except ValueError:  # LaTeX that Matplotlib cannot set
            size = np.inf + 0j
        fits = size.real < _NARROW_LABEL or (
            size.real < _WIDEST_LABEL and canvas.has_room(line, size, free_end)
        )
        if not fits:
            long_rates.append((f"f_{{{len(long_rates) + 1}}}", rate))
            text.set_text(f"${long_rates[-1][0]}$")
        size = complex(*text.get_window_extent().size) / figure.dpi
        centre = canvas.add_label(line, size, free_end)
        text.set_position((centre.real, centre.imag))
    corners = np.concatenate(
        [canvas.points, canvas.centres + canvas.sizes / 2, canvas.centres - canvas.sizes / 2]
    )
    across, up = ((part.min() - 0.12, part.max() + 0.12) for part in (corners.real, corners.imag))
    axis.set(xlim=across, ylim=up)
    figure.set_size_inches(np.ptp(across), np.ptp(up))
    return figure, long_rates


def _per_head(rate: sympy.Expr, source: str | None) -> sympy.Expr:
    terms = [term / symbol(source) for term in sympy.Add.make_args(rate)] if source else []
    return sympy.Add(*terms) if terms and not any(term.has(symbol(str(source))) for term in terms) else rate


def _influences(model: Model, infections: set, arrows: dict) -> list[tuple[str, tuple]]:
    """The infected of one population that infect another, as rodents do people, with that arrow."""
    system, groups = model.system, populations(model.system.program)
    found = []
    for ends in (ends for ends in arrows if ends in infections):
        own = next(group for group in groups if group[system.states.index(ends[1])])
        for state in np.array(system.states)[system.infected & ~own].tolist():
            x = np.where(system.infected, np.array(system.states) == state, 1.0)
            columns = [(flow.source, flow.target) == ends for flow in model.flows]
            rates = system.program.rates(np.array([x, x * ~system.infected]), model.arrays()[1])[:, columns]
            if (np.nan_to_num(rates[0]) > np.nan_to_num(rates[1])).any():
                found.append((state, ends))
    return found if len(found) <= _MOST_INFLUENCES else []


def _draw_arrow(axis: Axes, line: np.ndarray, colour: str, width: float, dashes: str) -> None:
    shaft = line[np.abs(line - line[-1]) > 0.06]
    axis.plot(shaft.real, shaft.imag, color=colour, linewidth=width, linestyle=dashes)
    heading = (line[-1] - line[-3]) / abs(line[-1] - line[-3])
    head = line[-1] + heading * np.array([0, -0.1 + 0.035j, -0.1 - 0.035j]) * (0.75 + 0.25 * width)
    axis.add_patch(Polygon(np.column_stack([head.real, head.imag]), color=colour, linewidth=0))
