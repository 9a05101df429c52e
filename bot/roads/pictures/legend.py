"""The title above a map and the key below it."""

from collections.abc import Callable, Sequence
from functools import partial

from PIL import Image

from bot.roads.pictures import symbols
from bot.roads.pictures.canvas import XY, Canvas, shortened, text_width
from bot.roads.pictures.style import PAPER, WIDTH, Labels, driver_colour, legible
from bot.roads.trips import Trip

_SIZE, _ROW, _EDGE = 34, 60, 24
_MOST_DRIVERS = 12

Entry = tuple[Callable[[Canvas, XY], None], str]


def title(text: str) -> Image.Image:
    canvas = Canvas(WIDTH, 76, PAPER)
    canvas.text((_EDGE, 38), shortened(legible(text), 42, WIDTH - 2 * _EDGE), 42)
    return canvas.finish()


def key(trips: Sequence[Trip], skipped: int, labels: Labels) -> Image.Image:
    entries: list[Entry] = [
        (symbols.origin, _short(labels.origin, 480)),
        (symbols.destination, _short(labels.destination, 480)),
    ]
    if skipped:
        entries.append((symbols.skipped, f"{_short(labels.skipped, 400)} ({skipped})"))
    for trip in trips[:_MOST_DRIVERS]:
        swatch = partial(Canvas.disc, radius=16, colour=driver_colour(trip.colour))
        entries.append((swatch, f"{_short(trip.name, 230)} ({len(trip.stops)})".strip()))
    if len(trips) > _MOST_DRIVERS:
        entries.append((lambda canvas, at: None, f"+{len(trips) - _MOST_DRIVERS}"))
    spots = _flow([text for _, text in entries])
    canvas = Canvas(WIDTH, round(spots[-1][1]) + _ROW * 2 // 3, PAPER)
    for (symbol, text), (x, y) in zip(entries, spots, strict=True):
        symbol(canvas, (x + 24, y))
        canvas.text((x + 58, y), text, _SIZE)
    return canvas.finish()


def _short(text: str, room: float) -> str:
    return shortened(legible(text), _SIZE, room)


def _flow(texts: list[str]) -> list[XY]:
    """Left to right, wrapping like words."""
    spots: list[XY] = []
    x, y = float(_EDGE), _ROW * 2 / 3
    for text in texts:
        width = 58 + text_width(text, _SIZE)
        if x + width > WIDTH - _EDGE:
            x, y = _EDGE, y + _ROW
        spots.append((x, y))
        x += width + 26
    return spots
