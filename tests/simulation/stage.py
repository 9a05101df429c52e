"""The real bot, with a solver that repeats itself and can be held up."""

import asyncio
import io
import shutil
import sqlite3
import time
from dataclasses import replace
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image

from bot.dispatch.planning.computing import compute
from bot.rehearsal.stage import Stage
from bot.tasks import runner
from bot.tasks.worker import Worker
from storage.database import Database

_MEMORY = Path("/dev/shm")  # commits need not wait for a disk
_SEARCH = {"iterations": 20, "seconds": None, "seed": 0, "threads": 1, "what_if": False}
_BEHIND_A_SOLVE = {
    kind for lane in runner.LANES if runner.PLANS in lane for tasks in lane for kind in tasks
}


class GatedWorker(Worker):
    """Runs the real solver in this process, once `slow` is off. Draws no maps."""

    def __init__(self):
        super().__init__()
        self.slow = self.solving = False

    async def run(self, seconds, work):
        if work.func is not compute:
            Image.new("RGB", (8, 8)).save(picture := io.BytesIO(), "PNG")
            return picture.getvalue()
        try:
            while self.slow:
                self.solving = True
                await asyncio.sleep(0.005)
        finally:
            self.solving = False
        inputs, client = work.args
        return compute(replace(inputs, options=inputs.options.model_copy(update=_SEARCH)), client)


class GatedStage(Stage):
    """One at a time in a process, as they all use one file."""

    def __init__(self, start):
        _, database, empty = _storage()
        shutil.rmtree(database.path.parent)
        database.path.parent.mkdir(0o700)
        database.path.write_bytes(empty)
        super().__init__(database.path.parent, start, GatedWorker())
        self.database = database
        self.sql = sqlite3.connect(self.config.db, isolation_level=None)
        self._nudged = 0

    def __exit__(self, *error):
        self.sql.close()
        super().__exit__(*error)

    def is_idle(self):
        """Also when all that is left waits for a solve that is held up."""
        if self.api.pending:
            return False
        held = self.worker.slow and self.worker.solving
        query = """SELECT kind FROM job UNION SELECT 'letter' FROM letter
            UNION SELECT 'notice' FROM standing WHERE due"""
        left = {kind for (kind,) in self.sql.execute(query)}
        if "cutoff" in left and not held and time.monotonic() > self._nudged + 0.03:
            self.api.inject({})  # the cutoff waits for the poll in progress, so end it
            self._nudged = time.monotonic()
        return not (left - _BEHIND_A_SOLVE if held else left)


@cache
def _storage():
    """Kept from week to week, and with it the SQL that its engine has compiled."""
    folder = TemporaryDirectory(dir=_MEMORY if _MEMORY.is_dir() else None)
    database = Database.create_or_upgrade(Path(folder.name) / "recull.db")
    return folder, database, database.path.read_bytes()
