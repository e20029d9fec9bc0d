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
#
# Which parameter matters most when Lassa fever spreads both sexually and from rodents? The paper's answer is
# the human birth rate, followed by the use of condoms. We solve its equations and rebuild its figures.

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
    sections,
    sensitivity_sections,
    structure_sections,
    threshold_sections,
)
from lassa_tools.text import inputs_table, rounded

page = PaperPage("onuorah2016")  # shows each figure and table, and saves it
inputs = page.inputs  # the paper's values, from data/onuorah2016/inputs.csv

# %% [markdown]
# ## What we found
#
# We checked what the paper prints against its own equations.
# [The full audit](../figures/onuorah2016/audit.md) lists every claim, and
# [its notebook](audits/onuorah2016.py) has the code.

# %%
page.findings()

# %% [markdown] tags=["interactive"]
# ## The parameters cell
#
# The rest of this notebook uses these values. The audit keeps the paper's own.

# %% tags=["parameters"]
# To try a value, write the number in place of its look-up, and run all cells again.
beta_H: float = inputs["beta_H"]  # human birth rate, per time unit
beta_R: float = inputs["beta_R"]  # reservoir birth rate, per time unit
theta: float = inputs["theta"]  # share of births that are male, from 0 to 1
alpha1: float = inputs["alpha1"]  # transmission from women to men, per partner and time unit
alpha2: float = inputs["alpha2"]  # transmission from men to women, per partner and time unit
alpha3: float = inputs["alpha3"]  # transmission from the reservoir to men, per time unit
alpha4: float = inputs["alpha4"]  # transmission from the reservoir to women, per time unit
c1: float = inputs["c1"]  # male partners of a woman
c2: float = inputs["c2"]  # female partners of a man
mu1: float = inputs["mu1"]  # human natural death rate, per time unit
mu2: float = inputs["mu2"]  # reservoir natural death rate, per time unit
gamma: float = inputs["gamma"]  # recovery rate, per time unit
sigma: float = inputs["sigma"]  # rate from dormant to active reservoir, per time unit
delta1: float = inputs["delta1"]  # human death rate from the disease, per time unit
delta2: float = inputs["delta2"]  # reservoir death rate from pesticide, per time unit
epsilon: float = inputs["epsilon"]  # condom efficacy, from 0 to 1
tau: float = inputs["tau"]  # condom compliance, from 0 to 1
S1: float = inputs["S1"]  # at the start: susceptible men, in people
I1: float = inputs["I1"]  # at the start: infected men, in people
S2: float = inputs["S2"]  # at the start: susceptible women, in people
I2: float = inputs["I2"]  # at the start: infected women, in people
R1: float = inputs["R1"]  # at the start: dormant reservoir, in rodents
R2: float = inputs["R2"]  # at the start: active reservoir, in rodents
t_end: float = inputs["t_end"]  # time span, in time units
epsilon_values: list[float] = inputs["epsilon_values"]  # efficacies in Figures 1 and 2, from 0 to 1
tau_values: list[float] = inputs["tau_values"]  # compliances in Figures 3 and 4, from 0 to 1
c2_values: list[float] = inputs["c2_values"]  # partners in Figures 5 and 6
r0_samples: int = 1024  # base samples for the global sensitivity of R0
run_samples: int = 256  # base samples for the global sensitivity of simulations
seed: int = 0  # for those samples
output_dir: str = ""  # where the results go; if empty, under build/by-hand

# %%
page.save_to(output_dir)
page.update_findings()  # if the audit has just run into that folder

spans_and_sweeps = dict(
    t_end=t_end, epsilon_values=epsilon_values, tau_values=tau_values, c2_values=c2_values
)
page.check(spans_and_sweeps)

# %% [markdown]
# ## The equations
#
# Men are susceptible ($S_1$) or infected ($I_1$), and so are women ($S_2$, $I_2$). They infect each other,
# less often where condoms are used. Every rodent carries the virus from birth, dormant ($R_1$) and then
# active ($R_2$). Our copy states no unit of time. It also lacks the paper's equation (1), which we rebuilt
# from (3) and the sum (9).

# %%
rates = {}  # to change an equation, give a flow a new rate: {"birth -> S1": "60"}
model = lc.load("onuorah2016").with_rates(rates)  # the equations are in lassa_core/papers/onuorah2016.py
model = model.with_values(
    beta_H=beta_H,
    beta_R=beta_R,
    theta=theta,
    alpha1=alpha1,
    alpha2=alpha2,
    alpha3=alpha3,
    alpha4=alpha4,
    c1=c1,
    c2=c2,
    mu1=mu1,
    mu2=mu2,
    gamma=gamma,
    sigma=sigma,
    delta1=delta1,
    delta2=delta2,
    epsilon=epsilon,
    tau=tau,
    S1=S1,
    I1=I1,
    S2=S2,
    I2=I2,
    R1=R1,
    R2=R2,
)
page.say_changes(model, spans_and_sweeps)
structure_sections.equations(page, model)

# %% [markdown]
# ## Inputs
#
# Each input is *printed* in the paper or *assumed* by us. We use the paper's Table 1, which gives only a
# range for condom compliance, so that value is from its appendices. They compute $R_0$ with other values for
# three parameters.

# %%
sources = [item.source for item in lc.load("onuorah2016").parameters.values()]  # before any edits above
estimated = sum("estimated by the authors" in source for source in sources)
caption = f"The parameters. The paper gives {estimated} of the {len(sources)} as estimates, with no source."
page.table("table1", inputs_table(model.parameters), caption)
page.show_other_inputs(model.states, spans_and_sweeps)
appendix = {"theta": 0.5, "alpha1": 0.9, "alpha2": 0.8}  # as printed in Appendix A

# %% [markdown]
# ## Solving the model
#
# `lc.simulate` returns a pandas table, with a row for each time and a column for each state. The time unit
# is not stated, so neither is it on the axes.

# %%
times = np.linspace(0, t_end, 201)
time_label = "Time (unit not stated)"
run = lc.simulate(model, times)

labels = {
    "S1": "Susceptible men, $S_1$",
    "I1": "Infected men, $I_1$",
    "S2": "Susceptible women, $S_2$",
    "I2": "Infected women, $I_2$",
}
people = list(labels)
figure, axis = plt.subplots()
run[people].rename(columns=labels).plot(ax=axis, xlabel=time_label, ylabel="People")
page.figure("extra_simulation", figure, run[people], f"**Men and women over time.** {page.our_inputs(model)}")

# %% [markdown]
# **Try it:** write `0.95` for `beta_R` and `40` for `t_end` in the parameters cell, and run all cells again.
# The rodents now outbreed their deaths. What becomes of the infected people?
#
# ## Figures 1 and 2: condom efficacy
#
# At the paper's values, better condoms hasten the decline of the infected. `lc.sweep` solves the model once
# for each efficacy, $\varepsilon$. The logarithmic panel shows the rates of decline as slopes.

# %%
swept = {"epsilon": epsilon_values}
runs = lc.sweep(model, times, swept)

for name, state, label in [
    ("figure1", "I2", "Infected women, $I_2$"),
    ("figure2", "I1", "Infected men, $I_1$"),
]:
    panels = {f"{label} (people)": runs[state], f"{label} (people, log scale)": runs[state]}
    caption = f"{label}, by condom efficacy. {page.our_inputs(model, swept)}"
    page.figure(name, model_plots.curves(panels, time_label), panels, caption)

# %% [markdown]
# ## Figures 3 and 4: condom compliance
#
# At the paper's values, the susceptible rise quickly as the infected recover, and then with births.
# Compliance, $\tau$, is the share of contacts in which a condom is used.

# %%
swept = {"tau": tau_values}
runs = lc.sweep(model, times, swept)

for name, state, who in [("figure3", "S2", "women"), ("figure4", "S1", "men")]:
    figure, axis = plt.subplots()
    runs[state].plot(ax=axis, xlabel=time_label, ylabel=f"Susceptible {who}, $S_{state[1]}$ (people)")
    caption = f"Susceptible {who} by condom compliance. {page.our_inputs(model, swept)}"
    page.figure(name, figure, runs[state], caption)

# %% [markdown]
# ## Figures 5 and 6: number of partners
#
# More partners keep more men infected for longer. In our copy the caption of Figure 6 names a parameter
# $c_3$, which the model does not have; it describes $c_2$.

# %%
swept = {"c2": c2_values}
runs = lc.sweep(model, times, swept)

for name, state, who in [("figure5", "I1", "Infected men"), ("figure6", "S1", "Susceptible men")]:
    figure, axis = plt.subplots()
    runs[state].plot(ax=axis, xlabel=time_label, ylabel=f"{who}, ${state[0]}_1$ (people)")
    caption = f"{who} by their number of partners. {page.our_inputs(model, swept)}"
    page.figure(name, figure, runs[state], caption)

# %% [markdown]
# ## The model as a diagram
#
# Each arrow is a flow in the equations above.

# %%
structure_sections.diagram(page, model)

# %% [markdown]
# ## $R_0$ and the disease-free state
#
# A small outbreak dies out if the basic reproduction number, $R_0$, is below 1. People do not infect rodents,
# so each population has a number of its own, which `block=` asks for. The paper counts people only.
#
# Births are proportional to the population, so at the paper's values it grows and has no equilibrium. But
# without the disease its shares of men and women tend to $\theta$ and $1 - \theta$. Spread between people
# depends only on those shares, so we compute $R_0$ there. Stability is a property of an equilibrium, so we
# test it on our mended model, in the next section.

# %%
print(f"People: {lc.r0(model, block='I1'):.4g}. Rodents: {lc.r0(model, block='R1'):.4g}.")
threshold_sections.threshold(page, model)

# %% [markdown]
# `lc.critical_value` gives the number of partners at which the people's number passes 1. **Try it:** run
# `model = model.with_values(tau=0)` in a new cell above this one. How many does it take without condoms?

# %%
print(f"It passes 1 at c2 = {lc.critical_value(model, 'c2', block='I1') or np.nan:.4g}")

# %% [markdown]
# ## Our mended model
#
# The paper's analysis treats births as constant. [Our version](../data/onuorah2016/mended.toml) of the model
# makes them so, at $\beta_H N_0$ people in a time unit. This bounds the population, and gives it a
# disease-free state that is a true equilibrium: the paper's (11), with $N_0$ in place of its $N_H$.

# %%
mended = page.mended_version(model)
with sections.explained(page):
    rest = lc.disease_free(mended).state
    page.say(
        f"The paper has no $N_0$. We assume {rounded(mended.values['N0'])}, the sum of its initial "
        f"people. Without the disease, our model settles at {rounded(rest['S1'])} men and "
        f"{rounded(rest['S2'])} women. We test the stability of that state."
    )
equilibrium_sections.stability(page, mended)

# %% [markdown]
# Panel (b) raises $\alpha_1$ to 7. With the paper's other values, this puts the people's number above 1. The
# infection then persists in both models, though in the printed one as a share of a growing population.

# %%
models = {"As printed": model, "Mended by us": mended}
long_times = np.linspace(0, 300, 301)
with sections.explained(page, lc.SolverError):  # rodents that breed without limit can end the people
    totals = {label: lc.simulate(item, long_times)[people].sum(axis=1) for label, item in models.items()}
    runs = {label: lc.simulate(item, long_times, alpha1=7) for label, item in models.items()}
    shares = {label: (run["I1"] + run["I2"]) / run[people].sum(axis=1) for label, run in runs.items()}

    panels = {
        "People (log scale)": pd.DataFrame(totals),
        r"Share infected, with $\alpha_1 = 7$": pd.DataFrame(shares),
    }
    caption = f"**The printed model beside ours.** {page.our_inputs(model)}"
    page.figure("extra_mended", model_plots.curves(panels, time_label), panels, caption)

# %% [markdown]
# ## Sensitivity
#
# A sensitivity index is the change of a reproduction number, in per cent, for a rise of 1% in one parameter.
# We give the indices of the paper's formula (14), and those of the people's number from its equations.

# %%
formula_14 = model.expression(page.paper.printed_r0)
computed = {
    "of (14)": lc.elasticities(model, formula_14),
    "of (14), appendix values": lc.elasticities(model.with_values(appendix), formula_14),
    "of the equations": lc.elasticities(model, block="I1"),
}
page.index_table("table2", computed, "Sensitivity indices of the human reproduction number.")
beside = {"As printed": page.printed_indices("table2"), "Of (14)": computed["of (14)"]}
note = (
    r"The printed 0 for $\theta$ is no error: it is right at $\theta = 0.5$, which the paper's Appendix B "
    rf"uses. The other bars are at $\theta = {model.values['theta']:g}$."
)
sensitivity_sections.local(page, model, "I1", beside, computed["of the equations"], note=note)

# %% [markdown]
# The birth rate enters (14) through the disease-free state that the paper uses. At the shares to which the
# population tends, it cancels from the people's number. Births can still change the *share* of people who
# are infected, since the newborn are susceptible.

# %%
births = pd.Index(np.linspace(0.005, 0.1, 39), name="beta_H")
numbers = pd.DataFrame(index=births)
numbers["As printed, (14)"] = [model.with_values(beta_H=rate).evaluate(formula_14) for rate in births]
numbers["From the equations"] = lc.r0_many(model, births.to_frame(), block="I1")

xlabel = r"Birth rate, $\beta_H$ (per time unit)"
figure = model_plots.curves({"Human reproduction number": numbers}, xlabel, mark=model.values["beta_H"])
caption = "**The people's number against the birth rate.** The vertical line is the value in use."
page.figure("extra_corrected", figure, numbers, caption)

# %% [markdown]
# An index holds for small changes only. The map follows two parameters over a wide range, and the last figure
# varies them all at once, with `lt.global_sensitivity`. **Try it:** map `["epsilon", "tau"]` instead.

# %%
sensitivity_sections.r0_map(page, model, ["c2", "tau"], "I1")
sensitivity_sections.overall(
    page, model, t_end, "I1", r0_samples=r0_samples, run_samples=run_samples, seed=seed
)

# %% [markdown] tags=["interactive"]
# ## Sliders
#
# Move a slider to see the infected states and $R_0$ change.

# %% tags=["interactive"]
lt.sliders(model, t_end)
