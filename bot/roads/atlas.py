"""All that the running bot knows about the ground: roads, streets and addresses."""

import logging
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from bot.roads.addresses import AddressBook, Lookup
from bot.roads.cache import default_cache
from bot.roads.errors import MapError, RoadError
from bot.roads.mapfile import MapFile
from bot.roads.osrm.client import RoadClient
from bot.roads.osrm.modes import ModeServers
from bot.roads.places import Place
from bot.roads.progress import Progress
from bot.roads.service import NO_ROADS, Roads, open_roads
from bot.roads.travel import Fit, road_fit
from solver.day import Mode

log = logging.getLogger(__name__)

_REST_SECONDS = 60  # after a failure, so that a dead server does not slow every pin


@dataclass
class Atlas:
    roads: Roads = NO_ROADS
    addresses: AddressBook | None = None
    broken: bool = False  # roads were asked for, but the engine would not start
    _rest_until: float = 0
    servers: ModeServers | None = None

    @property
    def all_roads(self) -> Roads:
        """With those for bicycles and walkers that are ready."""
        if not (self.servers and self.roads.client):
            return self.roads
        return replace(self.roads, client=self.roads.client.with_others(self.servers.clients))

    def prepare(self, modes: Iterable[Mode], seconds: float = 0) -> None:
        if self.servers:
            known = self.roads.client.others if self.roads.client else {}
            self.servers.prepare(set(modes) - set(known), seconds)

    def look_up(self, text: str, near: Place | None) -> Lookup:
        return self.addresses.find(text, near) if self.addresses else Lookup()

    def fit(self, place: Place, origin: Place | None) -> Fit:
        if self.roads.client is None or time.monotonic() < self._rest_until:
            return "unknown"
        verdict = road_fit(self.roads.client, place, origin)
        if verdict == "unknown":
            self._rest_until = time.monotonic() + _REST_SECONDS
        return verdict


@contextmanager
def open_atlas(
    map_file: Path | None,
    osrm_url: str | None,
    progress: Progress,
    mode_urls: Mapping[Mode, str] | None = None,
) -> Iterator[Atlas]:
    """Raises MapError for a bad map. Without its engine, the bot runs on estimates."""
    atlas = Atlas()
    with ExitStack() as stack:
        try:
            atlas.roads = stack.enter_context(open_roads(map_file, osrm_url, progress=progress))
        except MapError:
            raise
        except RoadError as error:
            log.error("No road times: %s. Plans will use estimates and say so.", error)
            atlas.broken = True
        if client := atlas.roads.client:
            others = {mode: RoadClient(url) for mode, url in (mode_urls or {}).items()}
            atlas.roads = replace(atlas.roads, client=client.with_others(others))
            if map_file and not osrm_url:
                atlas.servers = stack.enter_context(closing(ModeServers(MapFile.at(map_file))))
        if map_file:
            atlas.addresses = AddressBook.load(map_file, default_cache() / "addresses")
        yield atlas
