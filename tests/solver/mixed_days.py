"""Seeded days of up to nine stops, each with its own mix of every term."""

import numpy as np

from solver import Day, Driver, Point, Stop
from solver.estimate import estimate_minutes


def mixed_day(seed, most=9):
    rng = np.random.default_rng(seed)
    shares = {}

    def maybe(term, value, otherwise=None):
        """Each term is absent from some days, and common on others."""
        share = shares.setdefault(term, rng.choice([0, 0.3, 0.7]))
        return value if rng.random() < share else otherwise

    def point(spread=0.02):
        return Point(lat=rng.normal(41.4, spread), lon=rng.normal(2.17, spread))

    def driver(name):
        start = 480 + maybe("start", int(rng.integers(0, 90)), 0)
        capacity = maybe("capacity", int(rng.integers(3, 12)))
        return Driver(
            id=name,
            start_minutes=start,
            end_minutes=maybe("end", start + int(rng.integers(60, 360))),
            max_minutes=maybe("limit", int(rng.integers(40, 200))),
            origin=maybe("origin", point()),
            destination=maybe("destination", point()),
            capacity=capacity,
            load=maybe("aboard", int(rng.integers(0, capacity or 1)), 0),
            pace=maybe("pace", rng.uniform(0.7, 1.5), 1),
            spread=maybe("spread", rng.uniform(0, 0.3)),
            mode=maybe("mode", str(rng.choice(["bicycle", "bicycle", "foot"])), "car"),
        )

    def stop(name, place):
        times = 470 + np.cumsum(rng.integers([0, 5, 10, 5], [150, 70, 90, 70]))
        window = maybe("window", times[:2].tolist())
        return Stop(
            id=name,
            **dict(place),
            reward=int(rng.integers(1, 20) * maybe("giant", 10 ** rng.integers(4), 1)),
            load=int(rng.integers(0, 7)),
            service_minutes=maybe("service", int(rng.integers(0, 18))),
            window=window,
            second_window=window and maybe("second window", times[2:].tolist()),
            must_visit=maybe("must", rng.random() < 0.4, False),
            driver=maybe("pin", rng.choice([None, drivers[rng.integers(len(drivers))].id])),
        )

    drivers = [driver(f"d{number}") for number in range(rng.integers(1, 4))]
    places = [point()]
    for _ in range(rng.integers(2, most)):
        next_door = Point(lat=places[-1].lat + rng.choice([0, 1e-4, 4e-4]), lon=places[-1].lon)
        places.append(maybe("neighbour", next_door if rng.random() < 0.5 else point(), point()))
    day = Day(
        origin=point(0.01),
        destination=point(0.01),
        centres=maybe("centres", [point(), point()], []),
        drivers=drivers,
        max_minutes=int(rng.integers(50, 180)),
        service_minutes=int(rng.integers(0, 10)),
        stops=[stop(f"s{number}", place) for number, place in enumerate(places)],
        slowdown=maybe("slowdown", 1.3, 1),
        same_address_metres=rng.choice([0, 25]),
        unload_minutes=rng.choice([None, 0, 5, 10]),
    )
    if rng.random() < 0.3:
        day = day.replace(travel_minutes=_one_way_streets(day, "car", rng))
        day = day.replace(bicycle_minutes=_one_way_streets(day, "bicycle", rng))
    return day


def _one_way_streets(day, mode, rng):
    """Unequal both ways, with shortcuts through other stops and legs that cannot be driven."""
    minutes = estimate_minutes(day.points(), mode)
    minutes *= rng.lognormal(0.1, 0.3, minutes.shape)
    minutes[(rng.random(minutes.shape) < 0.03) & (minutes > 0)] = np.inf
    return minutes
