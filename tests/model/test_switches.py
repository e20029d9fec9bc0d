import numpy as np
import pandas as pd
import pytest
from scipy.integrate import solve_ivp

import lassa_core as lc
from lassa_engine.model.expression import parse, symbol
from lassa_engine.numerics.algebra import vectorised
from lassa_engine.numerics.pulses import switch_times


def inflow(rate, period=None, **parameters):
    """A model whose one state is the integral of `rate`."""
    flows = [lc.Flow(None, "X", rate)]
    return lc.Model(states={"X": 0}, parameters=parameters, infected=["X"], flows=flows, period=period)


def sir(contact):
    flows = [lc.Flow("S", "I", f"{contact}*S*I/1000", infection=True), lc.Flow("I", None, "I/10")]
    return lc.Model(states={"S": 999, "I": 1}, parameters={"limit": 100}, infected=["I"], flows=flows)


@pytest.mark.parametrize(
    ("text", "python"),
    [
        ("if(a > 1, a^2, -a)", lambda a: a**2 if a > 1 else -a),
        ("if(a < 0 or a >= 1 and a ≤ 2, a, 7)", lambda a: a if a < 0 or 1 <= a <= 2 else 7),
        ("if((a < 0 or a >= 1) and (a + 1) < 2, a, 7)", lambda a: a if a < 0 else 7),
        ("if(0 < a <= 1, 1/a, if(2 > 1, 3, 4))", lambda a: 1 / a if 0 < a <= 1 else 3),
        ("mod(a, 0.75)^2 + floor(a) + mod(7, 2)", lambda a: (a % 0.75) ** 2 + a // 1 + 1),
    ],
)
def test_every_way_to_evaluate_a_switch_agrees_with_python(text, python):
    model = lc.Model(states={"a": 1}, flows=[lc.Flow(None, "a", text)])
    program, formula, points = model.system.program, parse(text, ["a"]), np.array([-1.3, 0, 0.4, 1, 2, 2.6])
    expected = pytest.approx([python(a) for a in points.tolist()])
    assert [program.function("rates", scalar=True)([a], 0, [])[0] for a in points.tolist()] == expected
    assert program.rates(points[:, None], np.empty(0))[:, 0] == expected
    assert vectorised([formula], lambda _: points)[0] == expected
    assert [float(formula.subs(symbol("a"), a)) for a in points] == expected
    assert parse(str(formula), ["a"]) == formula
    slope = pytest.approx((python(0.4 + 1e-6) - python(0.4 - 1e-6)) / 2e-6)
    assert program.jacobian(np.array([0.4]), np.empty(0))[0, 0] == slope
    assert float(formula.diff(symbol("a")).subs(symbol("a"), 0.4)) == slope


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("t > 4", "Put it in an if"),
        ("2*(t > 4)", "Put it in an if"),
        ("if(t, 1, 0)", "no condition"),
        ("if(t > 4, 1)", r"like if\(t > 4, a, b\)"),
        ("if(t == 4, 1, 0)", "compare with"),
        ("mod(t, 0)", "divides by zero"),
    ],
)
def test_a_wrong_switch_is_refused_with_the_mend(text, message):
    with pytest.raises(lc.InputError, match=message):
        parse(text, [])


def test_a_model_keeps_the_names_that_it_declares():
    model = inflow("mod + if*or + mod(5, mod)", **{"mod": 3, "if": 2, "or": 5})
    assert lc.simulate(model, [1])["X"].item() == pytest.approx(15)


@pytest.mark.parametrize(
    ("rate", "total"),
    [
        ("if(t > 4, 1, 0)", 996),
        ("if(t > 0, 1, 5)", 1000),
        ("if(t >= 500 and t < 500.00001, 1e5, 0)", 1),
        ("if(abs(t - 333.3) < 1e-4, 1e4, 0)", 2),
        ("if(mod(t, 7) < 1e-3, 1e3, 0)", 143),
        ("if(abs(mod(t, 100) - 31) < 1e-3, 1e3, 0)", 20),
        ("if(cos(2*pi*(t - 50)/100) > cos(2*pi*1e-4), 1, 0)", 0.2),
        ("if(t < 4, sqrt(4 - t), 0)", 16 / 3),
        ("mod(t, 10)", 5000),
        ("floor(t/100)", 4500),
        ("if(X < 10, 2, 1)", 1005),
        ("if(X < 4, 1 + sqrt(4 - X), 0)", 4),
        ("if(X < 10 or t > 900, 2, 0)", 210),
    ],
)
def test_the_solver_steps_over_no_switch(rate, total):
    for times in ([1000], np.linspace(0, 1000, 251)):
        assert lc.simulate(inflow(rate), times)["X"].iloc[-1] == pytest.approx(total, rel=1e-7)


def test_switch_times_are_exact():
    model = inflow("if(t > start and mod(t, 10) < 2.5, 1, 0)", start=4)
    assert switch_times(model.system.program, model.arrays()[1][0], 20).tolist() == [2.5, 4, 10, 12.5]


def test_each_sample_switches_at_its_own_time():
    samples = pd.DataFrame({"start": [7.3, 2, 7.3, 20, 0], "height": [1, 2, 3, 4, 5]})
    model = inflow("if(t > start, height, 0)", start=1, height=1)
    runs = lc.simulate_many(model, samples, [5, 10], workers=1)
    expected = samples[["height"]].to_numpy() * np.maximum([5, 10] - samples[["start"]].to_numpy(), 0)
    assert runs[..., 0] == pytest.approx(expected)


def test_a_condition_on_a_state_agrees_with_a_solver_that_stops_at_the_event():
    def piece(beta, span, y, **more):
        def slopes(t, y):
            return [-beta * y[0] * y[1] / 1000, beta * y[0] * y[1] / 1000 - y[1] / 10]

        return solve_ivp(slopes, span, y, "DOP853", rtol=1e-12, atol=1e-12, **more)

    def event(t, y):
        return y[0] - 800

    event.terminal = True
    before = piece(0.4, (0, 60), [999, 1], events=event)
    after = piece(0.15, (before.t[-1], 60), before.y[:, -1])
    run = lc.simulate(sir("if(S < 800, 0.15, 0.4)"), [60])
    assert run.to_numpy()[0] == pytest.approx(after.y[:, -1], rel=1e-7)


def test_a_condition_that_flips_without_end_is_refused():
    with pytest.raises(lc.SolverError, match="flips back and forth"):
        lc.simulate(sir("if(I > limit, 0.05, 0.4)"), [100])


@pytest.mark.parametrize(
    "rate", ["2 + cos(2*3.14159*t/365)", "if(mod(t, 365) < 90, 2, 1)", "2 + sin(4*pi*t/365)", "1"]
)
def test_a_period_that_the_rates_have_is_taken(rate):
    assert inflow(rate, period=365).period == 365


@pytest.mark.parametrize(
    "rate",
    [
        "2 + cos(2*pi*t/365.25)",
        "if(t > 1000, 2, 1)",
        "if(400 < t < 400.01, 2, 1)",
        "if(mod(t, 360) < 0.01, 2, 1)",
        "exp(-t/1e5)",
    ],
)
def test_a_period_that_the_rates_lack_is_refused(rate):
    with pytest.raises(lc.InputError, match="period: the rates do not repeat after 365: the flow birth -> X"):
        inflow(rate, period=365)


def test_the_period_is_checked_again_when_a_value_changes():
    model = inflow("2 + cos(2*pi*t/T)", period=365, T=365)
    with pytest.raises(lc.InputError, match="do not repeat"):
        model.with_values(T=300)
