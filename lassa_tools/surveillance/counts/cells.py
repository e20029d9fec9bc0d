"""Dates, weeks and counts as people type them. Each function takes a column's distinct cells."""

import math
import re
import shlex
import unicodedata
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from lassa_engine.errors import InputError, quoted

BLANK = -1.0  # an empty cell or a dash; NaN is a cell that says "not available"
UNSAVED = "formula with no stored result"  # stands for such a cell of a workbook
_UNREPORTED = {
    UNSAVED,
    "na",
    "n/a",
    "n.a.",
    "#n/a",
    "<na>",
    "nan",
    "null",
    "none",
    "nr",
    "nd",
    "?",
    ".",
    "missing",
    "unknown",
}
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CLOCK = re.compile(r"[Tt ,]+\d{1,2}:\d\d.*")
_SPELLED_OUT = re.compile(r"\d(\.\d+)?e\+\d\d")  # a week number in a cell formatted as scientific
_WEEK = r"(?:epi)?[ -]?(?:w|wk|week)[ .-]?"
_EXCEL_DAY_ZERO = date(1899, 12, 30).toordinal()
_MONTH_OR_YEAR = re.compile(r"\d{4}([-/ ]?[mq]?\d\d?)?|([a-z]{3,9}|\d\d?)[-/ ]\d{4}|[a-z]{3}-\d\d")
_NUMBER = re.compile(r"[-+(<>]? ?\d[\d,. '\u2019]*(e[+-]?\d+)?[)%*]?|nil")
CALENDARS = {"iso": "ISO", "mmwr": "MMWR"}


class CellError(InputError):
    """A wrong cell. It keeps the parts of its message, so that a patient's cell can be left out."""

    def __init__(self, lines: list[int], cell: str, problem: str) -> None:
        super().__init__(f"{name_rows(lines)}: {quoted(cell)} {problem}")
        self.lines, self.problem = lines, problem


def plain(cell: str) -> str:
    """Lower case with ASCII digits, spaces and dashes, and without a spreadsheet's marks for text."""
    text = re.sub("[\u2010-\u2015\u2212]", "-", unicodedata.normalize("NFKC", cell).casefold())
    return re.sub(r"\s+", " ", re.sub("[\u200b-\u200f\u2060]", "", text)).strip("'=\" ")


def without_clock(cell: str) -> str:
    return _CLOCK.sub("", cell)


def is_empty(cell: str) -> bool:
    """Whether the cell is blank, a dash or a word for "not available"."""
    text = plain(cell)
    return not text.strip("-") or text in _UNREPORTED


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(plain(cell)))


def is_week(cell: str) -> bool:
    return _year_and_week(plain(cell), names_weeks=False) is not None


def is_date(cell: str) -> bool:
    return any(_day(plain(cell), order) for order in ("dmy", "mdy", "ymd"))


def parse_counts(rows: Mapping[str, list[int]], separator: str) -> dict[str, float]:
    """The count in each distinct cell. `rows` says where each cell is."""
    texts = {cell: plain(cell) for cell in rows}
    three_decimals = all(re.search("[.,]000$", text) for text in texts.values() if text[:1].isdigit())
    counts = {}
    for cell, text in texts.items():
        if not text.strip("-") or text in _UNREPORTED:
            counts[cell] = math.nan if text in _UNREPORTED else BLANK
            continue
        grouped = re.fullmatch(r"([1-9]\d{0,2}([,. '\u2019])\d{3}(\2\d{3})*)((?!\2)[.,]0+)?", text)
        if grouped and (grouped[4] or not three_decimals):
            if (
                grouped[2] == "."
                and not (grouped[3] or grouped[4])
                and (separator != ";" or text.endswith("000"))
            ):
                raise CellError(rows[cell], cell, "could be a decimal or thousands. Write it like 1234.")
            text = grouped[1].replace(grouped[2], "")
        text = "0" if text == "nil" else text.replace(",", ".")
        if re.fullmatch(r"- ?[\d. ]*[1-9][\d. ]*|\(\d+\)", text):
            lines = sorted(
                line for other in rows if re.match(r"[-(] ?\d", texts[other]) for line in rows[other]
            )
            raise CellError(
                lines, cell, "is a negative count. Take a correction off the week that it corrects."
            )
        if not re.fullmatch(r"[+-]?\d+\.?\d*(e\+?\d\d?)?", text) or float(text) % 1 or float(text) > 1e12:
            raise CellError(
                rows[cell], cell, "is not a count. Write a whole number, or NA if there was no report."
            )
        counts[cell] = abs(float(text))
    return counts


def parse_days(
    rows: Mapping[str, list[int]], names_weeks: bool, calendar: str = "iso"
) -> tuple[dict[str, int], bool]:
    """The day (as an ordinal) in each distinct cell, and whether the cells are numbered weeks."""
    if not rows:
        return {}, False
    texts = {cell: _SPELLED_OUT.sub(lambda found: f"{float(found[0]):.10g}", plain(cell)) for cell in rows}
    weeks = {cell: _year_and_week(text, names_weeks) for cell, text in texts.items()}
    if any(weeks.values()):
        return {cell: _monday(week, calendar, cell, rows[cell]) for cell, week in weeks.items()}, True
    readings = {
        order: {cell: _day(text, order) for cell, text in texts.items()} for order in ("dmy", "mdy", "ymd")
    }
    for cell in rows:
        if not any(days[cell] for days in readings.values()):
            problem = "is not a date. Write it like 2024-01-29, or give a year and a week."
            if _MONTH_OR_YEAR.fullmatch(texts[cell]):
                problem = "looks like a month or a year, which cannot be split into weeks. Give each week."
            if _year_and_week(texts[cell], names_weeks=True):
                problem += " If 202405 means week 5, say so with --calendar iso or --calendar mmwr."
            raise CellError(rows[cell], cell, problem)
    whole = {order: days for order, days in readings.items() if all(days.values())}
    if not whole:
        first, second = (next(cell for cell in rows if not readings[order][cell]) for order in ("mdy", "dmy"))
        problem = (
            f"has its day first, but row {rows[second][0]} has its month first. Write both like 2024-01-29."
        )
        raise CellError([rows[first][0], rows[second][0]], first, problem)
    # 06-01-20 could have its year at either end, but the wrong end scatters the rows over decades.
    spans = {order: max(days.values()) - min(days.values()) for order, days in whole.items()}
    if spans.get("ymd", math.inf) < min(spans.get(order, math.inf) for order in ("dmy", "mdy")):
        return whole["ymd"], False
    days, *rivals = [whole[order] for order in ("dmy", "mdy") if order in whole]
    if unclear := [cell for cell in rows if rivals and rivals[0][cell] != days[cell]]:
        problem = "is ambiguous: the day or the month could be first. Write dates like 2024-01-29."
        raise CellError(sorted(line for cell in unclear for line in rows[cell]), unclear[0], problem)
    return days, False


def _year_and_week(text: str, names_weeks: bool) -> tuple[int, int] | None:
    if found := re.fullmatch(rf"(\d\d|\d{{4}})(?:\.0+)?[ ,/_-]*(?:{_WEEK})+(\d\d?)(?:\.0+|-1)?", text):
        return int(found[1]), int(found[2])
    if found := re.fullmatch(rf"{_WEEK}(\d\d?)(?:[ ,/_-]+| of )(\d\d|\d{{4}})", text):
        return int(found[2]), int(found[1])
    if names_weeks and (found := re.fullmatch(r"(\d{4})(?:[ /_-]|(?=\d\d))(\d\d?)", text)):
        return int(found[1]), int(found[2])
    return None


def _monday(week: tuple[int, int] | None, calendar: str, cell: str, lines: list[int]) -> int:
    if week is None:
        raise CellError(lines, cell, "is not a year and a week. Give both on every row, like 2024 and 5.")
    year = _full_year(week[0])
    if _has_week(year, week[1], calendar):
        return first_monday(year, calendar) + 7 * (week[1] - 1)
    other = "mmwr" if calendar == "iso" else "iso"
    mend = f"Try --calendar {other}" if _has_week(year, week[1], other) else "Renumber it"
    problem = f"{year} has no {CALENDARS[calendar]} week {week[1]}. {mend}, or give each week's date."
    raise CellError(lines, cell, f"does not exist: {problem}")


def _has_week(year: int, week: int, calendar: str) -> bool:
    if not 1 < year < 9999:
        return False
    return 1 <= week <= (first_monday(year + 1, calendar) - first_monday(year, calendar)) // 7


def first_monday(year: int, calendar: str) -> int:
    """The Monday of week 1, which holds 4 January. ISO weeks start on Monday, and MMWR weeks on Sunday."""
    return monday_of(date(year, 1, 4).toordinal(), calendar)


def monday_of(days: Any, calendar: str = "iso") -> Any:
    """The Monday in the week of a day, or of each of an array of days."""
    return days - days % 7 + 1 if calendar == "mmwr" else days - (days - 1) % 7


def _full_year(year: int) -> int:
    return year if year > 99 else year + (2000 if year < 69 else 1900)


def _day(text: str, order: str) -> int:
    """The ordinal of a date, read in `order` where it does not show its own; 0 if it is no date."""
    if re.fullmatch(r"[2-6]\d{4}([.,]\d+)?", text):
        return _EXCEL_DAY_ZERO + int(text[:5])
    text = re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", without_clock(text))
    numbers = re.findall(r"\d+", text)
    months = [_MONTHS.index(word[:3]) + 1 for word in re.findall("[a-z]{3,}", text) if word[:3] in _MONTHS]
    if (
        len(numbers) + len(months) != 3
        or len(months) > 1
        or any(len(part) not in (1, 2, 4) for part in numbers)
    ):
        return 0
    if months:
        numbers.insert(1, str(months[0]))
    order = "ymd" if len(numbers[0]) == 4 else "dmy" if months else order
    year, month, day = (numbers[order.index(letter)] for letter in "ymd")
    try:
        return date(_full_year(int(year)), int(month), int(day)).toordinal() if len(year) > 1 else 0
    except ValueError:
        return 0


def name_rows(lines: list[int]) -> str:
    return f"{'rows' if len(lines) > 1 else 'row'} {listed(lines)}"


def name_weeks(days: Iterable[int]) -> str:
    """The weeks that hold these days, by their Mondays."""
    mondays = [date.fromordinal(day) for day in sorted({monday_of(int(day)) for day in days})]
    return f"the {'weeks' if len(mondays) > 1 else 'week'} of {listed(mondays)}"


def listed(items: list, most: int = 6) -> str:
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + more


def typed(text: str) -> str:
    """The text as one would type it in a shell, which must expand nothing in it."""
    if re.fullmatch(r"\w[\w.-]*", text):
        return text
    text = " ".join(text.split())[:100]
    return shlex.quote(text) if re.search(r'[$`"\\!]', text) else f'"{text}"'
