"""The rows of a table of counts, as the first release gave them."""

import pandas as pd

from lassa_engine.reading import Table
from lassa_tools.surveillance.counts.columns import Columns
from lassa_tools.surveillance.counts.grid import Grid
from lassa_tools.surveillance.counts.labels import area_key, has_total_word
from lassa_tools.surveillance.counts.rows import read_counts, read_days, without_remarks

TOTAL = "total"


def place_key(name: str) -> str:
    """One key for every spelling of a state, and one for every name of the total."""
    return TOTAL if has_total_word(name) else area_key(name)


def read_rows(table: Table, columns: Columns) -> tuple[pd.DataFrame, bool]:
    """Each row's day, count and place, indexed by line; and whether the days come from week numbers."""
    grid = without_remarks(Grid.load(table), columns)
    every_row = pd.Series(True, grid.cells.index)
    days = read_days(grid, columns.time, every_row, None, [])
    names = pd.Series("", grid.cells.index) if columns.place is None else grid.each(columns.place, str)
    counts = read_counts(grid, columns.count, every_row)
    rows = pd.DataFrame({"day": days.of_row, "count": counts, "place": names.map(place_key), "name": names})
    return rows.set_axis(grid.lines[rows.index]), days.numbered
