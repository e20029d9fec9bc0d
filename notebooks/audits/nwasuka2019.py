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
# # The audit of Nwasuka et al. 2019
#
# Each statement of the paper that we could test, checked against the paper's own equations and values.
# [The paper's page](../../figures/nwasuka2019/README.md) explains the model and its symbols.

# %%

import lassa_core as lc
from lassa_core.locations import shipped
from lassa_tools.audit import rereading
from lassa_tools.notebook.audit_page import AuditPage
from lassa_tools.text import digits

page = AuditPage("nwasuka2019")
page.reserve_opening()

# %% tags=["parameters"]
output_dir: str = ""  # where the results go; if empty, under build/by-hand

# %%
page.save_to(output_dir)
audit = page.audit
paper = audit.model
parsed = audit.expression
audit.define(N_H="S_H + E_H + I_H + J_H + T_H", N_R="S_R + I_R")
audit.define(V11="mu_H + alpha", V22="mu_H + delta + phi", V33="mu_H + delta + tau", V44="mu_H + omega")

# %% [markdown]
# ## How we read the paper
#
# ### The bounded region
#
# We use the force of infection of (23), (24) and (31), and take the left side of (7) to be $I_R$. The proof
# of Lemma 1 begins "in the absence of Lassa fever", so we test its carrying capacity without the disease.

# %%
slopes = paper.equations
people = sum(slopes[name] for name in ["S_H", "E_H", "I_H", "J_H", "T_H"])
audit.formula(
    "force_of_infection",
    "(8)",
    "The force of infection",
    "beta1*I_R - beta2*I_H",
    "lambda",
    "The sentence below (8) has the minus too, so one misread sign would not explain it. The analysis, from "
    "(23) on, has the plus.",
    right="beta1*I_R + beta2*I_H",
)
audit.formula(
    "total_people",
    "(11)",
    "The change in the number of people",
    "pi_H - (I_H + J_H)*delta - mu_H*N_H",
    people,
)
rodents = slopes["S_R"] + slopes["I_R"]
audit.formula("total_rodents", "(14)", "The change in the number of rodents", "pi_R - mu_R*N_R", rodents)
audit.nonnegative(
    "upper_bound",
    "Lemma 1, (15)",
    "The number of people is bounded by `pi_H/mu_H`",
    "`dN_H/dt <= pi_H - mu_H*N_H`",
    [parsed("pi_H - mu_H*N_H") - people],
)
healthy = dict.fromkeys(paper.infected, 0)
audit.statement(
    "carrying_capacity",
    "Lemma 1",
    "Without the disease, the number of people approaches `pi_H/mu_H`",
    "the relative distance from it in the long run < 1e-6",
    lambda t: abs(t.at(**healthy).run("S_H", [1e4])[:, 0] / t.value("pi_H/mu_H") - 1).round(7),
)
audit.positivity("positivity", "Lemma 1", "This is with the plus in the force of infection.")

# %% [markdown]
# ### The disease-free state and the reproduction number
#
# People do not infect rodents, so each population has a reproduction number of its own. The paper's
# $R_\mathrm{eff}$ is the people's. It prints the formula, but no value.

# %%
rest, derived = lc.disease_free_formula(paper), lc.r0_formulas(paper)
F, V, A = derived.F, derived.V, derived.V.inv(method="LU")
audit.formula(
    "disease_free", "(30)", "The disease-free state", "pi_H/mu_H; 0; 0; 0; 0; pi_R/mu_R; 0", [*rest.values()]
)
audit.formula(
    "transfers",
    "(32)",
    "The transfers out of `T_H` and `I_R`",
    "(mu_H + omega)*E_H - tau*J_H; mu_H*I_R",
    [-slopes["T_H"], parsed("beta1*I_R*S_R") - slopes["I_R"]],
    "One symbol in each makes them exact, and the matrix (36) has both right. Our copy has similar swaps "
    "in (7), (30) and Table 3.",
    right="(mu_H + omega)*T_H - tau*J_H; mu_R*I_R",
    garbled=True,
)
audit.formula(
    "f_matrix",
    "(35)",
    "The entries of `F`",
    "beta2*pi_H/mu_H; beta1*pi_H/mu_H; beta1*pi_R/mu_R",
    [F[0, 1], F[0, 4], F[4, 4]],
)
audit.formula(
    "v_matrix",
    "(36) to (38)",
    "The entries of `V`",
    "V11; V22; V33; V44; mu_R; -alpha; -phi; -tau",
    [*V.diagonal(), *V.diagonal(-1)[:3]],
)
audit.formula(
    "inverse",
    "(41), (42), (44) to (46), (49), (50)",
    "Seven entries of the inverse of `V`",
    "1/V11; alpha/(V11*V22); phi/(V22*V33); 1/V33; alpha*phi*tau/(V11*V22*V33*V44); 1/V44; 1/mu_R",
    [A[0, 0], A[1, 0], A[2, 1], A[2, 2], A[3, 0], A[3, 3], A[4, 4]],
    "We read (50), which our copy labels `A42`, as `A55`.",
)
audit.formula(
    "inverse_others",
    "(40), (43), (47), (48)",
    "The entries `A31`, `A22`, `A42` and `A43` of the inverse",
    "0; phi/V22; tau/(V22*V44); tau/(V22*V44)",
    [A[2, 0], A[1, 1], A[3, 1], A[3, 2]],
    "None of them enters (56).",
    right="alpha*phi/(V11*V22*V33); 1/V22; phi*tau/(V22*V33*V44); tau/(V33*V44)",
)
missing = "They use entries, such as `F11` and `A12`, that our copy does not define."
audit.untestable("next_generation", "(51), (53)", "The entries of `F*V**-1`", missing)
audit.formula(
    "zero_eigenvalues", "(54)", "Three eigenvalues are 0", "0; 0; 0", (F * A).charpoly().all_coeffs()[-3:]
)

# %%
audit.define(R_eff=page.paper.printed_r0)
peoples, rodents_number = lc.r0(paper, "I_H"), lc.r0(paper, "I_R")
as_printed = paper.evaluate("beta1*pi_R/mu_R")
audit.formula(
    "human_number", "(56)", "The formula for `R_eff` is the people's number", "R_eff", derived.of("I_H")
)
audit.formula(
    "rodent_number",
    "(55)",
    "The rodents' eigenvalue",
    "beta1*pi_R/mu_R",
    derived.of("I_R"),
    "One exponent makes it exact, and the paper's (35), (50) and (53) give that form.",
    right="beta1*pi_R/mu_R**2",
    garbled=True,
)
defence = ""
if as_printed < peoples < rodents_number:
    defence = (
        f"As our copy prints (55), the rodents' term is only {digits(as_printed)}, below the people's "
        f"{digits(peoples)}, which would explain that choice. So the error is either in (55) or, if our "
        "copy misreads that, in (56)."
    )
audit.statement(
    "dominant",
    "(56)",
    "`R_eff` is the largest eigenvalue",
    "`R_eff/R0` >= 1",
    lambda t: (t.value("R_eff") / t.r0()).round(12),
    f"At Table 2 the people's number is {digits(peoples)}, and the rodents' is {digits(rodents_number)}. "
    f"(55) takes the larger of two terms, and (56) keeps only the people's. {defence}".strip(),
)

by_shares = lc.load(shipped("data", "nwasuka2019", "mended.toml")).with_values(paper.values)
kinder = {name: lc.r0(by_shares, name) for name in ["I_H", "I_R"]}
audit.statement(
    "r_eff_below_1",
    "Conclusion",
    "`R_eff` is below 1",
    "`R_eff` < 1",
    "R_eff",
    "This is the paper's (56) at its Table 2; it prints no value. It is proportional to `beta2`, which the "
    "authors estimated. Their Interpretation 1 describes `beta2` as if the risk followed the share infected, "
    f"not the number. That would give {digits(kinder['I_H'], 3)}, but neither the equations nor (56) say so. "
    "The rodents' number would not change, unless we chose to read `beta1` in the same way, which gives "
    f"{digits(kinder['I_R'], 3)}. Table 1 also lists a probability `beta`, unused and without a "
    f"value. As a factor of both contact rates it would have to be below {digits(1 / lc.r0(paper), 2)}.",
)

# %% [markdown]
# ### Stability
#
# The abstract states a theorem on stability, but our copy has no proof. At Table 2 both numbers are far
# above 1, so we centre our search on the contact rates that bring them to 1.

# %%
near_1 = {
    "beta1": lc.critical_value(paper, "beta1", "I_R"),
    "beta2": lc.critical_value(paper, "beta2", "I_H"),
}


def stable_below_1(audit, premise="R_eff"):
    audit.search(
        "stable_below_1",
        "Abstract",
        "With `R_eff < 1` the disease-free state is stable",
        "the growth rate < 0",
        lambda t: t.growth(),
        given=lambda t: t.value(premise) < 1,
        centre=near_1,
        note="Our copy of the paper has no proof of it.",
    )


stable_below_1(audit)
proved = audit.holds(lambda audit: stable_below_1(audit, "max(R_eff, beta1*pi_R/mu_R**2)"))
audit.follows(
    "stable_below_1",
    "dominant",
    proved,
    "It holds for the spectral radius, which is how the paper first defines `R_eff`.",
)
audit.search(
    "invades_above_1",
    "Abstract",
    "With `R_eff > 1` the disease invades",
    "the growth rate > 0",
    lambda t: t.growth(),
    given=lambda t: t.value("R_eff") > 1,
    centre=near_1,
)


def dies_out(audit):
    claim, test = "The disease dies out", "`I_H` in the long run < 1"
    audit.statement("dies_out", "Conclusion", claim, test, lambda t: t.run("I_H", [1e4])[:, 0])


dies_out(audit)
below_1 = paper.with_values({name: rate / 2 for name, rate in near_1.items()})
proved = audit.holds(dies_out, below_1)
audit.follows("dies_out", "r_eff_below_1", proved, "It does at contact rates that put both numbers below 1.")

# %% [markdown]
# ### Sensitivity and the figures
#
# The paper says that treatment lowers "the infected". That could mean $I_H$ alone, or the separated too. We
# take the second reading, under which the claim holds.

# %%
for name in audit.printed_table("table4").index:
    audit.number(f"table4_{name}", f"The sensitivity index of `{name}`", audit.index("R_eff", name))
proved = audit.holds(lambda audit: audit.number("table4_beta1", "", audit.index("R_eff", "beta2")))
audit.excuse(
    "table4_beta1", proved, "(56) has no `beta1`. One subscript makes it exact: it is the index of `beta2`."
)


def change(states, swept):
    sizes = audit.own.sizes(states, swept)[0]
    percent = 100 * (sizes[-1] / sizes[0] - 1)
    return f"{'rises' if percent > 0 else 'falls'} by {digits(abs(percent), 2)}%"


note = f"With the exposed counted too, the mean {change('E_H I_H', 'phi')} over the sweep."
audit.trend("figure2", "Figure 2", "Separation lowers the infected", "I_H", "down", "phi", note=note)
note = f"The mean of `I_H` alone {change('I_H', 'tau')} over the sweep."
claim = "Treatment lowers the infected, the separated included"
audit.trend("figure3", "Figures 3 and 4", claim, "I_H J_H", "down", "tau", note=note)

# %% [markdown]
# ### Other readings
#
# We try [the other readings](../../docs/audit.md#readings) of a reproduction number on the two claims about
# $R_\mathrm{eff}$ that fail. It holds above as the people's number. The paper also calls it the largest
# eigenvalue, so that claim is about the whole model.

# %%
rereading.retest(audit, "dominant", "ratio = 1", lambda number, t: (t.value("R_eff") / number(t)).round(9))
rereading.retest(audit, "r_eff_below_1", "number < 1", lambda number, t: number(t), block="I_H")
rereading.show_differences(audit)

# %%
audit.mark_results("disease_free", "human_number", "rodent_number", "dominant", "stable_below_1")
audit.mark_results("invades_above_1", "dies_out", "figure2", "figure3")

page.finding(
    "The paper's formula for spread between people is right, and both controls lower the number who are ill.",
    "The formula gives people's reproduction number, `R0`: the infections that one case causes where "
    "everyone else is susceptible. Below the threshold of 1, an outbreak dies out. Separation lowers those "
    "who are ill and at large. Treatment lowers the ill if the separated are counted.",
    holds="human_number figure2 figure3",
)
exposed = audit.own.run("E_H", [1e4])[0, 0]
everyone = audit.own.run("S_H E_H I_H J_H T_H", [1e4])[0, 0]
page.finding(
    "The paper concludes that `R0` for people is below the threshold for an outbreak, but its own formula "
    f"and values give {digits(peoples)}.",
    "It prints no value, and the result is proportional to a contact rate that the authors estimated. The "
    f"disease does not die out: in the long run {digits(exposed)} of {digits(everyone)} people are exposed "
    "(infected, but not yet infectious). The paper's main conclusion changes.",
    fails="r_eff_below_1 dies_out",
)
if rodents_number > 1:
    page.finding(
        "The rodents keep the infection going, whatever is done for people.",
        f"Their own reproduction number is {digits(rodents_number)}, so lowering the people's would not end "
        "the disease. The paper's equation (55) has a term for each population, but its final formula (56) "
        f"keeps only the people's. {defence}".strip(),
        fails="dominant stable_below_1",
    )
if kinder["I_H"] < 1 < min(kinder["I_R"], rodents_number):
    page.finding(
        "A kinder reading rescues `R0` for people, but not the conclusion.",
        "The paper's prose suggests that the risk from other people follows the share infected, where its "
        f"equations use the number. Then `R0` for people is {digits(kinder['I_H'], 3)}, and the rodents' "
        "number is unchanged. If we choose to read the risk from rodents in the same way, their number is "
        f"still {digits(kinder['I_R'], 3)}.",
        fails="r_eff_below_1",
    )

# %%
page.conclude()
