"""From a request to a plan: gather, solve in the worker, publish, and tell coordinators."""

import asyncio
import logging
from functools import partial

from bot.chat.recipient import Recipient, to_coordinators
from bot.chat.translator import paragraphs
from bot.chat.wording import summary
from bot.dispatch import presence
from bot.dispatch.planning import comparing, publishing, queue, records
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
_BUILD_SECONDS = 20  # the wait for a new mode's roads, before its routes go on estimates


async def plan(context: JobContext, job: Job) -> None:
    request = Request.model_validate(job.args | {"kind": job.kind, "asked": bool(job.asked_by)})
    if request.kind == "cutoff":
        await context.poller.caught_up()  # a report written before the cutoff makes the plan
    # One repair for all that a change for everyone brings, not one for each part of it.
    while request.kind == "repair" and context.database.finds(queues.JOB_OF_KINDS, '["reconcile"]'):
        await asyncio.sleep(0.02)
    hurry = False
    while True:
        inputs = await context.read(partial(gather, request=request, hurry=hurry))
        if pointless := await context.read(partial(_is_pointless, inputs=inputs)):
            return _finish_early(context, job, inputs, pointless)
        outcome = await _compute(context, inputs)
        stale = partial(comparing.is_stale, inputs=inputs, outcome=outcome)
        if not (hurry := request.sends and await context.read(stale)):
            break
    record = await asyncio.to_thread(records.prepare, inputs, outcome)
    plan_id = await context.write(lambda uow: records.store(uow, record).id)
    await context.write_in_turns(records.part_steps(plan_id, record))
    return await _conclude(context, job, inputs, outcome, plan_id)


async def send_preview(context: JobContext, job: Job) -> None:
    """Sends exactly what was previewed, or else shows what the plan would be now."""
    preview = await context.read(lambda uow: uow.db.get(Plan, job.args["plan"]))
    if preview is None or preview.sent_at:
        raise Refusal("already_sent" if preview else "no_preview")
    request = Request(kind="send", day=preview.day, asked=True)
    inputs = await context.read(partial(gather, request=request))
    if pointless := await context.read(partial(_is_pointless, inputs=inputs)):
        return _finish_early(context, job, inputs, pointless)
    if inputs.fingerprint == preview.fingerprint:
        outcome = await asyncio.to_thread(Outcome.model_validate, preview.outcome)
        if not await context.read(partial(comparing.is_stale, inputs=inputs, outcome=outcome)):
            return await _conclude(context, job, inputs, outcome, preview.id)
    with context.transaction(finishing=job) as uow:
        for recipient in asker(uow, job):
            buttons = [[recipient.button("plan_and_send", f"/solve send {preview.day}")]]
            recipient.say("plan.preview_stale", buttons)
        return queues.add_job(uow.db, "preview", job.asked_by, day=str(preview.day))


async def review(context: JobContext, job: Job) -> None:
    """Previews what an instruction about one person would do, to whichever plan is out by now."""
    request = await context.read(partial(queue.to_review, person_id=job.args["person"]))
    with context.transaction(finishing=job) as uow:
        if request:
            args = request.model_dump(mode="json", include={"day", "makers"})
            queues.add_job(uow.db, request.kind, job.asked_by, **args)


def _is_pointless(uow: UnitOfWork, inputs: PlanningInput) -> str | None:
    request = inputs.request
    past = request.day < uow.today and not inputs.terms  # a shift may run past midnight
    if past or (request.kind == "cutoff" and _missed_whole_day(uow, inputs)):
        return "too_late"
    if request.sends and comparing.is_unchanged(uow, inputs):
        return "unchanged"
    empty = not inputs.terms or not (inputs.quantities or inputs.left_out)
    if request.kind == "send" and empty and not plans.was_sent(uow.db, request.day):
        return "empty"
    return None


def _missed_whole_day(uow: UnitOfWork, inputs: PlanningInput) -> bool:
    day = inputs.request.day
    return day == uow.today and not inputs.terms and not presence.is_closed(uow, day)


def _finish_early(context: JobContext, job: Job, inputs: PlanningInput, why: str) -> None:
    with context.transaction(finishing=job) as uow:
        missed = why == "too_late" and job.kind == "cutoff"
        for recipient in to_coordinators(uow) if missed else asker(uow, job):
            if why == "empty":
                recipient.post.text(summary.nothing_to_plan(recipient, inputs))
            else:
                recipient.say(f"plan.{why}", day=inputs.request.day)


async def _compute(context: JobContext, inputs: PlanningInput) -> Outcome:
    stops, modes = len(inputs.day.stops), {terms.mode for terms in inputs.terms.values()}
    if not inputs.terms or not stops:
        why = "no_time" if inputs.terms else "no_drivers"
        return Outcome(left_out=dict.fromkeys(inputs.quantities, why) | inputs.left_out)
    await asyncio.to_thread(context.atlas.prepare, modes, _BUILD_SECONDS)
    client = context.atlas.all_roads.client
    # A road server may spend minutes on a city's table, or on failing to give one.
    patience = GRACE_SECONDS + 2 * inputs.options.time_limit + stops / 50
    patience += len({"car", *modes}) * (90 + stops**2 / 50_000) if client else 0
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


async def _conclude(
    context: JobContext, job: Job, inputs: PlanningInput, outcome: Outcome, plan_id: int
) -> None:
    request, moved = inputs.request, comparing.drivers_affected(inputs, outcome)
    news, shown = True, outcome
    if request.sends:
        news = await context.read(partial(comparing.is_news, inputs=inputs, outcome=outcome))
        steps = await asyncio.to_thread(lambda: list(publishing.steps(inputs, outcome)))
        await context.write_in_turns([lambda uow: queues.mark_publishing(uow.db, job), *steps])
        shown = await context.read(partial(comparing.as_published, inputs=inputs, outcome=outcome))
        log.info("Plan %d for %s is out: %d routes.", plan_id, request.day, len(outcome.routes))

    def word(uow: UnitOfWork) -> dict[int, str]:
        audience = list(to_coordinators(uow)) if request.sends and news else asker(uow, job)
        return {to.person.id: _summary(to, inputs, shown, moved, news=news) for to in audience}

    def finish(uow: UnitOfWork) -> None:
        if request.sends:
            records.mark_sent(uow, plan_id)
            publishing.conclude(uow, inputs, outcome)
        sendable = bool(moved or (request.whole and outcome.routes))
        for recipient in to_coordinators(uow):
            if text := texts.get(recipient.person.id):
                _post(recipient, text, plan_id, sent=request.sends, sendable=sendable)
        if news and request.whole and outcome.routes:
            queues.add_job(uow.db, "plan_picture", plan=plan_id, readers=list(texts))

    texts = await context.read(word)
    await context.write(finish, finishing=job)


def _summary(
    to: Recipient, inputs: PlanningInput, outcome: Outcome, moved: list[str], *, news: bool
) -> str:
    request = inputs.request
    if not news:
        return to.tr("plan.unchanged", day=request.day)
    if request.whole:
        return summary.plan(to, inputs, outcome, sent=request.sends)
    return summary.change(to, inputs, outcome, moved, sent=request.sends)


def _post(recipient: Recipient, text: str, plan_id: int, *, sent: bool, sendable: bool) -> None:
    if sent:
        recipient.post.text(text, [[recipient.button("status", "/status")]])
    elif sendable:
        hint = recipient.tr("summary.how_to_send")
        recipient.post.text(
            paragraphs(text, hint), [[recipient.button("send", f"/send p{plan_id}")]]
        )
    else:
        recipient.post.text(text)
