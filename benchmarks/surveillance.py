"""Time a fit and forecast of 307 weeks, and the reading of large case files. The data are synthetic."""

import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from lassa_tools.surveillance.counts.cases import read_cases
from lassa_tools.surveillance.fits.seasonal import synthetic_cases
from lassa_tools.surveillance.forecasts.forecast import forecast

PLACES = 100


def seconds_to_read(rows: int, folder: Path) -> float:
    """Daily counts for a hundred places, shuffled."""
    rng = np.random.default_rng(0)
    days = pd.date_range("1996-01-01", periods=rows // PLACES).strftime("%d/%m/%Y")
    index = pd.MultiIndex.from_product([days, [f"Place {n}" for n in range(PLACES)]], names=["date", "state"])
    path = folder / f"{rows}.csv"
    pd.DataFrame({"cases": rng.poisson(3, rows)}, index).sample(frac=1, random_state=0).to_csv(path)
    start = time.perf_counter()
    read_cases(path)
    return time.perf_counter() - start


def main() -> None:
    weekly = synthetic_cases("2019-12-30", 307, dispersion=4)
    start = time.perf_counter()
    forecast(weekly, 52)
    print(f"Fit 307 weeks and forecast 52: {time.perf_counter() - start:.1f} s")
    with tempfile.TemporaryDirectory() as folder:
        small, large = (seconds_to_read(rows, Path(folder)) for rows in (100_000, 1_000_000))
    print(f"Read 100,000 rows: {small:.2f} s")
    print(f"Read 1,000,000 rows: {large:.2f} s ({large / small:.1f} times as long for 10 times the rows)")


if __name__ == "__main__":
    main()
