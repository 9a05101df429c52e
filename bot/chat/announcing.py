"""Tells each person their part in a plan, but only when it differs from what they last heard."""

import hashlib
from datetime import datetime, timedelta
from typing import Any

from markupsafe import Markup

from bot.chat.line import Line
from bot.chat.voice import lines
from bot.chat.wording import cards, makers
from bot.chat.wording import routes as wording
from bot.dispatch import progress, shifts
from bot.dispatch.desk import DAY, Desk
from bot.dispatch.standings import OWN_DOING
from storage import queues, routes
from storage.people import Person, Role
from storage.plans import Standing
from storage.queues import Priority
from storage.routes import Route, State, Visit

Told = dict[str, Any]

_DRIFT = timedelta(minutes=15)  # outside the range they were given, before they hear a new one
# Reasons that a maker can do something about. The rest read as "no room this time".
_THEIRS_TO_FIX = ("no_home", "too_far", "off_road", "unreachable", "window")


def announce(desk: Desk, standing: Standing) -> None:
    person = desk.db.get_one(Person, standing.person_id)
    if standing.role in person.roles:
        tell = _tell_driver if standing.role == Role.DRIVER else _tell_maker
        standing.told = tell(desk, person, standing)


def _tell_driver(desk: Desk, driver: Person, standing: Standing) -> Told:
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


def _tell_maker(desk: Desk, maker: Person, standing: Standing) -> Told:
    visits = routes.visits_on(desk.db, maker.id, standing.day)
    visit = next((v for v in visits if v.state == State.OPEN), visits[-1] if visits else None)
    if visit and visit.state == State.OPEN:
        standing.reason = ""
        return _tell_of_visit(desk, visit, standing.told)
    if visit and visit.state in (State.DONE, State.MISSED):
        return _tell_of_tick(desk, visit, standing.told)
    # Someone held back by an unticked stop gets a question about it instead.
    if not maker.stock or maker.away_on == standing.day or standing.reason == "unticked":
        return {}
    state = standing.reason if standing.reason in _THEIRS_TO_FIX else "queue"
    # A day with no drivers is no news to someone who was already waiting and has not written.
    quiet = standing.reason == "no_drivers" and desk.now - (maker.last_seen or desk.now) > DAY
    was = standing.told.get("state")
    if was != state and not quiet:
        line = _line(desk, maker, standing, until=desk.at(standing.day + DAY, 0))
        key = "visit_cancelled" if was in ("planned", "next") and state == "queue" else state
        line.say(f"notice.{key}", day=standing.day)
    return {"state": state}


def _tell_of_visit(desk: Desk, visit: Visit, told: Told) -> Told:
    route, was = visit.route, told.get("state")
    if route.ends_at < desk.now or visit.expected is None:
        return told
    if route.under_way and route.open[0] is visit:
        if was != "next":
            line = _line(desk, visit.maker, route, until=visit.expected + _DRIFT)
            buttons = [[line.button("write", f"/tell v{visit.id}")]]
            close = visit.expected - desk.now < timedelta(minutes=3)
            line.say(
                "notice.next_now" if close else "notice.next",
                buttons,
                name=line.voice.name(route.driver),
                time=visit.expected,
            )
        return {"state": "next"}
    if was == "planned":
        start, end = map(datetime.fromisoformat, told["range"])
        slack = _DRIFT if route.under_way else timedelta()
        if start - slack <= visit.expected <= end + slack:
            return told
    start, end = makers.time_range(visit)
    line = _line(desk, visit.maker, route, until=end)
    line.say(
        "notice.new_time" if was in ("planned", "next") else "notice.planned",
        [[line.button("away", f"/away {route.day}")]],
        day=route.day,
        start=start,
        end=end,
        amounts=line.voice.counts(progress.to_collect(visit)),
    )
    return {"state": "planned", "range": [start.isoformat(), end.isoformat()]}


def _tell_of_tick(desk: Desk, visit: Visit, told: Told) -> Told:
    route, maker = visit.route, visit.maker
    state = "delivered" if visit.delivered and route.delivered_at else str(visit.state)
    if told.get("state") != state and (state == "delivered" or told != OWN_DOING):
        line = Line(desk, maker, Priority.NOTICE, topic=f"{state}:{route.day}")
        _line(desk, maker, route, until=desk.now).post.withdraw()
        line.say(
            "notice.partly_done" if state == State.DONE and maker.stock else f"notice.{state}",
            amounts=line.voice.counts(visit.collected),
            stock=line.voice.counts(maker.stock),
            place=route.end_name or line.voice.plain("route.drop_off"),
        )
    return {"state": state}


def _line(desk: Desk, maker: Person, about: Route | Standing, until: datetime) -> Line:
    return Line(desk, maker, Priority.NOTICE, until=until, topic=f"visit:{about.day}")
