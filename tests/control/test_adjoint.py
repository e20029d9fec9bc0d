"""The gradient from the adjoint equations, against finite differences of the objective, and closed forms."""

import numpy as np
import pytest
from control_problems import drain, sir

import lassa_core as lc
from lassa_engine.model.expression import parse
from lassa_tools.control.adjoint import Run
from lassa_tools.control.grids import merged
from lassa_tools.control.problem import Problem

CASES = {
    "stiff": (lambda: lc.load("nwasuka2019"), {"phi": (0.2, 1), "tau": (0.25, 1)}, "I_H*phi + J_H", 1e-3),
    "seasonal": (lambda: sir("beta*(1 + sin(t))*(1 - u)*S*I"), {"u": (0, 0.5)}, "exp(-t/9)*(I + u^2)", 1e-4),
    "derived": (lambda: sir("beta*S*I", gamma="1/D", D=10), {"D": (3, 10)}, "I + gamma^2", 1e-4),
    "steps": (lambda: sir("if(mod(t, 7) < 5, 0.6, 0.2)*(1 - u)*S*I"), {"u": (0, 0.5)}, "I", 1e-4),
    "threshold": (lambda: sir("if(I > 0.1, 0.3, 0.6)*(1 - u)*S*I"), {"u": (0, 0.2)}, "I", 2e-2),
    "fee": (lambda: sir("0.6*(1 - u)*S*I"), {"u": (0, 0.2)}, "floor(5*I)", 2e-2),
}


@pytest.mark.parametrize("name", CASES)
def test_the_gradient_is_that_of_finite_differences(name):
    make, bounds, cost, tolerance = CASES[name]
    model, random = make(), np.random.default_rng(0)
    problem = Problem(model, bounds, parse(cost, model.system.names), 30.0)
    knots = merged(problem.stops, np.linspace(0, 30, 31))
    values, direction = random.uniform(problem.low, problem.high, (2, len(knots), len(bounds)))
    run = Run(problem, knots, values, knots).resolved()
    ahead, behind = (problem.simulate(knots, values + h * direction, knots, True) for h in (1e-3, -1e-3))
    by_differences = (ahead - behind)[-1, -1] / 2e-3
    assert (run.gradient() * direction).sum() == pytest.approx(by_differences, rel=tolerance)


def test_the_adjoint_of_a_decay_has_its_closed_form():
    # With x' = -2x and the cost x, lambda' = 2 lambda - 1.
    model = lc.Model(states={"x": 1}, parameters={"u": 2}, flows=[lc.Flow("x", None, "u*x")])
    problem = Problem(model, {"u": (0, 3)}, model.expression("x"), 3.0)
    knots = np.linspace(0, 3, 31)
    run = Run(problem, knots, np.full((31, 1), 2.0), knots)
    adjoints, slopes = run.adjoints()
    expected = (1 - np.exp(-2 * (3 - run.times))) / 2
    assert adjoints[..., 0] == pytest.approx(expected, abs=1e-5)
    assert slopes[..., 0] == pytest.approx(-expected * np.exp(-2 * run.times), abs=1e-5)


def test_the_adjoint_jumps_where_a_state_ends_a_fee():
    # x = 1 - 0.8t pays 3 until it reaches 0.5, so one more unit of x before then costs 3/0.8.
    model = drain()
    problem = Problem(model, {"u": (0, 1)}, model.expression("if(x > 0.5, 3, 0)"), 1.0)
    knots = np.linspace(0, 1, 11)
    run = Run(problem, knots, np.full((11, 1), 0.8), knots)
    adjoints, _ = run.adjoints()
    assert adjoints[:, 0, 0] == pytest.approx([3 / 0.8] * 7 + [0] * 3)
    # The objective is 1.5/u.
    assert run.gradient().sum() == pytest.approx(-1.5 / 0.8**2, rel=3e-3)
