"""What the passing of time calls for: reminders, backups, and erasing what has expired."""

import asyncio
import logging

from sqlmodel import col

from bot.chat import nudges
from bot.chat.recipient import to_coordinators
from bot.dispatch import privacy
from bot.dispatch.planning import records
from bot.dispatch.unit_of_work import UnitOfWork
from bot.tasks.context import JobContext
from storage import backups
from storage.errors import StorageError
from storage.plans import Plan
from storage.queues import Job

log = logging.getLogger(__name__)

_WIPE_TRIES = 60


async def nudge(context: JobContext, job: Job) -> None:
    await context.write_in_turns(await context.read(nudges.due), finishing=job)


async def daily(context: JobContext, job: Job) -> None:
    await context.write_while(privacy.expire)
    await _wipe_log(context)
    failed = False
    try:
        await asyncio.to_thread(backups.back_up_daily, context.database.path)
    except StorageError as error:
        log.error("%s", error)
        failed = True
    with context.transaction(finishing=job) as uow:
        for recipient in to_coordinators(uow) if failed else ():
            recipient.say("summary.backup_failed")


async def wipe_log(context: JobContext, job: Job) -> None:
    await context.write_while(_drop_previews)  # they hold the ends and times of routes
    await asyncio.sleep(1)  # until the farewell, which names their chat, has most likely left
    await _wipe_log(context)
    with context.transaction(finishing=job):
        pass


def _drop_previews(uow: UnitOfWork) -> bool:
    return records.drop_previews(uow, col(Plan.kind).in_(("preview", "adjust")))


async def _wipe_log(context: JobContext) -> None:
    """A reader that outlasts these tries leaves it to the next day."""
    for _ in range(_WIPE_TRIES):
        if await asyncio.to_thread(context.database.wipe_log):
            return
        await asyncio.sleep(0.5)
