"""Where the boxes, arrows and labels of a schematic go. Lengths are in inches; points are complex numbers."""

from collections.abc import Iterable

import numpy as np
from scipy.sparse.csgraph import connected_components, shortest_path

from lassa_engine.model.model import Model
from lassa_engine.numerics.structure import births, leads, populations

_COLUMN, _ROW = 1.55, 1.15
_MOST_COLUMNS = 5
_MOST_UNTANGLED = 16  # states
_AMBIGUOUS = 4  # the cost of a label that is nearly as close to another line as to its own
_STEPS = np.linspace(0, 1, 121)


def feeds(model: Model) -> dict[int, str]:
    """The position of each birth that one state of another population drives, with that state."""
    system, found = model.system, {}
    for group in populations(system.program):
        outsiders = set(np.array(system.states)[~group].tolist())
        for column in np.flatnonzero(births(system.program) & system.stoichiometry[group].any(axis=0)):
            drivers = system.uses(system.rates[column]) & outsiders
            if len(drivers) == 1 and not system.is_infection[column]:
                found[int(column)] = drivers.pop()
    return found


def places(model: Model) -> dict[str, complex]:
    """The model's hints. Other states go below, a band for each population, in the order of the flows."""
    grid, system = dict(model.layout), model.system
    links = leads(system.program)
    for column, driver in feeds(model).items():
        links[system.states.index(driver), system.stoichiometry[:, column] > 0] = True
    count, labels = connected_components(links, directed=False)
    for group in (labels == label for label in range(count)):
        members = [index for index in np.flatnonzero(group) if system.states[index] not in grid]
        if not members:
            continue
        top = max((row + 1.3 for _, row in grid.values()), default=0.0)
        depths = shortest_path(links, unweighted=True, indices=members[0])[members]
        depths = np.unique(np.where(np.isfinite(depths), depths, 0), return_inverse=True)[1]
        tallest, cells = np.bincount(depths).max(), []
        for position, depth in enumerate(depths):
            band, column = divmod(depth, _MOST_COLUMNS)  # a long chain winds back and forth
            row = band * tallest + (depths[:position] == depth).sum()
            cells.append(complex(_MOST_COLUMNS - 1 - column if band % 2 else column, row))
        for index, cell in zip(
            members, _untangled(np.array(cells), links[np.ix_(members, members)]), strict=True
        ):
            grid[system.states[index]] = cell.real, top + 1.1 * cell.imag
    return {name: complex(grid[name][0] * _COLUMN, -grid[name][1] * _ROW) for name in model.states}


def _untangled(cells: np.ndarray, links: np.ndarray) -> np.ndarray:
    """The cells, moved by seeded annealing if straight arrows between them would cross or meet a box."""
    links = links.copy()
    links[:, 0] = False  # a return to the first state can curve round the outside
    sources, targets = np.nonzero(links)

    def tangles(cells: np.ndarray) -> float:
        # Each box in the frame in which an arrow runs from 0 to 1.
        seen = (cells - cells[sources, None]) / (cells[targets] - cells[sources])[:, None]
        distance = np.abs(seen.imag) * np.abs(cells[targets] - cells[sources])[:, None]
        boxes_met = (distance < 0.35) & (np.abs(seen.real - 0.5) < 0.49)
        straddles = seen.imag[:, sources] * seen.imag[:, targets] < -1e-9
        return boxes_met.sum() + (straddles & straddles.T).sum() / 2

    def narrow_angles(cells: np.ndarray) -> float:
        """Two arrows that meet at under 30 degrees leave no room for their labels."""
        ends, others = np.append(sources, targets), np.append(targets, sources)
        outward = cells[others] - cells[ends]
        pairs = (ends[:, None] == ends) & (others[:, None] != others)
        return (pairs & (np.abs(np.angle(outward[:, None] / outward)) < np.radians(30))).sum() / 2

    def cost(cells: np.ndarray) -> float:
        arrows = cells[targets] - cells[sources]
        backward = (-arrows.real).clip(0).sum() + (cells.real <= cells[0].real).sum()
        sprawl = np.abs(arrows).sum() + 0.3 * np.ptp(cells.imag)
        return 16 * tangles(cells) + 2 * (narrow_angles(cells) + backward) + sprawl

    if len(cells) > _MOST_UNTANGLED or not tangles(cells):
        return cells
    rng, best, now = np.random.default_rng(0), (cost(cells), cells), cost(cells)
    for heat in np.tile(np.geomspace(5, 0.1, 1000), 4):
        moved, cell = rng.integers(len(cells)), complex(rng.integers(_MOST_COLUMNS + 1), rng.integers(-2, 3))
        trial = np.where(cells == cell, cells[moved], cells)
        trial[moved] = cell
        if (then := cost(trial)) < now + heat * rng.exponential():
            cells, now = trial, then
            best = min(best, (now, cells), key=lambda pair: pair[0])
    cells = best[1]
    beside = cells[1:].real.min() - 1 + 1j * cells.imag  # the first state goes just left of the others
    cells = min((np.append(cell, cells[1:]) for cell in beside), key=cost)
    return cells - complex(cells.real.min(), cells.imag.min())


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
        centre = self._label_place(line, size, free_end)[0]
        self.add_box(centre, size)
        return centre

    def has_room(self, line: np.ndarray, size: complex, free_end: int | None) -> bool:
        """Whether the label can go where it covers nothing and belongs to no other line."""
        return self._label_place(line, size, free_end)[1] < _AMBIGUOUS

    def _label_place(self, line: np.ndarray, size: complex, free_end: int | None) -> tuple[complex, float]:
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

        others = self.points[~np.isin(self.points, line)]

        def cost(centre: complex) -> float:
            crowded = (
                inside(self.points, centre, size + 0.25 + 0.25j).sum()
                - inside(line, centre, size + 0.25 + 0.25j).sum()
            )
            overlaps = inside(self.centres, centre, self.sizes + size + 0.04 + 0.04j).sum()
            own, nearest = (np.abs(points - centre).min(initial=9.0) for points in (line, others))
            ambiguous = nearest < 1.8 * own
            return (
                40 * overlaps
                + _AMBIGUOUS * ambiguous
                + 4 * inside(self.points, centre, size).sum()
                + 0.15 * crowded
            )

        best = centres[int(np.argmin([cost(centre) + 0.1 * rank for rank, centre in enumerate(centres)]))]
        return best, cost(best)
