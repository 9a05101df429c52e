"""Backups, and erasing what has expired."""

import asyncio
import logging

from bot.chat.line import to_coordinators
from bot.dispatch import privacy
from bot.tasks.office import Office
from storage import backups
from storage.errors import StorageError
from storage.queues import Job

log = logging.getLogger(__name__)

_WIPE_TRIES = 60


async def daily(office: Office, job: Job) -> None:
    with office.desk() as desk:
        privacy.expire(desk)
    await _wipe_log(office)
    failed = False
    try:
        await asyncio.to_thread(backups.back_up_daily, office.database.path)
    except StorageError as error:
        log.error("%s", error)
        failed = True
    with office.desk(finishing=job) as desk:
        for line in to_coordinators(desk) if failed else ():
            line.say("summary.backup_failed")


async def wipe_log(office: Office, job: Job) -> None:
    await asyncio.sleep(1)  # until the farewell, which names their chat, has most likely left
    await _wipe_log(office)
    with office.desk(finishing=job):
        pass


async def _wipe_log(office: Office) -> None:
    """A reader that outlasts these tries leaves it to the next day."""
    for _ in range(_WIPE_TRIES):
        if office.database.wipe_log():
            return
        await asyncio.sleep(0.5)
