"""Cases averted by three controls on the seasonal model."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import special
from scipy.stats import qmc

from lassa_engine.errors import InputError
from lassa_engine.model.model import Model
from lassa_engine.model.time_units import YEAR
from lassa_tools.surveillance.fits.fitting import Fit
from lassa_tools.surveillance.fits.incidence import Incidence
from lassa_tools.surveillance.fits.seasonal import fit_seasonal

CONTROLS = {"Less contact with rodents": "u_C", "Rodent control": "u_R", "Faster isolation": "u_I"}
YEARS = 3
# The yearly total without control does not depend on these, so they can vary without a new fit.
_UNCERTAIN = ("T_E", "T_I", "T_D", "eta", "p_R", "mu_R")


def compare_controls(
    weekly: pd.Series, shares: Sequence[float], strength: float, draws: int = 200, seed: int = 0
) -> pd.DataFrame:
    """Reported cases averted a year, over the three years after each control cuts its target by `strength`.

    The model is fitted again for each human-to-human share. The medians and 95% intervals are over the fit's
    uncertainty and the ranges of the durations and rodent inputs.

    Args:
        weekly: Counts by week, such as `read_cases(file).weekly`.
        shares: The shares of cases infected by people to try, each from 0 to below 1.
        strength: The share by which a control cuts contact, the rodents' life span or the time to isolation.
        draws: How many sets of inputs the intervals rest on.
        seed: Picks the draws.

    Returns:
        By control and share: the cases `averted` and their `percent`, each with its interval, and the `aic`
        of the fit. The share averted is 1 - (cases with the control)/(cases without it).
    """
    if not 0 <= strength < 1 or not len(shares) or not all(0 <= share < 1 for share in shares):
        raise InputError("the strength and each human-to-human share must be at least 0 and below 1.")
    if draws < 2:
        raise InputError(f"{draws} draws give no interval. Use 2 or more.")
    rows = {}
    for share in shares:
        fitted = fit_seasonal(weekly, {"h": share}, seed)
        # The model is linear in spillover, so the fit sets the number of cases but not the share averted.
        cases = _yearly_cases(fitted, share, draws, seed)
        for control, averted in _shares_averted(fitted.model, strength, draws, seed).items():
            rows[control, share] = {
                **_median_and_interval("averted", cases * averted),
                **_median_and_interval("percent", 100 * averted),
                "aic": fitted.aic,
            }
    index = pd.MultiIndex.from_tuples(rows, names=["control", "share"])
    return pd.DataFrame(list(rows.values()), index)


def _median_and_interval(name: str, values: np.ndarray) -> dict[str, float]:
    median, low, high = np.quantile(values, [0.5, 0.025, 0.975])
    return {name: median, f"{name} low": low, f"{name} high": high}


def _yearly_cases(fitted: Fit, human_share: float, draws: int, seed: int) -> np.ndarray:
    """Cases a year without control, for each draw from the fit. They have a closed form."""
    drawn = fitted.draws(draws, seed)
    sharpness = (YEAR / (2 * np.pi * drawn["w"])) ** 2
    mean_of_pulse = special.i0e(sharpness)  # of exp(sharpness (cos θ - 1)) over a year
    spillover = YEAR * (drawn["b"] + drawn["a"] * mean_of_pulse)
    return (spillover / (1 - human_share)).to_numpy()


def _shares_averted(model: Model, strength: float, draws: int, seed: int) -> dict[str, np.ndarray]:
    """For each control, the share of cases that it averts under each draw of the uncertain inputs."""
    lows, highs = np.array([model.parameters[name].plausible for name in _UNCERTAIN]).T
    cube = qmc.LatinHypercube(len(_UNCERTAIN), rng=seed + 1).random(draws)  # the fit's draws have `seed`
    samples = pd.DataFrame(qmc.scale(cube, lows, highs), columns=_UNCERTAIN)
    samples = samples.assign(S_R=1 - samples["p_R"], I_R=samples["p_R"])  # the rodents' steady state
    # Controls start half a year before the pulse, when hardly anyone is infected.
    samples = samples.assign(t_p=YEAR / 2)
    weeks = pd.date_range("2001-01-01", periods=round(YEARS * YEAR / 7), freq="7D")  # any date would do
    incidence = Incidence(model, weeks[0], entering=["J"])

    def total(**control: float) -> np.ndarray:
        return incidence.expected(weeks, samples.assign(**control)).sum(axis=1)

    without = total()
    return {label: 1 - total(**{name: strength}) / without for label, name in CONTROLS.items()}
