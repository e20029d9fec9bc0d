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
# # The audit of Erinle-Ibrahim et al. 2022
#
# Each statement of the paper that we could test, checked against the paper's own equations and values.
# [The paper's page](../../figures/erinle2022/README.md) explains the model and its symbols.

# %%
import numpy as np
import pandas as pd

import lassa_core as lc
from lassa_tools.audit import rereading
from lassa_tools.audit.rules import never_negative
from lassa_tools.notebook.audit_page import AuditPage
from lassa_tools.text import digits

page = AuditPage("erinle2022")
page.reserve_opening()

# %% tags=["parameters"]
output_dir: str = ""  # where the results go; if empty, under build/by-hand

# %%
page.save_to(output_dir)
audit = page.audit
paper = audit.model
parsed = audit.expression
audit.define(k1="theta1 + mu", k2="theta2 + mu + delta", k3="rho1 + rho2 + mu", N="S + E + I + R")

# %% [markdown]
# ## How we read the paper
#
# ### The bounded region
#
# The proof of Theorem 2.1 sets deaths from the disease to 0, and (10) reuses its solution. We therefore test
# (10) under that premise. The exponentials in the proof of Lemma 1 are lower bounds, which is all it needs.

# %%
slopes = paper.equations
total = sum(slopes.values())
audit.formula("total", "(7)", "The total changes by births and deaths", "pi - mu*N - delta*I", total)
audit.nonnegative(
    "upper_bound",
    "Theorem 2.1, (9)",
    "The total is bounded by `pi/mu`",
    "our test: `dN/dt <= pi - mu*N`",
    [parsed("pi - mu*N") - total],
)
audit.positivity("positivity", "Lemma 1")
audit.search(
    "lower_bound",
    "(10)",
    "Without deaths from the disease, the total never falls below its initial value",
    "`N(1)/N(0)` >= 1",
    lambda t: (t.at(delta=0).run("S E I R", [1])[:, 0] / t.value("N")).round(7),
    given=lambda t: t.value("N - pi/mu") < 1e-9,
    note="With such deaths it can fall.",
)

# %% [markdown]
# ### The disease-free state and $R_0$
#
# The paper prints no value of $R_0$, and only ranges for three rates. We solved for those from its Table 2.

# %%
rest, derived = lc.disease_free_formula(paper), lc.r0_formulas(paper)
R0 = derived.of("I")
audit.formula(
    "disease_free", "Equilibrium states", "The disease-free state", "pi/mu; 0; 0; 0", [*rest.values()]
)
audit.formula(
    "transfers_of_s",
    "(12)",
    "The last row of the transfers, for `S`",
    "-pi - rho1*R + mu*S",
    -slopes["S"],
    "The loss to infection is missing. `R0` does not use this row.",
    right="-pi - rho1*R + mu*S + beta*S*I",
)
audit.formula(
    "f_and_v",
    "(13)",
    "The matrices `F` and `V`",
    "0; beta*pi/mu; 0; 0; 0; 0; 0; 0; 0; k1; 0; 0; -theta1; k2; -rho2; 0; -theta2; k3",
    [*derived.F, *derived.V],
)
audit.untestable("next_generation", "Below (13)", "The entries of `F*V**-1`", "They are garbled in our copy.")
audit.formula("r0_formula", "(14)", "The formula for `R0`", page.paper.printed_r0, R0)
audit.statement(
    "r0_below_1", "Conclusion", "`R0` is below 1", "`R0` < 1", lambda t: t.r0(), "The paper prints no value."
)

# %% [markdown]
# ### Stability and the endemic state
#
# The abstract says that the endemic state is stable too, but our copy has no proof of it. We test it by
# simulating from many starts. At an endemic state each case just replaces itself, so $S$ is its disease-free
# value divided by $R_0$.

# %%
jacobian = paper.jacobian.subs({parsed(name): value for name, value in rest.items()})
_, a1, a2, a3 = jacobian[1:, 1:].charpoly().all_coeffs()
audit.formula(
    "jacobian",
    "(15)",
    "The Jacobian at the disease-free state",
    "-mu; 0; -beta*pi/mu; rho1; 0; -k1; beta*pi/mu; 0; 0; theta1; -k2; rho2; 0; 0; theta2; -k3",
    jacobian,
)
audit.formula("first_coefficient", "(16)", "The first coefficient of the cubic", "k2 + k3 + k1", a1)
audit.untestable(
    "other_coefficients",
    "(16)",
    "The other coefficients of the cubic",
    "Their brackets do not balance in our copy.",
)
audit.formula(
    "hurwitz",
    "(18)",
    "The inequality, as its right side less its left, is a condition for stability",
    "mu*k1*(k2*k3 - rho2*theta2) - beta*pi*theta1*k3",
    parsed("mu") * a3,
    "It says that the cubic's last coefficient is positive. The paper ties it to another of the conditions.",
)
audit.search(
    "local_stability",
    "Theorem 1",
    "The disease-free state is stable exactly when `R0 < 1`",
    "the growth rate times `R0 - 1` > 0",
    lambda t: t.growth() * (t.r0() - 1),
)
audit.search(
    "global_stability",
    "Theorem 2",
    "With `R0 < 1` the infection dies out from any start",
    "the infected in the long run < 1e-6",
    lambda t: t.run("E I R", [1e7])[:, 0],
    given=lambda t: t.r0() < 1,
)
audit.search(
    "endemic_state",
    "Theorem 3",
    "With `R0 > 1` there is one endemic state",
    "the number of endemic states = 1",
    lambda t: t.endemic_count(),
    given=lambda t: t.r0() > 1,
)
audit.formula(
    "endemic_s",
    "Theorem 3",
    "The endemic value of `S`",
    "(k1*k2*k3 - rho2*theta2)/(beta*theta1*k3)",
    rest["S"] / R0,
    "One pair of brackets makes it exact. The paper has that pair in the other endemic values, and in (14).",
    right="k1*(k2*k3 - rho2*theta2)/(beta*theta1*k3)",
    garbled=True,
)
audit.untestable(
    "endemic_rest", "Theorem 3", "The endemic values of `E`, `I` and `R`", "They are garbled in our copy."
)
audit.search(
    "endemic_stability",
    "Abstract",
    "The endemic state is stable, from any start",
    "the relative distance of `S` from its endemic value in the long run < 1e-4",
    lambda t: abs(t.run("S", [1e5])[:, 0] / t.value(rest["S"] / R0) - 1),
    given=lambda t: t.r0() > 1,
    note="Our copy of the paper has no proof of this.",
)

# %% [markdown]
# ### Sensitivity
#
# The conclusion calls $R_0$ most sensitive to four parameters. Below its Table 2, the paper singles out the
# same four for their positive indices. We test that kinder reading: they are the ones that raise $R_0$.

# %%
printed, indices = audit.printed_table("table2"), lc.elasticities(paper)
mu_always_below = never_negative(-1 - audit.index(R0, "mu"), paper)

used = "We solved for the rates from this row, so it shows only that round values fit to eight digits."
notes = dict.fromkeys(["rho1", "rho2", "theta2"], used)
if mu_always_below:
    notes["mu"] = "By algebra it is below -1 at all positive rates, whichever we recover."
for name in printed.index:
    claim = f"The sensitivity index of `{name}`"
    audit.number(f"table2_{name}", claim, audit.index(R0, name), notes.get(name, ""))

raising = ["beta", "rho2", "theta1", "pi"]
audit.nonnegative(
    "ranking",
    "Conclusion",
    "The parameters that raise `R0` are `beta`, `rho2`, `theta1` and `pi`",
    "our test: their indices are positive, and the others negative",
    [audit.index(R0, name) * (1 if name in raising else -1) for name in printed.index],
    f"Read as a ranking by size, the list would need `theta2`, whose printed index is "
    f"{digits(printed['theta2'], 3)}. The paper urges treatment too, so we take that as loose wording, and "
    "count no error.",
)

# %% [markdown]
# ### Figures 1 to 3
#
# Our copy does not show which rates the paper swept, or from which start. The paper's page draws these
# figures from a sweep of $\rho_2$ alone, which we chose to fit the description. That makes it no evidence, so
# no verdict uses its start or its span, and every test here lets both rates vary.
#
# To test Figures 1 and 2 we raise the two rates equally, and ask whether the curves lie higher. Whether they
# approach an endemic state is a claim of its own.

# %%
for name, state, who in [("figure1", "E", "exposed"), ("figure2", "I", "infectious")]:
    claim = f"More relapse and reinfection raise the {who}"
    audit.trend(
        name, f"Figure {name[-1]}", claim, state, "up", "rho1 rho2", note="Both rates are equal.", equal=True
    )

equal_rates = pd.DataFrame({"rho1": np.linspace(0, 1, 101), "rho2": np.linspace(0, 1, 101)})
highest_with_equal_rates = lc.r0_many(paper, equal_rates).max()
slower = lc.r0_many(paper.with_values(theta2=0.4), equal_rates)  # Table 1 allows any treatment rate up to 1
critical_rho2 = lc.critical_value(paper, "rho2") or np.nan
audit.statement(
    "becomes_endemic",
    "Discussion",
    "Rising relapse and reinfection make the disease endemic",
    "`R0` at the highest swept rates > 1",
    lambda t: t.at(rho1=t.draws["rho1_values"][:, -1], rho2=t.draws["rho2_values"][:, -1]).r0(),
    f"Raising `rho2` alone takes `R0` past 1 at {digits(critical_rho2)}. With equal rates from 0 to 1, `R0` "
    f"is at most {digits(highest_with_equal_rates)}. That is at the recovered treatment rate; with `theta2 "
    f"= 0.4`, equal rates take it from {digits(slower[0], 2)} to {digits(slower.max(), 3)}.",
)
audit.statement(
    "figure3",
    "Figure 3",
    "With fast relapse and reinfection, the recovered never decrease",
    "the least change of `R` in a time step >= 0",
    lambda t: np.nanmin(np.diff(t.sweep("R", "rho1 rho2")[1][:, -1]), axis=1),
    also={"rho1_values": 0.2, "rho2_values": 0.9, "S": 7.4, "E": 0.05, "I": 0.05, "R": 0, "t_end": 24},
)

# %% [markdown]
# ### Figures 4 and 5
#
# The paper gives no level for a curve that has flattened or gone. We read "flattened" as below half of its
# peak, and "no record of the disease" as below a twentieth of it.


# %%
def left_after_5_months(trial, **prevention):
    infectious = trial.at(theta2=0.8, **prevention).run("I", np.linspace(0, 5, 51))
    return infectious[:, -1] / infectious.max(axis=1)


critical_theta2 = lc.critical_value(paper, "theta2") or np.nan
note = f"`R0` falls below 1 at `theta2` = {digits(critical_theta2)}."
audit.trend(
    "figure4", "Figure 4", "Treatment lowers the infectious", "I", "down", "theta2", "t_treatment", note
)
audit.statement(
    "flattened",
    "Discussion",
    "With `theta2 = 0.8` the curve has flattened after 5 months",
    "`I(5)` as a share of its peak < 0.5",
    left_after_5_months,
)
audit.statement(
    "gone",
    "Discussion",
    "With `theta2 = 0.8` and full prevention there is no disease after 5 months",
    "`I(5)` as a share of its peak < 0.05",
    lambda t: left_after_5_months(t, beta=0, rho1=0, rho2=0),
    "We read full prevention as `beta = rho1 = rho2 = 0`.",
)

# %% [markdown]
# ### Other readings
#
# Before we let an index fail, we try [each reading](../../docs/audit.md#readings) of $R_0$ that an author
# might mean, on the formula and Table 2 together.

# %%
table2 = {name: audit.printed[f"table2_{name}"].value for name in printed.index}
rereading.as_manuscript(
    audit,
    {"r0_formula": page.paper.printed_r0, "indices": table2},
    {"r0_formula": "r0_formula"} | {f"table2_{name}": f"index_{name}" for name in table2},
)
rereading.show_differences(audit)

# %%
audit.mark_results("r0_formula", "r0_below_1", "local_stability", "global_stability", "endemic_state")
audit.mark_results("endemic_stability", "figure1", "figure2", "figure3", "figure4", "flattened", "gone")
audit.mark_results(*(f"table2_{name}" for name in printed.index))

page.finding(
    "The formula for the basic reproduction number, the stability theorems and the case for treatment hold.",
    "That number, `R0`, counts the infections that one case causes where everyone else is susceptible. The "
    f"paper prints no value. At the rates that its Table 2 implies it is {digits(lc.r0(paper))}, and "
    f"treatment keeps it below 1 at any rate above {digits(critical_theta2)} a month.",
    holds="r0_formula local_stability global_stability figure4",
)

at_any_rates = " It is below -1 at all positive rates, so the difference rests on none that we inferred."
is_reversed = indices.abs().idxmax() == printed.abs().idxmin() == "mu"
page.finding(
    "The natural death rate has the largest effect on `R0`, where the paper gives it the smallest."
    if is_reversed
    else "The effect of the natural death rate on `R0` differs from the printed one.",
    "Its sensitivity index, the relative change of `R0` over that of the rate, is printed as "
    f"{digits(printed['mu'], 3)}, but the paper's own formula gives {digits(indices['mu'], 3)}."
    f"{at_any_rates if mu_always_below else ''} All the other printed indices agree with the formula.",
    fails="table2_mu",
    holds=" ".join(f"table2_{name}" for name in printed.index.drop("mu")),
)

slower_is_enough = " With slower treatment (0.4 a month) an equal rise is enough." if slower.max() > 1 else ""
page.finding(
    "Whether relapse and reinfection make the infection persist depends on rates that our copy does not "
    "show.",
    "The paper says that they do. The recovered can become infectious again, or susceptible again. At the "
    "treatment rate that its Table 2 implies, the first route alone takes `R0` past 1, at "
    f"{digits(critical_rho2)} a month. If both rise equally, up to 1 a month, `R0` is at most "
    f"{digits(highest_with_equal_rates)}.{slower_is_enough} We chose the first route for Figures 1 to 3 "
    "because it fits the paper's description, so they are no evidence.",
    depends="becomes_endemic",
)
page.finding(
    "Treatment matters more than the conclusion's list suggests.",
    "That list has the four parameters that raise `R0`, and we count no error in it. By the paper's own "
    f"Table 2, treatment (index {digits(printed['theta2'], 3)}) outweighs two of them: the return of the "
    f"recovered to the infectious ({digits(printed['rho2'], 3)}), and the rate at which the exposed become "
    f"infectious ({digits(printed['theta1'], 3)}). This strengthens its advice to treat early.",
    holds="ranking table2_theta2 table2_rho2 table2_theta1",
)

# %%
page.conclude()
