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
# # The audit of Onuorah et al. 2016
#
# Each statement of the paper that we could test, checked against the paper's own equations and values.
# [The paper's page](../../figures/onuorah2016/README.md) explains the model and its symbols.

# %%
import numpy as np
import sympy

import lassa_core as lc
from lassa_tools.audit import rereading
from lassa_tools.notebook.audit_page import AuditPage
from lassa_tools.text import digits

page = AuditPage("onuorah2016")
page.reserve_opening()

# %% tags=["parameters"]
output_dir: str = ""  # where the results go; if empty, under build/by-hand

# %%
page.save_to(output_dir)
audit = page.audit
paper = audit.model
parsed = audit.expression
appendix = {"theta": 0.5, "alpha1": 0.9, "alpha2": 0.8}  # as printed in Appendix A
at_appendix = paper.with_values(appendix)

# %% [markdown]
# ## How we read the paper
#
# The paper's appendices use other values than its Table 1 for three parameters, and in one place for a
# fourth. We use Table 1, and try the appendix values wherever a printed number fails. Table 1 gives only a
# range for condom compliance, $\tau$, so "at Table 1" means with the appendices' $\tau$. Equation (1) is
# missing from our copy. We rebuilt it from (9), so (9) is no claim that we can test.
#
# ### The bounded region
#
# In the equations, births are proportional to the population. The proof of Theorem 1 treats them as constant,
# and so does the disease-free state (11). To see what follows from that one step, we repeat the checks on a
# model whose births are constant.

# %%
slopes = paper.equations
constant_births = {
    "birth -> S1": "beta_H*theta",
    "birth -> S2": "beta_H*(1 - theta)",
    "birth -> R1": "beta_R",
}
as_in_the_proof = paper.with_rates(constant_births)
with_constant_births = "It holds if births are constant."

audit.formula(
    "total_rodents",
    "(10)",
    "The change in the number of rodents",
    "beta_R*N_R - (mu2 + delta2)",
    slopes["R1"] + slopes["R2"],
    "One last factor makes it exact, and the proof of Theorem 1 has that factor.",
    right="beta_R*N_R - (mu2 + delta2)*N_R",
    garbled=True,
)
audit.statement(
    "bounded_people",
    "Theorem 1",
    "The number of people is bounded",
    "`N_H(100)` over the larger of its start and `beta_H/mu1` <= 1",
    lambda t: t.run("S1 I1 S2 I2", [100])[:, 0] / t.value("max(N_H, beta_H/mu1)"),
    "The proof has births of `beta_H` where (9) has `beta_H*N_H`. We take its first exponential, whose "
    "minus our copy lacks, to decay. Without the disease the population grows at the rate "
    f"{digits(paper.evaluate('beta_H - mu1'))}.",
)


def bounded_rodents(audit):
    change = audit.model.equations["R1"] + audit.model.equations["R2"]
    bound = "beta_R - (mu2 + delta2)*N_R"
    note = "At Table 1 the rodents die out all the same."
    claim = "The inequality that bounds the rodents"
    audit.nonnegative(
        "bounded_rodents", "Theorem 1", claim, f"`dN_R/dt <= {bound}`", [parsed(bound) - change], note
    )


bounded_rodents(audit)
proved = audit.holds(bounded_rodents, as_in_the_proof)
audit.follows("bounded_rodents", "bounded_people", proved, with_constant_births)

# %% [markdown]
# ### The disease-free state and $R_0$
#
# The paper writes $x$ and $z$ for the men and women at its state (11). The equations have no such state, but
# the shares of men and women tend to $\theta$ and $1 - \theta$. We call the reproduction number at those
# shares *the people's number*.

# %%
audit.define(p="c2*alpha1*(1 - epsilon*tau)", q="c1*alpha2*(1 - epsilon*tau)", A1="mu1 + delta1 + gamma")
audit.define(x="S1", z="S2", R14=page.paper.printed_r0)
healthy = dict.fromkeys(paper.infected, 0)
infected_at_0 = {parsed(name): 0 for name in paper.infected}
jacobian = paper.jacobian.subs(infected_at_0)
peoples = lc.r0_formulas(paper).of("I1")
squared = "sqrt(p*beta_H*theta*q*beta_H*(1 - theta)/(mu1**2*A1**2))"
route = parsed(squared)
route_value, peoples_value = at_appendix.evaluate(route), lc.r0(at_appendix, "I1")
overcount = paper.evaluate("beta_H/mu1")
births_balance = {parsed("beta_H"): parsed("mu1")}
if_balanced = "It holds if births just balance deaths, `beta_H = mu1`."

men_and_women = parsed("beta_H*theta*N_H/mu1 + beta_H*(1 - theta)*N_H/mu1")
audit.formula(
    "disease_free",
    "(11)",
    "The men and women of the disease-free state add up to the population",
    "beta_H*theta*N_H/mu1 + beta_H*(1 - theta)*N_H/mu1",
    "N_H",
    f"At Table 1 they are {digits(overcount)} times the population. (11) is an equilibrium if `N_H` is held "
    "fixed, as the paper's integration does, but (7) and (9) let it vary.",
    right="N_H",
)
audit.follows(
    "disease_free", "bounded_people", audit.same(men_and_women.subs(births_balance), "N_H"), if_balanced
)
audit.formula(
    "next_generation",
    "Below (13)",
    "The spectral radius of `F*V**-1`",
    "sqrt(p*x*q*z/(N_H*A1)**2)",
    sympy.sqrt(jacobian[1, 3] * jacobian[3, 1] / (jacobian[1, 1] * jacobian[3, 3])),
    at=healthy,
)
audit.formula(
    "r0_from_11",
    "(14)",
    "The formula for `R0` follows from (11) and (13)",
    "sqrt(p*beta_H*theta*q*beta_H*(1 - theta)/(mu1*A1**2))",
    "sqrt(p*(beta_H*theta/mu1)*q*(beta_H*(1 - theta)/mu1)/A1**2)",
    "Both `x` and `z` have `mu1` below, so it is squared. The Maple code and its output lack the square "
    "too, so this is not our copy's fault.",
    right=squared,
)
audit.number(
    "r0_appendix",
    "Maple evaluates (14) correctly",
    "R14",
    "Our copy of the Maple input lacks the square root, which its output has.",
    appendix,
)
without_condoms = paper.with_values(tau=0).evaluate(route)
always_condoms = paper.with_values(tau=1).evaluate(route)
audit.number(
    "r0_abstract",
    "The value of `R0`",
    lambda t: t.at(**appendix).value(route),
    "This is by the paper's own route, at its appendix values. Table 1 prints no `R0`, and lets `tau` run "
    f"from 0 to 1. With its values the same route runs from {digits(without_condoms)} to "
    f"{digits(always_condoms, 3)}.",
)
proved = audit.holds(lambda audit: audit.number("r0_abstract", "", "R14", elsewhere=appendix))
audit.follows(
    "r0_abstract", "r0_from_11", proved, "Without the square, the appendix values give the printed number."
)
audit.formula(
    "r0_formula",
    "(14)",
    "The formula is the people's number",
    "sqrt(p*beta_H*theta*q*beta_H*(1 - theta)/(mu1*A1**2))",
    peoples,
    f"The people's number is {digits(lc.r0(paper, 'I1'))} at Table 1, and {digits(peoples_value)} at the "
    "appendix values.",
    right="sqrt(p*theta*q*(1 - theta)/A1**2)",
)
cancels = audit.same(route / parsed("beta_H/mu1"), peoples)
audit.follows(
    "r0_formula",
    "bounded_people",
    cancels,
    "Once `mu1` is squared, they differ by just the factor `beta_H/mu1` of (11).",
)
audit.statement(
    "r0_below_1",
    "Further research",
    "`R0` is below 1",
    "`R0` < 1",
    lambda t: t.r0(),
    "This is the rodents' number, which the paper leaves out. The people's is smaller.",
)

# %% [markdown]
# ### Stability
#
# The paper counts the rodents as uninfected. They all carry the virus and pass it to people, so the infection
# also persists if they do. Their own number is $\beta_R/(\mu_2 + \delta_2)$.

# %%
proof_jacobian = as_in_the_proof.jacobian.subs(infected_at_0)
audit.formula(
    "jacobian_people",
    "(12)",
    "The Jacobian's first entry",
    "-mu1",
    jacobian[0, 0],
    right="beta_H*theta - mu1",
)
audit.follows(
    "jacobian_people", "bounded_people", audit.same("-mu1", proof_jacobian[0, 0]), with_constant_births
)
audit.formula(
    "jacobian_signs",
    "(12)",
    "The Jacobian's entries (1, 6) and (3, 4), with births constant",
    "alpha3*x/N_H; 0",
    [proof_jacobian[0, 5], proof_jacobian[2, 3]],
    "Three more losses to infection lack their minus, and (15) and (16) repeat the signs. No eigenvalue "
    "depends on them.",
    right="-alpha3*x/N_H; gamma",
    at=healthy,
)
audit.formula(
    "jacobian_rodents",
    "(12)",
    "The Jacobian's rows for the rodents",
    "-(mu2 + delta1 + gamma); 0; sigma; -(mu2 + delta2)",
    jacobian[4:, 4:],
    "Their births are left out, so the reservoir always seems to die out, and the proofs can ignore it. "
    "The eigenvalue `lambda5` below (16) repeats the first entry.",
    right="beta_R - (sigma + mu2 + delta2); beta_R; sigma; -(mu2 + delta2)",
)
audit.formula(
    "jacobian_contacts",
    "Below (12)",
    "The abbreviations `p` and `q`",
    "c2*alpha1*(1 - epsilon); c1*alpha2*(1 - epsilon)",
    ["p", "q"],
    "One lost `tau` in each makes them exact, and (14) has it.",
    right="c2*alpha1*(1 - epsilon*tau); c1*alpha2*(1 - epsilon*tau)",
    garbled=True,
)

# The paper reduces the Jacobian's rows to a triangle, as an LU decomposition does, and reads its diagonal.
_, triangle, _ = proof_jacobian[:4, :4].LUdecomposition()
audit.formula(
    "eigenvalues_people",
    "Below (16)",
    "The eigenvalues `lambda1` to `lambda4` of the row-reduced Jacobian, with births constant",
    "-mu1; -A1; -mu1; -A1 + q*z*p*x/(N_H**2*A1)",
    triangle.diagonal(),
    "Reducing rows changes eigenvalues: in place of `lambda2` and `lambda4`, the Jacobian itself has `-A1` "
    "minus and plus `sqrt(p*x*q*z)/N_H`. Their signs are the same, and the proof needs no more.",
    at=healthy,
)
audit.formula(
    "eigenvalue_rodents",
    "Below (16)",
    "The eigenvalue `lambda6`, with births constant",
    "mu2 + delta2",
    proof_jacobian[5, 5],
    "One lost minus makes it exact. (16) has that minus, and the text takes every eigenvalue to be negative.",
    right="-(mu2 + delta2)",
    garbled=True,
)


def local_stability(audit, premise="R14"):
    audit.search(
        "local_stability",
        "Theorem 2",
        "With (14) below 1 the infection cannot invade",
        "`R0` < 1",
        lambda t: t.r0(),
        given=lambda t: (t.value(premise) < 1) & (t.r0("I1") < 1),
        note="We try only inputs at which people alone cannot sustain it, so it fails through rodents.",
    )


local_stability(audit)
proved = audit.holds(lambda audit: local_stability(audit, "max(R14, beta_R/(mu2 + delta2))"))
audit.follows(
    "local_stability", "jacobian_rodents", proved, "It holds where the rodents' number is below 1 too."
)

more_catching = paper.with_values(alpha1=7)
audit.statement(
    "global_stability",
    "Theorem 3",
    "With (14) below 1 the infection dies out from any start",
    "the share of people infected in the long run < 1e-6",
    lambda t: t.at(alpha1=7).run("I1 I2", [2000])[:, 0] / t.at(alpha1=7).run("S1 I1 S2 I2", [2000])[:, 0],
    f"This is at Table 1 with `alpha1 = 7`, where (14) is {digits(more_catching.evaluate(parsed('R14')))}. "
    "At Table 1 itself the infection does die out.",
)
mended_value = more_catching.evaluate(route)
proof = f"With `mu1` squared it is {digits(mended_value)} there, and the theorem no longer applies."
audit.follows("global_stability", "r0_from_11", mended_value > 1, proof)

shortfall = parsed("p*I2*x/N_H - lambda1*S1")  # the first row of (29) less that of (30)
audit.nonnegative(
    "g_hat", "Below (30)", "The linear part bounds the new infections", "`A*X2 - G >= 0`", [shortfall]
)
without_rodents = audit.same(sympy.simplify(shortfall.subs(parsed("R2"), 0)), 0 * shortfall)
audit.follows(
    "g_hat",
    "jacobian_rodents",
    without_rodents,
    "It fails by the infections from rodents, and holds once they are gone, as (12) implies.",
)
audit.statement(
    "shares_sum_to_1",
    "Below (28)",
    "As shares of the population, `x + z` tends to 1",
    "the limit of (27) plus (28) = 1",
    lambda t: t.value(men_and_women / parsed("N_H")).round(12),
)
proved = audit.same((men_and_women / parsed("N_H")).subs(births_balance), "1")
audit.follows("shares_sum_to_1", "bounded_people", proved, if_balanced)

# %% [markdown]
# ### Sensitivity
#
# Table 2 is about the printed (14), so we compare it with the indices of that formula. The conclusion is also
# about the model, so we test it on the people's number too.

# %%
printed = audit.printed_table("table2")
for name in printed.index:
    note = (
        "The printed 0.9 is the value of `gamma`, and the row of `gamma` has this index."
        if name == "delta1"
        else ""
    )
    audit.number(
        f"table2_{name}", f"The sensitivity index of `{name}`", audit.index("R14", name), note, appendix
    )
proved = audit.holds(lambda audit: audit.number("table2_gamma", "", audit.index("R14", "delta1")))
audit.follows("table2_gamma", "table2_delta1", proved, "The printed value is the index of `delta1`.")
audit.number("appendix_b_births", "The coefficient of `beta_H` in (14)", "R14/beta_H", elsewhere=appendix)
audit.number(
    "appendix_b_theta",
    "The coefficient of `sqrt(theta*(1 - theta))` in (14)",
    "R14/sqrt(theta*(1 - theta))",
    elsewhere={**appendix, "delta1": 0.3},  # as printed in the second half of Appendix B
)
audit.ranking(
    "births_lead_14",
    "Conclusion",
    "The birth rate, then condom use, matter most to the printed (14)",
    ["beta_H", "epsilon", "tau"],
    "R14",
)


def percent_infected(birth_rate):
    """In the long run, where people alone can sustain the infection."""
    version = audit.own.at(alpha1=7, beta_H=birth_rate)
    share = version.run("I1 I2", [2000]) / version.run("S1 I1 S2 I2", [2000])
    return digits(100 * share[0, 0], 2)


tabled_births = paper.values["beta_H"]
audit.ranking(
    "births_lead",
    "Conclusion",
    "The birth rate matters most to the model's reproduction number",
    ["beta_H"],
    peoples,
    "The people's number does not depend on the birth rate, though the share infected can. With "
    f"`alpha1 = 7` that share tends to {percent_infected(tabled_births)}% at `beta_H = {tabled_births:g}`, "
    f"and to {percent_infected(0.06)}% at `beta_H = 0.06`.",
)
audit.follows(
    "births_lead",
    "bounded_people",
    cancels,
    "The birth rate enters (14) only through the factor `beta_H/mu1` of (11).",
)
# The index of tau is -epsilon*tau/(1 - epsilon*tau), and the next largest is that of gamma, -gamma/A1.
least_compliance = paper.evaluate(parsed("gamma/(A1 + gamma)/epsilon"))
audit.ranking(
    "condoms_lead",
    "Conclusion",
    "Condom efficacy and compliance lead the other parameters",
    ["epsilon", "tau"],
    peoples,
    f"This needs a compliance above {digits(least_compliance, 2)}. Table 1 gives 0 to 1, and the appendix "
    f"{digits(paper.values['tau'])}.",
)

# %% [markdown]
# ### The figures
#
# The paper describes only its Figure 1. Our copy has no images.

# %%
audit.trend("figure1", "Figure 1", "Better condoms lower the infected", "I2", "down", "epsilon")
audit.statement(
    "figure1_declines",
    "Figure 1",
    "Infected women decrease all the time, at every efficacy",
    "the largest change of `I2` in a time step < 0",
    lambda t: np.nanmax(np.diff(t.sweep("I2", "epsilon")[1]), axis=(1, 2)),
    "The text says `tau` here, and the figure varies `epsilon`.",
)
missing = "The text says nothing of these curves, and our copy has no images."
audit.untestable("figures_2_to_6", "Figures 2 to 6", "The effects of the controls", missing)

# %% [markdown]
# ### Other readings
#
# Before we let (14), its value or its indices fail, we try [each reading](../../docs/audit.md#readings) of
# $R_0$ that an author might mean, at the appendix values.

# %%
table2 = {name: audit.printed[f"table2_{name}"].value for name in printed.index}
rereading.as_manuscript(
    audit,
    {"r0_formula": page.paper.printed_r0, "r0": audit.printed["r0_abstract"].value, "indices": table2},
    {"r0_formula": "r0_formula", "r0_abstract": "r0"}
    | {f"table2_{name}": f"index_{name}" for name in table2},
    appendix,
)


def lead_of_births(number, trial):
    sizes = {name: abs(rereading.index(number, trial, name)) for name in paper.parameters}
    return sizes.pop("beta_H") - np.max(list(sizes.values()), axis=0)


rereading.retest(audit, "births_lead", "its lead >= 0", lead_of_births, block="I1")
rereading.show_differences(audit)

# %%
audit.mark_results("bounded_people", "disease_free", "r0_from_11", "r0_abstract", "r0_formula", "r0_below_1")
audit.mark_results(
    "jacobian_rodents", "local_stability", "global_stability", "births_lead_14", "condoms_lead"
)
audit.mark_results("figure1", "figure1_declines", *(f"table2_{name}" for name in printed.index))

page.finding(
    "The infection dies out at the paper's values, and condoms hasten that.",
    "The reproduction number, `R0`, is the number of infections that one case causes where everyone else is "
    "susceptible. Below the threshold of 1, an outbreak dies out. The efficacy and the use of condoms matter "
    "most to `R0` for people, at the level of use in the paper's appendix.",
    holds="r0_below_1 figure1 condoms_lead",
)
printed_r0 = audit.printed["r0_abstract"].value
all_below = max(float(printed_r0), route_value, peoples_value) < 1
page.finding(
    f"Two corrections change the paper's `R0`{', but an outbreak still dies out' if all_below else ''}.",
    f"It is printed as {printed_r0}. Restoring a factor that the paper's derivation drops gives "
    f"{digits(route_value, 3)}. Also using the right disease-free state (the population with nobody "
    f"infected) gives {digits(peoples_value, 3)}. {'All' if all_below else 'Not all'} are below the "
    "threshold for an outbreak. Each counts spread between people only, at the values of the paper's "
    "appendix.",
    holds="r0_appendix",
    fails="r0_from_11 r0_abstract disease_free",
)
page.finding(
    "The birth rate, which the paper ranks first, does not enter `R0` for people.",
    "The equations let the population change, but the analysis holds it fixed. Its disease-free state then "
    f"holds {digits(overcount)} times the population, and only that brings the birth rate into `R0`. The "
    "paper's main conclusion changes. Where an infection persists, births can still change the share of "
    "people who have it.",
    fails="bounded_people disease_free births_lead",
)
page.finding(
    "The stability theorems leave out the rodents' breeding.",
    f"The rodents have a reproduction number of their own. We compute {digits(lc.r0(paper, 'R1'), 3)} from "
    "the paper's values, so its example stands. Where that number is above 1 they keep infecting people, "
    "however small the paper's `R0` is. The authors themselves suspect that a low `R0` is not enough.",
    holds="r0_below_1",
    fails="jacobian_rodents local_stability",
)
indices_14 = lc.elasticities(at_appendix, parsed("R14"))
page.finding(
    "Two of the paper's sensitivity indices are mixed up.",
    "An index is the change of the paper's `R0`, in per cent, for a rise of 1% in one parameter. Deaths from "
    f"the disease have the index {digits(indices_14['delta1'], 3)}, not the printed "
    f"+{digits(printed['delta1'])}. Recovery has {digits(indices_14['gamma'], 3)}, not the printed "
    f"{digits(printed['gamma'])}. For comparison, the use of condoms has {digits(indices_14['tau'], 3)}.",
    fails="table2_delta1 table2_gamma",
)

# %%
page.conclude()
