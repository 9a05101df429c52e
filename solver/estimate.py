"""Travel times from distance alone, for days without a road map."""

from collections.abc import Sequence

import numpy as np

from solver.day import Mode, Point, Stop
from solver.matrix import Floats

EARTH_KM = 6371.0
_BLOCK = 32  # rows at a time: the working arrays stay in cache
_MINUTES_PER_KM = {"bicycle": 5.5, "foot": 14.5}
"""Fitted to OSRM's profiles. Unlike a car, they gain no speed on a longer leg."""


def estimate_minutes(points: Sequence[Point | Stop], mode: Mode = "car") -> Floats:
    """By car, 0.2 + 3.0 × km^0.75 of great-circle distance. 0 between identical points."""
    lat = np.radians([point.lat for point in points])
    lon = np.radians([point.lon for point in points])
    axes = np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)
    minutes = np.empty((len(points), len(points)))
    for first in range(0, len(points), _BLOCK):
        rows = slice(first, first + _BLOCK)
        chord = np.sqrt(sum((axis[rows, None] - axis[first:]) ** 2 for axis in axes))
        km = 2 * EARTH_KM * np.arcsin(np.minimum(chord / 2, 1))
        block = np.where(km > 0, 0.2 + _moving(km, mode), 0)
        minutes[rows, first:] = block
        minutes[first:, rows] = block.T
    return minutes


def _moving(km: Floats, mode: Mode) -> Floats:
    if mode == "car":
        return 3.0 * np.sqrt(km * np.sqrt(km))
    return _MINUTES_PER_KM[mode] * km
