"""A load too large for any car, as several stops of a carload each."""

import math

import numpy as np

from solver.day import MATRICES, Day, Driver, Stop
from solver.plan import Plan


def in_parts(day: Day) -> Day:
    """The parts of "m1" are "m1", "m1#2" and so on. A day with none comes back as it is."""
    if not any(stop.max_visits for stop in day.stops):
        return day
    room = {driver.id: _room(day, driver) for driver in day.roster()}
    largest = max(room.values(), default=math.inf)
    parts = [_parts(stop, room[stop.driver] if stop.driver else largest) for stop in day.stops]
    stops = [part for each in parts for part in each]
    if len(stops) == len(day.stops):
        return day.model_copy(update={"stops": stops})
    others = len(day.points()) - len(day.stops) - 1
    rows = np.repeat(np.arange(len(day.points())), [1, *map(len, parts), *[1] * others])
    matrices = {}
    for mode, name in MATRICES.items():
        if (minutes := day.minutes_by(mode)) is not None:
            matrices[name] = np.where(rows[:, None] == rows, 0, minutes[np.ix_(rows, rows)])
    return day.replace(stops=stops, **matrices)


def with_loads(plan: Plan, whole: Day, divided: Day) -> Plan:
    loads = {stop.id: stop.load for stop in whole.stops}
    parts = {stop.id: stop.load for stop in divided.stops if stop.load != loads.get(stop.id)}
    return plan.model_copy(update={"parts": parts}) if parts else plan


def _room(day: Day, driver: Driver) -> float:
    if driver.capacity is None:
        return math.inf
    return driver.capacity - (driver.load if day.unload_minutes is None else 0)


def _parts(stop: Stop, room: float) -> list[Stop]:
    if not stop.max_visits or not 0 < room < stop.load:
        return [stop]
    left = (stop.load - number * room for number in range(stop.max_visits))
    loads = [min(room, load) for load in left if load > 1e-9 * room]
    return [
        stop.model_copy(
            update={
                "id": f"{stop.id}#{number}" if number > 1 else stop.id,
                "load": load,
                "reward": stop.reward * load / stop.load,
                "must_visit": stop.must_visit and number == 1,
                "max_visits": None,
            }
        )
        for number, load in enumerate(loads, 1)
    ]
