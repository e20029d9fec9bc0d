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
# # Erinle-Ibrahim et al. 2022: relapse and reinfection
#
# Erinle-Ibrahim, Adebimpe, Lawal and Agbomola, *A mathematical model and sensitivity analysis of Lassa fever
# with relapse and reinfection rate*, Tanz. J. Sci. 48(2), 2022, doi:10.4314/tjs.v48i2.16.
#
# What changes if recovery from Lassa fever does not last? The paper argues that relapse and reinfection drive
# the infection towards an endemic state, in which it persists, and that treatment curbs it. We solve its
# equations and rebuild its figures.

# %%
import matplotlib.pyplot as plt
import numpy as np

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
from lassa_tools.text import inputs_table

page = PaperPage("erinle2022")  # shows each figure and table, and saves it
inputs = page.inputs  # the paper's values, from data/erinle2022/inputs.csv

# %% [markdown]
# ## What we found
#
# We checked what the paper prints against its own equations. [The full audit](../figures/erinle2022/audit.md)
# lists every claim, and [its notebook](audits/erinle2022.py) has the code.

# %%
page.findings()

# %% [markdown] tags=["interactive"]
# ## The parameters cell
#
# The rest of this notebook uses these values. The audit keeps the paper's own.

# %% tags=["parameters"]
# To try a value, write the number in place of its look-up, and run all cells again.
pi: float = inputs["pi"]  # recruitment, population units per month
beta: float = inputs["beta"]  # contact rate, per population unit and month
mu: float = inputs["mu"]  # natural death rate, per month
theta1: float = inputs["theta1"]  # rate from exposed to infectious, per month
theta2: float = inputs["theta2"]  # treatment rate (I to R), per month
delta: float = inputs["delta"]  # death rate from the disease, per month
rho1: float = inputs["rho1"]  # return to susceptible (R to S), per month
rho2: float = inputs["rho2"]  # return to infectious (R to I), per month
S: float = inputs["S"]  # at the start: susceptible, in population units
E: float = inputs["E"]  # at the start: exposed, in population units
I: float = inputs["I"]  # at the start: infectious, in population units
R: float = inputs["R"]  # at the start: recovered, in population units
t_end: float = inputs["t_end"]  # time span, in months; Figures 1 to 3 take 1.5 times it
t_treatment: float = inputs["t_treatment"]  # time span of Figures 4 and 5, in months
rho1_values: list[float] = inputs["rho1_values"]  # rates R to S in the sweep of both rates, per month
rho2_values: list[float] = inputs["rho2_values"]  # rates R to I there and in Figures 1 to 3, per month
theta2_values: list[float] = inputs["theta2_values"]  # treatment rates in Figures 4 and 5, per month
r0_samples: int = 1024  # base samples for the global sensitivity of R0
run_samples: int = 1024  # base samples for the global sensitivity of simulations
seed: int = 0  # for those samples
output_dir: str = ""  # where the results go; if empty, under build/by-hand

# %%
page.save_to(output_dir)
page.update_findings()  # if the audit has just run into that folder

spans_and_sweeps = dict(
    t_end=t_end,
    t_treatment=t_treatment,
    rho1_values=rho1_values,
    rho2_values=rho2_values,
    theta2_values=theta2_values,
)
page.check(spans_and_sweeps)

# %% [markdown]
# ## The equations
#
# The model has people only: susceptible ($S$), exposed ($E$), infectious ($I$) and recovered ($R$). The
# recovered return to $S$ at the rate $\rho_1$ and to $I$ at the rate $\rho_2$. The paper calls each of the
# two "relapse" in one place or another, so we name them by what they do. Time is in months, as in the paper's
# discussion.

# %%
rates = {}  # to change an equation, give a flow a new rate: {"S -> E": "beta*S*I/(1 + I)"}
model = lc.load("erinle2022").with_rates(rates)  # the equations are in lassa_core/papers/erinle2022.py
model = model.with_values(
    pi=pi,
    beta=beta,
    mu=mu,
    theta1=theta1,
    theta2=theta2,
    delta=delta,
    rho1=rho1,
    rho2=rho2,
    S=S,
    E=E,
    I=I,
    R=R,
)
page.say_changes(model, spans_and_sweeps)
structure_sections.equations(page, model)

# %% [markdown]
# ## Inputs
#
# Each input is *printed* in the paper, *recovered* from its other numbers, or *assumed* by us. The section on
# sensitivity shows how we recovered three rates. As printed, the paper's Table 1 takes four values from an
# earlier model, calls one ($\beta$) an estimate, and calls the other three calibrated.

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

labels = {"E": "Exposed, $E$", "I": "Infectious, $I$", "R": "Recovered, $R$"}
figure, axis = plt.subplots()
for state, label in labels.items():
    run[state].plot(ax=axis, label=label)
axis.set(xlabel="Time (months)", ylabel="Number (population units)")
axis.legend()
caption = f"**One run of the model,** at the inputs above. {page.our_inputs(model)}"
page.figure("extra_simulation", figure, run, caption)

# %% [markdown]
# **Try it:** write `0.2` for `beta` in the parameters cell, and run all cells again. Does the infection still
# die out?
#
# ## Figures 1 to 3: return from recovery
#
# The paper describes curves that rise towards an endemic state as relapse and reinfection grow. Our copy has
# no images, and gives neither the swept rates nor the start. The paper calls $\rho_2$ reinfection below its
# equations and relapse in its Table 1, so its captions may mean $\rho_2$ alone.
#
# **We chose this sweep to fit the description:** $\rho_2$ alone, from a few cases, over a span that shows the
# rise. A likeness is thus no evidence for the paper's claim, and the audit does not use these figures.
# `lc.sweep` solves the model once for each value.

# %%
healthy = model.values["pi"] / model.values["mu"]
start = {"S": healthy, "E": 0.005, "I": 0.005, "R": 0}  # assumed: a few cases in a healthy population
few_cases = model.with_values(start)
t_rise = 1.5 * t_end
swept = {"rho2": rho2_values}
runs = lc.sweep(few_cases, np.linspace(0, t_rise, 201), swept)

start_in_words = ", ".join(f"${state}$ = {value:g}" for state, value in start.items())
r0_in_words = ", ".join(f"{lc.r0(model, rho2=rate):.4g}" for rate in rho2_values)
our_choice = (
    f"We chose the sweep, the start ({start_in_words}) and the span ({t_rise:g} months) to fit the paper's "
    f"description. In the order of the legend, $R_0$ is {r0_in_words}. {page.our_inputs(few_cases, swept)}"
)

for name, state in [("figure1", "E"), ("figure2", "I"), ("figure3", "R")]:
    figure, axis = plt.subplots()
    runs[state].plot(ax=axis, xlabel="Time (months)", ylabel=f"{labels[state]} (population units)")
    page.figure(name, figure, runs[state], rf"{labels[state]}, as $\rho_2$ alone rises. {our_choice}")

# %% [markdown]
# Where do these curves end? We solve the same runs for longer.

# %%
t_settle = 10 * t_end
swept = {"rho2": rho2_values}
runs = lc.sweep(few_cases, np.linspace(0, t_settle, 201), swept)

panels = {f"{label} (population units)": runs[state] for state, label in labels.items()}
caption = (
    f"**The runs of Figures 1 to 3 over {t_settle:g} months,** from the same start ({start_in_words}). "
    f"A curve that levels off above 0 is endemic. {page.our_inputs(few_cases, swept)}"
)
page.figure("extra_endemic_sweep", model_plots.curves(panels, "Time (months)"), panels, caption)

# %% [markdown]
# The paper's captions may also mean that both rates rise. The two pull in opposite directions: $\rho_2$ makes
# new cases, while $\rho_1$ takes people out of $R$ before they can fall ill again. This sweep starts where
# the first plot does.

# %%
swept = {"rho1": rho1_values, "rho2": rho2_values}
runs = lc.sweep(model, times, swept)
pairs = zip(rho1_values, rho2_values, strict=True)
highest_r0 = max(lc.r0(model, rho1=rho1, rho2=rho2) for rho1, rho2 in pairs)

panels = {f"{label} (population units)": runs[state] for state, label in labels.items()}
caption = f"**Both return rates rising together,** over {t_end:g} months. $R_0$ is at most {highest_r0:.4g}"
caption += ", so the infection dies out in every run." if highest_r0 < 1 else "."
caption += f" {page.our_inputs(model, swept)}"
page.figure("extra_both_rates", model_plots.curves(panels, "Time (months)"), panels, caption)

# %% [markdown]
# ## Figures 4 and 5: does treatment help?
#
# Treatment moves people from $I$ to $R$ at the rate $\theta_2$.

# %%
swept = {"theta2": theta2_values}
runs = lc.sweep(model, np.linspace(0, t_treatment, 201), swept)

for name, state, label in [("figure4", "I", "Infectious"), ("figure5", "R", "Recovered")]:
    figure, axis = plt.subplots()
    runs[state].plot(ax=axis, xlabel="Time (months)", ylabel=f"{label}, ${state}$ (population units)")
    caption = f"The {label.lower()} by treatment rate. {page.our_inputs(model, swept)}"
    page.figure(name, figure, runs[state], caption)

# %% [markdown]
# ## The model as a diagram
#
# Each arrow is a flow in the equations above.

# %%
structure_sections.diagram(page, model)

# %% [markdown]
# ## $R_0$ and the equilibria
#
# A small outbreak dies out if the basic reproduction number, $R_0$, is below 1. $R$ counts as infected here,
# because it leads back to $I$ without a new infection.

# %%
print(f"R0 = {lc.r0(model):.4g}")
threshold_sections.threshold(page, model)
equilibrium_sections.stability(page, model)

# %% [markdown]
# `lc.critical_value` gives the treatment rate above which $R_0 < 1$. **Try it:** run
# `model = model.with_values(beta=0.16)` in a new cell above this one, which doubles $\beta$. Does the rate
# double?

# %%
print(f"R0 passes 1 at theta2 = {lc.critical_value(model, 'theta2') or np.nan:.4g}")

# %% [markdown]
# With $R_0$ above 1 the infection settles at an endemic equilibrium. The table gives it at the highest swept
# value of $\rho_2$, and the diagram follows it as $\rho_2$ changes.

# %%
endemic = lc.endemic_equilibria(model.with_values(rho2=max(rho2_values)))
equilibrium_sections.show_equilibria(page, endemic, context=rf" at $\rho_2$ = {max(rho2_values):g}")
equilibrium_sections.show_bifurcation(page, model, lc.bifurcation(model, "rho2"))

# %% [markdown]
# ## Sensitivity
#
# A sensitivity index is the change of $R_0$, in per cent, for a rise of 1% in one parameter.

# %%
indices = lc.elasticities(model)
printed = page.printed_indices("table2")
page.index_table("table2", {"computed": indices}, "Sensitivity indices of $R_0$.")
sensitivity_sections.local(page, model, beside={"As printed": printed}, indices=indices)

# %% [markdown]
# For three rates, the paper's Table 1 gives only the range 0 to 1 (as printed). Its Table 2 depends on them,
# so we can solve three of that table's rows for the three rates.

# %%
unstated = ["rho1", "rho2", "theta2"]
paper = lc.load("erinle2022")
with sections.explained(page):  # which says so if no rates fit
    solved = lt.recover(paper, lambda trial: (lc.elasticities(trial) - printed)[unstated], unstated)
    recovery = solved.to_frame("solved").assign(**{"in use": [model.values[name] for name in unstated]})
    page.table("extra_recovery", recovery, "The three rates that give the printed indices.")

# %% [markdown]
# An index holds for small changes only. The map follows two parameters over a wide range, and the last figure
# varies them all at once, with `lt.global_sensitivity`. **Try it:** map `["beta", "theta2"]` instead.

# %%
sensitivity_sections.r0_map(page, model, ["rho2", "theta2"])
sensitivity_sections.overall(page, model, t_end, r0_samples=r0_samples, run_samples=run_samples, seed=seed)

# %% [markdown] tags=["interactive"]
# ## Sliders
#
# Move a slider to see the infected states and $R_0$ change.

# %% tags=["interactive"]
lt.sliders(model, t_end)
