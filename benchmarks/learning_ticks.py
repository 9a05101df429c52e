"""Simulated drivers, careful and sloppy, and the intervals that their ticks leave behind."""

from collections.abc import Callable
from datetime import date

import numpy as np

from bot.dispatch.learning import Interval, Pace, Quote, Round
from solver import Day, Driver, Options, Point, Route, Spreads, Stop, evaluate
from solver.matrix import Floats
from solver.noise import Noise

Habit = Callable[[Floats, np.random.Generator], Floats]
"""Turns the true times of Start, each stop and delivery into the times they were ticked."""


def careful(times: Floats, rng: np.random.Generator) -> Floats:
    return times


def all_at_the_end(times: Floats, rng: np.random.Generator) -> Floats:
    return np.concatenate([times[:1], np.full(len(times) - 1, times[-1])])


def in_bursts(times: Floats, rng: np.random.Generator) -> Floats:
    size = int(rng.integers(2, 6))
    caught_up_at = -(-np.arange(len(times)) // size) * size
    return times[np.minimum(caught_up_at, len(times) - 1)]


def forgetful(times: Floats, rng: np.random.Generator) -> Floats:
    """Forgets one tick in five, then taps it on the way or together with the next."""
    ticks = times.copy()
    for stop in reversed(range(len(times) - 1)):
        if rng.random() < 0.2:
            ticks[stop] += rng.choice([rng.random(), 1.0]) * (ticks[stop + 1] - ticks[stop])
    return ticks


def takes_a_break(times: Floats, rng: np.random.Generator) -> Floats:
    after = np.arange(len(times)) >= rng.integers(1, len(times))
    return times + after * rng.uniform(15, 45)


SLOPPY: list[Habit] = [all_at_the_end, in_bursts, forgetful, takes_a_break]


def noise_of(pace: Pace) -> Noise:
    spreads = Spreads(leg=pace.leg_spread, service=pace.service_spread, route=pace.route_spread)
    return Noise("field", spreads)


def drive(base: Floats, truth: Pace, rng: np.random.Generator) -> Floats:
    """One morning's true times. Every leg but the last ends in a service."""
    noise = noise_of(truth)
    minutes = noise.draw_legs(truth.slowdown * base, 1, rng)[0]
    minutes[:-1] += noise.draw_services(np.full(len(base) - 1, truth.service_minutes), 1, rng)[0]
    return np.concatenate([[0.0], minutes.cumsum()])


def ticked(
    route: int, age_days: float, base: Floats, truth: Pace, habit: Habit, rng: np.random.Generator
) -> list[Interval]:
    minutes = np.diff(habit(drive(base, truth, rng), rng))
    minutes = np.maximum(minutes, rng.uniform(2, 20, len(base)) / 60)  # a tap takes seconds
    return [
        Interval(route, age_days, float(base[leg]), int(leg < len(base) - 1), float(minutes[leg]))
        for leg in range(len(base))
    ]


def any_habit(sloppy_share: float, rng: np.random.Generator) -> Habit:
    return SLOPPY[rng.integers(len(SLOPPY))] if rng.random() < sloppy_share else careful


def as_round(driver: str, day: date, intervals: list[Interval], quote: Quote | None) -> Round:
    rows = [(each.base_minutes, each.services, each.minutes) for each in intervals]
    base, services, minutes = np.array(rows).T
    return Round(driver, day, base, services, minutes, quote, tapped=True)


def evaluated(quote: Quote, base: Floats, limit: float) -> Route:
    """The solver's simulation of these legs, with a stop between every two, under that quote."""
    stops = [Stop(id=str(n), lat=n / 1e4, lon=0, reward=1) for n in range(1, len(base))]
    day = Day(
        origin=Point(lat=0, lon=0),
        destination=Point(lat=1, lon=0),
        drivers=[Driver(id="driver").model_copy(update=quote.driver_fields())],
        max_minutes=limit,
        stops=stops,
        travel_minutes=np.diag(base, 1),
        **quote.day_fields(),
    )
    return evaluate(day, {"driver": [stop.id for stop in stops]}, Options(seed=0)).routes[0]
