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
from lassa_engine.formats.input_file import read_inputs
from lassa_tools.control import strategies
from lassa_tools.notebook import checks
from lassa_tools.notebook.page import Page
from lassa_tools.reports import control_sections
from lassa_tools.text import inputs_table

page = Page("controls")  # shows each figure and table, and saves it

# %% tags=["parameters"]
# All these values are assumed. To try another, change it here and run all cells again.
treatment_price: float = 0.5  # weight of the squared treatment rate, against the infectious
relapse_price: float = 10.0  # weight of the squared cut in the relapse rate, against the infectious
months: float = 24.0  # time span for the paper's model
contact_price: float = 2.0  # cost of halving contact with rodents, in infections per day
rodent_price: float = 2.0  # cost of halving the rodents' life span, in infections per day
isolation_price: float = 2.0  # cost of halving the time to isolation, in infections per day
largest_cut: float = 0.8  # upper bound of each of those three cuts, as a share
long_years: float = 10.0  # span of a longer plan, which shows what the end of the two-year plan does
price_factor: float = 10.0  # the test of other costs multiplies each price by this
output_dir: str = ""  # where the results go; if empty, under build/by-hand

# %%
page.save_to(output_dir)
checks.require(checks.amount, treatment_price=treatment_price, relapse_price=relapse_price)
checks.require(checks.amount, contact_price=contact_price, rodent_price=rodent_price)
checks.require(checks.amount, isolation_price=isolation_price, price_factor=price_factor)
checks.require(checks.amount, largest_cut=largest_cut)
checks.require(checks.span, months=months, long_years=long_years)
if long_years <= 2:
    raise lc.InputError(f"long_years is {long_years:g}, but the longer plan must last more than 2 years.")

# %% [markdown]
# ## A paper's own controls
#
# Erinle-Ibrahim et al. 2022 vary the treatment rate $\theta_2$ and the rate $\rho_2$ at which the recovered
# fall ill again. [Their notebook](erinle2022.py) has the equations and values. We recovered both rates from
# the paper's other numbers, assumed the initial values, and inferred that time is in months.
#
# We let treatment lie anywhere from 0 to 1 a month, and let follow-up care lower $\rho_2$. The *running cost*
# adds the number of infectious people to the price of both efforts. The squares make each further step dearer
# than the last.

# %%
paper = lc.load("erinle2022")
relapse = paper.values["rho2"]
treated = lt.optimal_control(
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
# Both efforts stop at the end only because nothing after it counts, and their start reflects the initial
# values that we assumed. **Try it:** double `months`. Which part of each curve stays where it was?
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
inputs = inputs_table(seasonal.parameters | fitted).drop(columns="range")
page.table("seasonal_inputs", inputs, "The inputs of the seasonal model.")

# %% [markdown]
# We start the clock on 1 July, in the quiet season, after a year and a half without control. We plan for
# two years. Nothing after the end counts, so a control whose effect lasts is eased long before it. To tell
# that from a season, we also solve a longer plan.
#
# The running cost is the rate of new infections, $\lambda S$, plus a price for each cut. A cut $u$ costs its
# price times $(u/(1-u))^2$, so the price is what it costs to halve something, and a complete cut is out of
# reach. Prices are counted in infections a day: what we would give up to save that much effort.

# %%
year = 365.25
delay = 181  # days from 1 January to 1 July


def from_july(**changes):
    """The model on 1 July, with these changes to its inputs."""
    changed = lt.seasonal_model({name: item.value for name, item in fitted.items()} | changes)
    # Where people cause more of the cases, spillover must cause fewer, or the total would not fit the counts.
    scale = (1 - changed.values["h"]) / (1 - seasonal.values["h"])
    changed = changed.with_values(a=scale * changed.values["a"], b=scale * changed.values["b"])
    settled = lc.simulate(changed, [0, year + delay]).iloc[-1]
    return changed.with_values(settled.to_dict(), t_p=changed.values["t_p"] + year - delay)


model = from_july()
labels = {"u_C": "Less contact with rodents", "u_R": "Rodent control", "u_I": "Faster isolation"}
prices = {"u_C": contact_price, "u_R": rodent_price, "u_I": isolation_price}


def plan(model, prices, years=2, starts=1):
    """The optimal course of the controls that have a price."""
    spending = " + ".join(f"{price}*({name}/(1 - {name}))^2" for name, price in prices.items())
    bounds = dict.fromkeys(prices, (0, largest_cut))
    best = lt.optimal_control(model, bounds, f"lambda*S + {spending}", until=years * year, starts=starts)
    return control_sections.require_converged(best)


together = plan(model, prices, starts=3)
longer = plan(model, prices, long_years)
control_sections.show_checks(page, together, "seasonal")

# %%
cuts = together.controls.rename(columns=labels)
long_plan = f"{long_years:g}-year plan"
cuts[f"Rodent control, {long_plan}"] = np.interp(cuts.index, longer.controls.index, longer.controls["u_R"])
ill = pd.DataFrame({"No control": together.baseline_states["I"], "With the three": together.states["I"]})

figure, (top, bottom) = plt.subplots(2, sharex=True, figsize=(7.2, 4.8))
cuts.plot(ax=top, ylabel="Cut (share)", title="(a)", ylim=(0, 1.45 * cuts.max().max())).legend(ncols=2)
ill.plot(ax=bottom, ylabel="Ill, $I$ (people)", title="(b)", color=["grey", "black"], style=[":", "-"])
bottom.set(xlabel="Month", xlim=(0, 2 * year), ylim=(0, 1.3 * ill.max().max()))
bottom.legend(ncols=2)
bottom.minorticks_off()
bottom.set_xticks([quarter * year / 4 for quarter in range(9)], ["Jul", "Oct", "Jan", "Apr"] * 2 + ["Jul"])
caption = (
    "**The optimal cuts of the two-year plan (a), and the ill who are not yet isolated (b).** Panel (a) also "
    "shows how rodent control starts on the longer plan. The prices and the rodents' inputs are assumed."
)
page.figure("seasonal_controls", figure, cuts.join(ill), caption)


# %%
def by_quarter(best):
    """The mean of each cut in each quarter of a plan's first year."""
    days = np.arange(4 * 91)
    daily = pd.DataFrame(
        {labels[name]: np.interp(days, cut.index, cut) for name, cut in best.controls.items()}
    )
    quarters = pd.Index(["Jul to Sep", "Oct to Dec", "Jan to Mar", "Apr to Jun"], name="months")
    return daily.groupby(days // 91).mean().set_axis(quarters)


short_timing = by_quarter(together)
long_timing = by_quarter(longer)
timing = pd.concat([short_timing, long_timing], keys=["2-year plan", long_plan], names=["plan"])
page.table("seasonal_timing", timing.round(2), "The mean cuts in the first year of each plan.")

peak = long_timing.idxmax()
swing = pd.DataFrame({"short": short_timing.apply(np.ptp), "long": long_timing.apply(np.ptp)})
page.say(
    f"On the {long_plan}, the cut in contact is deepest in {peak[labels['u_C']]}, and isolation is fastest "
    f"in {peak[labels['u_I']]}. Both act at once, so they answer to the pulse of spillover. Rodent control "
    f"acts slowly and its effect lasts. Its highest and lowest quarters differ by "
    f"{swing.loc[labels['u_R'], 'short']:.2f} on the two-year plan, and by "
    f"{swing.loc[labels['u_R'], 'long']:.2f} on the {long_plan}. Only the span differs between the two plans."
)

# %% [markdown]
# **This does not show in which season to control rodents.** Its course depends on when the plan starts and
# ends, and our rodents breed at the same rate all year, so the model has no breeding season to aim at.
#
# **Try it:** run `by_quarter(plan(from_july(h=0.5), prices))`, in which people cause half of the cases. How
# much more is isolation used?
#
# ## Which mix is worth its cost?
#
# `strategies` calls `lt.optimal_control` for each subset of the three controls, and ranks them with
# `lt.cost_effectiveness`. Costs are in infections here, so a further step is worth taking while its ICER is
# below 1.

# %%
table = strategies.strategies(together)
control_sections.show_strategies(page, together, table, "seasonal")

# %% [markdown]
# ## Does the ranking survive other costs?
#
# We rank the controls, each used alone, by their *gain*: the infections that they avert, less their cost. We
# then solve again at another price for each, and rank them for every combination of the prices.

# %%


def gains_alone(model, prices, years=2):
    """The gain of each control when it is the only one."""
    plans = {labels[name]: plan(model, {name: price}, years) for name, price in prices.items()}
    return pd.Series({label: best.baseline - best.objective for label, best in plans.items()})


def ranking(gains):
    return " > ".join(gains.sort_values(ascending=False).index)


other_prices = {name: price_factor * price for name, price in prices.items()}
as_assumed = together.baseline - table.loc[list(prices), "objective"].rename(labels)
gains = pd.DataFrame({"as assumed": as_assumed, "other price": gains_alone(model, other_prices)})
gains = gains.rename_axis("control")
caption = f"The gain over two years, in infections. The other price is {price_factor:g} times as high."
page.table("seasonal_gains", gains.round(), caption)

orders = [ranking(pd.Series(values, gains.index)) for values in itertools.product(*gains.to_numpy())]
counts = pd.Series(orders, name="ranking").value_counts().rename("combinations of prices")
page.table("seasonal_rankings", counts, "How often each ranking comes out.")
assumed = ranking(as_assumed)
page.say(
    f"The ranking at the assumed prices holds for {counts[assumed]} of the {len(orders)} combinations. "
    + ("It survives these prices." if len(counts) == 1 else "So it depends on prices that we do not know.")
)

# %% [markdown]
# **Try it:** write `2` for `price_factor`. How well must the prices be known for one ranking to hold?
#
# ## Does it survive other inputs?
#
# The prices are not the only guess. We fitted neither the rodents' life span, $1/\mu_R$, nor the share of
# them that is infected, $p_R$, nor the share of cases that people cause, $h$. We move each in turn to both
# ends of the range that we assume for it, at the assumed prices. We also try a shorter plan.

# %%
wording = {
    "mu_R": lambda rate: f"Rodents live {1 / rate:.0f} days",
    "p_R": lambda share: f"{share:.0%} of rodents are infected",
    "h": lambda share: f"People cause {share:.0%} of cases",
}
rows = {"As assumed": as_assumed}
for name, in_words in wording.items():
    # Left alone, the rodents give the same spillover whatever their inputs, so only their control can change.
    affected = prices if name == "h" else {"u_R": rodent_price}
    for end in seasonal.parameters[name].plausible:
        rows[in_words(end)] = gains_alone(from_july(**{name: end}), affected).combine_first(as_assumed)
rows["The plan lasts one year"] = gains_alone(model, prices, years=1)
varied = pd.DataFrame(rows.values(), pd.Index(rows, name="inputs"), list(labels.values()))
page.table(
    "seasonal_other_inputs",
    varied.round().assign(best=varied.idxmax(axis=1)),
    "The gain of each control alone, in infections. As $h$ changes we scale the spillover, so that the "
    "yearly cases without control stay the same.",
)

overturning = varied.index[varied.apply(ranking, axis=1) != assumed]
if overturning.empty:
    page.say(f"The ranking survives each of these {len(varied) - 1} changes.")
else:
    page.say(
        f"The ranking fails in {len(overturning)} of these {len(varied) - 1} changes "
        f"({'; '.join(overturning).lower()}). **So it depends on inputs that we assumed.**"
    )

# %% [markdown]
# We changed one input at a time, and several together can do more. The model's form is a guess too, and it
# favours rodent control: no rodent moves in from elsewhere and the survivors breed no faster, so a lasting
# cut of more than $p_R$ drives the virus out of the rodents. Each optimum is local.
# [The manual](../docs/control.md) gives the method, and shows how to pose a problem for your own model.
