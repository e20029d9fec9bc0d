"""The gradient from the adjoint equations, against finite differences of the objective."""

import numpy as np
import pytest
from control_problems import sir

import lassa_core as lc
from lassa_engine.model.expression import parse
from lassa_tools.control.adjoint import Problem, Run, merged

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
    run = run.cut(run.flips.any(axis=1), 64)
    ahead, behind = (problem.simulate(knots, values + h * direction, knots, True) for h in (1e-3, -1e-3))
    gradient = run.on_knots(run.adjoints()[1])
    assert (gradient * direction).sum() == pytest.approx((ahead - behind)[-1, -1] / 2e-3, rel=tolerance)
