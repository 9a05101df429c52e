"""Numbered stops. Numbers never overlap: one moves aside, or is left off where it is crowded."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bot.roads.pictures.canvas import XY, Canvas
from bot.roads.pictures.style import PAPER
from solver.matrix import Floats


class Badge(NamedTuple):
    stop: XY
    number: int
    colour: str


class Size(NamedTuple):
    radius: int
    rings: int
    """How far a number may move from its stop, in radii."""
    room: float
    """The least distance between two numbers, in radii."""

    @classmethod
    def for_stops(cls, count: int) -> "Size":
        if count <= 45:
            return cls(23, 9, 2.15)
        return cls(19, 2, 2.15) if count <= 130 else cls(17, 0, 2.5)


def place(badges: Sequence[Badge], size: Size, taken: Floats, bounds: Floats) -> dict[Badge, XY]:
    """Where each number goes. First stops and every fifth have first choice."""
    offsets = _offsets(size.rings) * size.radius
    stops = np.array([badge.stop for badge in badges]).reshape(-1, 2)
    placed: dict[Badge, XY] = {}
    for badge in sorted(badges, key=lambda badge: (badge.number > 1, badge.number % 5 > 0)):
        tries = np.add(badge.stop, offsets)
        free = _distances(tries, taken) >= size.room * size.radius
        free &= ((tries > size.radius) & (tries < bounds - size.radius)).all(axis=1)
        if size.rings:  # one that moves must not hide another stop
            free[1:] &= _distances(tries[1:], stops) > 1.4 * size.radius
        if free.any():
            x, y = tries[free.argmax()]
            placed[badge] = x, y
            taken = np.concatenate([taken, [(x, y)]])
    return placed


def draw_badges(canvas: Canvas, badges: Sequence[Badge], taken: Floats) -> None:
    size = Size.for_stops(len(badges))
    placed = place(badges, size, taken, np.array([canvas.width, canvas.height]))
    for badge in badges:
        canvas.disc(badge.stop, 7 if len(badges) <= 600 else 4, badge.colour, rim=1.5)
    for badge, at in placed.items():
        canvas.line([badge.stop, at], badge.colour, 2)
    for badge, at in placed.items():
        canvas.disc(at, size.radius - 1, badge.colour)
        share = 1.4 if badge.number < 100 else 1.05
        canvas.text((at[0], at[1] - 1), str(badge.number), round(share * size.radius), PAPER, "mm")


def _offsets(rings: int) -> Floats:
    """The stop itself, then circles round it, nearest first."""
    angles = np.linspace(0, 2 * np.pi, 24, endpoint=False)
    circle = np.stack([np.sin(angles), -np.cos(angles)], axis=1)
    return np.concatenate([np.zeros((1, 2)), *(circle * (1.6 + ring) for ring in range(rings))])


def _distances(points: Floats, others: Floats) -> Floats:
    """From each point to the nearest of the others."""
    nearest: Floats = np.linalg.norm(points[:, None] - others, axis=2).min(axis=1, initial=np.inf)
    return nearest
