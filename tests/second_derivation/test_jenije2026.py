"""The contradicted claims of Jenije et al. 2026, derived again from the typed equations."""

import re

import numpy as np
from pytest import approx, mark
from rederive import ROOT, Paper, derivative, index
from scipy.integrate import simpson
from scipy.optimize import brentq

paper = Paper("jenije2026")
TABLE, GENERIC = paper.values, paper.generic()


def short(v):
    """The inputs with the paper's H1 to H3 (phi2 = 0) and four more of its recurring factors."""
    v = v(
        H1=v.k + v.mu_H + v.delta1,
        H2=v.phi1 + v.r2 + v.mu_H + v.delta2,
        H3=v.gamma + v.r3 + v.mu_H + v.delta3,
        C=v.beta_H * (1 - v.n) * (v.sigma + v.mu_H),
        G=v.sigma + v.n * v.pi + v.mu_H,
    )
    return v(B=v.H2 * v.H3 + v.q * v.k * v.H3 + v.gamma * v.k * (1 - v.q), H=v.H1 * v.H2 * v.H3)


def printed_20(v):
    v = short(v)
    return v.C * v.B / (v.H * v.G)


def printed_derivative(number, v):
    v = short(v)
    W = v.q * v.H3 + v.gamma * (1 - v.q)
    return {
        24: -v.H * v.beta_H * (v.sigma + v.mu_H) * (v.sigma + v.pi + v.mu_H) * v.B / (v.H * v.G**2),
        25: -v.n * v.H * v.C * v.B / (v.H * v.G**2),
        26: v.H * v.beta_H * (1 - v.n) * v.n * v.pi * v.B / (v.H * v.G**2),
        27: v.C * (v.H3 * (v.H2 + v.k) - v.gamma * v.k) / (v.H * v.G),
        29: (v.H2 * v.H3 * v.C * (v.mu_H + v.delta1) * W - v.H2 * v.H3) / (v.H1 * v.H * v.G),
        32: -v.C * v.k * W / (v.H1 * v.H3 * v.G * v.H2),
    }[number]


def healthy(v):
    """Without infection (5) and (6) are linear, so two evaluations give their root."""
    v = v(E_H=0, I_H=0, J1=0, J2=0, I_S=0, R_H=0, I_R=0, S_R=v.Lambda_R / (v.mu_R + v.epsilon))
    flows = [paper.slopes(v(Lambda_H=0, S_W=S_W, S_A=S_A)) for S_W, S_A in [(1, 0), (0, 1)]]
    matrix = [[flow[name] for flow in flows] for name in ("S_W", "S_A")]
    S_W, S_A = np.linalg.solve(matrix, [-v.Lambda_H, 0])
    return v(S_W=S_W, S_A=S_A)


def per_case(v):
    """The rate at which one case infects, times the years it spends along each path of infected classes."""
    v = short(healthy(v))
    exposed = 1 / (v.theta + v.mu_H)
    infectious = exposed * v.theta / v.H1
    undiagnosed = infectious * (1 - v.q) * v.k / v.H3
    diagnosed = (infectious * v.q * v.k + undiagnosed * v.gamma) / v.H2
    isolated = diagnosed * v.phi1 / (v.r1 + v.mu_H + v.delta4)
    at_risk = ((1 - v.n) * v.S_W + v.tau * v.S_A) / (v.S_W + v.S_A)
    return v.beta_H * at_risk * (exposed + infectious + undiagnosed + diagnosed + isolated)


def test_every_contradicted_claim_is_derived_again():
    assert paper.rederived == paper.contradicted()


@paper.refutes("total_people")
def test_equation_16_removes_those_who_become_aware_and_keeps_those_whom_5_loses():
    v = GENERIC
    people = sum(paper.state(v)[:8])
    deaths = v.delta1 * v.I_H + v.delta2 * v.J1 + v.delta3 * v.J2 + v.delta4 * v.I_S
    printed = v.Lambda_H - (v.mu_H + v.n * v.pi) * people - deaths
    change = sum([*paper.slopes(v).values()][:8])
    assert printed - change == approx(v.P * v.sigma * v.S_A - v.n * v.pi * people)


@paper.refutes("bounded_people", "population")
def test_the_population_settles_above_the_bound_and_below_that_of_nigeria():
    run = paper.run(healthy(TABLE)(S_W=1e6, S_A=0), [1000])
    people = run["S_W"][0] + run["S_A"][0]
    bound = TABLE.Lambda_H / (TABLE.mu_H + TABLE.n * TABLE.pi)
    assert 1e6 < bound < people < 0.6 * 200_808_917
    assert people == approx(paper.computed("population"))
    assert people / bound == approx(paper.computed("bounded_people"))
    assert paper.notes("bounded_people", bound)


@paper.refutes("disease_free")
@mark.parametrize("P", [0, 0.2])
def test_state_18_is_right_only_if_p_is_0(P):
    v = short(healthy(GENERIC(P=P)))
    printed = v.Lambda_H / v.mu_H * np.array([v.sigma + v.mu_H, v.n * v.pi]) / v.G
    assert [*paper.slopes(v).values()] == approx([0] * 10, abs=1e-6)
    assert printed / [v.S_W, v.S_A] == approx(1 + P * v.n * v.pi * v.sigma / (v.mu_H * v.G))


@paper.refutes("human_number")
def test_formula_20_is_far_below_1_at_the_threshold_among_people():
    critical = healthy(TABLE(beta_H=TABLE.beta_H / per_case(TABLE)))
    assert np.linalg.eigvals(paper.jacobian(critical)[2:7, 2:7]).real.max() == approx(0, abs=1e-10)
    assert printed_20(critical) < 0.05
    assert paper.notes("human_number", printed_20(TABLE), per_case(TABLE))


@paper.refutes("local_stability")
def test_the_disease_free_state_is_unstable_although_19_and_20_are_below_1():
    v = healthy(TABLE(beta_H=2, beta_R=1, mu_R=1, epsilon=0.5))
    assert max(printed_20(v), v.beta_R / (v.mu_R + v.epsilon)) < 1
    assert paper.growth(v) > 0.1


@paper.refutes("limit_21", "limit_22")
def test_limit_21_has_h3_for_h2_and_limit_22_is_0():
    v = short(GENERIC)
    assert v.C / (v.H3 * v.G) / printed_20(v(q=1, k=1e12)) == approx(v.H2 / v.H3)
    assert printed_20(v(q=1, k=1e12, phi1=1e12)) / (v.C / v.G) == approx(paper.computed("limit_22"), abs=1e-9)


def test_limit_23_is_0_for_formula_20_but_not_for_the_equations():
    v = TABLE(n=1 - 1e-9, q=1, sigma=0, pi=1e9, k=1e9, phi1=1e9)
    # In the limit everyone is aware, and a case goes from the exposed straight to the isolated.
    years_infected = (1 + v.theta / (v.r1 + v.mu_H + v.delta4)) / (v.theta + v.mu_H)
    assert printed_20(v) == approx(0, abs=1e-12)
    assert per_case(v) == approx(v.beta_H * v.tau * years_infected)
    assert paper.claims()["limit_23"]["verdict"] == "reproduced"
    assert paper.notes("limit_23", per_case(v))


@mark.parametrize(
    "number, name, spare", [(24, "n", "H"), (25, "pi", "H"), (26, "sigma", "H"), (32, "r2", "H2")]
)
def test_four_derivatives_have_a_spare_factor(number, name, spare):
    ratio = printed_derivative(number, GENERIC) / derivative(printed_20, GENERIC, name)
    assert ratio == approx(getattr(short(GENERIC), spare))
    values = printed_derivative(number, TABLE), derivative(printed_20, TABLE, name)
    assert values[0] != approx(values[1], rel=0.1)
    assert paper.excuses(f"derivative_{number}")


@paper.refutes("derivative_27")
def test_the_derivative_by_q_has_a_spare_term():
    v = short(GENERIC)
    assert printed_derivative(27, v) - derivative(printed_20, v, "q") == approx(v.C / (v.H1 * v.G))


def test_the_printed_derivative_by_k_is_hundreds_of_times_too_large():
    values = printed_derivative(29, TABLE), derivative(printed_20, TABLE, "k")
    assert values[0] / values[1] > 400
    assert paper.excuses("derivative_29")


@paper.refutes("threshold_28")
def test_the_derivative_by_q_changes_sign_at_gamma_which_needs_a_negative_rate():
    r3 = brentq(lambda rate: derivative(printed_20, GENERIC(r3=rate), "q"), -0.1, 1)
    v = short(GENERIC(r3=r3))
    assert r3 < 0
    assert approx(v.gamma) == v.H3
    assert v.gamma * v.k / (v.H2 + v.k) < v.H3 / 2


@paper.refutes("effect_of_pi", "effect_of_sigma", "effect_of_q", "effect_of_phi1")
@mark.parametrize("name, sign", [("pi", -1), ("sigma", 1), ("q", 1), ("phi1", -1)])
def test_four_controls_move_the_equations_the_other_way_from_formula_20(name, sign):
    effect = index(per_case, TABLE, name)
    assert np.sign(index(printed_20, TABLE, name)) == sign == -np.sign(effect)
    assert effect == approx(paper.computed(f"effect_of_{name}"), abs=1e-5)


def test_isolation_is_a_gain_of_the_isolated_so_its_entry_in_v_is_negative():
    assert -paper.jacobian(healthy(GENERIC))[6, 4] == approx(-GENERIC.phi1)
    assert paper.excuses("v_isolation")


def total(v):
    """The new cases over the span: those still exposed, and those who have left the exposed."""
    times = np.linspace(0, v.t_end, 2001)
    run = paper.run(v, times)
    return run["E_H"][-1] + (v.theta + v.mu_H) * simpson(run["E_H"], x=times)


def mean_infected(v):
    times = np.linspace(0, v.t_end, 2001)
    run = paper.run(v, times)
    return simpson(sum(run[state] for state in ("E_H", "I_H", "J1", "J2", "I_S")), x=times) / v.t_end


def fall(measure, v, name):
    """In per cent, over the paper's range of 0.4 to 1."""
    return 100 * (1 - measure(v(**{name: 1})) / measure(v(**{name: 0.4})))


def finding(number):
    findings = (ROOT / "figures/jenije2026/findings.md").read_text(encoding="utf-8")
    return findings.splitlines()[number - 1]


def test_the_totals_of_figure_2_are_those_of_ten_years():
    assert paper.numbers("figure2")[:2] == approx([total(TABLE(n=n)) for n in (0.4, 1)], rel=1e-4)
    assert paper.notes("figure2", total(TABLE(pi=0.4)), total(TABLE(pi=1)))


def test_the_first_finding_gives_each_fall_in_its_place():
    outbreak = TABLE(beta_RH=0, I_H=327)
    expected = [
        fall(total, TABLE, "n"),
        fall(total, TABLE(t_end=1), "n"),
        *(fall(mean_infected, TABLE, name) for name in "qk"),
        *(fall(total, TABLE, name) for name in "qk"),
        100 * total(TABLE(beta_H=0)) / total(TABLE),
        *(fall(total, outbreak, name) for name in "qk"),
    ]
    assert re.findall(r"([\d.]+)%", finding(1)) == [f"{value:.2g}" for value in expected]


def test_faster_awareness_adds_cases_only_while_the_aware_have_the_higher_risk():
    totals = [total(TABLE(pi=rate)) for rate in (0, 0.4, 1, TABLE.pi)]
    assert TABLE.tau > 1 - TABLE.n
    assert np.diff(totals).min() > 0
    assert re.findall(r"\d{4}", finding(3)) == [f"{totals[0]:.0f}", f"{totals[-1]:.0f}"]
    assert total(TABLE(n=0.4)) < total(TABLE(n=0.4, pi=0))
    assert index(per_case, TABLE(n=0.4), "pi") < 0


def test_awareness_and_diagnosis_still_help_if_all_who_forget_return():
    assert min(fall(total, TABLE(P=0), name) for name in "nqk") > 0
