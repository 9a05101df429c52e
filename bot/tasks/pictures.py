"""Maps, charts and GPX files. They follow the messages that they belong to."""

import asyncio
from datetime import date
from functools import partial
from typing import Any

from sqlmodel import col

from bot.chat.line import Line
from bot.chat.voice import Voice
from bot.chat.wording import report as wording
from bot.chat.wording.routes import buttons as route_buttons
from bot.dispatch import overview
from bot.dispatch.desk import Desk
from bot.dispatch.planning.seats import point
from bot.roads.gpx import gpx
from bot.roads.pictures import Labels, route_picture, trips_picture
from bot.roads.pictures.chart import bar_chart
from bot.roads.trips import Trip
from bot.tasks.office import Office, asker
from solver import Point
from storage import people, routes
from storage.people import Person
from storage.plans import Plan
from storage.queues import Job, Priority
from storage.routes import Route

_SECONDS = 120


async def of_plan(office: Office, job: Job) -> None:
    with office.view() as desk:
        readers = people.by_ids(desk.db, job.args["readers"]).values()
        languages = {reader.language for reader in readers}
    pictures = {}
    for language in languages:
        scene = await office.read(partial(_plan_scene, plan_id=job.args["plan"], language=language))
        if scene:
            draw = partial(trips_picture, *scene, office.atlas.roads)
            pictures[language] = (await office.worker.run(_SECONDS, draw), scene[2].title)
    with office.desk(finishing=job) as desk:
        for reader in people.by_ids(desk.db, job.args["readers"]).values():
            if reader.is_coordinator and reader.language in pictures:
                line = Line(desk, reader, Priority.ROUTE, topic="plan picture")
                line.post.photo(*pictures[reader.language])


async def of_route(office: Office, job: Job) -> None:
    with office.view() as desk:
        route = desk.db.get_one(Route, job.args["route"])
        voice, trip = Voice(desk, route.driver.language), _trip(desk, route)
        labels = _labels(voice, "picture.route", route.day)
    picture = None
    if trip:
        draw = partial(route_picture, trip, labels, office.atlas.roads)
        picture = await office.worker.run(_SECONDS, draw)
    with office.desk(finishing=job) as desk:
        route = desk.db.get_one(Route, route.id)
        # If the route changed meanwhile, this shows homes that are no longer theirs to see.
        if picture and route.driver.is_driver and _trip(desk, route) == trip:
            topic = f"picture:{route.day}"
            line = Line(desk, route.driver, Priority.NOTICE, until=route.ends_at, topic=topic)
            caption = line.voice.plain("picture.route_caption", day=route.day)
            # The picture pushes the route's own buttons off the screen.
            line.post.photo(picture, caption, route_buttons(line, route))


async def route_file(office: Office, job: Job) -> None:
    with office.view() as desk:
        route = desk.db.get_one(Route, job.args["route"])
        voice, trip = Voice(desk, route.driver.language), _trip(desk, route)
        stops = [f"{visit.number}. {voice.name(visit.maker)}" for visit in route.open]
        names = [voice.plain("picture.origin"), *stops, voice.plain("picture.destination")]
    data = await asyncio.to_thread(gpx, trip, names, office.atlas.roads) if trip else None
    with office.desk(finishing=job) as desk:
        driver = desk.db.get_one(Person, route.driver_id)
        if data and driver.is_driver:
            line = Line(desk, driver, Priority.ROUTE)
            line.post.document(data, f"route-{route.day}.gpx", line.voice.plain("picture.gpx"))


async def report(office: Office, job: Job) -> None:
    week = await office.read(overview.week)
    with office.view() as desk:
        voice = Voice(desk, desk.db.get_one(Person, job.asked_by).language)
        days = [
            f"{voice.weekday(day.weekday(), 'abbreviated')} {day.day}" for day in week.collected
        ]
        series = {
            voice.item(item): values
            for item in desk.items
            if any(values := [counts.get(item.key, 0) for counts in week.collected.values()])
        }
    title = voice.plain("report.chart")
    chart = await asyncio.to_thread(bar_chart, title, days, series) if series else None
    with office.desk(finishing=job) as desk:
        for line in asker(desk, job):
            if chart:
                line.post.photo(chart, title)
            line.post.text(wording.week(line.voice, week))


def _plan_scene(
    desk: Desk, plan_id: int, language: str
) -> tuple[list[Trip], list[Point], Labels] | None:
    plan, voice = desk.db.get(Plan, plan_id), Voice(desk, language)
    if plan is None:
        return None
    if plan.sent_at:
        trips = [trip for r in routes.on(desk.db, plan.day) if (trip := _trip(desk, r))]
    else:
        trips = [
            _proposed(desk, int(driver), route, colour)
            for colour, (driver, route) in enumerate(plan.outcome["routes"].items())
        ]
    left_out = people.by_ids(desk.db, map(int, plan.outcome["left_out"])).values()
    skipped = [point(maker.home) for maker in left_out if maker.home]
    key = "picture.plan" if plan.sent_at else "picture.preview"
    return (trips, skipped, _labels(voice, key, plan.day)) if trips else None


def _proposed(desk: Desk, driver_id: int, route: dict[str, Any], colour: int) -> Trip:
    found = people.by_ids(desk.db, [driver_id, *route["makers"]])
    driver, homes = found[driver_id], [found[i].home for i in route["makers"]]
    start = point(driver.starts_at or desk.settings.origin or (0, 0))
    stops = [point(home) for home in homes if home]
    return Trip(start, stops, Point(**route["end"]), driver.name, colour)


def _trip(desk: Desk, route: Route) -> Trip | None:
    visits = [visit for visit in route.open if visit.maker.home]
    if not visits or not route.start:
        return None
    earlier = (Route.day == route.day, col(Route.driver_id) < route.driver_id)
    return Trip(
        point(route.start),
        [point(home) for visit in visits if (home := visit.maker.home)],
        point(route.end),
        name=route.driver.name,
        colour=routes.count_open(desk.db, *earlier),
        numbers=[visit.number for visit in visits],
    )


def _labels(voice: Voice, title: str, day: date) -> Labels:
    words = {name: voice.plain(f"picture.{name}") for name in ("origin", "destination", "skipped")}
    return Labels(title=voice.plain(title, day=day), **words)
