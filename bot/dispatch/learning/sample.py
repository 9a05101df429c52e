"""Intervals as columns, and what a pace expects of them."""

from collections.abc import Sequence
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bot.dispatch.learning.pace import Interval, Pace

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

HALF_LIFE_DAYS = 21.0


class Sample(NamedTuple):
    """One entry per interval. Routes are numbered from 0, each with its intervals side by side."""

    route: NDArray[np.intp]
    age_days: Floats
    recency: Floats  # 1 for today, halving with age
    base_minutes: Floats
    services: Floats
    minutes: Floats

    def where(self, keep: Mask) -> "Sample":
        return Sample._make(column[keep] for column in self)

    def by_route(self, values: Floats | Mask) -> Floats:
        """Each route's total of `values`."""
        return np.bincount(self.route, weights=values).astype(np.float64, copy=False)

    def others_of_route(self, values: Floats) -> Floats:
        """For each interval, the total of `values` over the rest of its route."""
        return self.by_route(values)[self.route] - values


class Forecast(NamedTuple):
    """Each interval's moments under one pace."""

    travel: Floats
    mean: Floats
    variance: Floats
    # Per unit of squared relative spread: variance = a * leg_scale + b * service_scale.
    leg_scale: Floats
    service_scale: Floats


def to_sample(intervals: Sequence[Interval]) -> Sample:
    ids = np.fromiter(map(attrgetter("route"), intervals), np.int64, len(intervals))
    order = np.argsort(ids, kind="stable")
    ids = ids[order]
    route = np.cumsum(np.diff(ids, prepend=ids[:1]) != 0)

    def column(name: str) -> Floats:
        return np.fromiter(map(attrgetter(name), intervals), np.float64, len(intervals))[order]

    age = column("age_days")
    return Sample(route, age, recency(age), *map(column, ("base_minutes", "services", "minutes")))


def recency(age_days: Floats) -> Floats:
    return np.exp2(-np.maximum(age_days, 0) / HALF_LIFE_DAYS)


def forecast(sample: Sample, pace: Pace) -> Forecast:
    travel = pace.slowdown * sample.base_minutes
    leg_scale = travel**2
    service_scale = pace.service_minutes**2 * sample.services
    return Forecast(
        travel=travel,
        mean=travel + pace.service_minutes * sample.services,
        variance=lone_leg_variance(pace) * leg_scale + pace.service_spread**2 * service_scale,
        leg_scale=leg_scale,
        service_scale=service_scale,
    )


def lone_leg_variance(pace: Pace) -> float:
    """A leg's relative variance when its route's factor is unknown."""
    return (1 + pace.leg_spread**2) * (1 + pace.route_spread**2) - 1
