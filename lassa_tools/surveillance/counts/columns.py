"""Find the table in a text file or workbook, and tell from its header where the dates and counts are."""

import re
import unicodedata
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from lassa_engine.errors import InputError, quoted, unknown
from lassa_engine.reading import Table, read_table
from lassa_tools.surveillance.counts.cells import is_date, is_number, is_week, listed, typed
from lassa_tools.surveillance.counts.workbooks import is_workbook, read_workbook


def vocabulary(text: str) -> frozenset[str]:
    return frozenset(text.split())


_TIME = vocabulary("date day week wk year yr period time")
_START = vocabulary("start starts starting begin beginning commencing min from")
_END = vocabulary("end ends ending ended max to")
_ISSUED = vocabulary("report reported published publication updated entry as version issue")
_ISSUED |= vocabulary("forecast reference origin")
_FILLER = vocabulary("epi epid epidemiological iso mmwr cdc calendar reporting of the no num number")
PLACES = ("state", "states", "province", "region", "location", "area", "district", "county", "lga")
_CASES = vocabulary("cases case count counts incidence positive positives")
_NOT_CASES = vocabulary("death deaths died fatality cfr rate percent hcw hcws states lgas not non negative")
_UNCONFIRMED = vocabulary("suspected susp suspect probable prob unconfirmed")
_CUMULATIVE = vocabulary("cumulative cum cumul ytd running")
# Any other word in a count's name, such as "male" or "discharged", may mark a subgroup.
_PLAIN = _CASES | _UNCONFIRMED | _FILLER | vocabulary("confirmed conf new weekly daily total all n")
_PLAIN |= vocabulary("lassa fever lf lab laboratory pcr reported this current per in week")
_BARE = vocabulary("total value n observation national nigeria")
_MOST_EXAMPLES = 3
_WANTED = "a date (or a year and a week) and a count of cases, or a date for each case"

_Judge = Callable[[list[str]], bool]


def words(name: str) -> list[str]:
    """`ConfCases`, `conf_cases` and `CONF. CASES` are the same two words."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", name)).casefold()
    return re.findall(
        r"(?:epi|mmwr)(?=w|y)|iso|date|week(?!ly)|year|of(?=year|onset|birth)|conf(?=cases)"
        r"|(?:period|case|patient)(?=id\b|name\b|code\b)|[^\W_]+?(?=cases|date|week|\b|_)",
        spaced,
    )


def folded(name: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).casefold())


def name_columns(header: list[str], positions: Collection[int] | None = None) -> str:
    names = [name for at, name in enumerate(header) if name and (positions is None or at in positions)]
    return listed([quoted(name, 40) for name in names], 40) or "none"


def position(header: list[str], name: str) -> int:
    """Where the column that the user named is."""
    exact = [at for at, own in enumerate(header) if own == name]
    found = exact or [at for at, own in enumerate(header) if own and folded(own) == folded(name)]
    if not found:
        raise unknown("column", name, filter(None, header))
    if len(found) > 1:
        raise InputError(f"{len(found)} columns are named {quoted(name)}. Give each a name of its own.")
    return found[0]


@dataclass(frozen=True)
class Columns:
    """Positions in the header. `time` is (date,), (year, week) or (year, month, day)."""

    time: tuple[int, ...]
    count: int
    place: int | None
    to_midweek: int  # days from a weekly row's date to the middle of its week


def find_columns(
    header: list[str],
    column: str | None,
    date: str | None = None,
    labels: Collection[int] = (),
    *,
    time: tuple[int, ...] = (),
    cumulative: bool = False,
) -> Columns:
    """The columns of a table of counts. Those in `labels` hold no counts, whatever their names."""
    time = time or time_columns(header, date)
    named = [set(words(name)) - {"name", "of", "reporting"} for name in header]
    place = next((named.index({word}) for word in PLACES if {word} in named), None)
    others = [at for at, name in enumerate(header) if name and at not in (*time, place, *labels)]
    count = position(header, column) if column else _count_column(header, others, cumulative)
    if count in time:
        raise InputError(f"column {quoted(header[count])} holds the dates. Leave out --column.")
    if is_cumulative(header[count]) and not cumulative:
        raise InputError(f"column {quoted(header[count])} is cumulative. Add --cumulative.")
    return Columns(time, count, place, days_to_midweek(header[time[0]]))


def days_to_midweek(name: str) -> int:
    """From the dates in a column with this name, if it says that they start or end a week."""
    parts = set(words(name))
    return 3 if parts & _START else -3 if parts & _END else 0


def _count_column(header: list[str], candidates: list[int], cumulative: bool) -> int:
    if not candidates:
        raise InputError(
            f"none of the columns ({name_columns(header)}) holds counts. Write them as whole numbers under "
            "the name 'cases'. If each row is one case, add a column 'case id'."
        )
    names = {at: header[at] for at in candidates}
    if cumulative:
        names = _running_totals(names)
    top = max(map(preference, names.values()))
    best = [at for at, name in names.items() if preference(name) == top]
    if not is_plain_count(names[best[0]]):
        best += [at for at, name in names.items() if is_plain_count(name) and at not in best]
    if _UNCONFIRMED.intersection(words(names[best[0]])) or not is_plain_count(names[best[0]]):
        running = _running_totals({at: name for at, name in names.items() if is_cumulative(name)})
        best += [
            at for at, name in running.items() if preference(name) > preference("cases") and at not in best
        ]
    if len(best) > 1:
        raise which_column(
            header, f"cannot tell which column holds the cases ({name_columns(header, best)})", best
        )
    return best[0]


def _running_totals(names: dict[int, str]) -> dict[int, str]:
    """The columns likeliest to hold them, each under its name without the word "cumulative"."""
    marked = {at: name for at, name in names.items() if is_cumulative(name) and preference(name)}
    totals = {at: name for at, name in names.items() if "total" in words(name) and preference(name)}
    dropped = _CUMULATIVE | {"year", "to", "date", "so", "far"}
    return {
        at: " ".join(word for word in words(name) if word not in dropped) if marked else name
        for at, name in (marked or totals or names).items()
    }


def which_column(header: list[str], problem: str, candidates: list[int]) -> InputError:
    """An error for columns that could each hold the counts, with the flags that pick one."""
    ranked = sorted(candidates, key=lambda at: ("lassa" not in words(header[at]), -preference(header[at])))
    flags = " or ".join(f"--column {typed(header[at])}" for at in ranked[:_MOST_EXAMPLES])
    return InputError(
        f"{problem}. Name the counts, as in {flags}. If each row is one case, add a column 'case id'."
    )


def is_cumulative(name: str) -> bool:
    return bool(set(words(name)) & _CUMULATIVE) or folded(name).endswith(("todate", "sofar"))


def is_plain_count(name: str) -> bool:
    return set(words(name)) <= _PLAIN and preference(name) >= 1


def preference(name: str) -> float:
    """Confirmed cases, then plain cases, then suspected ones, then a bare total; 0 for anything else."""
    parts = set(words(name))
    if parts & _NOT_CASES or "%" in name or len(parts) > 6:
        return 0
    if is_cumulative(name):
        return 0.5
    nudge = 0.2 * bool(parts & {"new", "weekly"}) - 0.2 * ("total" in parts) - 0.5 * bool(parts - _PLAIN)
    if parts & _UNCONFIRMED:
        return 2 + nudge - 0.1 * bool(parts & {"probable", "prob"})
    if parts & {"confirmed", "conf"}:
        return 4 + nudge
    return 3 + nudge if parts & _CASES else float(len(parts) == 1 and parts <= _BARE)


def _time_words(name: str) -> set[str]:
    return set(words(re.sub(r"\(.*\)", "", name))) - _FILLER


def is_time(name: str) -> bool:
    """Whether a column with this name says when, and no more."""
    parts = _time_words(name)
    return bool(parts) and parts <= _TIME | _START | _END | {"month"}


def is_issued(name: str) -> bool:
    """Whether a column with this name says when a report came out."""
    return bool(_time_words(name) & _ISSUED)


def time_columns(header: list[str], date: str | None = None) -> tuple[int, ...]:
    """The columns that date a row: the one that `date` names (a week with its year), or the likeliest."""
    named = [_time_words(name) for name in header]

    def first(*choices: set[str]) -> tuple[int, ...]:
        return next(((named.index(choice),) for choice in choices if choice in named), ())

    year, week = first({"year"}, {"yr"}), first({"week"}, {"wk"}, {"year", "week"})
    if date:
        chosen = position(header, date)
        is_week_number = named[chosen] & {"week", "wk"} and not named[chosen] & (_START | _END | {"date"})
        year = year or tuple(at for at, parts in enumerate(named) if "year" in parts and at != chosen)[:1]
        return (*year, chosen) if is_week_number else (chosen,)
    dates = [
        at
        for at, parts in enumerate(named)
        if ("date" in parts and len(parts) <= 3)
        or (parts & (_START | _END) and parts <= _TIME | _START | _END)
    ]
    dates.sort(key=lambda at: (bool(named[at] & _ISSUED), not named[at] & _START, not is_time(header[at])))
    if year and week and (not dates or named[dates[0]] & _ISSUED):
        return year + week
    split_date = year + first({"month"}) + first({"day"})
    if not dates and len(split_date) == 3:
        return split_date
    other = first({"day"}, {"period"}, {"time"}, {"time", "period"}, {"period", "id"}, {"period", "name"})
    of_a_case = [at for at, parts in enumerate(named) if parts & {"date", "onset"} and len(parts) <= 6]
    return tuple(dates[:1]) or week or other or tuple(of_a_case[:1])


def rival_dates(header: list[str], time: tuple[int, ...]) -> list[int]:
    """The columns that date events, such as onset and admission, if the chosen one is among them."""
    events = [
        at
        for at, parts in enumerate(map(_time_words, header))
        if "date" in parts and not parts & (_ISSUED | _START | _END) and not is_time(header[at])
    ]
    return events if time[0] in events else []


def end_column(header: list[str], start: int) -> int | None:
    """The column that ends the periods which `start` begins."""
    if not _time_words(header[start]) & _END:
        own = _time_words(header[start]) | _TIME | _END
        for at, parts in enumerate(map(_time_words, header)):
            if parts & _END and parts <= own:
                return at
    return None


def weeks_across(header: list[str]) -> list[int]:
    """The columns whose names are weeks or dates, if the table has a column for each."""
    weeks = [at for at, name in enumerate(header) if is_week(name)]
    dates = [at for at, name in enumerate(header) if is_date(name) and not re.fullmatch(r"[\d.]{5,7}", name)]
    found = weeks if len(weeks) >= 2 else dates if len(dates) >= 3 else []
    # A row of data, unlike a header, has numbers beside its dates.
    return [] if any(is_number(name) for at, name in enumerate(header) if at not in found) else found


def open_table(path: Path, state: str | None, date: str | None = None) -> tuple[Table, str, str]:
    """The table, the titles above it, and the name of its sheet if it is in a workbook."""
    above: list[list[str]] = []

    def noting(judge: _Judge) -> _Judge:
        def is_header(cells: list[str]) -> bool:
            if not (found := judge(cells)):
                above.append(cells)
            return found

        return is_header

    def titles() -> str:
        return " ".join(cell for cells in above for cell in cells)

    judges = [noting(judge) for judge in _header_judges(date)]
    if is_workbook(path):
        if found := _sheet(path, judges, state):
            return found[1], f"{found[0]} {titles()}", found[0]
    else:
        for judge in judges:
            above.clear()
            try:
                return read_table(path, judge, _WANTED), titles(), ""
            except InputError as error:
                if "no header row" not in str(error):
                    raise
    raise _no_header(above, date)


def _header_judges(date: str | None) -> list[_Judge]:
    """Tests for a header row, from the surest to the loosest."""

    def beside_dates(cells: list[str]) -> list[str] | None:
        with suppress(InputError):
            if (time := time_columns(cells, date)) and not any(map(is_date, cells)):
                return [cell for at, cell in enumerate(cells) if cell and at not in time]
        return None

    def names_counts(cells: list[str]) -> bool:
        return any(map(preference, beside_dates(cells) or []))

    def names_anything(cells: list[str]) -> bool:
        rest = beside_dates(cells)
        return bool(rest and not rest[0][0].isdigit())

    def names_dates_alone(cells: list[str]) -> bool:
        return beside_dates(cells) == [] and not re.search(r"[,;\t|]", "".join(cells))

    def is_wide(cells: list[str]) -> bool:
        has_three = sum(map(bool, cells)) > 2  # unlike "Date:, Monday" in a title
        return bool(weeks_across(cells)) or (has_three and names_anything(cells))

    return [names_counts, is_wide, names_anything, names_dates_alone]


def _no_header(rows: list[list[str]], date: str | None) -> InputError:
    # A row with a date or a number in it may be a patient's, so it is never shown.
    widest = max(rows, key=len, default=[])
    is_names = not any(is_number(cell) or re.search(r"\d[-/. ]\w+[-/. ]\d", cell) for cell in widest)
    if date and is_names and len(widest) > 1 and folded(date) not in map(folded, widest):
        return unknown("column", date, filter(None, widest))
    seen = f" The columns seem to be {name_columns(widest)}." if widest and is_names else ""
    if seen and "month" in words(" ".join(widest)):
        seen += " Counts by month cannot be split into weeks."
    below = [row for row in rows if len(row) == len(widest)] if is_names else []
    dated = [name for name, *cells in zip(*below, strict=True) if name and any(map(_is_whole_date, cells))]
    mend = "Add such a header. A week needs its year, as in 2024-W05."
    if dated and not date:
        mend = f"Name the dates, as in --date {typed(dated[0])}."
    return InputError(f"found no header row with {_WANTED}.{seen} {mend}")


def _is_whole_date(cell: str) -> bool:
    return is_week(cell) or (is_date(cell) and not cell.isdigit())


def _sheet(path: Path, judges: list[_Judge], state: str | None) -> tuple[str, Table] | None:
    sheets = read_workbook(path)
    for is_header in judges:
        tables = {}
        for name, rows in sheets.items():
            at = next((index for index, (_, cells) in enumerate(rows[:50]) if is_header(cells)), None)
            if at is not None and rows[at + 1 :]:
                tables[name] = Table(rows[at][1], iter(rows[at + 1 :]), "")
        chosen = [name for name in tables if state and folded(name) == folded(state)] or list(tables)
        if len(chosen) == 1:
            return chosen[0], tables[chosen[0]]
        if chosen:
            raise InputError(
                f"the sheets {', '.join(map(quoted, chosen))} each hold cases. Put them on one sheet, "
                f"or take one, as in --state {typed(chosen[0])}."
            )
    return None
