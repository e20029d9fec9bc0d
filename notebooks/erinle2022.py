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
# equations and rebuild its figures. The last section says what our audit found.

# %%
import matplotlib.pyplot as plt
import numpy as np

import lassa_core as lc
import lassa_tools as lt
from lassa_tools.pages import plots, sections, sensitivity_sections
from lassa_tools.pages.paper_page import PaperPage

page = PaperPage("erinle2022", globals())  # shows each figure and table, and saves it
inputs = page.inputs  # the paper's values, from data/erinle2022/inputs.csv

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
t_end: float = inputs["t_end"]  # time span of Figures 1 to 3, in months
t_treatment: float = inputs["t_treatment"]  # time span of Figures 4 and 5, in months
rho1_values: list[float] = inputs["rho1_values"]  # rates R to S in Figures 1 to 3, per month
rho2_values: list[float] = inputs["rho2_values"]  # rates R to I in Figures 1 to 3, per month
theta2_values: list[float] = inputs["theta2_values"]  # treatment rates in Figures 4 and 5, per month
r0_samples: int = 1024  # base samples for the global sensitivity of R0
run_samples: int = 1024  # base samples for the global sensitivity of simulations
seed: int = 0  # for those samples
output_dir: str = ""  # where the results go; if empty, under build/by-hand

# %% [markdown]
# ## The equations
#
# The model has people only: susceptible ($S$), exposed ($E$), infectious ($I$) and recovered ($R$). The
# recovered return to $S$ at the rate $\rho_1$ and to $I$ at the rate $\rho_2$. The paper calls each of the
# two "relapse" in one place or another, so we name them by what they do. Time is in months, as in the paper's
# discussion.

# %%
rates = {}  # to change an equation, give a flow a new rate: {"S -> E": "beta*S*I/(1 + I)"}
model = page.make_model(rates)  # lassa_core/papers/erinle2022.py, at the values above
sections.equations(page, model)

# %% [markdown]
# ## Inputs
#
# Each input is *printed* in the paper, *recovered* from its other numbers, or *assumed* by us. The section on
# sensitivity shows how we recovered three rates.

# %%
page.table("table1", sections.inputs_table(model.parameters), "The parameters.")
page.other_inputs()

# %% [markdown]
# ## Solving the model
#
# `lc.simulate` returns a pandas table, with a row for each time and a column for each state.

# %%
times = np.linspace(0, t_end, 201)
run = lc.simulate(model, times)
run[["E", "I", "R"]].plot(xlabel="Time (months)", ylabel="Number (population units)")

# %% [markdown]
# **Try it:** write `0.2` for `beta` in the parameters cell, and run all cells again. Does the infection still
# die out?
#
# ## Figures 1 to 3: return from recovery
#
# Both return rates rise together, and they pull in opposite directions. $\rho_2$ makes new cases, while
# $\rho_1$ takes people out of $R$ before they can fall ill again. `lc.sweep` solves the model once for each
# pair of values.

# %%
runs = lc.sweep(model, times, {"rho1": rho1_values, "rho2": rho2_values})
highest_r0 = max(
    lc.r0(model, rho1=one, rho2=other) for one, other in zip(rho1_values, rho2_values, strict=True)
)
unlike_paper = (
    " The paper describes a rise, but at these rates $R_0 < 1$ and every curve decays."
    if highest_r0 < 1
    else ""
)

for name, state, label in [("figure1", "E", "Exposed"), ("figure2", "I", "Infectious")]:
    panels = {
        f"{label}, ${state}$ (population units)": runs[state],
        f"${state}$ less that of the first run": plots.gaps(runs[state]),
    }
    caption = f"The {label.lower()} as both return rates rise (a), and their differences (b).{unlike_paper}"
    page.figure(name, plots.curves(panels, "Time (months)"), panels, caption)

figure, axis = plt.subplots()
runs["R"].plot(ax=axis, xlabel="Time (months)", ylabel="Recovered, $R$ (population units)")
page.figure("figure3", figure, runs["R"], f"The recovered as both return rates rise.{unlike_paper}")

# %% [markdown]
# Our copy, which has no images, does not show the paper's rates. If $\rho_2$ rises alone, the infection does
# settle at an endemic state, as the paper describes. We start from a few cases, so as to see the rise, and
# solve for ten times the span.

# %%
few_cases = model.with_values(S=model.evaluate("pi/mu"), E=0.005, I=0.005, R=0)
runs = lc.sweep(few_cases, 10 * times, {"rho2": rho2_values})

labels = {"E": "Exposed", "I": "Infectious", "R": "Recovered"}
panels = {f"{label}, ${state}$ (population units)": runs[state] for state, label in labels.items()}
figure = plots.curves(panels, "Time (months)")
caption = r"**Figures 1 to 3 with $\rho_2$ rising alone.** The curves that level off above 0 are endemic."
page.figure("extra_endemic_sweep", figure, panels, caption)

# %% [markdown]
# ## Figures 4 and 5: does treatment help?
#
# Treatment moves people from $I$ to $R$ at the rate $\theta_2$.

# %%
runs = lc.sweep(model, np.linspace(0, t_treatment, 201), {"theta2": theta2_values})

for name, state, label in [("figure4", "I", "Infectious"), ("figure5", "R", "Recovered")]:
    figure, axis = plt.subplots()
    runs[state].plot(ax=axis, xlabel="Time (months)", ylabel=f"{label}, ${state}$ (population units)")
    page.figure(name, figure, runs[state], f"The {label.lower()} by treatment rate.")

# %% [markdown]
# ## The model as a diagram
#
# Each arrow is a flow in the equations above.

# %%
sections.diagram(page, model)

# %% [markdown]
# ## $R_0$ and the equilibria
#
# A small outbreak dies out if the basic reproduction number, $R_0$, is below 1. $R$ counts as infected here,
# because it leads back to $I$ without a new infection.

# %%
print(f"R0 = {lc.r0(model):.4g}")
sections.threshold(page, model)
sections.stability(page, model)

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
sections.show_equilibria(page, endemic, context=rf" at $\rho_2$ = {max(rho2_values):g}")
sections.show_bifurcation(page, model, lc.bifurcation(model, "rho2"))

# %% [markdown]
# ## Sensitivity
#
# A sensitivity index is the change of $R_0$, in per cent, for a rise of 1% in one parameter.

# %%
indices, printed = lc.elasticities(model), page.printed_indices("table2")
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
sensitivity_sections.overall(page, model, t_end)

# %% [markdown] tags=["interactive"]
# ## Sliders
#
# Move a slider to see the infected states and $R_0$ change.

# %% tags=["interactive"]
lt.sliders(model, t_end)

# %% [markdown]
# ## What our audit found
#
# We checked what the paper prints against its own equations. No change that you make above reaches the audit.
# These are the main findings. [The full audit](../figures/erinle2022/audit.md) lists every claim, and [its
# notebook](audits/erinle2022.py) has the code.

# %%
page.findings()
