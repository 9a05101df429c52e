"""The distribution of one driver's times on one day, in the terms that the solver simulates."""

from dataclasses import asdict, dataclass
from typing import Any, Self

import numpy as np

from bot.dispatch.learning.pace import Pace
from bot.dispatch.learning.sample import Floats
from solver import Spreads, moments
from solver.analytic_check import AnalyticCheck
from solver.moments import Moments
from solver.noise import Noise

ENOUGH_RECORD = 20  # rounds: with fewer, not even one is expected beyond a 95% bound
_SCORES = np.linspace(-4, 4, 33)


@dataclass(frozen=True)
class OwnPace:
    """A solver `Driver`'s `pace` and `spread`, and how many of their rounds those rest on."""

    pace: float
    spread: float
    rounds: int = 0


@dataclass(frozen=True)
class Correction:
    """How the record moved a quote: by `shift` standard deviations, and `scale` times as wide."""

    shift: float = 0.0
    scale: float = 1.0
    rounds: int = 0


@dataclass(frozen=True)
class Quote:
    """The correction is already part of the other two. It is kept for judging the quote later."""

    community: Pace
    own: OwnPace
    correction: Correction = Correction()

    @classmethod
    def of_everyone(cls, pace: Pace) -> Self:
        return cls(pace, OwnPace(1.0, pace.route_spread))

    @property
    def is_estimate(self) -> bool:
        return self.correction.rounds < ENOUGH_RECORD

    def day_fields(self) -> dict[str, Any]:
        pace = self.community
        spreads = Spreads(leg=pace.leg_spread, service=pace.service_spread, route=pace.route_spread)
        return {
            "slowdown": pace.slowdown,
            "service_minutes": pace.service_minutes,
            "spreads": spreads,
        }

    def driver_fields(self) -> dict[str, float | None]:
        as_the_day = self.own.spread == self.community.route_spread
        return {"pace": self.own.pace, "spread": None if as_the_day else self.own.spread}

    def bound(self, base_minutes: Floats, services: float, chance: float) -> float:
        """The shortest shift in which the search would accept these legs and so many stops."""
        noise, legs, stops = self._sums(base_minutes, services)
        return float(AnalyticCheck.reliable(noise, chance).need(legs, stops))

    def score(self, base_minutes: Floats, services: float, minutes: float) -> float:
        """The reverse of `bound`, as a normal score: 1.645 if they took just the 95% bound."""
        scores: Any = _SCORES
        noise, legs, stops = self._sums(base_minutes, services)
        bounds = moments.quantile(noise.route(legs, stops), scores)
        return float(np.interp(minutes, bounds, _SCORES))

    def as_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        community, own = Pace(**stored["community"]), OwnPace(**stored["own"])
        return cls(community, own, Correction(**stored["correction"]))

    def _sums(self, base_minutes: Floats, services: float) -> tuple[Noise, Moments, Moments]:
        town, own = self.community, self.own
        noise = Noise("field", self.day_fields()["spreads"]).with_route_spread(own.spread)
        mean, variance, third = noise.leg(own.pace * town.slowdown * base_minutes)
        each = noise.service(own.pace * town.service_minutes)
        stops = services * each[0], services * each[1], services * each[2]
        return noise, (mean.sum(), variance.sum(), third.sum()), stops
