"""The best possible plan of a tiny day without noise, by trying everything. Shares no logic."""

import math
from itertools import permutations

import numpy as np
from hypothesis import strategies as st

from solver import Day, Driver, Point, Stop


def duration(day, driver, stops):
    """Infinite if the route breaks any term but the limit."""
    row = {id(point): index for index, point in enumerate(day.points())}
    travel = day.travel_minutes
    load = sum(stop.load for stop in stops)
    if driver.capacity is not None and load > driver.capacity:
        return math.inf
    clock, here, busy = driver.start_minutes, row[id(driver.origin or day.origin)], 0
    for before, stop in zip([None, *stops], stops, strict=False):
        there = row[id(stop)]
        next_door = before and (before.lat, before.lon) == (stop.lat, stop.lon)
        if not (next_door and travel[here, there] == travel[there, here] == 0):
            clock, busy = clock + driver.pace * (busy + travel[here, there]), 0
        opens, closes = stop.window or (0, math.inf)
        clock, here = max(clock, opens), there
        if clock > closes + 1e-9 or stop.driver not in (None, driver.id):
            return math.inf
        own = stop.service_minutes
        busy = max(busy, day.service_minutes if own is None else own)
    ends = [driver.destination] if driver.destination else [day.destination, *day.centres]
    home = min(travel[here, row[id(end)]] for end in ends)
    return clock + driver.pace * (busy + home) - driver.start_minutes


def fits(day, driver, stops):
    return duration(day, driver, stops) <= day.limit_of(driver) + 1e-9


def merit(stops):
    return sum(stop.must_visit for stop in stops), sum(stop.reward for stop in stops)


def best_merit(day):
    """The most must-visit stops, then the most reward."""
    wanted = [stop for stop in day.stops if stop.reward or stop.must_visit]
    orders = [order for size in range(1, len(wanted) + 1) for order in permutations(wanted, size)]
    covered = {frozenset()}
    for driver in day.roster():
        own = {frozenset(s.id for s in order) for order in orders if fits(day, driver, order)}
        covered |= {done | more for done in covered for more in own if not done & more}
    return max(merit([stop for stop in day.stops if stop.id in ids]) for ids in covered)


@st.composite
def tiny_days(draw, most=6):
    """Asymmetric and non-metric, with a random choice of the optional terms."""
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    share = draw(st.sampled_from([0, 0.2, 0.5]))

    def maybe(value, otherwise=None):
        return value if rng.random() < share else otherwise

    def point():
        return Point(lat=rng.uniform(-1, 1), lon=rng.uniform(-1, 1))

    def window():
        opens = int(rng.integers(0, 40))
        return opens, opens + int(rng.integers(0, 25))

    drivers = [
        Driver(
            id=f"d{number}",
            max_minutes=maybe(int(rng.integers(10, 60))),
            start_minutes=maybe(int(rng.integers(0, 20)), 0),
            origin=maybe(point()),
            destination=maybe(point()),
            capacity=maybe(int(rng.integers(0, 9))),
            pace=maybe(rng.uniform(0.6, 1.6), 1),
            spread=maybe(rng.uniform(0, 0.4)),
        )
        for number in range(rng.integers(1, 4))
    ]
    stops = [
        Stop(
            id=f"s{number}",
            **dict(point()),
            reward=int(rng.integers(1, 20)),
            load=int(rng.integers(0, 5)),
            service_minutes=maybe(int(rng.integers(0, 9))),
            window=maybe(window()),
            must_visit=maybe(True, False),
            driver=maybe(drivers[rng.integers(len(drivers))].id),
        )
        for number in range(rng.integers(2, most + 1))
    ]
    shared = maybe(True)
    if shared:
        stops[1] = stops[1].model_copy(update={"lat": stops[0].lat, "lon": stops[0].lon})
    day = Day(
        origin=point(),
        destination=point(),
        centres=maybe([point()], []),
        drivers=drivers,
        max_minutes=35,
        service_minutes=int(rng.integers(0, 4)),
        stops=stops,
    )
    travel = rng.uniform(1, 20, (len(day.points()),) * 2).round(1)
    travel[rng.random(travel.shape) < 0.05] = np.inf
    np.fill_diagonal(travel, 0)
    if shared:
        travel[2], travel[:, 2] = travel[1], travel[:, 1]
        travel[1:3, 1:3] = 0
    return day.replace(travel_minutes=travel)
