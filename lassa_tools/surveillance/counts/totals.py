"""Judge from the counts whether a row is the total of the others."""

import numpy as np
import pandas as pd

from lassa_tools.surveillance.counts.labels import is_surely_total, names_nation

_CLOSE = 0.1  # as a share of the parts' sum: late reports and slips of the pen
_FAR, _FAR_CASES = 0.5, 5  # off by over this share and this many cases, one of the two is wrong


def is_close(total: pd.Series, parts: pd.Series) -> pd.Series:
    return (total - parts).abs() <= np.maximum(1, _CLOSE * parts)


def is_borne_out(label: str, total: pd.Series, parts: pd.Series, lacks_parts: pd.Series) -> bool:
    """Whether the rows with this label are the total. Each series has a value for each period."""
    compared = total + parts > 0
    if not compared.any():
        return True
    total, parts = total[compared], parts[compared]
    is_sure = is_surely_total(label)
    # A nation has parts that a file need not list.
    has_more_parts = (total > parts) & (lacks_parts[compared] | (is_sure and names_nation(label)))
    fits = is_close(total, parts) | has_more_parts
    if not is_sure:
        return bool(fits.all() and (total == parts).mean() > 0.5)
    is_far = ~fits & ((total - parts).abs() > np.maximum(_FAR_CASES, _FAR * parts))
    return bool(fits.mean() >= 0.5 and not is_far.any())
