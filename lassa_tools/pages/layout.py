"""Where the boxes, arrows and labels of a schematic go. Lengths are in inches; points are complex numbers."""

from collections.abc import Iterable

import numpy as np
from scipy.sparse.csgraph import shortest_path

from lassa_core.analysis.structure import populations
from lassa_core.model.core import Model

_COLUMN, _ROW = 1.55, 1.15
_MOST_COLUMNS = 5
_STEPS = np.linspace(0, 1, 121)


def places(model: Model) -> dict[str, complex]:
    """The model's hints. Other states go below, a band for each population, in the order of the flows."""
    grid = dict(model.layout)
    system = model.system
    leads = (system.stoichiometry < 0).astype(float) @ (system.stoichiometry > 0).T
    for group in populations(system.program):
        members = [index for index in np.flatnonzero(group) if system.states[index] not in grid]
        if not members:
            continue
        top = max((row + 1.3 for _, row in grid.values()), default=0.0)
        depths = shortest_path(leads, unweighted=True, indices=members[0])[members]
        depths = np.unique(np.where(np.isfinite(depths), depths, 0), return_inverse=True)[1]
        tallest = np.bincount(depths).max()
        for position, (index, depth) in enumerate(zip(members, depths, strict=True)):
            band, column = divmod(depth, _MOST_COLUMNS)  # a long chain winds back and forth
            row = top + 1.1 * (band * tallest + (depths[:position] == depth).sum())
            grid[system.states[index]] = (_MOST_COLUMNS - 1 - column if band % 2 else column), row
    return {name: complex(grid[name][0] * _COLUMN, -grid[name][1] * _ROW) for name in model.states}


def inside(points: np.ndarray, centre: complex | np.ndarray, size: complex | np.ndarray) -> np.ndarray:
    offset = points - centre
    return (np.abs(offset.real) < np.real(size) / 2) & (np.abs(offset.imag) < np.imag(size) / 2)


def arc(start: complex, end: complex, bend: float) -> np.ndarray:
    return start + (end - start) * (_STEPS + 4j * bend * _STEPS * (1 - _STEPS))


class Canvas:
    """Remembers what has been drawn, and puts each new line or label where it meets the least."""

    def __init__(self) -> None:
        self.centres, self.sizes, self.points = (np.empty(0, complex) for _ in range(3))

    def add_box(self, centre: complex, size: complex) -> None:
        self.centres, self.sizes = np.append(self.centres, centre), np.append(self.sizes, size)

    def add_line(self, candidates: Iterable[np.ndarray], clearance: float = 0.35) -> np.ndarray:
        """The candidate that crosses least and keeps most clear; of equals, the first."""

        def cost(line: np.ndarray) -> float:
            boxes = inside(line[:, None], self.centres, self.sizes + 0.06 + 0.06j).sum()
            near = self.points[
                inside(self.points, line.mean(), 2 * np.abs(line - line.mean()).max() * (1 + 1j) + 1 + 1j)
            ]
            gaps = np.abs(line[::3, None] - near).min(axis=1, initial=1.0)
            return 5 * boxes + 30 * (gaps < 0.06).mean() + 6 * (1 - gaps / clearance).clip(0).mean()

        lines = [line for line in candidates if len(line) > 3]
        best = lines[int(np.argmin([cost(line) + 0.35 * rank for rank, line in enumerate(lines)]))]
        self.points = np.append(self.points, best)
        return best

    def add_label(self, line: np.ndarray, size: complex, free_end: int | None) -> complex:
        """A centre beside the line or, for a birth or death, beyond its free end."""
        options = []
        if free_end is not None:
            options.append((line[free_end], line[free_end] - line[len(line) // 2]))
        for share in (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8):
            index = int(share * (len(line) - 1))
            normal = 1j * (line[index + 1] - line[index])
            options += [(line[index], side * normal) for side in ((1, -1) if normal.imag >= 0 else (-1, 1))]
        centres = []
        for anchor, direction in options:
            unit = direction / abs(direction)
            # Just far enough out that the label's nearest corner clears the line.
            centres.append(
                anchor + unit * (abs(unit.real) * size.real + abs(unit.imag) * size.imag + 0.09) / 2
            )

        def cost(centre: complex) -> float:
            crowded = (
                inside(self.points, centre, size + 0.25 + 0.25j).sum()
                - inside(line, centre, size + 0.25 + 0.25j).sum()
            )
            overlaps = inside(self.centres, centre, self.sizes + size + 0.04 + 0.04j).sum()
            return 40 * overlaps + 4 * inside(self.points, centre, size).sum() + 0.15 * crowded

        best = centres[int(np.argmin([cost(centre) + 0.1 * rank for rank, centre in enumerate(centres)]))]
        self.add_box(best, size)
        return best
