"""All that the running bot knows about the ground: roads, streets and addresses."""

import logging
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from bot.roads.addresses import AddressBook, Lookup
from bot.roads.cache import default_cache
from bot.roads.errors import MapError, RoadError
from bot.roads.places import Place
from bot.roads.progress import Progress
from bot.roads.service import NO_ROADS, Roads, open_roads
from bot.roads.travel import Fit, road_fit

log = logging.getLogger(__name__)

_REST_SECONDS = 60  # after a failure, so that a dead server does not slow every pin


@dataclass
class Atlas:
    roads: Roads = NO_ROADS
    addresses: AddressBook | None = None
    broken: bool = False  # roads were asked for, but the engine would not start
    _rest_until: float = 0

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
def open_atlas(map_file: Path | None, osrm_url: str | None, progress: Progress) -> Iterator[Atlas]:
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
        if map_file:
            atlas.addresses = AddressBook.load(map_file, default_cache() / "addresses")
        yield atlas
