"""The streets, house numbers and towns of a map, in flat arrays that can be cached."""

import hashlib
import json
import tempfile
from array import array
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from zipfile import BadZipFile

import numpy as np
import osmium
from numpy.typing import NDArray

from bot.roads.errors import MapError

STREET, NUMBER, POSTCODE, TOWN, LAT, LON = range(6)
UNITS_PER_DEGREE = 10**7
_FORMAT = 1
_BIG_FILE = 20 * 2**20
_OTHER_NAMES = ("name:es", "name:ca", "name:en", "alt_name", "old_name", "short_name")
_TOWNS = {"city", "town", "village", "suburb"}


@dataclass(frozen=True)
class Index:
    texts: list[str]
    """Every name, house number and postcode, once. The first is empty."""
    rows: NDArray[np.int32]
    """Sorted by street. The first four columns index `texts`. A row without a number is a point
    along its street, and one without a street is a town's centre."""
    aliases: list[tuple[str, int]]
    """Other names of streets."""


def load_index(path: Path, cache_dir: Path | None) -> Index:
    if not path.is_file():
        raise MapError(f"There is no map file at {path}.")
    if cache_dir is None:
        return _read_map(path)
    stat = path.stat()
    stamp = [_FORMAT, stat.st_size, stat.st_mtime_ns]
    cache = cache_dir / f"addresses-{hashlib.sha256(bytes(path.resolve())).hexdigest()[:12]}.npz"
    with suppress(OSError, ValueError, KeyError, EOFError, BadZipFile), np.load(cache) as saved:
        saved_stamp, texts, aliases = json.loads(saved["names"].tobytes())
        if saved_stamp == stamp:
            return Index(texts, saved["rows"], [(name, street) for name, street in aliases])
    index = _read_map(path)
    names = json.dumps([stamp, index.texts, index.aliases]).encode()
    with suppress(OSError):  # A full or read-only disk only makes the next start slower.
        cache_dir.mkdir(parents=True, exist_ok=True)
        np.savez(cache, rows=index.rows, names=np.frombuffer(names, np.uint8))
    return index


def _read_map(path: Path) -> Index:
    collector = _Collector()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        # The positions of a big region's nodes go to disk.
        big = path.stat().st_size > _BIG_FILE
        store = f"sparse_file_array,{Path(folder) / 'nodes'}" if big else "flex_mem"
        try:
            objects = osmium.FileProcessor(path, osmium.osm.NODE | osmium.osm.WAY)
            objects.with_locations(store)
            for found in objects.with_filter(osmium.filter.KeyFilter("addr:housenumber", "name")):
                if isinstance(found, osmium.osm.Node | osmium.osm.Way):
                    collector.add(found)
        except RuntimeError as error:
            raise MapError(f"{path} cannot be read as an OpenStreetMap file: {error}") from error
    return collector.index()


class _Collector:
    def __init__(self) -> None:
        self._ids = {"": 0}
        self._cells = array("i")
        self._aliases: dict[tuple[str, int], None] = {}

    def add(self, found: osmium.osm.Node | osmium.osm.Way) -> None:
        tags = found.tags
        street, number = (
            tags.get("addr:street") or tags.get("addr:place"),
            tags.get("addr:housenumber"),
        )
        if street and number:
            texts = (street, number, tags.get("addr:postcode") or "", tags.get("addr:city") or "")
            self._row(texts, _centre(found))
        if not (name := tags.get("name")):
            return
        if isinstance(found, osmium.osm.Node):
            if tags.get("place") in _TOWNS:
                self._row(("", "", "", name), _centre(found))
        elif "highway" in tags or tags.get("place") == "square":
            points = _points(found)
            self._row((name, "", "", ""), points[len(points) // 2] if points else None)
            for key in _OTHER_NAMES:
                if (other := tags.get(key)) and other != name:
                    self._aliases[other, self._id(name)] = None

    def _id(self, text: str) -> int:
        return self._ids.setdefault(text, len(self._ids))

    def _row(self, texts: tuple[str, ...], point: tuple[int, int] | None) -> None:
        if point:
            self._cells.extend([*map(self._id, texts), *point])

    def index(self) -> Index:
        rows = np.asarray(self._cells, np.int32).reshape(-1, 6)
        order = np.argsort(rows[:, STREET], kind="stable")
        return Index(list(self._ids), rows[order], list(self._aliases))


def _points(found: osmium.osm.Node | osmium.osm.Way) -> list[tuple[int, int]]:
    """An extract may lack some of a way's nodes."""
    nodes = [found] if isinstance(found, osmium.osm.Node) else found.nodes
    return [(spot.y, spot.x) for node in nodes if (spot := node.location).valid()]


def _centre(found: osmium.osm.Node | osmium.osm.Way) -> tuple[int, int] | None:
    if not (points := set(_points(found))):
        return None
    return sum(p[0] for p in points) // len(points), sum(p[1] for p in points) // len(points)
