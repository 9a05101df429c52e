"""What can only be said once routes have been refitted and repaired."""

import asyncio
from datetime import date

from bot.chat.recipient import Recipient
from bot.chat.wording import undone
from bot.dispatch.rules.stops import Cause
from bot.dispatch.unit_of_work import UnitOfWork
from bot.tasks.context import JobContext
from storage import plans, queues, routes
from storage.people import Person, Role
from storage.queues import Job

_FOR_WANT_OF_ROOM = (Cause.NO_TIME, Cause.REPLANNED, Cause.CLOSED, Cause.HOURS)


async def tell_who_waited(context: JobContext, job: Job) -> None:
    """It is queued behind a repair, which flags nobody on a route that it leaves alone."""
    with context.transaction(finishing=job) as uow:
        day = date.fromisoformat(job.args["day"])
        role = Role.DRIVER if Role.DRIVER in job.args else Role.MAKER
        if notice := plans.notice(uow.db, day, job.args[role], role):
            notice.due = True


async def tell_of_lost_stops(context: JobContext, job: Job) -> None:
    """What an undo could not bring back."""
    if await context.read(_is_undecided):
        return await asyncio.sleep(0.1)  # unfinished, so it runs again, after any repair

    def word(uow: UnitOfWork) -> str:
        lost = routes.not_back(uow.db, job.args["visits"])
        if job.args.get("at_stake"):  # some may have come off for reasons of their own
            lost = [stop for stop in lost if stop.cause in _FOR_WANT_OF_ROOM]
        return undone.not_back(Recipient(uow, uow.db.get_one(Person, job.asked_by)), lost)

    text = await context.read(word)
    with context.transaction(finishing=job) as uow:
        person = uow.db.get_one(Person, job.asked_by)
        if text and (person.is_driver or person.is_coordinator):
            Recipient(uow, person).post.text(text)
    return None


def _is_undecided(uow: UnitOfWork) -> bool:
    return plans.is_changing(uow.db) or queues.next_job(uow.db, ["repair"]) is not None
