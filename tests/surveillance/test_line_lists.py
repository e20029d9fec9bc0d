"""Line lists, with made-up patients."""

import re
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

from lassa_engine.errors import InputError

WHO = """Epid No,Patient name,Age,Sex,State,LGA,DOB,Date of onset,Date of report,Classification,Outcome
ED-001,Patient Aa,34,F,Edo,Esan West,1989-05-02,2024-01-09,2024-01-15,Confirmed,Alive
ED-002,Patient Bb,61,M,Edo,Egor,1962-11-23,2024-01-11,2024-01-16,Not a case,Alive
ON-001,Patient Cc,8,F,Ondo,Owo,2015-07-14,2024-01-14,2024-01-17,Confirmed,Dead
ON-002,Patient Dd,45,M,Ondo,Owo,1978-03-30,,2024-01-24,Confirmed,Alive
ED-003,Patient Ee,27,F,Edo,Egor,1996-09-09,2024-01-23,2024-01-29,Probable,Dead
ED-004,Patient Ff,52,M,Edo,Esan West,1971-02-17,2024-01-30,2024-02-01,confirmed,Alive
"""
SORMAS = """CaseData,CaseData,CaseData,Person,CaseData,Symptoms,CaseData,CaseData
uuid,disease,caseClassification,approximateAge,responsibleRegion,onsetDate,reportDate,numberOfContacts
Case ID,Disease,Case classification,Age,Responsible region,Date of symptom onset,Date of report,Contacts
QA1-X,Lassa,CONFIRMED,34,Edo,09/01/2024,15/01/2024,4
QB2-X,Cholera,CONFIRMED,61,Edo,11/01/2024,16/01/2024,0
QC3-X,Lassa,NO_CASE,8,Ondo,14/01/2024,17/01/2024,2
QD4-X,Lassa,CONFIRMED,45,Ondo,23/01/2024,24/01/2024,7
"""
ONSET, CONFIRMED = {"date": "date of onset"}, {"where": {"classification": "confirmed"}}
DAYS = ["2024-01-09", "2024-01-09", "2024-01-14", "2024-01-23"]


def listed(header, *columns):
    return "\n".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))])


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (ONSET | CONFIRMED, [2, 0, 0, 1]),
        ({"date": "Date of report"} | CONFIRMED, [2, 1, 1]),
        (ONSET | {"where": {"Classification": ["confirmed", "probable"]}}, [2, 0, 1, 1]),
        (ONSET | {"where": [("Classification", "confirmed"), ("outcome", "dead")]}, [1, 0, 0, 0]),
        (ONSET | CONFIRMED | {"state": "ondo"}, [1, 0, 0, 0]),
        (ONSET | CONFIRMED | {"absent": "missing"}, [2, np.nan, np.nan, 1]),
        (ONSET | CONFIRMED | {"calendar": "mmwr"}, [1, 1, 0, 1]),
    ],
)
def test_the_chosen_rows_are_counted_by_the_chosen_date(read, options, expected):
    np.testing.assert_array_equal(read(WHO, **options).weekly, expected)


def test_a_patient_with_three_dates_and_no_age_is_no_header(read):
    assert read(WHO.replace(",34,", ",,"), **ONSET, **CONFIRMED).weekly.tolist() == [2, 0, 0, 1]


def test_a_full_stop_after_a_value_does_not_hide_it(read):
    assert read(WHO.replace(",confirmed,", ",confirmed.,"), **ONSET, **CONFIRMED).weekly.tolist() == [
        2,
        0,
        0,
        1,
    ]


def test_rows_without_a_date_are_named_in_a_note(read):
    assert "There is no date in 'Date of onset' on row 5." in read(WHO, **ONSET, **CONFIRMED).notes


def test_each_refusal_names_the_next_flag_for_an_export_with_three_header_rows(read):
    steps = [
        ("--date onsetDate", {"date": "onsetDate"}),
        ("--where disease Lassa", {"where": {"disease": "Lassa"}}),
        (
            "--where caseClassification CONFIRMED",
            {"where": {"disease": "Lassa", "caseClassification": "CONFIRMED"}},
        ),
    ]
    options = {}
    for flag, answer in steps:
        with pytest.raises(InputError, match=flag):
            read(SORMAS, **options)
        options |= answer
    assert read(SORMAS, **options).weekly.tolist() == [1, 0, 1]


@pytest.mark.parametrize(
    "text",
    [
        listed("onset_date", DAYS),
        listed("date,state", DAYS, ["Edo", "Ondo", "Edo", "Edo"]),
        listed("case_id,date,hivstatus", "abcd", DAYS, ["Pos", "Neg", "Neg", ""]),
        listed("case_id,date,Malaria result,fever", "abcd", DAYS, [1, 0, 0, 1], "YNYY"),
        listed("case_id,year,week,date_updated", "abcd", [2024] * 4, [2, 2, 2, 4], ["2024-03-01"] * 4),
        listed("id,date", [7, 3, 9, 12], DAYS),
        listed("sample_no,date,lga", [907, 15, 388, 41], DAYS, ["Owo"] * 4),
        listed("case,onset", [1, 2, 3, 4], DAYS),
        listed("Case No.,Date of onset of symptoms,Age", [11, 12, 13, 14], DAYS, [30, 41, 5, 62]),
        listed("S/N,Date,Age (years),Sex", [1, 2, 3, 4], DAYS, [30, 41, 5, 62], "MFFM"),
        listed("CASEID,dt_onset,ct_value,contact_count", "abcd", DAYS, [21.5, 30, 28, 33], [4, 0, 9, 2]),
        listed(
            "Surname,Date,Age,Temperature", ["Aa", "Bb", "Cc", "Dd"], DAYS, [30, 41, 5, 62], [38, 39, 40, 38]
        ),
        listed("onset,age,sex,outcome,weight", DAYS, [30, 41, 5, 62], "MFFM", "ADAA", [70, 61, 18, 80]),
        listed("date,age,sex,cases", DAYS, [30, 41, 5, 62], "MFFM", [1] * 4),
        listed("patient_id,year,week", [5, 6, 7, 8], [2024] * 4, [2, 2, 2, 4]),
        listed("case_id,date,result", ["#1", "#2", "#3", "#4"], DAYS, ["Positive"] * 4) + "\nTotal: 4,,",
        listed("case_id,date,disease", "abcd", DAYS, ["Lassa", "LASSA FEVER", "Lassa", "lassa"]),
    ],
)
def test_a_list_is_known_by_its_columns_and_no_number_in_it_is_summed(read, text):
    weekly = read(text).weekly
    assert (weekly.tolist(), weekly.index[0]) == ([3, 0, 1], pd.Timestamp("2024-01-08"))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (WHO, {}, "'Date of onset', 'Date of report'.* --date \"Date of onset\""),
        (WHO, ONSET, "--where Classification Confirmed"),
        (WHO, ONSET | {"where": {"Patient name": "Patient Az"}}, "no row has that value"),
        (WHO, ONSET | CONFIRMED | {"state": "Kogi"}, "unknown state 'Kogi'"),
        (WHO, {"date": "onset day"}, "unknown column 'onset day'"),
        (WHO, {"column": "Age"} | ONSET, "each row is one case"),
        (WHO.replace("2024-01-09", "Patient Aa 34"), ONSET | CONFIRMED, "row 2: .* is not a date"),
        (WHO.replace("2024-01-09", "2014-01-09"), ONSET | CONFIRMED, "row 2: .* over two years"),
        (WHO.replace("ED-004", "ED-001"), ONSET | CONFIRMED, "rows 2, 7 have the same 'Epid No'"),
        (WHO.replace("Patient Aa", "Aa, Patient"), ONSET | CONFIRMED, "row 2 has more cells"),
        (WHO.split("\n", 1)[1], {}, "no header row"),
        (listed("case_id,date,confirmed", "abcd", DAYS, [1, 0, 1, 1]), {}, "--where confirmed"),
        (listed("case_id,date,Lassa RT-PCR", "abcd", DAYS, "YNNY"), {}, '--where "Lassa RT-PCR" Y'),
        (listed("case_id,date,lab_test", "abcd", DAYS, [0, 0, 0, 1]), {}, "--where lab_test 1"),
        (
            listed("case_id,date,pcrpos", "abcd", DAYS, [1, 0, 0, ""]),
            {},
            '--where pcrpos 1.* "" for the blank',
        ),
        (listed("case_id,last_updated", "abcd", DAYS), {}, "--date last_updated"),
        (listed("case_id,date", "abcd", DAYS), {"cumulative": True}, "Leave out --cumulative"),
        (listed("id,date,lab", "abcd", DAYS, ["Pos", "Neg", "Pos", "Pending"]), {}, "--where lab Pos"),
        (listed("case number,date,age", [907, 15, 388, 41], DAYS, [30, 41, 5, 62]), {}, "could number"),
        (listed("No.,date", [101, 102, 103, 104], DAYS), {}, "could number"),
        (
            listed("date,age,weight", DAYS, [30, 41, 5, 62], [70, 61, 18, 80]),
            {},
            "--column weight. .* 'case id'",
        ),
        (listed("case_id,date of death", "abcd", DAYS), {}, "--date"),
        (listed("case_id,date", "abc", ["01/02/2024", "03/02/2024", "05/02/2024"]), {}, "ambiguous"),
        (listed("case_id,date", "abcd", [f"2024-0{month}-01" for month in (1, 1, 2, 3)]), {}, "month"),
    ],
)
def test_a_refusal_names_the_mend_and_nothing_about_a_patient(read, follow, text, options, message):
    with pytest.raises(InputError, match=message) as caught:
        read(text, **options)
    assert not re.search(r"Patient [A-F]|ED-0|19\d\d-|-01-09|/02/", str(caught.value).split("cases.csv")[1])
    if "--" in str(caught.value):
        assert follow(text, **options)


@pytest.mark.parametrize("seed", range(3))
def test_a_random_list_agrees_with_pandas(read, seed):
    rng = np.random.default_rng(seed)
    onsets = [date(2020, 11, 1) + timedelta(int(day)) for day in rng.integers(0, 200, 150)]
    text = listed("case_id,onset_date,age", rng.permutation(150), onsets, rng.integers(1, 90, 150))
    expected = pd.Series(1, pd.to_datetime(onsets)).resample("W-MON", label="left", closed="left").sum()
    assert read(text).weekly.to_dict() == expected.to_dict()


@pytest.mark.parametrize(
    ("repeats", "expected"), [("first", [2, 0, 0]), ("last", [1, 0, 1]), ("add", [3, 0, 1])]
)
def test_the_user_says_what_a_repeated_id_means(read, repeats, expected):
    cases = read(listed("case_id,date", "abba", DAYS[::-1]), repeats=repeats)
    assert (cases.weekly.tolist(), cases.account.counted) == (expected, sum(expected))


def test_a_date_in_the_future_is_named_and_adds_no_weeks(read):
    days = [date.today() + timedelta(ahead) for ahead in (-7, 0, 400)]
    cases = read(listed("case_id,onset", "abc", days))
    assert (cases.weekly.tolist(), cases.account.left_out) == ([1, 1], {"with a date in the future": 1})
    assert "The date in 'onset' is in the future on row 4." in cases.notes


def test_the_account_lists_the_values_that_were_left_out(read):
    assert str(read(WHO, **ONSET, **CONFIRMED, state="Ondo").account).splitlines() == [
        "The file has 6 rows below its header. Each is one case, dated by 'Date of onset'.",
        "  Counted 1 row.",
        "  Left out 2 rows with another value in 'Classification': 'Not a case' (1), 'Probable' (1).",
        "  Left out 2 rows with another value in 'State': 'Edo' (2).",
        "  Left out 1 row with no date.",
    ]


@pytest.mark.parametrize(
    "where", [("Patient name", "Patient Aa"), ("Epid No", "ED-001"), ("DOB", "1989-05-02"), ("Age", "34")]
)
def test_the_account_shows_no_patient_even_if_their_rows_repeat(read, where):
    text = WHO + 3 * WHO.split("\n", 1)[1]
    account = read(text, **ONSET, where=[where], repeats="add").account
    assert account.left_out == {f"with another value in {where[0]!r}: values that are not shown (20)": 20}


def test_the_account_shows_no_remark_that_was_typed_as_a_classification(read):
    account = read(WHO.replace("Probable", "Probable: Patient Ee"), **ONSET, **CONFIRMED).account
    assert "'Not a case' (1), values that are not shown (1)." in str(account)


def test_a_choice_among_values_that_cannot_be_shown_is_left_to_the_user(read):
    text = listed("case_id,date,result", "abcd", DAYS, ["see Aa", "see Aa", "see Bb", "see Cc"])
    with pytest.raises(InputError, match="column 'result' may tell kinds of case apart. Choose .* --where.$"):
        read(text)
    assert read(text, where={"result": "see Aa"}).weekly.tolist() == [2, 0, 0]
