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
# reported cases, add a seasonal model of our own, compare controls on it, and forecast. To use your own
# counts, set `cases_file`. The reading rules and the methods are in `docs/case-data.md`.

# %%
import numpy as np
import pandas as pd

import lassa_core as lc
from lassa_core import papers
from lassa_tools.pages import sections, surveillance_plots as plots
from lassa_tools.pages.page import Page
from lassa_tools.pages.text import markdown_text
from lassa_tools.surveillance.counts import download
from lassa_tools.surveillance.counts.cases import read_cases
from lassa_tools.surveillance.fits.controls import compare_controls
from lassa_tools.surveillance.fits.fitting import fit
from lassa_tools.surveillance.fits.seasonal import fit_seasonal
from lassa_tools.surveillance.forecasts.forecast import forecast
from lassa_tools.surveillance.forecasts.scoring import CURVE_ALONE, OURS, SEASON, backtest, scores

page = Page("surveillance", globals())

# %% tags=["parameters"]
cases_file = ""  # empty: the national series, from LASSA_DATA or `make data`
column = ""  # empty: confirmed cases, if the file has them
state = ""  # empty: all states together
human_shares = [0.05, 0.2, 0.5]  # shares of cases infected by people, for the controls
control_strength = 0.3  # each control cuts its target by this share
control_draws = 200
forecast_weeks = 52
seed = 0
output_dir = ""  # empty: under build/by-hand

# %%
page.start()
page.reserve_opening()
path = cases_file or download.default_series()
if path is None:
    raise lc.InputError("there are no case data. Run `make data`, or set cases_file.")
cases = read_cases(path, column or None, state or None)
weekly, counted = cases.weekly, "Synthetic cases" if cases.synthetic else "Reported cases"
per_week = f"{counted} a week"
credit = " Data: synthetic, not real cases." if cases.synthetic else ""
if source := download.credit(path):
    credit = f" Data: {markdown_text(source)}."
page.say(
    f"## The counts\n\n{weekly.sum():,.0f} cases{f' in {markdown_text(state)}' if state else ''} over the "
    f"{len(weekly)} weeks from {weekly.index[0]:%Y-%m-%d} to that of {weekly.index[-1]:%Y-%m-%d}. "
    f"{markdown_text(' '.join(cases.notes))}{credit}"
)

# %% [markdown]
# ## Our seasonal model
#
# This model is **ours**, from none of the papers. Rodents infect people all year at the rate $b$, and more in
# a yearly pulse of height $a$, time $t_p$ and width $w$, which in Nigeria falls in the dry season. People
# infect others, less so once isolated ($J$). A case is reported on isolation. Counts cannot separate
# spillover from the share of it that is reported, so the model follows only the infections that end up
# reported.

# %%
seasonal = fit_seasonal(weekly, seed=seed)
sections.structure(page, seasonal.model, "Our seasonal model")
fixed = {name: item for name, item in seasonal.model.inputs.items() if name not in seasonal.estimates.index}
caption = 'The fixed inputs. Here "printed" means printed in the study named.'
page.table("extra_seasonal_inputs", sections.inputs_table(fixed), caption)

# %%
fitted_inputs = {name: seasonal.model.inputs[name] for name in seasonal.estimates.index}
about = sections.inputs_table(fitted_inputs)[["name", "description", "unit"]].assign(provenance="recovered")
page.table(
    "extra_seasonal_estimates",
    about.join(seasonal.estimates.round(2).reset_index(drop=True)),
    f"The fitted values, with 95% intervals. {markdown_text(' '.join(seasonal.notes))}",
)
page.figure(
    "extra_seasonal_fit",
    plots.fits(weekly, {"": seasonal.band()}, per_week),
    seasonal.band().reset_index().astype({"week_start": str}),
    "**Our seasonal model, fitted.** The curve is the same every year, so it cannot say why seasons differ. "
    f"The counts are negative binomial around it, with dispersion {seasonal.dispersion:.1f}.{credit}",
)

# %% [markdown]
# ## The four papers' models
#
# Each gets a fair fit. Every transmission rate may move a thousandfold either way, and the number of reported
# cases for each case in the model is free too. The other inputs are as in the paper's own notebook, and its
# time 0 is the first week. Two papers state no time unit: we **assume** years, which makes their human death
# rate of 0.02 a life of 50 years. jenije2026 starts with nobody infected, so it gets ten years to fill first.

# %%
paper_fits, units = {}, {}
for key in papers.keys():
    model, paper = lc.load(key), papers.paper(key)
    free = {name: (model.values[name] / 1000, model.values[name] * 1000) for name in paper.transmission}
    unit, start = model.time_unit or "year", weekly.index[0] - pd.DateOffset(years=paper.run_in_years)
    paper_fits[key] = fit(
        model,
        weekly,
        free,
        entering=paper.reported,
        reporting=(1e-6, 1e6),
        time_unit=unit,
        start=start,
        seed=seed,
    )
    units[key] = unit if model.time_unit else f"{unit} (assumed)"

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
comparison = pd.DataFrame(
    {
        "time unit": units | {"ours": "day"},
        "fitted values": {key: len(result.estimates) + 1 for key, result in everyone.items()},
        "AIC": {key: round(result.aic, 1) for key, result in everyone.items()},
        "variance explained (%)": {
            key: round(100 * (1 - ((weekly - result.expected) ** 2).mean() / weekly.var(ddof=0)))
            if weekly.var()
            else np.nan
            for key, result in everyone.items()
        },
    }
).rename_axis("model")
page.table(
    "extra_fit_comparison", comparison, "A lower AIC is better. The fitted values include the dispersion."
)

# %%
estimates = pd.concat({key: result.estimates for key, result in paper_fits.items()}, names=["model", "name"])
caption = (
    "The papers' fitted values, with 95% intervals. A model that misses the season gives them no meaning."
)
page.table("extra_paper_estimates", estimates.map(lambda value: float(f"{value:.2g}")), caption)
page.say(
    "\n".join(f"- **{key}:** {markdown_text(' '.join(f.notes))}" for key, f in paper_fits.items() if f.notes)
)

# %% [markdown]
# ## Controls
#
# Case counts alone do not fix $h$, the share of cases infected by people, so we fit again for several shares.
# Each control cuts its own target by the same share: contact with rodents; the life span, and so the number,
# of rodents; the time from onset to isolation. Equal cuts are not equal costs. Rodent control also thins the
# infection among rodents, so its effect rests on their **assumed** prevalence and life span.

# %%
averted = compare_controls(weekly, human_shares, control_strength, control_draws, seed)
aic_range = np.ptp(averted["aic"])
page.figure(
    "extra_controls",
    plots.controls(averted, counted),
    averted,
    f"**Cases averted in the first three years of a {control_strength:.0%} cut.** Medians and 95% "
    f"intervals of {control_draws} draws over the fit and the ranges of the durations, $\\eta$, $p_R$ and "
    f"$\\mu_R$. The fits for these shares differ by {aic_range:.1f} in AIC, which rests on the assumed "
    f"shape of the pulse and so is no estimate of $h$.{credit}",
)
page.table("extra_controls_table", averted.round(1), "The same, as numbers: cases a year, and per cent.")

# %% [markdown]
# ## How well does it forecast?
#
# The forecast starts from the seasonal curve and follows the latest weeks. Its quantiles allow for errors in
# the parameters, for each season's own size and timing, and for chance in the counts. We score up to three
# years by rolling origin: each forecast is made from earlier weeks alone. The weighted interval score is in
# cases a week, and lower is better.
#
# Further ahead, it gives the curve alone half the weight. We chose that hedge after seeing scores on the
# national counts for 2023 to 2025, so those years are no blind test. `docs/case-data.md` scores four more.

# %%
reported_in = weekly.dropna().index.isocalendar()["year"].value_counts().sort_index()
years = [int(year) for year in reported_in.index[reported_in.cumsum().shift() >= 80]][-3:]
verdict = "The series is too short to score forecasts on."
if years:
    forecasts = backtest(weekly, years, seed)
    scored = scores(forecasts, weekly)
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
    wins = short.columns[short.loc[OURS] < short.drop([OURS, CURVE_ALONE]).min()]
    verdict = (
        f"Forecasting {', '.join(map(str, years))} whole, we score {whole.loc[OURS, 'mean']:.2f}, "
        f"{'better' if whole.loc[OURS, 'mean'] < rival.min() else 'worse'} than the best baseline "
        f"({rival.idxmin().lower()}, {rival.min():.2f}); the seasonal curve alone scores "
        f"{whole.loc[CURVE_ALONE, 'mean']:.2f}. Our 90% intervals hold "
        f"{whole.loc[OURS, '90% coverage']:.0%} of weeks. From 1 to 4 weeks ahead, "
        f"we beat every baseline at: {', '.join(wins) or 'no horizon'}."
    )
page.say(verdict)

# %% [markdown]
# ## The weeks ahead

# %%
ahead = forecast(weekly, forecast_weeks, seed)
quantiles = ahead.quantiles.pivot(index="week_start", columns="quantile", values="value")
page.figure(
    "extra_forecast",
    plots.fan(weekly[-104:], [quantiles], per_week),
    ahead.quantiles.astype({"week_start": str}),
    f"**The next {forecast_weeks} weeks.** {markdown_text(' '.join(ahead.notes))}{credit}",
)

# %%
explained = comparison["variance explained (%)"]
spans = averted["percent"].groupby("control", sort=False).agg(["min", "max"])
page.fill_opening(
    "**These counts are synthetic, not real cases.**\n\n"
    * cases.synthetic
    + f"- The papers' models explain at most {explained.drop('ours').max():.0f}% of the variance in the "
    f"weekly counts. Our seasonal model explains {explained['ours']:.0f}%.\n"
    f"- On our model, with {min(human_shares):.0%} to {max(human_shares):.0%} of cases infected by people, a "
    f"{control_strength:.0%} cut averts these median shares of cases: "
    + "; ".join(
        f"{name.lower()}, " + " to ".join(dict.fromkeys(f"{end:.0f}%" for end in ends))
        for name, ends in spans.iterrows()
    )
    + f".\n- {verdict}\n- {ahead.notes[0]}"
)
