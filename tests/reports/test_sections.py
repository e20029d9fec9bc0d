"""The sentences of a user's report, on the models in tests/cases."""

from pathlib import Path

import pytest

import lassa_core as lc
import lassa_tools as lt
from lassa_tools.notebook.folder_page import FolderPage
from lassa_tools.reports import equilibrium_sections, sensitivity_sections, threshold_sections

FEW_SAMPLES = {"r0_samples": 8, "run_samples": 8, "seed": 0}


def case(name):
    return lc.load(Path(__file__).parents[1] / "cases" / "models" / f"{name}.toml")


@pytest.fixture
def page(tmp_path):
    return FolderPage(tmp_path)


def test_wide_intervals_and_peaks_that_were_not_reached_are_said(page):
    sensitivity_sections.overall(page, case("late_peak"), 100, **FEW_SAMPLES)
    assert "too wide to rank" in page.parts[-1]
    assert "reach no peak" in page.parts[-1]


def test_the_samples_and_the_seed_are_those_that_are_passed(page):
    model = lc.load("erinle2022")
    of_r0, of_runs = sensitivity_sections.sampled(page, model, 1, None, r0_samples=16, run_samples=8, seed=3)
    # Each sample takes a run for each of the 8 parameters, and 6 more.
    assert (of_r0.runs, of_runs.runs) == (16 * 14, 8 * 14)
    assert of_r0.table.equals(lt.global_sensitivity(model, samples=16, seed=3).table)


def test_0_samples_take_fewer_where_the_rates_vary(page):
    model = lc.load("erinle2022").with_rates({"S -> E": "beta*(1 + sin(t)/2)*S*I"})
    _, of_runs = sensitivity_sections.sampled(page, model, 60, None, r0_samples=8, run_samples=0, seed=0)
    # With rates that vary, a sample takes 2 runs beyond those for the parameters.
    assert 8 * 10 <= of_runs.runs < 128 * 10


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"seed": 0.5}, "seed: .*whole"),
        ({"run_samples": 4}, "run_samples: .*from 8"),
        ({"seed": 1.0}, "as 1"),
    ],
)
def test_a_bad_sample_size_or_seed_is_refused(page, given, message):
    with pytest.raises(lc.InputError, match=message):
        sensitivity_sections.overall(page, case("late_peak"), 100, **FEW_SAMPLES | given)


def test_a_reason_is_given_once(page):
    for section in (threshold_sections.threshold, equilibrium_sections.stability, sensitivity_sections.local):
        section(page, case("reservoir_unlisted"))
    assert len(page.parts) == 1
