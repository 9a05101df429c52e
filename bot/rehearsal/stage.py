"""The real bot in a thread, on the stand-in, with a clock that can be moved."""

import asyncio
import sqlite3
import threading
import time
from concurrent.futures import Future
from contextlib import closing, suppress
from datetime import datetime
from pathlib import Path
from typing import Self

from pydantic import SecretStr

from bot.app import App, Tempo
from bot.clock import Clock
from bot.config import Config
from bot.rehearsal.standin import StandIn
from bot.roads.atlas import Atlas
from bot.tasks.worker import Worker
from storage.database import Database

COORDINATOR = 1
ZONE = "Europe/Madrid"
_WORK_LEFT = " UNION ALL ".join(
    f"SELECT 1 FROM {table}" for table in ("job", "letter", "standing WHERE due = 1")
)


def at_rest(path: Path) -> bool:
    """Whether a bot's database holds no job, no unsent message and nobody due to hear."""
    with closing(sqlite3.connect(path)) as connection:
        return connection.execute(_WORK_LEFT).fetchone() is None


class Stage:
    def __init__(
        self,
        folder: Path,
        start: datetime,
        worker: Worker,
        *,
        atlas: Atlas | None = None,
        rate_limits: bool = False,
    ) -> None:
        self.clock = Clock(start)
        self.api = StandIn(self.clock.now, rate_limits)
        # Built whole, so that no RECULL_* variable can point a rehearsal at real data.
        self.config = Config.model_construct(
            token=SecretStr(self.api.token),
            db=folder / "recull.db",
            timezone=ZONE,
            coordinators=[COORDINATOR],
            api_url=self.api.url,
        )
        self.database = Database.create_or_upgrade(self.config.db)
        self.worker = worker
        self._atlas = atlas or Atlas()
        self._running: tuple[threading.Thread, asyncio.Task[None], App] | None = None

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        with closing(self.database), self.api:
            self.stop()

    def start(self) -> None:
        started: Future[tuple[asyncio.Task[None], App]] = Future()
        thread = threading.Thread(target=asyncio.run, args=(self._run(started),), daemon=True)
        thread.start()
        self._running = (thread, *started.result(timeout=30))

    def stop(self, seconds: float = 60) -> None:
        if self._running:
            thread, task, _ = self._running
            with suppress(RuntimeError):  # it has already ended
                task.get_loop().call_soon_threadsafe(task.cancel)
            thread.join(seconds)
            if thread.is_alive():
                raise TimeoutError(f"the bot did not stop within {seconds} s")
        self._running = None
        self.database.after_commit.clear()

    def jump_to(self, moment: datetime) -> None:
        """Moves the clock, and has the bot do whatever is due by then."""
        self.clock.jump_to(moment)
        if self._running:
            _, task, app = self._running
            asyncio.run_coroutine_threadsafe(app.timetable.run_due(), task.get_loop()).result(30)

    def is_idle(self) -> bool:
        return not self.api.pending and not self.database.finds(_WORK_LEFT)

    def settle(self, seconds: float = 120) -> None:
        """Waits until every message is handled, every job done and the outbox empty."""
        deadline = time.monotonic() + seconds
        while not self.is_idle():
            if time.monotonic() > deadline or not (self._running and self._running[0].is_alive()):
                raise TimeoutError("the bot did not come to rest")
            time.sleep(0.005)

    async def _run(self, started: Future[tuple[asyncio.Task[None], App]]) -> None:
        tempo = Tempo(poll_seconds=1, rate_limits=self.api.rate_limits)
        app = App(self.config, self.database, self.clock, self.worker, self._atlas, tempo)
        task = asyncio.create_task(app.run(print))
        started.set_result((task, app))
        with suppress(asyncio.CancelledError):
            await task
