"""Dates that can be read, and yet may not be the ones that were meant."""

import re
from collections.abc import Iterable, Mapping
from datetime import date

import pandas as pd

from lassa_engine.errors import InputError

_CONVERTED = re.compile(r"\d{4}-\d\d-\d\d|\d{5}")  # how a spreadsheet's own dates reach us
_TYPED = re.compile(r"\d\d?[-/.]\d\d?[-/.]\d{2,4}")
_LAST_MONTH = 12
_TOO_MANY_FOR_CHANCE = 8  # so many dates all fall on days 1 to 12 less than once in a thousand times
_UTC_TIME = re.compile(r"(\d\d?):\d\d(?::[\d.]+)? ?(?:Z|UTC|GMT|\+00(?::?00)?)$", re.IGNORECASE)


def check_half_converted(days: Mapping[str, int], column: str, notes: list[str]) -> None:
    """Excel, set for another country, swaps day and month where it can, and leaves the rest as text."""
    converted = [date.fromordinal(day) for cell, day in days.items() if _CONVERTED.fullmatch(cell)]
    typed = [date.fromordinal(day) for cell, day in days.items() if _TYPED.fullmatch(cell)]
    if any(day.day > _LAST_MONTH for day in converted) or all(day.day <= _LAST_MONTH for day in typed):
        return
    swapped = [date(day.year, day.day, day.month) for day in converted]
    if swapped == converted:
        return
    problem = (
        f"{column} mixes dates in text with converted ones, none of which is after the 12th of a month. "
        "Excel may have swapped their day and month."
    )
    if len(converted) >= _TOO_MANY_FOR_CHANCE or _span(swapped + typed) <= _span(converted + typed):
        raise InputError(f"{problem} Import the column again as text, or write every date like 2024-01-29.")
    notes.append(f"Check the file: {problem}")


def _span(days: list[date]) -> int:
    return (max(days) - min(days)).days


def note_universal_time(cells: Iterable[str], column: str, notes: list[str]) -> None:
    times = filter(None, map(_UTC_TIME.search, cells))
    if any(int(time[1]) for time in times):
        notes.append(
            f"The times in {column} are in UTC, and each row went to its day in UTC. Midnight in Nigeria is "
            "23:00 UTC on the day before, so a Monday's cases may be a week early. If so, write local dates."
        )


def in_future(days: pd.Series) -> pd.Series:
    """Which days are after tomorrow, which has already begun in some time zones."""
    return days > date.today().toordinal() + 1
