"""The real bot on the stand-in, with no socket between them and a solver that can be held up."""

import asyncio
import io
import json
import shutil
import sqlite3
from contextlib import ExitStack, suppress
from dataclasses import replace
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from PIL import Image
from telegram.request import BaseRequest

from bot.app import App, Tempo
from bot.dispatch.planning.computing import compute
from bot.rehearsal.stage import Stage
from bot.rehearsal.standin.server import Request
from bot.roads.atlas import Atlas
from bot.tasks import runner
from bot.tasks.worker import Worker
from storage import plans
from storage.database import Database
from storage.people import Role
from tests.simulation.loop import InstantLoop

_MEMORY = Path("/dev/shm")  # commits need not wait for a disk
_SEARCH = {"iterations": 20, "seconds": None, "seed": 0, "threads": 1, "what_if": False}
_BEHIND_A_SOLVE = {
    kind for lane in runner.LANES if runner.PLANS in lane for tasks in lane for kind in tasks
}
_POLL_SECONDS = 0.2


class GatedWorker(Worker):
    """Runs the real solver in this process, once `slow` is off. Draws no maps."""

    def __init__(self):
        super().__init__()
        self.slow = self.solving = False

    async def run(self, seconds, work):
        if work.func is not compute:
            return _picture()
        try:
            while self.slow:
                self.solving = True
                await asyncio.sleep(0.05)
        finally:
            self.solving = False
        inputs, client = work.args
        return compute(replace(inputs, options=inputs.options.model_copy(update=_SEARCH)), client)


class GatedStage(Stage):
    """The bot runs only while it is told to settle. One at a time, as they all use one file."""

    def __init__(self, start):
        _, database, empty = _storage()
        shutil.rmtree(database.path.parent)
        database.path.parent.mkdir(0o700)
        database.path.write_bytes(empty)
        super().__init__(database.path.parent, start, GatedWorker())
        self.database = database
        self.sql = sqlite3.connect(self.config.db, isolation_level=None)
        self.clock.now = self.api._world.now = lambda: self.now
        self.now = start

    def __exit__(self, *error):
        self.sql.close()
        super().__exit__(*error)

    def start(self):
        self._loop, self._line, self._patches = InstantLoop(), _Line(self.api), ExitStack()
        for target, value in {
            "bot.delivery.connections.pools": lambda *_: [self._line] * 2,
            # These follow the machine's clock. `jump_to` does the timetable's rounds.
            "bot.tasks.timetable.Timetable.start": lambda _: None,
            "bot.tasks.timetable.Timetable.arm": lambda _: None,
            "bot.tasks.context.TURN_SECONDS": 0,
            "bot.tasks.announcer.TURN_SECONDS": 1e-9,
        }.items():
            self._patches.enter_context(patch(target, value))
        tempo = Tempo(poll_seconds=0, rate_limits=False)
        self._app = App(self.config, self.database, self.clock, self.worker, Atlas(), tempo)
        self._task = self._loop.create_task(self._app.run(print))
        self._loop.run_until(lambda: self._task.done() or self._app.context.poller.in_touch)

    def stop(self):
        self._task.cancel()
        with self._patches, suppress(asyncio.CancelledError):
            self._loop.run_until_complete(self._task)
        self._loop.close()
        self.database.after_commit.clear()

    def jump_to(self, moment):
        self.now = moment
        self._loop.run_until_complete(self._app.timetable.run_due())

    def settle(self):
        if self.api.pending:
            self._line.news.set()
        self._loop.run_until(self.is_idle)

    def is_idle(self):
        """Also when all that is left waits for a solve that is held up."""
        if self.api.pending:
            return False
        left = {kind for (kind,) in self.sql.execute("SELECT kind FROM job")}
        held = self.worker.slow and self.worker.solving
        if (left - _BEHIND_A_SOLVE if held else left) or self._has("letter"):
            return False
        if "repair" not in left:
            return not self._has("standing WHERE due")
        with self.database.read() as db:  # those whom the repair concerns are told after it
            return not any(plans.any_due(db, role) for role in (Role.MAKER, Role.DRIVER))

    def _has(self, rows):
        return bool(self.sql.execute(f"SELECT 1 FROM {rows} LIMIT 1").fetchall())


class _Line(BaseRequest):
    """Hands each request straight to the stand-in."""

    read_timeout = None

    def __init__(self, api):
        self._api, self.news = api, asyncio.Event()

    async def initialize(self):
        pass

    async def shutdown(self):
        pass

    async def do_request(self, url, method, request_data=None, **_):
        fields = request_data.json_parameters
        if url.endswith("getUpdates") and not self._api.pending:
            self.news.clear()
            with suppress(TimeoutError):
                async with asyncio.timeout(_POLL_SECONDS):
                    await self.news.wait()
        kind, body = "application/json", json.dumps(fields).encode()
        if request_data.contains_files:
            kind, body = _multipart(fields, request_data.multipart_data)
        path = url.removeprefix(self._api.url)
        return self._api._gateway.answer(Request(path, kind, body, lambda: False))[:2]


def _multipart(fields, files):
    parts = [(f'name="{name}"', value.encode()) for name, value in fields.items()]
    parts += [(f'name="{name}"; filename="{file[0]}"', file[1]) for name, file in files.items()]
    body = b"".join(
        f"--cut\r\nContent-Disposition: form-data; {head}\r\n\r\n".encode() + data + b"\r\n"
        for head, data in parts
    )
    return "multipart/form-data; boundary=cut", body + b"--cut--"


@cache
def _picture():
    Image.new("RGB", (8, 8)).save(picture := io.BytesIO(), "PNG")
    return picture.getvalue()


@cache
def _storage():
    """Kept from week to week, and with it the SQL that its engine has compiled."""
    folder = TemporaryDirectory(dir=_MEMORY if _MEMORY.is_dir() else None)
    database = Database.create_or_upgrade(Path(folder.name) / "recull.db")
    return folder, database, database.path.read_bytes()
