"""The section on global sensitivity as released notebooks call it, with its samples taken from the page."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from lassa_engine.model.model import Model
from lassa_tools.reports import sensitivity_sections
from lassa_tools.reports.sections import r0_label
from lassa_tools.text import listed

if TYPE_CHECKING:
    from lassa_tools.ensembles.global_sensitivity import GlobalSensitivity
    from lassa_tools.released.pages import Page


def overall(
    page: "Page",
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
    results = sensitivity_sections.sampled(
        page,
        model,
        until,
        block,
        r0_samples=_samples(page, model, "r0_samples"),
        run_samples=_samples(page, model, "run_samples"),
        seed=page.values["seed"],
    )
    sensitivity_sections.show_overall(page, model, results, until, block, note)
    if ranking and results and _ranks_by_r0(results[0]):
        page.say(_judged(ranking, ranked_by, results[0], r0_label(model, block)))


def _ranks_by_r0(result: "GlobalSensitivity") -> bool:
    if "R0" not in result.table.index or "R0" in result.too_wide:
        return False
    return bool(result.table.loc["R0", "total"].any())


def _samples(page: "Page", model: Model, name: str) -> int:
    """Rates that vary are dear to follow, so the notebook's default gives way to a number that suits them."""
    chosen = page.values[name]
    return 0 if model.system.varies_in_time and chosen == page.settings.literals.get(name) else chosen


def _judged(ranking: Sequence[str], ranked_by: str, result: "GlobalSensitivity", label: str) -> str:
    totals = result.table.loc["R0"].round(sensitivity_sections.INDEX_DECIMALS)
    first = sensitivity_sections.leading(totals["total"], len(ranking))
    # A ranking is overturned only by a parameter whose whole interval lies above one that it names.
    weakest = totals.loc[list(ranking), "total_high"].min()
    is_overturned = (totals.drop(list(ranking))["total_low"] > weakest).any()
    verdict = "does not survive" if is_overturned else "survives, within the intervals"
    return (
        f"{ranked_by} puts {listed(ranking)} first. By the total Sobol index of {label}, the "
        f"first are {listed(first)}: **that ranking {verdict}**."
    )
