"""What lies under the routes: streets and their names, and the scale bar on top."""

import math

import numpy as np

from bot.roads.pictures.canvas import Canvas, text_width
from bot.roads.pictures.frame import Frame
from bot.roads.pictures.style import FAINT_INK, INK, PAPER, legible
from bot.roads.streets import Kind, Street, Streets
from solver.matrix import Floats

_MOST_STREETS = 15_000
_LOOK = {  # colour, and width in pixels at 4 m to the pixel
    Kind.COAST: ("#8fbcdb", 4.0),
    Kind.MAJOR: ("#cfc6b2", 6.0),
    Kind.MEDIUM: ("#d3d0c8", 4.5),
    Kind.MINOR: ("#dcdad4", 3.0),
    Kind.LANE: ("#e5e3de", 2.0),
}
_NAME_SIZE = 30


def draw_streets(canvas: Canvas, frame: Frame, streets: Streets | None) -> list[Street]:
    """Returns what it drew."""
    if streets is None:
        return []
    zoom = min(4.0, max(0.45, (4 / frame.metres_per_pixel) ** 0.6))
    seen = list(streets.within(*frame.corners(), _MOST_STREETS))
    for street in seen:
        colour, width = _LOOK[street.kind]
        canvas.line(frame.pixels(street.line), colour, width * zoom, rounded=zoom > 1.5)
    return seen


def name_streets(canvas: Canvas, frame: Frame, streets: list[Street], keep_clear: Floats) -> None:
    """Write each name once, along its street, nearest to `keep_clear` first and never over it."""
    places = [place for street in streets if street.name for place in _name_places(frame, street)]
    places.sort(key=lambda place: float(np.hypot(*(place[1] - keep_clear))))
    taken, written = keep_clear + np.array([[0, 0], [0, -35], [0, -70]]), set()
    for name, middle, direction in places:
        if name in written:
            continue
        half = text_width(name, _NAME_SIZE) / 2
        along = middle + np.linspace(-half, half, 16)[:, None] * direction
        inside = (along > 30).all() and (along < frame.size - [30, 90]).all()
        if inside and np.linalg.norm(along[:, None] - taken, axis=2).min() > 1.6 * _NAME_SIZE:
            degrees = -math.degrees(math.atan2(direction[1], direction[0]))
            canvas.slanted_text((middle[0], middle[1]), degrees, name, _NAME_SIZE, FAINT_INK)
            taken = np.concatenate([taken, along])
            written.add(name)


def _name_places(frame: Frame, street: Street) -> list[tuple[str, Floats, Floats]]:
    """Points along a street, each with the direction in which text would read there."""
    line, name = frame.pixels(street.line), legible(street.name)
    travelled = np.concatenate([[0], np.hypot(*np.diff(line, axis=0).T).cumsum()])
    marks = np.arange(0, min(travelled[-1], 50_000), 60)
    even = np.stack([np.interp(marks, travelled, axis) for axis in line.T], axis=1)
    return [
        (name, middle, step / np.hypot(*step) * (1 if step[0] >= 0 else -1))
        for middle, step in zip(even[1:], even[2:] - even[:-2], strict=False)
        if name and np.hypot(*step) > 110  # nearly straight
    ]


def draw_scale(canvas: Canvas, frame: Frame) -> None:
    most = 300 * frame.metres_per_pixel
    power = 10 ** math.floor(math.log10(most))
    metres = max(step * power for step in (1, 2, 5) if step * power <= most)
    left, right, y = 28, 28 + metres / frame.metres_per_pixel, canvas.height - 22
    bar = [(left, y - 10), (left, y), (right, y), (right, y - 10)]
    canvas.line(bar, PAPER, 9, rounded=True)
    canvas.line(bar, INK, 3, rounded=True)
    label = f"{metres / 1000:g} km" if metres >= 1000 else f"{metres:g} m"
    canvas.text((left + 12, y - 10), label, 30, anchor="ls", halo=3)


def draw_credit(canvas: Canvas, credit: str) -> None:
    canvas.text((canvas.width - 16, canvas.height - 16), legible(credit), 26, FAINT_INK, "rs", 3)
