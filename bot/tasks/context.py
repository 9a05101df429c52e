"""What every job is given."""

import asyncio
import time
from collections.abc import Awaitable, Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar
from zoneinfo import ZoneInfo

from bot.chat.recipient import Recipient
from bot.clock import Clock
from bot.delivery.polling import Poller
from bot.dispatch.unit_of_work import Step, UnitOfWork
from bot.roads.atlas import Atlas
from bot.tasks.turns import TURN_SECONDS, Turns, after_replies
from bot.tasks.worker import Worker
from storage import queues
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
                queues.finish_job(db, finishing.id)
            yield UnitOfWork(db, self.clock.now(), self.zone)

    @contextmanager
    def view(self) -> Iterator[UnitOfWork]:
        with self.database.read() as db:
            yield UnitOfWork(db, self.clock.now(), self.zone)

    async def read(self, look: Callable[[UnitOfWork], T]) -> T:
        """In a thread and in turns, so that a long read does not hold up replies."""
        turns = Turns()

        def work() -> T:
            with self.database.long_read(turns.give_way) as db:
                return look(UnitOfWork(db, self.clock.now(), self.zone))

        return await asyncio.to_thread(work)

    async def write(self, change: Callable[[UnitOfWork], T], finishing: Job | None = None) -> T:
        """One short transaction, in a thread."""

        def work() -> T:
            with self.transaction(finishing) as uow:
                return change(uow)

        return await asyncio.to_thread(work)

    async def write_in_turns(self, steps: Iterable[Step], finishing: Job | None = None) -> None:
        """For long work: a few steps to each transaction, and replies get their turn between."""
        left = iter(steps)

        def some(uow: UnitOfWork) -> bool:
            deadline = time.monotonic() + TURN_SECONDS
            for step in left:
                step(uow)
                if time.monotonic() > deadline:
                    return True
            if finishing:
                queues.finish_job(uow.db, finishing.id)
            return False

        await self.write_while(some)

    async def write_while(self, more: Callable[[UnitOfWork], bool]) -> None:
        while await self.write(more):
            await after_replies()


def asker(uow: UnitOfWork, job: Job) -> list[Recipient]:
    """The coordinator who asked, unless they have since been removed."""
    person = uow.db.get(Person, job.asked_by) if job.asked_by else None
    return [Recipient(uow, person, Priority.ROUTE)] if person and person.is_coordinator else []
