"""From the average past morning to the coming one: drift, weekday, and what is still unsure.

An average always lags a town that is slowing down. So route factors are taken as a Gaussian
process over days, and the coming morning's is predicted from it.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bot.dispatch.learning.estimates import FARTHEST_ROUTE, SLOWDOWN_DOUBT
from bot.dispatch.learning.mixture import upper_tail
from bot.dispatch.learning.pace import Pace
from bot.dispatch.learning.sample import Floats, Sample, forecast

WINDOW_DAYS = 56
# Standard deviations, as shares of the slowdown, over one week.
WEEKLY_WANDER = 0.02
WEEKLY_TREND = 0.03
# Ways to split the route factor's variance between weekday and single day. The driver has the rest.
SPLITS = ((0.0, 0.0), (0.0, 0.3), (0.0, 0.7), (0.3, 0.1), (0.3, 0.5), (0.6, 0.2), (0.8, 0.1))
# With this many intervals the outlook counts half, so that a few ticks leave the prior alone.
HALF_SAY_INTERVALS = 50
LEAST_TRAVEL_MINUTES = 1.0


class Routes(NamedTuple):
    day: NDArray[np.intp]  # an index into `days_before`
    days_before: Floats  # whole days before the coming morning, ascending
    excess: Floats  # minutes over the forecast, as a share of travel
    noise: Floats  # the variance of `excess` that single legs and services account for


class Guess(NamedTuple):
    """What one split makes of a coming route, for each weekday that it may fall on."""

    log_likelihood: float
    excess: Floats
    variance: Floats


def look_ahead(sample: Sample, trust: Floats, pace: Pace, days_ahead: float | None) -> Pace:
    routes = _routes(sample, trust, pace, days_ahead)
    if routes is None:
        return pace
    # Unless told which weekday is coming, allow for each of the seven.
    weekdays = np.arange(7.0 if days_ahead is None else 1.0)
    coming, unsure = _blend([_predict(routes, pace, split, weekdays) for split in SPLITS], routes)
    evidence = (sample.recency * trust).sum()
    say = evidence / (evidence + HALF_SAY_INTERVALS)
    factor = float(np.clip(1 + say * coming, 0.5, 2))
    spread = float(say * unsure + (1 - say) * pace.route_spread**2) ** 0.5
    return replace(pace, slowdown=pace.slowdown * factor, route_spread=spread / factor)


def _blend(guesses: list[Guess], routes: Routes) -> tuple[float, float]:
    """One mean and variance from every split and weekday, as it shows in a typical route's time."""
    log_likelihood = np.array([guess.log_likelihood for guess in guesses])
    belief = np.exp(log_likelihood - log_likelihood.max())
    noise = float(np.median(routes.noise))
    mean, variance = upper_tail(
        means=np.concatenate([guess.excess for guess in guesses]),
        variances=np.concatenate([guess.variance for guess in guesses]) + noise,
        weights=belief.repeat(len(guesses[0].excess)),
    )
    return mean, max(variance - noise, 0.0)


def _routes(sample: Sample, trust: Floats, pace: Pace, days_ahead: float | None) -> Routes | None:
    expected = forecast(sample, pace)
    travel = sample.by_route(trust * expected.travel)
    age = sample.by_route(sample.age_days) / np.maximum(np.bincount(sample.route), 1)
    keep = travel >= LEAST_TRAVEL_MINUTES
    if not keep.any():
        return None
    newest = age[keep].min()
    keep &= age <= newest + WINDOW_DAYS
    ahead = 1 - newest if days_ahead is None else days_ahead
    whole_days: Floats = np.rint(age[keep] + ahead)
    days_before, day = np.unique(whole_days, return_inverse=True)
    excess = sample.by_route(trust * (sample.minutes - expected.mean))[keep] / travel[keep]
    noise = sample.by_route(trust * expected.variance)[keep] / travel[keep] ** 2
    farthest = FARTHEST_ROUTE * np.sqrt(noise + pace.route_spread**2)
    return Routes(day, days_before, np.clip(excess, -farthest, farthest), noise)


def _predict(routes: Routes, pace: Pace, split: tuple[float, float], weekdays: Floats) -> Guess:
    weekday, single_day = (share * pace.route_spread**2 for share in split)
    driver = pace.route_spread**2 - weekday - single_day
    precision = 1 / (routes.noise + driver)
    day_precision = np.bincount(routes.day, precision)
    day_excess = np.bincount(routes.day, precision * routes.excess) / day_precision
    kernel, first = _kernel(weekdays, routes.days_before, weekday, single_day), len(weekdays)
    covariance, towards = (
        kernel[first:, first:] + np.diag(1 / day_precision),
        kernel[first:, :first],
    )
    solved = np.linalg.solve(covariance, np.column_stack([day_excess, towards]))
    within = precision * (routes.excess - day_excess[routes.day]) ** 2 - np.log(precision)
    between = day_excess @ solved[:, 0] + np.linalg.slogdet(covariance)[1]
    return Guess(
        log_likelihood=-(within.sum() + np.log(day_precision).sum() + between) / 2,
        excess=solved[:, 0] @ towards,
        variance=kernel[0, 0] - (towards * solved[:, 1:]).sum(axis=0) + driver,
    )


def _kernel(weekdays: Floats, days_before: Floats, weekday: float, single_day: float) -> Floats:
    """The covariance of mornings' factors: the coming one on each of `weekdays`, then the past."""
    days = np.concatenate([weekdays, days_before]) % 7
    # A trend is carried one day past the newest morning, never across a long pause.
    weeks = np.concatenate([np.zeros_like(weekdays), days_before - days_before[0] + 1]) / 7
    kernel: Floats = (
        SLOWDOWN_DOUBT**2
        + WEEKLY_WANDER**2 * np.minimum.outer(weeks, weeks)
        + WEEKLY_TREND**2 * np.outer(weeks, weeks)
        + weekday * np.equal.outer(days, days)
        + single_day * np.eye(len(days))
    )
    return kernel
