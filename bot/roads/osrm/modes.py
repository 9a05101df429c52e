"""Road servers for bicycles and walkers. Few communities have both, so each starts on demand."""

import logging
import threading
from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path

from bot.roads.errors import RoadError
from bot.roads.mapfile import MapFile
from bot.roads.osrm.client import RoadClient
from bot.roads.osrm.engine import obtain_engine
from bot.roads.osrm.graph import build_graph
from bot.roads.osrm.server import RoadServer
from solver.day import Mode

log = logging.getLogger(__name__)


class ModeServers:
    def __init__(self, extract: MapFile, cache: Path | None = None) -> None:
        self.clients: dict[Mode, RoadClient] = {}
        self._extract, self._cache = extract, cache
        self._threads: dict[Mode, threading.Thread] = {}
        self._servers, self._closed = ExitStack(), False
        self._guard, self._building = threading.Lock(), threading.Lock()

    def prepare(self, modes: Iterable[Mode], seconds: float = 0) -> None:
        """Builds in the background, and waits at most that long for each."""
        for mode in set(modes) - {"car"}:
            fresh = threading.Thread(target=self._start, args=(mode,), name=mode, daemon=True)
            with self._guard:
                if (thread := self._threads.setdefault(mode, fresh)) is fresh:
                    thread.start()
            thread.join(seconds)

    def close(self) -> None:
        with self._guard:
            self._closed = True
        self._servers.close()

    def _start(self, mode: Mode) -> None:
        try:
            with self._building:  # two builds at once could run a small machine out of memory
                engine = obtain_engine(self._cache)
                graph = build_graph(self._extract, engine, self._cache, mode=mode)
            with ExitStack() as stack:
                server = stack.enter_context(RoadServer(engine, graph))
                with self._guard:
                    if not self._closed:
                        self._servers.push(stack.pop_all())
                        self.clients = {**self.clients, mode: server.client}
        except RoadError as error:
            log.error("No %s times: %s. Those routes will use estimates and say so.", mode, error)
