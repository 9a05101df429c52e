"""A driver's route, what changed in it, or that they are not needed."""

import hashlib

from markupsafe import Markup

from bot.chat.line import Line
from bot.chat.voice import lines
from bot.chat.wording import cards
from bot.chat.wording import routes as wording
from bot.dispatch import shifts
from bot.dispatch.desk import DAY, Desk
from bot.dispatch.standings import OWN_DOING, Told
from storage import queues, routes
from storage.people import Person
from storage.plans import Standing
from storage.queues import Priority
from storage.routes import Route, State, Visit


def tell(desk: Desk, driver: Person, standing: Standing) -> Told:
    day, told = standing.day, standing.told
    route = routes.of_driver(desk.db, driver.id, day)
    now = {"digest": _digest(route), "visits": [v.id for v in route.stops] if route else []}
    if told == OWN_DOING or told.get("digest") == now["digest"]:
        return now
    if route is None or not route.stops:
        if shifts.of(desk, driver, day):
            line = Line(
                desk, driver, Priority.ROUTE, until=desk.at(day + DAY, 0), topic=f"route:{day}"
            )
            line.say("notice.route_cancelled" if told.get("visits") else "notice.unneeded", day=day)
    elif route.ends_at > desk.now:
        _send_route(desk, route, told.get("visits", []))
    return now


def _send_route(desk: Desk, route: Route, known: list[int]) -> None:
    driver, topic = route.driver, f"route:{route.day}"
    line = Line(desk, driver, Priority.ROUTE, until=route.ends_at, topic=topic, route_id=route.id)
    added = [visit for visit in route.stops if visit.id not in known]
    removed = [
        v for v in route.visits if v.id in known and v.state in (State.CANCELLED, State.RELEASED)
    ]
    lead = _what_changed(line, added, removed) if known else None
    arrived = route.id not in queues.routes_in_outbox(desk.db) and not route.undelivered
    if known and removed and not added and route.under_way and arrived:
        return line.post.text(*cards.card(line, route, lead))
    if added and not route.under_way:
        route.confirmed_at = None
    route.sent_at, route.undelivered = desk.now, False
    line.post.text(*wording.message(line, route, lead))
    if route.open:
        queues.add_job(desk.db, "route_picture", route=route.id)
    return None


def _what_changed(line: Line, added: list[Visit], removed: list[Visit]) -> Markup:
    def names(visits: list[Visit]) -> str:
        return line.voice.some(line.voice.name(visit.maker) for visit in visits)

    return lines(
        line.voice("notice.route_changed"),
        line.voice("notice.added", names=names(added)) if added else None,
        line.voice("notice.removed", names=names(removed)) if removed else None,
    )


def _digest(route: Route | None) -> str:
    """Of what a driver acts on. Ticks and small shifts in expected times do not count."""
    if route is None or not route.stops:
        return "none"
    stops = [
        (v.id, v.number, sorted(v.planned.items()), v.maker.home, v.maker.notes, v.maker.hours)
        for v in route.stops
    ]
    terms = (route.departs_at.timestamp(), float(route.minutes), route.start, route.end)
    return hashlib.sha256(repr((terms, stops)).encode()).hexdigest()[:16]
