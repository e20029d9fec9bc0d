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
# # Onuorah et al. 2016: sexual and reservoir transmission
#
# Onuorah, Akinwande, Nasir and Ojo, *Sensitivity analysis of Lassa fever model*. Our copy names no journal;
# the year is that of its newest reference.

# %%
import numpy as np
import pandas as pd

import lassa_core as lc
import lassa_tools as lt
from lassa_tools.pages import plots, sections, sensitivity_sections
from lassa_tools.pages.paper_page import PaperPage

page = PaperPage("onuorah2016", globals())
inputs = page.inputs
page.reserve_opening()

# %% tags=["parameters"]
# To try a value, write it here. To change the paper's own, edit data/onuorah2016/inputs.csv.
beta_H = inputs["beta_H"]
beta_R = inputs["beta_R"]
theta = inputs["theta"]
alpha1 = inputs["alpha1"]
alpha2 = inputs["alpha2"]
alpha3 = inputs["alpha3"]
alpha4 = inputs["alpha4"]
c1 = inputs["c1"]
c2 = inputs["c2"]
mu1 = inputs["mu1"]
mu2 = inputs["mu2"]
gamma = inputs["gamma"]
sigma = inputs["sigma"]
delta1 = inputs["delta1"]
delta2 = inputs["delta2"]
epsilon = inputs["epsilon"]
tau = inputs["tau"]
S1 = inputs["S1"]
I1 = inputs["I1"]
S2 = inputs["S2"]
I2 = inputs["I2"]
R1 = inputs["R1"]
R2 = inputs["R2"]
t_end = inputs["t_end"]
epsilon_values = inputs["epsilon_values"]
tau_values = inputs["tau_values"]
c2_values = inputs["c2_values"]
r0_samples = 1024  # global sensitivity of R0
run_samples = 128  # global sensitivity of simulations
seed = 0
output_dir = ""  # empty: under build/by-hand

# %%
model, audit = page.begin()  # `model` has the values above; the audit keeps the paper's own
paper, x = audit.model, audit.expression

# %% [markdown]
# ## Question and model
#
# Which parameter matters most when Lassa fever spreads both sexually and from rodents? Men ($S_1$, $I_1$) and
# women ($S_2$, $I_2$) infect each other, less often where condoms are used. Every rodent carries the virus
# from birth, dormant ($R_1$) and then active ($R_2$). The paper states no unit of time. Its equation (1) is
# missing from our copy; (3) and the sum (9) fix it.

# %%
sections.structure(page, model)

# %% [markdown]
# ## Inputs
#
# The paper's appendices use other values than its Table 1 for three parameters. We use Table 1, and try the
# appendix values wherever a printed number fails.

# %%
page.table("table1", sections.inputs_table(model.parameters), "The parameters.")
page.other_inputs()
appendix = {"theta": 0.5, "alpha1": 0.9, "alpha2": 0.8}  # as printed in Appendix A

# %% [markdown]
# ## Invariant region
#
# Births are proportional to the population, so it grows or shrinks exponentially. The proof of Theorem 1
# treats them as constant.

# %%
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

# %% [markdown]
# ## Disease-free state and $R_0$
#
# A growing population has no equilibrium, but its shares of men and women tend to $\theta$ and $1 - \theta$.
# Infection depends only on those shares, so we compute $R_0$ there. The paper counts people only; the rodents
# have a number of their own.

# %%
sections.threshold(page, model)

# %%
derived = lc.r0_formulas(paper)
human = derived.of("I1")
audit.define(p="c2*alpha1*(1 - epsilon*tau)", q="c1*alpha2*(1 - epsilon*tau)", A1="mu1 + delta1 + gamma")
audit.define(men="beta_H*theta/mu1", women="beta_H*(1 - theta)/mu1")  # x/N_H and z/N_H in (11)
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

# %% [markdown]
# ## Stability

# %%
sections.stability(page, model)
sections.equilibria(page, model)
sections.bifurcation(page, model, block="I1")

# %%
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

# %% [markdown]
# ## Sensitivity
#
# The birth rate leads the paper's ranking because it enters (14) through the state (11). At the shares to
# which the population tends, it cancels.

# %%
computed = {
    "of (14)": lc.elasticities(model, x("R14")),
    "of (14), appendix values": lc.elasticities(model.with_values(appendix), x("R14")),
    "of the equations": lc.elasticities(model, block="I1"),
}
page.index_table("table2", computed, "Sensitivity indices of the human reproduction number.")
sensitivity_sections.local(
    page, model, "I1", beside={"As printed": page.printed_indices("table2"), "Of (14)": computed["of (14)"]}
)

# %%
for name in page.printed_indices("table2").index:
    note = "The printed value is the index of delta1." if name == "gamma" else ""
    audit.number(
        f"table2_{name}", f"The index of {name} is as printed", audit.index("R14", name), note, appendix
    )
audit.number("ten_per_cent", "To first order, 10% more c1 gives 5% more R0", 10 * audit.index("R14", "c1"))
audit.number("appendix_b_births", "R0 over beta_H", "R14/beta_H", elsewhere=appendix)
typed = {**appendix, "delta1": 0.3}  # as printed in the second half of Appendix B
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

# %%
births = np.linspace(0.005, 0.1, 39)
both = pd.DataFrame(
    {
        "As printed, (14)": [model.with_values(beta_H=rate).evaluate(x("R14")) for rate in births],
        "From the equations": lc.r0_many(model, pd.DataFrame({"beta_H": births}), "I1"),
    },
    pd.Index(births, name="beta_H"),
)
page.figure(
    "extra_corrected",
    plots.curves({"Human reproduction number": both}, sections.axis_label(model, "beta_H"), mark=beta_H),
    both,
    "**The printed and the corrected number against the birth rate.** The dotted line is the value in use.",
)
sensitivity_sections.r0_map(page, model, ["c2", "tau"], "I1")
sensitivity_sections.overall(page, model, t_end, "I1", ranking=["beta_H", "epsilon", "tau"])

# %% [markdown]
# ## Figures 1 and 2: condom efficacy
#
# Better condoms hasten the decline of the infected. The logarithmic panel shows the rates of decline.

# %%
runs = page.sweep(t_end, epsilon=epsilon_values)
for name, state, label in [
    ("figure1", "I2", "Infected women, $I_2$"),
    ("figure2", "I1", "Infected men, $I_1$"),
]:
    panels = {f"{label} (people)": runs[state], f"{label} (people, log scale)": runs[state]}
    page.curves(name, panels, f"{label}, by condom efficacy.")

# %%
audit.trend("figure1", "Figure 1", "Better condoms lower the infected", "I2", "down", "epsilon")
audit.statement(
    "figure1_declines",
    "Figure 1",
    "Infected women decrease all the time, at every efficacy",
    "largest change of I2 in a time step < 0",
    lambda t: np.nanmax(np.diff(t.sweep("I2", "epsilon")[1]), axis=(1, 2)),
    "The text says tau here; the figure varies epsilon.",
)

# %% [markdown]
# ## Figures 3 and 4: condom compliance
#
# The susceptible rise quickly as the infected recover, and then with births. Compliance spares some of them.

# %%
runs = page.sweep(t_end, tau=tau_values)
page.curves(
    "figure3", {"Susceptible women, $S_2$ (people)": runs["S2"]}, "Susceptible women by condom compliance."
)
page.curves(
    "figure4", {"Susceptible men, $S_1$ (people)": runs["S1"]}, "Susceptible men by condom compliance."
)

# %% [markdown]
# ## Figures 5 and 6: number of partners
#
# More partners keep more men infected for longer. The caption of Figure 6 names a parameter $c_3$, which the
# model does not have; it describes $c_2$.

# %%
runs = page.sweep(t_end, c2=c2_values)
page.curves(
    "figure5", {"Infected men, $I_1$ (people)": runs["I1"]}, "Infected men by their number of partners."
)
page.curves(
    "figure6", {"Susceptible men, $S_1$ (people)": runs["S1"]}, "Susceptible men by their number of partners."
)
audit.untestable(
    "figures_2_to_6",
    "Figures 2 to 6",
    "The effects of the controls",
    "The text says nothing of these curves, and our copy has no images.",
)

# %%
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

# %% [markdown] tags=["interactive"]
# ## Try it

# %% tags=["interactive"]
lt.sliders(model, t_end)
