"""What it means for a route to fit its limit."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from solver import moments
from solver.moments import Moments
from solver.noise import Noise
from solver.problem import TOLERANCE, Problem, Tour


@dataclass(frozen=True)
class Rule:
    """Judge a route by its mean time under `noise` or, given a normal score `z`, by a quantile."""

    noise: Noise
    z: float | None = None

    @classmethod
    def reliable(cls, noise: Noise, target: float) -> "Rule":
        return cls(noise, None if noise.name == "none" else NormalDist().inv_cdf(target))

    def need(self, legs: Moments, services: Moments) -> float:
        """The smallest limit that a route with these sums fits."""
        mean = legs[0] + services[0]
        if self.z is None:
            return mean
        return max(mean, moments.quantile(self.noise.route(legs, services), self.z))

    def need_of(self, problem: Problem, tour: Tour) -> float:
        legs = moments.add(*map(self.noise.leg, problem.legs(tour).tolist()))
        services = moments.add(*map(self.noise.service, problem.service[tour].tolist()))
        return self.need(legs, services)

    def trim(self, problem: Problem, tour: Tour, limit: float) -> Tour:
        while tour and self.need_of(problem, tour) > limit + TOLERANCE:
            tour = without_poorest(problem, tour)
        return tour


ON_BASE_TIMES = Rule(Noise("none"))


def without_poorest(problem: Problem, tour: Tour) -> Tour:
    """Drop the stop that earns least for the minutes it adds."""
    path, legs = [0, *tour, problem.end], problem.legs(tour)
    added = legs[:-1] + legs[1:] - problem.travel[path[:-2], path[2:]] + problem.service[tour]
    poorest = int(np.argmax(added / np.maximum(problem.reward[tour], 1e-12)))
    return tour[:poorest] + tour[poorest + 1 :]
