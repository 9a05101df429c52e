"""Coordinates in one cell or two, as written: not yet checked for range or order."""

import re

from bot.roads.places import Place, looks_swapped, read_place
from bot.sheets.numbers import decimal

Point = tuple[float, float]

_WELL_KNOWN_TEXT = re.compile(r"POINT ?\( ?(-?\d+(?:\.\d+)?) (-?\d+(?:\.\d+)?) ?\)", re.IGNORECASE)
_ANGLE = re.compile(r"[-−+\d.,°º'’′\"”″ NSEWO]{1,40}", re.IGNORECASE)
_LONGITUDE_FIRST = re.compile(r"\b(?:lon\w*|lng)\W+lat", re.IGNORECASE)
_BARE_NUMBERS = re.compile(r"[-\d.,; ()\[\]]+")
_LONGEST = 2048


def read_axes(lat: str, lon: str) -> Point | None:
    first, second = decimal(lat), decimal(lon)
    if first is not None and second is not None:
        return first, second
    if _ANGLE.fullmatch(lat) and _ANGLE.fullmatch(lon):
        return read_position(f"{lat}; {lon}")
    # Both numbers, pasted from a map into the first of the two cells.
    return None if lon else read_position(lat)


def read_position(cell: str, header: str = "", near: Place | None = None) -> Point | None:
    if found := _WELL_KNOWN_TEXT.fullmatch(cell):
        return float(found[2]), float(found[1])
    if len(cell) > _LONGEST or decimal(cell) is not None:  # "41,39" is one number
        return None
    # Among words, a rough pair of numbers is more likely a floor and a door.
    place = read_place(cell, near, expected=not is_wordy(cell))
    if not isinstance(place, Place):
        return None
    if _LONGITUDE_FIRST.search(header) and _BARE_NUMBERS.fullmatch(cell):
        return place.lon, place.lat
    return place.lat, place.lon


def is_wordy(cell: str) -> bool:
    """Whether it has words outside its links and plus codes, as an address has."""
    plain = (part for part in cell.split() if not re.search(r"[+]|:\S|\.\w+/", part))
    return any(re.search(r"[^\W\d_]{3}", part) for part in plain)


def is_swapped(lat: float, lon: float, near: Place) -> bool:
    return abs(lat) <= 180 and looks_swapped(Place(lat, lon), near)
