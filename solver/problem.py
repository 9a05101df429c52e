"""A day as arrays. Node 0 is the origin, 1 to n are the stops, and the last is the destination."""

from dataclasses import dataclass

import numpy as np

from solver.day import Day
from solver.estimate import estimate_minutes
from solver.matrix import Floats
from solver.noise import Noise
from solver.options import NoiseName

NO_WAY = 1e9
"""Stands for an unreachable leg: above any limit, yet safe to add and subtract."""

TOLERANCE = 1e-9
"""Minutes of rounding error forgiven at a limit."""

Tour = list[int]
"""The stops of one route as nodes, without the two ends."""

Solution = list[Tour]
"""A tour for each driver of the roster, empty for those who stay at home."""


@dataclass(frozen=True)
class Problem:
    day: Day
    noise: Noise
    travel: Floats
    service: Floats
    reward: Floats
    limits: Floats

    @classmethod
    def of(cls, day: Day, noise: NoiseName) -> "Problem":
        return cls(
            day=day,
            noise=Noise(noise, day.spreads),
            travel=_travel(day),
            service=np.array([0.0, *(day.service_minutes for _ in day.stops), 0.0]),
            reward=np.array([0.0, *(stop.reward for stop in day.stops), 0.0]),
            limits=np.array([day.limit_of(driver) for driver in day.roster()], dtype=np.float64),
        )

    @property
    def end(self) -> int:
        return len(self.day.stops) + 1

    def legs(self, tour: Tour) -> Floats:
        return self.travel[[0, *tour], [*tour, self.end]]

    def minutes(self, tour: Tour) -> float:
        return float(self.legs(tour).sum() + self.service[tour].sum())

    def expected_minutes(self, tour: Tour) -> float:
        return float(self.noise.pace * self.legs(tour).sum() + self.service[tour].sum())

    def reward_of(self, solution: Solution) -> float:
        # Sorted, so that the same stops give the very same sum in any order.
        return float(self.reward[sorted(node for tour in solution for node in tour)].sum())


def _travel(day: Day) -> Floats:
    if day.travel_minutes is None:
        travel = estimate_minutes(day.points())
    else:
        travel = np.minimum(day.travel_minutes, NO_WAY, order="C")
        np.fill_diagonal(travel, 0)
    if day.slowdown != 1:
        np.multiply(travel, day.slowdown, out=travel, where=travel < NO_WAY)
    return travel
