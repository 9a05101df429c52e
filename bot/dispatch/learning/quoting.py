"""From the rounds driven so far to every driver's quote for one day."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple

import numpy as np

from bot.dispatch.learning import factors, record
from bot.dispatch.learning.averages import average_pace, sample_of
from bot.dispatch.learning.factors import Factor
from bot.dispatch.learning.pace import Pace
from bot.dispatch.learning.quote import Correction, OwnPace, Quote
from bot.dispatch.learning.rounds import Round
from bot.dispatch.learning.sample import Floats

HISTORY_DAYS = 90
FIT_DAYS = 56
USUAL_TRAVEL_SHARE = 0.5  # of a round's time, until one has been driven
ROUTE_SPREADS = (0.03, 1.0)
PACES = (0.2, 5.0)


@dataclass(frozen=True)
class Quotes:
    newcomer: Quote
    drivers: dict[str, OwnPace] = field(default_factory=dict)

    def of(self, driver: str) -> Quote:
        return replace(self.newcomer, own=self.drivers.get(driver, self.newcomer.own))


class _Shape(NamedTuple):
    """What a usual round is made of."""

    travel_share: float
    noise: float  # the relative variance that single legs and stops account for


def learn_quotes(rounds: Iterable[Round], prior: Pace, day: date) -> Quotes:
    """Only the `HISTORY_DAYS` before `day` count. `prior` is the community's settings."""
    past = (each for each in rounds if 0 < (day - each.day).days <= HISTORY_DAYS)
    timed = sorted((each for each in past if each.timed.minutes.size), key=lambda each: each.day)
    if not timed:
        spread = math.hypot(prior.route_spread, factors.DRIVER[0] / USUAL_TRAVEL_SHARE)
        return Quotes(Quote(prior, OwnPace(1.0, spread)))
    correction = record.correction(timed)
    timed = [each for each in timed if (timed[-1].day - each.day).days < FIT_DAYS]
    sample = sample_of(timed)
    pace = average_pace(timed, sample, prior)
    travel = pace.slowdown * sample.base_minutes
    stops = pace.service_minutes * sample.services
    expected = sample.by_route(travel + stops)
    share = sample.by_route(travel) / expected
    variance = (pace.leg_spread * travel) ** 2 + (pace.service_spread * stops) ** 2
    noise = np.log1p(sample.by_route(variance) / expected**2)
    # Half the variance makes it the logarithm of a mean, and not of a median.
    excess = np.log(sample.by_route(sample.minutes) / expected) + noise / 2
    age = np.array([(day - each.day).days for each in timed], dtype=float)
    own = defaultdict(list)
    for index, each in enumerate(timed):
        own[each.driver].append(index)
    found = factors.predict([factors.Rounds(age[i], excess[i], noise[i]) for i in own.values()])

    level = _between(math.exp(found.newcomer.mean), PACES)
    usual = _Shape(float(share.mean()), float(noise.mean()))

    def shape(rows: list[int]) -> _Shape:
        def mean(values: Floats, others: float) -> float:
            return float(values[rows].sum() + 3 * others) / (len(rows) + 3)

        return _Shape(mean(share, usual.travel_share), mean(noise, usual.noise))

    def own_pace(factor: Factor, rows: list[int]) -> OwnPace:
        return OwnPace(*_in_solver_terms(factor, shape(rows), level, correction), len(rows))

    newcomer = own_pace(found.newcomer, [])
    community = replace(
        pace,
        slowdown=pace.slowdown * level,
        service_minutes=pace.service_minutes * level,
        leg_spread=pace.leg_spread * min(correction.scale, 1),
        service_spread=pace.service_spread * min(correction.scale, 1),
        route_spread=newcomer.spread,
    )
    known = zip(own.items(), found.drivers, strict=True)
    drivers = {who: own_pace(factor, rows) for (who, rows), factor in known}
    return Quotes(Quote(community, newcomer, correction), drivers)


def _in_solver_terms(
    factor: Factor, shape: _Shape, level: float, correction: Correction
) -> tuple[float, float]:
    """The pace and spread that give a usual round of theirs the corrected mean and variance."""
    shared = factor.variance + (factor.unsteadiness - 1) * shape.noise
    whole = shared + shape.noise
    pace = math.exp(factor.mean + shared / 2 + correction.shift * math.sqrt(whole)) / level
    rest = correction.scale**2 * whole - min(correction.scale, 1) ** 2 * shape.noise
    # The solver's spread is on travel alone, so there it must be that much wider.
    spread = math.sqrt(math.expm1(max(rest, 0))) / max(shape.travel_share, 1e-6)
    return _between(pace, PACES), _between(spread, ROUTE_SPREADS)


def _between(value: float, limits: tuple[float, float]) -> float:
    return min(max(value, limits[0]), limits[1])
