"""The APScheduler jobs: one at the next cutoff, and a regular round for all else that is due."""

import logging
from datetime import UTC, datetime, timedelta

from apscheduler.schedulers.asyncio import AsyncIOScheduler

from bot.dispatch import cutoff, upkeep
from bot.tasks.context import JobContext
from storage import queues

log = logging.getLogger(__name__)

_ROUND_SECONDS = 30


class Timetable:
    """Keeps nothing of its own: what has run is in the database, so a restart catches up."""

    def __init__(self, context: JobContext) -> None:
        self._context = context
        self._armed_for: datetime | None = None
        defaults = {"misfire_grace_time": None, "coalesce": True}  # late is better than never
        self._scheduler = AsyncIOScheduler(timezone=UTC, job_defaults=defaults)

    def start(self) -> None:
        self._scheduler.add_job(
            self.run_due, "interval", seconds=_ROUND_SECONDS, next_run_time=datetime.now(UTC)
        )
        self._scheduler.start()

    def stop(self) -> None:
        if self._scheduler.running:
            self._scheduler.shutdown(wait=False)

    async def run_due(self) -> None:
        with self._context.transaction() as uow:
            if cutoff.queue_if_due(uow):
                log.info("The cutoff for %s has come.", cutoff.closed_day(uow))
            if upkeep.is_new_day(uow):
                queues.add_job(uow.db, "daily")
            # After an outage, people's answers may still be on their way.
            if self._context.poller.in_touch:
                queues.add_job(uow.db, "nudge")
        self.arm()

    def arm(self) -> None:
        """Aims the cutoff job. Cheap enough to call whenever the setting may have changed."""
        with self._context.view() as uow:
            moment = self._context.clock.in_real_time(cutoff.moment_for(uow, cutoff.open_day(uow)))
        if moment != self._armed_for:
            self._armed_for = moment
            just_after = moment + timedelta(milliseconds=50)
            self._scheduler.add_job(
                self.run_due, "date", run_date=just_after, id="cutoff", replace_existing=True
            )
