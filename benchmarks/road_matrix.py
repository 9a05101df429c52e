"""How long a map takes to build, and a full table of road times to fetch.

python benchmarks/road_matrix.py MAP.osm.pbf... [--points 2000]
"""

import argparse
import statistics
import tempfile
import time
from pathlib import Path

import numpy as np

from bot.roads.errors import RoadError
from bot.roads.osrm.client import RoadClient
from bot.roads.osrm.engine import obtain_engine
from bot.roads.service import open_roads
from bot.roads.streets import Kind, Streets
from solver import Point

REPEATS = 3


def homes(streets: Streets, count: int) -> list[Point]:
    """Random points along the map's residential streets."""
    everything = streets.within(np.array([-90, -180]), np.array([90, 180]), most=10**9)
    places = np.concatenate([street.line for street in everything if street.kind == Kind.MINOR])
    rng = np.random.default_rng(0)
    chosen = rng.choice(places, count) + rng.normal(0, 1e-4, (count, 2))
    return [Point(lat=lat, lon=lon) for lat, lon in chosen]


def table_seconds(client: RoadClient, points: list[Point]) -> float:
    started = time.perf_counter()
    table = client.table(points)
    seconds = time.perf_counter() - started
    assert np.isfinite(table.minutes).mean() > 0.5, "most pairs should be joined by road"
    return seconds


def measure(path: Path, count: int, cache: Path) -> list[float]:
    started = time.perf_counter()
    with open_roads(path, cache=cache) as roads:
        built = time.perf_counter() - started
        assert roads.client and roads.streets
        points = homes(roads.streets, count)
        own = statistics.median(table_seconds(roads.client, points) for _ in range(REPEATS))
        return [built, own, table_seconds(RoadClient(roads.client.url), points)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("maps", type=Path, nargs="+")
    parser.add_argument("--points", type=int, default=2000)
    given = parser.parse_args()
    print(f"| Map | First start | {given.points:,} × {given.points:,} | In stock-sized blocks |")
    print("|---|--:|--:|--:|")
    try:
        with tempfile.TemporaryDirectory() as cache:
            installed = obtain_engine().parent
            Path(cache, installed.name).symlink_to(installed)
            for path in given.maps:
                cells = (f"{each:.1f} s" for each in measure(path, given.points, Path(cache)))
                print(f"| {path.name} | {' | '.join(cells)} |", flush=True)
    except RoadError as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
