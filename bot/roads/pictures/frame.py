"""Which part of the world a picture shows, in the Mercator projection."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from bot.roads.pictures.style import WIDTH
from bot.roads.spot import Spot
from solver.matrix import Floats

_EARTH_METRES = 6_371_000
_MARGIN = 80
_HEIGHTS = 760, 1120
_LEAST_METRES = 500


def coordinates(spots: Iterable[Spot]) -> Floats:
    return np.array([(spot.lat, spot.lon) for spot in spots], dtype=np.float64).reshape(-1, 2)


@dataclass(frozen=True)
class Frame:
    meridian: float
    """Longitudes are measured from here, so that a map can straddle the date line."""
    centre: Floats
    scale: float
    height: int

    @classmethod
    def around(cls, places: Floats) -> "Frame":
        """The closest view that holds every row of latitude and longitude."""
        meridian = float(places[0, 1])
        flat = _flatten(places, meridian)
        low, high = flat.min(axis=0), flat.max(axis=0)
        centre = (low + high) / 2
        span = np.maximum(high - low, _LEAST_METRES / _EARTH_METRES * np.cosh(centre[1]))
        scale = float(((np.array([WIDTH, _HEIGHTS[1]]) - 2 * _MARGIN) / span).min())
        height = int(np.clip(span[1] * scale + 2 * _MARGIN, *_HEIGHTS))
        return cls(meridian, centre, scale, height)

    @property
    def size(self) -> Floats:
        return np.array([WIDTH, self.height], dtype=np.float64)

    @property
    def metres_per_pixel(self) -> float:
        return float(_EARTH_METRES / np.cosh(self.centre[1]) / self.scale)

    def pixels(self, places: Floats) -> Floats:
        return (_flatten(places, self.meridian) - self.centre) * self.scale + self.size / 2

    def corners(self) -> tuple[Floats, Floats]:
        """South-west and north-east, as latitude and longitude."""
        half = self.size / 2 / self.scale * [1, -1]
        return self._place(self.centre - half), self._place(self.centre + half)

    def _place(self, flat: Floats) -> Floats:
        lat, lon = np.degrees([np.arctan(np.sinh(-flat[1])), flat[0]])
        return np.array([lat, lon + self.meridian])


def _flatten(places: Floats, meridian: float) -> Floats:
    """Radians east and south."""
    flat = np.empty_like(places)
    flat[:, 0] = np.radians((places[:, 1] - meridian + 180) % 360 - 180)
    flat[:, 1] = -np.arcsinh(np.tan(np.radians(places[:, 0].clip(-85, 85))))
    return flat
