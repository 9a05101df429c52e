"""From a request to a plan: gather, solve in the worker, publish, and tell coordinators."""

import asyncio
import logging
from functools import partial

from bot.chat.recipient import Recipient, to_coordinators
from bot.chat.translator import paragraphs
from bot.chat.wording import summary
from bot.dispatch.planning import comparing, publishing, records
from bot.dispatch.planning.computing import compute
from bot.dispatch.planning.gathering import gather
from bot.dispatch.planning.models import Outcome, PlanningInput, Request
from bot.dispatch.refusal import Refusal
from bot.dispatch.unit_of_work import UnitOfWork
from bot.tasks.context import JobContext, asker
from bot.tasks.worker import WorkerFailed
from storage import plans, queues
from storage.plans import Plan
from storage.queues import Job

log = logging.getLogger(__name__)

GRACE_SECONDS = 30  # beyond the search time, before the worker counts as hung
_TRIES = 2


async def plan(context: JobContext, job: Job) -> None:
    request = Request.model_validate(job.args | {"kind": job.kind})
    if request.kind == "cutoff":
        await context.poller.caught_up()  # a report written before the cutoff makes the plan
    hurry = False
    while True:
        inputs = await context.read(partial(gather, request=request, hurry=hurry))
        with context.view() as uow:
            pointless = _is_pointless(uow, inputs)
        if pointless:
            return _finish_early(context, job, inputs, pointless)
        outcome = await _compute(context, inputs)
        record = await asyncio.to_thread(records.prepare, inputs, outcome)
        with context.view() as uow:
            hurry = request.sends and comparing.is_stale(uow, inputs, outcome)
        if not hurry:
            with context.transaction(finishing=job) as uow:
                return _conclude(uow, job, inputs, outcome, records.store(uow, record))


async def send_preview(context: JobContext, job: Job) -> None:
    """Sends exactly what was previewed, or else shows what the plan would be now."""
    with context.view() as uow:
        preview = uow.db.get(Plan, job.args["plan"])
    if preview is None or preview.sent_at:
        raise Refusal("already_sent" if preview else "no_preview")
    inputs = await context.read(partial(gather, request=Request(kind="send", day=preview.day)))
    with context.view() as uow:
        pointless = _is_pointless(uow, inputs)
    if pointless:
        return _finish_early(context, job, inputs, pointless)
    outcome = Outcome.model_validate(preview.outcome)
    with context.transaction(finishing=job) as uow:
        stored = uow.db.get(Plan, preview.id)
        same = inputs.fingerprint == preview.fingerprint
        if stored and same and not comparing.is_stale(uow, inputs, outcome):
            return _conclude(uow, job, inputs, outcome, stored)
        for recipient in asker(uow, job):
            buttons = [[recipient.button("plan_and_send", f"/solve send {preview.day}")]]
            recipient.say("plan.preview_stale", buttons)
        return queues.add_job(uow.db, "preview", job.asked_by, day=str(preview.day))


def _is_pointless(uow: UnitOfWork, inputs: PlanningInput) -> str | None:
    request = inputs.request
    if request.day < uow.today or (request.kind == "cutoff" and _missed_whole_day(uow, inputs)):
        return "too_late"
    if request.sends and comparing.is_unchanged(uow, inputs):
        return "unchanged"
    empty = not inputs.terms or not (inputs.quantities or inputs.left_out)
    if request.kind == "send" and empty and not plans.was_sent(uow.db, request.day):
        return "empty"
    return None


def _missed_whole_day(uow: UnitOfWork, inputs: PlanningInput) -> bool:
    return inputs.request.day == uow.today and not inputs.terms


def _finish_early(context: JobContext, job: Job, inputs: PlanningInput, why: str) -> None:
    with context.transaction(finishing=job) as uow:
        missed = why == "too_late" and job.kind == "cutoff"
        for recipient in to_coordinators(uow) if missed else asker(uow, job):
            if why == "empty":
                recipient.post.text(summary.nothing_to_plan(recipient.tr, inputs))
            else:
                recipient.say(f"plan.{why}", day=inputs.request.day)


async def _compute(context: JobContext, inputs: PlanningInput) -> Outcome:
    client, stops = context.atlas.roads.client, len(inputs.day.stops)
    if not inputs.terms or not stops:
        why = "no_time" if inputs.terms else "no_drivers"
        return Outcome(left_out=dict.fromkeys(inputs.quantities, why) | inputs.left_out)
    # A road server may spend minutes on a city's table, or on failing to give one.
    patience = GRACE_SECONDS + 2 * inputs.options.time_limit + stops / 50
    patience += 90 + stops**2 / 50_000 if client else 0
    for _ in range(_TRIES):
        try:
            outcome = await context.worker.run(patience, partial(compute, inputs, client))
            break
        except WorkerFailed as failure:
            log.error("The solver's process failed: %s", failure)
    else:
        outcome = await asyncio.to_thread(compute, inputs, client, hurried=True)
    if outcome.cause:
        log.warning("Planned without road times: %s.", outcome.cause)
    outcome.estimated |= context.atlas.broken
    return outcome


def _conclude(
    uow: UnitOfWork, job: Job, inputs: PlanningInput, outcome: Outcome, stored: Plan
) -> None:
    request = inputs.request
    moved = comparing.drivers_affected(inputs, outcome)
    news = not request.sends or comparing.is_news(uow, inputs, outcome)
    if request.sends:
        records.mark_sent(uow, stored)
        publishing.publish(uow, inputs, outcome)
        log.info("Plan %d for %s is out: %d routes.", stored.id, stored.day, len(outcome.routes))
    if not news:
        for recipient in asker(uow, job):
            recipient.say("plan.unchanged", day=request.day)
        return
    audience = list(to_coordinators(uow)) if request.sends else asker(uow, job)
    for recipient in audience:
        if request.whole:
            text = summary.plan(recipient, inputs, outcome, sent=request.sends)
        else:
            text = summary.change(recipient, inputs, outcome, moved, sent=request.sends)
        _post(recipient, text, stored, sendable=bool(moved or (request.whole and outcome.routes)))
    if request.whole and outcome.routes:
        readers = [recipient.person.id for recipient in audience]
        queues.add_job(uow.db, "plan_picture", plan=stored.id, readers=readers)


def _post(recipient: Recipient, text: str, stored: Plan, *, sendable: bool) -> None:
    if stored.sent_at:
        recipient.post.text(text, [[recipient.button("status", "/status")]])
    elif sendable:
        hint = recipient.tr("summary.how_to_send")
        recipient.post.text(
            paragraphs(text, hint), [[recipient.button("send", f"/send p{stored.id}")]]
        )
    else:
        recipient.post.text(text)
