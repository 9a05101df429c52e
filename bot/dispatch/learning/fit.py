"""Alternates between judging which intervals to trust and fitting a pace to them."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from bot.dispatch.learning import estimates
from bot.dispatch.learning.estimates import Evidence
from bot.dispatch.learning.pace import Interval, Pace
from bot.dispatch.learning.sample import Sample, forecast, to_sample
from bot.dispatch.learning.screening import screen
from bot.dispatch.learning.trust import assess, untested

HALF_LIFE_DAYS = 21.0
MOST_ROUNDS = 12
SETTLED = 0.002
BOUNDS = {
    "slowdown": (0.3, 5.0),
    "service_minutes": (0.5, 60.0),
    "leg_spread": (0.1, 1.0),
    "service_spread": (0.1, 1.5),
    "route_spread": (0.03, 0.5),
}


def learn(intervals: Sequence[Interval], prior: Pace) -> Pace:
    """The pace that the intervals show, or `prior` itself if none can be trusted.

    Each route's intervals come in the order driven. `prior` should be the community's settings,
    not an earlier result, which would count the same mornings twice.
    """
    if not intervals:
        return prior
    sample = screen(to_sample(intervals))
    if not sample.minutes.size:
        return prior
    pace, trust = _first_guess(sample, _bounded(prior)), untested(sample)
    recency = 0.5 ** (np.maximum(sample.age_days, 0) / HALF_LIFE_DAYS)
    for _ in range(MOST_ROUNDS):
        trust = assess(sample, pace, recency, trust)
        trusted = int((trust.ordinary > 0.5).sum())
        if not trusted:
            return prior
        before, pace = pace, _refit(Evidence(sample, recency, trust.ordinary), pace, prior)
        if _settled(before, pace):
            break
    return replace(pace, intervals=trusted)


def _first_guess(sample: Sample, prior: Pace) -> Pace:
    """Starts at the median interval, or a much slower town would look like nothing but breaks."""
    ratio = float(np.median(sample.minutes / forecast(sample, prior).mean))
    slowdown, service = prior.slowdown * ratio, prior.service_minutes * ratio
    return _bounded(replace(prior, slowdown=slowdown, service_minutes=service))


def _refit(evidence: Evidence, pace: Pace, prior: Pace) -> Pace:
    slowdown, minutes = estimates.means(evidence, forecast(evidence.sample, pace), pace, prior)
    pace = _bounded(replace(pace, slowdown=slowdown, service_minutes=minutes))
    expected = forecast(evidence.sample, pace)
    lone_leg, service = estimates.interval_variances(evidence, expected, prior)
    route = max(estimates.route_variance(evidence, expected, pace, prior), 0.0)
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
