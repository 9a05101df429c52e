"""The reconciler's work that is too long for an update's transaction."""

import asyncio
from collections.abc import Iterator
from datetime import date
from functools import partial
from typing import cast

from bot.chat.recipient import Recipient, to_coordinators
from bot.dispatch import forecast, reconciling, shifts
from bot.dispatch.reconciling import stops
from bot.dispatch.unit_of_work import Step, UnitOfWork
from bot.tasks.context import JobContext
from solver.day import Mode
from storage.people import Role
from storage.queues import Job, Priority
from storage.routes import Route, State, Visit

_BUILD_SECONDS = 5  # the wait for a new mode's roads. Other drivers' cards wait behind it.


async def everyone(context: JobContext, job: Job) -> None:
    """After a plan, a change for the whole community, or a restart."""
    planned = date.fromisoformat(job.args["planned"]) if "planned" in job.args else None
    drivers, makers = await context.read(partial(reconciling.in_doubt, planned=planned))

    def steps() -> Iterator[Step]:
        for role, ids in ((Role.DRIVER, drivers), (Role.MAKER, makers)):
            yield from (partial(reconciling.one, role=role, person_id=i) for i in sorted(ids))

    await context.write_in_turns(steps(), finishing=job)


async def new_times(context: JobContext, job: Job) -> None:
    def route(uow: UnitOfWork) -> Route:
        return uow.db.get_one(Route, job.args["route"])

    def apply(uow: UnitOfWork) -> None:
        stops.apply_forecast(uow, route(uow), found)
        reconciling.reconcile(uow)

    if context.atlas.servers:
        modes = await context.read(lambda uow: [] if route(uow).travel else [route(uow).mode])
        await asyncio.to_thread(context.atlas.prepare, cast(list[Mode], modes), _BUILD_SECONDS)
    client = context.atlas.all_roads.client
    found = await context.read(lambda uow: forecast.work_out(uow, route(uow), client))
    await context.write(apply, finishing=job)


async def tell_of_withdrawal(context: JobContext, job: Job) -> None:
    with context.transaction(finishing=job) as uow:
        route = uow.db.get_one(Route, job.args["route"])
        key = "summary.withdrew" if job.args["withdrawn"] else "summary.drives_again"
        offers = shifts.of_driver(uow, route.driver, [route.day])
        if job.args["withdrawn"] and any(not shifts.is_over(uow, offer) for offer in offers):
            key = "summary.withdrew_shift"
        values = {"day": route.day, "time": route.departs_at, "count": job.args["stops"]}
        for recipient in to_coordinators(uow):
            recipient.say(key, name=recipient.tr.name(route.driver), **values)


async def tell_of_dispute(context: JobContext, job: Job) -> None:
    with context.transaction(finishing=job) as uow:
        visit = uow.db.get_one(Visit, job.args["visit"])
        route, driver, is_open = visit.route, visit.route.driver, visit.state == State.OPEN
        key = "unticked.disputed_open" if is_open else "unticked.disputed"
        key = key if job.args["stands"] else "unticked.dispute_withdrawn"
        readers = [to for to in to_coordinators(uow) if to.person.id != driver.id]
        readers += [Recipient(uow, driver, Priority.ROUTE)] if driver.is_driver else []
        for to in (to for to in readers if to.person.id != visit.maker_id):
            goes = to.person.id == driver.id and is_open
            buttons = [to.button("back_to_stop", f"/next v{visit.id}")] if goes else []
            names = {"name": to.tr.name(visit.maker), "driver": to.tr.name(driver)}
            to.say(key, [buttons], day=route.day, **names)
