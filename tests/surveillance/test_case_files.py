"""Each file in tests/cases/counts shows one kind of layout, beside what `lassa cases` should print for it."""

import re
import shlex
from pathlib import Path
from zipfile import ZipFile

import pandas as pd
import pytest

from lassa_tools.surveillance.counts.cases import read_cases

FOLDER = Path(__file__).parents[1] / "cases" / "counts"
FLAGS = {
    "state_columns_blank": "--state Kogi",
    "state_rows_only_when_cases": "--state Kogi --absent zero",
    "other_states_typo": "--state Ondo",
    "us_week_numbers": "--calendar mmwr",
    "two_admin_levels": "--where loc Alder",
    "hub_state_name": "--state Birch",
    "advice_repeats": "--where Country CountryA --where Country CountryB",
    "weekly_on_daily_grid": "--absent zero",
    "cumulative": "--cumulative",
    "false_total": "--totals add",
    "other_disease": "--column 'Lassa fever'",
    "coded_result": "--where lassa_pcr 1",
    "near_values": "--where Classification Confirmed",
}
NAMES = sorted(path.name.removesuffix(".expected.csv") for path in FOLDER.glob("*.expected.csv"))


@pytest.mark.parametrize("name", NAMES)
def test_the_command_prints_the_expected_weeks(name, lassa):
    code, printed, _ = lassa("cases", FOLDER / f"{name}.csv", *shlex.split(FLAGS.get(name, "")))
    assert (code, printed) == (0, (FOLDER / f"{name}.expected.csv").read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    ("name", "note"),
    [
        ("hub_national_row", "differs from the sum of its parts in the week of 2024-01-22"),
        ("state_na_partial", "unreported in the week of 2024-01-22"),
        ("midnight_in_utc", "in UTC, and each row went to its day in UTC"),
        ("last_updated", "The counts are in 'value', dated by 'period'.\n  Counted 6 rows.\n"),
        ("other_test", "Took 'HIVStatus' for a test of something else"),
        ("mixed_year_and_week", "Left out row 2"),
        ("us_week_numbers", "2026 is a week early: add --calendar mmwr"),
        ("state_rows_only_when_cases", "counts as 0 in the weeks of 2024-01-08, 2024-01-22"),
    ],
)
def test_a_note_names_what_was_assumed_and_where(name, note, lassa):
    assert note in lassa("cases", FOLDER / f"{name}.csv")[2]


@pytest.mark.parametrize(
    "name", ["false_total", "coded_result", "other_disease", "advice_repeats", "cumulative"]
)
def test_a_file_that_is_unclear_is_refused_and_the_advice_leads_to_the_expected_weeks(name, lassa, follow):
    assert lassa("cases", FOLDER / f"{name}.csv")[:2] == (2, "")
    expected = pd.read_csv(FOLDER / f"{name}.expected.csv")["cases"].tolist()
    assert expected in [cases.weekly.tolist() for _, cases in follow(FOLDER / f"{name}.csv")]


def test_values_near_the_chosen_one_are_named_with_their_counts(lassa):
    said = lassa("cases", FOLDER / "near_values.csv", "--where", "Classification", "Confirmed")[2]
    assert "4 rows with another value in 'Classification': 'Confirmed case' (2), " in said
    assert "'Lab confirmed' (1)" in said and "'Suspected' (1)" in said


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("swapped_by_excel", "Excel may have swapped their day and month. Import the column again as text"),
        ("unsaved_formula", "row 6: the cell in 'Confirmed cases' is a formula with no stored result. Open"),
    ],
)
def test_a_damaged_workbook_is_refused_with_the_cause_and_the_edit(name, cause, lassa):
    code, printed, said = lassa("cases", FOLDER / f"{name}.xlsx")
    assert (code, printed) == (2, "") and cause in said


@pytest.mark.parametrize(("stored", "last_edo"), [("<v>5</v>", 5), ("<v></v>", 0)])
def test_a_formula_with_a_stored_number_or_empty_text_is_read(tmp_path, stored, last_edo):
    cell = f'<c r="C6" t="{"n" if last_edo else "str"}"><f>2+3</f>{stored}</c>'.encode()
    with ZipFile(FOLDER / "unsaved_formula.xlsx") as old, ZipFile(tmp_path / "saved.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(rb'<c r="C6".*?</c>', cell, old.read(name)))
    assert read_cases(tmp_path / "saved.xlsx").weekly.tolist() == [10, 10, 5 + last_edo, 10]
