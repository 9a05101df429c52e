"""Weighted moment estimates of the means and spreads, each shrunk towards the prior."""

import math

import numpy as np

from bot.dispatch.learning.pace import Pace
from bot.dispatch.learning.sample import Floats, Forecast, Sample, lone_leg_variance

# How far a community may be from the prior, as one standard deviation.
SLOWDOWN_DOUBT = 0.2  # share of the slowdown
SERVICE_DOUBT = 0.3  # share of the service time
LEAST_SERVICE_DOUBT_MINUTES = 1.5
LEG_VARIANCE_DOUBT = 0.06
SERVICE_VARIANCE_DOUBT = 0.15
ROUTE_VARIANCE_DOUBT = 0.01
PRIOR_FREEDOM = 4
# The variance of a squared standardised residual: 2 if normal, more with a lognormal tail.
INTERVAL_SQUARE_VARIANCE = 5.0
ROUTE_SQUARE_VARIANCE = 2.3
# One freak route counts as no more than this many standard deviations.
FARTHEST_ROUTE = 4.0
TINY = 1e-9


def means(
    sample: Sample, trust: Floats, expected: Forecast, pace: Pace, prior: Pace
) -> tuple[float, float]:
    """Slowdown and service time: the slope and intercept of minutes against base minutes.

    Weighting by 1 / mean makes fitted and actual minutes add up to the same total. So whole
    routes come out right even where the base times are off for short or long legs.
    """
    weight = sample.recency * trust
    # Legs of one route share its factor, so together they say less than their number suggests.
    shared = pace.route_spread**2 * sample.by_route(trust * expected.travel)[sample.route]
    variance = expected.variance + shared * expected.travel
    dispersion = (weight * variance).sum() / (weight * expected.mean).sum()
    slowdown_doubt = _yielding(SLOWDOWN_DOUBT * prior.slowdown, pace.slowdown - prior.slowdown)
    service_doubt = _yielding(
        max(SERVICE_DOUBT * prior.service_minutes, LEAST_SERVICE_DOUBT_MINUTES),
        pace.service_minutes - prior.service_minutes,
    )
    return _ridge(
        (sample.base_minutes, sample.services),
        sample.minutes,
        precision=weight / (dispersion * expected.mean),
        prior=(prior.slowdown, prior.service_minutes),
        doubt=(slowdown_doubt, service_doubt),
    )


def interval_variances(
    sample: Sample, trust: Floats, expected: Forecast, prior: Pace
) -> tuple[float, float]:
    """Relative variances of a lone leg and of a service: only the first grows with the leg."""
    return _ridge(
        (expected.leg_scale, expected.service_scale),
        (sample.minutes - expected.mean) ** 2,
        precision=sample.recency * trust / (INTERVAL_SQUARE_VARIANCE * expected.variance**2),
        prior=(lone_leg_variance(prior), prior.service_spread**2),
        doubt=(LEG_VARIANCE_DOUBT, SERVICE_VARIANCE_DOUBT),
    )


def route_variance(
    sample: Sample, trust: Floats, expected: Forecast, pace: Pace, prior: Pace
) -> float:
    """The route factor's variance: how much more route totals vary than their parts explain."""
    travel = trust * expected.travel
    residual = trust * (sample.minutes - expected.mean)
    pairs = sample.by_route(travel) ** 2 - sample.by_route(travel**2)
    variance = sample.by_route(trust * expected.variance) + pace.route_spread**2 * pairs + TINY
    together = sample.by_route(residual) ** 2 - sample.by_route(residual**2)
    together = np.minimum(together, FARTHEST_ROUTE**2 * variance)
    recency = sample.by_route(sample.recency * trust) / (sample.by_route(trust) + TINY)
    weight = recency * pairs / (ROUTE_SQUARE_VARIANCE * variance**2)
    pull = ROUTE_VARIANCE_DOUBT**-2
    seen = (weight * together).sum() + pull * prior.route_spread**2
    return float(seen / ((weight * pairs).sum() + pull))


def _yielding(doubt: float, gap: float) -> float:
    """A Student prior's doubt: it lets go once the data shows that it is far off."""
    return math.sqrt((PRIOR_FREEDOM * doubt**2 + gap**2) / (PRIOR_FREEDOM + 1))


def _ridge(
    columns: tuple[Floats, Floats],
    observed: Floats,
    precision: Floats,
    prior: tuple[float, float],
    doubt: tuple[float, float],
) -> tuple[float, float]:
    """Weighted least squares for two non-negative coefficients with normal priors."""
    weighted = [precision * column for column in columns]
    pull = np.array(doubt) ** -2.0
    normal = np.array([[(w * c).sum() for c in columns] for w in weighted]) + np.diag(pull)
    target = np.array([(w * observed).sum() for w in weighted]) + pull * prior
    best = np.linalg.solve(normal, target)
    if best.min() < 0:
        # Merely clipping one would leave the other too large.
        best = np.where(best < 0, 0.0, target / normal.diagonal())
    return float(best[0]), float(best[1])
