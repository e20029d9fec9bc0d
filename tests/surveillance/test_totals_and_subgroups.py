import pytest

from lassa_core import InputError, read_cases


def read(tmp_path, text):
    (tmp_path / "cases.csv").write_text(text, encoding="utf-8")
    return read_cases(tmp_path / "cases.csv")


def by_state(label):
    rows = [
        f"2024,{week},Edo,5\n2024,{week},Ondo,{7 - week}\n2024,{week},{label},{12 - week}"
        for week in (1, 3, 4)
    ]
    return "\n".join(["Year,Week,State,Confirmed", *rows])


@pytest.mark.parametrize("label", ["Total (2 states)", "Week total", "All Nigeria", "Sum of states", "NGA"])
def test_a_total_by_any_name_is_not_counted_twice(tmp_path, label):
    assert read(tmp_path, by_state(label)).weekly.dropna().tolist() == [11, 9, 8]


@pytest.mark.parametrize(("label", "message"), [("", "no state is named"), ("Gesamt", "always the sum")])
def test_a_total_with_no_known_name_is_refused(tmp_path, label, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, by_state(label))


@pytest.mark.parametrize(
    "columns",
    [
        "Total confirmed,Confirmed health workers",
        "Confirmed cases,New confirmed in health workers",
        "Total cases,Male cases",
        "Cases,Not confirmed",
        "New cases,Confirmed cases to date",
        "Lab confirmed Lassa fever cases,Suspected cases",
    ],
)
def test_the_plain_column_is_taken_over_a_subgroup(tmp_path, columns):
    assert read(tmp_path, f"Date,{columns}\n2024-01-01,5,2\n2024-01-08,7,1").weekly.tolist() == [5, 7]


def test_a_subgroup_that_outranks_the_plain_column_needs_a_choice(tmp_path):
    with pytest.raises(InputError, match="--column"):
        read(tmp_path, "Date,Suspected cases,Cases discharged\n2024-01-01,5,2\n2024-01-08,7,1")
