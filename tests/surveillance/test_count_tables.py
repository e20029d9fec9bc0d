"""Tables of counts as surveillance systems export them. The counts are made up."""

from datetime import date, timedelta

import numpy as np
import pytest

from lassa_engine.errors import InputError

A, B, C = np.array([[5, 9, 4, 7, 3, 6], [2, 1, 6, 3, 8, 2], [4, 2, 3, 5, 1, 2]])
ALL = A + B + C
NA = np.nan


def long(header, groups, when="{:%Y-%m-%d}", shift=0):
    """A row for each week from 2024-01-08 and each group, but none where the count is None."""
    lines = [header]
    for week in range(6):
        day = date(2024, 1, 8) + timedelta(7 * week + shift)
        for labels, counts in groups.items():
            if counts[week] is not None:
                cells = [when.format(day, day + timedelta(6)), labels, str(counts[week])]
                lines.append(",".join(cells if labels else cells[::2]))
    return "\n".join(lines) + "\n"


def but(counts, week, value):
    return [value if at == week else count for at, count in enumerate(counts)]


HUB = long(
    "target_end_date,location,target,observation",
    {"01,inc case": A, "02,inc case": B, "US,inc case": A + B, "01,inc death": C, "US,inc death": C},
    shift=5,
)
VERSIONS = long("date,as_of,value", {"2024-03-01": B, "2024-03-08": A})
DHIS2 = long(
    "periodid,organisationunitid,organisationunitname,dataname,Value",
    {"x1,Bo,Lassa fever cases": A, "x2,Kenema,Lassa fever cases": B, "x1,Bo,Lassa fever deaths": C},
    "{:%GW%V}",
)
DISEASES = long("date,state,disease,cases", {"Edo,Lassa fever": A, "Ondo,Cholera": B})
STATUSES = long("date,classification,count", {"Confirmed": A, "Suspected": ALL})
NEAR_TOTAL = long("date,location,value", {"a": 9 * A, "b": 9 * B, "c": 9 * C, "ZZ": 9 * ALL + 2})
COUNTRIES = long("date,location,cases", {"Nigeria": A, "Liberia": B})
AGES = long("date,age_group,cases", {"0-4": A, "5-17": B, "0-17": A + B, "18+": C})
UNKNOWN = long("date,stream,cases", {"x": A, "y": B})
LGAS = long(
    "date,state,lga,cases",
    {"Edo,Egor": A, "Edo,Esan": B, "Edo,Total": A + B, "Ondo,Owo": C},
)
WIDE = long("date,Lassa,Cholera,Total", {"": [f"{a},{b},{a + b}" for a, b in zip(A, B, strict=True)]})
TWO_DATES = long("onset_date,admission_date,cases", {"": A}, "{},{}")
SPARSE = long("date,state,cases", {"Edo": A, "Kogi": [None, 2, None, None, 1, None]})
REPEATED = long("date,lga,cases", {"Owo": A, "OWO": but(B, 1, "NA"), "Egor": C})
ACROSS = "State,2024-W02,2024-W03,2024-W04,Total\nEdo,5,9,4,18\nOndo,2,,6,8\nTotal,7,9,10,26\n"

READ = {
    "hub": (HUB, {"where": {"target": "inc case"}}, A + B),
    "hub, one place": (HUB, {"where": {"target": "inc case"}, "state": "02"}, B),
    "one version": (VERSIONS, {"where": {"as_of": "2024-03-08"}}, A),
    "unnamed total": (
        long("date,location,value", {"a": A, "b": B, "c": C, "ZZ": but(ALL, 2, 14)}),
        {},
        but(ALL, 2, 14),
    ),
    "near total": (NEAR_TOTAL, {"where": {"location": "ZZ"}}, 9 * ALL + 2),
    "its parts": (NEAR_TOTAL, {"where": {"location": ["a", "b", "c"]}}, 9 * ALL),
    "dhis2": (DHIS2, {"where": {"dataname": "Lassa fever cases"}}, A + B),
    "dhis2, one place": (DHIS2, {"where": {"dataname": "lassa fever cases"}, "state": "Bo"}, A),
    "one disease": (DISEASES, {"where": {"disease": "Lassa fever"}}, A),
    "one status": (STATUSES, {"where": {"classification": "confirmed"}}, A),
    "countries": (COUNTRIES, {}, A + B),
    "one country": (COUNTRIES, {"state": "Nigeria"}, A),
    "both sexes": (long("date,sex,cases", {"M": A, "F": B, "Both": A + B}), {}, A + B),
    "ages": (long("date,group,cases", {"<5": A, "5+": B, "All ages": A + B}), {}, A + B),
    "one age": (long("date,age,cases", {"<5": A, "5+": B}), {"where": {"age": "5+"}}, B),
    "chosen ages": (AGES, {"where": {"age_group": ["0-17", "18+"]}}, ALL),
    "margins": (
        long("date,sex,age,cases", {"M,all": A, "F,all": B + C, "all,0-14": A + B, "all,15+": C}),
        {},
        ALL,
    ),
    "sex within state": (
        long("date,state,sex,n", {"Edo,M": A, "Edo,F": B, "Ondo,F": C, "Total,Total": ALL}),
        {},
        ALL,
    ),
    "subtotals": (LGAS, {}, ALL),
    "one state's subtotal": (LGAS, {"state": "Edo"}, A + B),
    "zones beside states": (
        long("date,zone,state,cases", {"SS,Edo": A, "SW,Ondo": B, ",Total": ALL}),
        {},
        ALL,
    ),
    "named groups": (UNKNOWN, {"where": [("stream", "x"), ("stream", "y")]}, A + B),
    "states by their names": (long("date,unit,cases", {"Edo": A, "Ondo": B}), {}, A + B),
    "numbered rows": (long("date,id,cases", {"": [f"{n},{a}" for n, a in enumerate(A)]}), {}, A),
    "a count named case": (long("date,case", {"": A}), {}, A),
    "remarks": (
        long("date,cases,remark", {"": ["5,", "9,cholera too", "4,", "7,Lassa alert", "3,", "6,"]}),
        {},
        A,
    ),
    "one disease's column": (WIDE, {"column": "Lassa"}, A),
    "one of two dates": (TWO_DATES, {"date": "onset_date"}, A),
    "any name for dates": (long("semaine,cas", {"": A}), {"date": "semaine"}, A),
    "weeks as six digits": (long("period,cases", {"": A}, "{:%G%V}"), {"calendar": "iso"}, A),
    "sundays that start weeks": (long("date,cases", {"": A}, shift=-1), {"calendar": "mmwr"}, A),
    "a busy state's absent row": (
        long("date,state,cases", {"Edo": but(9 * A, 2, None), "Ondo": B}),
        {},
        but(9 * A + B, 2, NA),
    ),
    "a busy state's blank": (
        long("date,state,cases", {"Edo": but(9 * A, 2, ""), "Ondo": B}),
        {},
        but(9 * A + B, 2, NA),
    ),
    "a busy state is late": (
        long("date,state,cases", {"Edo": but(9 * A, 5, None), "Ondo": B}),
        {},
        but(9 * A + B, 5, NA),
    ),
    "a quiet state's absent rows": (SPARSE, {}, A + [0, 2, 0, 0, 1, 0]),
    "absent is missing": (SPARSE, {"absent": "missing"}, [NA, 11, NA, NA, 4, NA]),
    "absent is unsettled": (SPARSE, {"state": "Kogi"}, [NA, 2, NA, NA, 1, NA]),
    "NA is never zero": (
        long("date,cases", {"": [5, None, "", "NA", 3, 6]}),
        {"absent": "zero"},
        [5, 0, 0, NA, 3, 6],
    ),
    "a total covers an NA": (
        long("date,state,cases", {"Edo": but(A, 1, "NA"), "Ondo": B, "Total": A + B}),
        {},
        A + B,
    ),
    "another state's bad count": (
        long("date,state,cases", {"Edo": but(A, 1, "-3"), "Ondo": B}),
        {"state": "Ondo"},
        B,
    ),
    "another state's bad date": (SPARSE.replace("01-15,Kogi", "13-45,Kogi"), {"state": "Edo"}, A),
    "a month among weeks": (
        long("start_date,end_date,cases", {"": A}, "{},{}") + "2024-01-01,2024-01-31,25",
        {},
        A,
    ),
    "a wrong year at a week's end": (
        long("start,end,cases", {"": A}, "{},{}").replace("2024-01-14", "2025-01-14"),
        {},
        A,
    ),
    "a run of wrong ends": (
        long("start,end,cases", {"": A}, "{},{}").replace("01-21", "04-21").replace("01-28", "04-28"),
        {},
        A,
    ),
    "a nation over the districts listed": (long("date,district,cases", {"a": A, "Nigeria": ALL}), {}, ALL),
    "a clinic is a part": (
        long("date,facility,cases", {"All Saints": A, "a": B, "b": C, "Total": ALL}),
        {"totals": "add"},
        ALL,
    ),
    "a total that is trusted": (long("date,lga,cases", {"a": A, "Total": 3 * A}), {"totals": "take"}, 3 * A),
    "subtotals that are skipped": (
        long("date,area,cases", {"a": A, "North total": A, "b": B, "South total": B}),
        {"totals": "skip"},
        A + B,
    ),
    "repeats that add up": (REPEATED, {"repeats": "add"}, but(ALL, 1, NA)),
    "the first of the repeats": (REPEATED, {"repeats": "first"}, A + C),
    "the last of the repeats": (REPEATED, {"repeats": "last"}, but(B + C, 1, NA)),
    "weeks beside dates of report": (long("report date,week,cases", {"": A}, "2024-03-01,{:%G-W%V}"), {}, A),
    "dates that agree with week numbers": (long("date,year,week,cases", {"": A}, "{1},{0:%G,%V}"), {}, A),
    "weeks beside a stamp": (long("date_created,year,week,cases", {"": A}, "2024-03-01,{:%G,%V}"), {}, A),
    "weeks across": (ACROSS, {}, [7, 9, 10]),
    "margins across": ("State,Year,Confirmed,2024-W02,2024-W03\nEdo,2024,3,1,2\nOndo,2024,4,2,2", {}, [3, 4]),
    "ages in a hub": (long("date,age_group,value", {"00-04": A, "05+": B}), {}, A + B),
    "one state across": (ACROSS, {"state": "Ondo"}, [2, 0, 6]),
    "dates across": (",08/01/2024,15/01/2024,22/01/2024\nEdo,5,9,4\nOndo,2,1,6", {}, [7, 10, 10]),
    "a blank the total denies": (
        "date,Edo,Kogi,Total\n2024-01-08,5,,5\n2024-01-15,5,,7\n2024-01-22,1,1,2",
        {"state": "Kogi"},
        [0, NA, 1],
    ),
    "days with cases alone": (
        "date,cases\n2024-01-08,2\n2024-01-10,3\n2024-01-28,1",
        {"absent": "zero"},
        [5, 0, 1],
    ),
}

REFUSED = {
    "targets": (HUB, '--where target "inc case"'),
    "versions": (VERSIONS, "--where as_of 2024-03-0"),
    "data elements": (DHIS2, '--where dataname "Lassa fever cases"'),
    "diseases": (DISEASES, 'several diseases .* --where disease "Lassa fever"'),
    "diseases by any name": (DISEASES.replace("disease", "event"), "several diseases"),
    "diseases across": (WIDE, "several diseases .* --column"),
    "measures by state": (
        long("date,state,indicator,value", {"Edo,cases": A, "Ondo,deaths": B}),
        "--where indicator",
    ),
    "a nation of one part": (long("date,location,value", {"01": A, "00": A}), "always the sum"),
    "a short running total": (long("date,total_cases", {"": A.cumsum()}), "cumulative.* --column"),
    "counts with a unit": (long("date,reported", {"": [f"{a} cases" for a in A]}), "as whole numbers"),
    "counts beside traits": (
        long("date,age,sex,outcome,seen", {"0-4,F,Alive": A}),
        "--column seen. .* 'case id'",
    ),
    "counts with no name": (long("date,state,", {"Edo": A}), "under the name 'cases'"),
    "statuses": (STATUSES, "--where classification Confirmed"),
    "near total": (NEAR_TOTAL, "close to the sum .* --where location ZZ"),
    "age bands": (AGES, "overlap .* --where age_group"),
    "sexes beside ages": (
        long("date,group,cases", {"male": A, "female": B, "0-14": C, "15+": A + B - C}),
        "overlap",
    ),
    "zones among states": (
        long("date,area,cases", {"Edo": A, "Ondo": B, "South West": B, "South South": A}),
        "overlap",
    ),
    "levels": (
        long(
            "date,type,location,cases",
            {"region,N": A + B, "district,a": A, "district,b": B, "region,S": C, "district,c": C},
        ),
        "--where type",
    ),
    "subtotals": (
        long("date,area,cases", {"a": A, "North total": A, "b": B, "South total": B}),
        "several totals",
    ),
    "unnamed subtotals": (LGAS.replace("Total", "Edo"), "'Edo' in 'lga' is always the sum"),
    "unnamed subtotals, by code": (LGAS.replace("Total", "E0").replace("state", "adm1"), "holds a total"),
    "NA for the whole": (
        long("date,adm_1_name,cases", {"NA": ALL + 9, "a": A, "b": B}),
        "--where adm_1_name NA",
    ),
    "a name like a total": (
        long("date,facility,cases", {"National Hospital": C, "a": A, "b": B}),
        "reads as a total",
    ),
    "unknown groups": (UNKNOWN, "'x', 'y'.* --where stream x"),
    "two dates": (TWO_DATES, "'onset_date', 'admission_date'.* --date"),
    "cumulative by state": (
        "state," + ",".join(f"2024-W{w:02}" for w in range(1, 10)) + "\nEdo,1,2,4,4,7,9,12,13,20",
        "cumulative",
    ),
    "cumulative by label": (long("date,measure,value", {"cumulative cases": A}), "cumulative"),
    "month columns": (
        "year,month,cases\n2024,1,5\n2024,2,7",
        "'year', 'month', 'cases'.* by month.* Add such a header",
    ),
    "month periods": ("period,cases\n202401,5\n202402,7", "month or a year.* --calendar"),
    "month names": ("date,cases\nJan 2024,5\nFeb 2024,7", "month or a year"),
    "month spans": ("start_date,end_date,cases\n2024-01-01,2024-01-31,5", "a month or more"),
    "months before weeks": (
        long("date,cases", {"": A}) + "2023-09-30,20\n2023-10-31,30\n2023-11-30,25",
        "a month or more",
    ),
    "a fortnight": ("start,end,cases\n2024-01-01,2024-01-14,9\n2024-01-15,2024-01-21,4", "row 2: the period"),
    "rolling weeks": (
        "start,end,cases\n" + "".join(f"2024-01-{d:02},2024-01-{d + 6:02},{d % 3}\n" for d in range(1, 16)),
        "the period",
    ),
    "rolling fortnights": (
        "start,end,cases\n2024-01-01,2024-01-14,9\n2024-01-08,2024-01-21,4\n2024-01-15,2024-01-28,7",
        "the period",
    ),
    "week 53": ("year,week,cases\n2025,52,4\n2025,53,5", "no ISO week 53.* --calendar mmwr"),
    "no known names": ("semaine,cas\n2024-01-08,5", "'semaine', 'cas'.* --date"),
    "counts in words": ("date,cases\n2024-01-08,five\n2024-01-15,six", "no dated rows|not a count"),
    "days with cases alone": ("date,cases\n2024-01-08,2\n2024-01-10,3\n2024-01-14,1", "--absent zero"),
    "less than a week": ("date,cases\n2024-01-08,2\n2024-01-10,3\n2024-01-11,1", "Give each day a count.$"),
    "a total over its parts": (
        long("date,district,cases", {"a": A, "b": B, "Total": 3 * ALL}),
        "--totals take",
    ),
    "a total under its parts": (long("date,state,cases", {"Edo": A, "Ondo": B, "Total": C}), "--totals skip"),
    "one total far under its parts": (
        long("date,state,cases", {"Edo": A, "Ondo": B, "Total": but(A + B, 1, 1)}),
        "in the week of 2024-01-15",
    ),
    "a large clinic": (long("date,facility,cases", {"All Saints": 9 * A, "a": B, "b": C}), "--totals add"),
    "dates against week numbers": (
        long("date,year,week,cases", {"": A}, "{0},2023,{0:%V}"),
        "--date date or --date week",
    ),
    "only the day of the last edit": (long("date_modified,cases", {"": A}), "--date date_modified"),
    "lassa beside a total": (WIDE.replace("Cholera", "Anthrax"), "--column Lassa"),
}


@pytest.mark.parametrize("name", READ)
def test_a_table_gives_the_right_weeks(read, name):
    text, options, expected = READ[name]
    cases = read(text, **options)
    np.testing.assert_array_equal(cases.weekly, expected)
    assert cases.weekly.index[0].date() == date(2024, 1, 8)
    assert cases.account.counted + sum(cases.account.left_out.values()) == len(text.splitlines()) - 1


@pytest.mark.parametrize("name", REFUSED)
def test_a_table_that_leaves_a_question_open_is_refused_with_the_mend(read, follow, name):
    text, message = REFUSED[name]
    with pytest.raises(InputError, match=message) as refusal:
        read(text)
    assert bool(follow(text)) == ("--" in str(refusal.value))


def test_mmwr_weeks_run_on_through_a_week_53_that_iso_lacks(read):
    weekly = read("year,week,cases\n2025,52,4\n2025,53,5\n2026,1,3", calendar="MMWR").weekly
    assert list(weekly.index.strftime("%Y-%m-%d")) == ["2025-12-22", "2025-12-29", "2026-01-05"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"calendar": "cdc"}, "iso or mmwr"),
        ({"absent": "0"}, "missing or zero"),
        ({"repeats": "sum"}, "add, first or last"),
        ({"totals": "no"}, "take, skip or add"),
        ({"cumulative": "perhaps"}, "true or false"),
        ({"where": "state=Edo"}, "Write it like"),
        ({"where": {"stat": "Edo"}}, "Did you mean 'state'"),
        ({"where": {"state": "Edu"}}, "Did you mean 'Edo'"),
        ({"where": {"state": "Edo"}, "state": "Kogi"}, "no row has all"),
    ],
)
def test_a_wrong_option_is_refused(read, options, message):
    with pytest.raises(InputError, match=message):
        read(SPARSE, **options)
