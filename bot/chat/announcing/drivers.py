"""A driver's route, what changed in it, or that they are not needed."""

import hashlib

from markupsafe import Markup

from bot.chat.recipient import Recipient
from bot.chat.translator import lines
from bot.chat.wording import cards
from bot.chat.wording import routes as wording
from bot.dispatch import shifts
from bot.dispatch.notices import OWN_DOING, Told
from bot.dispatch.unit_of_work import DAY, UnitOfWork
from storage import queues, routes
from storage.people import Person
from storage.plans import Notice
from storage.queues import Priority
from storage.routes import Route, State, Visit


def tell(uow: UnitOfWork, driver: Person, notice: Notice) -> Told:
    day, told = notice.day, notice.told
    route = routes.of_driver(uow.db, driver.id, day)
    now = {"digest": _digest(route), "visits": [v.id for v in route.stops] if route else []}
    if told == OWN_DOING or told.get("digest") == now["digest"]:
        return now
    if route is None or not route.stops:
        if shifts.of(uow, driver, day):
            recipient = Recipient(
                uow, driver, Priority.ROUTE, until=uow.at(day + DAY, 0), topic=f"route:{day}"
            )
            recipient.say(
                "notice.route_cancelled" if told.get("visits") else "notice.unneeded", day=day
            )
    elif route.ends_at > uow.now:
        _send_route(uow, route, told.get("visits", []))
    return now


def _send_route(uow: UnitOfWork, route: Route, known: list[int]) -> None:
    driver, topic = route.driver, f"route:{route.day}"
    recipient = Recipient(
        uow, driver, Priority.ROUTE, until=route.ends_at, topic=topic, route_id=route.id
    )
    added = [visit for visit in route.stops if visit.id not in known]
    removed = [
        v for v in route.visits if v.id in known and v.state in (State.CANCELLED, State.RELEASED)
    ]
    lead = _what_changed(recipient, added, removed) if known else None
    arrived = route.id not in queues.routes_in_outbox(uow.db) and not route.undelivered
    if known and removed and not added and route.under_way and arrived:
        return recipient.post.text(*cards.card(recipient, route, lead))
    if added and not route.under_way:
        route.confirmed_at = None
    route.sent_at, route.undelivered = uow.now, False
    recipient.post.text(*wording.message(recipient, route, lead))
    if route.open:
        queues.add_job(uow.db, "route_picture", route=route.id)
    return None


def _what_changed(recipient: Recipient, added: list[Visit], removed: list[Visit]) -> Markup:
    def names(visits: list[Visit]) -> str:
        return recipient.tr.some(recipient.tr.name(visit.maker) for visit in visits)

    return lines(
        recipient.tr("notice.route_changed"),
        recipient.tr("notice.added", names=names(added)) if added else None,
        recipient.tr("notice.removed", names=names(removed)) if removed else None,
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
