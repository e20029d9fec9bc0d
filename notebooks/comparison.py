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
# # The four papers side by side
#
# This page sets the papers' models and audits beside each other. All values are the papers' own, with the
# inputs that their notebooks mark as recovered or assumed.

# %%
import pandas as pd

from lassa_core import papers
from lassa_tools.pages import comparison, comparison_plots
from lassa_tools.pages.page import Page

page = Page("comparison", globals())

# %% tags=["parameters"]
claims_dir: str = ""  # the folder that holds each paper's results; if empty, figures
output_dir: str = ""  # where the results go; if empty, under build/by-hand

# %%
page.start()
models = {key: papers.load(key) for key in papers.keys()}
claims = {key: comparison.read_claims(claims_dir, key) for key in models}

# %% [markdown]
# ## One figure from each paper

# %%
panels = {key: comparison.panel(key, model) for key, model in models.items()}
curves = pd.concat({key: panel.runs.reset_index() for key, panel in panels.items()}, axis=1)
caption = (
    "**The infected as one parameter changes.** The time spans and swept values are assumed, as are "
    "the inputs that each paper's page names."
)
page.figure("overview", comparison_plots.overview(panels.values()), curves, caption)

# %% [markdown]
# ## Scorecard
#
# We count each error once, at the step where it arises, and not again in each claim that follows from it. A
# count says little about a paper: one that shows more of its steps offers more to check.

# %%
counts = comparison.kind_counts(claims)
page.figure("scorecard", comparison_plots.distinct_errors(counts.iloc[:, :2]), None, "**Distinct errors.**")
page.table("scorecard", counts, "Every claim that we checked.")
if unweighed := [key for key, table in claims.items() if table.attrs.get("unweighed")]:
    page.say(f"*The audits of {', '.join(unweighed)} are in an older format, so these counts repeat errors.*")
page.table("conclusions", comparison.conclusions(claims), "Each paper's main conclusion.")

# %% [markdown]
# ## Structure and routes of transmission

# %%
page.table(
    "structure",
    comparison.by_paper(models, comparison.structure),
    "Read from each model's equations. With mass action the risk of infection follows the number infected; "
    "where it is frequency-dependent, it follows their share.",
)

# %% [markdown]
# ## Reproduction numbers
#
# $R_0$ counts the infections that one case causes where everyone else is susceptible. The infected people
# form one *block* of states and the rodents another. Each block has a number of its own, and $R_0$ is the
# larger. The printed formula is evaluated at the same inputs as the derived numbers. For context, fitted
# models in the review by Doohan et al. (2024, doi:10.1016/S2214-109X(24)00379-6) put $R_0$ at 1.13 to 1.40,
# as printed there.

# %%
page.table(
    "reproduction_numbers",
    comparison.by_paper(models, comparison.reproduction_numbers),
    "Printed and derived. The rodent block of jenije2026, and so its $R_0$, comes wholly from rates that "
    "we assumed.",
)

# %% [markdown]
# ## Durations that the rates imply
#
# The latent period is the mean stay in the exposed class, and the illness is the mean time from then until
# recovery or death. Where a paper states no unit of time, we give the durations in its own units, and the
# unit that would make its illness last as long as the published one.

# %%
# As printed in the review: Akhmetzhanov et al. 2019, and Asogun et al. 2012 (onset to discharge).
published = {"latent period": 12.8, "illness": 16.0}
durations = comparison.by_paper(
    models, lambda key, model: comparison.durations(key, model, published["illness"])
)
durations.loc["published"] = pd.Series(
    {"time unit": "day"} | {f"{name} (days)": days for name, days in published.items()}
)
page.table(
    "durations",
    durations,
    "Published: Akhmetzhanov et al. 2019 (incubation) and Asogun et al. 2012 (onset to discharge).",
)

# %% [markdown]
# ## Controls
#
# Each paper favours the controls that it models. The index is the change in per cent of the human block, in
# the paper's own equations, for a rise of 1% in the control. It leaves out infection from rodents, which no
# block measures.

# %%
page.table("controls", comparison.controls(models), "The controls that each paper favours.")
