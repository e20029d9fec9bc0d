"""The contradicted claims of Nwasuka et al. 2019, derived again from the typed equations."""

import numpy as np
from pytest import approx, mark
from rederive import ROOT, Paper, index
from scipy.optimize import brentq

paper = Paper("nwasuka2019")
TABLE, GENERIC = paper.values, paper.generic()


def printed_56(v):
    return v.beta2 * v.alpha * v.pi_H / (v.mu_H * (v.mu_H + v.alpha) * (v.mu_H + v.delta + v.phi))


def healthy(v):
    return v(S_H=v.pi_H / v.mu_H, E_H=0, I_H=0, J_H=0, T_H=0, S_R=v.pi_R / v.mu_R, I_R=0)


def per_rodent(v):
    """The rodents that one rodent infects in a time unit, times the length of its life."""
    return -paper.jacobian(healthy(v))[5, 6] / v.mu_R


def findings():
    return (ROOT / "figures/nwasuka2019/findings.md").read_text(encoding="utf-8")


def infections(v):
    """All who enter the exposed class: those who are added to it, and those who have left it."""
    times = np.linspace(0, v.t_end, 2001)
    exposed = paper.run(v, times)["E_H"]
    return exposed[-1] - v.E_H + (v.mu_H + v.alpha) * np.trapezoid(exposed, times)


def test_every_contradicted_claim_is_derived_again():
    assert paper.rederived == paper.contradicted()


@paper.refutes("force_of_infection")
def test_the_minus_in_equation_8_makes_the_exposed_negative():
    minus = TABLE(beta2=-TABLE.beta2)  # beta2 occurs nowhere else
    crossing = brentq(lambda t: paper.run(minus, [t])["E_H"][0], 1e-5, 1e-3, xtol=1e-7)
    assert crossing == approx(7e-4, rel=0.1)
    assert paper.run(TABLE, [1e-3])["E_H"][0] > TABLE.E_H


def test_two_transfers_of_32_have_another_index_than_the_equations():
    v = GENERIC
    slopes = paper.slopes(v)
    treated = (v.mu_H + v.omega) * v.E_H - v.tau * v.J_H
    assert treated + slopes["T_H"] == approx((v.mu_H + v.omega) * (v.E_H - v.T_H))
    assert v.mu_H * v.I_R / (v.beta1 * v.S_R * v.I_R - slopes["I_R"]) == approx(v.mu_H / v.mu_R)
    assert paper.excuses("transfers")


@paper.refutes("inverse_others")
def test_four_entries_of_the_inverse_are_not_the_times_spent_in_each_class():
    v = GENERIC
    stay = np.linalg.inv(-paper.jacobian(healthy(v)(beta2=0))[1:5, 1:5])
    V1, V2, V3, V4 = v.mu_H + v.alpha, v.mu_H + v.delta + v.phi, v.mu_H + v.delta + v.tau, v.mu_H + v.omega
    assert 0 < stay[2, 0] == approx(v.alpha * v.phi / (V1 * V2 * V3))
    printed = np.array([v.phi / V2, v.tau / (V2 * V4), v.tau / (V2 * V4)])
    assert printed / stay[[1, 3, 3], [1, 1, 2]] == approx([v.phi, V3 / v.phi, V3 / V2])


def test_the_rodents_eigenvalue_lacks_the_length_of_their_life():
    v = GENERIC
    critical = healthy(v(beta1=v.beta1 / per_rodent(v)))
    assert paper.jacobian(critical)[6, 6] == approx(0, abs=1e-12)
    assert critical.beta1 * v.pi_R / v.mu_R == approx(v.mu_R)
    assert paper.excuses("rodent_number")
    assert paper.notes("dominant", 0.2 * 500 / 0.02, per_rodent(TABLE))


@paper.refutes("dominant", "r_eff_below_1")
def test_formula_56_is_far_above_1_and_yet_below_the_rodents_number():
    assert 1 < printed_56(TABLE) == approx(paper.computed("r_eff_below_1"))
    assert 1 > printed_56(TABLE) / per_rodent(TABLE) == approx(paper.computed("dominant"))


@paper.refutes("stable_below_1")
def test_rodents_make_the_disease_free_state_unstable_although_formula_56_is_below_1():
    v = healthy(TABLE(beta2=1e-6))
    assert printed_56(v) < 1
    assert paper.growth(v) == approx(0.2 * 25000 - 0.02)


@paper.refutes("dies_out")
def test_the_infected_settle_at_hundreds():
    assert 1 < paper.run(TABLE, [1e4])["I_H"][0] == approx(paper.computed("dies_out"))


def test_the_index_printed_for_beta1_is_that_of_beta2():
    assert index(printed_56, TABLE, "beta1") == paper.computed("table4_beta1") == 0
    assert index(printed_56, TABLE, "beta2") == approx(1)
    assert paper.excuses("table4_beta1")


def test_faster_treatment_slightly_raises_the_infected_class():
    times = np.linspace(0, TABLE.t_end, 1001)
    runs = np.array([paper.run(TABLE(tau=rate), times)["I_H"] for rate in TABLE.tau_values])
    assert (np.diff(runs[:, 10:], axis=0) > 0).all()
    means = np.trapezoid(runs, times)
    assert paper.numbers("figure3", "note")[0] == round(100 * (means[-1] / means[0] - 1), 1)
    assert paper.claims()["figure3"]["verdict"] == "reproduced"


def test_nearly_everyone_ends_up_exposed():
    end = paper.run(TABLE, [1e4])
    everyone = sum(end[name][0] for name in ["S_H", "E_H", "I_H", "J_H", "T_H"])
    assert f"{end['E_H'][0]:,.0f} of {everyone:,.0f} people are exposed" in findings()


def test_the_rodents_term_as_our_copy_prints_55_is_the_smaller():
    as_printed = TABLE.beta1 * TABLE.pi_R / TABLE.mu_R
    assert as_printed < printed_56(TABLE) < per_rodent(TABLE)
    assert f"only {as_printed:.0f}, below the people's {printed_56(TABLE):.0f}" in findings()


def test_risks_by_shares_divide_each_number_by_its_population():
    v = healthy(TABLE)
    assert paper.notes("r_eff_below_1", printed_56(v) / v.S_H, per_rodent(v) / v.S_R)


@mark.parametrize("control", ["phi", "tau"])
def test_a_control_raises_the_infections_only_because_the_treated_return(control):
    def gain(v):
        return infections(v(**{control: 1.25 * getattr(v, control)})) - infections(v)

    assert gain(TABLE) > 100
    assert abs(gain(TABLE(omega=0))) < 1
