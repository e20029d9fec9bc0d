"""Cost-effectiveness ratios of strategies."""

import numpy as np
import pandas as pd

from lassa_engine.errors import InputError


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
    if not np.isfinite(strategies.reindex(columns=["cost", "averted"]).to_numpy(float)).all():
        raise InputError("give each strategy a number in the columns 'cost' and 'averted'.")
    table = strategies.sort_values(["cost", "averted"], ascending=[True, False])
    cost, averted = (np.append(0.0, table[name]) for name in ("cost", "averted"))
    order, icer = np.lexsort([-averted, cost]), np.full(len(cost), np.nan)
    undominated = frontier = order[np.diff(np.maximum.accumulate(averted[order]), prepend=-np.inf) > 0]
    while (falls := np.diff(ratios := np.diff(cost[frontier]) / np.diff(averted[frontier])) < 0).any():
        frontier = np.delete(frontier, 1 + np.flatnonzero(falls))
    status = np.full(len(cost), "dominated", object)
    status[undominated], status[frontier], icer[frontier[1:]] = "extendedly dominated", "efficient", ratios
    acer = table["cost"] / table["averted"].where(table["averted"] > 0)
    return table.assign(ACER=acer, ICER=icer[1:], status=status[1:])
