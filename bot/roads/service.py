"""From the operator's two settings, a map file and a server's URL, to roads ready for use."""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from bot.roads.mapfile import MapFile
from bot.roads.osrm.client import RoadClient
from bot.roads.osrm.engine import obtain_engine
from bot.roads.osrm.graph import build_graph
from bot.roads.osrm.server import RoadServer
from bot.roads.progress import Progress, silent
from bot.roads.streets import Streets, load_streets
from solver.day import Mode


@dataclass(frozen=True)
class Roads:
    """What is known about roads. It pickles, so a worker process can be handed one."""

    client: RoadClient | None = None
    streets: Streets | None = None


NO_ROADS = Roads()


@contextmanager
def open_roads(
    map_file: str | Path | None = None,
    osrm_url: str | None = None,
    *,
    cache: Path | None = None,
    progress: Progress = silent,
    modes: Iterable[Mode] = (),
) -> Iterator[Roads]:
    """Blocks while a new map is built. Given both, the server routes and the map is only drawn.

    With a map alone, each of `modes` gets a server too.
    Raises `MapError` for a bad map, and `RoadError` for a bad URL or an engine that cannot start.
    """
    client = RoadClient(osrm_url) if osrm_url else None
    if not map_file:
        yield Roads(client)
        return
    extract = MapFile.at(map_file)
    streets = load_streets(extract, cache, progress)
    if client:
        yield Roads(client, streets)
        return
    engine = obtain_engine(cache, progress)
    with ExitStack() as stack:
        clients: dict[Mode, RoadClient] = {}
        for mode in sorted({"car", *modes}):
            graph = build_graph(extract, engine, cache, progress, mode=mode)
            clients[mode] = stack.enter_context(RoadServer(engine, graph)).client
        yield Roads(clients.pop("car").with_others(clients), streets)
