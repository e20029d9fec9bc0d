"""The controls page's results, from a plain Runge-Kutta solver and finite differences."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize

YEAR = 365.25
PRICE = 2
STEP = YEAR / 120


def slopes(time, state, contact, cull, life_span, human_share):
    """The seasonal model with time from 1 July. The last state counts infections and spending."""
    exposed, ill, isolated, healthy_rodents, infected_rodents, _ = state
    omega = 2 * np.pi / YEAR
    pulse = np.exp((np.cos(omega * (time + 181 - 11.83)) - 1) / (omega * 23.57) ** 2)
    spillover = (0.78 + 9.32 * pulse) * (1 - human_share) / 0.8 * (1 - contact) * infected_rodents / 0.3
    infections = spillover + human_share * (ill + 0.25 * isolated) / (6.5 + 0.25 * 9.5)
    among_rodents = healthy_rodents * infected_rodents / (healthy_rodents + infected_rodents) / 0.7
    spending = PRICE * (contact / (1 - contact)) ** 2 + PRICE * (cull / (1 - cull)) ** 2
    return np.array(
        [
            infections - exposed / 12.8,
            exposed / 12.8 - ill / 6.5,
            ill / 6.5 - isolated / 9.5,
            (1 - among_rodents - healthy_rodents / (1 - cull)) / life_span,
            (among_rodents - infected_rodents / (1 - cull)) / life_span,
            infections + spending,
        ]
    )


def objectives(courses, control, life_span, human_share):
    """The objective over two years for each column of knots, after a year without control."""
    state = np.outer([0, 0, 0, 0.7, 0.3, 0], np.ones(courses.shape[1]))
    knot_gap = 2 * YEAR / (len(courses) - 1)

    def slope(time, state, is_controlled):
        cut = is_controlled * np.maximum(0, 1 - abs(time / knot_gap - np.arange(len(courses)))) @ courses
        cuts = (cut, 0) if control == "Less contact with rodents" else (0, cut)
        return slopes(time, state, *cuts, life_span, human_share)

    for step in range(-120, 240):
        if step == 0:
            state[-1] = 0
        time = step * STEP
        first = slope(time, state, step >= 0)
        second = slope(time + STEP / 2, state + STEP / 2 * first, step >= 0)
        third = slope(time + STEP / 2, state + STEP / 2 * second, step >= 0)
        fourth = slope(time + STEP, state + STEP * third, step >= 0)
        state = state + STEP / 6 * (first + 2 * second + 2 * third + fourth)
    return state[-1]


def best_gain(*problem, knots=49):
    def with_gradient(course):
        values = objectives(np.column_stack([course, course[:, None] + 1e-6 * np.eye(knots)]), *problem)
        return values[0], (values[1:] - values[0]) / 1e-6

    best = minimize(with_gradient, np.full(knots, 0.2), jac=True, bounds=[(0, 0.8)] * knots, tol=1e-5)
    return objectives(np.zeros((knots, 1)), *problem)[0] - best.fun


@pytest.mark.parametrize(
    ("row", "control", "life_span", "human_share"),
    [
        ("Rodents live 365 days", "Less contact with rodents", 365, 0.2),
        ("Rodents live 365 days", "Rodent control", 365, 0.2),
        ("People cause 60% of cases", "Rodent control", 200, 0.6),
    ],
)
def test_the_gain_at_other_inputs(root, row, control, life_span, human_share):
    gains = pd.read_csv(root / "figures/controls/seasonal_other_inputs.csv", index_col="inputs")
    assert gains.loc[row, control] == pytest.approx(best_gain(control, life_span, human_share), abs=1)
