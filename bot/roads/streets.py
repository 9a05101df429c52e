"""A map's streets as arrays, for drawing. They stay on disk and are mapped in when needed."""

from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from bot.roads.cache import default_cache, once
from bot.roads.errors import MapError
from bot.roads.mapfile import MapFile
from bot.roads.progress import Progress, silent
from solver.matrix import Floats

if TYPE_CHECKING:
    from osmium.osm import Way

_STEP = "Reading streets for pictures"
_UNITS_PER_DEGREE = 1e7


class Kind(IntEnum):
    """In the order in which they matter to a picture."""

    COAST = 0
    MAJOR = 1
    MEDIUM = 2
    MINOR = 3
    LANE = 4


_HIGHWAYS = {
    **dict.fromkeys(["motorway", "trunk", "primary"], Kind.MAJOR),
    **dict.fromkeys(["secondary", "tertiary"], Kind.MEDIUM),
    **dict.fromkeys(["motorway_link", "trunk_link", "primary_link"], Kind.MINOR),
    **dict.fromkeys(["secondary_link", "tertiary_link", "road"], Kind.MINOR),
    **dict.fromkeys(["residential", "unclassified", "living_street"], Kind.MINOR),
    **dict.fromkeys(["service", "pedestrian"], Kind.LANE),
}


class Street(NamedTuple):
    kind: Kind
    line: Floats
    """Rows of latitude and longitude."""


@dataclass(frozen=True)
class Streets:
    """Only a folder's name, so it pickles to almost nothing."""

    folder: Path

    def within(self, south_west: Floats, north_east: Floats, most: int) -> Iterator[Street]:
        """Streets that touch a box, smallest first. Small kinds are left out to keep to `most`."""
        ways, points = (
            np.asarray(np.load(self.folder / f"{part}.npy", mmap_mode="r"))
            for part in ("ways", "points")
        )
        low, high = south_west * _UNITS_PER_DEGREE, north_east * _UNITS_PER_DEGREE
        ways = ways[(ways[:, 2:4] >= low).all(axis=1) & (ways[:, :2] <= high).all(axis=1)]
        kinds = ways[:, 4]
        affordable = np.bincount(kinds, minlength=len(Kind)).cumsum() <= most
        ways = ways[affordable[kinds] | (kinds <= Kind.MAJOR)]
        for kind, first, last in ways[np.argsort(-ways[:, 4]), 4:].tolist():
            yield Street(Kind(kind), points[first:last] / _UNITS_PER_DEGREE)


def load_streets(
    extract: MapFile, cache: Path | None = None, progress: Progress = silent
) -> Streets:
    def read(folder: Path) -> None:
        progress(_STEP, 0)
        _save(extract, folder)
        progress(_STEP, 1)

    return Streets(once((cache or default_cache()) / f"streets-{extract.digest}-2", read))


def _save(extract: MapFile, folder: Path) -> None:
    """A row of `ways` is a box (south, west, north, east), a kind, and its span in `points`."""
    ways, points = array("i"), array("i")
    for way in _ways(extract):
        places = [place for node in way.nodes if (place := node.location).valid()]
        if len(places) < 2:
            continue
        lats, lons = [place.y for place in places], [place.x for place in places]
        ways.extend([min(lats), min(lons), max(lats), max(lons)])
        ways.append(_HIGHWAYS.get(way.tags.get("highway") or "", Kind.COAST))
        ways.extend([len(points) // 2, len(points) // 2 + len(places)])
        points.extend(value for pair in zip(lats, lons, strict=True) for value in pair)
    np.save(folder / "ways.npy", np.array(ways).reshape(-1, 7))
    np.save(folder / "points.npy", np.array(points).reshape(-1, 2))


def _ways(extract: MapFile) -> Iterator["Way"]:
    import osmium

    tags = [("natural", "coastline"), *(("highway", value) for value in _HIGHWAYS)]
    source = osmium.io.File(str(extract.path), extract.format)
    reader = osmium.FileProcessor(source, osmium.osm.NODE | osmium.osm.WAY).with_locations()
    reader.with_filter(osmium.filter.EntityFilter(osmium.osm.WAY))
    reader.with_filter(osmium.filter.TagFilter(*tags))
    try:
        yield from (way for way in reader if isinstance(way, osmium.osm.Way))
    except RuntimeError:
        raise MapError(f"{extract.path}: the map is damaged or cut short") from None
