"""Wires the parts together and runs them."""

import logging
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime, timedelta
from typing import NamedTuple, cast

from sqlalchemy.exc import DBAPIError
from sqlmodel import Session

from bot.chat import nudges
from bot.chat.messages import receipts
from bot.chat.reading import talk
from bot.chat.router import Router
from bot.chat.turn import Services
from bot.clock import Clock
from bot.config import Config
from bot.delivery import identity
from bot.delivery.api import Api
from bot.delivery.intake import Intake
from bot.delivery.pacing import Pacing
from bot.delivery.polling import Poller
from bot.delivery.sending import Sender
from bot.delivery.stopping import run_together
from bot.dispatch import catalogue, cutoff, invites, members
from bot.dispatch.unit_of_work import UnitOfWork
from bot.roads.atlas import Atlas
from bot.tasks import announcer, runner
from bot.tasks.context import JobContext
from bot.tasks.timetable import Timetable
from bot.tasks.worker import Worker
from solver.day import Mode
from storage import people, queues
from storage.community import LAST_POLL, OnceKey
from storage.database import Database
from storage.people import Role
from storage.queues import OutboxMessage

log = logging.getLogger(__name__)

_HEARTBEAT = timedelta(minutes=1)


class Tempo(NamedTuple):
    """Rehearsals need not wait as a bot on Telegram must."""

    poll_seconds: int = 5
    rate_limits: bool = True


_LIVE = Tempo()


class App:
    def __init__(
        self,
        config: Config,
        database: Database,
        clock: Clock,
        worker: Worker,
        atlas: Atlas,
        tempo: Tempo = _LIVE,
    ) -> None:
        self._config = config
        self._api = Api(config.checked_token(), config.api_url)
        self._services = Services(atlas)
        talk.warm_up()
        router = Router(clock, config.zone, self._services)
        intake = Intake(database, clock, router.handle, router.recover)
        self._poller = Poller(self._api, intake, self._polled, tempo.poll_seconds)
        pacing = Pacing(tempo.rate_limits)
        self._sender = Sender(self._api, database, clock, self._refused, pacing, self._ended)
        self.context = JobContext(
            database, clock, config.zone, worker, atlas, self._api.download, self._poller
        )
        self.timetable = Timetable(self.context)
        self._last_heartbeat: datetime | None = None
        self._arm_after = 0.0

    async def run(self, show_claim_link: Callable[[str], None], *, move_to: str = "") -> None:
        """Until cancelled. Raises `Fatal` when only the operator can help.

        `move_to` is this bot's username, if it is to take over another bot's database.
        """
        try:
            await run_together(self._api.patiently(lambda: self._connect(move_to)))
            username = self._services.username
            if code := self._begin():
                show_claim_link(f"https://t.me/{username}?start={code}")
            log.info("@%s is running. Time zone: %s.", username, self.context.zone.key)
            self.timetable.start()
            await run_together(
                self._sender.run(),
                announcer.run(self.context),
                *(runner.run_lane(self.context, lane) for lane in runner.LANES),
                self._poller.run(),
            )
        finally:
            self.timetable.stop()
            await self._api.close()

    async def _connect(self, move_to: str) -> None:
        bot = await self._api.identity()
        await identity.claim(self._api, self.context.database, bot, move_to)
        self._services.username = bot.username

    def _begin(self) -> str | None:
        """Returns a code to claim the bot with, if it has no coordinator."""
        with self.context.transaction() as uow:
            uow.change(zone=uow.zone.key)
            catalogue.begin(uow)
            cutoff.begin(uow)
            members.appoint(uow, self._config.coordinators)
            queues.add_job(uow.db, "reconcile")
            self.context.atlas.prepare(cast(list[Mode], people.modes(uow.db)))
            if people.any_with_role(uow.db, Role.COORDINATOR):
                return None
            return invites.first_coordinator(uow).code

    def _polled(self) -> None:
        if time.monotonic() > self._arm_after:  # a busy bot polls many times a second
            self.timetable.arm()
            self._arm_after = time.monotonic() + 1
        now = self.context.clock.now()
        if self._last_heartbeat is None or now - self._last_heartbeat > _HEARTBEAT:
            with suppress(DBAPIError), self.context.transaction(quietly=True) as uow:
                uow.db.merge(OnceKey(key=LAST_POLL, at=now))
            self._last_heartbeat = now

    def _ended(self, db: Session, message: OutboxMessage, got_id: int | None, closed: bool) -> None:
        uow = UnitOfWork(db, self.context.clock.now(), self.context.zone)
        receipts.ended(uow, message, got_id, closed)

    def _refused(self, db: Session, message: OutboxMessage, closed: bool) -> None:
        nudges.refused(UnitOfWork(db, self.context.clock.now(), self.context.zone), message, closed)
