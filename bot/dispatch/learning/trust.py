"""Tells ordinary intervals from those that hold a break or a stray tick."""

from typing import NamedTuple

import numpy as np

from bot.dispatch.learning.pace import Pace
from bot.dispatch.learning.sample import Floats, Sample, forecast

BREAK_MINUTES = 35.0
BREAK_DEVIATION = 20.0
USUAL_BREAK_SHARE = 0.01
# Anything commoner is how long stops take here, and plans must allow for it.
LARGEST_BREAK_SHARE = 0.15
PRIOR_INTERVALS = 50
# Per unit of log minutes. It takes over about four standard deviations out.
STRAY_DENSITY = 1e-4
LARGEST_FACTOR = 2.0
LEAST_TRUST = 1e-12  # keeps weighted averages defined


class Verdict(NamedTuple):
    trust: Floats  # each interval's chance of being nothing but travel and service
    break_share: float


def assess(sample: Sample, pace: Pace, trust: Floats, break_share: float) -> Verdict:
    """One expectation-maximisation step of a mixture: ordinary, with a break, or stray.

    A fixed cut-off would also trim the honest long tail, which is what makes routes late.
    Here the share of breaks is learned, so clean ticks lose next to nothing.
    """
    logs = np.log(sample.minutes)
    mean, variance = _given_the_route(sample, pace, trust)
    ordinary = (1 - break_share) * _density(logs, mean, variance)
    with_break = break_share * _density(logs, mean + BREAK_MINUTES, variance + BREAK_DEVIATION**2)
    total = ordinary + with_break + STRAY_DENSITY
    breaks = (sample.recency * with_break / total).sum() + PRIOR_INTERVALS * USUAL_BREAK_SHARE
    share = float(breaks / (sample.recency.sum() + PRIOR_INTERVALS))
    return Verdict(np.maximum(ordinary / total, LEAST_TRUST), min(share, LARGEST_BREAK_SHARE))


def _given_the_route(sample: Sample, pace: Pace, trust: Floats) -> tuple[Floats, Floats]:
    """Each interval's mean and variance, given how slow the rest of its route was.

    Otherwise a slow morning would pass for a string of breaks.
    """
    expected = forecast(sample, pace)
    weight = trust * expected.travel / expected.variance
    hint = sample.others_of_route(weight * (sample.minutes - expected.mean))
    precision = sample.others_of_route(weight * expected.travel) + pace.route_spread**-2
    factor = np.clip(1 + hint / precision, 1 / LARGEST_FACTOR, LARGEST_FACTOR)
    legs = ((pace.leg_spread * factor) ** 2 + 1 / precision) * expected.leg_scale
    services = pace.service_spread**2 * expected.service_scale
    return expected.mean + (factor - 1) * expected.travel, legs + services


def _density(logs: Floats, mean: Floats, variance: Floats) -> Floats:
    """The density of log minutes under the lognormal with this mean and variance."""
    width = np.log(1 + variance / mean**2)
    distance = logs - np.log(mean) + width / 2
    density: Floats = np.exp(-0.5 * distance**2 / width) / np.sqrt(2 * np.pi * width)
    return density
