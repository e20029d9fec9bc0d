"""Draw a model's flow diagram with Matplotlib alone."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import sympy
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch, Polygon
from matplotlib.text import Text

from lassa_engine.model import maths
from lassa_engine.model.expression import symbol
from lassa_engine.model.model import Model
from lassa_engine.numerics.structure import populations
from lassa_tools.plots import layout
from lassa_tools.plots.canvas import Canvas, arc, inside
from lassa_tools.plots.style import COLOURS, GREY, math, new_figure

# Lengths are in inches, and points are complex numbers. The sizes are matters of taste.
_MARGIN = 0.12
_BOX_HEIGHT = 0.38
_NARROWEST_BOX = 0.52
_AROUND_A_NAME = 0.16
_AROUND_A_BOX = 0.07 + 0.07j  # where no arrow is drawn
_INFECTED_BOX = ("#FBE3D3", COLOURS[1])  # its fill and its edge
_OTHER_BOX = ("#DDEBF5", COLOURS[0])

# The ways that an arrow may run, the best first.
_BENDS = (0, 0.12, -0.12, 0.2, -0.2, 0.3, -0.3, 0.42, -0.42)
_DEATHS = np.exp(1j * np.radians([-90, 90, -45, -135, 45, 135, 0, 180]))
_BIRTHS = np.exp(1j * np.radians([180, 90, 135, -135, 45, -90, -45, 0]))
_RAY = 2  # from a box's centre; a birth or death is the first piece of such a line outside the box
_STUB_POINTS = 17  # in that piece, which make about a quarter of an inch
_SIDE_BY_SIDE = 0.075  # how far each of two opposite arrows moves aside
_CLEARANCE_BETWEEN_STATES = 0.14  # just under the gap between such a pair, so that neither bends away
_MOST_INFLUENCES = 8  # more dotted lines would hide the flows, so then none is drawn

_THIN, _THICK = 0.9, 1.8  # points
_HEAD = np.array([0, -0.1 + 0.035j, -0.1 - 0.035j])  # of an arrow that points right and is 1 point thick
_UNDER_THE_HEAD = 0.06  # the shaft stops so far from the tip, which it would blunt

_NARROW_LABEL = 0.5  # is always written out
_WIDEST_LABEL = 1.0  # is written out if there is room
_LONGEST_LATEX = 148  # characters; a longer label is taken to be too wide, which saves setting it


class _Ends(NamedTuple):
    """Of an arrow. A birth has no source, and a death no target."""

    source: str | None
    target: str | None

    @property
    def free_end(self) -> int | None:
        """Which point of the arrow's line is at no box."""
        if self.source and self.target:
            return None
        return -1 if self.source else 0


@dataclass
class _Arrow:
    """All the flows with the same ends."""

    rate: sympy.Expr = sympy.S.Zero
    is_infection: bool = False
    is_feed: bool = False  # its source drives a birth, and loses no one by it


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
    arrows = _arrows(model)
    drawing = _Drawing()
    for name, centre in layout.places(model).items():
        drawing.add_state(name, centre, is_infected=name in model.infected)

    # What is routed first gets the straightest way: short arrows, long ones, influences, births and deaths.
    lines = {}
    between_states = [ends for ends in arrows if ends.free_end is None]
    for ends in sorted(between_states, key=drawing.distance):
        lines[ends] = drawing.route_between(ends, is_two_way=_Ends(ends.target, ends.source) in arrows)
    for state, ends in _influences(model, arrows):
        drawing.add_influence(state, _middle(lines[ends]) if ends in lines else drawing.centres[ends.target])
    for ends in arrows:
        if ends not in lines:
            lines[ends] = drawing.route_birth_or_death(ends)

    for ends, line in lines.items():
        drawing.add_arrow(line, ends, arrows[ends])
    drawing.crop()
    return drawing.figure, drawing.long_rates


def _arrows(model: Model) -> dict[_Ends, _Arrow]:
    drivers = layout.feeds(model)
    arrows: dict[_Ends, _Arrow] = {}
    for column, (flow, rate) in enumerate(zip(model.flows, model.system.rates, strict=True)):
        source = drivers.get(column, flow.source)
        arrow = arrows.setdefault(_Ends(source, flow.target), _Arrow())
        arrow.rate += rate
        arrow.is_infection |= bool(flow.infection)
        arrow.is_feed |= column in drivers
    return arrows


def _influences(model: Model, arrows: dict[_Ends, _Arrow]) -> list[tuple[str, _Ends]]:
    """The infected of one population that infect another, as rodents do people, with that arrow."""
    system = model.system
    groups = populations(system.program)
    infections = [ends for ends, arrow in arrows.items() if arrow.is_infection]
    found = []
    for ends in infections:
        target = system.states.index(ends.target)
        own_group = next(group for group in groups if group[target])
        infected_outsiders = np.array(system.states)[system.infected & ~own_group].tolist()
        found += [(state, ends) for state in infected_outsiders if _quickens(model, state, ends)]
    return found if len(found) <= _MOST_INFLUENCES else []


def _quickens(model: Model, state: str, ends: _Ends) -> bool:
    """Whether a flow with these ends is quicker with one infected, in this state, than with none."""
    system = model.system
    with_none = np.where(system.infected, 0.0, 1.0)
    with_one = with_none.copy()
    with_one[system.states.index(state)] = 1.0
    _, p = model.arrays()
    rates = system.program.rates(np.array([with_none, with_one]), p)
    has_these_ends = [(flow.source, flow.target) == ends for flow in model.flows]
    before, after = np.nan_to_num(rates[:, has_these_ends])
    return bool((after > before).any())


def _per_head(rate: sympy.Expr, source: str | None) -> sympy.Expr:
    """The rate over its source, if it is proportional to that; else the rate itself."""
    if not source:
        return rate
    state = symbol(source)
    terms = [term / state for term in sympy.Add.make_args(rate)]
    return rate if any(term.has(state) for term in terms) else sympy.Add(*terms)


def _middle(line: np.ndarray) -> complex:
    return line[len(line) // 2]


class _Drawing:
    """A figure whose axes are in inches, with a canvas that knows what is on it."""

    def __init__(self) -> None:
        self.figure, (self.axis,) = new_figure()
        self.figure.set_layout_engine("none")
        self.axis.set(position=(0, 0, 1, 1), frame_on=False, xticks=[], yticks=[])
        self.canvas = Canvas()
        self.centres: dict[str | None, complex] = {}  # of each state's box
        self.sizes: dict[str | None, complex] = {}
        self.long_rates: list[tuple[str, sympy.Expr]] = []

    def add_state(self, name: str, centre: complex, is_infected: bool) -> None:
        text = self.axis.text(centre.real, centre.imag, math(name), ha="center", va="center", fontsize=13)
        width = max(_NARROWEST_BOX, self._size_of(text).real + _AROUND_A_NAME)
        size = complex(width, _BOX_HEIGHT)
        corner = centre - size / 2
        fill, edge = _INFECTED_BOX if is_infected else _OTHER_BOX
        shape = "round,pad=0,rounding_size=0.06"
        box = FancyBboxPatch((corner.real, corner.imag), width, _BOX_HEIGHT, shape, fc=fill, ec=edge)
        self.axis.add_patch(box)
        self.canvas.add_box(centre, size)
        self.centres[name] = centre
        self.sizes[name] = size

    def distance(self, ends: _Ends) -> float:
        return abs(self.centres[ends.source] - self.centres[ends.target])

    def route_between(self, ends: _Ends, is_two_way: bool) -> np.ndarray:
        start, end = self.centres[ends.source], self.centres[ends.target]
        aside = 1j * _SIDE_BY_SIDE * (end - start) / abs(end - start) if is_two_way else 0
        candidates = [self._outside(arc(start, end, bend) + aside, *ends) for bend in _BENDS]
        candidates.append(arc(start, end, 0))  # for boxes that touch
        return self.canvas.add_line(candidates, _CLEARANCE_BETWEEN_STATES)

    def route_birth_or_death(self, ends: _Ends) -> np.ndarray:
        if ends.source:
            return self.canvas.add_line(self._stubs(ends.source, _DEATHS))
        return self.canvas.add_line(stub[::-1] for stub in self._stubs(ends.target, _BIRTHS))

    def add_influence(self, state: str, aim: complex) -> None:
        arcs = [self._outside(arc(self.centres[state], aim, bend), state) for bend in _BENDS]
        line = self.canvas.add_line(points[:-2] for points in arcs)  # it stops just short of its aim
        _draw_arrow(self.axis, line, GREY, _THIN, ":")

    def add_arrow(self, line: np.ndarray, ends: _Ends, arrow: _Arrow) -> None:
        colour, width = (COLOURS[1], _THICK) if arrow.is_infection else ("black", _THIN)
        _draw_arrow(self.axis, line, colour, width, "--" if arrow.is_feed else "-")
        self._add_label(line, _per_head(arrow.rate, ends.source), ends.free_end)

    def crop(self) -> None:
        """Fit the figure to what is drawn, at one inch to the unit."""
        canvas = self.canvas
        half_sizes = canvas.sizes / 2
        points = np.concatenate([canvas.points, canvas.centres + half_sizes, canvas.centres - half_sizes])
        across = (points.real.min() - _MARGIN, points.real.max() + _MARGIN)
        up = (points.imag.min() - _MARGIN, points.imag.max() + _MARGIN)
        self.axis.set(xlim=across, ylim=up)
        self.figure.set_size_inches(np.ptp(across), np.ptp(up))

    def _add_label(self, line: np.ndarray, rate: sympy.Expr, free_end: int | None) -> None:
        latex = with_dots(maths.latex(rate)).replace(r"\frac", r"\dfrac")
        text = self.axis.text(0, 0, f"${latex}$", ha="center", va="center", fontsize=10)
        if len(latex) >= _LONGEST_LATEX or not self._fits(text, line, free_end):
            name = f"f_{{{len(self.long_rates) + 1}}}"
            self.long_rates.append((name, rate))
            text.set_text(f"${name}$")
        centre = self.canvas.add_label(line, self._size_of(text), free_end)
        text.set_position((centre.real, centre.imag))

    def _fits(self, text: Text, line: np.ndarray, free_end: int | None) -> bool:
        try:
            size = self._size_of(text)
        except ValueError:  # LaTeX that Matplotlib cannot set
            return False
        if size.real < _NARROW_LABEL:
            return True
        return size.real < _WIDEST_LABEL and self.canvas.has_room(line, size, free_end)

    def _size_of(self, text: Text) -> complex:
        width, height = text.get_window_extent().size
        return complex(width, height) / self.figure.dpi

    def _stubs(self, state: str | None, directions: np.ndarray) -> Iterator[np.ndarray]:
        """Short lines that lead away from a box."""
        centre = self.centres[state]
        for direction in directions:
            ray = arc(centre, centre + _RAY * direction, 0)
            yield self._outside(ray, state)[:_STUB_POINTS]

    def _outside(self, line: np.ndarray, *states: str | None) -> np.ndarray:
        """The points of a line that are clear of these states' boxes."""
        for state in states:
            is_hidden = inside(line, self.centres[state], self.sizes[state] + _AROUND_A_BOX)
            line = line[~is_hidden]
        return line


def _draw_arrow(axis: Axes, line: np.ndarray, colour: str, width: float, dashes: str) -> None:
    tip = line[-1]
    shaft = line[np.abs(line - tip) > _UNDER_THE_HEAD]
    axis.plot(shaft.real, shaft.imag, color=colour, linewidth=width, linestyle=dashes)

    last_stretch = tip - line[-3]
    heading = last_stretch / abs(last_stretch)
    scale = 0.75 + 0.25 * width  # a thicker arrow has a slightly larger head
    head = tip + heading * _HEAD * scale
    axis.add_patch(Polygon(np.column_stack([head.real, head.imag]), color=colour, linewidth=0))
