"""The contradicted claims of Erinle-Ibrahim et al. 2022, derived again from the typed equations."""

import numpy as np
from pytest import approx
from rederive import Paper, index, read
from scipy.optimize import fsolve

paper = Paper("erinle2022")
TABLE, GENERIC = paper.values, paper.generic()


def exits(v):
    return v.theta1 + v.mu, v.theta2 + v.mu + v.delta, v.rho1 + v.rho2 + v.mu


def per_case(v):
    """The cases caused by one case, summed over its first illness and all its returns from R to I."""
    k1, k2, k3 = exits(v)
    illnesses = sum((v.theta2 / k2 * v.rho2 / k3) ** returns for returns in range(100))
    return v.theta1 / k1 * illnesses / k2 * v.beta * v.pi / v.mu


def test_every_contradicted_claim_is_derived_again():
    assert paper.rederived == paper.contradicted()


def test_the_total_can_fall_only_with_deaths_from_the_disease():
    totals = [sum(paper.run(v(S=v.S - 0.1), [1]).values())[0] for v in (TABLE, TABLE(delta=0))]
    assert totals[0] < sum(paper.state(TABLE)) - 0.1 < totals[1]
    assert paper.claims()["lower_bound"]["verdict"] == "reproduced"


@paper.refutes("transfers_of_s")
def test_the_last_row_of_12_lacks_the_infections():
    v = GENERIC
    assert v.pi + v.rho1 * v.R - v.mu * v.S - paper.slopes(v)["S"] == approx(v.beta * v.S * v.I)


def test_the_printed_endemic_s_is_not_where_the_equations_rest():
    v = TABLE(rho2=0.5)
    k1, k2, k3 = exits(v)

    def slopes(y):
        return [*paper.slopes(v(**dict(zip("SEIR", y, strict=True)))).values()]

    S, _, I, _ = fsolve(slopes, [6.5, 0.05, 0.05, 0.05], xtol=1e-12)
    printed = (k1 * k2 * k3 - v.rho2 * v.theta2) / (v.beta * v.theta1 * k3)
    assert I > 0.01
    assert printed - S == approx(v.rho2 * v.theta2 * (k1 - 1) / (v.beta * v.theta1 * k3))
    assert paper.excuses("endemic_s")


@paper.refutes("table2_mu")
def test_the_index_of_mu_is_below_minus_1_whatever_the_unprinted_rates():
    assert index(per_case, TABLE, "mu") == approx(paper.computed("table2_mu"))
    for rho1, rho2, theta2 in np.random.default_rng(0).uniform(size=(50, 3)):
        assert index(per_case, TABLE(rho1=rho1, rho2=rho2, theta2=theta2), "mu") < -1


def test_the_four_listed_parameters_are_those_that_raise_r0_but_not_the_four_largest():
    names = ["pi", "rho1", "rho2", "beta", "mu", "theta1", "theta2", "delta"]
    for v in (TABLE, GENERIC):
        indices = {name: index(per_case, v, name) for name in names}
        assert {name for name in names if indices[name] > 0} == {"beta", "rho2", "theta1", "pi"}
        assert max(names, key=lambda name: abs(indices[name])) == "mu"
        assert -indices["theta2"] > max(indices["rho2"], indices["theta1"])
    assert paper.claims()["ranking"]["verdict"] == "reproduced"


def test_figures_1_to_3_rise_from_a_few_cases_and_settle_no_verdict():
    start = {"S": TABLE.pi / TABLE.mu, "E": 0.005, "I": 0.005, "R": 0}  # as the captions say
    highest = TABLE(rho2=TABLE.rho2_values[-1], **start)
    run = paper.run(highest, np.linspace(0, 1.5 * TABLE.t_end, 201))
    for number, state in enumerate("EIR", start=1):
        rows = read(f"figures/erinle2022/figure{number}.csv")
        drawn = [float(row[f"rho2 = {highest.rho2}"]) for row in rows]
        assert drawn == approx(run[state], rel=1e-5)
        assert drawn[-1] == max(drawn) > 10 * drawn[0]
    assert np.diff(run["R"]).min() > 0

    both_rates = highest(rho1=TABLE.rho1_values[-1])
    assert per_case(highest) > 1 > per_case(both_rates) == approx(paper.computed("becomes_endemic"))
    assert paper.claims()["becomes_endemic"]["verdict"] == "depends"


def test_whether_the_recovered_ever_fall_depends_on_the_unprinted_inputs():
    falling = paper.run(TABLE(rho1=0.8, rho2=0.7), np.linspace(0, 24, 201))["R"]
    rising = paper.run(TABLE(rho1=0.2, rho2=0.9, S=7.4, E=0.05, I=0.05, R=0), np.linspace(0, 24, 201))["R"]
    assert np.diff(falling).min() < 0 < np.diff(rising).min()
    assert paper.claims()["figure3"]["verdict"] == "depends"


def test_what_is_left_after_5_months_depends_on_the_initial_values():
    prevented = TABLE(theta2=0.8, beta=0, rho1=0, rho2=0)
    much, little = (paper.run(v, np.linspace(0, 5, 51))["I"] for v in (prevented, prevented(E=0.05, I=1.5)))
    assert little[-1] / little.max() < 0.05 < much[-1] / much.max() == approx(paper.computed("gone"))
