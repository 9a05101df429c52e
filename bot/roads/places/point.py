"""A point on the Earth, and distances between points."""

from dataclasses import dataclass
from math import asin, cos, radians, sin, sqrt
from typing import Literal

_EARTH_KM = 6371.0088
_NEAR_KM = 100


@dataclass(frozen=True)
class Place:
    lat: float
    lon: float


@dataclass(frozen=True)
class PlaceDoubt:
    reason: Literal["short_link", "no_coordinates", "view_only", "out_of_range", "short_code"]
    guess: Place | None = None


def checked(lat: float, lon: float) -> Place | PlaceDoubt:
    if lat == lon == 0:  # What apps write when they have no position.
        return PlaceDoubt("no_coordinates")
    if abs(lat) <= 90 and abs(lon) <= 180:
        return Place(lat, lon)
    return PlaceDoubt(
        "out_of_range", Place(lon, lat) if abs(lon) <= 90 and abs(lat) <= 180 else None
    )


def km_between(a: Place, b: Place) -> float:
    """The great-circle distance."""
    north, east = radians(b.lat - a.lat), radians(b.lon - a.lon)
    chord = sin(north / 2) ** 2 + cos(radians(a.lat)) * cos(radians(b.lat)) * sin(east / 2) ** 2
    return 2 * _EARTH_KM * asin(sqrt(min(max(chord, 0), 1)))


def looks_swapped(place: Place, near: Place) -> bool:
    """Whether the place is far from `near`, and would be close with its two numbers exchanged."""
    if abs(place.lon) > 90:
        return False
    swapped = km_between(Place(place.lon, place.lat), near)
    return km_between(place, near) > max(_NEAR_KM, 3 * swapped) and swapped <= 3 * _NEAR_KM
