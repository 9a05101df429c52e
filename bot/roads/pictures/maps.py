"""The pictures on offer, each as PNG bytes. A failing road server only straightens their lines."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from bot.roads.pictures.canvas import joined, png
from bot.roads.pictures.scene import Scene, draw, frame_of
from bot.roads.pictures.style import Labels
from bot.roads.service import NO_ROADS, Roads
from bot.roads.spot import Spot
from bot.roads.trips import Trip, road_paths, trips_of
from solver import Day, Plan

_ENGLISH = Labels()


def plan_picture(
    day: Day,
    plan: Plan,
    labels: Labels = _ENGLISH,
    roads: Roads = NO_ROADS,
    *,
    names: Mapping[str, str] | None = None,
) -> bytes:
    """Every route, with the day's other stops in grey. `names` goes from driver id to name."""
    return plans_picture(day, {labels.title: plan}, labels, roads, names=names)


def plans_picture(
    day: Day,
    plans: Mapping[str, Plan],
    labels: Labels = _ENGLISH,
    roads: Roads = NO_ROADS,
    *,
    names: Mapping[str, str] | None = None,
    scale: bool = True,
) -> bytes:
    """Plans of one day side by side, by title, in the same view."""
    scenes = []
    for title, plan in plans.items():
        visited = {stop for route in plan.routes for stop in route.stops}
        skipped = [stop for stop in day.stops if stop.id not in visited]
        trips = trips_of(day, plan, names)
        scene = _scene(trips, skipped, replace(labels, title=title), roads)
        origins = scene.origins or [day.origin]
        destinations = [*scene.destinations, day.destination, *day.centres]
        scenes.append(replace(scene, origins=origins, destinations=destinations))
    frame = frame_of(scenes)
    panels = [draw(scene, frame, roads.streets, scale=scale) for scene in scenes]
    return png(joined(panels, across=True))


def trips_picture(
    trips: Sequence[Trip],
    skipped: Sequence[Spot] = (),
    labels: Labels = _ENGLISH,
    roads: Roads = NO_ROADS,
) -> bytes:
    """Like `plan_picture`, for one or more routes that are kept as places."""
    if not trips:
        raise ValueError("there is no trip to draw")
    scene = _scene(trips, skipped, labels, roads)
    return png(draw(scene, frame_of([scene]), roads.streets, scale=True))


def route_picture(trip: Trip, labels: Labels = _ENGLISH, roads: Roads = NO_ROADS) -> bytes:
    """One driver's round. It shows no other maker's home."""
    return trips_picture([trip], (), labels, roads)


def _scene(trips: Sequence[Trip], skipped: Sequence[Spot], labels: Labels, roads: Roads) -> Scene:
    starts, ends = [trip.start for trip in trips], [trip.end for trip in trips]
    ends += [centre for trip in trips for centre in trip.unloads.values()]
    return Scene(trips, road_paths(trips, roads.client), starts, ends, skipped, labels)
