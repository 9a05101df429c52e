"""The limit that a route needs, without simulation. Waits and unloading are left aside."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from solver import moments
from solver.matrix import Floats, Ints
from solver.moments import Moments, Numbers
from solver.noise import Noise
from solver.problem import TOLERANCE, Problem, Tour


@dataclass(frozen=True)
class AnalyticCheck:
    """Checks a route by its mean time under `noise` or, given a `target`, by that quantile."""

    noise: Noise
    target: float | None = None
    pace: float = 1.0

    @classmethod
    def reliable(cls, noise: Noise, target: float) -> "AnalyticCheck":
        return cls(noise, None if noise.name == "none" else target)

    @property
    def z(self) -> float:
        return NormalDist().inv_cdf(self.target or 0.5)

    def for_driver(self, problem: Problem, driver: int) -> "AnalyticCheck":
        noise = self.noise.with_route_spread(float(problem.spreads[driver]))
        return AnalyticCheck(noise, self.target, float(problem.paces[driver]))

    def need(self, legs: Moments, services: Moments) -> Numbers:
        """The smallest limit that a route with these sums fits."""
        if self.target is None:
            return self.pace * (legs[0] + services[0])
        return self.pace * moments.quantile(self.noise.route(legs, services), self.z)

    def sums(self, problem: Problem, tour: Tour, driver: int) -> tuple[Moments, Moments]:
        legs = self.noise.leg(problem.legs(tour, driver))
        return _total(legs), _total(self.noise.service(problem.services(tour)))

    def need_of(self, problem: Problem, tour: Tour, driver: int = 0) -> float:
        return float(self.for_driver(problem, driver).need(*self.sums(problem, tour, driver)))

    def trim(self, problem: Problem, tour: Tour, driver: int) -> Tour:
        while tour and self.need_of(problem, tour, driver) > problem.limits[driver] + TOLERANCE:
            poorest = int(np.argmin(reward_per_minute(problem, tour, driver)))
            tour = tour[:poorest] + tour[poorest + 1 :]
        return tour


ON_BASE_TIMES = AnalyticCheck(Noise("none"))


def reward_per_minute(problem: Problem, tour: Tour, driver: int) -> Floats:
    """What each stop earns for the minutes it adds."""
    path: Ints = problem.path(tour, driver)
    legs = problem.legs(tour, driver)
    direct = problem.way(driver).travel[path[:-2], path[2:]]
    added = legs[:-1] + legs[1:] - direct + problem.service[tour]
    rates: Floats = problem.reward[tour] / np.maximum(added, 1e-9)
    return rates


def _total(parts: Moments) -> Moments:
    return parts[0].sum(), parts[1].sum(), parts[2].sum()
