"""What every job is given."""

import asyncio
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar
from zoneinfo import ZoneInfo

from sqlmodel import col, delete

from bot.chat.line import Line
from bot.clock import Clock
from bot.delivery.polling import Poller
from bot.dispatch.desk import Desk
from bot.roads.atlas import Atlas
from bot.tasks.worker import Worker
from storage.database import Database
from storage.people import Person
from storage.queues import Job, Priority

T = TypeVar("T")


@dataclass(frozen=True)
class Office:
    database: Database
    clock: Clock
    zone: ZoneInfo
    worker: Worker
    atlas: Atlas
    download: Callable[[str], Awaitable[bytes]]
    poller: Poller

    @contextmanager
    def desk(self, finishing: Job | None = None, *, quietly: bool = False) -> Iterator[Desk]:
        """A transaction. A job that it finishes leaves the queue in the same commit."""
        with self.database.write(quietly=quietly) as db:
            if finishing:
                db.exec(delete(Job).where(col(Job.id) == finishing.id))
            yield Desk(db, self.clock.now(), self.zone)

    @contextmanager
    def view(self) -> Iterator[Desk]:
        with self.database.read() as db:
            yield Desk(db, self.clock.now(), self.zone)

    async def read(self, look: Callable[[Desk], T]) -> T:
        """In a thread, so that a long read does not hold up replies."""

        def work() -> T:
            with self.view() as desk:
                return look(desk)

        return await asyncio.to_thread(work)


def asker(desk: Desk, job: Job) -> list[Line]:
    """The coordinator who asked, unless they have since been removed."""
    person = desk.db.get(Person, job.asked_by) if job.asked_by else None
    return [Line(desk, person, Priority.ROUTE)] if person and person.is_coordinator else []
