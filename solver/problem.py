"""A day as arrays, with nodes numbered as `Day.points()`: 0 is the origin, 1 to n are the stops."""

import math
from dataclasses import dataclass, replace
from itertools import count
from statistics import NormalDist

import numpy as np

from solver import moments, ways
from solver.choices import Caution
from solver.day import Day, Mode, Point
from solver.matrix import Flags, Floats, Ints
from solver.noise import Noise
from solver.options import NoiseName
from solver.ways import Way

NO_WAY = ways.NO_WAY

TOLERANCE = 1e-9
"""Minutes of rounding error forgiven at a limit."""

ANYONE = -1
"""The pin of a stop that has none."""

Tour = list[int]
"""The stops of one route as nodes, without the two ends."""

Solution = list[Tour]
"""A tour for each driver of the roster, empty for those who stay at home."""

_RISK_OF_LEAVING_LATER = 0.2
"""The share of a route's allowed chance of failing that leaving later may put on one closing."""

_LEG_SKEW = 1.3
_PAPER_SPREAD = 0.1


@dataclass(frozen=True)
class Problem:
    day: Day
    noise: Noise
    ways: dict[Mode, Way]
    target: float
    """The reliability that departures are chosen for."""

    # By node, up to the destination.
    service: Floats
    reward: Floats
    load: Floats
    opens: Floats
    closes: Floats
    """From the first window's opening to the last one's closing."""
    pauses: Floats
    resumes: Floats
    """The gap between two windows. Both are infinite where there is none."""
    must: Flags
    pins: Ints
    address: Ints

    # By driver.
    limits: Floats
    capacities: Floats
    holds: Floats
    """The most load that a route may add, and that a trip may have. One of the two is infinite."""
    aboard: Floats
    departs: Floats
    """At the earliest. Only those who are `flexible` may leave later."""
    flexible: Flags
    leeways: Floats
    """How much later they can leave and still have their whole limit."""
    modes: list[Mode]
    starts: Ints
    ends: Ints
    paces: Floats
    """Each multiplies the times that its driver takes. Base times do not include it."""
    spreads: Floats

    @classmethod
    def of(cls, day: Day, noise: NoiseName, target: float = 0.95) -> "Problem":
        stops, roster, usual = day.stops, day.roster(), day.service_minutes
        by_mode, address = ways.ways_of(day)
        starts, ends = _ends(day)
        number: dict[str | None, int] = {driver.id: index for index, driver in enumerate(roster)}
        windows = [stop.window or (-math.inf, math.inf) for stop in stops]
        gaps = [_gap(stop.window, stop.second_window) for stop in stops]
        closes = [(stop.second_window or stop.window or (0, math.inf))[1] for stop in stops]
        free = np.array(
            [_given(each.end_minutes, math.inf) - each.start_minutes for each in roster]
        )
        limits = np.minimum([day.limit_of(driver) for driver in roster], free)
        cars = np.array([_given(each.capacity, math.inf) for each in roster], dtype=float)
        aboard = np.array([driver.load for driver in roster], dtype=float)
        trips = day.unload_minutes is not None
        return cls(
            day=day,
            noise=Noise(noise, day.spreads),
            ways=by_mode,
            target=target,
            service=_by_node([_given(stop.service_minutes, usual) for stop in stops]),
            reward=_by_node([stop.reward for stop in stops]),
            load=_by_node([stop.load for stop in stops]),
            opens=_by_node([window[0] for window in windows], -math.inf),
            closes=_by_node(closes, math.inf),
            pauses=_by_node([gap[0] for gap in gaps], math.inf),
            resumes=_by_node([gap[1] for gap in gaps], math.inf),
            must=np.array([False, *(stop.must_visit for stop in stops), False]),
            pins=np.array([ANYONE, *(number.get(stop.driver, ANYONE) for stop in stops), ANYONE]),
            address=np.array([-1, *address, -2]),
            limits=limits,
            capacities=np.where(trips, math.inf, np.maximum(cars - aboard, 0)),
            holds=np.where(trips, cars, math.inf),
            aboard=aboard,
            flexible=np.isfinite(free),
            leeways=np.where(np.isfinite(free), free - limits, 0),
            modes=[driver.mode for driver in roster],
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
    def centres(self) -> Ints:
        """The destination's node, and those of the centres."""
        return self.end + np.arange(1 + len(self.day.centres))

    @property
    def travel(self) -> Floats:
        """By car."""
        return self.ways["car"].travel

    @property
    def finishes(self) -> Floats:
        """By driver, when they must be done however late they leave."""
        return self.departs + self.leeways + self.limits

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

    def way(self, driver: int) -> Way:
        return self.ways[self.modes[driver] if self.modes else "car"]

    def caution(self, driver: int) -> Caution:
        """What a later departure leaves in hand before each closing."""
        z = NormalDist().inv_cdf(1 - _RISK_OF_LEAVING_LATER * max(1 - self.target, 1e-9))
        score, spreads = float(moments.quantile((0.0, 1.0, _LEG_SKEW), z)), self.noise.spreads
        shares = {
            "field": (spreads.leg, spreads.service, float(self.spreads[driver])),
            "paper": (_PAPER_SPREAD, _PAPER_SPREAD, 0.0),
            "none": (0.0, 0.0, 0.0),
        }
        return Caution._make(score * share for share in shares[self.noise.name])

    def path(self, tour: Tour, driver: int = 0) -> Ints:
        return np.array([self.starts[driver], *tour, self.ends[driver]])

    def legs(self, tour: Tour, driver: int = 0) -> Floats:
        path = self.path(tour, driver)
        return self.way(driver).travel[path[:-1], path[1:]]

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
        nearest = choices[int(self.way(driver).to_centres[self.path(tour, driver)[-2]].argmin())]
        return self.day.roster()[driver].destination or nearest


def _given(own: float | None, usual: float) -> float:
    return usual if own is None else own


def _gap(
    first: tuple[float, float] | None, second: tuple[float, float] | None
) -> tuple[float, float]:
    return (first[1], second[0]) if first and second else (math.inf, math.inf)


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
