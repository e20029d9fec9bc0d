"""The derivation, the strategies and the report's section on optimal control."""

import numpy as np
import pandas as pd
import pytest
import sympy
from control_problems import sir, vaccination

import lassa_core as lc
import lassa_tools as lt
from lassa_engine.model import maths
from lassa_engine.model.expression import parse, symbol
from lassa_tools.control import strategies
from lassa_tools.control.adjoint import Problem
from lassa_tools.control.checks import cautions
from lassa_tools.control.derivation import derive
from lassa_tools.notebook.folder_page import FolderPage
from lassa_tools.reports import control_sections

S, I, u, beta, gamma = map(symbol, ["S", "I", "u", "beta", "gamma"])


def problem(model, cost):
    return Problem(model, {"u": (0, 0.5)}, parse(cost, model.system.names), 10.0)


def test_the_conditions_are_those_derived_by_hand():
    derived = derive(problem(vaccination(), "I + 3*u^2"))
    a, b = derived.adjoints.values()
    assert sympy.expand(derived.equations["S"] - ((a - b) * beta * I + a * u)) == 0
    assert sympy.expand(derived.equations["I"] - (-1 + (a - b) * beta * S + b * gamma)) == 0
    assert derived.unbounded == {"u": a * S / 6}
    linear = derive(problem(vaccination(), "I + 2*u"))
    assert (linear.linear, linear.slopes["u"]) == (["u"], 2 - a * S)


@pytest.mark.parametrize("cost", ["I + u^3", "I - u^2", "I + abs(u - 0.2)", "I + if(u > 0.2, u^2, 0)"])
def test_no_formula_is_offered_where_the_hamiltonian_has_another_shape(cost):
    derived = derive(problem(vaccination(), cost))
    assert not derived.linear and not derived.unbounded


def test_the_adjoint_equations_see_through_definitions_and_take_a_free_letter():
    model = sir("(1 - u)*lambda*S", definitions={"N": "S + I", "lambda": "beta*I/N"})
    derived = derive(problem(model, "lambda*S + u^2"))
    hamiltonian = model.system.written_out(derived.hamiltonian)
    for state, slope in derived.equations.items():
        assert sympy.cancel(model.system.written_out(slope) + hamiltonian.diff(symbol(state))) == 0
    assert maths.latex(derived.adjoints["S"]) == r"\psi_{S}"


@pytest.mark.parametrize(
    ("cost", "paid"),
    [
        ("I + 2*u^2 + u*S", "2*u^2 + u*S"),
        ("exp(-t)*(I + (u - 0.2)^2)", "exp(-t)*(u - 0.2)^2"),
        ("5*beta*(1 - u)*S*I + u^2", "u^2"),
        ("exp(-t)*(incidence + price)", "exp(-t)*u^2"),
        ("(1 + 3*u)*I", "3*u*I"),
        ("(1 - u)*I + u^2", "u^2"),
    ],
)
def test_spending_is_told_from_harm(cost, paid):
    model = sir("incidence", definitions={"incidence": "beta*(1 - u)*S*I", "price": "u^2"})
    assert sympy.expand(strategies.spending(problem(model, cost)) - model.expression(paid)) == 0


def test_the_strategies_have_their_closed_forms():
    # Infections come at the rate 10 - 2u - v, so the optimum is u = 1, v = 1/2 and w = 0.
    model = sir("10 - 2*u - v", states={"S": 100, "I": 0}, v=0, w=0)
    bounds = dict.fromkeys("uvw", (0, 2))
    table = strategies.strategies(
        lt.optimal_control(model, bounds, "10 - 2*u - v + u^2 + v^2 + w", 3), "u^2 + v^2"
    )
    assert table.loc[["v", "u", "u + v"], ["averted", "cost"]].to_numpy() == pytest.approx(
        np.array([[1.5, 0.75], [6, 3], [7.5, 3.75]]), rel=1e-3
    )
    assert table.loc["u + w", "status"] == "leaves w unused"


def test_too_many_controls_are_not_enumerated():
    model = sir(**dict.fromkeys("abcdef", 0))
    result = lt.optimal_control(model, dict.fromkeys("uabcdef", (0, 0.1)), "I + u^2", 1)
    with pytest.raises(lc.AnalysisError, match="7 controls give 127 strategies"):
        strategies.strategies(result)
    assert "No rate depends on a." in cautions(result)


def test_a_flow_that_runs_backwards_is_named():
    result = lt.optimal_control(sir(), {"u": (0.5, 2)}, "I", 1)
    assert [note[:35] for note in cautions(result)] == [
        "The baseline has the model's own u ",
        "The controls make the flow S -> I n",
    ]


def test_the_section_needs_a_table_and_plots_no_failed_solve(tmp_path, monkeypatch):
    page = FolderPage(tmp_path)
    control_sections.optimal_control(page, sir())
    assert page.parts == []
    monkeypatch.setitem(control_sections.LIMITS, "optimality", 0)
    control_sections.optimal_control(
        page, sir(control={"until": 20, "minimise": "I + u^2", "bounds": {"u": [0, 1]}})
    )
    assert any("has not converged" in part for part in page.parts)
    assert not list(tmp_path.glob("*.png"))


def test_the_notebook_has_the_committed_estimates(root):
    stored = pd.read_csv(root / "data/controls/seasonal_estimates.csv", index_col="name")
    fitted = pd.read_csv(root / "figures/surveillance/extra_seasonal_estimates.csv", index_col="name")
    assert stored["value"].to_dict() == fitted["estimate"].to_dict()
