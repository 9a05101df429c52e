"""Asking an OSRM server for times, distances to the road and paths."""

from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from bot.roads.errors import RoadError
from bot.roads.osrm.transport import ask, parse_url
from bot.roads.spot import Spot
from solver.day import Mode
from solver.matrix import Floats

WARN_METRES = 100
REFUSE_METRES = 500
"""OSRM snaps any point to a road, however far. These say how far is odd, and too far."""

_ROUTE_POINTS = 100
_QUICK_SECONDS = 2.0


class Table(NamedTuple):
    minutes: Floats
    """Free-flow times from row to column, infinite where there is no way."""
    metres_to_road: Floats


@dataclass(frozen=True)
class RoadClient:
    """Holds no connection, so it can be pickled and shared. The defaults suit a stock server."""

    url: str = field(repr=False)
    block: int = 100
    """Rows and columns per table request."""
    timeout: float = 20.0
    attempts: int = 3
    parallel: int = 2
    others: Mapping[Mode, "RoadClient"] = field(default_factory=dict, hash=False)
    """One OSRM server knows one profile. These are the ones for other modes than the car."""

    def __post_init__(self) -> None:
        parse_url(self.url)

    def by(self, mode: Mode) -> "RoadClient | None":
        return self if mode == "car" else self.others.get(mode)

    def with_others(self, others: Mapping[Mode, "RoadClient"]) -> "RoadClient":
        return replace(self, others={**others, **self.others})

    def table(self, points: Sequence[Spot]) -> Table:
        """Times between all points. The first should be on the main road network."""
        texts = _texts(points)
        table = Table(np.empty((len(texts), len(texts))), np.empty(len(texts)))
        spans = [slice(first, first + self.block) for first in range(0, len(texts), self.block)]
        with ThreadPoolExecutor(self.parallel) as pool:
            # On a failure, `map` cancels the requests that have not begun.
            list(pool.map(lambda pair: self._fill(table, texts, *pair), product(spans, spans)))
        return table

    def metres_to_road(self, point: Spot) -> float:
        """From a point to the nearest road of any kind. One short try, to keep a chat moving."""
        timeout = min(self.timeout, _QUICK_SECONDS)
        reply = ask(self.url, _path("nearest", _texts([point])), timeout, attempts=1)
        with _understood():
            return float(reply["waypoints"][0]["distance"])

    def path(self, points: Sequence[Spot]) -> Floats:
        """The roads driven through `points` in order, as rows of latitude and longitude."""
        texts, pieces = _texts(points), [np.empty((0, 2))]
        for first in range(0, len(texts) - 1, _ROUTE_POINTS - 1):
            # The table lets a driver turn round at a stop, so the path must too.
            options = "overview=full", "geometries=geojson", "continue_straight=false"
            reply = self._ask("route", texts[first : first + _ROUTE_POINTS], *options)
            with _understood():
                line = reply["routes"][0]["geometry"]["coordinates"]
                pieces.append(np.array(line, dtype=np.float64)[:, [1, 0]])
        return np.concatenate(pieces)

    def _fill(self, table: Table, texts: list[str], rows: slice, columns: slice) -> None:
        sources, targets = texts[rows], texts[columns]
        # Points that all lie on one scrap of road snap to it, and otherwise to the main network.
        # With the first point in every request, each snaps alike in every block.
        asked = [texts[0], *sources, *(targets if rows != columns else [])]
        reply = self._ask(
            "table",
            asked,
            f"sources={_numbers(1, len(sources))}",
            f"destinations={_numbers(len(asked) - len(targets), len(targets))}",
        )
        with _understood():
            seconds = np.array(reply["durations"], dtype=np.float64)  # null becomes NaN
            metres = np.array([float(source["distance"]) for source in reply["sources"]])
            if seconds.shape != (len(sources), len(targets)) or len(metres) != len(sources):
                raise ValueError
        table.minutes[rows, columns] = np.where(np.isnan(seconds), np.inf, seconds.clip(0) / 60)
        table.metres_to_road[rows] = metres

    def _ask(self, service: str, texts: list[str], *options: str) -> dict[str, Any]:
        return ask(self.url, _path(service, texts, *options), self.timeout, self.attempts)


def _texts(points: Sequence[Spot]) -> list[str]:
    return [f"{point.lon:.6f},{point.lat:.6f}" for point in points]


def _numbers(first: int, count: int) -> str:
    return ";".join(map(str, range(first, first + count)))


def _path(service: str, texts: list[str], *options: str) -> str:
    query = "&".join(["generate_hints=false", *options])
    return f"/{service}/v1/driving/{';'.join(texts)}?{query}"


@contextmanager
def _understood() -> Iterator[None]:
    try:
        yield
    except (LookupError, TypeError, ValueError):
        raise RoadError("the road server's answer is incomplete") from None
