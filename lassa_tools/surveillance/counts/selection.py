"""Pick rows by --where and --state, and refuse a mix of rows that the user must choose among."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd

from lassa_engine.errors import InputError, quoted, unknown
from lassa_tools.surveillance.counts.cells import CALENDARS, is_empty, listed, typed
from lassa_tools.surveillance.counts.columns import PLACES, name_columns, position
from lassa_tools.surveillance.counts.grid import Grid
from lassa_tools.surveillance.counts.labels import (
    Role,
    area_key,
    disease_in,
    is_surely_total,
    label_key,
    total_labels,
)
from lassa_tools.surveillance.counts.privacy import shown_values

Where = Mapping[str, object] | Sequence[tuple[str, object]]
Chosen = dict[int, set[str]]  # for each column that the user named, the cells to keep

_LIKELY_CHOICE = re.compile(r"lassa|confirmed|pos|detected|(1(\.0)?|yes|true|\+)$|(?-i:Y)$", re.IGNORECASE)


@dataclass(frozen=True)
class Options:
    """What the user says about a file. `read_cases` explains each."""

    column: str | None = None
    state: str | None = None
    date: str | None = None
    where: list[tuple[str, str]] = field(default_factory=list)
    calendar: str | None = None
    absent: str | None = None
    cumulative: bool = False
    repeats: str | None = None
    totals: str | None = None

    @classmethod
    def checked(
        cls,
        column: str | None,
        state: str | None,
        date: str | None,
        where: Where | None,
        calendar: str | None,
        absent: str | None,
        cumulative: bool = False,
        repeats: str | None = None,
        totals: str | None = None,
    ) -> "Options":
        return cls(
            column or None,
            state or None,
            date or None,
            _pairs(where or {}),
            _one_of("the calendar", calendar, list(CALENDARS)),
            _one_of("absent", absent, ["missing", "zero"]),
            _one_of("cumulative", cumulative, ["true", "false"]) == "true",  # `-p` gives it as text
            _one_of("repeats", repeats, ["add", "first", "last"]),
            _one_of("totals", totals, ["take", "skip", "add"]),
        )


def _one_of(name: str, value: object, choices: list[str]) -> str | None:
    word = str(value).casefold() if value else None
    if word not in (None, *choices):
        raise InputError(f"{name} is {quoted(word)}. Use {', '.join(choices[:-1])} or {choices[-1]}.")
    return word


def choose(grid: Grid, roles: list[Role], options: Options, private: bool) -> Chosen:
    """The cells that --where and --state ask for. If `private`, a message shows no patient's cell."""
    chosen: Chosen = {}
    for name, value in options.where:
        at = position(grid.header, name)
        grid.refuse_formulas([at])
        if not (cells := _matching(grid, roles, at, value)):
            if private and not grid.words(at).intersection(PLACES):
                raise InputError(f"no row has that value in {grid.name(at)}{_some_labels(grid, at, True)}.")
            raise unknown(f"value of {grid.name(at)},", value, sorted(filter(None, grid.distinct(at).index)))
        chosen.setdefault(at, set()).update(cells)
    is_placed = any(area_key(value) == area_key(options.state or "") for _, value in options.where)
    if options.state and not is_placed:
        for at, cells in _state(grid, roles, options.state, private).items():
            chosen[at] = chosen.get(at, cells) & cells
    if not selected(grid, chosen).any():
        raise InputError(f"no row has all the values asked for in {name_columns(grid.header, chosen)}.")
    _enter_unchosen(grid, chosen, private)
    return chosen


def _enter_unchosen(grid: Grid, chosen: Chosen, private: bool) -> None:
    """Put the rows that were not chosen in the account, with the values that they have."""
    for at, cells in chosen.items():
        is_chosen = grid.cells[at].isin(cells)
        others = grid.cells[at][~is_chosen]
        sizes = others[~pd.Index(grid.lines[others.index]).duplicated()].value_counts()
        names = {cell: quoted(cell, 40) for cell in shown_values(grid, at, private)} | {"": "blank"}
        shown = {name: sizes[cell] for cell, name in names.items() if sizes.get(cell)}
        values = [f"{name} ({rows:,})" for name, rows in shown.items()]
        if hidden := sizes.sum() - sum(shown.values()):
            values.append(f"values that are not shown ({hidden:,})")
        grid.ledger.leave_out(others.index, f"with another value in {grid.name(at)}: {', '.join(values)}")
        grid = grid.keep(is_chosen)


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
    spellings = (wanted, f"{wanted}.", f"{wanted}.0")  # a full stop; a spreadsheet's way with whole numbers
    return {cell for cell in grid.distinct(at).index if label_key(cell, roles[at]) in spellings}


def _state(grid: Grid, roles: list[Role], state: str, private: bool) -> Chosen:
    def rank(at: int) -> int:
        return next((index for index, word in enumerate(PLACES) if word in grid.words(at)), len(PLACES))

    places = sorted((at for at, role in enumerate(roles) if role is Role.PLACE), key=rank)
    if not places:
        holder = next((at for at in range(len(roles)) if _matching(grid, roles, at, state)), None)
        mend = "Leave out --state" if holder is None else f"Add {where_flag(grid, holder, state)}"
        raise InputError(
            f"there is no column of states in which to find {quoted(state)}. The columns are "
            f"{name_columns(grid.header)}. {mend}."
        )
    holders = {at: cells for at in places if (cells := _matching(grid, roles, at, state))}
    if is_surely_total(state) and all(cells <= total_labels(grid, at) for at, cells in holders.items()):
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


def _some_labels(grid: Grid, at: int, private: bool) -> str:
    shown = shown_values(grid, at, private)
    return f" ({listed([quoted(cell, 40) for cell in shown], 8)})" if shown else ""


def needs_choice(grid: Grid, at: int, problem: str, private: bool = False) -> InputError:
    """An error for a column whose values cannot be added up, with the flag that picks one."""
    shown = shown_values(grid, at, private)
    likely = [cell for cell in shown if _LIKELY_CHOICE.match(cell)]
    if not shown:
        return InputError(f"column {grid.name(at)} {problem}. Choose one of its values with --where.")
    example = where_flag(grid, at, (likely + shown)[0])
    blanks = ', with "" for the blank cells' if "" in grid.distinct(at).index else ""
    return InputError(
        f"column {grid.name(at)} {problem}{_some_labels(grid, at, private)}. Choose one, as in {example}. "
        f"Repeat the flag to add up several values or all{blanks}."
    )


def refuse_several_diseases(grid: Grid, roles: list[Role], chosen: Chosen, private: bool) -> None:
    columns = [at for at, role in enumerate(roles) if role is Role.DISEASE]
    if not chosen.keys() & set(columns):
        for at in columns:
            labels = [cell for cell in grid.distinct(at).index if not is_empty(cell)]
            if len({disease_in(cell) or area_key(cell) for cell in labels}) > 1:
                raise needs_choice(grid, at, "names several diseases", private)
