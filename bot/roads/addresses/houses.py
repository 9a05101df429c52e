"""Finding a house number along one street name, which may recur in several towns."""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bot.roads.addresses.index import LAT, LON, NUMBER, POSTCODE, TOWN, UNITS_PER_DEGREE, Index
from bot.roads.places.point import Place

_OTHER_LETTER, _STREET_ONLY = 0.3, 1.5
_SAME_STREET_KM = 1.5
_KM_PER_UNIT = 111.2 / UNITS_PER_DEGREE


@dataclass(frozen=True)
class Candidate:
    label: str
    place: Place
    exact: bool
    """False where the map has the street but not the number, so the place is only on the street."""


@dataclass(frozen=True)
class Hit:
    number: str
    """Empty for a street-level match."""
    place: Place
    postcode: str
    town: str
    cost: float


def place_of(row: NDArray[np.int32]) -> Place:
    return Place(int(row[LAT]) / UNITS_PER_DEGREE, int(row[LON]) / UNITS_PER_DEGREE)


def km_from(rows: NDArray[np.int32], place: Place) -> NDArray[np.float64]:
    """Flat-earth distances, good enough within a region."""
    north = rows[:, LAT] - place.lat * UNITS_PER_DEGREE
    east = (rows[:, LON] - place.lon * UNITS_PER_DEGREE) * np.cos(np.radians(place.lat))
    return np.asarray(np.hypot(north, east) * _KM_PER_UNIT, np.float64)


def hits(index: Index, rows: NDArray[np.int32], digits: str, letter: str) -> list[Hit]:
    """The houses with this number, and one point for each separate street that lacks it."""
    found = []
    costs = {int(n): _cost(index.texts[n], digits, letter) for n in np.unique(rows[:, NUMBER])}
    matching = [number for number, cost in costs.items() if cost is not None]
    others = rows
    for row in rows[np.isin(rows[:, NUMBER], matching)]:
        found.append(_hit(index, row, index.texts[row[NUMBER]], costs[int(row[NUMBER])] or 0))
        others = others[km_from(others, place_of(row)) > 2 * _SAME_STREET_KM]
    for stretch in _stretches(others):
        row = _closest(index, stretch, digits)
        found.append(_hit(index, row, "", _STREET_ONLY))
    return found


def _hit(index: Index, row: NDArray[np.int32], number: str, cost: float) -> Hit:
    return Hit(number, place_of(row), index.texts[row[POSTCODE]], index.texts[row[TOWN]], cost)


def _cost(mapped: str, digits: str, letter: str) -> float | None:
    """How well a map's "12", "12B", "12-16" or "12;14" fits; None if it does not."""
    costs = []
    for part in re.split("[;,]", mapped.lower().replace(" ", "")) if digits else ():
        if part == digits + letter:
            return 0
        span = re.fullmatch(r"(\d{1,4})[-–/](\d{1,4})", part)
        if span and int(digits) in (*range(int(span[1]), int(span[2]) + 1, 2), int(span[2])):
            costs.append(_OTHER_LETTER / 2)
        elif re.split(r"\D", part)[0] == digits:
            costs.append(_OTHER_LETTER / 2 if part == digits else _OTHER_LETTER)
    return min(costs, default=None)


def _stretches(rows: NDArray[np.int32]) -> list[NDArray[np.int32]]:
    """Groups of points in touching squares of a grid: one for each street of this name."""
    cells = (rows[:, [LAT, LON]] * _KM_PER_UNIT // (_SAME_STREET_KM / 2)).astype(int).tolist()
    members: dict[tuple[int, int], list[int]] = {}
    for position, (north, east) in enumerate(cells):
        members.setdefault((north, east), []).append(position)
    groups = []
    while members:
        queue, group = [next(iter(members))], []
        while queue:
            north, east = queue.pop()
            if (north, east) in members:
                group += members.pop((north, east))
                queue += [(north + up, east + right) for up in (-1, 0, 1) for right in (-1, 0, 1)]
        groups.append(rows[group])
    return groups


def _closest(index: Index, rows: NDArray[np.int32], digits: str) -> NDArray[np.int32]:
    """The house with the nearest number, or else the street's middle."""
    numbers = [re.match(r"\d{1,4}", index.texts[number]) for number in rows[:, NUMBER]]
    gaps = [abs(int(n.group()) - int(digits)) if n and digits else np.inf for n in numbers]
    middle = place_of(np.median(rows, axis=0))
    return np.asarray(rows[np.argmin(gaps if min(gaps) <= 20 else km_from(rows, middle))])
