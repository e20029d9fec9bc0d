"""The sections on sensitivity: the indices of R0, its map over two parameters, and the global indices."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

import lassa_core as lc
import lassa_tools as lt
from lassa_engine.errors import AnalysisError
from lassa_engine.model.model import Model
from lassa_engine.numerics import scans
from lassa_engine.numerics.blocks import block_states
from lassa_engine.numerics.counting import counted_states
from lassa_engine.numerics.seasons import is_periodic
from lassa_tools.ensembles import PEAK
from lassa_tools.notebook import checks
from lassa_tools.notebook.page import Page
from lassa_tools.plots import bar_plots, model_plots
from lassa_tools.reports.sections import axis_label, explained, r0_label
from lassa_tools.text import joined, listed, math, rounded

if TYPE_CHECKING:  # it takes seconds to import, which a notebook's first figure should not wait for
    from lassa_tools.ensembles.global_sensitivity import GlobalSensitivity

INDEX_DECIMALS = 6  # of a saved global index

_CONSTANT = "R0 is 0 or depends on no parameter, so it has no sensitivity indices and no map."
_TIE_DECIMALS = 8  # indices that agree this far differ only by rounding
_MOST_BARS = 20
_MOST_BLOCKS = 4  # the bars have so many hatchings
_MOST_ROWS = 12
_MAP_POINTS = 41
_PERIODIC_MAP_POINTS = 15  # each costs a thousand times as much
_WIDEST_LINEAR_AXIS = 25  # as the ratio between the value in use and the one at which R0 is 1
# More samples give narrower intervals and take longer. A simulation costs far more than an R0.
_USUAL_R0_SAMPLES = 1024
_USUAL_RUN_SAMPLES = 128
_RUN_POINTS = 101
_RUN_POINTS_IF_VARYING = 1001  # rates that vary can give narrow peaks at any time


def leading(indices: pd.Series, count: int) -> list[str]:
    """The names with the largest indices in size; ties keep their order."""
    sizes = indices.abs().round(_TIE_DECIMALS)
    largest_first = sizes[sizes > 0].sort_values(ascending=False, kind="stable")
    return list(largest_first.index[:count])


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
        label = r0_label(model, block)
        blocks = block_states(model)
        if block is None and not beside and 1 < len(blocks) <= _MOST_BLOCKS:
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
        names = list(names) or _most_sensitive_pair(model, block)
        if len(names) < 2:
            raise AnalysisError("a map needs two parameters that change R0." if names else _CONSTANT)
        x_name, y_name = names
        x, x_is_log = _axis(model, x_name, block)
        y, y_is_log = _axis(model, y_name, block)

        samples = pd.MultiIndex.from_product([x, y], names=names).to_frame(index=False)
        numbers = lc.r0_many(model, samples, block)
        if not np.isfinite(numbers).any() or np.nanmin(numbers) == np.nanmax(numbers):
            raise AnalysisError("R0 does not vary over this map.")

        label = r0_label(model, block)
        grid = pd.DataFrame(numbers.reshape(len(x), len(y)).T, y, x)
        in_use = [model.values[x_name], model.values[y_name]]
        labels = [axis_label(model, x_name), axis_label(model, y_name), label]
        log_axes = ("x" if x_is_log else "") + ("y" if y_is_log else "")
        figure = model_plots.r0_map(grid, in_use, labels, log_axes)

        passes_1 = np.nanmin(numbers) < 1 < np.nanmax(numbers)
        line = "The line is where it equals 1." if passes_1 else "It is nowhere 1."
        caption = f"**{label} over {math(x_name)} and {math(y_name)}.** {line}"
        table = pd.concat([samples, pd.Series(numbers, name="r0")], axis=1)
        page.figure("extra_r0_map", figure, table, caption)


def _most_sensitive_pair(model: Model, block: str | None) -> list[str]:
    indices = lc.elasticities(model, block=block)
    return leading(indices.drop(list(model.derived), errors="ignore"), 2)


def _axis(model: Model, name: str, block: str | None) -> tuple[np.ndarray, bool]:
    """Values of a parameter, and whether they are spaced logarithmically.

    They hold its value in use and the one at which R0 is 1, with room on either side.
    """
    parameter = model.parameters[name]
    points = _PERIODIC_MAP_POINTS if is_periodic(model.system) else _MAP_POINTS
    if parameter.is_fraction:
        return np.linspace(0, 1, points), False
    if parameter.allows(np.array(-1.0)):
        return scans.around_both(parameter.value, lc.critical_value(model, name, block), points), False
    value = parameter.value or 1.0
    critical = lc.critical_value(model, name, block) or value
    low, high = sorted((value, critical))
    if high > _WIDEST_LINEAR_AXIS * low:
        return np.geomspace(low / 5, 3 * high, points), True
    return np.linspace(low / 5, max(2 * value, 1.5 * high), points), False


def overall(
    page: Page,
    model: Model,
    until: float,
    block: str | None = None,
    *,
    r0_samples: int,
    run_samples: int,
    seed: int,
    note: str = "",
) -> None:
    """PRCC and Sobol indices of R0 and of a simulation up to `until`.

    A number of samples that is 0 takes as many as suit the model. `note` ends the caption.
    """
    results = sampled(page, model, until, block, r0_samples=r0_samples, run_samples=run_samples, seed=seed)
    show_overall(page, model, results, until, block, note)


def sampled(
    page: Page, model: Model, until: float, block: str | None, *, r0_samples: int, run_samples: int, seed: int
) -> list["GlobalSensitivity"]:
    """The indices of R0 and those of a simulation. The page says why, if the model lacks either."""
    checks.require(checks.sample_size_or_0, r0_samples=r0_samples, run_samples=run_samples)
    checks.require(checks.seed, seed=seed)
    results = []
    with explained(page):
        samples = r0_samples or _suited(model, _USUAL_R0_SAMPLES)
        results.append(lt.global_sensitivity(model, block=block, samples=samples, seed=seed))
    with explained(page):
        samples = run_samples or _suited(model, _USUAL_RUN_SAMPLES)
        times = _run_times(model, until)
        results.append(lt.global_sensitivity(model, times, block=block, samples=samples, seed=seed))
    return results


def show_overall(
    page: Page,
    model: Model,
    results: Sequence["GlobalSensitivity"],
    until: float,
    block: str | None,
    note: str,
) -> None:
    if not results:
        return
    table = pd.concat([result.table for result in results]).round(INDEX_DECIMALS)
    names = leading(table["total"].groupby("parameter", sort=False).max(), _MOST_ROWS)
    if not names:
        page.say("*No parameter changes these outcomes.*")
        return

    peak = "highest number infected" if any(result.still_rising for result in results) else PEAK
    sentences = [
        f"**Global sensitivity,** with 95% intervals, of the {len(names)} parameters that matter most. Each "
        "parameter is uniform over its stated range, or within 25% of its value. The partial rank "
        "correlation says in which direction, and how steadily, a parameter moves an outcome. The total "
        "Sobol index is the share of the outcome's variance in which it has a part. The CSV file also has "
        f"the first-order index, the share that it explains alone. The {peak} and the cumulative infections "
        f"count {listed(counted_states(model, block))} up to time {rounded(until)}.",
        *_limits(results, peak),
    ]
    if block is not None:
        sentences.append(f"$R_0$ here is the {r0_label(model, block)}.")
    constant = _constant_outcomes(table.rename(index={PEAK: peak}, level="outcome"))
    if constant:
        sentences.append(f"No parameter changes {joined([f'the {name}' for name in constant], 'or')}.")
    if note:
        sentences.append(note)
    figure = bar_plots.global_indices(table, names, peak)
    page.figure("extra_global_sensitivity", figure, table, " ".join(sentences))


def _suited(model: Model, usual: int) -> int | None:
    """Rates that vary are dear to follow, so `global_sensitivity` then chooses what it can afford."""
    return None if model.system.varies_in_time else usual


def _run_times(model: Model, until: float) -> np.ndarray:
    """Peaks of stiff models come early, so the times are dense near 0."""
    points = _RUN_POINTS_IF_VARYING if model.system.varies_in_time else _RUN_POINTS
    return until * np.linspace(0, 1, points) ** 2


def _constant_outcomes(table: pd.DataFrame) -> list[str]:
    return [str(outcome) for outcome, rows in table.groupby("outcome") if rows["total"].isna().all()]


def _limits(results: Sequence["GlobalSensitivity"], peak: str) -> list[str]:
    """What a reader must know before trusting the indices."""
    runs = sum(result.runs for result in results)
    failed = sum(result.failed for result in results)
    sentences = [f"Of {runs:,} runs, {failed:,} failed."]
    for result in results:
        if result.still_rising:
            sentences.append(
                f"In {result.still_rising:,} of the {result.runs:,} simulations the infected reach no peak "
                f"in that time, so their last number counts (in the CSV file, as `{PEAK}`)."
            )
        if result.too_wide:
            sentences.append(_too_wide(result.too_wide, peak))
    held = dict.fromkeys(name for result in results for name in result.held)
    if held:
        sentences.append(f"Dates, phases and periods are held at their values: {listed(held)}.")
    return sentences


def _too_wide(widths: Mapping[str, float], peak: str) -> str:
    wording = {"R0": "$R_0$", PEAK: f"the {peak}"}
    outcomes = joined(wording.get(name, f"the {name}") for name in widths)
    remedy = "r0_samples" if "R0" in widths else "run_samples"
    return (
        f"**The Sobol intervals of {outcomes} are up to {max(widths.values()):.2g} wide, too wide to "
        f"rank the parameters by.** More `{remedy}` narrow them."
    )
