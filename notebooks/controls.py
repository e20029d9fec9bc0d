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
# # Which control, when, and at what cost?
#
# The four papers compare controls that never change. Here a control may vary in time, and we look for the
# course that best trades its cost against the harm of the disease. This is *optimal control*. We start with
# one paper's own controls, and then ask when in the year three measures against Lassa fever pay most.
#
# **The analysis is ours, and every cost in it is assumed. It is no advice to a health service.**

# %%
import itertools

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import lassa_core as lc
import lassa_tools as lt
from lassa_core.locations import shipped
from lassa_core.model.input_file import read_inputs
from lassa_tools.pages import control_sections, control_strategies, sections
from lassa_tools.pages.page import Page

page = Page("controls", globals())  # shows each figure and table, and saves it

# %% tags=["parameters"]
# All these values are assumed. To try another, change it here and run all cells again.
treatment_price: float = 0.5  # weight of the squared treatment rate, against the infectious
relapse_price: float = 10.0  # weight of the squared cut in the relapse rate, against the infectious
months: float = 24.0  # time span for the paper's model
contact_price: float = 2.0  # cost of halving contact with rodents, in infections per day
rodent_price: float = 2.0  # cost of halving the rodents' life span, in infections per day
isolation_price: float = 2.0  # cost of halving the time to isolation, in infections per day
largest_cut: float = 0.8  # upper bound of each of those three cuts, as a share
price_factor: float = 10.0  # the last section multiplies each price by this
output_dir: str = ""  # where the results go; if empty, under build/by-hand

# %% [markdown]
# ## A paper's own controls
#
# Erinle-Ibrahim et al. 2022 vary the treatment rate $\theta_2$ and the rate $\rho_2$ at which the recovered
# fall ill again. Their equations and values are in [their notebook](erinle2022.py). We let treatment lie
# anywhere from 0 to 1 a month, and let follow-up care lower $\rho_2$. The *running cost* adds the number of
# infectious people to the price of both efforts. The squares make each further step dearer than the last.

# %%
page.start()
paper = lc.load("erinle2022")
relapse = paper.values["rho2"]
treated = lc.optimal_control(
    paper,
    bounds={"theta2": (0, 1), "rho2": (0, relapse)},
    minimise=f"I + {treatment_price}*theta2^2 + {relapse_price}*({relapse} - rho2)^2",
    until=months,
)
control_sections.show_derivation(page, treated.problem, "paper")

# %% [markdown]
# These conditions are derived from the model, and the solution is checked against them.

# %%
control_sections.show_checks(page, treated, "paper")
control_sections.show_solution(page, treated, "paper")

# %% [markdown]
# Treatment is strongest at the start, when there are most people to treat. Both efforts stop at the end only
# because nothing after it counts. **Try it:** double `months`. Which part of each curve stays where it was?
#
# ## When in the year?
#
# Most cases in Nigeria are reported early in the year. Our seasonal model has spillover from rodents, $s$,
# with a yearly pulse, and some spread between people. It follows only the infections that end up reported.
# Its three controls are cuts, each a share from 0 to 1: in contact with rodents ($u_C$), in the rodents' life
# span ($u_R$), and in the time from onset to isolation ($u_I$).
#
# The four values of the spillover are *recovered*: [the surveillance notebook](surveillance.py) fits them to
# weekly counts, and `data/controls/seasonal_estimates.csv` keeps a copy, so that nothing is downloaded here.

# %%
fitted = read_inputs(shipped("data", "controls", "seasonal_estimates.csv"))
seasonal = lt.seasonal_model({name: item.value for name, item in fitted.items()})
page.formulas("seasonal_equations", seasonal.equations_latex())
inputs = sections.inputs_table(seasonal.parameters | fitted).drop(columns="range")
page.table("seasonal_inputs", inputs, "The inputs of the seasonal model.")

# %% [markdown]
# We start the clock on 1 July, in the quiet season, after a year and a half without control. We plan for
# two years, so that the first is far from the end.
#
# The running cost is the rate of new infections, $\lambda S$, plus a price for each cut. A cut $u$ costs its
# price times $(u/(1-u))^2$, so the price is what it costs to halve something, and a complete cut is out of
# reach. Prices are counted in infections a day: what we would give up to save that much effort.

# %%
year = 365.25
delay = 181  # days from 1 January to 1 July
settled = lc.simulate(seasonal, [0, year + delay]).iloc[-1]
model = seasonal.with_values(settled.to_dict(), t_p=seasonal.values["t_p"] + year - delay)

labels = {"u_C": "Less contact with rodents", "u_R": "Rodent control", "u_I": "Faster isolation"}
prices = {"u_C": contact_price, "u_R": rodent_price, "u_I": isolation_price}


def plan(prices, starts=3):
    """The optimal course of the controls that have a price."""
    spending = " + ".join(f"{price}*({name}/(1 - {name}))^2" for name, price in prices.items())
    bounds = dict.fromkeys(prices, (0, largest_cut))
    return lc.optimal_control(model, bounds, minimise=f"lambda*S + {spending}", until=2 * year, starts=starts)


together = control_sections.require_converged(plan(prices))
control_sections.show_checks(page, together, "seasonal")

# %%
cuts = together.controls.rename(columns=labels)
ill = pd.DataFrame({"No control": together.baseline_states["I"], "With the three": together.states["I"]})

figure, (top, bottom) = plt.subplots(2, sharex=True, figsize=(7.2, 4.8))
cuts.plot(ax=top, ylabel="Cut (share)", title="(a)", ylim=(0, 1.3 * cuts.max().max())).legend(ncols=3)
ill.plot(ax=bottom, ylabel="Ill, $I$ (people)", title="(b)", color=["grey", "black"], style=[":", "-"])
bottom.set(xlabel="Month", xlim=(0, 2 * year), ylim=(0, 1.3 * ill.max().max()))
bottom.legend(ncols=2)
bottom.minorticks_off()
bottom.set_xticks([quarter * year / 4 for quarter in range(9)], ["Jul", "Oct", "Jan", "Apr"] * 2 + ["Jul"])
caption = "**The optimal cuts over two years (a), and the ill who are not yet isolated (b).**"
page.figure("seasonal_controls", figure, cuts.join(ill), f"{caption} The prices are assumed.")

# %%
first_year = pd.DataFrame({name: np.interp(range(364), cuts.index, cuts[name]) for name in cuts})
quarters = pd.Index(["Jul to Sep", "Oct to Dec", "Jan to Mar", "Apr to Jun"], name="months")
timing = first_year.groupby(first_year.index // 91).mean().set_axis(quarters)
page.table("seasonal_timing", timing.round(2), "The mean cuts in the first year.")

# %% [markdown]
# Each control has its own season. Avoiding rodents works at once, so it follows the pulse of spillover.
# Isolation follows the ill, who come later. Rodent control works slowly and its effect lasts, so it runs
# steadily through the months before a pulse, and eases when fewer pulses are left to prevent.
#
# **Try it:** run `model = model.with_values(h=0.5)` before `plan(prices)`, so that people cause half of the
# cases. How much more is isolation used?
#
# ## Which mix is worth its cost?
#
# `strategies` calls `lc.optimal_control` for each subset of the three controls, and ranks them with
# `lc.cost_effectiveness`. Costs are in infections here, so a further step is worth taking while its ICER is
# below 1.

# %%
table = control_strategies.strategies(together)
control_sections.show_strategies(page, together, table, "seasonal")

# %% [markdown]
# ## Does the ranking survive other costs?
#
# We rank the controls, each used alone, by their *gain*: the infections that they avert, less their cost. We
# then solve again at another price for each, and rank them for every combination of the prices.

# %%
gains = pd.DataFrame({"as assumed": together.baseline - table.loc[list(prices), "objective"]})
for name, price in prices.items():
    alone = control_sections.require_converged(plan({name: price_factor * price}, starts=1))
    gains.loc[name, "other price"] = alone.baseline - alone.objective
gains = gains.rename(labels).rename_axis("control")
caption = f"The gain over two years, in infections. The other price is {price_factor:g} times as high."
page.table("seasonal_gains", gains.round(), caption)

orders = [
    " > ".join(pd.Series(values, gains.index).sort_values(ascending=False).index)
    for values in itertools.product(*gains.to_numpy())
]
counts = pd.Series(orders, name="ranking").value_counts().rename("combinations of prices")
page.table("seasonal_rankings", counts, "How often each ranking comes out.")
assumed = " > ".join(gains["as assumed"].sort_values(ascending=False).index)
page.say(
    f"The ranking at the assumed prices holds for {counts[assumed]} of the {len(orders)} combinations. "
    + ("It survives these prices." if len(counts) == 1 else "So it depends on prices that we do not know.")
)

# %% [markdown]
# **Try it:** write `2` for `price_factor`. How well must the prices be known for one ranking to hold?
#
# The prices are not the only guess. The rodents' inputs and the share of cases that people cause are not
# fitted, the rodents do not move in from elsewhere, and each optimum is local.
# [The manual](../docs/control.md) gives the method, and shows how to pose a problem for your own model.
