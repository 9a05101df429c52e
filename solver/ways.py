"""Travel times for each way of getting about, and which stops are one address."""

import math
from itertools import product
from typing import NamedTuple

import numpy as np

from solver.day import Day, Mode
from solver.estimate import EARTH_KM, estimate_minutes
from solver.matrix import Floats, Ints

NO_WAY = 1e9
"""Stands for an unreachable leg: above any limit, yet safe to add and subtract."""

_ROUND_THE_BLOCK = 2.0
"""Near pins more minutes apart than this, both ways, have a railway or a river between them."""


class Way(NamedTuple):
    travel: Floats
    """The destination's column holds the time to the nearest of it and the centres."""
    to_centres: Floats
    """By node, the times to the destination and to each centre."""


def ways_of(day: Day) -> tuple[dict[Mode, Way], Ints]:
    """For the car and each other mode in use. Also an address for each stop."""
    modes: list[Mode] = ["car", *(driver.mode for driver in day.roster())]
    travels = {mode: _travel(day, mode) for mode in dict.fromkeys(modes)}
    first = _first_at_address(day, travels["car"])
    joined = np.flatnonzero(first != np.arange(len(first))) + 1
    end, ways = len(day.stops) + 1, {}
    for mode, travel in travels.items():
        if day.same_address_metres:
            travel[joined] = travel[first[joined - 1] + 1]
            travel[:, joined] = travel[:, first[joined - 1] + 1]
        if day.slowdown != 1:
            np.multiply(travel, day.slowdown, out=travel, where=travel < NO_WAY)
        ways[mode] = Way(travel, travel[:, end : end + 1 + len(day.centres)].copy())
        travel[:, end] = ways[mode].to_centres.min(axis=1)
    return ways, first


def _travel(day: Day, mode: Mode) -> Floats:
    if (given := day.minutes_by(mode)) is None:
        return estimate_minutes(day.points(), mode)
    travel: Floats = np.minimum(given, NO_WAY, order="C")
    np.fill_diagonal(travel, 0)
    return travel


def _first_at_address(day: Day, travel: Floats) -> Ints:
    """Pins are measured from their address's first, so that a terrace never chains into one."""
    reach, stops = day.same_address_metres, day.stops
    if not reach:
        seen: dict[tuple[float, float], int] = {}
        same = [seen.setdefault((stop.lat, stop.lon), index) for index, stop in enumerate(stops)]
        return np.array(same, dtype=np.int64)
    lat, lon = np.radians([[stop.lat for stop in stops], [stop.lon for stop in stops]])
    axes = np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)
    spots = (np.column_stack(axes) * 1000 * EARTH_KM / reach).tolist()
    first = np.arange(len(stops))
    cells: dict[tuple[int, ...], list[int]] = {}
    for index, spot in enumerate(spots):
        # A cell is two reaches wide, so a pin's neighbours lie in the eight cells around it.
        around = product(*({(axis - 1) // 2, (axis + 1) // 2} for axis in map(math.floor, spot)))
        near = [
            (apart, other)
            for cell in around
            for other in cells.get(cell, ())
            if (apart := math.dist(spot, spots[other])) <= 1
            and min(travel[index + 1, other + 1], travel[other + 1, index + 1]) <= _ROUND_THE_BLOCK
        ]
        if near:
            first[index] = min(near)[1]
        else:
            cells.setdefault(tuple(math.floor(axis) // 2 for axis in spot), []).append(index)
    return first
