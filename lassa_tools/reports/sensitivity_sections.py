"""The sections on sensitivity that a paper and a user's own model both get."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

import lassa_core as lc
import lassa_tools as lt
from lassa_engine.errors import AnalysisError
from lassa_engine.model.model import Model
from lassa_engine.numerics.blocks import block_states
from lassa_engine.numerics.counting import counted_states
from lassa_engine.numerics.seasons import is_periodic
from lassa_tools.ensembles import PEAK
from lassa_tools.notebook.page import Page
from lassa_tools.plots import bar_plots, model_plots
from lassa_tools.plots.style import math
from lassa_tools.reports.sections import axis_label, explained, listed, r0_label, rounded

if TYPE_CHECKING:  # it takes seconds to import, which a notebook's first figure should not wait for
    from lassa_tools.ensembles.global_sensitivity import GlobalSensitivity

_CONSTANT = "R0 is 0 or depends on no parameter, so it has no sensitivity indices and no map."
_MOST_BARS = 20
_MOST_ROWS = 12
_MAP_POINTS = 41
_PERIODIC_MAP_POINTS = 15  # each costs a thousand times as much


def leading(indices: pd.Series, count: int) -> list[str]:
    """The names with the largest indices in size; ties keep their order."""
    sizes = indices.abs().round(8)
    return list(sizes[sizes > 0].sort_values(ascending=False, kind="stable").index[:count])


def local(
    page: Page,
    model: Model,
    block: str | None = None,
    beside: Mapping[str, pd.Series] | None = None,
    indices: pd.Series | None = None,
    note: str = "",
) -> None:
    """A bar chart of the `indices` of R0 (computed here if not given), with other versions `beside`.

    `note` ends the caption.
    """
    with explained(page):
        own = lc.elasticities(model, block=block) if indices is None else indices
        versions = {**(beside or {}), "From the equations": own}
        label, blocks = r0_label(model, block), block_states(model)
        if block is None and not beside and 1 < len(blocks) <= 4:
            versions = {f"Block with {first}": lc.elasticities(model, block=first) for first, *_ in blocks}
            label = "each block's number"
        table = pd.DataFrame(versions).reindex(list(model.parameters)).rename_axis("parameter")
        names = leading(table.abs().max(axis=1), _MOST_BARS)
        if not names:
            raise AnalysisError(_CONSTANT)
        caption = (
            f"**Sensitivity indices of {label}:** its change in per cent for a rise of 1% in "
            f"one parameter. Up to {_MOST_BARS} parameters with an index other than 0 are shown."
        )
        if model.derived:
            caption += " A value that is worked out from a parameter changes with it."
        if note:
            caption += f" {note}"
        page.figure("extra_sensitivity", bar_plots.sensitivity_bars(table.loc[names]), table, caption)


def r0_map(page: Page, model: Model, names: Sequence[str] = (), block: str | None = None) -> None:
    """R0 over two parameters, by default the two that move it most, on axes that reach R0 = 1."""
    with explained(page):
        names = list(names) or leading(
            lc.elasticities(model, block=block).drop(list(model.derived), errors="ignore"), 2
        )
        if len(names) < 2:
            raise AnalysisError("a map needs two parameters that change R0." if names else _CONSTANT)
        (x, x_log), (y, y_log) = (_axis(model, name, block) for name in names)
        samples = pd.MultiIndex.from_product([x, y], names=names).to_frame(index=False)
        numbers = lc.r0_many(model, samples, block)
        if not np.isfinite(numbers).any() or np.nanmin(numbers) == np.nanmax(numbers):
            raise AnalysisError("R0 does not vary over this map.")
        grid = pd.DataFrame(numbers.reshape(len(x), len(y)).T, y, x)
        label = r0_label(model, block)
        labels = [*(axis_label(model, name) for name in names), label]
        figure = model_plots.r0_map(
            grid, [model.values[name] for name in names], labels, "x" * x_log + "y" * y_log
        )
        line = (
            "The line is where it equals 1."
            if np.nanmin(numbers) < 1 < np.nanmax(numbers)
            else "It is nowhere 1."
        )
        caption = f"**{label} over {math(names[0])} and {math(names[1])}.** {line}"
        page.figure(
            "extra_r0_map", figure, pd.concat([samples, pd.Series(numbers, name="r0")], axis=1), caption
        )


def _axis(model: Model, name: str, block: str | None) -> tuple[np.ndarray, bool]:
    """Values of a parameter, and whether they are spaced logarithmically."""
    parameter = model.parameters[name]
    points = _PERIODIC_MAP_POINTS if is_periodic(model.system) else _MAP_POINTS
    if parameter.is_fraction:
        return np.linspace(0, 1, points), False
    value = abs(parameter.value) or 1.0
    low, high = sorted((value, lc.critical_value(model, name, block) or value))
    if high > 25 * low:
        return np.geomspace(low / 5, 3 * high, points), True
    return np.linspace(low / 5, max(2 * value, 1.5 * high), points), False


def overall(
    page: Page,
    model: Model,
    until: float,
    block: str | None = None,
    ranking: Sequence[str] = (),
    ranked_by: str = "The paper",
    note: str = "",
) -> None:
    """PRCC and Sobol indices of R0 and of a simulation.

    `ranking` is what `ranked_by` puts first, and `note` ends the caption.
    """
    results, seed = [], page.values["seed"]
    with explained(page):
        results.append(
            lt.global_sensitivity(model, block=block, samples=_samples(page, model, "r0_samples"), seed=seed)
        )
    with explained(page):
        # Peaks of stiff models come early, so the times are dense near 0.
        times = until * np.linspace(0, 1, 1001 if model.system.varies_in_time else 101) ** 2
        results.append(
            lt.global_sensitivity(
                model, times, block=block, samples=_samples(page, model, "run_samples"), seed=seed
            )
        )
    if not results:
        return
    table = pd.concat([result.table for result in results]).round(6)
    names = leading(table["total"].groupby("parameter", sort=False).max(), _MOST_ROWS)
    if not names:
        page.say("*No parameter changes these outcomes.*")
        return
    peak = "highest number infected" if any(result.still_rising for result in results) else PEAK
    caption = (
        f"**Global sensitivity,** with 95% intervals, of the {len(names)} parameters that matter most. Each "
        "parameter is uniform over its stated range, or within 25% of its value. The partial rank "
        "correlation says in which direction, and how steadily, a parameter moves an outcome. The total "
        "Sobol index is the share of the outcome's variance in which it has a part. The CSV file also has "
        f"the first-order index, the share that it explains alone. The {peak} and the cumulative infections "
        f"count {listed(counted_states(model, block))} up to time {rounded(until)}. {_limits(results, peak)}"
    )
    if block is not None:
        caption += f" $R_0$ here is the {r0_label(model, block)}."
    shown = table.rename(index={PEAK: peak}, level="outcome")
    if constant := [name for name, part in shown.groupby("outcome") if part["total"].isna().all()]:
        caption += f" No parameter changes the {' or the '.join(constant)}."
    if note:
        caption += f" {note}"
    page.figure("extra_global_sensitivity", bar_plots.global_indices(table, names, peak), table, caption)
    if ranking and "R0" in table.index and "R0" not in results[0].too_wide:
        totals = table.loc["R0"]
        first = leading(totals["total"], len(ranking))
        # A ranking is overturned only by a parameter whose whole interval lies above one that it names.
        above = totals.drop(list(ranking))["total_low"] > totals.loc[list(ranking), "total_high"].min()
        verdict = "does not survive" if above.any() else "survives, within the intervals"
        page.say(
            f"{ranked_by} puts {listed(ranking)} first. By the total Sobol index of "
            f"{r0_label(model, block)}, the "
            f"first are {listed(first)}: **that ranking {verdict}**."
        )


def _samples(page: Page, model: Model, name: str) -> int | None:
    """Rates that vary are dear to follow, so the notebook's default gives way to a number that suits them."""
    chosen = page.values[name]
    return None if model.system.varies_in_time and chosen == page.settings.literals.get(name) else chosen


def _limits(results: Sequence["GlobalSensitivity"], peak: str) -> str:
    """What a reader must know before trusting the indices."""
    runs, failed = sum(result.runs for result in results), sum(result.failed for result in results)
    sentences = [f"Of {runs:,} runs, {failed:,} failed."]
    for result in results:
        if result.still_rising:
            sentences.append(
                f"In {result.still_rising:,} of the {result.runs:,} simulations the infected reach no peak "
                f"in that time, so their last number counts (in the CSV file, as `{PEAK}`)."
            )
        if wide := result.too_wide:
            outcomes = " and ".join(
                {"R0": "$R_0$", PEAK: f"the {peak}"}.get(name, f"the {name}") for name in wide
            )
            sentences.append(
                f"**The Sobol intervals of {outcomes} are up to {max(wide.values()):.2g} wide, too wide to "
                f"rank the parameters by.** More `{'r0' if 'R0' in wide else 'run'}_samples` narrow them."
            )
    if held := dict.fromkeys(name for result in results for name in result.held):
        sentences.append(f"Dates, phases and periods are held at their values: {listed(held)}.")
    return " ".join(sentences)
