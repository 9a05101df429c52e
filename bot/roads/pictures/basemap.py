"""What lies under the routes: streets, and the scale bar on top."""

import math

from bot.roads.pictures.canvas import Canvas
from bot.roads.pictures.frame import Frame
from bot.roads.pictures.style import FAINT_INK, INK, PAPER, legible
from bot.roads.streets import Kind, Streets

_MOST_STREETS = 15_000
_LOOK = {  # colour, and width in pixels at 4 m to the pixel
    Kind.COAST: ("#8fbcdb", 4.0),
    Kind.MAJOR: ("#cfc6b2", 6.0),
    Kind.MEDIUM: ("#d3d0c8", 4.5),
    Kind.MINOR: ("#dcdad4", 3.0),
    Kind.LANE: ("#e5e3de", 2.0),
}


def draw_streets(canvas: Canvas, frame: Frame, streets: Streets | None) -> bool:
    """Returns whether it drew any."""
    if streets is None:
        return False
    zoom = min(4.0, max(0.45, (4 / frame.metres_per_pixel) ** 0.6))
    seen = list(streets.within(*frame.corners(), _MOST_STREETS))
    for street in seen:
        colour, width = _LOOK[street.kind]
        canvas.line(frame.pixels(street.line), colour, width * zoom, rounded=zoom > 1.5)
    return bool(seen)


def draw_scale(canvas: Canvas, frame: Frame, *, miles: bool = False) -> None:
    longest = 300 * frame.metres_per_pixel
    large, small = (("mi", 1609.344), ("ft", 0.3048)) if miles else (("km", 1000), ("m", 1))
    unit, metres = large if longest >= large[1] else small
    most = longest / metres
    power = 10 ** math.floor(math.log10(most))
    count = max(step * power for step in (1, 2, 5) if step * power <= most)
    left, right, y = 28, 28 + count * metres / frame.metres_per_pixel, canvas.height - 22
    bar = [(left, y - 10), (left, y), (right, y), (right, y - 10)]
    canvas.line(bar, PAPER, 9, rounded=True)
    canvas.line(bar, INK, 3, rounded=True)
    canvas.text((left + 12, y - 10), f"{count:g} {unit}", 30, anchor="ls", halo=3)


def draw_credit(canvas: Canvas, credit: str) -> None:
    canvas.text((canvas.width - 16, canvas.height - 16), legible(credit), 26, FAINT_INK, "rs", 3)
