"""Runs stored jobs. One lane has the worker process, so two solves never race."""

import asyncio
import logging
from collections.abc import Awaitable, Callable, Mapping

from bot.chat.line import to_coordinators
from bot.delivery.intake import storage_fault
from bot.dispatch.refusal import Refusal
from bot.tasks import housekeeping, pictures, planning, sheets
from bot.tasks.office import Office, asker
from storage import queues
from storage.queues import Job

log = logging.getLogger(__name__)

Tasks = Mapping[str, Callable[[Office, Job], Awaitable[None]]]

PLANS: Tasks = {
    **dict.fromkeys(("cutoff", "send", "preview", "adjust", "repair"), planning.plan),
    "send_preview": planning.send_preview,
}
PICTURES: Tasks = {"plan_picture": pictures.of_plan, "route_picture": pictures.of_route}
CHORES: Tasks = {
    "read_sheet": sheets.preview,
    "import_sheet": sheets.bring_in,
    "export": sheets.export,
    "report": pictures.report,
    "gpx": pictures.route_file,
    "daily": housekeeping.daily,
    "wipe_log": housekeeping.wipe_log,
}
# Within a lane, each group goes before the next.
LANES = [(PLANS, PICTURES), (CHORES,)]

_TRIES = 3


async def run_lane(office: Office, groups: tuple[Tasks, ...]) -> None:
    wake = asyncio.Event()
    office.database.after_commit.append(wake.set)
    while True:
        wake.clear()
        try:
            if not await _run_next(office, groups):
                await wake.wait()
                await asyncio.sleep(0.02)  # one look for a burst of commits
        except Exception as error:
            if not (cause := storage_fault(error)):
                raise
            log.error("Cannot write to the database (%s). Jobs wait.", cause)
            await asyncio.sleep(5)


async def _run_next(office: Office, groups: tuple[Tasks, ...]) -> bool:
    with office.database.read() as db:
        found = ((tasks, job) for tasks in groups if (job := queues.next_job(db, tasks)))
        tasks, job = next(found, ({}, None))
    if job is None:
        return False
    with office.desk(quietly=True) as desk:
        queues.start_job(desk.db, job.id)
    for _ in range(_TRIES):
        try:
            await tasks[job.kind](office, job)
            return True
        except Refusal as refusal:
            _give_up(office, job, f"refusal.{refusal.code}", refusal.values)
            return True
        except Exception as error:
            if storage_fault(error):
                raise
            log.exception("The job %r failed.", job.kind)
    _give_up(office, job, "plan.failed" if job.kind in PLANS else "chat.failed", {})
    return True


def _give_up(office: Office, job: Job, key: str, values: Mapping[str, object]) -> None:
    with office.desk(finishing=job) as desk:
        unasked_plan = job.asked_by is None and job.kind in PLANS
        for line in to_coordinators(desk) if unasked_plan else asker(desk, job):
            lead = line.voice("plan.could_not") + "\n" if unasked_plan else ""
            line.post.text(lead + line.voice(key, **values))
