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
# # Your own model
#
# This report gives a model the analysis that the four papers of the Lassa fever compendium get.
# [The manual](../docs/your-model.md) describes the model file. Each formula and table is also saved as LaTeX.

# %%
from pathlib import Path

import lassa_core as lc
import lassa_tools as lt
from lassa_tools.notebook import checks
from lassa_tools.notebook.files import find_file
from lassa_tools.notebook.page import Page
from lassa_tools.reports import (
    control_sections,
    equilibrium_sections,
    fit_sections,
    manuscript_section,
    outbreak_sections,
    sensitivity_sections,
    structure_sections,
    threshold_sections,
)
from lassa_tools.reports.derivation_section import show_derivation
from lassa_tools.surveillance.fits.incidence import weeks_between
from lassa_tools.text import inputs_table, markdown_text

page = Page("your_model")

# %% tags=["parameters"]
model_file: str = "examples/lassa_rodents.toml"  # a model file, an SBML file or a paper's key
sbml_infected: str = ""  # for an SBML file, the species that carry the infection, such as "E I"
values: dict = {}  # changes to parameters or initial values, such as {"beta_H": 0.03}
counts_file: str = ""  # a file of cases; with one, the model is fitted to it and then analysed
counts_reading: dict = {}  # how to read it, such as {"state": "Edo"}
counts_from: str = ""  # the first date to fit, such as "2020-01-31"; if empty, the file's first
counts_to: str = ""  # the last
fit_options: dict = {}  # in place of the model's [fit] table, such as {"free": {"beta_H": [0.001, 0.1]}}
r0_formula: str = ""  # a formula that you derived by hand, to be checked
t_end: float = 0  # the time span; 0 takes one that holds the outbreak
r0_samples: int = 0  # base samples for the global sensitivity of R0; 0 takes 1024, or fewer where rates vary
run_samples: int = 0  # the same for simulations; 0 takes 128, or fewer where rates vary
seed: int = 0  # for those samples, and for the starts of a fit
output_dir: str = ""  # where the results go; if empty, under build/by-hand

# %%
page.save_to(output_dir)
page.writes_latex = True
checks.require(checks.table, values=values, counts_reading=counts_reading, fit_options=fit_options)
checks.require(checks.amount, t_end=t_end)

# %%
as_given = lc.load(find_file(model_file), sbml_infected)  # or build a Model here, in Python
model = as_given.with_values(values)
page.say(f"**The model: {markdown_text(model.name)}.**")

# %%
if counts_file:
    cases = lt.read_cases(find_file(counts_file), **counts_reading)
    weekly = weeks_between(cases.weekly, counts_from, counts_to)
    fitted = lt.fit(model, weekly, **fit_options, profile=True, seed=seed)
    fit_sections.show_all(page, fitted, cases, Path(counts_file).name)
    model = fitted.model
    page.say("**The analysis below is of the fitted model.**")

# %%
until = t_end or lt.time_span(model)
manuscript_section.findings(page, as_given)  # only if it has a [printed] table

# %% [markdown]
# ## Equations and inputs

# %%
structure_sections.structure(page, model)
show_derivation(page, model)  # only if it was typed as equations
page.table("inputs", inputs_table(model.inputs), "The initial values and parameters.")

# %% [markdown]
# ## A referee's checks
#
# We look for flows that drain an empty state, growth without bound, unused parameters, unmarked infections, a
# disease-free state that changes a total or is no equilibrium, spillover (infection from another population),
# infection that persists although $R_0$ is below 1, and a `pi` that may not be the one that was meant.

# %%
findings = [
    f"- **{item.check[0].upper()}{item.check[1:]}:** {markdown_text(item.message)}"
    for item in lt.review(model)
    if item.check != "no R0"  # the section on R0 says why
]
page.say("\n".join(findings) or "None of these was found.")

# %% [markdown]
# ## Simulation

# %%
outbreak_sections.simulation(page, model, until)

# %% [markdown]
# ## Disease-free state and $R_0$

# %%
threshold_sections.threshold(page, model)
has_r0 = threshold_sections.has_r0(model)
if has_r0:
    outbreak_sections.r0_over_time(page, model, until)
else:
    page.say("*So stability, equilibria and the sensitivity of $R_0$ are left out too.*")
if has_r0 and r0_formula:
    page.say(f"**Your formula.** {markdown_text(lt.check_r0(model, r0_formula).message)}")

# %%
if has_r0:
    page.say("## Stability and equilibria")
    equilibrium_sections.stability(page, model)
    equilibrium_sections.equilibria(page, model)
    equilibrium_sections.bifurcation(page, model)

# %% [markdown]
# ## Sensitivity

# %%
if has_r0:
    sensitivity_sections.local(page, model)
    sensitivity_sections.r0_map(page, model)
sensitivity_sections.overall(page, model, until, r0_samples=r0_samples, run_samples=run_samples, seed=seed)

# %%
control_sections.optimal_control(page, model)  # only if it has a [control] table

# %% [markdown] tags=["interactive"]
# ## Sliders

# %% tags=["interactive"]
lt.sliders(model, until)
