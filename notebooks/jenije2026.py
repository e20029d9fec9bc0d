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
# # Jenije et al. 2026: awareness and diagnosis
#
# Jenije, Aghanenu and Jimade, *Transmission dynamics of Lassa fever with variability in infectiousness and
# awareness levels*, 2026, Zenodo record 18495967.

# %%
import numpy as np
import pandas as pd
import sympy

import lassa_core as lc
import lassa_tools as lt
from lassa_tools.pages import plots, sections, sensitivity_sections
from lassa_tools.pages.paper_page import PaperPage

page = PaperPage("jenije2026", globals())
inputs = page.inputs
page.reserve_opening()

# %% tags=["parameters"]
# To try a value, write it here. To change the paper's own, edit data/jenije2026/inputs.csv.
Lambda_H = inputs["Lambda_H"]
Lambda_R = inputs["Lambda_R"]
beta_H = inputs["beta_H"]
beta_RH = inputs["beta_RH"]
beta_R = inputs["beta_R"]
n = inputs["n"]
pi = inputs["pi"]
P = inputs["P"]
sigma = inputs["sigma"]
tau = inputs["tau"]
alpha1 = inputs["alpha1"]
alpha2 = inputs["alpha2"]
theta = inputs["theta"]
q = inputs["q"]
k = inputs["k"]
gamma = inputs["gamma"]
phi1 = inputs["phi1"]
r1 = inputs["r1"]
r2 = inputs["r2"]
r3 = inputs["r3"]
mu_H = inputs["mu_H"]
mu_R = inputs["mu_R"]
epsilon = inputs["epsilon"]
delta1 = inputs["delta1"]
delta2 = inputs["delta2"]
delta3 = inputs["delta3"]
delta4 = inputs["delta4"]
S_W = inputs["S_W"]
S_A = inputs["S_A"]
E_H = inputs["E_H"]
I_H = inputs["I_H"]
J1 = inputs["J1"]
J2 = inputs["J2"]
I_S = inputs["I_S"]
R_H = inputs["R_H"]
S_R = inputs["S_R"]
I_R = inputs["I_R"]
t_end = inputs["t_end"]
n_values = inputs["n_values"]
q_values = inputs["q_values"]
k_values = inputs["k_values"]
r0_samples = 1024  # global sensitivity of R0
run_samples = 64  # global sensitivity of simulations
seed = 0
output_dir = ""  # empty: under build/by-hand

# %%
model, audit = page.begin()  # `model` has the values above; the audit keeps the paper's own
paper, x = audit.model, audit.expression

# %% [markdown]
# ## Question and model
#
# How far do awareness and diagnosis cut Lassa fever in Nigeria? The susceptible are unaware ($S_W$) or aware
# ($S_A$). Cases are diagnosed ($J_1$) or not ($J_2$), and the diagnosed may be isolated ($I_S$). We follow
# the paper's (3) to (14) as printed, in which all five infected classes are equally infectious, and a share
# $P$ of those who forget leaves the population. Its $\phi_2$ is in none of those equations, so we take it as
# 0. Its Table 1 calls $P$ the fraction infected; we describe it by what it does. Time is in years, the unit
# of its birth and death rates.

# %%
sections.structure(page, model, "Figure 1")

# %% [markdown]
# ## Inputs
#
# The paper gives no rates for the rodents or the incubation, and no initial values. We let the reservoir
# persist, and choose $\beta_\mathrm{RH}$ so that the first year has the cases that the paper quotes.

# %%
page.table("table1", sections.inputs_table(model.parameters), "The parameters.")
page.other_inputs()

# %%
first_year = lc.cumulative_incidence(paper, [1], into=["E_H"]).iloc[0]
audit.untestable(
    "cases_2019",
    "Section 4",
    f"The simulations start from {audit.printed['cases_2019'].value} cases a year",
    f"The rates of spillover are missing. We chose beta_RH from this number, so our {first_year:.1f} is no "
    "check. The Introduction has 324.",
)
audit.number(
    "recruitment",
    "Recruitment replaces the deaths in the population of 2019",
    f"mu_H*{audit.printed['population'].value}",
)
audit.statement(
    "illness",
    "Introduction, Table 1",
    "The recovery rates fit an illness of at most 21 days",
    "days to recover at the fastest rate <= 21",
    "365/max(r1, r2, r3)",
    "Table 1 has no units. We infer years from Section 4, which gives mu_H and Lambda_H per year.",
)

# %% [markdown]
# ## Invariant region

# %%
slopes, rest = paper.equations, lc.disease_free_formula(paper)
people, rodents = sum(list(slopes.values())[:8]), slopes["S_R"] + slopes["I_R"]
audit.define(deaths="delta1*I_H + delta2*J1 + delta3*J2 + delta4*I_S")
audit.formula(
    "total_people",
    "(16), (17)",
    "The change in the number of people",
    "Lambda_H - (mu_H + n*pi)*N_H - deaths",
    people,
    "Becoming aware moves people, and removes none.",
)
audit.formula(
    "total_rodents",
    "Lemma 2.1",
    "The rodents tend to their bound",
    "Lambda_R - (mu_R + epsilon)*N_R",
    rodents,
)
audit.statement(
    "bounded_people",
    "Lemma 2.1",
    "The population ends below Lambda_H/(mu_H + n pi)",
    "disease-free population over the bound <= 1",
    (rest["S_W"] + rest["S_A"]) / x("Lambda_H/(mu_H + n*pi)"),
    f"The bound is {paper.evaluate('Lambda_H/(mu_H + n*pi)'):.0f} people.",
)

# %% [markdown]
# ## Disease-free state and $R_0$
#
# People do not infect rodents, so each has a number of its own. Infection persists among people by spillover
# whenever the rodents' number is above 1, however small the human one is.

# %%
sections.threshold(page, model)

# %%
audit.define(G="sigma + n*pi + mu_H", H1="k + mu_H + delta1", H2="phi1 + r2 + mu_H + delta2")
audit.define(H3="gamma + r3 + mu_H + delta3", H4="r1 + mu_H + delta4")
audit.define(B="H2*H3 + q*k*H3 + gamma*k*(1 - q)", C="beta_H*(1 - n)*(sigma + mu_H)")
audit.define(R_OH=page.paper.printed_r0)
derived, R20, resting = lc.r0_formulas(paper), x("R_OH"), lc.disease_free(paper).state
audit.formula(
    "disease_free",
    "(18)",
    "The disease-free state is as printed",
    "Lambda_H*(sigma + mu_H)/(mu_H*G); Lambda_H*n*pi/(mu_H*G)",
    [rest["S_W"], rest["S_A"]],
    f"The factor is 1 only for P = 0. At Table 1, S_W is {resting['S_W']:.8g} and S_A is "
    f"{resting['S_A']:.9g}.",
)
audit.number(
    "population",
    "The disease-free population is that of Nigeria",
    rest["S_W"] + rest["S_A"],
    "Lambda_H/mu_H is the population only for P = 0.",
)
audit.untestable("f_matrix", "Section 3.2", "The matrix F", "Its rows are garbled in our copy.")
audit.formula(
    "v_matrix",
    "Section 3.2",
    "The diagonal of V",
    "mu_H + theta; H1; H2; H3; H4; mu_R + epsilon",
    derived.V.diagonal(),
)
audit.formula(
    "v_isolation",
    "Section 3.2",
    "The entry of V for isolation",
    "phi1",
    derived.V[4, 2],
    "Our copy may have lost a minus.",
)
audit.formula(
    "rodent_number",
    "(19)",
    "The rodents' reproduction number is right",
    "beta_R/(mu_R + epsilon)",
    derived.of("I_R"),
)
audit.formula(
    "human_number",
    "(20)",
    "The formula (20) is the number of the human block",
    "R_OH",
    derived.of("I_H"),
    "It leaves out the aware, deaths in E_H, and spread from E_H, J2 and I_S. It gives "
    f"{paper.evaluate(R20):.10g}; the equations give "
    f"{lc.r0(paper, 'I_H'):.10g} at our theta, and {lc.r0(paper, 'I_H', theta=0.5):.10g} at theta = 0.5.",
)

# %% [markdown]
# ## Stability and the endemic state

# %%
sections.stability(page, model)
sections.equilibria(page, model)
sections.bifurcation(page, model, "beta_R", block="I_H")

# %%
audit.search(
    "local_stability",
    "Lemma 3.2",
    "The disease-free state is stable if (19) and (20) are below 1",
    "growth rate < 0",
    lambda t: t.growth(),
    given=lambda t: t.value("max(R_OH, beta_R/(mu_R + epsilon))") < 1,
    centre={"beta_H": lc.critical_value(paper, "beta_H", "I_H")},
    note="It fails where the human block is above 1 and (20) is not.",
)

# %% [markdown]
# ## Limits and derivatives of the paper's (20)
#
# These claims are about the printed formula, so we compare them with its own limits and derivatives.

# %%
diagnosed = sympy.limit(R20.subs(x("q"), 1), x("k"), sympy.oo)
audit.formula(
    "limit_21",
    "(21)",
    "The limit of fast and full diagnosis",
    "C/(H3*G)",
    diagnosed,
    "It has H3 where H2 belongs.",
)
audit.formula(
    "limit_22",
    "(22)",
    "The limit with fast isolation too",
    "C/G",
    sympy.limit(diagnosed, x("phi1"), sympy.oo),
)
audit.formula("limit_23", "(23)", "The limit with full awareness too", "0", diagnosed.subs(x("n"), 1))

# %%
slope = {name: R20.diff(x(name)) for name in ["n", "pi", "sigma", "q", "k", "phi1", "r2"]}
audit.define(W="q*H3 + gamma*(1 - q)")
for equation, name, printed, note in [
    (
        24,
        "n",
        "-H1*H2*H3*beta_H*(sigma + mu_H)*(sigma + pi + mu_H)*B/(H1*H2*H3*G**2)",
        "",
    ),
    (25, "pi", "-n*H1*H2*H3*C*B/(H1*H2*H3*G**2)", ""),
    (26, "sigma", "H1*H2*H3*beta_H*(1 - n)*n*pi*B/(H1*H2*H3*G**2)", ""),
    (27, "q", "C*(H3*(H2 + k) - gamma*k)/(H1*H2*H3*G)", ""),
    (
        29,
        "k",
        "(H2*H3*C*(mu_H + delta1)*W - H2*H3)/(H1**2*H2*H3*G)",
        "The derivative is C ((mu_H + delta1) W - H2 H3) over the same denominator; our copy may be garbled.",
    ),
    (30, "phi1", "-C*k*W/(H1*H3*H2**2*G)", ""),
    (32, "r2", "-C*k*W/(H1*H3*G*H2)", "A square on H2 may be lost in our copy."),
]:
    numbers = paper.evaluate(x(printed)), paper.evaluate(slope[name])
    values = "At Table 1 the printed form is {:.7g}, and the derivative {:.7g}.".format(*numbers)
    audit.formula(
        f"derivative_{equation}",
        f"({equation})",
        f"The derivative by {name}",
        printed,
        slope[name],
        f"{values} {note}".strip(),
    )

# %%
audit.nonnegative(
    "lemma_3_3",
    "Lemma 3.3",
    "Awareness lowers (20), and forgetting raises it",
    "dR/dn, dR/dpi <= 0 <= dR/dsigma",
    [-slope["n"], -slope["pi"], slope["sigma"]],
)
audit.formula(
    "threshold_28",
    "(28)",
    "The derivative by q changes sign at this H3",
    "gamma*k/(H2 + k)",
    audit.root(slope["q"], "r3", "H3"),
    "H3 always exceeds gamma, so the sign never changes.",
)
audit.nonnegative(
    "lemma_3_4",
    "Lemma 3.4",
    "Below the threshold (28), diagnosis raises (20)",
    "dR/dq >= 0 and gamma <= gamma*",
    [slope["q"], "H3*(H2 + k)/k - gamma"],
    "Both always hold, so the lemma's case in which diagnosis helps never occurs.",
)
audit.formula(
    "lemma_3_5",
    "(31), Lemma 3.5",
    "The derivative by k changes sign at this H2",
    "(mu_H + delta1)*W/H3",
    audit.root(slope["k"], "r2", "H2"),
)
audit.nonnegative(
    "lemma_3_6",
    "Lemma 3.6, below (32)",
    "Isolation and treatment lower (20)",
    "dR/dphi1, dR/dr2 <= 0",
    [-slope["phi1"], -slope["r2"]],
)

# %% [markdown]
# ## Sensitivity of the equations
#
# The lemmas speak of the disease, so we test them on the model's own human block too. There the aware are
# infected with the weight $\tau$ and the unaware with $1 - n$, and isolation does not lower infectiousness.

# %%
aware = "This is true of (20). The equations reverse it because tau exceeds 1 - n."
for name, where, claim, test, note in [
    ("n", "Lemma 3.3", "A larger aware share lowers transmission", "index < 0", ""),
    ("pi", "Lemma 3.3", "Faster awareness lowers transmission", "index < 0", aware),
    ("sigma", "Lemma 3.3", "Forgetting raises transmission", "index > 0", aware),
    (
        "q",
        "Lemma 3.4",
        "At Table 1, diagnosing a larger share raises transmission",
        "index > 0",
        "This is true of (20). The equations side with the paper's Conclusion, which says the opposite.",
    ),
    ("k", "Lemma 3.5", "Faster diagnosis lowers transmission", "index < 0", ""),
    (
        "phi1",
        "Lemma 3.6",
        "Faster isolation lowers transmission",
        "index < 0",
        "This is true of (20). In (4) the isolated stay fully infectious.",
    ),
    ("r2", "Below (32)", "Faster treatment lowers transmission", "index < 0", ""),
]:
    audit.statement(f"effect_of_{name}", where, claim, test, lambda t, name=name: t.index(name), note)

# %%
sensitivity_sections.local(page, model, "I_H", beside={"Of the printed (20)": lc.elasticities(model, R20)})
shares = pd.Index(np.linspace(0, 1, 21), name="q")
panels = {
    "As printed, (20)": pd.DataFrame(
        {"R0": [model.with_values(q=share).evaluate(R20) for share in shares]}, shares
    ),
    "Human block of the equations": pd.DataFrame({"R0": lc.r0_many(model, shares.to_frame(), "I_H")}, shares),
}
page.figure(
    "extra_corrected",
    plots.curves(panels, "Share diagnosed, $q$", mark=q),
    pd.concat(panels, axis=1),
    r"**The printed (a) and the corrected (b) human number.** Note their scales. The dotted line is the "
    r"value in use. *Assumed:* $\theta$.",
)

# %%
sensitivity_sections.r0_map(page, model, ["beta_H", "k"], "I_H")
ranking = sensitivity_sections.leading(lc.elasticities(paper, R20), 3)
ranked_by = "The paper ranks no parameters. Our own ranking of its (20)"
sensitivity_sections.overall(page, model, t_end, "I_H", ranking, ranked_by)

# %% [markdown]
# ## Figure 2: awareness
#
# The paper's text varies $n$ here, though its caption says $\pi$. Most people soon become aware at either
# value, so the gap opens early and then widens slowly.

# %%
runs = page.sweep(t_end, n=n_values)
page.curves(
    "figure2",
    {"Cumulative new cases (people)": runs[lc.CUMULATIVE]},
    "Cumulative new cases by the share with awareness.",
)
audit.trend("figure2", "Figure 2", "Awareness lowers the cumulative cases", lc.CUMULATIVE, "down", "n")

# %% [markdown]
# ## Figure 3: the share diagnosed
#
# Diagnosing a larger share fills $J_1$. It changes new cases only through spread between people.

# %%
slight = "The paper calls the fall significant. At our inputs it is slight, as most cases are spillover."
runs = page.sweep(t_end, q=q_values)
page.curves("figure3", {"Diagnosed, $J_1$ (people)": runs["J1"]}, "The diagnosed by the share diagnosed.")
audit.trend(
    "figure3",
    "Figure 3, Conclusion",
    "Diagnosing a larger share lowers the cumulative cases",
    lc.CUMULATIVE,
    "down",
    "q",
    note=slight,
)
audit.trend(
    "diagnosis_and_infected",
    "Abstract",
    "Diagnosing a larger share lowers the infected",
    "E_H I_H J1 J2 I_S",
    "down",
    "q",
)

# %% [markdown]
# ## Figure 4: the rate of diagnosis
#
# Faster diagnosis empties $I_H$ into the classes that recover.

# %%
runs = page.sweep(t_end, k=k_values)
everyone = sum(runs[state] for state in ["E_H", "I_H", "J1", "J2", "I_S"])
page.curves(
    "figure4",
    {"Infectious, $I_H$ (people)": runs["I_H"], "All five infected classes (people)": everyone},
    "The infected by the rate of diagnosis.",
)
audit.trend("figure4", "Figure 4", "Faster diagnosis lowers the infected", "E_H I_H J1 J2 I_S", "down", "k")
audit.trend(
    "diagnosis_and_cases",
    "Conclusion",
    "Faster diagnosis lowers the cumulative cases",
    lc.CUMULATIVE,
    "down",
    "k",
    note=slight,
)

# %%
page.conclude(
    [
        "rodent_number",
        "figure3",
        "figure4",
        "human_number",
        "disease_free",
        "effect_of_pi",
        "effect_of_phi1",
        "illness",
    ]
)

# %% [markdown] tags=["interactive"]
# ## Try it

# %% tags=["interactive"]
lt.sliders(model, t_end)
