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
#
# How far do awareness and diagnosis cut Lassa fever in Nigeria? The paper concludes that both lower the
# number of cases. We solve its equations and rebuild its figures.

# %%
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import lassa_core as lc
import lassa_tools as lt
from lassa_tools.notebook.paper_page import PaperPage
from lassa_tools.plots import model_plots
from lassa_tools.reports import (
    equilibrium_sections,
    sensitivity_sections,
    structure_sections,
    threshold_sections,
)
from lassa_tools.text import inputs_table

page = PaperPage("jenije2026")  # shows each figure and table, and saves it
inputs = page.inputs  # the paper's values, from data/jenije2026/inputs.csv

# %% [markdown]
# ## What we found
#
# We checked what the paper prints against its own equations. [The full audit](../figures/jenije2026/audit.md)
# lists every claim, and [its notebook](audits/jenije2026.py) has the code.

# %%
page.findings()

# %% [markdown] tags=["interactive"]
# ## The parameters cell
#
# The rest of this notebook uses these values. The audit keeps the paper's own.

# %% tags=["parameters"]
# To try a value, write the number in place of its look-up, and run all cells again.
Lambda_H: float = inputs["Lambda_H"]  # human recruitment, people per year
Lambda_R: float = inputs["Lambda_R"]  # rodent recruitment, rodents per year
beta_H: float = inputs["beta_H"]  # transmission between people, per year
beta_RH: float = inputs["beta_RH"]  # transmission from rodents to people, per year
beta_R: float = inputs["beta_R"]  # transmission between rodents, per year
n: float = inputs["n"]  # share of people with awareness, from 0 to 1
pi: float = inputs["pi"]  # rate of gaining awareness, per year
P: float = inputs["P"]  # share of those who forget that (5) does not return, from 0 to 1
sigma: float = inputs["sigma"]  # rate of forgetting, per year
tau: float = inputs["tau"]  # relative risk of the aware, from 0 to 1
alpha1: float = inputs["alpha1"]  # loss of immunity to unaware, per year
alpha2: float = inputs["alpha2"]  # loss of immunity to aware, per year
theta: float = inputs["theta"]  # rate from exposed to infectious, per year
q: float = inputs["q"]  # share diagnosed, from 0 to 1
k: float = inputs["k"]  # rate of diagnosis, per year
gamma: float = inputs["gamma"]  # rate from undiagnosed to diagnosed, per year
phi1: float = inputs["phi1"]  # rate of isolation, per year
r1: float = inputs["r1"]  # recovery of the isolated, per year
r2: float = inputs["r2"]  # recovery of the diagnosed, per year
r3: float = inputs["r3"]  # recovery of the undiagnosed, per year
mu_H: float = inputs["mu_H"]  # human natural death rate, per year
mu_R: float = inputs["mu_R"]  # rodent natural death rate, per year
epsilon: float = inputs["epsilon"]  # rodent death rate from hunting, per year
delta1: float = inputs["delta1"]  # disease death rate of the infectious, per year
delta2: float = inputs["delta2"]  # disease death rate of the diagnosed, per year
delta3: float = inputs["delta3"]  # disease death rate of the undiagnosed, per year
delta4: float = inputs["delta4"]  # disease death rate of the isolated, per year
S_W: float = inputs["S_W"]  # at the start: unaware susceptible, in people
S_A: float = inputs["S_A"]  # at the start: aware susceptible, in people
E_H: float = inputs["E_H"]  # at the start: exposed, in people
I_H: float = inputs["I_H"]  # at the start: infectious, in people
J1: float = inputs["J1"]  # at the start: diagnosed, in people
J2: float = inputs["J2"]  # at the start: undiagnosed, in people
I_S: float = inputs["I_S"]  # at the start: isolated, in people
R_H: float = inputs["R_H"]  # at the start: recovered, in people
S_R: float = inputs["S_R"]  # at the start: susceptible rodents
I_R: float = inputs["I_R"]  # at the start: infected rodents
t_end: float = inputs["t_end"]  # time span, in years
n_values: list[float] = inputs["n_values"]  # awareness in Figure 2, from 0 to 1
q_values: list[float] = inputs["q_values"]  # shares diagnosed in Figure 3, from 0 to 1
k_values: list[float] = inputs["k_values"]  # rates of diagnosis in Figure 4, per year
r0_samples: int = 1024  # base samples for the global sensitivity of R0
run_samples: int = 256  # base samples for the global sensitivity of simulations
seed: int = 0  # for those samples
output_dir: str = ""  # where the results go; if empty, under build/by-hand

# %%
page.save_to(output_dir)
page.update_findings()  # if the audit has just run into that folder

spans_and_sweeps = dict(t_end=t_end, n_values=n_values, q_values=q_values, k_values=k_values)
page.check(spans_and_sweeps)

# %% [markdown]
# ## The equations
#
# The susceptible are unaware ($S_W$) or aware ($S_A$). The exposed ($E_H$) become infectious ($I_H$), and are
# then diagnosed ($J_1$) or not ($J_2$). The diagnosed may be isolated ($I_S$), and survivors recover ($R_H$).
# Rodents are susceptible ($S_R$) or infected ($I_R$); a case caught from a rodent is called *spillover*.
#
# We follow the paper's (3) to (14) as printed. In them all five infected classes are equally infectious, and
# a share $P$ of those who forget leaves the population. The paper's Table 1 calls $P$ the fraction infected;
# we describe it by what it does. Its $\phi_2$ is in none of the equations, so we take it as 0. Time is in
# years, the unit of its birth and death rates.
#
# Awareness enters in two ways: as the aware share $n$, and as the rate $\pi$ of gaining it. The risk of
# infection is multiplied by $1 - n$ for the unaware, and by $\tau$ for the aware. With $n = 0.6$ and
# $\tau = 0.5$, as printed, the aware have the higher risk.

# %%
rates = {}  # to change an equation, give a flow or a definition a new rate: {"S_A -> death": "mu_H*S_A"}
model = lc.load("jenije2026").with_rates(rates)  # the equations are in lassa_core/papers/jenije2026.py
model = model.with_values(
    Lambda_H=Lambda_H,
    Lambda_R=Lambda_R,
    beta_H=beta_H,
    beta_RH=beta_RH,
    beta_R=beta_R,
    n=n,
    pi=pi,
    P=P,
    sigma=sigma,
    tau=tau,
    alpha1=alpha1,
    alpha2=alpha2,
    theta=theta,
    q=q,
    k=k,
    gamma=gamma,
    phi1=phi1,
    r1=r1,
    r2=r2,
    r3=r3,
    mu_H=mu_H,
    mu_R=mu_R,
    epsilon=epsilon,
    delta1=delta1,
    delta2=delta2,
    delta3=delta3,
    delta4=delta4,
    S_W=S_W,
    S_A=S_A,
    E_H=E_H,
    I_H=I_H,
    J1=J1,
    J2=J2,
    I_S=I_S,
    R_H=R_H,
    S_R=S_R,
    I_R=I_R,
)
page.say_changes(model, spans_and_sweeps)
structure_sections.equations(page, model)

# %% [markdown]
# ## Inputs
#
# Each input is *printed* in the paper or *assumed* by us. Our copy gives no rates for the rodents or the
# incubation, and no initial values, so every curve below rests on our choices. We let the virus persist in
# rodents, and choose $\beta_\mathrm{RH}$ so that the first year has the cases that the paper quotes. Read per
# year, its recovery rates make an illness last far longer than the 2 to 21 days that it prints.
#
# A printed value need not be a measured one. As printed, the paper's Table 1 calls 13 of its 21 values
# assumed, among them all that describe awareness, and cites other work for the rest.

# %%
page.table("table1", inputs_table(model.parameters), "The parameters.")
page.show_other_inputs(model.states, spans_and_sweeps)

# %% [markdown]
# ## Solving the model
#
# `lc.simulate` returns a pandas table, with a row for each time and a column for each state.

# %%
times = np.linspace(0, t_end, 201)
run = lc.simulate(model, times)

infected = {
    "E_H": "Exposed, $E_H$",
    "I_H": "Infectious, $I_H$",
    "J1": "Diagnosed, $J_1$",
    "J2": "Undiagnosed, $J_2$",
    "I_S": "Isolated, $I_S$",
}
figure, axis = plt.subplots(figsize=(6.4, 3.2))
for state, label in infected.items():
    run[state].plot(ax=axis, label=label)
axis.set(xlabel="Time (years)", ylabel="Number (people)")
axis.legend(loc="upper left", bbox_to_anchor=(1, 1))
caption = f"**The infected people in one run,** at the inputs above. {page.our_inputs(model)}"
page.figure("extra_simulation", figure, run, caption)

# %% [markdown]
# **Try it:** write `1` for `beta_R` in the parameters cell, and run all cells again. The virus now dies out
# among rodents. Does it last among people?
#
# ## Figure 2: awareness
#
# The paper's text varies the share with awareness, $n$, though the caption in our copy says $\pi$. `lc.sweep`
# solves the model once for each value. `into=["E_H"]` counts the new infections of people; without it, those
# of rodents would count too.

# %%
swept = {"n": n_values}
runs = lc.sweep(model, times, swept, into=["E_H"])

figure, axis = plt.subplots()
runs[lc.CUMULATIVE].plot(ax=axis, xlabel="Time (years)", ylabel="Cumulative new cases in people")

totals = runs[lc.CUMULATIVE].iloc[[20, 40, -1]]  # after a tenth, a fifth and all of the span
changes = totals.iloc[:, -1] / totals.iloc[:, 0] - 1
by_span = ", ".join(f"{change:+.0%} at year {year:g}" for year, change in changes.items())
caption = (
    "Cumulative new cases by the share with awareness. The paper describes a significant drop. Its size "
    f"depends on the span, which our copy does not give: from the first curve to the last, the total changes "
    f"by {by_span}. {page.our_inputs(model, swept)}"
)
page.figure("figure2", figure, runs[lc.CUMULATIVE], caption)

# %% [markdown]
# ## Figures 3 and 4: diagnosis
#
# Diagnosing a larger share, $q$, fills $J_1$. Faster diagnosis, $k$, empties $I_H$ into the classes that
# recover. Both change the new cases only through spread between people.

# %%
swept = {"q": q_values}
runs = lc.sweep(model, times, swept, into=["E_H"])

figure, axis = plt.subplots()
runs["J1"].plot(ax=axis, xlabel="Time (years)", ylabel="Diagnosed, $J_1$ (people)")
caption = f"The diagnosed by the share diagnosed. {page.our_inputs(model, swept)}"
page.figure("figure3", figure, runs["J1"], caption)

# %%
swept = {"k": k_values}
runs = lc.sweep(model, times, swept, into=["E_H"])

everyone = sum(runs[state] for state in infected)
panels = {"Infectious, $I_H$ (people)": runs["I_H"], "All five infected classes (people)": everyone}
caption = f"The infected by the rate of diagnosis. {page.our_inputs(model, swept)}"
page.figure("figure4", model_plots.curves(panels, "Time (years)"), panels, caption)

# %% [markdown]
# ## The model as a diagram
#
# Each arrow is a flow in the equations above.

# %%
structure_sections.diagram(page, model, "Figure 1")

# %% [markdown]
# ## $R_0$ and the equilibria
#
# A small outbreak dies out if the basic reproduction number, $R_0$, is below 1. People do not infect rodents,
# so each population has a number of its own, which `block=` asks for. While the rodents' number is above 1,
# spillover keeps the infection going among people, however small their own number is.
#
# **The rodents' number comes wholly from rates that we assumed.** So do $R_0$, the instability of the
# disease-free state, and the endemic state in which the infection persists. None is a finding on the paper.

# %%
print(f"People: {lc.r0(model, block='I_H'):.4g}. Rodents, at our rates: {lc.r0(model, block='I_R'):.4g}.")
threshold_sections.threshold(page, model)
equilibrium_sections.stability(page, model)
equilibrium_sections.show_equilibria(page, lc.endemic_equilibria(model), context=" at our rodent rates")
equilibrium_sections.show_bifurcation(page, model, lc.bifurcation(model, "beta_R", block="I_H"), "I_H")

# %% [markdown]
# `lc.critical_value` gives the rate of hunting at which the virus dies out among rodents. **Try it:** run
# `model = model.with_values(beta_R=4)` in a new cell above this one. How much more hunting does that take?

# %%
print(f"It passes 1 at epsilon = {lc.critical_value(model, 'epsilon', block='I_R') or np.nan:.4g}")

# %% [markdown]
# ## Our mended model
#
# [Our version](../data/jenije2026/mended.toml) of the model follows the paper's prose in two places. All who
# forget return to the unaware, so no one vanishes, and the isolated, whose contacts it calls minimal, infect
# no one. We keep the paper's $\tau$ and $n$, since it does not say which should change. So at those values
# the aware have the higher risk in our version too.

# %%
models = {"The paper's equations": model, "Mended by us": page.mended_version(model)}
rest = {label: lc.disease_free(item).state[["S_W", "S_A"]].sum() / 1e6 for label, item in models.items()}
print(
    "Disease-free population:",
    "; ".join(f"{label.lower()}, {size:.0f} million" for label, size in rest.items()),
)

speeds = pd.Index(np.linspace(0, 3, 31), name="phi1")
numbers = pd.DataFrame(
    {label: lc.r0_many(item, speeds.to_frame(), "I_H") for label, item in models.items()}, speeds
)
xlabel = r"Rate of isolation, $\phi_1$ (per year)"
figure = model_plots.curves({"People's reproduction number": numbers}, xlabel, mark=model.values["phi1"])
caption = (
    "**Isolation in the paper's equations and in our mended model.** In the paper's (4) the isolated infect "
    r"as much as anyone, and in ours they infect no one. The vertical line is the value in use. "
    r"*Assumed:* $\theta$."
)
page.figure("extra_mended", figure, numbers, caption)

# %% [markdown]
# ## Sensitivity
#
# A sensitivity index is the change of a reproduction number, in per cent, for a rise of 1% in one parameter.
# We give the indices of the paper's formula (20), and those of the people's number from its equations.

# %%
formula_20 = model.expression(page.paper.printed_r0)
indices = lc.elasticities(model, block="I_H")
beside = {"From the paper's formula (20)": lc.elasticities(model, formula_20)}
note = (
    "Formula (20) leaves out the infection of the aware, and spread from the exposed, the undiagnosed and "
    "the isolated. The audit counts the differences that follow from this as one error."
)
sensitivity_sections.local(page, model, "I_H", beside, indices, note=note)

# %%
shares = pd.Index(np.linspace(0, 1, 21), name="q")
by_formula = [model.with_values(q=share).evaluate(formula_20) for share in shares]
by_equations = lc.r0_many(model, shares.to_frame(), "I_H")
panels = {
    "People's number, from formula (20)": pd.DataFrame({"R0": by_formula}, shares),
    "People's number, from the equations": pd.DataFrame({"R0": by_equations}, shares),
}
caption = (
    "**The people's number, (a) from the paper's formula (20) and (b) from its equations.** Note their "
    "scales. The formula counts no spread from the undiagnosed, so diagnosis can only add to it. "
)
if by_equations[-1] < by_equations[0]:
    caption += "In the equations they spread too, and stay infected for longer, so diagnosis helps. "
caption += r"The vertical line is the value in use. *Assumed:* $\theta$."
figure = model_plots.curves(panels, "Share diagnosed, $q$", mark=model.values["q"])
page.figure("extra_corrected", figure, panels, caption)

# %% [markdown]
# An index holds for small changes only. The map follows two parameters over a wide range, and the last figure
# varies them all at once, with `lt.global_sensitivity`. **Try it:** map `["n", "tau"]` instead.

# %%
sensitivity_sections.r0_map(page, model, ["beta_H", "k"], "I_H")
sensitivity_sections.overall(
    page, model, t_end, "I_H", r0_samples=r0_samples, run_samples=run_samples, seed=seed
)

# %% [markdown] tags=["interactive"]
# ## Sliders
#
# Move a slider to see the infected states and $R_0$ change.

# %% tags=["interactive"]
lt.sliders(model, t_end)
