"""Move the boxes of one population about a grid until straight arrows between them keep clear.

A cell is a complex number: its column, plus i times its row. The first cell is that of the first state.
"""

import numpy as np

_MOST_STATES = 16  # a trial's time grows with the square of the number of arrows
_BOX_REACH = 0.35  # cells: an arrow that passes nearer to a box's centre meets the box
_BETWEEN_ENDS = 0.49  # of an arrow's length from its middle, which leaves out the boxes at its ends
_ROUNDING = 1e-9
_NARROW = np.radians(30)  # two arrows that meet at a smaller angle leave no room for their labels

# What each fault costs, against an arrow that is one cell longer. These are matters of taste.
_PER_TANGLE = 16
_PER_AWKWARDNESS = 2
_PER_ROW = 0.3

# The heat falls from where most moves are taken to where almost only gains are, and does so four times.
_HEATS = np.tile(np.geomspace(5, 0.1, 1000), 4)
_ROWS_EITHER_WAY = 2


def untangled(cells: np.ndarray, links: np.ndarray, last_column: int) -> np.ndarray:
    """The cells, moved by seeded annealing if straight arrows between them would cross or meet a box."""
    arrows = _Arrows(links)
    if len(cells) > _MOST_STATES or not arrows.tangles(cells):
        return cells
    cells = _annealed(cells, arrows, last_column)
    cells = _with_the_first_on_the_left(cells, arrows)
    corner = complex(cells.real.min(), cells.imag.min())
    return cells - corner


class _Arrows:
    """The arrows between the states, and how well they lie for any choice of cells."""

    def __init__(self, links: np.ndarray) -> None:
        links = links.copy()
        links[:, 0] = False  # a return to the first state can curve round the outside
        self.sources, self.targets = np.nonzero(links)

    def cost(self, cells: np.ndarray) -> float:
        arrows = cells[self.targets] - cells[self.sources]
        leftward_length = (-arrows.real).clip(min=0).sum()
        not_right_of_first = (cells.real <= cells[0].real).sum()
        awkwardness = self.narrow_angles(cells) + (leftward_length + not_right_of_first)
        sprawl = np.abs(arrows).sum() + _PER_ROW * np.ptp(cells.imag)
        return _PER_TANGLE * self.tangles(cells) + _PER_AWKWARDNESS * awkwardness + sprawl

    def tangles(self, cells: np.ndarray) -> float:
        """How often an arrow meets a box or crosses another."""
        starts = cells[self.sources, None]
        arrows = cells[self.targets, None] - starts
        seen = (cells - starts) / arrows  # (arrow, box), in the frame in which the arrow runs from 0 to 1
        along, across = seen.real, seen.imag

        is_alongside = np.abs(along - 0.5) < _BETWEEN_ENDS
        is_near = np.abs(across) * np.abs(arrows) < _BOX_REACH
        boxes_met = (is_alongside & is_near).sum()

        # Two arrows cross if each has its ends on either side of the other.
        straddles = across[:, self.sources] * across[:, self.targets] < -_ROUNDING
        crossings = (straddles & straddles.T).sum() / 2
        return boxes_met + crossings

    def narrow_angles(self, cells: np.ndarray) -> float:
        """How many pairs of arrows meet at one box at a narrow angle."""
        near_ends = np.append(self.sources, self.targets)
        far_ends = np.append(self.targets, self.sources)
        outward = cells[far_ends] - cells[near_ends]

        share_a_box = near_ends[:, None] == near_ends
        lead_apart = far_ends[:, None] != far_ends
        is_narrow = np.abs(np.angle(outward[:, None] / outward)) < _NARROW
        return (share_a_box & lead_apart & is_narrow).sum() / 2


def _annealed(cells: np.ndarray, arrows: _Arrows, last_column: int) -> np.ndarray:
    """The cheapest cells met on a random walk that accepts a dearer move less often as it cools."""
    rng = np.random.default_rng(0)
    cost = arrows.cost(cells)
    best_cells, best_cost = cells, cost
    for heat in _HEATS:
        trial = _with_one_moved(cells, last_column, rng)
        trial_cost = arrows.cost(trial)
        if trial_cost < cost + heat * rng.exponential():
            cells, cost = trial, trial_cost
        if cost < best_cost:
            best_cells, best_cost = cells, cost
    return best_cells


def _with_one_moved(cells: np.ndarray, last_column: int, rng: np.random.Generator) -> np.ndarray:
    """A random box goes to a random cell. If another is there, they change places."""
    box = rng.integers(len(cells))
    column = rng.integers(last_column + 1)
    row = rng.integers(-_ROWS_EITHER_WAY, _ROWS_EITHER_WAY + 1)
    cell = complex(column, row)
    moved = np.where(cells == cell, cells[box], cells)
    moved[box] = cell
    return moved


def _with_the_first_on_the_left(cells: np.ndarray, arrows: _Arrows) -> np.ndarray:
    """The first state goes just left of the others, in whichever of the rows in use costs least."""
    others = cells[1:]
    column = others.real.min() - 1
    choices = [np.append(complex(column, row), others) for row in cells.imag]
    return min(choices, key=arrows.cost)
