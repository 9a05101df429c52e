"""What every job is given."""

import asyncio
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar
from zoneinfo import ZoneInfo

from sqlmodel import col, delete

from bot.chat.recipient import Recipient
from bot.clock import Clock
from bot.delivery.polling import Poller
from bot.dispatch.unit_of_work import UnitOfWork
from bot.roads.atlas import Atlas
from bot.tasks.worker import Worker
from storage.database import Database
from storage.people import Person
from storage.queues import Job, Priority

T = TypeVar("T")


@dataclass(frozen=True)
class JobContext:
    database: Database
    clock: Clock
    zone: ZoneInfo
    worker: Worker
    atlas: Atlas
    download: Callable[[str], Awaitable[bytes]]
    poller: Poller

    @contextmanager
    def transaction(
        self, finishing: Job | None = None, *, quietly: bool = False
    ) -> Iterator[UnitOfWork]:
        """A transaction. A job that it finishes leaves the queue in the same commit."""
        with self.database.write(quietly=quietly) as db:
            if finishing:
                db.exec(delete(Job).where(col(Job.id) == finishing.id))
            yield UnitOfWork(db, self.clock.now(), self.zone)

    @contextmanager
    def view(self) -> Iterator[UnitOfWork]:
        with self.database.read() as db:
            yield UnitOfWork(db, self.clock.now(), self.zone)

    async def read(self, look: Callable[[UnitOfWork], T]) -> T:
        """In a thread, so that a long read does not hold up replies."""

        def work() -> T:
            with self.view() as uow:
                return look(uow)

        return await asyncio.to_thread(work)


def asker(uow: UnitOfWork, job: Job) -> list[Recipient]:
    """The coordinator who asked, unless they have since been removed."""
    person = uow.db.get(Person, job.asked_by) if job.asked_by else None
    return [Recipient(uow, person, Priority.ROUTE)] if person and person.is_coordinator else []
