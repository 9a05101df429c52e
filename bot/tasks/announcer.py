"""Keeps telling people their part in a plan, a few at a time so that replies get their turn."""

import asyncio
import logging
import time
from contextlib import suppress

from sqlmodel import Session

from bot.chat.announcing import announce
from bot.delivery.intake import storage_fault
from bot.dispatch.unit_of_work import UnitOfWork
from bot.tasks.context import JobContext
from bot.tasks.turns import TURN_SECONDS, after_replies
from storage import plans, queues
from storage.database import Database
from storage.people import Role

log = logging.getLogger(__name__)

_AHEAD = 200  # notices are worded only a little faster than Telegram takes them


async def run(context: JobContext) -> None:
    wake = context.database.listen()
    while True:
        wake.clear()
        if _is_idle(context.database):
            with suppress(TimeoutError):
                async with asyncio.timeout(0.25):  # wait_for can swallow a stop on Python 3.11
                    await wake.wait()
        else:
            try:
                await context.write(_announce_some)
            except Exception as error:
                if not storage_fault(error):
                    raise
                await asyncio.sleep(5)
        await after_replies()


def _is_idle(database: Database) -> bool:
    if not database.finds(plans.ANYONE_DUE):
        return True
    with database.read() as db:
        return _whose_turn(db) is None


def _whose_turn(db: Session) -> Role | None:
    """Drivers first, as their routes matter most."""
    if plans.is_changing(db):
        return None
    if plans.any_due(db, Role.DRIVER):
        return Role.DRIVER
    due = plans.any_due(db, Role.MAKER) and queues.chats_awaiting_notices(db) < _AHEAD
    return Role.MAKER if due else None


def _announce_some(uow: UnitOfWork) -> None:
    deadline, role = time.monotonic() + TURN_SECONDS, _whose_turn(uow.db)
    while (
        role
        and (due := plans.next_due(uow.db, role))
        and (notice := plans.notice(uow.db, *due, role))
    ):
        notice.due = False
        try:
            with uow.db.begin_nested():
                announce(uow, notice)
        except Exception as error:
            if storage_fault(error):
                raise
            log.exception("A %s could not be told their part in the plan.", role)
        if time.monotonic() > deadline:
            return
