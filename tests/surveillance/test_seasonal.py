from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import special

import lassa_core as lc
from lassa_core.locations import shipped
from lassa_tools.surveillance.counts.cases import read_cases
from lassa_tools.surveillance.fits.controls import compare_controls
from lassa_tools.surveillance.fits.incidence import Incidence
from lassa_tools.surveillance.fits.seasonal import fit_seasonal, seasonal_model, synthetic_cases

WEEKS = pd.date_range("2024-01-01", periods=209, freq="7D")
AS_IT_IS = pd.DataFrame(index=[0])


def yearly_cases(**values):
    """Over four years, long after the start."""
    incidence = Incidence(seasonal_model(values), pd.Timestamp("1990-01-01"), ["J"])
    edges = pd.date_range("2024-08-05", periods=209, freq="7D")
    return incidence.expected(edges, AS_IT_IS).sum() / 4


def spillover(b=1, a=10, w=25):
    return 365.25 * (b + a * special.i0e((365.25 / (2 * np.pi * w)) ** 2))


@pytest.mark.parametrize(
    ("values", "for_each_spillover"),
    [
        ({"h": 0}, 1),
        ({"h": 0.4}, 1 / 0.6),
        ({"u_C": 0.3}, 0.7 / 0.8),
        ({"u_R": 0.1}, 0.9 * (1 - 0.7 / 0.9) / 0.3 / 0.8),
        ({"u_I": 0.5, "eta": 0}, 1 / 0.9),
    ],
)
def test_yearly_cases_follow_the_closed_form_under_each_control(values, for_each_spillover):
    assert yearly_cases(**values) == pytest.approx(spillover() * for_each_spillover, rel=2e-3)


def test_r0_is_the_rodents_own_whatever_the_pulse():
    model = seasonal_model({"p_R": 0.4, "h": 0.3, "a": 50})
    assert model.period == 365.25
    assert [lc.r0(model), lc.next_generation(model).mean_rate_r0] == pytest.approx([1 / 0.6] * 2)
    assert lc.r0(model, block="I") == pytest.approx(0.3)


def test_one_solved_year_stands_for_every_year():
    whole = Incidence(seasonal_model(), pd.Timestamp("2020-01-01"), ["J"])
    repeated = replace(whole, yearly_from=240)
    np.testing.assert_allclose(repeated.expected(WEEKS, AS_IT_IS), whole.expected(WEEKS, AS_IT_IS), rtol=2e-4)


def test_the_fit_recovers_a_season_that_peaks_in_july():
    truth = pd.Series({"b": 0.5, "a": 6.0, "t_p": 170.0, "w": 35.0})
    table = fit_seasonal(synthetic_cases("2020-03-02", 260, seed=1, **truth)).estimates
    table.loc["t_p"] %= 365.25
    assert ((table["estimate"] - truth).abs() < 3 * (table["high"] - table["low"]) / 3.92).all()
    np.testing.assert_allclose(table["estimate"], truth, rtol=0.2)


def test_the_example_is_labelled_synthetic_and_comes_from_the_model():
    example = read_cases(shipped("examples", "synthetic_cases.csv"))
    assert example.synthetic
    assert example.weekly.sum() == pytest.approx(4 * spillover() / 0.8, rel=0.1)


def test_less_contact_averts_its_own_share_and_isolation_at_most_the_human_share():
    weekly = synthetic_cases("2021-01-04", 104)
    table = compare_controls(weekly, [0.3], strength=0.25, draws=20).xs(0.3, level="share")
    contact, isolation = table.loc["Less contact with rodents"], table.loc["Faster isolation"]
    np.testing.assert_allclose(contact[["percent low", "percent high"]], 25, rtol=1e-3)
    assert contact["averted"] == pytest.approx(0.25 * spillover() / 0.8, rel=0.15)
    assert 0 < isolation["percent low"] < isolation["percent high"] < 100 * (1 - 0.7 / (1 - 0.3 * 0.75))

    # The cases behind the interval: each draw's spillover summed over a year, and the chains that it starts.
    b, a, w = fit_seasonal(weekly, {"h": 0.3}).draws(20)[["b", "a", "w"]].to_numpy().T
    angles = np.linspace(0, 2 * np.pi, 365, endpoint=False)[:, None]
    daily = b + a * np.exp((np.cos(angles) - 1) / (2 * np.pi * w / 365.25) ** 2)
    cases = 365.25 * daily.mean(axis=0) * sum(0.3**generation for generation in range(30))
    averted = contact[["averted low", "averted", "averted high"]]
    np.testing.assert_allclose(averted, np.percentile(0.25 * cases, [2.5, 50, 97.5]), rtol=1e-3)
