"""Turn a table's cells into a day, a place and a count for each row."""

import re
from collections import defaultdict

import numpy as np
import pandas as pd

from lassa_core.errors import InputError
from lassa_core.reading import Table
from lassa_tools.surveillance.counts.cells import parse_counts, parse_days
from lassa_tools.surveillance.counts.columns import Columns, folded, words

TOTAL = "total"
_TOTALS = re.compile(
    r"(grand|sub|national|nigeria|weekly)?totals?(all.*|national|nigeria|cases|\d*)|all(states)?|sum|overall"
)
_COUNTRY = {"total", "totals", "sum", "all", "overall", "national", "nationwide", "country", "nigeria", "nga"}


def place_key(name: str) -> str:
    """One key for every spelling of a state, and one for every name of the total."""
    key = folded(name)
    return TOTAL if _is_total(name) or _COUNTRY & set(words(name)) else key.removesuffix("state")


def _is_total(cell: str) -> bool:
    return bool(_TOTALS.fullmatch(folded(cell)))


def read_rows(table: Table, columns: Columns) -> tuple[pd.DataFrame, bool]:
    """Each row's day, count and place, indexed by line; and whether the days come from week numbers."""
    times, counts, places = defaultdict(list), defaultdict(list), defaultdict(list)
    width, joint = len(table.header), "-W" if len(columns.time) == 2 else "-"
    for line, cells in table.rows:
        if table.separator and any(cells[width:]) and any(cells[at][:1].isdigit() for at in columns.time):
            raise InputError(
                f"row {line} has more cells than the header. Write 1234, not 1,234, or use quotes."
            )
        cells += [""] * (width - len(cells))
        parts, count = [cells[at] for at in columns.time], cells[columns.count]
        if not all(part[:1].isdigit() for part in parts):
            is_remark = cells[0].startswith("#") or not re.search(r"\d", count + parts[-1])
            is_footnote = sum(map(bool, cells)) == 1 and not count and len(words(parts[0])) > 4
            if is_remark or is_footnote or any(map(_is_total, parts if all(parts) else cells)):
                continue
        if parts[-1] == "53" and not count and columns.place is None:
            continue  # forms print a week 53 in every year
        times[joint.join(parts)].append(line)
        counts[count].append(line)
        places["" if columns.place is None else cells[columns.place]].append(line)
    if not times:
        raise InputError("there are no dated rows below the header. Add a row for each week.")
    days, numbered = parse_days(times, "week" in words(table.header[columns.time[0]]))
    parsed: dict[str, tuple[dict, dict]] = {
        "day": (times, days),
        "count": (counts, parse_counts(counts, table.separator)),
        "place": (places, {cell: place_key(cell) for cell in places}),
        "name": (places, {cell: cell for cell in places}),
    }
    frame = {
        key: pd.Series([values[cell] for cell in lines])
        .repeat([len(group) for group in lines.values()])
        .set_axis(np.concatenate(list(lines.values())))
        .sort_index()
        for key, (lines, values) in parsed.items()
    }
    return pd.DataFrame(frame), numbered
