import os
from pathlib import Path

import numpy as np
import pytest

from lassa_tools.surveillance.counts.cases import read_cases
from lassa_tools.surveillance.counts.download import SOURCES, credit
from lassa_tools.surveillance.forecasts import baselines
from lassa_tools.surveillance.forecasts.scoring import weighted_interval_score

NATIONAL, OLDER = (source.name for source in SOURCES)


def real(name):
    folder = os.environ.get("LASSA_DATA")
    if not folder or not (Path(folder) / name).is_file():
        pytest.skip(f"LASSA_DATA names no folder that holds {name}")
    return Path(folder) / name


@pytest.mark.parametrize(
    ("name", "column", "first_year", "totals", "unreported"),
    [
        (NATIONAL, "confirmed_cases", 2020, [1190, 511, 1042, 1271, 1311, 981], 0),
        (OLDER, "ConfCases", 2015, [28, 101, 186, 548, 804, 1190, 480, 1015, 1204], 78),
        ("lassa_by_state.csv", "confirmed", 2020, [828, 480, 950, 1275, 1297, 981], 12),
    ],
)
def test_the_real_files_load_unedited_with_their_yearly_totals(name, column, first_year, totals, unreported):
    cases = read_cases(real(name))
    by_year = cases.weekly.groupby(cases.weekly.index.isocalendar()["year"]).sum()
    assert by_year.to_dict() == dict(enumerate(totals, first_year))
    assert (cases.column, cases.weekly.isna().sum(), cases.synthetic) == (column, unreported, False)


def test_the_two_national_series_match_their_checksums_and_agree_on_all_but_one_week():
    assert [credit(real(source.name)) for source in SOURCES] == [source.credit for source in SOURCES]
    difference = (read_cases(real(NATIONAL)).weekly - read_cases(real(OLDER)).weekly).dropna()
    assert (len(difference), (difference != 0).sum()) == (197, 1)


@pytest.mark.parametrize(
    ("method", "separately_computed"),
    [(baselines.constant, [12.85, 12.77, 9.47]), (baselines.same_week, [7.02, 6.24, 4.51])],
)
def test_the_baselines_score_as_in_a_separate_implementation(method, separately_computed):
    weekly = read_cases(real(NATIONAL)).weekly
    year_of = weekly.index.isocalendar()["year"]
    scored = []
    for year in (2023, 2024, 2025):
        observed = weekly[year_of == year].to_numpy()
        scored.append(weighted_interval_score(method(weekly[year_of < year], len(observed)), observed).mean())
    np.testing.assert_allclose(scored, separately_computed, atol=0.005)
