"""Cost-effectiveness ratios of strategies."""

import itertools
from typing import NamedTuple

import numpy as np
import pandas as pd

from lassa_engine.errors import InputError


class _Option(NamedTuple):
    row: int | None  # the position in the table, since two rows may have the same label and numbers
    cost: float
    averted: float


_DOING_NOTHING = _Option(row=None, cost=0.0, averted=0.0)


def cost_effectiveness(strategies: pd.DataFrame) -> pd.DataFrame:
    """Rank strategies against each other and against doing nothing, which costs 0 and averts 0.

    ACER is cost/averted. ICER is the extra cost over the extra averted, from the last efficient strategy.
    One is dominated if another averts as much for no more, and extendedly dominated if a mix of two does
    better (Drummond et al. 2015, Methods for the Economic Evaluation of Health Care Programmes).

    Args:
        strategies: A row for each strategy, with the columns `cost` and `averted`.

    Returns:
        The table in order of cost, with the columns `ACER`, `ICER` and `status`.
    """
    numbers = strategies.reindex(columns=["cost", "averted"]).to_numpy(float)
    if not np.isfinite(numbers).all():
        raise InputError("give each strategy a number in the columns 'cost' and 'averted'.")
    table = strategies.sort_values(["cost", "averted"], ascending=[True, False])
    options = [
        _Option(row, cost, averted)
        for row, (cost, averted) in enumerate(table[["cost", "averted"]].to_numpy(float))
    ]

    undominated = _without_dominated([_DOING_NOTHING, *options])
    efficient = _without_extendedly_dominated(undominated)

    statuses = dict.fromkeys(options, "dominated")
    statuses |= dict.fromkeys(undominated, "extendedly dominated")
    statuses |= dict.fromkeys(efficient, "efficient")
    icers = {dearer: _icer(cheaper, dearer) for cheaper, dearer in itertools.pairwise(efficient)}
    averted_if_any = table["averted"].where(table["averted"] > 0)
    return table.assign(
        ACER=table["cost"] / averted_if_any,
        ICER=np.array([icers.get(option, np.nan) for option in options]),
        status=np.array([statuses[option] for option in options], dtype=object),
    )


def _icer(cheaper: _Option, dearer: _Option) -> float:
    """The incremental cost-effectiveness ratio."""
    return (dearer.cost - cheaper.cost) / (dearer.averted - cheaper.averted)


def _without_dominated(options: list[_Option]) -> list[_Option]:
    """List the options in order of cost, and strike out each that averts no more than one above it."""
    kept: list[_Option] = []
    for option in sorted(options, key=lambda option: (option.cost, -option.averted)):
        if not kept or option.averted > kept[-1].averted:
            kept.append(option)
    return kept


def _without_extendedly_dominated(undominated: list[_Option]) -> list[_Option]:
    """Strike out each option whose ICER is higher than that of the next, until the ICERs never fall."""
    kept: list[_Option] = []
    for following in undominated:
        while len(kept) >= 2 and _icer(kept[-2], kept[-1]) > _icer(kept[-1], following):
            kept.pop()
        kept.append(following)
    return kept
