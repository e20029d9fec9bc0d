"""Time a fit and forecast of 307 weeks, and the reading of large case files. The data are synthetic.

With --scores, score the forecast on the two national series, and write the table in docs/case-data.md.
"""

import re
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd

from lassa_tools.surveillance.counts.cases import read_cases
from lassa_tools.surveillance.counts.download import SOURCES, default_series
from lassa_tools.surveillance.fits.seasonal import synthetic_cases
from lassa_tools.surveillance.forecasts.forecast import forecast
from lassa_tools.surveillance.forecasts.scoring import CURVE_ALONE, OURS, SEASON, backtest, scores

PLACES = 100
MANUAL = Path(__file__).parents[1] / "docs" / "case-data.md"
METHODS = [OURS, CURVE_ALONE, "Three harmonics", "Same week ± 2", "Last count", "Constant mean"]


def count_table(rows: int) -> pd.DataFrame:
    """Daily counts for a hundred places, shuffled."""
    rng = np.random.default_rng(0)
    days = pd.date_range("1996-01-01", periods=rows // PLACES).strftime("%d/%m/%Y")
    index = pd.MultiIndex.from_product([days, [f"Place {n}" for n in range(PLACES)]], names=["date", "state"])
    return pd.DataFrame({"cases": rng.poisson(3, rows)}, index).sample(frac=1, random_state=0).reset_index()


def line_list(rows: int) -> pd.DataFrame:
    """A row for each case, over ten years."""
    rng = np.random.default_rng(0)
    return pd.DataFrame(
        {
            "case_id": [f"LF-{number}" for number in range(rows)],
            "onset_date": rng.choice(pd.date_range("2015-01-01", "2024-12-31").strftime("%d/%m/%Y"), rows),
            "state": rng.choice([f"Place {n}" for n in range(PLACES)], rows),
            "age": rng.integers(0, 90, rows),
            "sex": rng.choice(["F", "M"], rows),
            "outcome": rng.choice(["Alive", "Dead"], rows),
        }
    )


def cost_to_read(table: pd.DataFrame, traced: bool = False) -> float:
    """CPU seconds or, if `traced`, the peak of allocated memory in megabytes."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "cases.csv"
        table.to_csv(path, index=False)
        if traced:
            tracemalloc.start()
        start = time.process_time()
        read_cases(path)
        cost = tracemalloc.get_traced_memory()[1] / 1e6 if traced else time.process_time() - start
        tracemalloc.stop()
    return cost


def main() -> None:
    weekly = synthetic_cases("2019-12-30", 307, dispersion=4)
    start = time.perf_counter()
    forecast(weekly, 52)
    print(f"Fit 307 weeks and forecast 52: {time.perf_counter() - start:.1f} s")
    for name, make in {"a table of counts": count_table, "a line list": line_list}.items():
        small, large = (cost_to_read(make(rows)) for rows in (100_000, 1_000_000))
        print(f"Read {name} of 1,000,000 rows: {large:.1f} s ({large / small:.1f} times that of 100,000)")
    # Tracing is slow, so these lists are shorter.
    small, large = (cost_to_read(line_list(rows), traced=True) for rows in (20_000, 200_000))
    print(
        f"Memory for a line list of 200,000 rows: {large:.0f} MB ({large / small:.1f} times that of 20,000)"
    )


def period_scores(weekly: pd.Series, years: range) -> pd.DataFrame:
    means = scores(backtest(weekly, years), weekly)["mean"].unstack().loc[METHODS]
    later = means[["2 weeks", "3 weeks", "4 weeks"]].mean(axis=1)
    first = f"{years[0]} to {years[-1]}: whole season"
    return pd.DataFrame({first: means[SEASON], "1 week": means["1 week"], "2 to 4 weeks": later})


def write_scores() -> None:
    found = default_series()
    if found is None or not all((found.parent / source.name).is_file() for source in SOURCES):
        sys.exit("The scores need both national series. Run `make data`.")
    recent, older = (read_cases(found.parent / source.name).weekly for source in SOURCES)
    older = older.loc["2017-01-02":"2022-12-31"]
    table = pd.concat(
        [period_scores(recent, range(2023, 2026)), period_scores(older, range(2019, 2023))], axis=1
    )

    def cell(score: float, best: float) -> str:
        return "" if np.isnan(score) else f"**{score:.2f}**" if score == best else f"{score:.2f}"

    lines = [f"| Method | {' | '.join(table.columns)} |", "|---|" + "--:|" * table.shape[1]]
    lines += [f"| {name} | {' | '.join(map(cell, row, table.min()))} |" for name, row in table.iterrows()]
    text = MANUAL.read_text(encoding="utf-8")
    text = re.sub(
        r"(?s)(?<=<!-- scores -->).*(?=<!-- end of scores -->)", "\n\n" + "\n".join(lines) + "\n\n", text
    )
    MANUAL.write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    if "--scores" in sys.argv:
        write_scores()
    else:
        main()
