"""The end of an outbreak, on curves whose times are known."""

import math

import models
import pytest
from scipy.integrate import solve_ivp

import lassa_tools as lt
from lassa_core import Flow, Model
from lassa_tools.ensembles.time_span import outbreak_end


def test_a_decay_ends_at_a_ten_thousandth_and_is_shown_for_25_stays():
    model = models.sis().with_values(beta=0, gamma=1 / 4)
    assert outbreak_end(model, 100, 100) == pytest.approx(4 * math.log(1e4), rel=3e-3)
    assert lt.time_span(model) == 25 * 4


def test_an_epidemic_that_outlasts_25_stays_is_followed_to_a_ten_thousandth_of_its_peak():
    r0 = 1.3
    peak = 1000 - 1000 / r0 * (1 + math.log(r0 * 0.99))

    def slopes(t, y):
        S, I = y
        return [-0.13 * S * I / 1000, 0.13 * S * I / 1000 - 0.1 * I]

    run = solve_ivp(
        slopes, (0, 2000), [990, 10], events=lambda t, y: y[1] - peak / 1e4, rtol=1e-9, atol=1e-12
    )
    end = run.t_events[0].item()
    model = models.closed_sir().with_values(beta=0.13)
    assert outbreak_end(model, 250, 250) == pytest.approx(end, rel=3e-3)
    assert 250 < end <= lt.time_span(model) <= 1.1 * end


def test_a_logistic_curve_is_followed_half_as_long_again_as_it_takes_to_reach_97_percent():
    limit = 1000 * (1 - 0.1 / 0.3)
    reached = math.log((limit / 10 - 1) * 97 / 3) / 0.2
    assert outbreak_end(models.sis(), 250, 250) == pytest.approx(1.5 * reached, rel=3e-3)


def test_waves_end_in_the_trough_after_the_second_and_are_shown_for_three_periods():
    """I = exp(sin t)."""
    flows = [Flow(None, "I", "(10 + cos(t))*I", True), Flow("I", None, "10*I")]
    model = Model(states={"I": 1}, infected=["I"], flows=flows, period=2 * math.pi)
    assert outbreak_end(model, 30, 30) == pytest.approx(3.5 * math.pi, rel=3e-3)
    assert lt.time_span(model) == round(3 * 2 * math.pi)
