"""Alternates between judging which intervals to trust and fitting a pace to them."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from bot.dispatch.learning import estimates
from bot.dispatch.learning.outlook import look_ahead
from bot.dispatch.learning.pace import Interval, Pace
from bot.dispatch.learning.sample import Floats, Sample, forecast, to_sample
from bot.dispatch.learning.screening import screen
from bot.dispatch.learning.trust import USUAL_BREAK_SHARE, assess

MOST_ROUNDS = 15
SETTLED = 0.002
# A long history is first fitted on about this many intervals, then in a few rounds on all.
TRIAL_INTERVALS = 4000
FINAL_ROUNDS = 2
# The first guess counts this many intervals as usual, or a lone late tick would be the median.
USUAL_AT_FIRST = 5
BOUNDS = {
    "slowdown": (0.3, 5.0),
    "service_minutes": (0.5, 120.0),
    "leg_spread": (0.1, 1.0),
    "service_spread": (0.1, 1.5),
    "route_spread": (0.03, 0.5),
}


class Fit(NamedTuple):
    pace: Pace
    break_share: float = USUAL_BREAK_SHARE
    trust: Floats = np.zeros(0)


def learn(intervals: Sequence[Interval], prior: Pace, days_ahead: float | None = None) -> Pace:
    """The pace to expect on the coming morning, or `prior` itself if no interval can be trusted.

    Each route's intervals come in the order driven. `prior` should be the community's settings,
    not an earlier result, which would count the same mornings twice. `days_ahead` is the time from
    age 0 to the middle of the coming morning: with it, the answer is for that day of the week.
    """
    if not intervals:
        return prior
    sample = screen(to_sample(intervals))
    if not sample.minutes.size:
        return prior
    fit, rounds = Fit(_first_guess(sample, _bounded(prior))), MOST_ROUNDS
    if sample.minutes.size > 2 * TRIAL_INTERVALS:
        fit, rounds = _alternate(_thinned(sample), prior, fit, rounds), FINAL_ROUNDS
    pace, _, trust = _alternate(sample, prior, fit, rounds)
    trusted = int((trust > 0.5).sum())
    if not trusted:
        return prior
    return replace(_bounded(look_ahead(sample, trust, pace, days_ahead)), intervals=trusted)


def _alternate(sample: Sample, prior: Pace, start: Fit, rounds: int) -> Fit:
    pace, break_share, trust = start.pace, start.break_share, np.zeros_like(sample.minutes)
    for _ in range(rounds):
        trust, break_share = assess(sample, pace, trust, break_share)
        before, pace = pace, _refit(sample, trust, pace, prior)
        if _settled(before, pace):
            break
    return Fit(pace, break_share, trust)


def _thinned(sample: Sample) -> Sample:
    """Whole routes, spread evenly over the weight, so mostly recent ones."""
    weight = sample.by_route(sample.recency)
    routes = np.count_nonzero(weight) * TRIAL_INTERVALS / sample.minutes.size
    marks = np.ceil(np.cumsum(weight) * routes / weight.sum())
    return sample.where((np.diff(marks, prepend=0) > 0)[sample.route])


def _first_guess(sample: Sample, prior: Pace) -> Pace:
    """Starts at the median interval, or a much slower town would look like nothing but breaks."""
    ratios = sample.minutes / forecast(sample, prior).mean
    ratio = float(np.median(np.append(ratios, np.ones(USUAL_AT_FIRST))))
    slowdown, service = prior.slowdown * ratio, prior.service_minutes * ratio
    return _bounded(replace(prior, slowdown=slowdown, service_minutes=service))


def _refit(sample: Sample, trust: Floats, pace: Pace, prior: Pace) -> Pace:
    slowdown, minutes = estimates.means(sample, trust, forecast(sample, pace), pace, prior)
    pace = _bounded(replace(pace, slowdown=slowdown, service_minutes=minutes))
    expected = forecast(sample, pace)
    lone_leg, service = estimates.interval_variances(sample, trust, expected, prior)
    route = max(estimates.route_variance(sample, trust, expected, pace, prior), 0.0)
    leg = max((1 + lone_leg) / (1 + route) - 1, 0.0)
    return _bounded(Pace(pace.slowdown, pace.service_minutes, leg**0.5, service**0.5, route**0.5))


def _bounded(pace: Pace) -> Pace:
    values: dict[str, Any] = {
        name: min(max(getattr(pace, name), low), top) for name, (low, top) in BOUNDS.items()
    }
    return replace(pace, **values)


def _settled(before: Pace, after: Pace) -> bool:
    return all(
        math.isclose(getattr(before, name), getattr(after, name), rel_tol=SETTLED, abs_tol=SETTLED)
        for name in BOUNDS
    )
