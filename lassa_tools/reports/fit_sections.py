"""The sections on a fit to case counts: its warnings, estimates and figures."""

import pandas as pd

from lassa_tools.notebook.page import Page
from lassa_tools.plots import fit_plots
from lassa_tools.plots.style import plain
from lassa_tools.reports.sections import axis_label
from lassa_tools.surveillance.counts.cases import Cases
from lassa_tools.surveillance.fits import saving
from lassa_tools.surveillance.fits.fitting import Fit
from lassa_tools.surveillance.fits.incidence import REPORTING
from lassa_tools.surveillance.fits.profiles import CUT_OFF, Profile
from lassa_tools.surveillance.fits.quantities import WHOLE_R0
from lassa_tools.surveillance.fits.summary import estimates_table, what_was_fitted
from lassa_tools.surveillance.fits.walks import Limit
from lassa_tools.text import markdown_text

RESULTS = "fit.json"
MODEL = "fitted_model.toml"
VALUES = "fitted_values.json"


def show_all(page: Page, fitted: Fit, cases: Cases, file_name: str) -> None:
    """The whole account of a fit, with its warnings first. It also saves the fitted model."""
    for warning in fitted.warnings:
        page.say(f"> **Warning.** {markdown_text(warning)}")
    page.say("## The fit to case counts")
    _counts(page, fitted, cases, file_name)
    _estimates(page, fitted)
    _curves(page, fitted)
    _profiles(page, fitted)
    _save(page, fitted)


def _counts(page: Page, fitted: Fit, cases: Cases, file_name: str) -> None:
    about_the_file = [f"The counts are from {file_name}.", str(cases.account), *cases.notes]
    page.say(markdown_text(" ".join(about_the_file)))
    page.say(markdown_text(what_was_fitted(fitted)))


def _estimates(page: Page, fitted: Fit) -> None:
    caption = "Estimates and 95% intervals, which assume that the model and its other inputs are right."
    page.table("fit_estimates", estimates_table(fitted), caption)
    notes = [f"- {markdown_text(note)}" for note in fitted.notes if note not in fitted.warnings]
    if notes:
        page.say("\n".join(notes))


def _curves(page: Page, fitted: Fit) -> None:
    weekly = fitted.band().assign(reported=fitted.weekly)
    cumulative = fitted.cumulative_band().assign(reported=fitted.weekly.cumsum())
    gaps = " Unreported weeks are left out of both totals." if fitted.weekly.hasnans else ""
    page.figure(
        "fit_counts",
        fit_plots.fitted_counts(weekly, cumulative),
        {"weekly": _by_date(weekly), "cumulative": _by_date(cumulative)},
        "**The counts and the fit.** A count scatters around the fitted mean $m$ as a negative binomial, "
        f"with the variance $m + m^2/k$. The fitted *dispersion* $k$ is {fitted.dispersion:.3g}. The bands "
        f"hold 90% of that scatter, and leave out the uncertainty of the estimates.{gaps}",
    )
    page.figure(
        "fit_residuals",
        fit_plots.residuals(fitted.residuals),
        _by_date(fitted.residuals.to_frame()),
        "**The residuals.** Each says how far a count lies above or below the fit, roughly in standard "
        "deviations. If the model is right, about 95% are in the band, with no long runs on one side.",
    )


def _by_date(table: pd.DataFrame) -> pd.DataFrame:
    return table.rename(index=lambda week: f"{week:%Y-%m-%d}")


def _profiles(page: Page, fitted: Fit) -> None:
    estimated = {name: profile for name, profile in fitted.profiles.items() if not profile.is_assumed}
    panels = {_label(fitted, name): _panel(profile) for name, profile in estimated.items()}
    losses = pd.concat({name: profile.losses for name, profile in estimated.items()}, names=["name", "value"])
    raised = f", raised from {CUT_OFF:.2f} for the errors' streaks" if fitted.weeks_per_error > 1 else ""
    page.figure(
        "fit_profiles",
        fit_plots.profiles(panels, fitted.cut_off),
        losses.rename("fall in log-likelihood"),
        "**The profiles.** At each dot one value is held, and all the others are fitted again. The interval "
        "runs from the least to the greatest value at which the log-likelihood falls by no more than "
        f"{fitted.cut_off:.2f}{raised}.",
    )


def _panel(profile: Profile) -> fit_plots.ProfilePanel:
    open_ends = [end.value for end in (profile.low, profile.high) if end.limit is Limit.BOUNDS]
    return fit_plots.ProfilePanel(profile.losses, (profile.low.value, profile.high.value), open_ends)


def _label(fitted: Fit, name: str) -> str:
    model = fitted.incidence.model
    if name in model.inputs:
        return ("Initial " if name in model.states else "") + axis_label(model, name)
    if name == REPORTING:
        return name.capitalize()
    return "$R_0$" if name == WHOLE_R0 else plain(name).replace("R0", "$R_0$", 1)


def _save(page: Page, fitted: Fit) -> None:
    page.save(RESULTS, saving.results_json(fitted))
    page.save(MODEL, saving.model_toml(fitted))
    page.say(f"The fitted model is saved as `{MODEL}`, which every command takes.")
    if fitted.box.names != (REPORTING,):
        page.save(VALUES, saving.values_json(fitted))
