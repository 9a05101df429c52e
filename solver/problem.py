"""A day as arrays, with nodes numbered as `Day.points()`: 0 is the origin, 1 to n are the stops."""

import math
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from solver.day import Day, Point
from solver.estimate import estimate_minutes
from solver.matrix import Flags, Floats, Ints
from solver.noise import Noise
from solver.options import NoiseName

NO_WAY = 1e9
"""Stands for an unreachable leg: above any limit, yet safe to add and subtract."""

TOLERANCE = 1e-9
"""Minutes of rounding error forgiven at a limit."""

ANYONE = -1
"""The pin of a stop that has none."""

Tour = list[int]
"""The stops of one route as nodes, without the two ends."""

Solution = list[Tour]
"""A tour for each driver of the roster, empty for those who stay at home."""


@dataclass(frozen=True)
class Problem:
    day: Day
    noise: Noise
    travel: Floats
    """The destination's column holds the time to the nearest of it and the centres."""
    centre: Ints
    """By node, which of those that is."""

    # By node, up to the destination.
    service: Floats
    reward: Floats
    load: Floats
    opens: Floats
    closes: Floats
    must: Flags
    pins: Ints
    address: Ints

    # By driver.
    limits: Floats
    capacities: Floats
    departs: Floats
    starts: Ints
    ends: Ints
    paces: Floats
    """Each multiplies the times that its driver takes. Base times do not include it."""
    spreads: Floats

    @classmethod
    def of(cls, day: Day, noise: NoiseName) -> "Problem":
        stops, roster, usual = day.stops, day.roster(), day.service_minutes
        travel, centre = _travel(day)
        starts, ends = _ends(day)
        number: dict[str | None, int] = {driver.id: index for index, driver in enumerate(roster)}
        addresses: dict[tuple[float, float], int] = {}
        address = [addresses.setdefault((stop.lat, stop.lon), len(addresses)) for stop in stops]
        windows = [stop.window or (-math.inf, math.inf) for stop in stops]
        return cls(
            day=day,
            noise=Noise(noise, day.spreads),
            travel=travel,
            centre=centre,
            service=_by_node([_given(stop.service_minutes, usual) for stop in stops]),
            reward=_by_node([stop.reward for stop in stops]),
            load=_by_node([stop.load for stop in stops]),
            opens=_by_node([window[0] for window in windows], -math.inf),
            closes=_by_node([window[1] for window in windows], math.inf),
            must=np.array([False, *(stop.must_visit for stop in stops), False]),
            pins=np.array([ANYONE, *(number.get(stop.driver, ANYONE) for stop in stops), ANYONE]),
            address=np.array([-1, *address, -2]),
            limits=np.array([day.limit_of(driver) for driver in roster], dtype=float),
            capacities=np.array([_given(each.capacity, math.inf) for each in roster], dtype=float),
            departs=np.array([driver.start_minutes for driver in roster], dtype=float),
            starts=starts,
            ends=ends,
            paces=np.array([driver.pace for driver in roster], dtype=float),
            spreads=np.array([_given(each.spread, day.spreads.route) for each in roster]),
        )

    @property
    def end(self) -> int:
        return len(self.day.stops) + 1

    @property
    def wanted(self) -> Flags:
        return (self.reward > 0) | self.must

    @property
    def base_limits(self) -> Floats:
        """By driver, the base minutes that they get through within their limit."""
        return self.limits / self.paces

    def at_usual_pace(self) -> "Problem":
        """For methods that know no pace: a slower driver becomes one with a shorter limit."""
        return replace(self, limits=self.base_limits, paces=np.ones_like(self.paces))

    def noise_of(self, driver: int) -> Noise:
        return self.noise.with_route_spread(float(self.spreads[driver]))

    def path(self, tour: Tour, driver: int = 0) -> Ints:
        return np.array([self.starts[driver], *tour, self.ends[driver]])

    def legs(self, tour: Tour, driver: int = 0) -> Floats:
        path = self.path(tour, driver)
        return self.travel[path[:-1], path[1:]]

    def together(self, one: Ints | int, other: Ints | int) -> Flags:
        """Whether two stops are at one address: the same point, and no time apart either way."""
        apart = self.travel[one, other] + self.travel[other, one]
        return np.asarray((self.address[one] == self.address[other]) & (apart == 0))

    def services(self, tour: Tour) -> Floats:
        """A run of stops at one address takes its longest service, once, at its last stop."""
        nodes = np.array(tour, dtype=np.int64)
        services = self.service[nodes]
        for place in np.flatnonzero(self.together(nodes[:-1], nodes[1:])):
            services[place + 1] = max(services[place], services[place + 1])
            services[place] = 0
        return services

    def has_windows(self, tour: Tour) -> bool:
        return bool(np.isfinite(self.closes[tour]).any())

    def minutes(self, tour: Tour, driver: int = 0) -> float:
        """Driving and service, without noise or waiting."""
        base = self.legs(tour, driver).sum() + self.services(tour).sum()
        return float(self.paces[driver] * base)

    def expected_minutes(self, tour: Tour, driver: int = 0) -> float:
        """Likewise, on average."""
        base = self.noise.pace * self.legs(tour, driver).sum() + self.services(tour).sum()
        return float(self.paces[driver] * base)

    def reward_of(self, solution: Solution) -> float:
        # Sorted, so that the same stops give the very same sum in any order.
        return float(self.reward[sorted(node for tour in solution for node in tour)].sum())

    def left_out(self, solution: Solution) -> Ints:
        visited = np.array([node for tour in solution for node in tour], dtype=np.int64)
        return np.setdiff1d(np.arange(1, self.end), visited)

    def destination(self, tour: Tour, driver: int) -> Point:
        choices = [self.day.destination, *self.day.centres]
        nearest = choices[int(self.centre[self.path(tour, driver)[-2]])]
        return self.day.roster()[driver].destination or nearest


def _given(own: float | None, usual: float) -> float:
    return usual if own is None else own


def _by_node(values: list[float], at_ends: float = 0.0) -> Floats:
    return np.array([at_ends, *values, at_ends], dtype=float)


def _ends(day: Day) -> tuple[Ints, Ints]:
    end = len(day.stops) + 1
    own = count(end + 1 + len(day.centres))
    pairs = [
        (next(own) if driver.origin else 0, next(own) if driver.destination else end)
        for driver in day.roster()
    ]
    starts, ends = np.array(pairs, dtype=np.int64).reshape(-1, 2).T
    return starts, ends


def _travel(day: Day) -> tuple[Floats, Ints]:
    if day.travel_minutes is None:
        travel = estimate_minutes(day.points())
    else:
        travel = np.minimum(day.travel_minutes, NO_WAY, order="C")
        np.fill_diagonal(travel, 0)
    if day.slowdown != 1:
        np.multiply(travel, day.slowdown, out=travel, where=travel < NO_WAY)
    end = len(day.stops) + 1
    choices = travel[:, end : end + 1 + len(day.centres)]
    centre = choices.argmin(axis=1)
    travel[:, end] = choices.min(axis=1)
    return travel, centre
