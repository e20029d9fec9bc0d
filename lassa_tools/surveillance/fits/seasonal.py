"""Our own seasonal model, from none of the papers: spillover with a yearly pulse, and spread between people.

Counts cannot separate the size of spillover from the share of it that is reported, so the model follows only
infections that end up reported, which they are on entering isolation, J. Time is in days from a 1 January.
"""

from collections.abc import Mapping
from functools import cache

import numpy as np
import pandas as pd

from lassa_engine.errors import InputError
from lassa_engine.model.model import Model
from lassa_engine.model.parts import Flow, Parameter
from lassa_engine.model.time_units import YEAR
from lassa_tools.surveillance.fits.fitting import Fit, fit
from lassa_tools.surveillance.fits.incidence import Incidence, checked_weekly

LEAST_REPORTED = 40
_RUN_IN = 240  # days: enough for the empty human states to fill
_START = "A starting value; the fit replaces it"
_REVIEWED = "as listed by Doohan et al. 2024; the range is ours"
_OFF = "No control until one is compared"
_EMPTY = "Fills during a run-in"

# The bounds of b and a, against the mean spillover that the counts imply. Wider ones would suit odder
# series, but spread the search's candidates more thinly.
_TIMES_BELOW_MEAN = 50
_BACKGROUND_TIMES_MEAN = 3
_PULSE_TIMES_MEAN = 50

_PARAMETERS = {
    "b": Parameter(1, None, "Spillover all year round", _START, "people per day"),
    "a": Parameter(10, None, "Extra spillover at the height of the pulse", _START, "people per day"),
    "t_p": Parameter(15, (-YEAR, 2 * YEAR), "Height of the pulse", _START, "days after 1 January"),
    "w": Parameter(25, (10, 90), "Width of the pulse (standard deviation)", _START, "days"),
    "h": Parameter(
        0.2,
        (0, 0.6),
        "Share of cases infected by people",
        f"Lo Iacono et al. 2015, {_REVIEWED}",
        "fraction",
        "printed",
    ),
    "T_E": Parameter(
        12.8, (7, 17), "Incubation", f"Akhmetzhanov et al. 2019, {_REVIEWED}", "days", "printed"
    ),
    "T_I": Parameter(
        6.5, (4, 10), "Onset to admission", f"Asogun et al. 2012, {_REVIEWED}", "days", "printed"
    ),
    "T_D": Parameter(
        16, (14, 18), "Onset to discharge", f"Asogun et al. 2012, {_REVIEWED}", "days", "printed"
    ),
    "eta": Parameter(0.25, (0, 0.5), "Relative infectiousness in isolation", "Isolation leaks", "fraction"),
    "p_R": Parameter(0.3, (0.1, 0.5), "Share of rodents infected", "An endemic reservoir", "fraction"),
    "mu_R": Parameter(1 / 200, (1 / 365, 1 / 120), "Rodent death rate", "A life of some months", "per day"),
    "u_C": Parameter(0, None, "Cut in contact with rodents", _OFF, "fraction"),
    "u_R": Parameter(0, None, "Cut in the life span, and so the number, of rodents", _OFF, "fraction"),
    "u_I": Parameter(0, None, "Cut in the time from onset to isolation", _OFF, "fraction"),
}
_STATES = {
    "S": Parameter(2e8, None, "Susceptible", "About Nigeria's population; too many to deplete", "people"),
    "E": Parameter(0, None, "Exposed", _EMPTY, "people"),
    "I": Parameter(0, None, "Ill", _EMPTY, "people"),
    "J": Parameter(0, None, "Isolated", _EMPTY, "people"),
    "R": Parameter(0, None, "Recovered or dead", _EMPTY, "people"),
    "S_R": Parameter(0.7, None, "Susceptible rodents", "1 - p_R", "share of the usual number"),
    "I_R": Parameter(0.3, None, "Infected rodents", "p_R", "share of the usual number"),
}


@cache
def _model() -> Model:
    return Model(
        name="Seasonal spillover (ours)",
        time_unit="day",
        period=YEAR,
        states=_STATES,
        parameters=_PARAMETERS,
        infected=["E", "I", "J", "I_R"],
        definitions={
            "N": "S + E + I + J + R",
            "omega": "2*pi/(1461/4)",
            "s": "b + a*exp((cos(omega*(t - t_p)) - 1)/(omega*w)^2)",
            # Without control each case infects h others, which makes h the share infected by people.
            "beta": "h/(T_I + eta*(T_D - T_I))",
            "lambda": "((1 - u_C)*s*I_R/p_R + beta*(I + eta*J))/N",
            "lambda_R": "mu_R/(1 - p_R)*I_R/(S_R + I_R)",
        },
        flows=[
            Flow("S", "E", "lambda*S", infection=True),
            Flow("E", "I", "E/T_E"),
            Flow("I", "J", "I/((1 - u_I)*T_I)"),
            Flow("J", "R", "J/(T_D - (1 - u_I)*T_I)"),
            Flow(None, "S_R", "mu_R"),
            Flow("S_R", "I_R", "lambda_R*S_R", infection=True),
            Flow("S_R", None, "mu_R/(1 - u_R)*S_R"),
            Flow("I_R", None, "mu_R/(1 - u_R)*I_R"),
        ],
        layout={
            "S": (0, 0),
            "E": (1, 0),
            "I": (2, 0),
            "J": (3, 0),
            "R": (4, 0),
            "S_R": (1.5, 1.1),
            "I_R": (0.5, 1.1),
        },
    )


def seasonal_model(values: Mapping[str, float] | None = None) -> Model:
    """Our own model: rodents infect people all year and in a yearly pulse, and people infect others.

    Spillover is b + a exp((cos(ω (t - t_p)) - 1)/(ω w)²) people a day, where ω = 2π/365.25. The model's
    period is a year. Each input names its source, as `seasonal_model().inputs` shows.

    Args:
        values: Changes to parameters or initial values. The rodents start at the steady state of `p_R`.
    """
    model = _model().with_values(values)
    if "p_R" in (values or {}):
        infected_share = model.values["p_R"]
        return model.with_values(S_R=1 - infected_share, I_R=infected_share)
    return model


def fit_seasonal(weekly: pd.Series, values: Mapping[str, float] | None = None, seed: int = 0) -> Fit:
    """Fit the seasonal model's background b and its pulse's size a, time t_p and width w, as `fit` does.

    Args:
        weekly: Counts by week, such as `read_cases(file).weekly`: 40 or more, over a year or more.
        values: Changes to the fixed inputs, such as the share `h` of cases infected by people.
        seed: Picks the start of the search.

    Returns:
        The fit. Its t = 0 is 1 January of the first week's year. A year of counts fixes these four values
        well, so their intervals are the quick normal approximation.
    """
    weekly = checked_weekly(weekly)
    reported = weekly.dropna()
    _check_length(reported)
    model = seasonal_model(values)
    daily = _daily_spillover(model, reported)
    peak = _day_of_pulse(model, reported)
    free = {
        "b": (daily / _TIMES_BELOW_MEAN, _BACKGROUND_TIMES_MEAN * daily),
        "a": (daily / _TIMES_BELOW_MEAN, _PULSE_TIMES_MEAN * daily),
        # Centred on the counts' own season, so that a pulse in any month lies well inside.
        "t_p": (peak - YEAR / 2, peak + YEAR / 2),
        "w": model.parameters["w"].plausible,
    }
    # A first guess, in which the background and a pulse of the usual width each give about half of the cases.
    model = model.with_values(b=daily / 2, a=3 * daily, t_p=peak)
    start = pd.Timestamp(weekly.index[0].year, 1, 1)
    # With a guess this good, one climb from the likeliest candidate is enough.
    return fit(
        model,
        weekly,
        free,
        entering=["J"],
        start=start,
        yearly_from=_RUN_IN,
        starts=1,
        seed=seed,
        profile=False,
    )


def _check_length(reported: pd.Series) -> None:
    span = (reported.index[-1] - reported.index[0]).days // 7 + 1 if len(reported) else 0
    if span < 52 or len(reported) < LEAST_REPORTED:
        raise InputError(
            f"the series is too short to show a season: it has {len(reported)} reported weeks over {span}. "
            f"Give at least {LEAST_REPORTED} reported weeks that span 52 or more."
        )


def _daily_spillover(model: Model, reported: pd.Series) -> float:
    """The mean number of cases a day that rodents infect."""
    cases = max(reported.sum(), 1)  # a series of zeros still needs bounds above 0
    cases_a_day = cases / len(reported) / 7
    return cases_a_day * (1 - model.values["h"])


def _day_of_pulse(model: Model, reported: pd.Series) -> float:
    """The counts' mean day on the circle of the year, less the time from infection to report.

    It lies within half a year of 1 January.
    """
    by_month = reported.groupby(reported.index.month).mean()
    directions = np.exp(2j * np.pi * (by_month.index - 0.5) / 12)  # of the middle of each month
    angle = np.angle((by_month * directions).to_numpy().sum())
    day_of_reports = angle / (2 * np.pi) * YEAR
    day = day_of_reports - model.values["T_E"] - model.values["T_I"]
    return day + YEAR if day < -YEAR / 2 else day


def synthetic_cases(
    first: str, weeks: int, dispersion: float = 10.0, seed: int = 0, **values: float
) -> pd.Series:
    """Made-up weekly counts from the Monday `first` on: negative binomial draws around the model."""
    index = pd.date_range(first, periods=weeks, freq="7D", name="week_start")
    start = pd.Timestamp(index[0].year, 1, 1)
    incidence = Incidence(seasonal_model(values), start, entering=["J"], yearly_from=_RUN_IN)
    nothing_varied = pd.DataFrame(index=[0])
    (mean,) = incidence.expected(index, nothing_varied)
    counts = np.random.default_rng(seed).negative_binomial(dispersion, dispersion / (dispersion + mean))
    return pd.Series(counts, index, name="cases")
