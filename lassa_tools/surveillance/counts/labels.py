"""Tell what each column holds, from its name and its cells, and which labels stand for a total."""

import re
from enum import Enum, auto

from lassa_tools.surveillance.counts.cells import is_date, is_empty, is_number, plain
from lassa_tools.surveillance.counts.columns import PLACES, folded, is_time, vocabulary, words
from lassa_tools.surveillance.counts.grid import Grid


class Role(Enum):
    TIME = auto()
    IDENTIFIER = auto()
    PLACE = auto()
    GROUP = auto()  # sex or age
    DISEASE = auto()
    STATUS = auto()  # confirmed, suspected, negative
    LEVEL = auto()  # nation, state, district; or year, month, week
    NUMBER = auto()
    TEXT = auto()


ADDABLE = (Role.PLACE, Role.GROUP)
NIGERIAN_STATES = vocabulary(
    "abia adamawa akwaibom anambra bauchi bayelsa benue borno crossriver delta ebonyi edo ekiti enugu fct "
    "gombe imo jigawa kaduna kano katsina kebbi kogi kwara lagos nasarawa niger ogun ondo osun oyo plateau "
    "rivers sokoto taraba yobe zamfara"
)
NIGERIAN_ZONES = vocabulary("northcentral northeast northwest southeast southsouth southwest")
SEXES = vocabulary("male female males females men women m f")
_PLACE_WORDS = frozenset(PLACES) | vocabulary(
    "loc place country zone territory jurisdiction prefecture chiefdom municipality city town village "
    "community ward facility hospital clinic site fips geo"
)
_PLACE_NAME = re.compile(r"adm(in)?(\d|name|area|unit|code|$)|org(ani[sz]ation)?unit|ou(name)?$")
_CODES = vocabulary("id code name pcode")
_IDENTIFIERS = vocabulary("id uid uuid guid identifier serial mrn")
_ROW_NUMBER = re.compile(
    r"sn|sno|index|(epid|patient|record|row)(no|number)?|(case|lab|sample|specimen|folder|hospital)(ref|index)"
    r"|(lab|sample|specimen|folder|hospital)(no|number)"
)
_DISEASE_NAMES = vocabulary("disease diseases pathogen diagnosis virus syndrome")
_DISEASES = vocabulary(
    "lassa cholera measles malaria dengue ebola evd marburg mpox monkeypox meningitis csm yellow covid "
    "coronavirus influenza flu rsv diphtheria typhoid polio afp zika chikungunya tuberculosis hiv"
)
STATUSES = vocabulary("confirmed suspected suspect probable possible discarded positive negative pos neg")
_OTHER_TESTS = _DISEASES - {"lassa"} | vocabulary("tb hepatitis hbv hbsag hcv syphilis pregnancy rhesus rh")
_OTHER_TEST = re.compile(rf"\b({'|'.join(_OTHER_TESTS)}|blood ?group)(status|test|result|pcr|rdt|\d*)\b")
_STATUS_NAMES = vocabulary("classification result results confirmed definition pcr deleted")
_LEVELS = vocabulary(
    "national nation country regional region zonal zone state province district county lga admin0 admin1 "
    "admin2 year yearly annual month monthly week weekly day daily"
)
_AGE_BAND = re.compile(r"(?<![\d-])\d{1,3} ?((-|to) ?\d{1,3}(?![\d-])|\+)|([<>≤≥]=?|under|over) ?\d")
_AGE_WORDS = vocabulary("age aged ages y yr yrs year years s months m to under over and above plus")
_TOTALS = re.compile(
    r"(grand|sub|national|nigeria|weekly)?totals?(all.*|national|nigeria|cases|\d*)|all(states)?|sum|overall"
)
_TOTAL_WORDS = vocabulary("total totals subtotal sum all overall both national nationwide country")
_NATIONS = vocabulary("nigeria nga ng us usa unitedstates")
_BESIDE_TOTAL = vocabulary(  # words that make no name of a place out of "total" or "all"
    "grand of the for week weekly cases states regions zones districts lgas areas counties provinces "
    "facilities age ages groups sexes genders"
)
_OTHER_NATIONS = vocabulary("ghana guinea liberia mali sierraleone togo canada mexico gha gin lbr sle")


def roles(grid: Grid) -> list[Role]:
    return [_role(grid, at) for at in range(len(grid.header))]


def _role(grid: Grid, at: int) -> Role:
    name, parts = folded(grid.header[at]), grid.words(at)
    names_place = bool(parts & _PLACE_WORDS or _PLACE_NAME.match(name))
    if is_time(grid.header[at]) or grid.mostly(at, lambda cell: is_date(cell) and not is_number(cell)):
        return Role.TIME
    if parts & _DISEASE_NAMES and parts <= _DISEASE_NAMES | _CODES | {"type", "final"}:
        return Role.DISEASE
    if name in ("adminlevel", "admlevel", "orgunitlevel", "geolevel"):
        return Role.LEVEL
    if (parts & _IDENTIFIERS and not names_place) or _ROW_NUMBER.fullmatch(name):
        return Role.IDENTIFIER
    if grid.mostly(at, is_number) or all(map(is_empty, grid.cells[at].cat.categories)):
        if names_place and name != "states" and (len(parts - _CODES) == 1 or parts & _CODES):
            return Role.PLACE
        is_group = parts & {"age", "sex", "gender"} and len(parts - _AGE_WORDS - {"group", "in"}) <= 1
        return Role.GROUP if is_group and not parts & {"cases", "mean", "median"} else Role.NUMBER
    is_filled = (grid.cells[at] != "").mean() > 0.5  # unlike a column of remarks
    if is_filled and grid.mostly(at, lambda cell: folded(cell) in _LEVELS) and name not in PLACES:
        return Role.LEVEL
    if names_place or grid.mostly(at, lambda cell: area_key(cell) in NIGERIAN_STATES):
        return Role.PLACE
    if is_filled and grid.mostly(at, lambda cell: disease_in(cell) and "://" not in cell):
        return Role.DISEASE
    if parts & {"sex", "gender", "age", "agegroup", "ethnicity"} or _holds_sexes_or_ages(grid, at):
        return Role.GROUP
    if parts & _STATUS_NAMES or grid.mostly(at, is_status):
        return Role.TEXT if names_other_test(grid.header[at]) else Role.STATUS
    return Role.TEXT


def _holds_sexes_or_ages(grid: Grid, at: int) -> bool:
    def is_group(cell: str) -> bool:
        parts = set(re.findall("[a-z]+", plain(cell)))
        return parts <= SEXES | _AGE_WORDS and bool(parts & SEXES or _AGE_BAND.search(plain(cell)))

    if not grid.mostly(at, is_group):
        return False
    labels = grid.cells[at].cat.categories
    return all(is_group(cell) or is_empty(cell) or has_total_word(cell) for cell in labels)


def disease_in(text: str) -> str:
    """The well-known disease that the text names, if any."""
    return " ".join(sorted(_DISEASES.intersection(re.findall("[a-z]+", plain(text)))))


def names_other_test(name: str) -> bool:
    """Whether a column of results, such as 'HIVStatus', is about something other than Lassa fever."""
    spellings = f"{' '.join(words(name))} {folded(name)}"
    return "lassa" not in spellings and bool(_OTHER_TEST.search(spellings))


def is_status(cell: str) -> bool:
    parts = words(cell)
    return len(parts) <= 4 and bool(STATUSES.intersection(parts)) or folded(cell) in ("notacase", "nocase")


def area_key(name: str) -> str:
    """One key for every spelling of a place."""
    return folded(name).removesuffix("state") or folded(name)


def label_key(cell: str, role: Role) -> str:
    """One key for every spelling of a label. Signs count, since '<5' is not '5+'."""
    return area_key(cell) if role is Role.PLACE else re.sub(r"[ _]", "", plain(cell))


def is_bare_total(cell: str) -> bool:
    return bool(_TOTALS.fullmatch(folded(cell)))


def is_surely_total(cell: str) -> bool:
    """'Total' and 'Nigeria' are. 'North total' and 'National Hospital' may be parts."""
    parts = {word for word in words(cell) if not word.isdigit()} - _BESIDE_TOTAL
    return is_bare_total(cell) or folded(cell) in _NATIONS or bool(parts and parts <= _TOTAL_WORDS | _NATIONS)


def names_nation(cell: str) -> bool:
    return not (_NATIONS | {"national", "nationwide", "country"}).isdisjoint([folded(cell), *words(cell)])


def has_total_word(cell: str) -> bool:
    parts = set(words(cell))
    if parts & {"other", "others", "rest", "unknown"}:
        return False
    return is_surely_total(cell) or bool(parts & (_TOTAL_WORDS | {"nigeria", "nga"}))


def total_labels(grid: Grid, at: int) -> set[str]:
    """The labels in a column that name a total. Among other countries, Nigeria is none."""
    labels = list(grid.distinct(at).index)
    totals = set(filter(has_total_word, labels))
    if "country" in grid.words(at) or _OTHER_NATIONS.intersection(map(folded, labels)):
        return {label for label in totals if folded(label) not in _NATIONS}
    return totals


def age_span(label: str) -> tuple[int, int] | None:
    """The first and last year of age in a band such as '5-14', '<5' or '65+'."""
    text = plain(label)
    ages = [int(number) for number in re.findall(r"\d+", text)]
    if not _AGE_BAND.search(text) or re.search(r"month|day|week|\d ?m", text):
        return None
    if len(ages) > 1:
        return ages[0], ages[1]
    return (0, ages[0] - 1) if re.search("[<≤]|under", text) else (ages[0], 200)
