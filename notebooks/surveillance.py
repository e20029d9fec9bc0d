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
# # The models against case counts
#
# None of the four papers fits its model to data, and none has seasons. Here we fit each of them to weekly
# reported cases. We also fit a seasonal model of our own, compare controls on it, and forecast. To use your
# own counts, set `cases_file` in the notebook. `docs/case-data.md` gives the reading rules and the methods.

# %%
import numpy as np
import pandas as pd

import lassa_core as lc
import lassa_tools as lt
from lassa_core import papers
from lassa_tools.notebook import checks
from lassa_tools.notebook.files import find_file
from lassa_tools.notebook.page import Page
from lassa_tools.plots import surveillance_plots as plots
from lassa_tools.reports import structure_sections
from lassa_tools.reports.comparison import time_unit
from lassa_tools.surveillance.counts import download
from lassa_tools.surveillance.forecasts.scoring import CURVE_ALONE, OURS, SEASON
from lassa_tools.text import inputs_table, markdown_text, significant_cells

page = Page("surveillance")  # shows each figure and table, and saves it

# %% tags=["parameters"]
# If a message asks for a flag such as --date, set the parameter of that name and run all cells again.
cases_file: str = ""  # a CSV, TSV or xlsx file; if empty, the national series from `make data`
column: str = ""  # the column of counts; if empty, confirmed cases
state: str = ""  # one state; if empty, all of them together
date: str = ""  # the column that dates each row, if the file has several
where: dict = {}  # the rows to keep, such as {"disease": "Lassa"}
calendar: str = ""  # "iso" for weeks from Monday, or "mmwr" for weeks from Sunday
absent: str = ""  # "zero" or "missing": what an absent row or a blank cell means
cumulative: bool = False  # whether the counts are running totals
repeats: str = ""  # "add", "first" or "last": for rows with one case id, or for one place and date
totals: str = ""  # "take", "skip" or "add": for a total that does not match its parts
human_shares: list[float] = [0.05, 0.2, 0.5]  # shares of cases infected by people, for the controls
control_strength: float = 0.3  # each control cuts its target by this share
control_draws: int = 200  # random sets of inputs behind the controls' intervals
forecast_weeks: int = 52  # how far to forecast, in weeks
seed: int = 0  # for those draws, and for the starts of the fits
output_dir: str = ""  # where the results go; if empty, under build/by-hand

# %%
page.save_to(output_dir)
checks.require(checks.text, column=column, state=state, date=date)
checks.require(checks.numbers, human_shares=human_shares)
checks.require(checks.amount, control_strength=control_strength, forecast_weeks=forecast_weeks)
checks.require(checks.sample_size, control_draws=control_draws)
checks.require(checks.seed, seed=seed)

# %%
page.reserve_opening()
path = find_file(cases_file) or download.default_series()
if path is None:
    raise lc.InputError("there are no case data. Run `make data`, or set cases_file.")
cases = lt.read_cases(
    path,
    column,
    state,
    date=date,
    where=where,
    calendar=calendar,
    absent=absent,
    cumulative=cumulative,
    repeats=repeats,
    totals=totals,
)
weekly = cases.weekly
counted = "Synthetic cases" if cases.synthetic else "Reported cases"
per_week = f"{counted} a week"
credit = " Data: synthetic, not real cases." if cases.synthetic else ""
source = download.credit(path)
if source:
    credit = f" Data: {markdown_text(source)}."
page.say(
    f"## The counts\n\nThere are {weekly.sum():,.0f} cases{f' in {markdown_text(state)}' if state else ''} "
    f"in {len(weekly)} weeks. The first week starts on {weekly.index[0]:%Y-%m-%d}, and the last on "
    f"{weekly.index[-1]:%Y-%m-%d}. {markdown_text(' '.join(cases.notes))}{credit}"
)
columns_used, *fates = map(markdown_text, cases.account.sentences())
page.say("\n".join([columns_used, "", *(f"- {fate}" for fate in fates)]))

# %% [markdown]
# ## Our seasonal model
#
# This model is **ours**, from none of the papers. Rodents infect people, which is called *spillover*. They do
# so all year at the rate $b$, and more in a yearly pulse of height $a$, time $t_p$ and width $w$. In Nigeria
# the pulse falls in the dry season. People also infect others, less so once isolated ($J$), and a case is
# reported on isolation. Counts cannot separate spillover from the share of it that is reported, so the model
# follows only the infections that end up reported.

# %%
seasonal = lt.fit_seasonal(weekly, seed=seed)
structure_sections.structure(page, seasonal.model, "Our seasonal model")
fixed = {name: item for name, item in seasonal.model.inputs.items() if name not in seasonal.estimates.index}
caption = "The fixed inputs. Each is *printed* in the study named, or *assumed* by us."
page.table("extra_seasonal_inputs", inputs_table(fixed), caption)

# %%
fitted_inputs = {name: seasonal.model.inputs[name] for name in seasonal.estimates.index}
about = inputs_table(fitted_inputs)[["name", "description", "unit"]].assign(provenance="recovered")
page.table(
    "extra_seasonal_estimates",
    about.join(seasonal.estimates.round(2).reset_index(drop=True)),
    f"The values *recovered* by the fit, with 95% intervals. {markdown_text(' '.join(seasonal.notes))}",
)
page.figure(
    "extra_seasonal_fit",
    plots.fits(weekly, {"": seasonal.band()}, per_week),
    seasonal.band().reset_index().astype({"week_start": str}),
    "**Our seasonal model, fitted.** The curve is the same every year, so it cannot say why seasons differ. "
    "The counts scatter around its mean $m$ as a negative binomial, with the variance $m + m^2/k$. The "
    f"fitted *dispersion* $k$ is {seasonal.dispersion:.1f}.{credit}",
)

# %% [markdown]
# ### Its reproduction number
#
# $R_0$ is the factor by which infections multiply in each generation, while nearly all are susceptible. Our
# model's rates repeat each year, so `lc.r0` gives the *periodic* $R_0$, which follows the rates through the
# year. The usual shortcut takes their yearly means.

# %%
reproduction = {
    "Whole model, periodic": lc.r0(seasonal.model),
    "Whole model, for mean rates": lc.next_generation(seasonal.model).mean_rate_r0,
    "Among rodents": lc.r0(seasonal.model, block="I_R"),
    "Among people": lc.r0(seasonal.model, block="I"),
}
reproduction_table = pd.Series(reproduction, name="R0").round(2).rename_axis("number").to_frame()
page.table("extra_seasonal_r0", reproduction_table, "The reproduction numbers of our seasonal model.")

# %% [markdown]
# The first two agree, because only spillover is seasonal and people infect no rodents: the pulse lies on no
# chain of infection that can repeat. The whole model's $R_0$ is the rodents' own, $1/(1 - p_R)$: the virus
# persists in them. Among people it is $h$, which is below 1, so each human chain dies out.
#
# **None of these numbers is estimated from the counts.** They follow from fixed inputs, whatever the fitted
# spillover. So $R_0$ does not measure how many people fall ill, or when: cases would go on even if people
# infected nobody.

# %% [markdown]
# ## The four papers' models
#
# Every transmission rate may move a thousandfold either way, and the number of reported cases for each case
# in the model is fitted too. The other inputs are as in the paper's own notebook, and its time 0 is the first
# week. Two papers state no time unit: we **assume** years, which makes their human death rate of 0.02 a life
# of 50 years. For the other two we inferred the unit, as [the comparison](comparison.py) explains. jenije2026
# starts with nobody infected, so it first runs for ten years.

# %%
paper_fits = {}
units = {}
for key in papers.keys():
    model = lc.load(key)
    paper = papers.paper(key)
    free = {name: (model.values[name] / 1000, model.values[name] * 1000) for name in paper.transmission}
    unit = model.time_unit or "year"
    start = weekly.index[0] - pd.DateOffset(years=paper.run_in_years)
    paper_fits[key] = lt.fit(
        model,
        weekly,
        free,
        entering=paper.reported,
        reporting=(1e-6, 1e6),
        time_unit=unit,
        start=start,
        seed=seed,
        profile=False,
    )
    units[key] = time_unit(key, model) if model.time_unit else f"{unit} (assumed)"

panels = {f"({chr(ord('a') + place)}) {key}": paper_fits[key].band() for place, key in enumerate(paper_fits)}
page.figure(
    "extra_paper_fits",
    plots.fits(weekly, panels, per_week),
    pd.DataFrame({key: result.expected for key, result in paper_fits.items()}).rename(
        index=lambda day: day.date()
    ),
    f"**The best fit found for each paper's model.** Their rates do not vary in time.{credit}",
)
everyone = paper_fits | {"ours": seasonal}


def variance_explained(result):
    """In per cent. Counts that never change have none to explain."""
    if not weekly.var():
        return np.nan
    unexplained = ((weekly - result.expected) ** 2).mean() / weekly.var(ddof=0)
    return round(100 * (1 - unexplained))


comparison = pd.DataFrame(
    {
        "time unit": units | {"ours": "day"},
        "fitted values": {key: len(result.estimates) + 1 for key, result in everyone.items()},
        "AIC": {key: round(result.aic, 1) for key, result in everyone.items()},
        "variance explained (%)": {key: variance_explained(result) for key, result in everyone.items()},
    }
).rename_axis("model")
page.table(
    "extra_fit_comparison",
    comparison,
    "AIC, Akaike's information criterion, weighs a model's misfit and its number of fitted values, the "
    "dispersion among them. Lower is better. A flat line at the mean count explains 0% of the variance.",
)

# %%
estimates = pd.concat({key: result.estimates for key, result in paper_fits.items()}, names=["model", "name"])
caption = (
    "The papers' fitted values, with 95% intervals. A model that misses the season gives them no meaning."
)
page.table("extra_paper_estimates", significant_cells(estimates, 2), caption)
page.say(
    "\n".join(f"- **{key}:** {markdown_text(' '.join(f.notes))}" for key, f in paper_fits.items() if f.notes)
)

# %% [markdown]
# ## Controls
#
# We compare three controls. One cuts contact with rodents, one the rodents' life span and so their number,
# and one the time from onset to isolation. Each cuts by the same share, though equal cuts are not equal
# costs. Case counts do not fix $h$, the share of cases infected by people, so we fit for several.
#
# **The counts set how many cases there are, but not the share that a control averts.** That share follows
# from the model's form and its fixed inputs. Every chain of cases starts with spillover, so a cut in contact
# averts its own share of them. Rodent control also thins the infection among rodents, so its effect rests on
# the **assumed** $p_R$ and $\mu_R$, and on no rodent moving in or breeding faster after a cull. With costs,
# [the order of the controls can change](controls.py).

# %%
averted = lt.compare_controls(weekly, human_shares, control_strength, control_draws, seed)
aic_range = np.ptp(averted["aic"])
page.figure(
    "extra_controls",
    plots.controls(averted, counted),
    averted,
    f"**Cases averted in the first three years of a {control_strength:.0%} cut.** Medians and 95% "
    f"intervals of {control_draws} draws over the fit and the ranges of the durations, $\\eta$, $p_R$ and "
    f"$\\mu_R$. The fits for these shares differ by {aic_range:.0f} in AIC. That rests on the assumed "
    f"shape of the pulse, so it gives no estimate of $h$.{credit}",
)
shown = averted.round(1)
page.table("extra_controls_table", shown, "The same as numbers, by the share $h$: cases a year and per cent.")

# %% [markdown]
# ## How well does it forecast?
#
# The forecast averages two unlike views. One is our seasonal curve, adjusted to the latest weeks. The other
# replays past seasons, each a little earlier or later and larger or smaller.
#
# We forecast up to three past years, each time from earlier weeks alone. The *weighted interval score* says
# how far a forecast was from the count, and charges it for wide intervals too. It is in cases a week, and
# lower is better. *Coverage* is the share of weeks that an interval held.
#
# A forecast should beat simple *baselines*. We use the mean of all past weeks, the counts of past years
# within two weeks of the same week, a curve of three yearly waves (harmonics), and the last count.
#
# The national counts for 2023 to 2025 helped to choose the method, so those years are no blind test.

# %%
reported_in = weekly.dropna().index.isocalendar()["year"].value_counts().sort_index()
weeks_before = reported_in.cumsum().shift()
years = [int(year) for year in reported_in.index[weeks_before >= 80]][-3:]
verdict = "The series is too short to score forecasts on."
if years:
    forecasts = lt.backtest(weekly, years, seed)
    scored = lt.scores(forecasts, weekly)
    whole = scored.xs(SEASON, level="horizon")
    short = scored["mean"].drop(SEASON, level="horizon").unstack(sort=False)
    fans = [table.droplevel("year") for _, table in forecasts.sort_index().loc[OURS, SEASON].groupby("year")]
    page.figure(
        "extra_past_seasons",
        plots.fan(weekly[fans[0].index[0] - pd.Timedelta(weeks=13) :], fans, per_week),
        None,
        f"**Each year forecast whole, from the weeks before it.**{credit}",
    )
    page.table("extra_season_scores", whole.round(2), "Whole seasons: the score in each year, and coverage.")
    page.table("extra_short_scores", short.round(2), "Weeks ahead: the mean of the yearly scores.")
    rival = whole["mean"].drop([OURS, CURVE_ALONE])
    lead = short.drop([OURS, CURVE_ALONE]).min() - short.loc[OURS]
    wins = short.columns[lead > 0]
    ours = whole.loc[OURS, "mean"]
    verdict = (
        f"For whole seasons ({', '.join(map(str, years))}), our forecast's error score is {ours:.2f} cases a "
        f"week, {'better' if ours < rival.min() else 'worse'} than the {rival.min():.2f} of the best simple "
        f"baseline ({rival.idxmin().lower()}). From 1 to 4 weeks ahead, it beats every baseline at "
        f"{'each distance' if len(wins) == short.shape[1] else ', '.join(wins) or 'no distance'}. Its "
        f"lead over the best of them runs from {lead.min():.2f} to {lead.max():.2f} cases a week. We have "
        "not tested whether these differences exceed chance, and the national counts for 2023 to 2025 "
        "helped to choose the method."
    )
else:
    page.say(verdict)

# %% [markdown]
# ## The weeks ahead

# %%
ahead = lt.forecast(weekly, forecast_weeks, seed)
quantiles = ahead.quantiles.pivot(index="week_start", columns="quantile", values="value")
page.figure(
    "extra_forecast",
    plots.fan(weekly[-104:], [quantiles], per_week),
    ahead.quantiles.astype({"week_start": str}),
    f"**The next {forecast_weeks} weeks.** {markdown_text(' '.join(ahead.notes))}{credit}",
)

# %%
explained = comparison["variance explained (%)"]
spans = averted.groupby("control", sort=False).agg({"percent low": "min", "percent high": "max"})
by_control = [
    " to ".join(dict.fromkeys(f"{end:.0f}%" for end in ends)) + f" by {name.lower()}"
    for name, ends in spans.iterrows()
]
findings = [
    f"The papers' models explain at most {explained.drop('ours').max():.0f}% of the variance in the weekly "
    f"counts, with their transmission rates fitted. Our seasonal model, fitted to the same counts, explains "
    f"{explained['ours']:.0f}%.",
    f"On our model, a {control_strength:.0%} cut averts these shares of cases: {'; '.join(by_control)}. "
    "These shares follow from our assumptions, not from the counts. Each range spans the 95% intervals over "
    f"the uncertain inputs, for {min(human_shares):.0%} to {max(human_shares):.0%} of cases "
    "infected by people.",
    verdict,
    *map(markdown_text, ahead.notes),
]
if cases.synthetic:
    findings.insert(0, "**These counts are synthetic, not real cases.**")
page.fill_opening("\n".join(f"- {finding}" for finding in findings))
