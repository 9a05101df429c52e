"""From a request to a plan: gather, solve in the worker, publish, and tell coordinators."""

import asyncio
import logging
from functools import partial

from bot.chat.line import Line, to_coordinators
from bot.chat.voice import paragraphs
from bot.chat.wording import summary
from bot.dispatch.desk import Desk
from bot.dispatch.planning import comparing, publishing, records
from bot.dispatch.planning.brief import Brief, Outcome, Request
from bot.dispatch.planning.computing import compute
from bot.dispatch.planning.gathering import gather
from bot.dispatch.refusal import Refusal
from bot.tasks.office import Office, asker
from bot.tasks.worker import WorkerFailed
from storage import plans, queues
from storage.plans import Plan
from storage.queues import Job

log = logging.getLogger(__name__)

GRACE_SECONDS = 30  # beyond the search time, before the worker counts as hung
_TRIES = 2


async def plan(office: Office, job: Job) -> None:
    request = Request.model_validate(job.args | {"kind": job.kind})
    if request.kind == "cutoff":
        await office.poller.caught_up()  # a report written before the cutoff makes the plan
    hurry = False
    while True:
        brief = await office.read(partial(gather, request=request, hurry=hurry))
        with office.view() as desk:
            pointless = _is_pointless(desk, brief)
        if pointless:
            return _finish_early(office, job, brief, pointless)
        outcome = await _compute(office, brief)
        record = await asyncio.to_thread(records.prepare, brief, outcome)
        with office.view() as desk:
            hurry = request.sends and comparing.is_stale(desk, brief, outcome)
        if not hurry:
            with office.desk(finishing=job) as desk:
                return _conclude(desk, job, brief, outcome, records.store(desk, record))


async def send_preview(office: Office, job: Job) -> None:
    """Sends exactly what was previewed, or else shows what the plan would be now."""
    with office.view() as desk:
        preview = desk.db.get(Plan, job.args["plan"])
    if preview is None or preview.sent_at:
        raise Refusal("already_sent" if preview else "no_preview")
    brief = await office.read(partial(gather, request=Request(kind="send", day=preview.day)))
    with office.view() as desk:
        pointless = _is_pointless(desk, brief)
    if pointless:
        return _finish_early(office, job, brief, pointless)
    outcome = Outcome.model_validate(preview.outcome)
    with office.desk(finishing=job) as desk:
        stored = desk.db.get(Plan, preview.id)
        same = brief.fingerprint == preview.fingerprint
        if stored and same and not comparing.is_stale(desk, brief, outcome):
            return _conclude(desk, job, brief, outcome, stored)
        for line in asker(desk, job):
            buttons = [[line.button("plan_and_send", f"/solve send {preview.day}")]]
            line.say("plan.preview_stale", buttons)
        return queues.add_job(desk.db, "preview", job.asked_by, day=str(preview.day))


def _is_pointless(desk: Desk, brief: Brief) -> str | None:
    request = brief.request
    if request.day < desk.today or (request.kind == "cutoff" and _missed_whole_day(desk, brief)):
        return "too_late"
    if request.sends and comparing.is_unchanged(desk, brief):
        return "unchanged"
    empty = not brief.seats or not (brief.quantities or brief.left_out)
    if request.kind == "send" and empty and not plans.was_sent(desk.db, request.day):
        return "empty"
    return None


def _missed_whole_day(desk: Desk, brief: Brief) -> bool:
    return brief.request.day == desk.today and not brief.seats


def _finish_early(office: Office, job: Job, brief: Brief, why: str) -> None:
    with office.desk(finishing=job) as desk:
        missed = why == "too_late" and job.kind == "cutoff"
        for line in to_coordinators(desk) if missed else asker(desk, job):
            if why == "empty":
                line.post.text(summary.nothing_to_plan(line.voice, brief))
            else:
                line.say(f"plan.{why}", day=brief.request.day)


async def _compute(office: Office, brief: Brief) -> Outcome:
    client, stops = office.atlas.roads.client, len(brief.day.stops)
    if not brief.seats or not stops:
        why = "no_time" if brief.seats else "no_drivers"
        return Outcome(left_out=dict.fromkeys(brief.quantities, why) | brief.left_out)
    # A road server may spend minutes on a city's table, or on failing to give one.
    patience = GRACE_SECONDS + 2 * brief.options.time_limit + stops / 50
    patience += 90 + stops**2 / 50_000 if client else 0
    for _ in range(_TRIES):
        try:
            outcome = await office.worker.run(patience, partial(compute, brief, client))
            break
        except WorkerFailed as failure:
            log.error("The solver's process failed: %s", failure)
    else:
        outcome = await asyncio.to_thread(compute, brief, client, hurried=True)
    if outcome.cause:
        log.warning("Planned without road times: %s.", outcome.cause)
    outcome.estimated |= office.atlas.broken
    return outcome


def _conclude(desk: Desk, job: Job, brief: Brief, outcome: Outcome, stored: Plan) -> None:
    request = brief.request
    moved = comparing.drivers_affected(brief, outcome)
    news = not request.sends or comparing.is_news(desk, brief, outcome)
    if request.sends:
        records.mark_sent(desk, stored)
        publishing.publish(desk, brief, outcome)
        log.info("Plan %d for %s is out: %d routes.", stored.id, stored.day, len(outcome.routes))
    if not news:
        for line in asker(desk, job):
            line.say("plan.unchanged", day=request.day)
        return
    audience = list(to_coordinators(desk)) if request.sends else asker(desk, job)
    for line in audience:
        if request.whole:
            text = summary.plan(line, brief, outcome, sent=request.sends)
        else:
            text = summary.change(line, brief, outcome, moved, sent=request.sends)
        _post(line, text, stored, sendable=bool(moved or (request.whole and outcome.routes)))
    if request.whole and outcome.routes:
        readers = [line.person.id for line in audience]
        queues.add_job(desk.db, "plan_picture", plan=stored.id, readers=readers)


def _post(line: Line, text: str, stored: Plan, *, sendable: bool) -> None:
    if stored.sent_at:
        line.post.text(text, [[line.button("status", "/status")]])
    elif sendable:
        hint = line.voice("summary.how_to_send")
        line.post.text(paragraphs(text, hint), [[line.button("send", f"/send p{stored.id}")]])
    else:
        line.post.text(text)
