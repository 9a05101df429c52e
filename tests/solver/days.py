"""Small days with times that can be worked out by hand, and random ones."""

import numpy as np
from hypothesis import strategies as st

from solver import Day, Driver, Point, Stop

HERE = Point(lat=41.4, lon=2.17)


def day_of(matrix, rewards=None, **fields):
    """Stops are named "1", "2"… after their rows."""
    rewards = [1] * (len(matrix) - 2) if rewards is None else rewards
    stops = [
        Stop(id=str(row), lat=HERE.lat + row / 1e4, lon=HERE.lon, reward=each)
        for row, each in enumerate(rewards, 1)
    ]
    fields = {"drivers": 1, "max_minutes": 100} | fields
    return Day(origin=HERE, destination=HERE, stops=stops, travel_minutes=matrix, **fields)


def street(positions, rewards=None, **fields):
    """Stops along a street, so many minutes from a depot at 0."""
    places = np.array([0, *positions, 0], dtype=float)
    return day_of(abs(places[:, None] - places), rewards, **fields)


def with_terms(day, *terms):
    """Gives each stop further fields."""
    changed = zip(day.stops, terms, strict=True)
    return day.replace(stops=[Stop(**dict(stop) | more) for stop, more in changed])


def even_legs(stops, leg, **fields):
    return day_of(np.full((stops + 2, stops + 2), float(leg)), **fields)


def town(stops, seed=0, **fields):
    """Scattered over about 10 km, with estimated times."""
    rng = np.random.default_rng(seed)
    lats, lons = rng.normal([[HERE.lat], [HERE.lon]], 0.03, (2, stops))
    homes = [
        Stop(id=f"m{number}", lat=lat, lon=lon, reward=int(rng.integers(1, 40)))
        for number, (lat, lon) in enumerate(zip(lats, lons, strict=True))
    ]
    fields = {"drivers": 3, "max_minutes": 120, "service_minutes": 5} | fields
    return Day(origin=HERE, destination=Point(lat=41.43, lon=2.14), stops=homes, **fields)


@st.composite
def awkward_days(draw):
    """Asymmetric and non-metric, with zero and unreachable legs and unequal drivers."""
    rewards = draw(st.lists(st.integers(0, 9), max_size=7))
    rng = np.random.default_rng(draw(st.integers(0, 999)))
    times = [0, 0.5, 2, 3, 5, 8, 13, 40, np.inf]
    limits = draw(st.lists(st.none() | st.integers(0, 60), max_size=3))
    return day_of(
        rng.choice(times, (len(rewards) + 2,) * 2),
        rewards,
        drivers=[Driver(id=f"d{n}", max_minutes=limit) for n, limit in enumerate(limits)],
        max_minutes=40,
        service_minutes=draw(st.sampled_from([0, 3])),
    )
