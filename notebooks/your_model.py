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
# This notebook gives a model file the analysis that the four papers get. The format is in
# `docs/your-model.md`. Each formula and table is also saved as LaTeX.

# %%
import numpy as np

import lassa_core as lc
import lassa_tools as lt
from lassa_core.analysis.threshold import counted_states
from lassa_tools.pages import plots, sections, sensitivity_sections, style
from lassa_tools.pages.page import Page
from lassa_tools.pages.text import markdown_text

page = Page("your_model", globals())

# %% tags=["parameters"]
model_file = "examples/lassa_rodents.toml"  # a model file, or a paper's key
values = {}  # changes to parameters or initial values, such as {"beta_H": 0.03}
r0_formula = ""  # a formula that you derived by hand, to be checked
t_end = 0  # the time span; 0 lets the model's rates choose it
r0_samples = 1024  # global sensitivity of R0
run_samples = 128  # global sensitivity of simulations
seed = 0
output_dir = ""  # empty: under build/by-hand

# %%
page.start()
page.writes_latex = True
model = lc.load(model_file).with_values(values)  # or build a Model here, in Python
until = t_end or lc.time_span(model)
page.say(f"## {markdown_text(model.name)}")
sections.structure(page, model)
page.table("inputs", sections.inputs_table(model.inputs), "The initial values and parameters.")

# %% [markdown]
# ## A referee's checks
#
# We look for flows that drain an empty state, growth without bound, unused parameters, unmarked infections, a
# disease-free state that is no equilibrium, spillover, and an endemic state below the threshold.

# %%
findings = [
    f"- **{item.check[0].upper()}{item.check[1:]}:** {markdown_text(item.message)}"
    for item in lt.review(model)
]
page.say("\n".join(findings) or "None of these was found.")

# %% [markdown]
# ## Simulation

# %%
times = np.linspace(0, until, 1001 if model.system.varies_in_time else 401)
run, caption = lc.simulate(model, times), "**The states from their initial values.**"
if model.system.is_infection.any():
    run[lc.CUMULATIVE] = lc.cumulative_incidence(model, times, counted_states(model, None))
    caption += f" The cumulative infections are those into {sections.listed(counted_states(model, None))}."
shown = run if run.shape[1] <= 20 else run.iloc[:, np.linspace(0, run.shape[1] - 1, 20).astype(int)]
caption += " The CSV file has them all." * (shown is not run)
page.figure("simulation", plots.trajectories(shown, style.time_label(model.time_unit)), run, caption)

# %% [markdown]
# ## Disease-free state and $R_0$

# %%
sections.threshold(page, model)
if r0_formula:
    with sections.explained(page):
        page.say(f"**Your formula.** {markdown_text(lt.check_r0(model, r0_formula).message)}")

# %% [markdown]
# ## Stability and equilibria

# %%
sections.stability(page, model)
sections.equilibria(page, model)
sections.bifurcation(page, model)

# %% [markdown]
# ## Sensitivity

# %%
sensitivity_sections.local(page, model)
sensitivity_sections.r0_map(page, model)
sensitivity_sections.overall(page, model, until)

# %% [markdown] tags=["interactive"]
# ## Try it

# %% tags=["interactive"]
lt.sliders(model, until)
