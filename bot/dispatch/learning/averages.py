"""The community's pace on the average past day, pauses included.

Pauses lengthen and widen the legs or the stops, wherever people take them.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bot.dispatch.learning import estimates
from bot.dispatch.learning.fit import BOUNDS
from bot.dispatch.learning.pace import Pace
from bot.dispatch.learning.rounds import Round
from bot.dispatch.learning.sample import Sample, forecast, recency

REFITS = 5
SHORTEST_CUT = 15.0  # minutes


def sample_of(rounds: Sequence[Round]) -> Sample:
    """Routes are numbered as `rounds`, which come oldest first, and aged from the last."""
    route = np.repeat(np.arange(len(rounds)), [each.timed.minutes.size for each in rounds])
    age = np.array([(rounds[-1].day - each.day).days for each in rounds], dtype=float)[route]
    columns = map(np.concatenate, zip(*(each.timed[:3] for each in rounds), strict=True))
    return Sample(route, age, recency(age), *columns)


def with_early_pauses_cut(rounds: Sequence[Round], sample: Sample, prior: Pace) -> Sample:
    """A late tap counts for no more minutes than there are intervals.

    Else two of them could make a new community's stops too long for any shift, and it would
    never drive the routes that put that right.
    """
    opens = np.concatenate([each.timed.opens_group for each in rounds])
    group = np.cumsum(opens) - 1
    usual = prior.slowdown * sample.base_minutes + prior.service_minutes * sample.services
    most = np.bincount(group, usual)[group] + max(SHORTEST_CUT, opens.size)
    tapped = np.array([each.tapped for each in rounds])[sample.route]
    return sample._replace(minutes=np.minimum(sample.minutes, np.where(tapped, most, np.inf)))


def average_pace(rounds: Sequence[Round], sample: Sample, prior: Pace) -> Pace:
    first = np.flatnonzero(np.concatenate([each.timed.opens_group for each in rounds]))
    sums = (np.add.reduceat(column, first) for column in sample[3:])
    groups = Sample._make([*(column[first] for column in sample[:3]), *sums])
    every = np.ones(first.size)
    alone = (np.diff(first, append=sample.minutes.size) == 1).astype(float)
    pace = _bounded(prior, slowdown=prior.slowdown, service_minutes=prior.service_minutes)
    for _ in range(REFITS):
        slowdown, minutes = estimates.means(groups, every, forecast(groups, pace), pace, prior)
        pace = _bounded(pace, slowdown=slowdown, service_minutes=minutes)
        leg, service = estimates.interval_variances(groups, alone, forecast(groups, pace), prior)
        leg = max((1 + leg) / (1 + pace.route_spread**2) - 1, 0.0)
        pace = _bounded(pace, leg_spread=leg**0.5, service_spread=service**0.5)
    return replace(pace, intervals=sample.minutes.size)


def _bounded(pace: Pace, **values: float) -> Pace:
    within = {k: min(max(value, BOUNDS[k][0]), BOUNDS[k][1]) for k, value in values.items()}
    return replace(pace, **within)  # type: ignore[arg-type]
