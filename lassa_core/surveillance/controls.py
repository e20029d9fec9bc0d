"""Cases averted by three controls on the seasonal model."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.stats import qmc

from lassa_core.errors import InputError
from lassa_core.surveillance.incidence import YEAR, Incidence
from lassa_core.surveillance.seasonal import fit_seasonal

CONTROLS = {"Less contact with rodents": "u_C", "Rodent control": "u_R", "Faster isolation": "u_I"}
YEARS = 3
# The yearly total without control does not depend on these, so they can vary without a new fit.
_UNCERTAIN = ("T_E", "T_I", "T_D", "eta", "p_R", "mu_R")


def compare_controls(
    weekly: pd.Series, shares: Sequence[float], strength: float, draws: int = 200, seed: int = 0
) -> pd.DataFrame:
    """Reported cases averted a year, over the three years after each control cuts its target by `strength`.

    The model is fitted again for each human-to-human share. The medians and 95% intervals are over the fit's
    uncertainty and the ranges of the durations and rodent inputs. `aic` shows how well each share fits.
    """
    if not 0 <= strength < 1 or not len(shares) or not all(0 <= share < 1 for share in shares):
        raise InputError("the strength and each human-to-human share must be at least 0 and below 1.")
    if draws < 2:
        raise InputError(f"{draws} draws give no interval. Use 2 or more.")
    rows = {}
    for share in shares:
        fitted = fit_seasonal(weekly, {"h": share}, seed)
        model = fitted.model
        ranges = np.array([model.parameters[name].plausible for name in _UNCERTAIN])
        samples = fitted.draws(draws, seed)
        samples[list(_UNCERTAIN)] = qmc.scale(
            qmc.LatinHypercube(len(ranges), rng=seed).random(draws), *ranges.T
        )
        # Whole years hardly depend on the pulse's timing, and runs that share it are far cheaper to solve.
        # Controls start half a year before the pulse, when few people are infected.
        samples = samples.assign(S_R=1 - samples["p_R"], I_R=samples["p_R"], t_p=YEAR / 2)
        incidence = Incidence(model, weekly.index[0], ["J"])
        weeks = pd.date_range(incidence.start, periods=round(YEARS * YEAR / 7), freq="7D")
        without = incidence.expected(weeks, samples).sum(axis=1) / YEARS
        for label, name in CONTROLS.items():
            averted = (
                without - incidence.expected(weeks, samples.assign(**{name: strength})).sum(axis=1) / YEARS
            )
            levels = [0.5, 0.025, 0.975]
            rows[label, share] = [
                *np.quantile(averted, levels),
                *np.quantile(100 * averted / without, levels),
                fitted.aic,
            ]
    columns = ["averted", "averted low", "averted high", "percent", "percent low", "percent high", "aic"]
    return pd.DataFrame(rows.values(), pd.MultiIndex.from_tuples(rows, names=["control", "share"]), columns)
