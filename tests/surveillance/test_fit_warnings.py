"""Whose cases a fit counts, and when it says that it is of no use."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import lassa_core as lc
import lassa_tools as lt
from lassa_core import Flow, InputError, Model
from lassa_tools.surveillance.fits.hosts import host_warnings
from lassa_tools.surveillance.fits.incidence import Incidence

WEEKS = pd.date_range("2024-01-01", periods=30, freq="7D")
FREE = {"rate": (0.001, 1)}
MEANS = -np.diff(1000 * np.exp(-0.1 * np.arange(31)))
COUNTS = pd.Series(MEANS.round().astype(int), WEEKS)


def two_hosts(animal="R", people_first=True, spillover="1", **more):
    """People are infected at `rate`, and there are far more of the animals."""
    people = {"S": 1000, "I": 0}
    animals = {f"S_{animal}": 1e5, f"I_{animal}": 1}
    return Model(
        states=people | animals if people_first else animals | people,
        parameters={"rate": 0.05},
        infected=["I", f"I_{animal}"],
        flows=[
            Flow("S", "I", f"rate*S*{spillover}", infection=True),
            Flow(f"S_{animal}", f"I_{animal}", f"0.02*S_{animal}", infection=True),
        ],
        time_unit="week",
        **more,
    )


def quick_fit(model, counts=COUNTS, free=FREE, **options):
    return lt.fit(model, counts, free, profile=False, **options)


def test_by_default_only_the_first_population_is_counted_and_a_note_names_it():
    fitted = quick_fit(two_hosts())
    assert fitted.estimates.loc["rate", "estimate"] == pytest.approx(0.1, rel=0.01)
    assert fitted.warnings == ()
    assert "new infections into I, " in fitted.notes[0] and "I_R are not counted" in fitted.notes[0]


@pytest.mark.parametrize(("animal", "spillover"), [("R", "1"), ("rat", "1"), ("2", "I_2/(I_2 + 1e-9)")])
def test_rodents_that_are_listed_first_are_not_counted_by_default(animal, spillover):
    with pytest.raises(InputError, match=f"with I_{animal}, looks like rodents"):
        quick_fit(two_hosts(animal, False, spillover))
    fitted = quick_fit(two_hosts(animal, False, spillover, cases=["I"]))
    assert fitted.estimates.loc["rate", "estimate"] == pytest.approx(0.1, rel=0.01)
    assert fitted.notes == ()


@pytest.mark.parametrize(
    ("animal", "entering", "warning"),
    [
        ("R", ["I_R"], "Rodents seem to be counted as cases: those who enter I_R."),
        ("R", ["I", "I_R"], "Rodents seem to be counted as cases: those who enter I_R."),
        ("2", ["I", "I_2"], "The cases add up 2 populations: those who enter I, I_2."),
    ],
)
def test_counting_rodents_or_several_populations_gets_a_warning(animal, entering, warning):
    assert quick_fit(two_hosts(animal), entering=entering).warnings[-1].startswith(warning)


def test_a_fit_that_cannot_reach_the_counts_says_so_first():
    fitted = quick_fit(two_hosts(), free={"S": (1e5, 1e6)})
    expected = 1e5 * (1 - np.exp(-0.05 * 30))
    assert fitted.expected.sum() == pytest.approx(expected, rel=0.01)
    assert fitted.notes[0].startswith("The fit is no better than a constant")
    assert f"expects {fitted.expected.sum():,.0f} cases where {COUNTS.sum()} were" in fitted.notes[1]


def test_a_flat_series_is_no_better_fitted_than_by_its_mean_although_the_total_is_right():
    flat = pd.Series(np.random.default_rng(0).poisson(20, 30), WEEKS)
    (warning,) = quick_fit(two_hosts(), flat, {"S": (100, 1e6), "rate": (1e-4, 1)}).warnings
    assert warning.startswith("The fit is no better than a constant")


def test_such_a_fit_gets_profiles_only_on_request():
    flat = pd.Series(np.random.default_rng(0).poisson(20, 30), WEEKS)
    model = two_hosts().with_values(rate=1e-4)
    by_default, asked = (lt.fit(model, flat, {"S": (100, 1e6)}, profile=choice) for choice in (None, True))
    assert (by_default.profiles, "profile=True" in by_default.notes[-1]) == ({}, True)
    # The counts are Poisson with one mean, whose logarithm has the variance 1/total.
    estimate, low, high = asked.estimates.loc["S"]
    assert np.log(high / low) == pytest.approx(3.92 / np.sqrt(flat.sum()), rel=0.1)
    assert estimate == pytest.approx(flat.mean() / 1e-4, rel=0.01)


@pytest.mark.parametrize("first_week", ["2024-01-01", "2023-09-04"])
def test_running_totals_are_noticed_even_if_they_restart_at_new_year(first_week):
    counts = COUNTS.set_axis(pd.date_range(first_week, periods=30, freq="7D"))
    totals = counts.groupby(counts.index.year).cumsum()
    noticed = [any("cumulative" in w for w in quick_fit(two_hosts(), s).warnings) for s in (counts, totals)]
    assert noticed == [False, True]


def test_men_and_women_may_be_counted_together_beside_rodents():
    incidence = Incidence(lc.load("onuorah2016"), WEEKS[0], ["I1", "I2"], "year")
    assert host_warnings(incidence) == []
    assert "Rodents seem" in host_warnings(replace(incidence, entering=["I1", "R1"]))[0]
