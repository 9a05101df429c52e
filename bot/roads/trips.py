"""One driver's round as places, for pictures and GPX."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from bot.roads.errors import RoadError
from bot.roads.osrm.client import REFUSE_METRES, RoadClient
from bot.roads.places import Place, km_between
from bot.roads.spot import Spot
from solver import Day, Plan
from solver.day import Mode
from solver.matrix import Floats
from solver.parts import in_parts


@dataclass(frozen=True)
class Trip:
    start: Spot
    stops: Sequence[Spot]
    end: Spot
    name: str = ""
    colour: int = 0
    """Its place among the plan's routes, so that a driver keeps one colour in every picture."""
    numbers: Sequence[int] = ()
    """The stops' numbers, where they are not 1, 2, 3…"""
    mode: Mode = "car"
    unloads: Mapping[int, Spot] = field(default_factory=dict, hash=False)
    """By place among the stops, the centre to unload at first."""

    @property
    def points(self) -> list[Spot]:
        calls = ((self.unloads.get(at), stop) for at, stop in enumerate(self.stops))
        return [self.start, *(spot for call in calls for spot in call if spot), self.end]


def trips_of(day: Day, plan: Plan, names: Mapping[str, str] | None = None) -> list[Trip]:
    """A trip per route. `names` turns driver ids into what people call them."""
    stops = {stop.id: stop for stop in in_parts(day).stops}
    starts = {driver.id: driver.origin or day.origin for driver in day.roster()}
    modes = {driver.id: driver.mode for driver in day.roster()}
    return [
        Trip(
            starts[route.driver],
            [stops[stop] for stop in route.stops],
            route.destination,
            name=(names or {}).get(route.driver, route.driver),
            colour=colour,
            mode=modes[route.driver],
            unloads={route.stops.index(u.before): u.centre for u in route.unloads or ()},
        )
        for colour, route in enumerate(plan.routes)
    ]


def road_paths(trips: Sequence[Trip], client: RoadClient | None) -> list[Floats | None]:
    """The roads that each trip drives, or None where they are not known."""
    paths: list[Floats | None] = []
    for trip in trips:
        try:
            own = client.by(trip.mode) if client else None
            paths.append(_road_path(trip, own) if own else None)
        except RoadError:
            paths.append(None)
            client = None  # a picture is not worth waiting for a dead server once per driver
    return paths


def _road_path(trip: Trip, client: RoadClient) -> Floats | None:
    path = client.path(trip.points)
    for spot in trip.points:
        # A plan on estimates can go off the map, where the snapped path would mislead.
        nearest = path[np.abs(path - [spot.lat, spot.lon]).sum(axis=1).argmin()]
        if 1000 * km_between(Place(*nearest), Place(spot.lat, spot.lon)) > 2 * REFUSE_METRES:
            return None
    return path
