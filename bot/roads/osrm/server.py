"""An `osrm-routed` of our own, on loopback, started again whenever it dies."""

import logging
import os
import socket
import subprocess
import threading
import time
from collections import deque
from pathlib import Path
from typing import Self

from bot.roads.errors import RoadError
from bot.roads.osrm import child_process
from bot.roads.osrm.client import RoadClient
from bot.roads.osrm.graph import GRAPH_NAME
from solver import Point

log = logging.getLogger(__name__)

_HOST = "127.0.0.1"
_BLOCK = 1_000
_START_SECONDS = 300.0
_FIRST_PAUSE_SECONDS = 0.1
_LONGEST_PAUSE_SECONDS = 30.0


class RoadServer:
    """Use it in a `with` block. The URL stays the same across restarts, so clients keep working."""

    def __init__(self, engine: Path, graph: Path) -> None:
        self._engine, self._graph, self._port = engine, graph, _free_port()
        self.url = f"http://{_HOST}:{self._port}"
        # Four attempts wait about four seconds in all, which rides out a restart.
        self.client = RoadClient(self.url, block=_BLOCK, timeout=60, attempts=4)
        self._process: subprocess.Popen[str] | None = None
        self._last_words = ""
        self._guard = threading.Lock()
        self._stopping, self._died = threading.Event(), threading.Event()
        self._supervisor = threading.Thread(target=self._supervise, name="osrm", daemon=True)

    @property
    def pid(self) -> int | None:
        return self._process.pid if self._process else None

    def __enter__(self) -> Self:
        self._supervisor.start()
        try:
            self._wait_until_ready()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        with self._guard:
            self._stopping.set()
            if self._process:
                self._process.kill()  # it holds nothing worth saving
        self._supervisor.join()

    def _wait_until_ready(self) -> None:
        deadline = time.monotonic() + _START_SECONDS
        while not self._died.wait(0.02):
            try:
                self.client.metres_to_road(Point(lat=0, lon=0))
                return
            except RoadError:
                if time.monotonic() > deadline:
                    raise
        raise RoadError(
            f"osrm-routed does not start: {self._last_words or 'it gave no cause'}; "
            f"delete {self._graph} to build the graph again"
        )

    def _supervise(self) -> None:
        pause = _FIRST_PAUSE_SECONDS
        while not self._stopping.is_set():
            started = time.monotonic()
            try:
                self._run_once()
            except OSError as error:
                self._last_words = str(error)
            self._died.set()
            if time.monotonic() - started > _LONGEST_PAUSE_SECONDS:
                pause = _FIRST_PAUSE_SECONDS
            if not self._stopping.wait(pause):
                # Its own words stay out of the log: they can quote a request.
                log.warning("The road server stopped. Starting it again.")
            pause = min(2 * pause, _LONGEST_PAUSE_SECONDS)

    def _run_once(self) -> None:
        with self._guard:
            if self._stopping.is_set():
                return
            self._process = process = child_process.start(self._command(), self._graph)
        with process:
            self._last_words = "".join(deque(process.stdout or (), maxlen=1)).strip()
            process.wait()

    def _command(self) -> list[str]:
        # Left alone, it listens on every interface and logs every coordinate.
        return [
            str(self._engine / "bin" / "osrm-routed"),
            *("--ip", _HOST, "--port", str(self._port), "--verbosity", "ERROR"),
            *("--max-table-size", str(2 * _BLOCK + 1)),
            *("--threads", str(max(3, os.cpu_count() or 1))),  # one to spare during a table
            GRAPH_NAME,
        ]


def _free_port() -> int:
    with socket.socket() as probe:
        probe.bind((_HOST, 0))
        return int(probe.getsockname()[1])
