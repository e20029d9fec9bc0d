"""The optimal-control solver, against closed forms and objectives that direct collocation gave."""

import numpy as np
import pytest
from control_problems import drain, growing_seir, sir, vaccination
from scipy.integrate import solve_ivp

import lassa_core as lc
import lassa_tools as lt
from lassa_tools.control.adjoint import Run
from lassa_tools.control.checks import verdict
from lassa_tools.control.optimality import optimality
from lassa_tools.control.problem import Problem
from lassa_tools.control.solver import LIMITS

PROBLEMS = {
    "seir": (growing_seir, {"u": (0, 0.9)}, "0.1*I + u^2", 20, 24.1857),
    "erinle2022": (lambda: lc.load("erinle2022"), {"theta2": (0, 1)}, "I + 0.5*theta2^2", 24, 7.47531),
    "stiff": (
        lambda: lc.load("nwasuka2019"),
        {"phi": (0.2, 1), "tau": (0.25, 1)},
        "I_H + J_H + 200*phi^2 + 100*tau^2",
        50,
        26755.5,
    ),
    "bang-bang": (vaccination, {"u": (0, 0.1)}, "I + 2*u", 40, 3.31953),
    "singular": (sir, {"u": (0, 0.6)}, "10*I^2 + 0.3*u", 100, 16.6199),
}


@pytest.mark.parametrize("name", PROBLEMS)
def test_the_objective_is_that_of_direct_collocation(name):
    model, *problem, expected = PROBLEMS[name]
    result = lt.optimal_control(model(), *problem)
    assert result.converged
    assert result.objective == pytest.approx(expected, rel=1e-4)
    assert result.objective < result.constant_objective


@pytest.mark.parametrize(("size", "price"), [(1, 1), (1e-9, 1e-12), (1e9, 1e12)])
def test_a_linear_quadratic_problem_has_its_closed_form_at_any_scale(size, price):
    result = lt.optimal_control(drain(size), {"u": (0, 100 * size)}, f"{price}*(x^2 + u^2)", 2)
    times, scale = result.controls.index.to_numpy(), price * size**2
    assert result.converged
    assert result.objective / scale == pytest.approx(np.tanh(2), rel=1e-5)
    assert result.baseline / scale == pytest.approx(2)
    assert result.controls["u"].to_numpy() / size == pytest.approx(np.sinh(2 - times) / np.cosh(2), abs=2e-3)
    assert result.states["x"].to_numpy() / size == pytest.approx(np.cosh(2 - times) / np.cosh(2), abs=1e-3)
    # A constant u costs 2 - 4u + 14u^2/3.
    assert result.constant["u"] / size == pytest.approx(3 / 7, rel=1e-3)
    assert result.constant_objective / scale == pytest.approx(8 / 7, rel=1e-5)


def test_a_bang_bang_control_switches_where_the_adjoint_meets_its_price():
    result = lt.optimal_control(drain(10), {"u": (0, 1)}, "x + 1.3*u", 5)
    assert result.controls["u"][:3.68].min() == 1
    assert result.controls["u"][3.72:].max() == 0
    assert result.objective == pytest.approx(50 - 3.7**2 / 2, rel=1e-5)


def test_a_control_jumps_with_its_price():
    result = lt.optimal_control(drain(100), {"u": (0, 9)}, "x + if(mod(t, 2) < 1, 1, 4)*u^2", 4)
    times = np.array([0.5, 0.99, 1.01, 1.99, 2.01, 3.5])
    expected = (4 - times) / 2 / np.where(times % 2 < 1, 1, 4)
    assert np.interp(times, result.controls.index, result.controls["u"]) == pytest.approx(expected, rel=1e-2)


def test_a_value_that_is_worked_out_from_a_control_follows_it():
    # The Hamiltonian has two minima in u, so small steps alone stop at 7.903.
    model = sir("beta*S*I", gamma="1/D", D="10*(1 - u)", states={"S": "0.99 - u", "I": 0.01})
    result = lt.optimal_control(model, {"u": (0, 0.8)}, "I + u^2", 60)

    def slopes(t, y):
        (S, I, _), u = y, np.interp(t, result.controls.index, result.controls["u"].to_numpy())
        return [-0.4 * S * I, 0.4 * S * I - I / (10 * (1 - u)), I + u**2]

    typed = solve_ivp(slopes, (0, 60), [0.99, 0.01, 0], rtol=1e-8, atol=1e-11, max_step=0.5)
    assert result.converged
    assert result.objective == pytest.approx(typed.y[2, -1], rel=1e-5)
    assert result.objective < 7.89


def test_the_baseline_keeps_an_own_value_outside_the_bounds():
    result = lt.optimal_control(drain(10), {"u": (1, 2)}, "x + 100*u", 2)
    assert (result.objective, result.baseline) == pytest.approx((218, 20))
    assert np.isnan(lt.optimal_control(drain(10), {"u": (1, 2)}, "x + 1/u", 2).baseline)


def test_a_problem_without_an_optimum_has_not_converged():
    # x follows 1 - t/2 only if u is 1/2 on average, but u is free only at 0 and 1. Ever faster switching
    # takes the objective towards 0, which no control reaches.
    result = lt.optimal_control(drain(), {"u": (0, 1)}, "(x - 1 + t/2)^2 + u*(1 - u)", 1)
    assert not result.converged
    assert 0 < result.objective < 1 / 12  # which is the cost of u = 0, and of u = 1
    assert result.checks["optimality"] > LIMITS["optimality"]
    assert result.checks["simulation"] < LIMITS["simulation"]
    assert "the optimality check is" in verdict(result)
    assert "the simulation check is" not in verdict(result)


def test_the_optimality_gap_has_its_closed_form():
    # With the cost x + u^2, lambda = 2 - t and H = x + u^2 - lambda*u. At u = 0 its excess is lambda^2/4.
    model = drain(10)
    problem = Problem(model, {"u": (0, 1)}, model.expression("x + u^2"), 2.0)
    knots = np.linspace(0, 2, 5)
    found = optimality(Run(problem, knots, np.zeros((5, 1)), np.linspace(0, 2, 41)))
    exact = -np.diff((2 - knots) ** 3) / 12
    # Trial values 0.4 times apart find at least 1 - (0.6/1.4)^2 = 40/49 of a parabola's depth.
    assert (found.gaps <= exact).all()
    assert (found.gaps >= 40 / 49 * exact).all()
    assert (found.minimisers[0, 0], found.excess[0, 0]) == pytest.approx((1, 1))


def test_a_control_that_empties_a_state_is_refused():
    with pytest.raises(lc.SolverError, match="x is negative"):
        lt.optimal_control(drain(), {"u": (0, 5)}, "x", 2)
