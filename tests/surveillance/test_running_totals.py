"""Tables of running totals. The counts are made up."""

from datetime import date, timedelta

import numpy as np
import pytest

from lassa_engine.errors import InputError

NA = np.nan


def weeks(first, totals, header="date,Cumulative confirmed"):
    """A row for each week from the Monday `first`, but none where the total is None."""
    days = [date.fromisoformat(first) + timedelta(7 * week) for week in range(len(totals))]
    rows = [f"{day},{total}" for day, total in zip(days, totals, strict=True) if total is not None]
    return "\n".join([header, *rows])


def states(first, **totals):
    tables = [
        weeks(first, [n if n is None else f"{name},{n}" for n in own], "") for name, own in totals.items()
    ]
    return "date,state,cumulative cases" + "".join(tables)


READ = {
    "from the year's first week": (weeks("2024-01-01", [5, 12, 12, 30]), {}, [5, 7, 0, 18]),
    "from the middle of a year": (weeks("2024-03-04", [500, 512, 530]), {}, [NA, 12, 18]),
    "from before the file": (weeks("2024-01-01", [5000, 5012, 5030]), {}, [NA, 12, 18]),
    "a restart": (weeks("2024-12-16", [90, 96, 4, 9]), {}, [NA, 6, 4, 5]),
    "a restart a week later": (weeks("2024-12-16", [90, 96, 99, 5, 8]), {}, [NA, 6, 3, 5, 3]),
    "a restart after a gap": (weeks("2024-12-09", [90, 96, None, 4, 9]), {}, [NA, 6, NA, 4, 5]),
    "a gap after a restart": (weeks("2024-12-16", [90, 96, None, 9, 11]), {}, [NA, 6, NA, NA, 2]),
    "no restart": (weeks("2024-12-16", [90, 96, 99, 104]), {}, [NA, 6, 3, 5]),
    "a correction": (weeks("2024-01-01", [5, 12, 10, 14]), {}, [5, 7, NA, 4]),
    "a correction at New Year": (weeks("2024-12-16", [90, 96, 94, 99]), {}, [NA, 6, NA, 5]),
    "a gap": (weeks("2024-01-01", [5, None, 12, 14]), {}, [5, NA, NA, 2]),
    "a gap with no cases": (weeks("2024-01-01", [5, None, 12, "", 14]), {"absent": "zero"}, [5, 0, 7, 0, 2]),
    "NA is never zero": (weeks("2024-01-01", [5, "NA", 12, 14]), {"absent": "zero"}, [5, NA, NA, 2]),
    "beside new cases": (weeks("2024-01-01", ["9,5", "9,12"], "date,new_cases,total_cases"), {}, [5, 7]),
    "beside other totals": (
        weeks("2024-01-01", ["9,5,1", "20,12,1"], "date,Suspected YTD,Confirmed YTD,Deaths YTD"),
        {},
        [5, 7],
    ),
    "a state joins": (states("2024-01-01", Edo=[5, 8, 9], Kogi=[None, 2, 3]), {}, [5, 5, 2]),
    "a busy state joins": (states("2024-03-04", Edo=["", 900, 910], Kogi=[1, 2, 3]), {}, [NA, NA, 11]),
    "a state is absent": (states("2024-01-01", Edo=[5, 8, 9, 12], Kogi=[1, None, 3, 3]), {}, [6, NA, NA, 3]),
    "a state has no new cases": (
        states("2024-01-01", Edo=[5, 8, 9], Kogi=[1, None, 3]),
        {"absent": "zero"},
        [6, 3, 3],
    ),
    "a state joins again": (
        states("2024-12-16", Edo=[80, 85, 3, 5], Kogi=[9, 9, None, 1]),
        {},
        [NA, 5, 3, 3],
    ),
    "one state": (states("2024-01-01", Edo=[5, 8, 9], Kogi=[1, "", 3]), {"state": "Kogi"}, [1, NA, NA]),
    "days": (
        "date,total\n" + "".join(f"2024-01-{day:02},{day * day}\n" for day in range(1, 17)),
        {},
        [7 * 7, 14 * 14 - 7 * 7],
    ),
}


@pytest.mark.parametrize("name", READ)
def test_the_differences_are_the_new_cases(read, name):
    text, options, expected = READ[name]
    np.testing.assert_array_equal(read(text, cumulative=True, **options).weekly, expected)


def test_a_correction_is_named_by_its_week_and_its_row_is_left_out(read):
    cases = read(READ["a correction"][0], cumulative=True)
    assert any(note.startswith("The total falls in the week of 2024-01-15.") for note in cases.notes)
    assert cases.account.left_out == {"in a week whose new cases are unknown": 1}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (weeks("2024-01-01", [5, 3, 8, 2, 9, 4], "date,cases"), [5, 3, 8, 2, 9, 4]),
        (weeks("2024-01-01", [5, 8], "date,new cases"), [5, 8]),
        (weeks("2024-03-04", [500, None, 530]), [NA, 0, 30]),
    ],
)
def test_totals_that_give_no_new_cases_are_refused_with_advice_that_works(read, follow, text, expected):
    with pytest.raises(InputError):
        read(text, cumulative=True)
    [(_, cases)] = follow(text, cumulative=True)
    np.testing.assert_array_equal(cases.weekly, expected)
