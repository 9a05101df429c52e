"""Maps, charts and GPX files. They follow the messages that they belong to."""

import asyncio
from datetime import date
from functools import partial
from typing import Any, cast

from sqlmodel import col

from bot.chat.recipient import Recipient
from bot.chat.translator import Translator
from bot.chat.wording import report as wording
from bot.chat.wording.routes import buttons as route_buttons
from bot.dispatch import overview, progress
from bot.dispatch.planning.driver_terms import point
from bot.dispatch.planning.models import driver_of
from bot.dispatch.unit_of_work import UnitOfWork
from bot.roads.gpx import gpx
from bot.roads.pictures import Labels, route_picture, trips_picture
from bot.roads.pictures.chart import bar_chart
from bot.roads.trips import Trip
from bot.tasks.context import JobContext, asker
from bot.tasks.turns import after_replies
from solver import Point
from solver.day import Mode
from storage import people, routes
from storage.database import give_way
from storage.people import Person
from storage.plans import Plan
from storage.queues import Job, Priority
from storage.routes import Route, Visit

_SECONDS = 120


async def of_plan(context: JobContext, job: Job) -> None:
    with context.view() as uow:
        readers = people.by_ids(uow.db, job.args["readers"]).values()
        languages = {reader.language for reader in readers}
    pictures = {}
    for language in languages:
        scene = await context.read(
            partial(_plan_scene, plan_id=job.args["plan"], language=language)
        )
        if scene:
            draw = partial(trips_picture, *scene, context.atlas.all_roads)
            pictures[language] = (await context.worker.run(_SECONDS, draw), scene[2].title)
    with context.transaction(finishing=job) as uow:
        for reader in people.by_ids(uow.db, job.args["readers"]).values():
            if reader.is_coordinator and reader.language in pictures:
                recipient = Recipient(uow, reader, Priority.ROUTE, topic="plan picture")
                recipient.post.photo(*pictures[reader.language])


async def of_route(context: JobContext, job: Job) -> None:
    def look(uow: UnitOfWork) -> tuple[Trip | None, Labels]:
        route = uow.db.get_one(Route, job.args["route"])
        tr = Translator(uow, route.driver.language)
        return _trip(uow, route), _labels(tr, "picture.route", route.day)

    def send(uow: UnitOfWork) -> None:
        route = uow.db.get_one(Route, job.args["route"])
        # If the route changed meanwhile, this shows homes that are no longer theirs to see.
        if picture and route.driver.is_driver and _trip(uow, route) == trip:
            topic = f"picture:{route.id}"
            recipient = Recipient(
                uow, route.driver, Priority.NOTICE, until=route.ends_at, topic=topic
            )
            caption = recipient.tr.plain("picture.route_caption", day=route.day)
            # The picture pushes the route's own buttons off the screen.
            recipient.post.photo(picture, caption, route_buttons(recipient, route))

    picture = None
    trip, labels = await context.read(look)
    if trip:
        draw = partial(route_picture, trip, labels, context.atlas.all_roads)
        picture = await context.worker.run(_SECONDS, draw)
    await after_replies()
    await context.write(send, finishing=job)


async def route_file(context: JobContext, job: Job) -> None:
    with context.view() as uow:
        route = uow.db.get_one(Route, job.args["route"])
        tr, trip = Translator(uow, route.driver.language), _trip(uow, route)
        stops = [f"{visit.number}. {tr.name(visit.maker)}" for visit in _shown(uow, route)]
        names = [tr.plain("picture.origin")]
        for at, name in enumerate(stops):
            names += [tr.plain("picture.unload"), name] if trip and at in trip.unloads else [name]
        names.append(tr.plain("picture.destination"))
    data = await asyncio.to_thread(gpx, trip, names, context.atlas.all_roads) if trip else None
    with context.transaction(finishing=job) as uow:
        driver = uow.db.get_one(Person, route.driver_id)
        now = _shown(uow, uow.db.get_one(Route, route.id))
        if data and driver.is_driver and len(now) == len(stops):
            recipient = Recipient(uow, driver, Priority.ROUTE)
            recipient.post.document(
                data, f"route-{route.day}.gpx", recipient.tr.plain("picture.gpx")
            )


async def report(context: JobContext, job: Job) -> None:
    week = await context.read(overview.week)
    with context.view() as uow:
        tr = Translator(uow, uow.db.get_one(Person, job.asked_by).language)
        days = [f"{tr.weekday(day.weekday(), 'abbreviated')} {day.day}" for day in week.collected]
        series = {
            tr.item(item): values
            for item in uow.items
            if any(values := [counts.get(item.key, 0) for counts in week.collected.values()])
        }
    title = tr.plain("report.chart")
    chart = await asyncio.to_thread(bar_chart, title, days, series) if series else None
    with context.transaction(finishing=job) as uow:
        for recipient in asker(uow, job):
            if chart:
                recipient.post.photo(chart, title)
            recipient.post.text(wording.week(recipient.tr, week))


def _plan_scene(
    uow: UnitOfWork, plan_id: int, language: str
) -> tuple[list[Trip], list[Point], Labels] | None:
    plan, tr = uow.db.get(Plan, plan_id), Translator(uow, language)
    if plan is None:
        return None
    if plan.sent_at:
        trips = [trip for r in routes.on(uow.db, plan.day) if (trip := _trip(uow, r))]
    else:
        trips = [
            _proposed(uow, driver_of(driver), route, colour)
            for colour, (driver, route) in enumerate(plan.outcome["routes"].items())
        ]
    skipped = list(map(point, people.homes(uow.db, map(int, plan.outcome["left_out"]))))
    key = "picture.plan" if plan.sent_at else "picture.preview"
    return (trips, skipped, _labels(tr, key, plan.day)) if trips else None


def _proposed(uow: UnitOfWork, driver_id: int, route: dict[str, Any], colour: int) -> Trip:
    found = people.by_ids(uow.db, [driver_id, *route["makers"]])
    driver, homes = found[driver_id], [found[i].home for i in route["makers"]]
    start = point(driver.starts_at or uow.settings.origin or (0, 0))
    stops = [point(home) for home in homes if home]
    centres = route.get("unloads", {})
    order = [str(i) for i in route["makers"] if found[i].home]
    unloads = {at: Point(**centres[i]) for at, i in enumerate(order) if i in centres}
    end, mode = Point(**route["end"]), cast(Mode, driver.mode)
    return Trip(start, stops, end, driver.name, colour, mode=mode, unloads=unloads)


def _shown(uow: UnitOfWork, route: Route) -> list[Visit]:
    return [visit for visit in route.open if progress.home_for_driver(uow, visit)]


def _trip(uow: UnitOfWork, route: Route) -> Trip | None:
    give_way(uow.db)
    visits = _shown(uow, route)
    if not visits or not route.start or not route.end:
        return None
    earlier = (Route.day == route.day, col(Route.id) < route.id)
    return Trip(
        point(route.start),
        [point(home) for visit in visits if (home := visit.maker.home)],
        point(route.end),
        name=route.driver.name,
        colour=routes.count_open(uow.db, *earlier),
        numbers=[visit.number for visit in visits],
        mode=cast(Mode, route.mode),
        unloads={at: point(v.unload_at) for at, v in enumerate(visits) if v.unload_at},
    )


def _labels(tr: Translator, title: str, day: date) -> Labels:
    words = {name: tr.plain(f"picture.{name}") for name in ("origin", "destination", "skipped")}
    return Labels(title=tr.plain(title, day=day), miles=tr.region.miles, **words)
