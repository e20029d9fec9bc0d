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
# This page sets the models of four papers on Lassa fever beside each other, with our *audits*: checks of what
# each paper prints against its own equations.
#
# **Our copies of the papers are machine-extracted text without images. The readings and verdicts are
# model-labelled: a language model made them, and code computed the numbers. We asked none of the authors.**
# Check the published paper before you cite an error.
#
# Not every value here is a paper's own. Where our copy lacks an input, we *recovered* it from the paper's
# other numbers or *assumed* it. The tables say where that matters.

# %%
from functools import partial

import pandas as pd

import lassa_core as lc
from lassa_core import papers
from lassa_tools.notebook.page import Page
from lassa_tools.plots import comparison_plots
from lassa_tools.reports import comparison

page = Page("comparison")

# %% tags=["parameters"]
claims_dir: str = ""  # the folder that holds each paper's results; if empty, figures
output_dir: str = ""  # where the results go; if empty, under build/by-hand

# %%
page.save_to(output_dir)
models = {key: papers.load(key) for key in papers.keys()}
claims = {key: comparison.read_claims(claims_dir, key) for key in models}
time_units = {key: comparison.time_unit(key, model) for key, model in models.items()}

# %% [markdown]
# ## One figure from each paper

# %%
panels = {key: comparison.panel(key, model) for key, model in models.items()}
curves = pd.concat({key: panel.runs.reset_index() for key, panel in panels.items()}, axis=1)
caption = (
    "**The infected as one parameter changes.** These are our runs of the papers' equations, not their "
    "pictures. The time spans and swept values are assumed, as are the inputs that each paper's page names."
)
page.figure("overview", comparison_plots.overview(panels.values()), curves, caption)

# %% [markdown]
# ## Scorecard
#
# We count each error once, at the step where it arises, and not again in each claim that follows from it. A
# count says little about a paper: one that shows more of its steps offers more to check.

# %%
counts = comparison.kind_counts(claims)
caption = (
    "**Distinct errors, as we read our machine-extracted copies.** The verdicts are model-labelled, and no "
    "author was asked. A difference that the extraction could explain is not counted."
)
page.figure("scorecard", comparison_plots.distinct_errors(counts.iloc[:, :2]), None, caption)
page.table("scorecard", counts, "Every claim that we checked.")
unweighed = [key for key, table in claims.items() if table.attrs.get("unweighed")]
if unweighed:
    page.say(f"*The audits of {', '.join(unweighed)} are in an older format, so these counts repeat errors.*")

# %%
tested_on = {
    "onuorah2016": "The sensitivity indices of the reproduction number among people, without the rodents",
    "nwasuka2019": "The paper's formula for its reproduction number, R_eff, at its own values",
    "erinle2022": "Rates of relapse and reinfection that we chose, as our copy does not show the paper's",
    "jenije2026": "The paper's two shares of aware people, n, with a time span and rodents that we assumed",
}
conclusions = comparison.conclusions(claims)
conclusions.insert(1, "tested on", pd.Series(tested_on))
page.table(
    "conclusions",
    conclusions,
    "Each paper's main conclusion. *Depends* means that it holds for some values of the inputs that we "
    "assumed, and *recovered* that it holds with inputs that we recovered.",
)

# %% [markdown]
# ## Structure and routes of transmission

# %%
page.table(
    "structure",
    comparison.by_paper(models, comparison.structure).assign(**{"time unit": pd.Series(time_units)}),
    "Read from each model's equations. With mass action the risk of infection follows the number infected; "
    "where it is frequency-dependent, it follows their share.",
)

# %% [markdown]
# ## Reproduction numbers
#
# $R_0$ counts the infections that one case causes where everyone else is susceptible. The infected people
# form one *block* of states and the rodents another. Each block has a number of its own, and $R_0$ is the
# larger. We evaluate the printed formula ourselves, at the same inputs as the derived numbers: those of the
# paper's table of parameters, with ours where it has none. For context, fitted models in the review by Doohan
# et al. (2024, doi:10.1016/S2214-109X(24)00379-6) put $R_0$ at 1.13 to 1.40, as printed there.

# %%
numbers = comparison.by_paper(models, comparison.reproduction_numbers)
for key, model in models.items():
    numbers.loc[key, "our inputs"] = comparison.our_inputs(model, partial(comparison.blocks, key))
page.table(
    "reproduction_numbers",
    numbers,
    "The reproduction numbers. The last column names the inputs behind each block that the paper does not "
    "print. A block that rests on assumed inputs is not the paper's result, nor is an $R_0$ equal to it.",
)

# %%
at_appendix = models["onuorah2016"].with_values(theta=0.5, alpha1=0.9, alpha2=0.8)  # as its Appendix A prints
formula = papers.paper("onuorah2016").printed_r0
page.say(
    "The row of onuorah2016 is at its Table 1, but that paper works out its $R_0$ at other values, in an "
    "appendix, and [our findings](../figures/onuorah2016/README.md) use those. There the printed "
    f"formula gives {at_appendix.evaluate(formula):.4f}. With a dropped factor restored it gives "
    f"{at_appendix.evaluate(f'{formula}/sqrt(mu1)'):.4f}, and with the disease-free state corrected too it "
    f"gives the human block, {lc.r0(at_appendix, 'I1'):.4f}. All three leave out the rodents."
)

# %% [markdown]
# ## Durations that the rates imply
#
# The latent period is the mean stay in the exposed class, and the illness is the mean time from then until
# recovery or death. No paper gives a unit of time for these rates. Where we could infer one, we convert to
# days, so **those days rest on our inference**. Elsewhere we give the unit that would make the illness last
# as long as the published one.

# %%
# As printed in the review: Akhmetzhanov et al. 2019, and Asogun et al. 2012 (onset to discharge).
published = {"latent period": 12.8, "illness": 16.0}
durations = comparison.by_paper(
    models, lambda key, model: comparison.durations(key, model, published["illness"])
)
durations["time unit"] = pd.Series(time_units)
for key, model in models.items():
    durations.loc[key, "our inputs"] = comparison.our_inputs(model, partial(comparison.mean_times, key))
durations.loc["published"] = pd.Series(
    {"time unit": "day"} | {f"{name} (days)": days for name, days in published.items()}
)
reasons = " ".join(f"For {key}, {reason}." for key, reason in comparison.INFERRED_UNITS.items())
page.table(
    "durations",
    durations,
    "The durations, and the inputs behind them that the paper does not print. The published row is from "
    "Akhmetzhanov et al. 2019 (incubation) and Asogun et al. 2012 (onset to discharge).",
)
page.say(
    f"We inferred the units as follows. {reasons} The latent period of jenije2026 is no result: we set its "
    "theta from the middle of the range of incubation times in that paper's introduction."
)

# %% [markdown]
# ## Controls
#
# These are the rates and shares through which each paper would control the disease. The *index* is the change
# in per cent of the human block, in the paper's own equations, for a rise of 1% in the control. The *rodent
# index* is the same for the rodent block. Neither measures infection of people by rodents, so a 0 does not
# mean that a control is useless.

# %%
caption = (
    "The controls that each paper studies. An index rests on the same inputs of ours as its block above."
)
page.table("controls", comparison.controls(models), caption)
