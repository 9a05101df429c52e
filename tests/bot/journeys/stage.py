"""The real bot over HTTP, with a short search that a test can hold up."""

import asyncio
import io
import sqlite3
from contextlib import closing
from dataclasses import replace

from PIL import Image

from bot.dispatch.planning.computing import compute
from bot.rehearsal.stage import Stage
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
    def __init__(self, database, start):
        super().__init__(database.path.parent, start, QuickWorker())
        self.database.close()
        self.database = database

    def is_idle(self):
        """Jobs do not count while a solve is held up."""
        if not (self.worker.held and self.worker.waiting):
            return super().is_idle()
        with closing(sqlite3.connect(self.config.db)) as sql:
            return not self.api.pending and not sql.execute("SELECT 1 FROM letter").fetchall()
