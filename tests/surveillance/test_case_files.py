"""Each file in tests/cases/counts shows one kind of layout, beside what `lassa cases` should print for it."""

from pathlib import Path

import pytest

FOLDER = Path(__file__).parents[1] / "cases" / "counts"
FLAGS = {
    "state_columns_blank": "--state Kogi",
    "state_rows_only_when_cases": "--state Kogi --absent zero",
    "other_states_typo": "--state Ondo",
    "us_week_numbers": "--calendar mmwr",
    "two_admin_levels": "--where loc Alder",
    "hub_state_name": "--state Birch",
}
NAMES = sorted(path.name.removesuffix(".expected.csv") for path in FOLDER.glob("*.expected.csv"))


@pytest.mark.parametrize("name", NAMES)
def test_the_command_prints_the_expected_weeks(name, lassa):
    code, printed, _ = lassa("cases", FOLDER / f"{name}.csv", *FLAGS.get(name, "").split())
    assert (code, printed) == (0, (FOLDER / f"{name}.expected.csv").read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    ("name", "note"),
    [
        ("hub_national_row", "differs from the sum of its parts in the week of 2024-01-22"),
        ("state_na_partial", "unreported in the week of 2024-01-22"),
        ("mixed_year_and_week", "Left out row 2"),
        ("us_week_numbers", "2026 is a week early: add --calendar mmwr"),
        ("state_rows_only_when_cases", "counts as 0 in the weeks of 2024-01-08, 2024-01-22"),
    ],
)
def test_a_note_names_what_was_assumed_and_where(name, note, lassa):
    assert note in lassa("cases", FOLDER / f"{name}.csv")[2]
