import subprocess
import sys
from datetime import date, timedelta

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings, strategies as st

from lassa_engine.errors import InputError
from lassa_tools.surveillance.counts.cases import read_cases

MONDAYS = [date(2020, 12, 21), date(2020, 12, 28), date(2021, 1, 4), date(2021, 1, 18)]
COUNTS = [7, 1234, 0, 5]
EXPECTED = [7, 1234, 0, np.nan, 5]
STATES = """year,week,state,confirmed
24,1,Edo,3
24,1,Ondo,4
24,1,Total,8
24,2,Edo,
24,2,ondo state,2
24,3,Ondo,5
24,3,TOTAL,5
24,4,Ondo,1
24,4,Total,6
24,5,Edo,
24,6,Edo,NA
24,6,Ondo,2
"""


def table(header, spell, separator=",", count=str):
    rows = (f"{spell(day)}{separator}{count(n)}" for day, n in zip(MONDAYS, COUNTS, strict=True))
    return "\n".join([header, *rows]) + "\n"


def assert_is_the_clean_series(cases):
    np.testing.assert_array_equal(cases.weekly, EXPECTED)
    assert list(cases.weekly.index) == list(pd.date_range("2020-12-21", periods=5, freq="7D"))
    assert (cases.weekly.name, cases.weekly.index.name) == ("cases", "week_start")


@pytest.mark.parametrize(
    "spelling",
    ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d.%m.%y", "%y-%m-%d", "%d-%b-%y", '"%A, %B %d, %Y"', "%Y%m%d"]
    + ["%Y-%m-%dT00:00:00+01:00", "%m/%d/%Y 12:00 AM", "%G-W%V", "Week %V %G"],
)
def test_every_usual_spelling_of_a_date_gives_the_same_weeks(read, spelling):
    assert_is_the_clean_series(read(table("Date,Cases", lambda day: day.strftime(spelling))))


@pytest.mark.parametrize(
    ("header", "spell"),
    [
        ("year,week,cases", lambda day: day.strftime("%G,%V")),
        ("EPIYEAR,EpiWeek,ConfCases", lambda day: day.strftime("%G,Wk %V")[2:]),
        ("Week no.,Year,Number of cases", lambda day: day.strftime("%V.0,%G.0")),
        ("epiweek,cases", lambda day: day.strftime("%G%V")),
        ("year,month,day,cases", lambda day: day.strftime("%Y,%m,%d")),
        ("date,cases", lambda day: (day - date(1899, 12, 30)).days),
        ("Week ending,cases", lambda day: day + timedelta(6)),
        ("week_start,cases", lambda day: day - timedelta(1)),
        ("report date,year,week,cases", lambda day: f"{day + timedelta(10)},{day:%G,%V}"),
        ("date,suspected cases,cumulative confirmed,confirmed deaths,confirmed", lambda day: f"{day},9,9,9"),
        ("date,Lassa", str),
    ],
)
def test_every_usual_layout_gives_the_same_weeks(read, header, spell):
    assert_is_the_clean_series(read(table(header, spell)))


@pytest.mark.parametrize(
    ("separator", "count"),
    [
        (",", '"{:,}"'.format),
        ("\t", "{:.1f}".format),
        (",", "{:.3f}".format),
        (";", lambda n: f"{n:,}".replace(",", ".")),
        (";", lambda n: f"{n:,}".replace(",", "\u202f") + ",00"),
        ("|", lambda n: n or "Nil"),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_numbers_separators_titles_and_footers_change_nothing(read, separator, count, encoding):
    body = table(f"date{separator}cases", str, separator, count)
    text = f"Cases by week, Bénué\n\n{body}\nTotal{separator}1246\nSource: the state's own report of 2021\n"
    assert_is_the_clean_series(read(text.replace("\n", "\r\n"), encoding))


def test_a_workbook_is_read_from_its_one_sheet_of_cases_or_a_named_state_s(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "cases.xlsx"
    book.active.append(["Notes on the week's cases"])
    sheet = book.create_sheet("Edo")
    for row in [["A title"], [], ["Date", "Confirmed"], *zip(MONDAYS, COUNTS, strict=True)]:
        sheet.append(row)
    book.save(path)
    assert_is_the_clean_series(read_cases(path))
    book.copy_worksheet(sheet)["B4"] = 99
    book.save(path)
    assert_is_the_clean_series(read_cases(path, state="edo"))
    with pytest.raises(InputError, match="sheets 'Edo', 'Edo Copy'"):
        read_cases(path)
    path.write_bytes(path.read_bytes()[:300])
    with pytest.raises(InputError, match="not a readable .xlsx"):
        read_cases(path)


def test_states_and_their_total_are_never_counted_twice(read):
    cases = read(STATES)
    np.testing.assert_array_equal(cases.weekly, [8, 2, 5, 6, np.nan, np.nan])
    assert any("counts as 0 in the week of 2024-01-08" in note for note in cases.notes)


def test_a_state_is_zero_only_where_the_file_shows_that_it_had_no_case(read):
    np.testing.assert_array_equal(read(STATES, state="EDO").weekly, [3, 0, 0, np.nan, np.nan, np.nan])
    with pytest.raises(InputError, match="Did you mean 'Ondo'"):
        read(STATES, state="Ondoo")


def test_a_state_may_have_a_column_of_its_own(read):
    text = "date,Edo,Ondo,Total\n2024-01-01,1,2,3\n"
    assert [read(text, state=state).weekly.item() for state in (None, "ondo")] == [3, 2]


def test_the_notes_name_the_column_and_synthetic_data(read):
    cases = read("Synthetic\ndate,suspected,confirmed\n2024-01-01,9,2\n", column="SUSPECTED")
    assert (cases.weekly.item(), cases.column, cases.synthetic) == (9, "suspected", True)
    assert "synthetic" in cases.notes[0] and "'suspected'" in cases.notes[1]


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.dates(date(1990, 1, 1), date(2060, 1, 1)), st.integers(14, 60), st.integers(0, 1000))
def test_daily_counts_in_any_order_are_summed_into_whole_weeks(tmp_path_factory, first, days, seed):
    daily = pd.Series(np.random.default_rng(seed).poisson(9, days), pd.date_range(first, periods=days))
    path = tmp_path_factory.getbasetemp() / "daily.csv"
    daily.sample(frac=1, random_state=seed).to_csv(path, index_label="date", header=["new cases"])
    expected = daily.resample("W-MON", label="left", closed="left").sum(min_count=7).dropna()
    assert read_cases(path).weekly.to_dict() == expected.to_dict()


def test_a_week_that_lacks_a_day_is_unreported(read):
    cases = read("date,cases\n" + "".join(f"2024-01-{day:02},2\n" for day in range(1, 24) if day != 10))
    np.testing.assert_array_equal(cases.weekly, [14, np.nan, 14])
    assert any("2 partial weeks" in note for note in cases.notes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("date,cases\n01/02/2021,1\n08/02/2021,2", "rows 2, 3: '01/02/2021' is ambiguous"),
        ("date,cases\n18/01/2021,1\n01/25/2021,2", "rows 2, 3: .* day first"),
        ("date,cases\n2021-02-30,1", "row 2: '2021-02-30' is not a date"),
        ("date,cases\n2021-02-01,1\n,4", "row 3: '' is not a date"),
        ("year,week,cases\n2021,5,1\n2021,6,1\n21,5,2", "rows 2, 4: duplicate week 2021-02-01"),
        ("year,week,cases\n2021,53,1", "row 2: .* 2021 has no ISO week 53"),
        ("week,cases\n1,4\n2,5", "row 2: .* give a year and a week"),
        ("date,cases\n2021-02-01,-1\n2021-02-08,−3", "rows 2, 3: '-1' is a negative count"),
        ("date,cases\n2021-02-01,2.5", "row 2: '2.5' is not a count"),
        ("date,cases\n2021-02-01,1.234", "row 2: '1.234' could be a decimal or thousands"),
        ("date,cases\n2021-02-01,1,234", "row 2 has more cells"),
        ("date,cases\n2021-01-01,1\n2021-02-01,1\n2021-03-01,1", "a month or more apart"),
        ("date,cumulative cases\n2021-01-04,1", "is cumulative"),
        ("date,Edo,Ondo\n2021-02-01,1,2", "cannot tell which column .*'Edo', 'Ondo'"),
        ("date,cases\n2021-02-01,NA", "holds no counts"),
        ("date,cases\n", "no dated rows"),
        ("", "no header row"),
        (
            "year,week,cases\n" + "".join(f"{y},{w},{w * w}\n" for y in (2021, 2022) for w in range(1, 53)),
            "rows 2 to 105: .* look cumulative",
        ),
    ],
)
def test_a_faulty_file_gets_a_message_with_its_name_the_rows_and_the_cause(read, follow, text, message):
    with pytest.raises(InputError, match=f"cases.csv: .*{message}") as refusal:
        read(text)
    assert bool(follow(text)) == ("--" in str(refusal.value))


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("date,cases\n2024-01-01,3", {"column": "date"}, [3]),
        ("date,cases\n2024-01-01,3", {"state": "Edo"}, [3]),
        ("date,unit,cases\n2024-01-01,x,3\n2024-01-01,y,4", {"state": "y"}, [4]),
        ("date,town,village,cases\n2024-01-01,x,y,3\n2024-01-01,y,x,4", {"state": "y"}, [4]),
        ("date,cases,deaths\n2024-01-01,NA,2", {}, [2]),
        (
            "date,lga,cases\n2024-01-01,x,3\n2024-01-01,y,\n2024-01-08,y,NA",
            {"absent": "missing"},
            [3, np.nan],
        ),
        (
            "date,seen,cases\n2024-01-01,2024-01-08,3\n2024-01-01,2024-01-15,1\n2024-01-08,2024-01-15,1",
            {},
            [3, 2],
        ),
    ],
)
def test_advice_on_a_wrong_flag_or_an_odd_table_leads_to_a_read(read, follow, text, options, expected):
    with pytest.raises(InputError, match="--"):
        read(text, **options)
    np.testing.assert_array_equal(follow(text, **options)[-1][1].weekly, expected)


def test_the_advice_to_name_a_sheet_works_if_the_sheets_are_years(tmp_path, follow):
    book = openpyxl.Workbook()
    for year in (2023, 2024):
        sheet = book.create_sheet(str(year))
        sheet.append(["Year", "Week", "State", "Cases"])
        sheet.append([year, 1, "Edo", year - 2020])
    book.save(tmp_path / "cases.xlsx")
    assert [cases.weekly.item() for _, cases in follow(tmp_path / "cases.xlsx")] == [3]


def test_one_date_in_text_among_early_days_of_a_month_is_read_with_a_note(read):
    cases = read("date,cases\n2024-01-01,1\n2024-01-08,2\n15/01/2024,3")
    assert cases.weekly.tolist() == [1, 2, 3] and "Excel may have swapped" in cases.notes[0]


def test_a_week_in_the_future_is_named(read):
    notes = read(f"date,cases\n{date.today()},1\n{date.today() + timedelta(14)},2").notes
    assert "Check the file: the date is in the future on row 3." in notes


def test_the_account_of_a_table_gives_each_row_one_fate(read):
    account = read(STATES + "# provisional\nTotal,,,36\n").account
    assert (account.rows, account.dated_by, account.counted_in) == (14, ("year", "week"), ("confirmed",))
    assert account.counted == 4
    assert account.left_out == {
        "of comments or tags": 1,
        "of remarks, repeated headers or undated totals": 1,
        "with a blank or NA for the count": 3,
        "in favour of the total row of 'state'": 4,
        "in a week that is not fully reported": 1,
    }


def test_the_account_of_a_table_with_weeks_across_is_in_the_file_s_rows(read):
    account = read("State,2024-W02,2024-W03\nEdo,5,\nOndo,2,1\nKogi,1,1", state="Edo").account
    assert str(account).splitlines() == [
        "The file has 3 rows below its header. The counts are in the columns '2024-W02', '2024-W03', whose "
        "names date them.",
        "  Counted 1 row.",
        "  Left out 2 rows with another value in 'State': 'Ondo' (1), 'Kogi' (1).",
    ]


def test_reading_cases_imports_neither_scipy_nor_sympy():
    code = "import sys; from lassa_tools.surveillance.counts import cases, download; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, encoding="utf-8", check=True)
    assert not {"scipy", "sympy", "pooch", "openpyxl"} & set(loaded.stdout.split())
