"""Where the boxes of a schematic go. Lengths are in inches; points are complex numbers."""

import numpy as np
from scipy.sparse.csgraph import connected_components, shortest_path

from lassa_engine.model.model import Model
from lassa_engine.numerics.structure import births, leads, populations
from lassa_tools.plots.canvas import Canvas as Canvas, arc as arc, inside as inside  # released names
from lassa_tools.plots.untangling import untangled

# The distances between boxes leave room for an arrow and its label.
_COLUMN = 1.55
_ROW = 1.15
_ROWS_WITHIN_A_BAND = 1.1
_ROWS_BETWEEN_BANDS = 1.3
_MOST_COLUMNS = 5  # about the width of a page


def feeds(model: Model) -> dict[int, str]:
    """The position of each birth that one state of another population drives, with that state."""
    system = model.system
    found = {}
    for group in populations(system.program):
        outsiders = set(np.array(system.states)[~group].tolist())
        changes_group = system.stoichiometry[group].any(axis=0)
        for column in np.flatnonzero(births(system.program) & changes_group):
            drivers = system.uses(system.rates[column]) & outsiders
            if len(drivers) == 1 and not system.is_infection[column]:
                found[int(column)] = drivers.pop()
    return found


def places(model: Model) -> dict[str, complex]:
    """The model's hints. Other states go below, a band for each population, in the order of the flows."""
    states = model.system.states
    grid = dict(model.layout)
    links = _links(model)
    bands, band_of_state = connected_components(links, directed=False)
    for band in range(bands):
        in_band = np.flatnonzero(band_of_state == band).tolist()
        members = [index for index in in_band if states[index] not in grid]
        if not members:
            continue
        cells = _in_columns(_depths(links, members))
        cells = untangled(cells, links[np.ix_(members, members)], last_column=_MOST_COLUMNS)
        top = max((row + _ROWS_BETWEEN_BANDS for _, row in grid.values()), default=0.0)
        for index, cell in zip(members, cells, strict=True):
            grid[states[index]] = (cell.real, top + _ROWS_WITHIN_A_BAND * cell.imag)
    return {name: _in_inches(*grid[name]) for name in model.states}


def _in_inches(column: float, row: float) -> complex:
    return complex(column * _COLUMN, -row * _ROW)


def _links(model: Model) -> np.ndarray:
    """Whether an arrow runs from one state (down) to another (across)."""
    system = model.system
    links = leads(system.program)
    for column, driver in feeds(model).items():
        is_fed = system.stoichiometry[:, column] > 0
        links[system.states.index(driver), is_fed] = True
    return links


def _depths(links: np.ndarray, members: list[int]) -> np.ndarray:
    """The members' ranks by the number of arrows from the first. One that it never leads to ranks with it."""
    arrows = shortest_path(links, unweighted=True, indices=members[0])[members]
    arrows[np.isinf(arrows)] = 0
    _, ranks = np.unique(arrows, return_inverse=True)
    return ranks


def _in_columns(depths: np.ndarray) -> np.ndarray:
    """A cell for each state, with those of one depth in one column. A long chain winds back and forth."""
    tallest = np.bincount(depths).max()
    cells = []
    for position, depth in enumerate(depths):
        turns, column = divmod(depth, _MOST_COLUMNS)
        if turns % 2:
            column = _MOST_COLUMNS - 1 - column
        placed_at_this_depth = (depths[:position] == depth).sum()
        cells.append(complex(column, turns * tallest + placed_at_this_depth))
    return np.array(cells)
