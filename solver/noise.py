"""How real times stray from base times. logN(m, v) has its own mean m and variance v.

| Model | Leg with base time t      | Service with mean s |
| none  | t                         | s                   |
| paper | t + logN(0.05 t, 0.05 t)  | logN(s, 0.05 s)     |
| field | F × logN(t, (0.40 t)²)    | logN(s, (0.60 s)²)  |

F is logN(1, 0.12²), drawn once per route. A day's `spreads` replace the three `field` values.
"""

from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from solver import moments
from solver.day import Spreads
from solver.matrix import Floats
from solver.moments import Moments, Numbers
from solver.options import NoiseName

PAPER_SHARE = 0.05

# A short `paper` leg owes most of its variance to delays too rare to move a quantile, so its true
# moments misplace a route's bound by up to 13 points. These are fitted to simulated routes instead:
# a share of t, plus a share of t × min(t, PAPER_KNEE).
PAPER_KNEE = 6.0
PAPER_VARIANCE = (0.0285, 0.0032)
PAPER_THIRD = (0.12, 0.0117)

Time = TypeVar("Time", float, Floats)


@dataclass(frozen=True)
class Noise:
    name: NoiseName
    spreads: Spreads = field(default_factory=Spreads)

    @property
    def pace(self) -> float:
        """A leg's expected time over its base time."""
        return 1 + PAPER_SHARE if self.name == "paper" else 1.0

    def with_route_spread(self, spread: float) -> "Noise":
        if spread == self.spreads.route:
            return self
        return replace(self, spreads=self.spreads.model_copy(update={"route": spread}))

    def draw_legs(self, base: Floats, runs: int, rng: np.random.Generator) -> Floats:
        """Times for the legs of one route, a row per run."""
        fixed, mean, variance = self._leg_parts(base)
        times = fixed + draw_lognormal(mean, variance, runs, rng)
        if self.name == "field":
            times *= draw_lognormal(np.ones(1), np.array([self.spreads.route**2]), runs, rng)
        return times

    def draw_services(self, mean: Floats, runs: int, rng: np.random.Generator) -> Floats:
        return draw_lognormal(mean, self._service_variance(mean), runs, rng)

    def leg(self, base: Numbers) -> Moments:
        """One leg's moments for finding quantiles, before the factor that the route shares."""
        if self.name == "paper":
            square = base * np.minimum(base, PAPER_KNEE)
            variance, third = (a * base + b * square for a, b in (PAPER_VARIANCE, PAPER_THIRD))
            return self.pace * base, variance, third
        _, mean, variance = self._leg_parts(base)  # only `paper` has a fixed part
        return moments.lognormal(mean, variance)

    def service(self, mean: Numbers) -> Moments:
        return moments.lognormal(mean, self._service_variance(mean))

    def route(self, legs: Moments, services: Moments) -> Moments:
        """A route's moments, from the sums of `leg` and of `service` along it."""
        if self.name == "field":
            legs = moments.multiply(legs, moments.lognormal(1.0, self.spreads.route**2))
        return moments.add(legs, services)

    def _leg_parts(self, base: Time) -> tuple[Time, Time, Time]:
        """The fixed time, then the mean and variance of the lognormal on top of it."""
        if self.name == "paper":
            return base, PAPER_SHARE * base, PAPER_SHARE * base
        spread = self.spreads.leg if self.name == "field" else 0.0
        return 0 * base, base, (spread * base) ** 2

    def _service_variance(self, mean: Time) -> Time:
        if self.name == "paper":
            return PAPER_SHARE * mean
        spread = self.spreads.service if self.name == "field" else 0.0
        return (spread * mean) ** 2


def draw_lognormal(mean: Floats, variance: Floats, runs: int, rng: np.random.Generator) -> Floats:
    """A row per run of independent draws. A mean of zero always draws zero."""
    squared = mean * mean
    log_variance = np.log1p(variance / np.where(squared > 1e-200, squared, np.inf))
    draws = rng.standard_normal((runs, len(mean)))
    draws *= np.sqrt(log_variance)
    draws -= log_variance / 2
    np.exp(draws, out=draws)
    draws *= mean
    return draws
