"""Files built from known counts, with decoy columns and rows. A read gives those counts, or is refused.

A user who knows what the file means then follows the advice, and must get those counts too.
"""

from dataclasses import dataclass, field
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

SEEDS = [*range(6), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(6, 28))]


@dataclass
class Made:
    rows: pd.DataFrame
    weekly: pd.Series
    counted: int  # the rows that hold the cases
    true_flags: dict = field(default_factory=dict)  # what a user who knows the file would agree to


def pick(rng, *choices):
    return choices[rng.integers(len(choices))]


def happens(rng):
    return rng.random() < 0.35


def mondays(rng, weeks):
    first = date.fromisocalendar(int(rng.integers(2018, 2024)), pick(rng, 1, 20, 49), 1)
    return [first + timedelta(7 * week) for week in range(weeks)]


def with_dates(rng, rows, names):
    """Replace the column day by one of the usual ways to date a row, and perhaps add decoys."""
    days, name = pd.to_datetime(rows.pop("day")), pick(rng, *names)
    if name == "Week":
        rows["Year"], rows["Week"] = days.dt.strftime("%G"), days.dt.strftime("%V")
    else:
        rows[name] = days.dt.strftime("%GW%V" if name == "period" else pick(rng, "%Y-%m-%d", "%d %b %Y"))
    if happens(rng):
        decoy = pick(rng, "lastupdated", "Date modified", "date_validated", "created_at")
        rows[decoy] = (days + pd.Timedelta(days=17)).dt.strftime("%Y-%m-%d")
    if happens(rng):
        rows["Year_end"] = days.dt.year
    return name


def count_table(rng):
    days = mondays(rng, 6)
    place, names = pick(
        rng,
        ("State", ["Edo", "Ondo", "Kogi"]),
        ("Facility", ["Riverside", "Hilltop", pick(rng, "All Saints Clinic", "National Hospital", "Owo")]),
    )
    counts = rng.poisson(rng.permutation([4, 15, 60]), (len(days), 3))
    weekly, flags = pd.Series(counts.sum(axis=1), days, float), {"totals": "add"}
    if happens(rng):
        flags["cumulative"], counts = True, counts.cumsum(axis=0)
        weekly.iloc[0] = weekly.iloc[0] if days[0].isocalendar().week == 1 else np.nan
    rows = pd.DataFrame(counts, pd.Index(days, name="day"), pd.Index(names, name=place))
    has_total = happens(rng)
    if has_total:
        rows["Total"] = counts.sum(axis=1)
    rows = rows.stack().rename("count").reset_index()
    counted = weekly.count() * (1 if has_total else 3)
    if happens(rng):
        halves = rows["count"] // 2
        rows = pd.concat([rows.assign(count=halves), rows.assign(count=rows["count"] - halves)])
        flags["repeats"], counted = "add", 2 * counted
    if happens(rng):
        rows = pd.concat([rows.assign(Disease="Lassa fever"), rows.assign(Disease="Cholera", count=99)])
        flags["where"] = [["Disease", "Lassa fever"]]
    rows = rows.reset_index(drop=True)

    flags["column"] = pick(rng, "Confirmed", "Lassa fever", "confirmed_cases")
    flags["column"] = "Cumulative confirmed" if "cumulative" in flags else flags["column"]
    for decoy in ("Deaths", "Suspected cases", "Cholera cases", "Population"):
        if happens(rng):
            rows[decoy] = rng.poisson(30, len(rows))
    flags["date"] = with_dates(rng, rows, ["Week", "period", "Date", "week_start"])
    return Made(rows.rename(columns={"count": flags["column"]}), weekly, counted, flags)


def line_list(rng):
    days = mondays(rng, 5)
    weekly = pd.Series(1 + rng.poisson(4, len(days)), days, float)
    onsets = [day + timedelta(int(rng.integers(7))) for day in np.repeat(days, weekly.astype(int))]
    rows, flags = pd.DataFrame({"day": onsets, "Case ID": range(len(onsets))}), {}
    if happens(rng):
        name, yes, no = pick(rng, ("lassa_pcr", "1", "0"), ("Classification", "Confirmed", "Not a case"))
        negatives = rows.sample(frac=0.7, random_state=0)
        negatives["Case ID"] += len(rows)
        rows = pd.concat([rows.assign(**{name: yes}), negatives.assign(**{name: no})])
        flags["where"] = [[name, yes]]
    if happens(rng):
        rows, flags["repeats"] = pd.concat([rows, rows.iloc[:3]]), "first"
    rows = rows.reset_index(drop=True)
    rows["Patient name"] = [f"Secret {number}" for number in rows["Case ID"]]
    decoys = {
        "HIVStatus": ["POS", "NEG", ""],
        "malaria_rdt": ["1", "0"],
        "Age": range(90),
        "contacts": range(9),
        "Date of birth": ["1980-02-03", "1999-12-24"],
    }
    for name, values in decoys.items():
        if happens(rng):
            rows[name] = rng.choice(values, len(rows))
    flags["date"] = with_dates(rng, rows, ["Date of onset", "onset_date", "Week"])
    if happens(rng):
        rows.loc[len(rows)] = {"Case ID": 999, "Patient name": "Secret 999"}
    return Made(rows, weekly, int(weekly.sum()), flags)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("make", [count_table, line_list])
def test_a_read_gives_the_known_counts_or_advice_that_leads_to_them(follow, make, seed):
    rng = np.random.default_rng(seed)
    made = make(rng)
    shuffled = made.rows.sample(frac=1, random_state=seed).sample(frac=1, axis=1, random_state=seed)
    has_footnote = happens(rng)
    text = shuffled.to_csv(index=False) + has_footnote * "# The counts are provisional\n"

    outcomes = follow(text)
    for _, cases in outcomes:
        account = cases.account
        assert (
            account.counted + sum(account.left_out.values()) == account.rows == len(shuffled) + has_footnote
        )
        assert "Secret" not in f"{account} {cases.notes}"
    truthful = [
        cases
        for options, cases in outcomes
        if all(value == made.true_flags.get(name) for name, value in options.items())
    ]
    assert truthful
    for cases in truthful:
        np.testing.assert_array_equal(cases.weekly, made.weekly)
        assert list(cases.weekly.index.date) == list(made.weekly.index)
        assert cases.account.counted == made.counted
