"""Pick rows by --where and --state, and refuse a mix of rows that the user must choose among."""

import re
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from lassa_engine.errors import InputError, quoted, unknown
from lassa_tools.surveillance.counts.cells import CALENDARS, is_empty, listed
from lassa_tools.surveillance.counts.columns import PLACES, name_columns, position
from lassa_tools.surveillance.counts.grid import Grid
from lassa_tools.surveillance.counts.labels import (
    Role,
    area_key,
    disease_in,
    has_total_word,
    is_status,
    label_key,
    total_labels,
)

Where = Mapping[str, object] | Sequence[tuple[str, object]]
Chosen = dict[int, set[str]]  # for each column that the user named, the cells to keep


@dataclass(frozen=True)
class Options:
    """What the user says about a file. `read_cases` explains each."""

    column: str | None
    state: str | None
    date: str | None
    where: list[tuple[str, str]]
    calendar: str | None
    absent: str | None

    @classmethod
    def checked(
        cls,
        column: str | None,
        state: str | None,
        date: str | None,
        where: Where | None,
        calendar: str | None,
        absent: str | None,
    ) -> "Options":
        calendar, absent = (str(word).casefold() if word else None for word in (calendar, absent))
        if calendar not in (None, *CALENDARS):
            raise InputError(f"the calendar is {quoted(calendar)}. Use iso or mmwr.")
        if absent not in (None, "missing", "zero"):
            raise InputError(f"absent is {quoted(absent)}. Use missing or zero.")
        return cls(column or None, state or None, date or None, _pairs(where or {}), calendar, absent)


def choose(grid: Grid, roles: list[Role], options: Options, private: bool) -> Chosen:
    """The cells that --where and --state ask for. If `private`, a message shows no patient's cell."""
    chosen: Chosen = {}
    for name, value in options.where:
        at = position(grid.header, name)
        if not (cells := _matching(grid, roles, at, value)):
            if private and roles[at] is not Role.PLACE:
                raise InputError(f"no row has that value in {grid.name(at)}{_some_labels(grid, at, True)}.")
            raise unknown(f"value of {grid.name(at)},", value, sorted(filter(None, grid.distinct(at).index)))
        chosen.setdefault(at, set()).update(cells)
    if options.state:
        for at, cells in _state(grid, roles, options.state, private).items():
            chosen[at] = chosen.get(at, cells) & cells
    if not selected(grid, chosen).any():
        raise InputError(f"no row has all the values asked for in {name_columns(grid.header, chosen)}.")
    return chosen


def _pairs(where: Where) -> list[tuple[str, str]]:
    items = list(where.items()) if isinstance(where, Mapping) else where
    if not isinstance(items, list | tuple) or not all(
        isinstance(item, list | tuple) and len(item) == 2 for item in items
    ):
        raise InputError('`where` must give a value for each column. Write it like {"disease": "Lassa"}.')
    return [
        (str(name), str(value))
        for name, values in items
        for value in (values if isinstance(values, list | tuple | set) else [values])
    ]


def _matching(grid: Grid, roles: list[Role], at: int, value: str) -> set[str]:
    wanted = label_key(value, roles[at])
    spellings = (wanted, f"{wanted}.0")  # a spreadsheet's way with whole numbers
    return {cell for cell in grid.distinct(at).index if label_key(cell, roles[at]) in spellings}


def _state(grid: Grid, roles: list[Role], state: str, private: bool) -> Chosen:
    def rank(at: int) -> int:
        return next((index for index, word in enumerate(PLACES) if word in grid.words(at)), len(PLACES))

    places = sorted((at for at, role in enumerate(roles) if role is Role.PLACE), key=rank)
    if not places:
        raise InputError(
            f"there is no column of states in which to find {quoted(state)}. The columns are "
            f"{name_columns(grid.header)}. Use --where COLUMN VALUE or --column, or leave out --state."
        )
    holders = {at: cells for at in places if (cells := _matching(grid, roles, at, state))}
    if has_total_word(state) and all(cells <= total_labels(grid, at) for at, cells in holders.items()):
        return {}
    if not holders:
        shown = places[:1] if private else places
        raise unknown(
            "state", state, sorted({cell for at in shown for cell in grid.distinct(at).index} - {""})
        )
    best, *rivals = [at for at in holders if rank(at) == min(map(rank, holders))]
    own = grid.cells[best].isin(holders[best])
    if any((grid.cells[at].isin(holders[at]) != own).any() for at in rivals):
        raise InputError(
            f"{quoted(state)} is in the columns {name_columns(grid.header, [best, *rivals])}, which differ. "
            f"Choose one, as in {where_flag(grid, best, state)}."
        )
    return {best: holders[best]}


def selected(grid: Grid, chosen: Chosen) -> pd.Series:
    rows = pd.Series(True, grid.cells.index)
    for at, cells in chosen.items():
        rows &= grid.cells[at].isin(cells)
    return rows


def where_flag(grid: Grid, at: int, value: str) -> str:
    return f"--where {typed(grid.header[at])} {typed(value)}"


def typed(text: str) -> str:
    """The text as one would type it in a shell, which must expand nothing in it."""
    if re.fullmatch(r"\w[\w.-]*", text):
        return text
    text = " ".join(text.split())[:100]
    return shlex.quote(text) if re.search(r'[$`"\\!]', text) else f'"{text}"'


def _shown(grid: Grid, at: int, private: bool) -> list[str]:
    """The labels that a message may show. One that few rows share could be a patient's own."""
    sizes = grid.distinct(at).iloc[:50]
    if private:
        return [cell for cell in sizes.index if is_status(cell) or _is_bare_disease(cell)]
    return [
        cell for cell, size in sizes.items() if cell and (size > 1 or is_status(cell) or disease_in(cell))
    ]


def _is_bare_disease(cell: str) -> bool:
    return bool(disease_in(cell)) and len(cell.split()) <= 3


def _some_labels(grid: Grid, at: int, private: bool) -> str:
    shown = _shown(grid, at, private)
    return f" ({listed([quoted(cell, 40) for cell in shown], 8)})" if shown else ""


def needs_choice(grid: Grid, at: int, problem: str, private: bool = False) -> InputError:
    """An error for a column whose values cannot be added up, with the flag that picks one."""
    shown = _shown(grid, at, private)
    likely = [cell for cell in shown if re.match("lassa|confirmed|positive", cell, re.IGNORECASE)]
    example = where_flag(grid, at, next(iter(likely + shown), "VALUE"))
    return InputError(
        f"column {grid.name(at)} {problem}{_some_labels(grid, at, private)}. Choose one, as in {example}. "
        "Repeat the flag to add up several."
    )


def refuse_several_diseases(grid: Grid, roles: list[Role], chosen: Chosen, private: bool) -> None:
    columns = [at for at, role in enumerate(roles) if role is Role.DISEASE]
    if not chosen.keys() & set(columns):
        for at in columns:
            labels = [cell for cell in grid.distinct(at).index if not is_empty(cell)]
            if len({disease_in(cell) or area_key(cell) for cell in labels}) > 1:
                raise needs_choice(grid, at, "names several diseases", private)
