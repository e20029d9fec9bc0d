"""Which cells a message may show. A patient's details are never among them."""

import difflib
import re

from lassa_tools.surveillance.counts.cells import plain
from lassa_tools.surveillance.counts.columns import PLACES, vocabulary
from lassa_tools.surveillance.counts.grid import Grid
from lassa_tools.surveillance.counts.labels import NIGERIAN_STATES, SEXES, STATUSES, area_key, disease_in

_OF_ONE_PERSON = vocabulary("patient surname firstname lastname fullname initials phone address birth dob")
_OF_ONE_CASE = vocabulary("name names id uuid no number age date contact village note notes comment remarks")
_COMMON_WORDS = STATUSES | SEXES | vocabulary(
    "a an by of not non no yes y n true false case cases lab laboratory pcr rt igm test tested result epi "
    "link linked clinical clinically unconfirmed detected reactive pending awaiting unknown unk na other "
    "classified indeterminate inconclusive invalid rejected ve alive dead died deceased recovered "
    "discharged fever virus disease"
)  # fmt: skip
_FEWEST_PATIENTS = 3  # a value that fewer rows share could be one patient's own
_MISSPELT = 0.8  # how like a status a word must be, by difflib's ratio
_MOST_VALUES = 40  # Nigeria's states, and a few more
_LONG_NUMBER = re.compile(r"(\d\D*){5}")  # a date, an id or a telephone number


def shown_values(grid: Grid, at: int, private: bool) -> list[str]:
    """The values of a column that may be shown, commonest first. `private` is for a line list."""
    name = grid.words(at)
    is_area = bool(name.intersection(PLACES)) and not name & {"address", "village"}
    is_personal = bool(name & _OF_ONE_PERSON or name == {"name"} or (private and name & _OF_ONE_CASE))

    def is_shown(cell: str, rows: int) -> bool:
        if _is_common(cell):
            return True
        if private and _LONG_NUMBER.search(cell):
            return False
        is_code = len(cell.removesuffix(".0")) == 1
        return is_area or (not is_personal and (not private or is_code or rows >= _FEWEST_PATIENTS))

    sizes = grid.distinct(at).iloc[:_MOST_VALUES]
    return [cell for cell, rows in sizes.items() if cell and is_shown(cell, rows)]


def _is_common(cell: str) -> bool:
    """Whether the cell is a state, or has only the words that classify cases."""

    def is_common_word(word: str) -> bool:
        is_misspelt = difflib.get_close_matches(word, STATUSES, 1, _MISSPELT)
        return word in _COMMON_WORDS or bool(disease_in(word) or is_misspelt)

    parts = re.findall(r"[^\W_]+", plain(cell))
    is_state = area_key(cell) in NIGERIAN_STATES
    return is_state or (bool(parts) and all(map(is_common_word, parts)))
