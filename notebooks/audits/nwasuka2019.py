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
# # The audit of nwasuka2019

# %%
from dataclasses import replace

import numpy as np

import lassa_core as lc
from lassa_core import papers
from lassa_tools.audit.audit_page import AuditPage

page = AuditPage("nwasuka2019", globals())
page.reserve_opening()

# %% tags=["parameters"]
output_dir: str = ""  # where the results go; if empty, under build/by-hand

# %%
page.start()
audit = page.audit
paper, x = audit.model, audit.expression

# %%
slopes = paper.equations
minus = replace(page.paper, definitions={"lambda": "beta1*I_R - beta2*I_H"})
try:
    lc.simulate(minus.model(papers.inputs_file("nwasuka2019")), np.linspace(0, 0.001, 101))
    outcome = ""
except lc.SolverError as error:
    outcome = f"With the minus, {str(error).split('. ')[0]}."
audit.formula(
    "force_of_infection",
    "(8)",
    "The force of infection is that of (23), (24) and (31)",
    "beta1*I_R - beta2*I_H",
    "lambda",
    outcome,
)
people = sum(slopes[name] for name in ["S_H", "E_H", "I_H", "J_H", "T_H"])
audit.define(N_H="S_H + E_H + I_H + J_H + T_H", N_R="S_R + I_R")
audit.formula(
    "total_people",
    "(11)",
    "The change in the number of people",
    "pi_H - (I_H + J_H)*delta - mu_H*N_H",
    people,
)
audit.formula(
    "total_rodents",
    "(14)",
    "The change in the number of rodents",
    "pi_R - mu_R*N_R",
    slopes["S_R"] + slopes["I_R"],
)
audit.nonnegative(
    "upper_bound",
    "Lemma 1, (15) to (21)",
    "The number of people is bounded by pi_H/mu_H",
    "dN_H/dt <= pi_H - mu_H*N_H",
    [x("pi_H - mu_H*N_H") - people],
)
audit.statement(
    "carrying_capacity",
    "Lemma 1",
    "The number of people approaches pi_H/mu_H",
    "N_H(10000) over pi_H/mu_H > 0.999",
    lambda t: t.run("S_H E_H I_H J_H T_H", [1e4])[:, 0] / t.value("pi_H/mu_H"),
    "It does without the disease, which is how the proof begins.",
)
audit.positivity("positivity", "Lemma 1", "This is with the plus in the force of infection.")
rest, derived = lc.disease_free_formula(paper), lc.r0_formulas(paper)
F, V, A = derived.F, derived.V, derived.V.inv(method="LU")
audit.define(V1="mu_H + alpha", V2="mu_H + delta + phi", V3="mu_H + delta + tau", V4="mu_H + omega")
audit.formula(
    "disease_free",
    "(30)",
    "The disease-free state is right",
    "pi_H/mu_H; 0; 0; 0; 0; pi_R/mu_R; 0",
    list(rest.values()),
)
audit.formula(
    "transfers",
    "(32)",
    "The transfers out of T_H and I_R",
    "V4*E_H - tau*J_H; mu_H*I_R",
    [-slopes["T_H"], x("beta1*I_R*S_R") - slopes["I_R"]],
    "The paper's (36) does not inherit these.",
)
audit.formula(
    "f_matrix",
    "(35)",
    "The entries of F",
    "beta2*pi_H/mu_H; beta1*pi_H/mu_H; beta1*pi_R/mu_R",
    [F[0, 1], F[0, 4], F[4, 4]],
)
audit.formula(
    "v_matrix",
    "(36) to (38)",
    "The entries of V",
    "V1; V2; V3; V4; mu_R; -alpha; -phi; -tau",
    [*V.diagonal(), *V.diagonal(-1)[:3]],
)
audit.formula(
    "inverse",
    "(41), (42), (44) to (46), (49), (50)",
    "Seven entries of the inverse of V",
    "1/V1; alpha/(V1*V2); phi/(V2*V3); 1/V3; alpha*phi*tau/(V1*V2*V3*V4); 1/V4; 1/mu_R",
    [A[0, 0], A[1, 0], A[2, 1], A[2, 2], A[3, 0], A[3, 3], A[4, 4]],
    "In our copy, (50) is labelled A42, and (39) has V11 in place of the V33 of (45).",
)
audit.formula(
    "inverse_others",
    "(40), (43), (47), (48)",
    "The entries A31, A22, A42 and A43 of the inverse",
    "0; phi/V2; tau/(V2*V4); tau/(V2*V4)",
    [A[2, 0], A[1, 1], A[3, 1], A[3, 2]],
    "None enters (56), and the paper's (39) has A22 and A43 right. Our copy may have lost a symbol.",
)
audit.untestable(
    "next_generation",
    "(51), (53)",
    "The entries of F V^-1",
    "They use F11, F41, A12 and A15, which our copy does not define.",
)
audit.define(R_eff=page.paper.printed_r0)
audit.formula(
    "zero_eigenvalues", "(54)", "Three eigenvalues are 0", "0; 0; 0", (F * A).charpoly().all_coeffs()[-3:]
)
audit.formula(
    "human_number",
    "(55), (56)",
    "The formula for R_eff is the number of the human block",
    "R_eff",
    derived.of("I_H"),
)
audit.formula(
    "rodent_number",
    "(55)",
    "The rodents' eigenvalue is as printed",
    "beta1*pi_R/mu_R",
    derived.of("I_R"),
    f"The printed form gives {paper.evaluate('beta1*pi_R/mu_R'):.7g}, and the equations "
    f"{lc.r0(paper, 'I_R'):.7g}.",
)
audit.formula(
    "interpretation",
    "Interpretation 1",
    "R_eff is the product of three factors",
    "(pi_H/mu_H)*(alpha/V1)*(beta2/V2)",
    derived.of("I_H"),
)
audit.statement(
    "dominant",
    "(56)",
    "R_eff is the largest eigenvalue",
    "R_eff/R0 >= 1",
    lambda t: (t.value("R_eff") / t.r0()).round(12),
    "By the paper's own (55) it is; this follows from the rodents' eigenvalue.",
)
audit.statement("r_eff_below_1", "Conclusion", "R_eff is below 1", "R_eff < 1", "R_eff")
near_1 = {
    "beta1": lc.critical_value(paper, "beta1", "I_R"),
    "beta2": lc.critical_value(paper, "beta2", "I_H"),
}
audit.search(
    "stable_below_1",
    "Abstract",
    "R_eff < 1 makes the disease-free state stable, locally and globally",
    "growth rate < 0",
    lambda t: t.growth(),
    given=lambda t: t.value("R_eff") < 1,
    centre=near_1,
    note="It fails where the rodents' number is above 1.",
)
audit.search(
    "invades_above_1",
    "Abstract",
    "With R_eff > 1 the disease invades",
    "growth rate > 0",
    lambda t: t.growth(),
    given=lambda t: t.value("R_eff") > 1,
    centre=near_1,
)
audit.statement(
    "dies_out",
    "Conclusion",
    "The disease dies out",
    "I_H at time 10000 < 1",
    lambda t: t.run("I_H", [1e4])[:, 0],
)
for name in audit.printed_table("table4").index:
    note = (
        f"(56) has no beta1. The index of beta2 is {paper.evaluate(audit.index('R_eff', 'beta2')):g}."
        if name == "beta1"
        else ""
    )
    audit.number(f"table4_{name}", f"The index of {name} is as printed", audit.index("R_eff", name), note)
audit.trend("figure2", "Figure 2", "Separation lowers the infected", "I_H", "down", "phi")
slow, fast = (lc.simulate(paper, [100], tau=rate)["I_H"].iloc[0] for rate in (0.25, 1))
audit.trend(
    "figure3",
    "Figures 3 and 4, Section 2.2",
    "Treatment lowers the infected class I_H",
    "I_H",
    "down",
    "tau",
    note=f"At time 100, I_H is {slow:.7g} for tau = 0.25 and {fast:.7g} for tau = 1.",
)
audit.trend(
    "figure3_with_separated",
    "Figures 3 and 4, Section 2.2",
    "Treatment lowers the infected if the separated are counted too",
    "I_H J_H",
    "down",
    "tau",
)
page.conclude(
    [
        "disease_free",
        "human_number",
        "figure2",
        "dies_out",
        "rodent_number",
        "dominant",
        "figure3",
        "figure3_with_separated",
    ]
)
