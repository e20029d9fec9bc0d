"""Where the arrows and labels of a schematic go. Lengths are in inches; points are complex numbers."""

from collections.abc import Iterable

import numpy as np

_STEPS = np.linspace(0, 1, 121)  # along a line, at its points
_FEWEST_POINTS = 4  # of a line that can carry an arrow's head

# Each candidate is given a cost, and the cheapest is taken. The weights are matters of taste.
_BOX_PADDING = 0.06 + 0.06j
_TOUCHING = 0.06  # two lines that come nearer seem to meet
_IN_SIGHT = 1 + 1j  # added to a line's own extent; lines outside that are ignored, to save time
_LINE_IN_BOX = 5  # for each of its points
_LINE_TOUCHES = 30  # if it does so all along
_LINE_IS_CLOSE = 6  # likewise
_LATER_LINE = 0.35  # for each place down the list of candidates

_ALONG_THE_LINE = (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8)  # where a label may go, the best first
_LABEL_GAP = 0.045  # from its line
_LABEL_PADDING = 0.04 + 0.04j
_ELBOW_ROOM = 0.25 + 0.25j
_NEARLY_AS_CLOSE = 1.8  # times the distance to the label's own line
_FAR = 9.0  # the distance to the other lines, if there are none
_LABEL_ON_BOX = 40
_LABEL_ON_LINE = 4  # for each point that it covers
_AMBIGUOUS = 4  # a label that is nearly as close to another line as to its own
_LABEL_IS_CROWDED = 0.15  # for each point of another line in its elbow room
_LATER_LABEL = 0.1  # for each place down the list of candidates


def inside(points: np.ndarray, centre: complex | np.ndarray, size: complex | np.ndarray) -> np.ndarray:
    offset = points - centre
    return (np.abs(offset.real) < np.real(size) / 2) & (np.abs(offset.imag) < np.imag(size) / 2)


def arc(start: complex, end: complex, bend: float) -> np.ndarray:
    """A parabola whose middle lies `bend` times its length to the left of the straight line."""
    return start + (end - start) * (_STEPS + 4j * bend * _STEPS * (1 - _STEPS))


class Canvas:
    """Remembers what has been drawn, and puts each new line or label where it meets the least."""

    def __init__(self) -> None:
        self.centres = np.empty(0, complex)  # of the boxes and the labels
        self.sizes = np.empty(0, complex)
        self.points = np.empty(0, complex)  # of the lines

    def add_box(self, centre: complex, size: complex) -> None:
        self.centres = np.append(self.centres, centre)
        self.sizes = np.append(self.sizes, size)

    def add_line(self, candidates: Iterable[np.ndarray], clearance: float = 0.35) -> np.ndarray:
        """The candidate that crosses least and keeps most clear; of equals, the first."""
        lines = [line for line in candidates if len(line) >= _FEWEST_POINTS]
        costs = [self._line_cost(line, clearance) + _LATER_LINE * rank for rank, line in enumerate(lines)]
        best = lines[np.argmin(costs)]
        self.points = np.append(self.points, best)
        return best

    def add_label(self, line: np.ndarray, size: complex, free_end: int | None) -> complex:
        """A centre beside the line or, for a birth or death, beyond its free end."""
        centre, _ = self._label_place(line, size, free_end)
        self.add_box(centre, size)
        return centre

    def has_room(self, line: np.ndarray, size: complex, free_end: int | None) -> bool:
        """Whether the label can go where it covers nothing and belongs to no other line."""
        _, cost = self._label_place(line, size, free_end)
        return cost < _AMBIGUOUS

    def _line_cost(self, line: np.ndarray, clearance: float) -> float:
        points_in_boxes = inside(line[:, None], self.centres, self.sizes + _BOX_PADDING).sum()

        middle = line.mean()
        extent = 2 * np.abs(line - middle).max()
        nearby = self.points[inside(self.points, middle, complex(extent, extent) + _IN_SIGHT)]
        every_third_point = line[::3, None]
        gaps = np.abs(every_third_point - nearby).min(axis=1, initial=1.0)
        share_touching = (gaps < _TOUCHING).mean()
        closeness = (1 - gaps / clearance).clip(min=0).mean()
        return _LINE_IN_BOX * points_in_boxes + _LINE_TOUCHES * share_touching + _LINE_IS_CLOSE * closeness

    def _label_place(self, line: np.ndarray, size: complex, free_end: int | None) -> tuple[complex, float]:
        """The best centre for the label of this line, and its cost."""
        centres = _label_candidates(line, size, free_end)
        other_lines = self.points[~np.isin(self.points, line)]
        costs = [self._label_cost(centre, size, line, other_lines) for centre in centres]
        best = np.argmin([cost + _LATER_LABEL * rank for rank, cost in enumerate(costs)])
        return centres[best], costs[best]

    def _label_cost(self, centre: complex, size: complex, line: np.ndarray, other_lines: np.ndarray) -> float:
        boxes_met = inside(self.centres, centre, self.sizes + size + _LABEL_PADDING).sum()
        points_covered = inside(self.points, centre, size).sum()

        to_own_line = np.abs(line - centre).min()
        to_other_lines = np.abs(other_lines - centre).min(initial=_FAR)
        is_ambiguous = to_other_lines < _NEARLY_AS_CLOSE * to_own_line

        room = size + _ELBOW_ROOM
        crowd = inside(self.points, centre, room).sum() - inside(line, centre, room).sum()
        return (
            _LABEL_ON_BOX * boxes_met
            + _AMBIGUOUS * is_ambiguous
            + _LABEL_ON_LINE * points_covered
            + _LABEL_IS_CROWDED * crowd
        )


def _label_candidates(line: np.ndarray, size: complex, free_end: int | None) -> list[complex]:
    """Centres for a label, the best first: beyond the free end, then above and below points of the line."""
    centres = []
    if free_end is not None:
        outward = line[free_end] - line[len(line) // 2]
        centres.append(_beside(line[free_end], outward, size))
    for share in _ALONG_THE_LINE:
        index = int(share * (len(line) - 1))
        normal = 1j * (line[index + 1] - line[index])
        upward = normal if normal.imag >= 0 else -normal
        centres += [_beside(line[index], upward, size), _beside(line[index], -upward, size)]
    return centres


def _beside(anchor: complex, direction: complex, size: complex) -> complex:
    """A centre just far enough out that the label's nearest corner clears the line."""
    unit = direction / abs(direction)
    extent = abs(unit.real) * size.real + abs(unit.imag) * size.imag  # of the label, in that direction
    return anchor + unit * (extent / 2 + _LABEL_GAP)
