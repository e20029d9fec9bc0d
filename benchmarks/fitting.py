"""How often a fit's 95% intervals hold the truth, and how long a fit takes. The data are synthetic."""

import time
from pathlib import Path

import numpy as np
import pandas as pd

import lassa_core as lc
import lassa_tools as lt
from lassa_tools.surveillance.fits.incidence import REPORTING
from lassa_tools.surveillance.fits.quantities import WHOLE_R0
from lassa_tools.surveillance.fits.seasonal import synthetic_cases

ROOT = Path(__file__).parents[1]
SERIES = 100
WEEKS = pd.date_range("2024-01-01", periods=40, freq="7D")
SHARE_REPORTED = 0.3
DISPERSION = 15
FREE = {"beta": (0.02, 2), "gamma": (0.01, 1), "I": (0.1, 200)}


def outbreak(model: lc.Model, seed: int) -> pd.Series:
    """Negative binomial counts around a share of those who enter I."""
    entered = lc.cumulative_incidence(model, 7 * np.arange(len(WEEKS) + 1), into=["I"])
    mean = SHARE_REPORTED * np.diff(entered)
    counts = np.random.default_rng(seed).negative_binomial(DISPERSION, DISPERSION / (DISPERSION + mean))
    return pd.Series(counts, WEEKS)


def coverage() -> None:
    model = lc.load(ROOT / "tests" / "cases" / "seir_to_fit.toml")
    truth = pd.Series({name: model.values[name] for name in FREE})
    truth[REPORTING] = SHARE_REPORTED
    truth[WHOLE_R0] = model.values["beta"] / model.values["gamma"]

    held, seconds = [], []
    for seed in range(SERIES):
        weekly = outbreak(model, seed)
        started = time.process_time()
        fitted = lt.fit(model, weekly, FREE, entering=["I"], reporting=(0.01, 1))
        seconds.append(time.process_time() - started)
        table = pd.concat([fitted.estimates, fitted.r0])
        held.append((table["low"] <= truth) & (truth <= table["high"]))

    print(f"Of {SERIES} outbreaks of {len(WEEKS)} weeks, the 95% interval holds the truth of")
    for name, times in sum(held).items():
        print(f"  {name}: {times} times")
    print(f"One such fit with its intervals: {np.median(seconds):.1f} s of CPU, at most {max(seconds):.1f} s")


def seasons() -> None:
    model = lc.load(ROOT / "examples" / "lassa_seasonal.toml")
    weekly = synthetic_cases("2019-12-30", 307, dispersion=4)
    started = time.process_time()
    lt.fit(model, weekly)
    print(
        f"The seasonal example on 307 weeks, with its intervals: {time.process_time() - started:.0f} s of CPU"
    )


if __name__ == "__main__":
    coverage()
    seasons()
