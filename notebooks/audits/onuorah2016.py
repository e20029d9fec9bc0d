# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#     notebook_metadata_filter: -jupytext.text_representation.jupytext_version
#     text_representation:
#       extension: .py
#       format_name: percent
#       format_version: '1.3'
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown]
# # The audit of onuorah2016

# %%
import numpy as np

import lassa_core as lc
from lassa_tools.audit.audit_page import AuditPage

page = AuditPage("onuorah2016", globals())
page.reserve_opening()

# %% tags=["parameters"]
output_dir: str = ""  # where the results go; if empty, under build/by-hand

# %%
page.start()
audit = page.audit
paper, x = audit.model, audit.expression

# %%
appendix = {"theta": 0.5, "alpha1": 0.9, "alpha2": 0.8}
slopes = paper.equations
people, rodents = sum(slopes[name] for name in ["S1", "I1", "S2", "I2"]), slopes["R1"] + slopes["R2"]
audit.formula(
    "total_people",
    "(9)",
    "The change in the number of people",
    "beta_H*N_H - mu1*N_H - delta1*(I1 + I2)",
    people,
)
audit.formula(
    "total_rodents",
    "(10)",
    "The change in the number of rodents",
    "beta_R*N_R - (mu2 + delta2)",
    rodents,
    "A factor N_R may be lost in our copy.",
)
audit.statement(
    "bounded_people",
    "Theorem 1",
    "The number of people is bounded",
    "N_H(100) over its bound <= 1",
    lambda t: t.run("S1 I1 S2 I2", [100])[:, 0] / t.value("max(N_H, beta_H/mu1)"),
    note=f"Without the disease it grows at beta_H - mu1 = {paper.evaluate('beta_H - mu1'):.3g}. We use the "
    "proof's bound; D divides it by N_H.",
)
audit.nonnegative(
    "bounded_rodents",
    "Theorem 1",
    "The inequality that bounds the rodents",
    "dN_R/dt <= beta_R - (mu2 + delta2)*N_R",
    [x("beta_R - (mu2 + delta2)*N_R") - rodents],
    "This step of the proof fails, but at Table 1 the rodents die out all the same.",
)
derived = lc.r0_formulas(paper)
human = derived.of("I1")
audit.define(p="c2*alpha1*(1 - epsilon*tau)", q="c1*alpha2*(1 - epsilon*tau)", A1="mu1 + delta1 + gamma")
audit.define(men="beta_H*theta/mu1", women="beta_H*(1 - theta)/mu1")
audit.define(R14=page.paper.printed_r0)
at_appendix = paper.with_values(appendix)
audit.formula(
    "disease_free",
    "(11)",
    "The disease-free state is an equilibrium of N_H people",
    "(men + women)*N_H",
    "N_H",
    f"At Table 1 it holds {paper.evaluate(x('men + women')):.3g} N_H. No equilibrium has people in it, as "
    "births exceed deaths.",
)
audit.formula(
    "next_generation",
    "(13)",
    "The spectral radius of F V^-1, given the shares of men and women",
    "sqrt(p*theta*q*(1 - theta)/A1**2)",
    human,
)
audit.formula(
    "r0_from_11",
    "(14)",
    "The formula (14) follows from (11) and (13)",
    "R14",
    "sqrt(p*men*q*women/A1**2)",
    f"At the appendix values they give {at_appendix.evaluate(x('sqrt(p*men*q*women/A1**2)')):.8g}.",
)
audit.formula(
    "r0_formula",
    "(14)",
    "The formula (14) is the number of the human block",
    "R14",
    human,
    f"The block is {lc.r0(paper, 'I1'):.8g} at Table 1 and {lc.r0(at_appendix, 'I1'):.8g} at the appendix "
    "values.",
)
audit.number("r0_abstract", "The printed R0 is the value of (14)", "R14", elsewhere=appendix)
audit.number(
    "r0_appendix",
    "Maple's value of R0",
    "R14",
    "Our copy of the Maple input lacks the square root.",
    appendix,
)
audit.statement(
    "r0_below_1",
    "Further research",
    "R0 is below 1",
    "R0 < 1",
    lambda t: t.r0(),
    f"The paper leaves out the reservoir, whose number is {lc.r0(paper, 'R1'):.8g}.",
)
jacobian = paper.jacobian.subs({x(name): 0 for name in paper.infected})
audit.formula(
    "jacobian_people",
    "(12)",
    "The Jacobian's first entry",
    "-mu1",
    jacobian[0, 0],
    "Births depend on the population too.",
)
audit.formula(
    "jacobian_signs",
    "(12)",
    "The Jacobian's entries (1, 6) and (3, 4)",
    "alpha3*S1/(S1 + S2); 0",
    [jacobian[0, 5], jacobian[2, 3]],
    "Our copy may have lost signs and a gamma.",
)
audit.formula(
    "jacobian_rodents",
    "(12)",
    "The Jacobian's rows for the rodents",
    "-(mu2 + delta1 + gamma); 0; sigma; -(mu2 + delta2)",
    jacobian[4:, 4:],
    "The eigenvalues below (16) inherit this, and our copy prints the sixth as positive.",
)
audit.formula(
    "jacobian_contacts",
    "Below (12)",
    "The abbreviations p and q",
    "c2*alpha1*(1 - epsilon); c1*alpha2*(1 - epsilon)",
    ["p", "q"],
    "(14) has the tau, which our copy may have lost here.",
)
audit.search(
    "local_stability",
    "Theorem 2",
    "With (14) below 1 the infection cannot invade",
    "R0 < 1",
    lambda t: t.r0(),
    given=lambda t: t.value("R14") < 1,
    note="(14) omits the rodents, and is below the human block.",
)
audit.search(
    "global_stability",
    "Theorem 3",
    "With (14) below 1 every solution tends to the disease-free state",
    "growth rate < 0",
    lambda t: t.growth(),
    given=lambda t: t.value("R14") < 1,
    note="At Table 1 the infection does die out; what grows is the population, as under Theorem 1.",
)
audit.nonnegative(
    "g_hat",
    "Below (30)",
    "The linear part bounds the new infections",
    "G hat >= 0",
    ["p*I2*men - lambda1*S1"],
    "It leaves out infection by rodents.",
)
audit.statement(
    "shares_sum_to_1",
    "Below (28)",
    "x + z tends to 1",
    "limit of (27) plus (28), as shares = 1",
    "men + women",
    "We read the beta_R of (19) to (26) as beta_H.",
)
for name in audit.printed_table("table2").index:
    note = "The printed value is the index of delta1." if name == "gamma" else ""
    audit.number(
        f"table2_{name}", f"The index of {name} is as printed", audit.index("R14", name), note, appendix
    )
audit.number("ten_per_cent", "To first order, 10% more c1 gives 5% more R0", 10 * audit.index("R14", "c1"))
audit.number("appendix_b_births", "R0 over beta_H", "R14/beta_H", elsewhere=appendix)
typed = {**appendix, "delta1": 0.3}
audit.number(
    "appendix_b_theta",
    "R0 over the root of theta (1 - theta)",
    "R14/sqrt(theta*(1 - theta))",
    "In our copy the root covers only the numerator.",
    typed,
)
audit.number(
    "appendix_b_slope",
    "The coefficient of its derivative by theta",
    "R14/sqrt(theta*(1 - theta))/2",
    elsewhere=typed,
)
audit.ranking(
    "births_lead_14",
    "Conclusion",
    "The birth rate, then condom use, matter most to (14)",
    ["beta_H", "epsilon", "tau"],
    "R14",
)
audit.ranking("births_lead", "Conclusion", "The birth rate matters most to transmission", ["beta_H"], human)
audit.ranking(
    "condoms_lead",
    "Conclusion",
    "Condom efficacy and compliance lead the other parameters",
    ["epsilon", "tau"],
    human,
)
audit.trend("figure1", "Figure 1", "Better condoms lower the infected", "I2", "down", "epsilon")
audit.statement(
    "figure1_declines",
    "Figure 1",
    "Infected women decrease all the time, at every efficacy",
    "largest change of I2 in a time step < 0",
    lambda t: np.nanmax(np.diff(t.sweep("I2", "epsilon")[1]), axis=(1, 2)),
    "The text says tau here; the figure varies epsilon.",
)
audit.untestable(
    "figures_2_to_6",
    "Figures 2 to 6",
    "The effects of the controls",
    "The text says nothing of these curves, and our copy has no images.",
)
page.conclude(
    [
        "r0_abstract",
        "r0_below_1",
        "condoms_lead",
        "figure1",
        "r0_formula",
        "disease_free",
        "bounded_people",
        "table2_delta1",
    ]
)
