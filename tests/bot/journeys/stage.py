"""The real bot at a fraction of the cost: no sockets, no threads and a short search."""

import asyncio
import io
import sqlite3
import time
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import replace
from unittest.mock import patch

import httpx
from PIL import Image
from telegram.request import BaseRequest

from bot.app import App, Tempo
from bot.dispatch.planning.computing import compute
from bot.rehearsal.stage import Stage
from bot.rehearsal.standin.server import Request
from bot.tasks.worker import Worker

_SHORT_SEARCH = {"iterations": 20, "seconds": None, "seed": 0, "threads": 1, "what_if": False}


class QuickWorker(Worker):
    """The real solver, seeded and in this process. It waits while `held`, and draws blank maps."""

    held = waiting = False

    async def run(self, seconds, work):
        if work.func is not compute:
            Image.new("RGB", (8, 8)).save(picture := io.BytesIO(), "PNG")
            return picture.getvalue()
        while self.held:
            self.waiting = True
            await asyncio.sleep(0.005)
        self.waiting = False
        inputs, client = work.args
        options = inputs.options.model_copy(update=_SHORT_SEARCH)
        return compute(replace(inputs, options=options), client)


class QuickStage(Stage):
    """The bot runs only while a test waits for it to settle."""

    def __init__(self, database, start):
        super().__init__(database.path.parent, start, QuickWorker())
        self.database = database

    def start(self):
        self._loop, self._line = asyncio.new_event_loop(), _Line(self.api)
        self._loop.set_default_executor(_Inline())
        self._sql = sqlite3.connect(self.config.db)
        tempo = Tempo(poll_seconds=0, rate_limits=False)
        with patch("bot.delivery.connections.pools", return_value=[self._line] * 2):
            self._app = App(self.config, self.database, self.clock, self.worker, self._atlas, tempo)
            self._task = self._loop.create_task(self._app.run(print))
            self._run_until(lambda: self._app.context.poller.in_touch)

    def stop(self):
        self._task.cancel()
        with closing(self._loop), closing(self._sql), suppress(asyncio.CancelledError):
            self._loop.run_until_complete(self._task)
        self.database.after_commit.clear()

    def jump_to(self, moment):
        self.clock.jump_to(moment)
        self._loop.run_until_complete(self._app.timetable.run_due())

    def settle(self):
        self._run_until(self.is_idle)

    def is_idle(self):
        """Jobs do not count while a solve is held up."""
        tables = ["letter"] if self._is_held() else ["letter", "job", "standing WHERE due"]
        return not self.api.pending and not any(map(self._has, tables))

    def _is_held(self):
        return self.worker.held and self.worker.waiting

    def _has(self, rows):
        return bool(self._sql.execute(f"SELECT 1 FROM {rows} LIMIT 1").fetchall())

    def _run_until(self, is_done):
        async def wait():
            deadline = time.monotonic() + 120  # the first solve may have to compile
            while not is_done():
                assert time.monotonic() < deadline and not self._task.done(), "the bot is stuck"
                # Starting up and a cutoff both wait for a poll to end.
                starting = not self._app.context.poller.in_touch
                if self.api.pending or starting or self._has("job WHERE kind = 'cutoff'"):
                    self._line.end_poll.set()
                await asyncio.sleep(0.01)

        self._loop.run_until_complete(wait())


class _Inline(ThreadPoolExecutor):
    """With no threads, nothing is written between two looks at the database."""

    def submit(self, work, *args):
        future = Future()
        try:
            future.set_result(work(*args))
        except Exception as error:
            future.set_exception(error)
        return future


class _Line(BaseRequest):
    """Hands each request straight to the stand-in."""

    read_timeout = None

    def __init__(self, api):
        self._api, self.end_poll = api, asyncio.Event()

    async def initialize(self):
        pass

    async def shutdown(self):
        pass

    async def do_request(self, url, method, request_data=None, **_):
        if url.endswith("getUpdates") and not self._api.pending:
            self.end_poll.clear()
            await self.end_poll.wait()
        kind, body = "application/json", request_data.json_payload if request_data else b""
        if request_data and request_data.contains_files:
            fields, files = request_data.json_parameters, request_data.multipart_data
            form = httpx.Request(method, url, data=fields, files=files)
            kind, body = form.headers["content-type"], form.read()
        request = Request(url.removeprefix(self._api.url), kind, body, lambda: False)
        return self._api._gateway.answer(request)[:2]
