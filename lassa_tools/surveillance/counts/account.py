"""What became of each row of a case file."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from lassa_engine.errors import quoted
from lassa_tools.surveillance.counts.cells import listed

_MOST_COLUMNS = 3  # a year, a month and a day


@dataclass(frozen=True)
class Account:
    """How a file's rows were used. `str` gives it as plain text, which holds no patient's details.

    Attributes:
        rows: The rows below the header that are not empty. Each is counted or left out.
        dated_by: The columns that dated the rows.
        counted_in: The columns that held the counts; none for a line list.
        counted: The rows that went into the weekly counts.
        left_out: For each reason, the rows that did not. A row has the first reason that applied.
    """

    rows: int
    dated_by: tuple[str, ...]
    counted_in: tuple[str, ...]
    counted: int
    left_out: dict[str, int]

    def sentences(self) -> list[str]:
        """One for the columns, one for the rows that were counted, and one for each reason."""
        dates = _names(self.dated_by)
        if not self.counted_in:
            method = f"Each is one case, dated by {dates}."
        elif self.counted_in == self.dated_by:
            method = f"The counts are in the columns {dates}, whose names date them."
        else:
            method = f"The counts are in {_names(self.counted_in)}, dated by {dates}."
        return [
            f"The file has {_rows(self.rows)} below its header. {method}",
            f"Counted {_rows(self.counted)}.",
            *(f"Left out {_rows(rows)} {reason}." for reason, rows in self.left_out.items()),
        ]

    def __str__(self) -> str:
        return "\n  ".join(self.sentences())


@dataclass(eq=False)
class Ledger:
    """The account while it is kept. Each stage of the reader enters the rows that it leaves out."""

    comments: int = 0  # rows that never reach the grid
    dated_by: tuple[str, ...] = ()
    counted_in: tuple[str, ...] = ()
    entries: list[tuple[str, pd.Index]] = field(default_factory=list)

    def name_columns(self, dated_by: list[str], counted_in: list[str]) -> None:
        """The first names hold: a table with a column for each week is later read under made-up ones."""
        if not self.dated_by:
            self.dated_by, self.counted_in = tuple(dated_by), tuple(counted_in)

    def leave_out(self, rows: pd.Index, reason: str) -> None:
        """`reason` completes "Left out 3 rows"."""
        self.entries.append((reason, rows))

    def account(self, lines: np.ndarray) -> Account:
        """`lines` has the file's line for each row of the grid. A line is counted if any of its rows is."""
        counted = len(self.entries)
        fates = np.full(len(lines), counted)
        for number, (_, rows) in reversed(list(enumerate(self.entries))):
            fates[rows] = number
        of_line = pd.Series(fates).groupby(lines).max()
        sizes = np.bincount(of_line, minlength=counted + 1).tolist()

        left_out = {"of comments or tags": self.comments}
        for number, (reason, _) in enumerate(self.entries):
            left_out[reason] = left_out.get(reason, 0) + sizes[number]
        left_out = {reason: rows for reason, rows in left_out.items() if rows}
        return Account(len(of_line) + self.comments, self.dated_by, self.counted_in, sizes[counted], left_out)


def _names(columns: tuple[str, ...]) -> str:
    return listed([quoted(name, 60) for name in columns], _MOST_COLUMNS)


def _rows(count: int) -> str:
    return f"{count:,} {'row' if count == 1 else 'rows'}"
