"""Fit any model to weekly counts by maximum likelihood, with negative binomial errors."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from scipy import stats
from tqdm import tqdm

from lassa_core.analysis.threshold import r0
from lassa_engine.errors import AnalysisError, InputError
from lassa_engine.model.model import Model
from lassa_tools.surveillance.fits.checks import beats_a_constant, fit_warnings
from lassa_tools.surveillance.fits.hosts import host_notes
from lassa_tools.surveillance.fits.incidence import REPORTING, Incidence
from lassa_tools.surveillance.fits.intervals import Box, cautions, covariance, persistence
from lassa_tools.surveillance.fits.likelihood import akaike, count_quantiles, deviance_residuals
from lassa_tools.surveillance.fits.problem import Problem
from lassa_tools.surveillance.fits.profiles import (
    CUT_OFF,
    Profile,
    as_table,
    better_fit,
    limit_notes,
    profiles,
)
from lassa_tools.surveillance.fits.quantities import WHOLE_R0, Quantity, free_values, reproduction
from lassa_tools.surveillance.fits.search import Means, Summit, climb_from_each, starting_points
from lassa_tools.surveillance.fits.walks import Walker

_AS_GOOD = 2  # a loss in log-likelihood, which is about what a 95% interval spans
_BAND = (0.05, 0.95)
_MOST_RESTARTS = 4  # of the profiles, each from a better fit that they found
_SECONDS_BEFORE_PROGRESS = 1  # a shorter fit shows none
_UNPROFILED = "The intervals are only a normal approximation. For profiles and R0, give profile=True."
_UNSETTLED = "The search stopped before it settled. Try more starts or narrower bounds."


@dataclass(frozen=True, eq=False)
class Fit:
    """What `fit` found.

    Attributes:
        incidence: The model as it was given, and how its cases are counted.
        estimates: By free value, the columns estimate, low and high, which are a 95% interval.
        expected: The fitted mean of each week.
        dispersion: The fitted k of the variance m + m²/k.
        log_likelihood: At the estimates.
        notes: The `warnings`, and then what the counts leave open.
        box: The bounds.
        covariance: Of the normal approximation, in the box's coordinates.
        weekly: The counts.
        residuals: Each week's deviance residual, which is above 0 where the count exceeds the mean.
        weeks_per_error: How many weeks make one independent error. It is above 1 if errors run in streaks.
        warnings: The reasons not to take the fit at face value.
        r0: As `estimates`, for the whole model and then each block. None without profiles, or without an R0.
        profiles: The profile behind each row of `estimates` and `r0`.
    """

    incidence: Incidence
    estimates: pd.DataFrame
    expected: pd.Series
    dispersion: float
    log_likelihood: float
    notes: tuple[str, ...]
    box: Box
    covariance: np.ndarray
    weekly: pd.Series = field(default_factory=pd.Series)
    residuals: pd.Series = field(default_factory=pd.Series)
    weeks_per_error: float = 1.0
    warnings: tuple[str, ...] = ()
    r0: pd.DataFrame | None = None
    profiles: Mapping[str, Profile] = field(default_factory=dict)

    @property
    def model(self) -> Model:
        """The model with the fitted values, which are marked as fitted."""
        values = self.estimates["estimate"].drop(REPORTING, errors="ignore")
        first, last = self.expected.index[[0, -1]]
        source = f"Case counts of the weeks from {first:%Y-%m-%d} to {last:%Y-%m-%d}"
        return self.incidence.model.with_estimates(values.to_dict(), source)

    @property
    def aic(self) -> float:
        """Akaike's information criterion. Of two fits to one series, the lower is the better."""
        return akaike(self.log_likelihood, free=len(self.estimates))

    @property
    def cut_off(self) -> float:
        """The fall in log-likelihood at the ends of a profile's interval."""
        return CUT_OFF * self.weeks_per_error

    def band(self) -> pd.DataFrame:
        """The fitted mean, and the range that holds 90% of the counts around it."""
        log_mean = np.log(self.expected.to_numpy())
        low, high = count_quantiles(np.array(_BAND), log_mean, spread=0.0, k=self.dispersion).T
        return self.expected.to_frame().assign(low=low, high=high)

    def cumulative_band(self) -> pd.DataFrame:
        """As `band`, for the running total of the reported weeks.

        A total is taken as negative binomial, with its weeks' variances added up and scaled for streaks.
        """
        means = self.expected[self.weekly.notna()]
        total = means.cumsum()
        beyond_poisson = self.weeks_per_error * (means**2).cumsum() / self.dispersion
        beyond_poisson += (self.weeks_per_error - 1) * total
        k = total**2 / beyond_poisson
        low, high = (stats.nbinom.ppf(level, k, k / (k + total)) for level in _BAND)
        return total.to_frame().assign(low=low, high=high)

    def draws(self, count: int, seed: int = 0) -> pd.DataFrame:
        """Values of the free parameters, from a normal approximation to the likelihood around its peak.

        They are kept within their bounds. The approximation is good only where the counts fix every value
        well. Elsewhere an interval made from the draws is too narrow: use `estimates` and `r0`.
        """
        centre = self.box.position(self.estimates["estimate"].to_numpy())
        rng = np.random.default_rng(seed)
        positions = rng.multivariate_normal(centre, self.covariance, count, method="cholesky")
        return self.box.values(positions)


def fit(
    model: Model,
    weekly: pd.Series,
    free: Mapping[str, tuple[float, float]] | None = None,
    *,
    entering: Sequence[str] | None = None,
    reporting: tuple[float, float] | None = None,
    time_unit: str | None = None,
    start: str | pd.Timestamp | None = None,
    yearly_from: float | None = None,
    starts: int = 3,
    seed: int = 0,
    profile: bool | None = None,
    progress: bool = False,
) -> Fit:
    """Fit a model to weekly counts by maximum likelihood, with intervals for each free value and for R0.

    A count is negative binomial around the model's cases m in its week, with the variance m + m²/k. The
    dispersion k is fitted too. A 95% interval runs from the least to the greatest value that is within 1.92
    of the best log-likelihood, with all else fitted again: this is the profile likelihood.

    Args:
        model: The model to fit. Its [fit] table gives the defaults of `free`, `entering` and `reporting`.
        weekly: Counts by week, such as `read_cases(file).weekly`. Unreported weeks are left out.
        free: The (low, high) of each parameter or initial value to estimate.
        entering: A case is anyone who enters these states. The default is a new infection of the model's
            `cases`, or else of its first population.
        reporting: Bounds for a fitted number of reported cases for each of the model's. Without it, that
            number is 1.
        time_unit: Overrides the model's own.
        start: The date of t = 0. The default is the first week's.
        yearly_from: The model's year from this day on stands for every year, which is much faster for one
            that settles into a cycle.
        starts: How many searches to run.
        seed: Picks their starting points.
        profile: False is many times faster. It gives no R0, and intervals from Fisher's information
            (McCullagh and Nelder 1989), which hold only where the counts fix every value well. The default
            is True, unless the fit is no better than a constant, whose flat profiles take long to follow.
        progress: Whether a long fit shows its progress on standard error.

    Returns:
        The estimates, R0, the fitted curve, and notes on what the counts leave open.
    """
    problem = Problem.checked(model, weekly, free, entering, reporting, time_unit, start, yearly_from)
    if not isinstance(starts, int) or starts < 1:
        raise InputError(f"starts is {starts!r}. Use a whole number from 1 up.")

    with tqdm(
        desc="fit: searching",
        bar_format="{desc} [{elapsed}]",
        disable=not progress,
        delay=_SECONDS_BEFORE_PROGRESS,
        mininterval=_SECONDS_BEFORE_PROGRESS,
        leave=False,
    ) as bar:

        def means(positions: np.ndarray) -> np.ndarray:
            bar.update()
            return problem.reported_means(positions)

        def announce(stage: str) -> None:
            bar.set_description_str(f"fit: {stage}", refresh=False)

        positions = starting_points(model, problem.box, means, problem.counts, starts, seed)
        summits = climb_from_each(positions, means, problem.counts)
        if profile:
            return _with_profiles(problem, summits, means, announce)

        quick = _best_of(problem, summits, profiled=False)
        if profile is not None:
            return quick
        if beats_a_constant(
            problem.counts, quick.log_likelihood, len(quick.estimates), quick.weeks_per_error
        ):
            return _with_profiles(problem, summits, means, announce)
        return replace(quick, notes=(*quick.notes, _UNPROFILED))


def _best_of(problem: Problem, summits: Sequence[Summit], profiled: bool) -> Fit:
    """The fit at the highest summit, with the normal approximation. Its notes suit a fit to be `profiled`."""
    box, weekly = problem.box, problem.weekly
    best = _highest(summits)
    rivals = [summit.position for summit in summits if summit.log_likelihood > best.log_likelihood - _AS_GOOD]

    residuals = _residuals(weekly, best)
    weeks_per_error = persistence(residuals)
    information = _fisher_information(best) / weeks_per_error
    position_covariance = covariance(information)

    warnings = fit_warnings(problem, best, weeks_per_error)
    notes, is_unfixed = cautions(box.names, best.position, information, rivals, profiled)
    if weeks_per_error > 1:
        widening = f"{'about ' if profiled else ''}{weeks_per_error**0.5:.1f}"
        notes.append(f"The errors run in streaks, so the intervals are widened {widening} times.")
    if not best.settled:
        notes.append(_UNSETTLED)

    (expected,) = problem.means(best.position[None])
    return Fit(
        incidence=problem.incidence,
        estimates=_estimates(box, best.position, position_covariance, is_unfixed),
        expected=pd.Series(expected, weekly.index, name="expected"),
        dispersion=best.dispersion,
        log_likelihood=best.log_likelihood,
        notes=(*warnings, *host_notes(problem.incidence), *notes),
        box=box,
        covariance=position_covariance,
        weekly=weekly,
        residuals=residuals,
        weeks_per_error=weeks_per_error,
        warnings=tuple(warnings),
    )


def _highest(summits: Sequence[Summit]) -> Summit:
    return max(summits, key=lambda summit: summit.log_likelihood)


def _with_profiles(
    problem: Problem, summits: list[Summit], means: Means, announce: Callable[[str], None]
) -> Fit:
    """The fit with profile intervals. A profile may meet a better fit, and then they start again from it."""
    for restarts_left in range(_MOST_RESTARTS, -1, -1):
        fitted = _best_of(problem, summits, profiled=True)
        numbers, notes = _reproduction_numbers(problem, fitted.model)
        walker = Walker(means, problem.counts, _highest(summits), fitted.covariance, fitted.cut_off)
        for summit in summits:
            walker.keep(summit)
        found = profiles(walker, [*free_values(problem), *numbers], announce, restarts_left > 0)
        better = better_fit(walker)
        if better is None or not restarts_left:
            break
        summits = [*summits, better, *climb_from_each(better.position[None], means, problem.counts)]

    if better:
        notes.append(_UNSETTLED)
    r0_names = sorted((number.name for number in numbers), key=lambda name: name != WHOLE_R0)
    warnings = (*fitted.warnings, *_if_assumed([name for name in r0_names if found[name].is_assumed]))
    return replace(
        fitted,
        estimates=as_table(found, problem.box.names),
        r0=as_table(found, r0_names) if numbers else None,
        profiles=found,
        warnings=warnings,
        notes=tuple(dict.fromkeys([*warnings, *fitted.notes, *limit_notes(found), *notes])),
    )


def _reproduction_numbers(problem: Problem, fitted: Model) -> tuple[list[Quantity], list[str]]:
    """Those that the fitted model has, and what is to be said of them."""
    try:
        r0(fitted)
    except AnalysisError as error:
        return [], [f"No R0 is given: {error}"]
    is_of_one_time = fitted.system.varies_in_time and not fitted.period
    return reproduction(problem), ["The rates vary in time, and R0 is for those at t = 0."] * is_of_one_time


def _if_assumed(names: Sequence[str]) -> list[str]:
    if not names:
        return []
    subject, verb = ("it", "was") if len(names) == 1 else ("they", "were")
    return [
        f"No free value moves {' or '.join(names)} in this fit, so {subject} {verb} assumed, and not "
        "estimated from the counts."
    ]


def _residuals(weekly: pd.Series, summit: Summit) -> pd.Series:
    """The deviance residual of each week, or NaN, so that only true neighbours lie side by side."""
    reported = weekly.dropna()
    mean_over_count, _ = deviance_residuals(reported.to_numpy(), summit.tangent.mean, summit.dispersion)
    return pd.Series(-mean_over_count, reported.index, name="residual").reindex(weekly.index)


def _fisher_information(summit: Summit) -> np.ndarray:
    """Gᵀ W G, where G is the gradient of log m, and a week's weight is m² over its variance."""
    mean, log_gradient = summit.tangent
    k = summit.dispersion
    weights = mean * k / (mean + k)
    return (log_gradient.T * weights) @ log_gradient


def _estimates(
    box: Box, best: np.ndarray, position_covariance: np.ndarray, is_unfixed: np.ndarray
) -> pd.DataFrame:
    """Each value with its 95% interval. One that the counts leave unfixed gets the whole of its bounds."""
    standard_errors = np.sqrt(np.diag(position_covariance))
    half_widths = np.where(is_unfixed, 1, stats.norm.ppf(0.975) * standard_errors)
    values = box.values(np.array([best, best - half_widths, best + half_widths]))
    return values.set_axis(["estimate", "low", "high"]).T
