"""Find the table in a text file or workbook, and tell from its header what each column holds."""

import re
import unicodedata
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from lassa_core.errors import InputError, quoted, unknown
from lassa_core.reading import Table, read_table

_TIME = {"date", "day", "week", "wk", "year", "yr", "period", "time"}
_START = {"start", "starts", "starting", "begin", "beginning", "commencing", "min", "from"}
_END = {"end", "ends", "ending", "ended", "max", "to"}
_ISSUED = {"report", "reported", "published", "publication", "updated", "entry"}
_FILLER = {"epi", "epid", "epidemiological", "iso", "calendar", "reporting"}
_FILLER |= {"of", "the", "no", "num", "number"}
_PLACES = ("state", "states", "province", "region", "location", "area", "district", "county", "lga")
_CASES = {"cases", "case", "count", "counts", "incidence", "positive", "positives"}
_NOT_CASES = {"death", "deaths", "died", "fatality", "cfr", "rate", "percent", "hcw", "hcws"}
_NOT_CASES |= {"states", "lgas", "not", "non", "negative"}
_UNCONFIRMED = {"suspected", "susp", "suspect", "probable", "prob", "unconfirmed"}
_CUMULATIVE = {"cumulative", "cum", "cumul", "ytd", "running"}
# Any other word in a count's name, such as "male" or "discharged", may mark a subgroup.
_PLAIN = (
    _CASES | _UNCONFIRMED | _FILLER | {"confirmed", "conf", "new", "weekly", "daily", "total", "all", "n"}
)
_PLAIN |= {
    "lassa",
    "fever",
    "lf",
    "lab",
    "laboratory",
    "pcr",
    "reported",
    "this",
    "current",
    "per",
    "in",
    "week",
}
_WANTED = "a date (or a year and a week) and a count of cases"


def words(name: str) -> list[str]:
    """`ConfCases`, `conf_cases` and `CONF. CASES` are the same two words."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", name)).casefold()
    return re.findall(
        r"epi(?=w|y)|iso|date|week(?!ly)|year|conf(?=cases)|[^\W_]+?(?=cases|date|week|\b|_)", spaced
    )


def folded(name: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).casefold())


@dataclass(frozen=True)
class Columns:
    """Positions in the header. `time` is (date,), (year, week) or (year, month, day)."""

    time: tuple[int, ...]
    count: int
    place: int | None
    to_midweek: int  # days from a weekly row's date to the middle of its week


def find_columns(header: list[str], column: str | None) -> Columns:
    time = _time_columns(header)
    named = [set(words(name)) - {"name", "of", "reporting"} for name in header]
    place = next((named.index({word}) for word in _PLACES if {word} in named), None)
    others = [index for index, name in enumerate(header) if name and index not in (*time, place)]
    if column:
        best = [index for index in others if folded(header[index]) == folded(column)]
        if not best:
            raise unknown("column", column, [header[index] for index in others])
    else:
        top = max((_preference(header[index]) for index in others), default=0)
        best = [index for index in others if _preference(header[index]) == top]
        if best and not set(words(header[best[0]])) <= _PLAIN:
            plain = [index for index in others if set(words(header[index])) <= _PLAIN]
            best += [index for index in plain if _preference(header[index]) >= 1 and index not in best]
    if len(best) != 1:
        names = ", ".join(quoted(header[index], 40) for index in best[:40]) or "none"
        raise InputError(f"cannot tell which column holds the cases ({names}). Name one with --column.")
    if _is_cumulative(header[best[0]]):
        raise InputError(f"column {quoted(header[best[0]])} is cumulative. Give the new cases of each week.")
    to_midweek = 3 if named[time[0]] & _START else -3 if named[time[0]] & _END else 0
    return Columns(time, best[0], place, to_midweek)


def _is_cumulative(name: str) -> bool:
    return bool(set(words(name)) & _CUMULATIVE) or folded(name).endswith(("todate", "sofar"))


def _preference(name: str) -> float:
    """Confirmed cases, then plain cases, then suspected ones, then a bare total; 0 for anything else."""
    parts = set(words(name))
    if parts & _NOT_CASES or "%" in name or len(parts) > 6:
        return 0
    if _is_cumulative(name):
        return 0.5
    nudge = 0.2 * bool(parts & {"new", "weekly"}) - 0.2 * ("total" in parts) - 0.5 * bool(parts - _PLAIN)
    if parts & _UNCONFIRMED:
        return 2 + nudge - 0.1 * bool(parts & {"probable", "prob"})
    if parts & {"confirmed", "conf"}:
        return 4 + nudge
    return 3 + nudge if parts & _CASES else float(parts in ({"total"}, {"value"}, {"n"}))


def _time_columns(header: list[str]) -> tuple[int, ...]:
    named = [set(words(re.sub(r"\(.*\)", "", name))) - _FILLER for name in header]

    def first(*choices: set[str]) -> tuple[int, ...]:
        return next(((named.index(choice),) for choice in choices if choice in named), ())

    year, week = first({"year"}, {"yr"}), first({"week"}, {"wk"}, {"year", "week"})
    dates = [
        index
        for index, parts in enumerate(named)
        if ("date" in parts and len(parts) <= 3)
        or (parts & (_START | _END) and parts <= _TIME | _START | _END)
    ]
    dates.sort(key=lambda index: (bool(named[index] & _ISSUED), not named[index] & _START))
    if year and week and (not dates or named[dates[0]] & _ISSUED):
        return year + week
    split_date = year + first({"month"}) + first({"day"})
    if not dates and len(split_date) == 3:
        return split_date
    return tuple(dates[:1]) or week or first({"day"}, {"period"}, {"time"})


def open_table(path: Path, state: str | None) -> tuple[Table, str, str]:
    """The table, the titles above it, and the name of its sheet if it is in a workbook."""
    above: list[str] = []

    def is_header(cells: list[str], strict: bool) -> bool:
        time = _time_columns(cells)
        rest = [cell for index, cell in enumerate(cells) if cell and index not in time]
        if time and rest and (any(map(_preference, rest)) if strict else not rest[0][0].isdigit()):
            return True
        above.extend(cells)
        return False

    judges = [lambda cells: is_header(cells, True), lambda cells: is_header(cells, False)]
    if _is_workbook(path):
        sheet, table = _sheet(path, judges, state)
        return table, " ".join([sheet, *above]), sheet
    try:
        table = read_table(path, judges[0], _WANTED)
    except InputError:
        table = read_table(path, judges[1], _WANTED)
    return table, " ".join(above), ""


def _is_workbook(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            mark = file.read(4)
    except OSError:
        return False  # the text reader says why
    if mark == b"\xd0\xcf\x11\xe0":
        raise InputError("this is an old or password-protected Excel file. Save it as plain .xlsx or CSV.")
    return mark == b"PK\x03\x04"


def _sheet(path: Path, judges: list[Callable[[list[str]], bool]], state: str | None) -> tuple[str, Table]:
    sheets = _read_workbook(path)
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
                "or name a state's sheet with --state."
            )
    raise InputError(f"no sheet has a header row with {_WANTED}, and rows below it. Add one.")


def _read_workbook(path: Path) -> dict[str, list[tuple[int, list[str]]]]:
    import openpyxl  # slow to import, and most files are text

    sheets = {}
    try:
        with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
            for sheet in openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()  # some programs record a wrong size
                rows = (["" if cell is None else str(cell).strip() for cell in row] for row in sheet.values)
                sheets[sheet.title] = [(line, cells) for line, cells in enumerate(rows, 1) if any(cells)]
    except Exception:  # openpyxl passes on whatever its zip and XML readers raise
        raise InputError("this is not a readable .xlsx workbook. Save it again as .xlsx or CSV.") from None
    return sheets
