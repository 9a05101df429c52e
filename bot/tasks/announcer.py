"""Keeps telling people their part in a plan, a few at a time so that replies get their turn."""

import asyncio
import logging
import time
from contextlib import suppress

from bot.chat.announcing import announce
from bot.delivery.intake import storage_fault
from bot.tasks.context import JobContext
from storage import plans, queues
from storage.people import Role

log = logging.getLogger(__name__)

_SLICE_SECONDS = 0.01
_AHEAD = 200  # notices are worded only a little faster than Telegram takes them


async def run(context: JobContext) -> None:
    wake = asyncio.Event()
    context.database.after_commit.append(wake.set)
    while True:
        wake.clear()
        with context.database.read() as db:
            idle = not plans.any_due(db, Role.DRIVER) and (
                not plans.any_due(db, Role.MAKER) or queues.chats_awaiting_notices(db) >= _AHEAD
            )
        if idle:
            with suppress(TimeoutError):
                async with asyncio.timeout(0.25):  # wait_for can swallow a stop on Python 3.11
                    await wake.wait()
        else:
            try:
                _announce_some(context)
            except Exception as error:
                if not storage_fault(error):
                    raise
                await asyncio.sleep(5)
        await asyncio.sleep(2 * _SLICE_SECONDS)


def _announce_some(context: JobContext) -> None:
    deadline = time.monotonic() + _SLICE_SECONDS
    with context.transaction() as uow:
        while time.monotonic() < deadline and (notice := plans.next_due(uow.db)):
            notice.due = False
            try:
                with uow.db.begin_nested():
                    announce(uow, notice)
            except Exception as error:
                if storage_fault(error):
                    raise
                log.exception("A %s could not be told their part in the plan.", notice.role)
