"""Marks that appear both on the map and in its legend."""

import math

import numpy as np

from bot.roads.pictures.canvas import XY, Canvas
from bot.roads.pictures.style import INK, PAPER, SKIPPED


def origin(canvas: Canvas, at: XY) -> None:
    canvas.polygon(at, 26, 4, INK)
    canvas.polygon((at[0] - 2, at[1]), 8, 3, PAPER, turn=-90)


def destination(canvas: Canvas, at: XY) -> None:
    canvas.polygon(at, 27, 4, INK, turn=45)
    canvas.line([(at[0] - 12, at[1]), (at[0] + 12, at[1])], PAPER, 7)
    canvas.line([(at[0], at[1] - 12), (at[0], at[1] + 12)], PAPER, 7)


def skipped(canvas: Canvas, at: XY, radius: float = 10) -> None:
    """A grey dot or, for a place beyond the picture, an arrowhead at the edge that points to it."""
    x, y = np.clip(at, 0, (canvas.width, canvas.height))
    if (x, y) == at:
        canvas.disc(at, radius, SKIPPED, rim=1.5)
        return
    x, y = np.clip(at, 16, (canvas.width - 16, canvas.height - 16))
    canvas.polygon((x, y), radius + 3, 3, SKIPPED, math.degrees(math.atan2(x - at[0], y - at[1])))
