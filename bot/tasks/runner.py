"""Runs stored jobs. One lane has the worker process, so two solves never race."""

import asyncio
import json
import logging
from collections.abc import Awaitable, Callable, Mapping

from bot.chat.recipient import Recipient, to_coordinators
from bot.delivery.intake import storage_fault
from bot.dispatch.refusal import Refusal
from bot.tasks import (
    aftermath,
    broadcasts,
    following,
    housekeeping,
    oversight,
    pictures,
    planning,
    replies,
    sheets,
)
from bot.tasks.context import JobContext, asker
from storage import queues
from storage.people import Person
from storage.queues import Job

log = logging.getLogger(__name__)

Tasks = Mapping[str, Callable[[JobContext, Job], Awaitable[None]]]

PLANS: Tasks = {
    **dict.fromkeys(("cutoff", "send", "preview", "adjust", "repair"), planning.plan),
    "send_preview": planning.send_preview,
    "review": planning.review,
    "after_repair": aftermath.tell_who_waited,
}
AFTER_PLANS: Tasks = {"tell_of_lost_stops": aftermath.tell_of_lost_stops}
PICTURES: Tasks = {"plan_picture": pictures.of_plan, "route_picture": pictures.of_route}
CHORES: Tasks = {
    "read_sheet": sheets.preview,
    "import_sheet": sheets.bring_in,
    "undo_import": sheets.take_back,
    "export": sheets.export,
    "report": pictures.report,
    "gpx": pictures.route_file,
    "daily": housekeeping.daily,
    "wipe_log": housekeeping.wipe_log,
}
FORECASTS: Tasks = {"forecast": following.new_times}
REPLIES: Tasks = {
    "card": replies.card,
    "status": replies.overview,
    "unticked": replies.overview,
    "messages": oversight.messages,
    "route_of": oversight.route_of,
    "ask_to_tell": broadcasts.ask,
    "tell_of_withdrawal": following.tell_of_withdrawal,
    "tell_of_dispute": following.tell_of_dispute,
}
UPKEEP: Tasks = {"reconcile": following.everyone, "nudge": housekeeping.nudge}
TO_DRIVERS: Tasks = {"tell_drivers": broadcasts.write_copies}
TO_MANY: Tasks = {"tell_many": broadcasts.write_copies}
# Within a lane, each group goes before the next.
LANES = [
    (PLANS, AFTER_PLANS, PICTURES),
    (CHORES,),
    (FORECASTS, REPLIES),
    (UPKEEP, TO_DRIVERS, TO_MANY),
]

_TRIES = 3


async def run_lane(context: JobContext, groups: tuple[Tasks, ...]) -> None:
    wake = context.database.listen()
    kinds = json.dumps([kind for tasks in groups for kind in tasks])
    while True:
        wake.clear()
        try:
            waiting = context.database.finds(queues.JOB_OF_KINDS, kinds)
            if not (waiting and await _run_next(context, groups)):
                await wake.wait()
                await asyncio.sleep(0.01)  # one look for a burst of commits
        except Exception as error:
            if not (cause := storage_fault(error)):
                raise
            log.error("Cannot write to the database (%s). Jobs wait.", cause)
            await asyncio.sleep(5)


async def _run_next(context: JobContext, groups: tuple[Tasks, ...]) -> bool:
    with context.database.read() as db:
        found = ((tasks, job) for tasks in groups if (job := queues.next_job(db, tasks)))
        tasks, job = next(found, ({}, None))
    if job is None:
        return False
    with context.transaction(quietly=True) as uow:
        queues.start_job(uow.db, job.id)
    for _ in range(_TRIES):
        try:
            await tasks[job.kind](context, job)
            return True
        except Refusal as refusal:
            _give_up(context, job, f"refusal.{refusal.code}", refusal.values)
            return True
        except Exception as error:
            if storage_fault(error):
                raise
            log.exception("The job %r failed.", job.kind)
    _give_up(context, job, "plan.failed" if job.kind in PLANS else "chat.failed", {})
    return True


def _give_up(context: JobContext, job: Job, key: str, values: Mapping[str, object]) -> None:
    with context.transaction(finishing=job) as uow:
        unasked_plan = job.asked_by is None and job.kind in PLANS
        audience = list(to_coordinators(uow)) if unasked_plan else asker(uow, job)
        if job.kind in REPLIES and job.asked_by:
            audience = [Recipient(uow, uow.db.get_one(Person, job.asked_by))]
        for recipient in audience:
            lead = recipient.tr("plan.could_not") + "\n" if unasked_plan else ""
            recipient.post.text(lead + recipient.tr(key, **values))
