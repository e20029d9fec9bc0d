"""A fit in a few sentences and one table, for the terminal and for a page."""

import pandas as pd

from lassa_tools.surveillance.fits.fitting import Fit
from lassa_tools.surveillance.fits.profiles import Profile
from lassa_tools.surveillance.fits.walks import Limit
from lassa_tools.text import joined, rounded


def what_was_fitted(fitted: Fit) -> str:
    reported = fitted.weekly.dropna()
    incidence = fitted.incidence
    case = "a new infection into" if incidence.entering is None else "anyone who enters"
    expected = round(fitted.expected[reported.index].sum())
    return (
        f"The fit is to {len(reported):,} reported weeks, from {reported.index[0]:%Y-%m-%d} to "
        f"{reported.index[-1]:%Y-%m-%d}, and t = 0 is {incidence.start:%Y-%m-%d}. A case is {case} "
        f"{joined(incidence.entered, 'or')}. The fit expects {rounded(expected)} cases, and "
        f"{rounded(reported.sum())} were reported. Its log-likelihood is {fitted.log_likelihood:.2f}, and "
        f"its AIC {fitted.aic:.1f}."
    )


def estimates_table(fitted: Fit) -> pd.DataFrame:
    """The free values and R0, with a remark on each row that the counts alone did not settle."""
    table = pd.concat([fitted.estimates, fitted.r0]).rename_axis("name")
    remarks = [_remark(fitted.profiles[name]) for name in table.index]
    return table.assign(remark=remarks) if any(remarks) else table


def _remark(profile: Profile) -> str:
    if profile.is_assumed:
        return "assumed, not estimated"
    remarks = []
    for side, end in (("lower", profile.low), ("upper", profile.high)):
        if end.limit is Limit.BOUNDS:
            remarks.append(f"no {side} limit")
        elif end.limit is Limit.FAILURE:
            remarks.append(f"{side} end not found")
        elif end.held_by:
            remarks.append(f"{side} end rests on a bound")
    return "; ".join(remarks)
