"""From the rounds driven so far to every driver's quote for one day."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np

from bot.dispatch.learning import factors, record
from bot.dispatch.learning.averages import average_pace, sample_of, with_early_pauses_cut
from bot.dispatch.learning.factors import Factor
from bot.dispatch.learning.fit import BOUNDS
from bot.dispatch.learning.pace import Pace
from bot.dispatch.learning.quote import Correction, OwnPace, Quote
from bot.dispatch.learning.rounds import Round
from bot.dispatch.learning.sample import Floats, Sample

HISTORY_DAYS = 90
MOST_ROUNDS = 3000
FIT_DAYS = 56  # up to the latest round; only the record goes further back
USUAL_ROUNDS = 3  # a driver's rounds are taken to be like everyone's, as if seen so often
ROUTE_SPREADS = (0.03, 1.0)
PACES = (0.2, 5.0)
_Z95 = 1.645


@dataclass(frozen=True)
class Quotes:
    newcomer: Quote
    drivers: dict[str, OwnPace] = field(default_factory=dict)

    def of(self, driver: str) -> Quote:
        return replace(self.newcomer, own=self.drivers.get(driver, self.newcomer.own))


def learn_quotes(rounds: Iterable[Round], prior: Pace, day: date) -> Quotes:
    """Only the `HISTORY_DAYS` before `day` count. `prior` is the community's settings."""
    past = (each for each in rounds if 0 < (day - each.day).days <= HISTORY_DAYS)
    timed = sorted((each for each in past if each.timed.minutes.size), key=lambda each: each.day)
    timed = timed[-MOST_ROUNDS:]
    if not timed:
        return Quotes(Quote.of_everyone(prior))
    recent = [each for each in timed if (timed[-1].day - each.day).days < FIT_DAYS]
    sample = with_early_pauses_cut(recent, sample_of(recent), prior)
    average = average_pace(recent, sample, prior)
    excess, noise, travel_share = _against(average, sample)
    age = np.array([(day - each.day).days for each in recent], dtype=float)
    rows = defaultdict(list)
    for row, each in enumerate(recent):
        rows[each.driver].append(row)
    found = factors.predict([factors.Rounds(age[i], excess[i], noise[i]) for i in rows.values()])
    terms = _SolverTerms(average, found, record.correction(timed), noise, travel_share)
    known = zip(rows.items(), found.drivers, strict=True)
    return Quotes(terms.newcomer(), {d: terms.own(factor, i) for (d, i), factor in known})


def _against(pace: Pace, sample: Sample) -> tuple[Floats, Floats, Floats]:
    """Each round's `excess` and `noise`, as `factors.Rounds` has them, and its share of travel."""
    travel, stops = pace.slowdown * sample.base_minutes, pace.service_minutes * sample.services
    expected = sample.by_route(travel + stops)
    variance = (pace.leg_spread * travel) ** 2 + (pace.service_spread * stops) ** 2
    noise = np.log1p(sample.by_route(variance) / expected**2)
    # Half the variance makes it the logarithm of a mean, and not of a median.
    excess = np.log(sample.by_route(sample.minutes) / expected) + noise / 2
    return excess, noise, sample.by_route(travel) / expected


class _SolverTerms:
    """Puts what was learned, and the record's correction, into the fields that the solver takes."""

    def __init__(
        self,
        average: Pace,
        found: factors.Factors,
        correction: Correction,
        noise: Floats,
        travel_share: Floats,
    ) -> None:
        self._average, self._found, self._correction = average, found, correction
        self._noise, self._travel_share = noise, travel_share
        self._level = _between(math.exp(np.mean([each.mean for each in found.drivers])), PACES)
        # A wider leg or stop would be mostly rare delays, too rare to move a bound.
        self._widening = min(
            correction.scale,
            BOUNDS["leg_spread"][1] / average.leg_spread,
            BOUNDS["service_spread"][1] / average.service_spread,
        )

    def newcomer(self) -> Quote:
        average, own = self._average, self.own(self._found.newcomer, [])
        community = Pace(
            slowdown=average.slowdown * self._level,
            service_minutes=average.service_minutes * self._level,
            leg_spread=average.leg_spread * self._widening,
            service_spread=average.service_spread * self._widening,
            route_spread=own.spread,
            intervals=average.intervals,
        )
        return Quote(community, own, self._correction)

    def own(self, factor: Factor, rows: list[int]) -> OwnPace:
        """The pace and spread that give a usual round of theirs its corrected mean and variance."""
        shift, scale = self._correction.shift, self._correction.scale
        noise = _usual(self._noise, rows)
        variance = factor.variance + factor.unsteadiness * noise
        pace = math.exp(factor.mean + (variance - noise) / 2 + shift * math.sqrt(variance))
        shared = max(scale**2 * variance - self._widening**2 * noise, 0)
        # The solver's spread is on travel alone, so there it must be that much wider.
        share = max(_usual(self._travel_share, rows), 1e-6)
        spread = _between(math.sqrt(math.expm1(shared)) / share, ROUTE_SPREADS)
        # Where there is too little travel to carry it all, a slower pace keeps the 95% bound.
        carried = self._widening**2 * noise + math.log1p((spread * share) ** 2)
        pace *= math.exp(_Z95 * max(scale * math.sqrt(variance) - math.sqrt(carried), 0))
        return OwnPace(_between(pace / self._level, PACES), spread, len(rows))


def _usual(values: Floats, rows: list[int]) -> float:
    return float(values[rows].sum() + USUAL_ROUNDS * values.mean()) / (len(rows) + USUAL_ROUNDS)


def _between(value: float, limits: tuple[float, float]) -> float:
    return min(max(value, limits[0]), limits[1])
