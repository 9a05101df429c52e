"""A coordinator's message to many: the question that says how many, and then the copies."""

import asyncio
import time
from datetime import timedelta
from typing import Any

from markupsafe import Markup

from bot.chat.messages import copies, receipts
from bot.chat.recipient import Recipient
from bot.chat.translator import lines, paragraphs
from bot.chat.turn import one_time
from bot.chat.wording import relays as wording
from bot.delivery.outbox import Button
from bot.dispatch.messages import audiences
from bot.dispatch.unit_of_work import UnitOfWork
from bot.tasks.context import JobContext, asker
from bot.tasks.turns import TURN_SECONDS
from storage import plans, queues, relays
from storage.people import Role
from storage.queues import Job
from storage.relays import Audience, Relay, Stage

# Notices leave in order, so "your driver is next" waits behind this many at most.
_AHEAD = 60
_BATCH = 20
_LANE_SECONDS = 0.5
_STALE = timedelta(days=1)  # after an outage, as for any unsent message


async def ask(context: JobContext, job: Job) -> None:
    def word(uow: UnitOfWork) -> tuple[Markup, list[Button]] | None:
        draft = uow.db.get(Relay, job.args["relay"])
        return next((_question(to, draft, job) for to in asker(uow, job) if draft), None)

    question = await context.read(word)
    with context.transaction(finishing=job) as uow:
        if question:
            text, choices = question
            for to in asker(uow, job):
                data = {"relay": job.args["relay"]}
                to.post.text(text, one_time(to, choices, data) if choices else [])


def _question(to: Recipient, draft: Relay, job: Job) -> tuple[Markup, list[Button]]:
    uow, tr, audience = to.uow, to.tr, job.args["audience"]
    choices: list[Button] = []
    missing: list[str] = []
    for day in audiences.rounds(uow) if audience == Audience.DRIVERS else [None]:
        among = audiences.members(uow, audience, day, draft.sender_id)
        missing += audiences.out_of_reach(uow, among)
        if count := audiences.count(uow, among):
            command = f"/tell d{draft.id} {audience} {day or ''}".strip()
            choices.append(to.button(f"to_{audience}", command, count=count, day=day))
    names = tr.some(dict.fromkeys(missing), 10)
    left_out = tr("relay.out_of_reach", names=names) if missing else None
    instead = [Button(*button) for [button] in job.args["instead"]]
    if not choices:
        return lines(tr("relay.no_audience"), left_out), instead
    text = paragraphs(tr("relay.confirm"), wording.content(tr, draft, trusted=True), left_out)
    return text, [*choices, *instead]


async def write_copies(context: JobContext, job: Job) -> None:
    """Returns unfinished after a moment, so that more urgent jobs get the lane in between.

    Each copy is stored with its outbox message, so a restart neither repeats nor skips anyone.
    """

    def audience(uow: UnitOfWork) -> Any:
        relay = uow.db.get(Relay, job.args["relay"])
        return relay and audiences.members(uow, relay.audience, relay.day, relay.sender_id)

    among, until = await context.read(audience), time.monotonic() + _LANE_SECONDS
    while time.monotonic() < until:
        if await context.read(lambda uow: _must_wait(uow, job)):
            await asyncio.sleep(0.1)
        elif await context.write(lambda uow: _write_some(uow, job, among)):
            await asyncio.sleep(TURN_SECONDS)
        else:
            return


def _must_wait(uow: UnitOfWork, job: Job) -> bool:
    """For routes that are still being worded. Those in the outbox go first anyway."""
    if plans.any_due(uow.db, Role.DRIVER):
        return True
    # Drivers are few, and may be on the road: they do not wait for every maker's notice.
    return job.kind != "tell_drivers" and queues.chats_awaiting_notices(uow.db) >= _AHEAD


def _write_some(uow: UnitOfWork, job: Job, among: Any) -> bool:
    """False once the job is finished."""
    relay, deadline = uow.db.get(Relay, job.args["relay"]), time.monotonic() + TURN_SECONDS
    if relay and asker(uow, job) and uow.now - relay.at < _STALE:
        batch = audiences.after(uow, among, relays.last_written_to(uow.db, relay.id), _BATCH)
        for person in batch:
            copies.write(uow, relay, person)
            if time.monotonic() > deadline:
                break
        if batch:
            return True
    if relay:
        relay.stage = Stage.SENDING
        receipts.report_to_many(uow, relay)
    queues.finish_job(uow.db, job.id)
    return False
