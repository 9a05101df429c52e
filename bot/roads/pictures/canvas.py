"""Drawing with smooth edges: everything is drawn at twice the size, then reduced."""

from collections.abc import Sequence
from io import BytesIO

import numpy as np
from PIL import Image, ImageDraw

from bot.roads.pictures.style import INK, PAPER, font
from solver.matrix import Floats

_FINE = 2

XY = tuple[float, float]


class Canvas:
    def __init__(self, width: int, height: int, colour: str) -> None:
        self.width, self.height = width, height
        self._image = Image.new("RGB", (width * _FINE, height * _FINE), colour)
        self._draw = ImageDraw.Draw(self._image)

    def line(
        self, points: Floats | Sequence[XY], colour: str, width: float, *, rounded: bool = False
    ) -> None:
        pixels = np.rint(np.asarray(points) * _FINE)
        moved = np.concatenate([[True], (pixels[1:] != pixels[:-1]).any(axis=1)])
        joint = "curve" if rounded else None
        self._draw.line(pixels[moved].ravel().tolist(), colour, round(width * _FINE), joint)

    def disc(self, centre: XY, radius: float, colour: str, rim: float = 2) -> None:
        x, y, reach = centre[0] * _FINE, centre[1] * _FINE, (radius + rim) * _FINE
        box = x - reach, y - reach, x + reach, y + reach
        self._draw.ellipse(box, colour, PAPER if rim else None, round(rim * _FINE))

    def polygon(self, centre: XY, radius: float, sides: int, colour: str, turn: float = 0) -> None:
        for size, fill in ((radius + 4, PAPER), (radius, colour)):
            circle = centre[0] * _FINE, centre[1] * _FINE, size * _FINE
            self._draw.regular_polygon(circle, sides, turn % 360, fill)

    def text(
        self, at: XY, text: str, size: int, colour: str = INK, anchor: str = "lm", halo: int = 0
    ) -> None:
        self._draw.text(
            (at[0] * _FINE, at[1] * _FINE),
            text,
            colour,
            font(size * _FINE),
            anchor,
            stroke_width=halo * _FINE,
            stroke_fill=PAPER,
        )

    def finish(self) -> Image.Image:
        return self._image.reduce(_FINE)


def text_width(text: str, size: int) -> float:
    return font(size).getlength(text)


def shortened(text: str, size: int, room: float) -> str:
    if text_width(text, size) <= room:
        return text
    while text and text_width(f"{text}…", size) > room:
        text = text[:-1]
    return f"{text.rstrip()}…"


def joined(images: Sequence[Image.Image], *, across: bool = False) -> Image.Image:
    """One under another, or side by side with a gap."""
    widths, heights = [image.width for image in images], [image.height for image in images]
    gap = 16
    size = (sum(widths) + gap * (len(images) - 1), max(heights))
    whole = Image.new("RGB", size if across else (max(widths), sum(heights)), PAPER)
    offset = 0
    for image in images:
        whole.paste(image, (offset, 0) if across else (0, offset))
        offset += image.width + gap if across else image.height
    return whole


def png(image: Image.Image) -> bytes:
    file = BytesIO()
    image.save(file, "PNG", compress_level=4)
    return file.getvalue()
