"""A map of trips, drawn layer by layer."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np
from PIL import Image

from bot.roads.pictures import basemap, legend, symbols
from bot.roads.pictures.badges import Badge, draw_badges
from bot.roads.pictures.canvas import XY, Canvas, joined
from bot.roads.pictures.frame import Frame, coordinates
from bot.roads.pictures.style import LAND, PAPER, WIDTH, Labels, driver_colour
from bot.roads.spot import Spot
from bot.roads.streets import Streets
from bot.roads.trips import Trip
from solver.matrix import Floats


@dataclass(frozen=True)
class Scene:
    trips: Sequence[Trip]
    paths: Sequence[Floats | None]
    origins: Sequence[Spot]
    destinations: Sequence[Spot]
    skipped: Sequence[Spot]
    labels: Labels

    def lines(self) -> list[Floats]:
        """Each trip along its roads where they are known, and otherwise from stop to stop."""
        return [
            coordinates(trip.points) if path is None else path
            for trip, path in zip(self.trips, self.paths, strict=True)
        ]


def frame_of(scenes: Sequence[Scene]) -> Frame:
    """Hold every trip. Skipped makers widen the view only a little: one may be on Null Island."""
    spots = [spot for scene in scenes for spot in (*scene.origins, *scene.destinations)]
    spots += [stop for scene in scenes for trip in scene.trips for stop in trip.stops]
    core = np.concatenate([coordinates(spots), *(line for s in scenes for line in s.lines())])
    skipped = coordinates(spot for scene in scenes for spot in scene.skipped)
    tight = Frame.around(core)
    reach = 0.52 if any(scene.trips for scene in scenes) else 50
    near = (abs(tight.pixels(skipped) - tight.size / 2) < reach * tight.size).all(axis=1)
    return Frame.around(np.concatenate([core, skipped[near]]))


def draw(scene: Scene, frame: Frame, streets: Streets | None, *, scale: bool) -> Image.Image:
    canvas = Canvas(WIDTH, frame.height, LAND)
    drawn = basemap.draw_streets(canvas, frame, streets)
    for at in _pixels(frame, scene.skipped):
        symbols.skipped(canvas, at, 10 if len(scene.skipped) <= 60 else 6)
    _draw_lines(canvas, frame, scene)
    _draw_places(canvas, frame, scene)
    if scale:
        basemap.draw_scale(canvas, frame, miles=scene.labels.miles)
    if drawn or any(path is not None for path in scene.paths):
        basemap.draw_credit(canvas, scene.labels.attribution)
    heading = [legend.title(scene.labels.title)] if scene.labels.title else []
    key = legend.key(scene.trips, len(scene.skipped), scene.labels)
    return joined([*heading, canvas.finish(), key])


def _draw_lines(canvas: Canvas, frame: Frame, scene: Scene) -> None:
    width = 7 if len(scene.trips) <= 3 else 5 if len(scene.trips) <= 15 else 2.5
    for trip, places in zip(scene.trips, scene.lines(), strict=True):
        line, colour = frame.pixels(places), driver_colour(trip.colour)
        canvas.line(line, PAPER, width * 1.5, rounded=True)
        canvas.line(line, colour, width, rounded=True)


def _draw_places(canvas: Canvas, frame: Frame, scene: Scene) -> None:
    badges = [
        Badge(at, number, driver_colour(trip.colour))
        for trip in scene.trips
        for number, at in zip(trip.numbers or count(1), _pixels(frame, trip.stops), strict=False)
    ]
    destinations = set(_pixels(frame, scene.destinations))
    # Where a round ends at its start, the two marks stand side by side.
    origins = {
        (x - 44, y) if any(abs(x - a) + abs(y - b) < 24 for a, b in destinations) else (x, y)
        for x, y in _pixels(frame, scene.origins)
    }
    draw_badges(canvas, badges, taken=np.array([*origins, *destinations]))
    for at in sorted(origins):
        symbols.origin(canvas, at)
    for at in sorted(destinations):
        symbols.destination(canvas, at)


def _pixels(frame: Frame, spots: Sequence[Spot]) -> list[XY]:
    return [(x, y) for x, y in frame.pixels(coordinates(spots)).tolist()]
