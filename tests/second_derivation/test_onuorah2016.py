"""The contradicted claims of Onuorah et al. 2016, derived again from the typed equations."""

import re

import numpy as np
from pytest import approx, mark
from rederive import NUMBER, ROOT, Paper, index, read

paper = Paper("onuorah2016")
TABLE, GENERIC = paper.values, paper.generic()
APPENDIX = TABLE(theta=0.5, alpha1=0.9, alpha2=0.8)
PEOPLE = ["S1", "I1", "S2", "I2"]


def printed_14(v):
    unprotected = 1 - v.epsilon * v.tau
    men = v.c2 * v.alpha1 * unprotected * v.beta_H * v.theta
    women = v.c1 * v.alpha2 * unprotected * v.beta_H * (1 - v.theta)
    return (men * women / (v.mu1 * (v.mu1 + v.delta1 + v.gamma) ** 2)) ** 0.5


def shares_in_11(v):
    return v.beta_H * v.theta / v.mu1, v.beta_H * (1 - v.theta) / v.mu1


def healthy(v, men=None, women=None):
    return v(S1=men or v.theta, S2=women or 1 - v.theta, I1=0, I2=0, R1=0, R2=0)


def per_generation(v, men=None, women=None):
    """The geometric mean of the men infected by one woman and the women infected by one man."""
    cases = (1 - v.epsilon * v.tau) / (v.mu1 + v.delta1 + v.gamma)
    by_woman = v.c2 * v.alpha1 * cases * (men or v.theta)
    by_man = v.c1 * v.alpha2 * cases * (women or 1 - v.theta)
    return (by_woman * by_man) ** 0.5


def rodent_change(v):
    return paper.slopes(v)["R1"] + paper.slopes(v)["R2"]


def test_every_contradicted_claim_is_derived_again():
    assert paper.rederived == paper.contradicted()


def test_equation_10_lacks_the_number_of_rodents_in_its_deaths():
    v = GENERIC
    rodents, deaths = v.R1 + v.R2, v.mu2 + v.delta2
    assert v.beta_R * rodents - deaths - rodent_change(v) == approx(deaths * (rodents - 1))
    assert paper.excuses("total_rodents")


@paper.refutes("bounded_people")
def test_the_people_outgrow_both_the_bound_and_their_initial_number():
    run = paper.run(TABLE, [99, 100])
    before, after = sum(run[name] for name in PEOPLE)
    assert after > 2600 > TABLE.beta_H / TABLE.mu1
    assert after / 2600 == approx(paper.computed("bounded_people"), rel=1e-5)
    assert paper.notes("bounded_people", np.log(after / before))


@paper.refutes("bounded_rodents")
def test_the_inequality_for_the_rodents_fails_with_more_than_one_rodent():
    v = TABLE
    slack = v.beta_R - (v.mu2 + v.delta2) * (v.R1 + v.R2) - rodent_change(v)
    assert 0 > slack == approx(paper.computed("bounded_rodents"))


@paper.refutes("disease_free", "shares_sum_to_1")
def test_state_11_holds_more_than_the_population_and_does_not_rest():
    men, women = shares_in_11(TABLE)
    assert men + women == approx(1.9)
    assert paper.notes("disease_free", men + women)
    assert men + women == approx(paper.computed("shares_sum_to_1"))
    assert sum(paper.slopes(healthy(TABLE, men, women)).values()) == approx(0.018 * 1.9)


@paper.refutes("r0_from_11", "r0_abstract")
def test_formula_14_is_the_root_of_mu1_times_what_11_and_13_give():
    v = GENERIC
    assert printed_14(v) / per_generation(v, *shares_in_11(v)) == approx(v.mu1**0.5)
    assert paper.computed("r0_abstract") == approx(per_generation(APPENDIX, *shares_in_11(APPENDIX)))


@paper.refutes("r0_formula")
def test_formula_14_is_not_the_threshold_among_people():
    v = GENERIC
    critical = healthy(v(c1=v.c1 / per_generation(v) ** 2))
    block = paper.jacobian(critical)[np.ix_([1, 3], [1, 3])]
    assert np.linalg.eigvals(block).max() == approx(0, abs=1e-12)
    assert printed_14(critical) == approx(v.beta_H / v.mu1**0.5)
    assert paper.notes("r0_formula", per_generation(TABLE), per_generation(APPENDIX))


@paper.refutes("jacobian_people")
def test_the_first_entry_of_the_jacobian_lacks_births():
    v = healthy(GENERIC)
    assert -v.mu1 - paper.jacobian(v)[0, 0] == approx(-v.beta_H * v.theta)


@paper.refutes("jacobian_rodents")
def test_the_dormant_rodents_row_of_the_jacobian_differs_in_both_entries():
    v = healthy(GENERIC)
    printed = np.array([-(v.mu2 + v.delta1 + v.gamma), 0, v.sigma, -(v.mu2 + v.delta2)])
    excess = [v.sigma + v.delta2 - v.beta_R - v.delta1 - v.gamma, -v.beta_R, 0, 0]
    assert printed - paper.jacobian(v)[4:, 4:].ravel() == approx(excess)


def test_the_abbreviations_p_and_q_lack_compliance():
    v = healthy(GENERIC)
    jacobian = paper.jacobian(v)
    printed = np.array([v.c2 * v.alpha1 * v.S1, v.c1 * v.alpha2 * v.S2]) * (1 - v.epsilon)
    assert printed / jacobian[[1, 3], [3, 1]] == approx((1 - v.epsilon) / (1 - v.epsilon * v.tau))
    assert paper.excuses("jacobian_contacts")


@paper.refutes("local_stability")
@mark.parametrize("change", [{"c1": 10, "c2": 10}, {"beta_R": 1.2}], ids=["by people", "by rodents"])
def test_infection_invades_although_formula_14_is_below_1(change):
    v = healthy(TABLE(**change))(I1=1e-6, R2=1e-6)
    run = paper.run(v, [30])
    assert printed_14(v) < 1
    assert run["I1"] / sum(run[name] for name in PEOPLE) > 100 * v.I1


@paper.refutes("global_stability")
def test_a_share_stays_infected_although_formula_14_is_below_1():
    v = TABLE(alpha1=7)
    run = paper.run(v, [2000])
    share = (run["I1"] + run["I2"]) / sum(run[name] for name in PEOPLE)
    assert printed_14(v) < 1 < per_generation(v, *shares_in_11(v))
    assert 0.05 < share[0] == approx(paper.computed("global_stability"), rel=1e-5)


@paper.refutes("table2_delta1", "table2_gamma")
@mark.parametrize("name, printed", [("delta1", 0.9), ("gamma", -0.1785)])
def test_two_indices_of_table_2_hold_at_neither_set_of_values(name, printed):
    for v in (TABLE, APPENDIX):
        assert index(printed_14, v, name) == approx(paper.computed(f"table2_{name}"))
        assert abs(index(printed_14, v, name) - printed) > 0.5


@paper.refutes("births_lead")
def test_the_birth_rate_does_not_change_how_infection_starts_among_people():
    blocks = [paper.jacobian(healthy(TABLE(beta_H=rate)))[[1, 3]] for rate in (0.038, 0.38)]
    assert blocks[0] == approx(blocks[1])
    assert -index(per_generation, TABLE, "epsilon") == approx(paper.computed("births_lead"), abs=5e-4)


@paper.refutes("jacobian_signs")
def test_rodents_lower_the_susceptible_men_and_recovery_raises_the_susceptible_women():
    v = healthy(GENERIC)
    assert paper.jacobian(v)[0, 5] == approx(-v.alpha3 * v.theta)
    assert paper.jacobian(v)[2, 3] == approx(v.gamma + v.beta_H * (1 - v.theta))


@paper.refutes("g_hat")
def test_rodents_infect_men_where_the_linear_part_29_gives_no_infection():
    assert paper.slopes(healthy(TABLE)(R2=1))["I1"] > 0


def test_one_finding_gives_the_three_values_of_r0_in_order_and_no_other_number():
    findings = (ROOT / "figures/onuorah2016/findings.md").read_text(encoding="utf-8")
    (finding,) = re.findall(r"^\d\. (.*printed as.*)", findings, re.MULTILINE)
    restored = per_generation(APPENDIX, *shares_in_11(APPENDIX))
    expected = [0.129, restored, per_generation(APPENDIX)]
    assert [float(word) for word in NUMBER.findall(finding.replace("R_{0}", ""))] == approx(
        expected, abs=5e-4
    )
    assert max(expected) < 1


def test_the_papers_route_crosses_1_within_the_compliances_of_table_1():
    never, always = (per_generation(TABLE(tau=tau), *shares_in_11(TABLE)) for tau in (0, 1))
    assert always < 1 < never
    assert paper.notes("r0_abstract", never, always)


def test_faster_births_lower_the_share_that_stays_infected():
    percents = []
    for rate in (TABLE.beta_H, 0.06):
        run = paper.run(TABLE(alpha1=7, beta_H=rate), [2000])
        share = (run["I1"] + run["I2"]) / sum(run[name] for name in PEOPLE)
        percents.append(round(100 * share[0], 1))
    assert percents[0] > percents[1] > 0
    assert set(percents) <= set(paper.numbers("births_lead", "note"))


@mark.parametrize("partners", [1, 100], ids=["below the threshold", "above it"])
def test_the_second_and_fourth_eigenvalues_are_pivots_with_the_signs_of_the_true_ones(partners):
    v = healthy(GENERIC(c1=partners))
    leaving = v.mu1 + v.delta1 + v.gamma
    printed = np.array([-leaving, -leaving + leaving * per_generation(v) ** 2])
    block = paper.jacobian(v)[np.ix_([1, 3], [1, 3])]
    assert printed == approx([block[0, 0], np.linalg.det(block) / block[0, 0]])
    true = np.sort(np.linalg.eigvals(block))
    assert true == approx(-leaving + leaving * per_generation(v) * np.array([-1, 1]))
    assert np.sign(printed).tolist() == np.sign(true).tolist() == [-1, 1 if partners > 1 else -1]
    assert paper.claims()["eigenvalues_people"]["verdict"] == "reproduced"


def test_the_sixth_eigenvalue_lacks_its_minus():
    v = healthy(GENERIC)
    assert paper.jacobian(v)[5, 5] == approx(-(v.mu2 + v.delta2))
    assert paper.excuses("eigenvalue_rodents")


def test_appendix_b_has_the_coefficient_of_the_birth_rate():
    coefficient = printed_14(APPENDIX) / APPENDIX.beta_H
    assert coefficient == approx(3.411789284, rel=1e-9)
    assert coefficient == approx(paper.computed("appendix_b_births"), rel=1e-9)


def test_the_table_of_stability_is_that_of_constant_births():
    v = TABLE
    leaving = v.mu1 + v.delta1 + v.gamma
    infected = [leaving * (sign * per_generation(v) - 1) for sign in (1, -1)]
    rodents = [v.beta_R - v.mu2 - v.delta2, -(v.sigma + v.mu2 + v.delta2)]
    shown = [float(row["eigenvalue"]) for row in read("figures/onuorah2016/extra_stability.csv")]
    assert sorted(shown) == approx(sorted([-v.mu1, -v.mu1, *infected, *rodents]))
