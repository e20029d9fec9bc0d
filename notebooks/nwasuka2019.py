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
# # Nwasuka et al. 2019: separation and treatment
#
# Nwasuka, Nwachukwu and Nwachukwu, *Mathematical model of the transmission dynamics of Lassa fever with
# separation of infected individual and treatment as control measures*, J. Adv. Math. Comput. Sci. 32(6),
# 2019, doi:10.9734/JAMCS/2019/v32i630164.
#
# Can separating and treating the infected end Lassa fever? The paper concludes that they can, as its
# reproduction number is below 1. We solve its equations and rebuild its figures.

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

page = PaperPage("nwasuka2019")  # shows each figure and table, and saves it
inputs = page.inputs  # the paper's values, from data/nwasuka2019/inputs.csv

# %% [markdown]
# ## What we found
#
# We checked what the paper prints against its own equations.
# [The full audit](../figures/nwasuka2019/audit.md) lists every claim, and
# [its notebook](audits/nwasuka2019.py) has the code.

# %%
page.findings()

# %% [markdown] tags=["interactive"]
# ## The parameters cell
#
# The rest of this notebook uses these values. The audit keeps the paper's own.

# %% tags=["parameters"]
# To try a value, write the number in place of its look-up, and run all cells again.
pi_H: float = inputs["pi_H"]  # human recruitment, people per time unit
pi_R: float = inputs["pi_R"]  # rodent recruitment, rodents per time unit
beta1: float = inputs["beta1"]  # transmission from rodents to people and rodents, per rodent and time unit
beta2: float = inputs["beta2"]  # transmission between people, per person and time unit
alpha: float = inputs["alpha"]  # rate from exposed to infected, per time unit
phi: float = inputs["phi"]  # separation rate, per time unit
tau: float = inputs["tau"]  # treatment rate, per time unit
mu_H: float = inputs["mu_H"]  # human natural death rate, per time unit
mu_R: float = inputs["mu_R"]  # rodent natural death rate, per time unit
delta: float = inputs["delta"]  # death rate from the disease, per time unit
omega: float = inputs["omega"]  # rate from treated to susceptible, per time unit
S_H: float = inputs["S_H"]  # at the start: susceptible people
E_H: float = inputs["E_H"]  # at the start: exposed people
I_H: float = inputs["I_H"]  # at the start: infected people
J_H: float = inputs["J_H"]  # at the start: separated people
T_H: float = inputs["T_H"]  # at the start: treated people
S_R: float = inputs["S_R"]  # at the start: susceptible rodents
I_R: float = inputs["I_R"]  # at the start: infected rodents
t_end: float = inputs["t_end"]  # time span, in time units
phi_values: list[float] = inputs["phi_values"]  # separation rates in Fig. 2, per time unit
tau_values: list[float] = inputs["tau_values"]  # treatment rates in Figs. 3 and 4, per time unit
r0_samples: int = 1024  # base samples for the global sensitivity of R0
run_samples: int = 256  # base samples for the global sensitivity of simulations
seed: int = 0  # for those samples
output_dir: str = ""  # where the results go; if empty, under build/by-hand

# %%
page.save_to(output_dir)
page.update_findings()  # if the audit has just run into that folder

spans_and_sweeps = dict(t_end=t_end, phi_values=phi_values, tau_values=tau_values)
page.check(spans_and_sweeps)

# %% [markdown]
# ## The equations
#
# People are susceptible ($S_H$), exposed ($E_H$), infected ($I_H$), separated ($J_H$) or treated ($T_H$).
# Rodents are susceptible ($S_R$) or infected ($I_R$). People catch the virus from rodents and from each
# other by *mass action*: the risk grows with the number infected, not with their share. The separated infect
# no one, and only they are treated. Our copy states no unit of time.
#
# We read two places in our copy as the paper's later steps do. The left side of (7) is $I_R$, and the force
# of infection $\lambda$, the risk per head, has a plus where (8) has a minus.

# %%
rates = {}  # to change an equation, give a flow or a definition a new rate: {"lambda": "beta2*I_H"}
model = lc.load("nwasuka2019").with_rates(rates)  # the equations are in lassa_core/papers/nwasuka2019.py
model = model.with_values(
    pi_H=pi_H,
    pi_R=pi_R,
    beta1=beta1,
    beta2=beta2,
    alpha=alpha,
    phi=phi,
    tau=tau,
    mu_H=mu_H,
    mu_R=mu_R,
    delta=delta,
    omega=omega,
    S_H=S_H,
    E_H=E_H,
    I_H=I_H,
    J_H=J_H,
    T_H=T_H,
    S_R=S_R,
    I_R=I_R,
)
page.say_changes(model, spans_and_sweeps)
structure_sections.equations(page, model)

# %% [markdown]
# ## Inputs
#
# Every parameter and initial value is *printed* in the paper. The time span and the swept values are
# *assumed* by us.

# %%
meanings = inputs_table(model.inputs)[["name", "description", "unit"]]
page.table("table1", meanings, "The states and parameters.")

published = lc.load("nwasuka2019")  # before any edits above


def uncited(rows):
    count = sum("by the authors" in row.source for row in rows.values())
    return f"The authors estimated or assumed {count} of the {len(rows)}, and cite a source for the rest."


page.table("table2", inputs_table(model.parameters), f"The parameters. {uncited(published.parameters)}")
page.table("table3", inputs_table(model.states), f"The initial values. {uncited(published.states)}")
page.show_other_inputs({}, spans_and_sweeps)  # Table 3 has the initial values

# %% [markdown]
# ## Solving the model
#
# `lc.simulate` returns a pandas table, with a row for each time and a column for each state. At the paper's
# values infection is far faster than birth and death, so the susceptible are gone almost at once. Such a
# system is called *stiff*, and the solver adapts to it.

# %%
times = np.linspace(0, t_end, 201)
time_label = "Time (unit not stated)"
run = lc.simulate(model, times)

labels = {
    "S_H": "Susceptible, $S_H$",
    "E_H": "Exposed, $E_H$",
    "I_H": "Infected, $I_H$",
    "J_H": "Separated, $J_H$",
    "T_H": "Treated, $T_H$",
}
people = run[list(labels)]
figure, axis = plt.subplots()
people.rename(columns=labels).plot(ax=axis, xlabel=time_label, ylabel="People (log scale)", logy=True)
axis.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3)
page.figure(
    "extra_simulation", figure, people, f"**People in each state over time.** {page.our_inputs(model)}"
)

# %% [markdown]
# **Try it:** write `0` for `beta2` in the parameters cell, and run all cells again. People no longer infect
# each other. How much does that change?
#
# ## Figure 2: separation
#
# Separation empties $I_H$ at the rate $\phi$. At the paper's values a rise follows. It is fed by $E_H$, which
# fills as almost every newcomer is infected at once. `lc.sweep` solves the model once for each rate.

# %%
swept = {"phi": phi_values}
runs = lc.sweep(model, times, swept)

figure = model_plots.curves({"Infected, $I_H$ (people, log scale)": runs["I_H"]}, time_label)
caption = f"The infected by separation rate. The exposed are not counted. {page.our_inputs(model, swept)}"
page.figure("figure2", figure, runs["I_H"], caption)

# %% [markdown]
# ## Figures 3 and 4: treatment
#
# Treatment acts on the separated only, at the rate $\tau$. It returns them sooner to $S_H$, where they can be
# infected again.

# %%
swept = {"tau": tau_values}
runs = lc.sweep(model, times, swept)

panels = {
    "Infected, $I_H$ (people)": runs["I_H"],
    "$I_H$ less that of the first run (people)": model_plots.gaps(runs["I_H"]),
    "Separated, $J_H$ (people)": runs["J_H"],
}
caption = "The infected (a), their differences (b) and the separated (c), by treatment rate."
if runs["I_H"].mean().is_monotonic_increasing:
    caption += " The fall that the paper describes is in the separated; $I_H$ alone rises slightly."
caption += f" {page.our_inputs(model, swept)}"
page.figure("figure3", model_plots.curves(panels, time_label), panels, caption)

figure, axis = plt.subplots()
runs["T_H"].plot(ax=axis, xlabel=time_label, ylabel="Treated, $T_H$ (people)")
page.figure("figure4", figure, runs["T_H"], f"The treated by treatment rate. {page.our_inputs(model, swept)}")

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
# so each population has a number of its own, which `block=` asks for. The paper's $R_\mathrm{eff}$ is that of
# people.

# %%
print(f"People: {lc.r0(model, block='I_H'):.4g}. Rodents: {lc.r0(model, block='I_R'):.0f}.")
threshold_sections.threshold(page, model)

# %%
contacts = pd.Index(np.geomspace(1e-6, max(1, model.values["beta2"]), 61), name="beta2")
numbers = pd.DataFrame(index=contacts)
numbers["As printed, (56)"] = lc.r0_many(model, contacts.to_frame(), block="I_H")
numbers["Spectral radius"] = lc.r0_many(model, contacts.to_frame())

xlabel = r"Spread between people, $\beta_2$ (log scale)"
in_use = model.values["beta2"] or None
figure = model_plots.curves({"Reproduction number (log scale)": numbers}, xlabel, threshold=True, mark=in_use)
caption = (
    r"**The paper's $R_\mathrm{eff}$, and $R_0$ (the spectral radius).** The vertical line is the value "
    "in use. No control among people can change the rodents' number."
)
page.figure("extra_corrected", figure, numbers, caption)

# %% [markdown]
# `lc.critical_value` gives the separation rate at which the people's number falls to 1. **Try it:** ask for
# `"tau"` instead. Why does no value do, so that it prints `nan`?

# %%
print(f"It passes 1 at phi = {lc.critical_value(model, 'phi', block='I_H') or np.nan:.4g}")

# %% [markdown]
# An endemic equilibrium is a state in which the infection persists. The paper derives none. At its values
# there are two: one with infected rodents, and one without, which infected rodents would invade.

# %%
equilibrium_sections.stability(page, model)
equilibrium_sections.show_equilibria(page, lc.endemic_equilibria(model))
equilibrium_sections.show_bifurcation(page, model, lc.bifurcation(model, "beta2", block="I_H"), "I_H")

# %% [markdown]
# ## Our mended model
#
# The paper's prose on $\beta_2$ suggests that the risk from other people follows the share of them that is
# infected, not the number. [Our version](../data/nwasuka2019/mended.toml) of the model makes it so. It also
# divides the risk from rodents by their number, $N_R$. That is our choice, which the paper does not suggest.
# At the paper's values, people alone can then no longer sustain the infection, but rodents still do.

# %%
mended = page.mended_version(model)
print(f"People: {lc.r0(mended, block='I_H'):.3g}. Rodents: {lc.r0(mended, block='I_R'):.3g}.")

runs = {"As printed": lc.simulate(model, times), "Mended by us": lc.simulate(mended, times)}
labels = {"I_H": "Infected people, $I_H$", "I_R": "Infected rodents, $I_R$"}
panels = {
    label: pd.DataFrame({name: run[state] for name, run in runs.items()}) for state, label in labels.items()
}
caption = f"**The printed model beside ours.** {page.our_inputs(model)}"
page.figure("extra_mended", model_plots.curves(panels, time_label), panels, caption)

# %% [markdown]
# ## Sensitivity
#
# A sensitivity index is the change of $R_\mathrm{eff}$, in per cent, for a rise of 1% in one parameter.

# %%
indices = lc.elasticities(model, block="I_H")
page.index_table("table4", {"computed": indices}, r"Sensitivity indices of $R_\mathrm{eff}$.")
beside = {"As printed": page.printed_indices("table4")}
note = (
    r"We count no error for $\beta_1$. The paper's formula has no $\beta_1$, so we read that row of its "
    r"Table 4 as $\beta_2$: our copy may have misread the subscript."
)
sensitivity_sections.local(page, model, "I_H", beside, indices, note=note)

# %% [markdown]
# An index holds for small changes only. The map follows two parameters over a wide range, and the last figure
# varies them all at once, with `lt.global_sensitivity`. **Try it:** map `["beta2", "alpha"]` instead.

# %%
sensitivity_sections.r0_map(page, model, ["beta2", "phi"], "I_H")


def raises_infections(control):
    value = model.values[control]
    runs = lc.sweep(model, [0, t_end], {control: [value, 1.25 * value]}, into=["E_H"])
    totals = runs[lc.CUMULATIVE].iloc[-1]
    return totals.iloc[-1] > totals.iloc[0]


note = ""
if model.values["omega"] > 0 and raises_infections("phi") and raises_infections("tau"):
    note = (
        r"Separation ($\phi$) and treatment ($\tau$) *raise* the cumulative infections. More of the ill "
        "survive and become susceptible, and they are soon infected, and counted, again."
    )
sensitivity_sections.overall(
    page, model, t_end, "I_H", r0_samples=r0_samples, run_samples=run_samples, seed=seed, note=note
)

# %% [markdown] tags=["interactive"]
# ## Sliders
#
# Move a slider to see the infected states and $R_0$ change.

# %% tags=["interactive"]
lt.sliders(model, t_end)
