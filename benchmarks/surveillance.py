"""Time a fit and forecast of 307 weeks, and the reading of large case files. The data are synthetic.

With --reading, time only the reading, beside a release from git history.
With --scores, score the forecast on the two national series, and write the table in docs/case-data.md.
"""

import os
import re
import shutil
import subprocess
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
ROOT, RELEASE = Path(__file__).resolve().parents[1], "bd3b771"
MANUAL = ROOT / "docs" / "case-data.md"
TIMED_READ = """
import sys, time
from lassa_tools.surveillance.counts.cases import read_cases
start = time.process_time()
weekly = read_cases(sys.argv[1]).weekly
print(time.process_time() - start, weekly.sum())
"""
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


def timed_read(path: Path, checkout: Path) -> tuple[float, float]:
    """The CPU seconds that a checkout's reader takes, and the cases that it finds."""
    environment = os.environ | {"PYTHONPATH": str(checkout)}
    command = [sys.executable, "-c", TIMED_READ, str(path)]
    seconds, cases = subprocess.check_output(command, cwd=checkout, env=environment).split()
    return float(seconds), float(cases)


def megabytes_to_read(table: pd.DataFrame, path: Path) -> float:
    """The peak of allocated memory."""
    table.to_csv(path, index=False)
    tracemalloc.start()
    read_cases(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def time_reading(folder: Path) -> None:
    path, release = folder / "cases.csv", folder / RELEASE
    subprocess.run(["git", "archive", "-o", folder / "release.zip", RELEASE], cwd=ROOT, check=True)
    shutil.unpack_archive(folder / "release.zip", release)
    for name, make in {"a table of counts": count_table, "a line list": line_list}.items():
        make(100_000).to_csv(path, index=False)
        small, _ = timed_read(path, ROOT)
        make(1_000_000).to_csv(path, index=False)
        large, cases = timed_read(path, ROOT)
        released, released_cases = timed_read(path, release)
        if cases != released_cases:
            sys.exit(f"{RELEASE} finds {released_cases:,.0f} cases in {name}, and we find {cases:,.0f}.")
        print(
            f"Read {name} of 1,000,000 rows: {large:.1f} s ({large / released:.2f} times as long as "
            f"{RELEASE}, and {large / small:.1f} times as long as 100,000 rows)"
        )
    # Tracing is slow, so these lists are shorter.
    small, large = (megabytes_to_read(line_list(rows), path) for rows in (20_000, 200_000))
    print(
        f"Memory for a line list of 200,000 rows: {large:.0f} MB ({large / small:.1f} times that of 20,000)"
    )


def main() -> None:
    if "--reading" not in sys.argv:
        weekly = synthetic_cases("2019-12-30", 307, dispersion=4)
        start = time.perf_counter()
        forecast(weekly, 52)
        print(f"Fit 307 weeks and forecast 52: {time.perf_counter() - start:.1f} s")
    with tempfile.TemporaryDirectory() as folder:
        time_reading(Path(folder))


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
