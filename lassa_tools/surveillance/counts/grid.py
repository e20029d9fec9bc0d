"""A table in memory. Each distinct cell of a column is held, and judged, once."""

import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice

import numpy as np
import pandas as pd

from lassa_engine.errors import InputError, quoted
from lassa_engine.reading import Table
from lassa_tools.surveillance.counts.account import Ledger
from lassa_tools.surveillance.counts.cells import UNSAVED, is_date, is_empty, is_number, is_week, name_rows
from lassa_tools.surveillance.counts.columns import is_time, preference, weeks_across, words

_BATCH = 5_000
_SAMPLE = 60
_SAVE_AGAIN = "Open the workbook in Excel or LibreOffice and save it, which stores the results."


@dataclass(frozen=True, eq=False)
class Grid:
    header: list[str]
    cells: pd.DataFrame  # a categorical column for each position in the header
    lines: np.ndarray  # the file's line for each value of the index of `cells`
    separator: str
    overlong: list[int]  # the lines that have more cells than the header
    ledger: Ledger = field(default_factory=Ledger)  # shared with every grid that is cut from this one

    @classmethod
    def load(cls, table: Table) -> "Grid":
        """Read the rows. A table with a column for each week gets a row for each week."""
        if UNSAVED in table.header:
            raise InputError(f"the header has a {UNSAVED}. {_SAVE_AGAIN}")
        width, ledger = len(table.header), Ledger()
        batches, lines, overlong = [np.empty((0, width), object)], [], []
        while batch := list(islice(table.rows, _BATCH)):
            rows = []
            for line, cells in batch:
                if cells[0].startswith("#") and all(cell.startswith("#") for cell in cells if cell):
                    ledger.comments += 1  # or the tags of the Humanitarian Exchange Language
                    continue
                if table.separator and any(cells[width:]):
                    overlong.append(line)
                lines.append(line)
                rows.append([*map(sys.intern, cells[:width]), *[""] * (width - len(cells))])
            batches.append(np.array(rows, object).reshape(-1, width))
        columns = {at: _categorical(np.concatenate([rows[:, at] for rows in batches])) for at in range(width)}
        frame = pd.DataFrame(columns)
        grid = cls(table.header, frame, np.array(lines, int), table.separator, overlong, ledger)
        return grid._lengthened(across) if (across := weeks_across(table.header)) else grid

    def _lengthened(self, across: list[int]) -> "Grid":
        if any(self.mostly(at, lambda cell: is_date(cell) and len(cell) > 7) for at in across):
            raise InputError("found no header row above the dates. Add one that names the columns.")

        def is_margin(at: int) -> bool:
            return bool(preference(self.header[at])) and self.mostly(at, is_number)

        week_names = [self.header[at] for at in across]
        self.ledger.name_columns(week_names, week_names)
        labels = [at for at in range(len(self.header)) if at not in across and not is_margin(at)]
        names = [self.header[at] or f"column {at + 1}" for at in labels]
        names = [f"{name} label" if is_time(name) else name for name in names]
        columns = [np.tile(self.cells[at].to_numpy(object), len(across)) for at in labels]
        weeks = np.repeat(np.array(week_names, object), len(self.cells))
        counts = np.concatenate([self.cells[at].to_numpy(object) for at in across])
        cells = pd.DataFrame(dict(enumerate(map(_categorical, [weeks, counts, *columns]))))
        time = "week" if is_week(weeks[0] if len(weeks) else "") else "date"
        return replace(
            self, header=[time, "cases", *names], cells=cells, lines=np.tile(self.lines, len(across))
        )

    def keep(self, rows: pd.Series) -> "Grid":
        return self if rows.all() else replace(self, cells=self.cells[rows])

    def without(self, rows: pd.Series, reason: str) -> "Grid":
        """The other rows. These go into the account."""
        self.ledger.leave_out(rows.index[rows], reason)
        return self.keep(~rows)

    def refuse_formulas(self, columns: Iterable[int]) -> None:
        for at in columns:
            rows = self.cells[at] == UNSAVED
            if rows.any():
                place = self.name_rows(rows.index[rows])
                raise InputError(f"{place}: the cell in {self.name(at)} is a {UNSAVED}. {_SAVE_AGAIN}")

    def distinct(self, at: int) -> pd.Series:
        """How many rows hold each cell of a column, commonest first."""
        sizes = self.cells[at].value_counts()
        return sizes[sizes > 0]

    def each(self, at: int, function: Callable[[str], object]) -> pd.Series:
        """The function's value on each row."""
        codes, cells = pd.factorize(self.cells[at])
        return pd.Series([function(cell) for cell in cells]).take(codes).set_axis(self.cells.index)

    def mostly(self, at: int, test: Callable[[str], object]) -> bool:
        """Whether most filled cells pass the test, judged from a sample."""
        passed = [bool(test(cell)) for cell in self._samples[at]]
        return 2 * sum(passed) > len(passed)

    @cached_property
    def _samples(self) -> list[list[str]]:
        def sample(column: pd.Series) -> list[str]:
            filled = np.flatnonzero((column != "") & (column != "NA"))
            rows = np.random.default_rng(0).choice(filled, min(len(filled), _SAMPLE), replace=False)
            return [cell for cell in column.array[rows] if not is_empty(cell)]

        return [sample(self.cells[at]) for at in range(len(self.header))]

    def by_cell(self, texts: pd.Series) -> dict[str, list[int]]:
        """The lines on which each distinct text stands."""
        lines = self.lines[texts.index]
        groups = texts.groupby(texts.to_numpy(object), sort=False).indices
        return {text: lines[rows].tolist() for text, rows in groups.items()}

    def name(self, at: int) -> str:
        return quoted(self.header[at], 60)

    def words(self, at: int) -> set[str]:
        return set(words(self.header[at]))

    def name_rows(self, rows: pd.Index) -> str:
        return name_rows(np.unique(self.lines[rows]).tolist())


def _categorical(cells: np.ndarray) -> pd.Categorical:
    codes, distinct = pd.factorize(cells)
    return pd.Categorical.from_codes(codes, pd.Index(distinct, object))
