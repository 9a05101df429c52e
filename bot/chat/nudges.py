"""Messages that the passing of time calls for."""

from collections.abc import Callable
from datetime import timedelta
from functools import partial

from sqlmodel import col

from bot.chat.recipient import Recipient, to_coordinators
from bot.chat.wording import unticked
from bot.chat.wording.examples import example
from bot.chat.wording.shifts import usual_buttons
from bot.dispatch import cutoff, progress, upkeep
from bot.dispatch.operations import road
from bot.dispatch.unit_of_work import Step, UnitOfWork
from storage import community, people, routes
from storage.community import OnceKey
from storage.people import Person
from storage.queues import OutboxMessage, Priority, drop_messages, routes_in_outbox
from storage.routes import Route

Send = Callable[[UnitOfWork, Route], None]


def due(uow: UnitOfWork) -> list[Step]:
    """It only reads. Each step looks again, as people go on writing meanwhile."""
    steps: list[Step] = [partial(_settle, route_id=i) for i in upkeep.to_settle(uow)]
    steps += [partial(_close, route_id=i) for i in upkeep.to_close(uow)]
    for find, send in _ABOUT_ROUTES:
        new = ((i, key) for i, key in find(uow) if not uow.db.get(OnceKey, key))
        steps += [partial(_once, key=key, route_id=i, send=send) for i, key in new]
    if reminded := upkeep.to_remind_of_cutoff(uow):
        key = upkeep.reminder_key(uow)
        steps.append(lambda uow: community.first_time(uow.db, key, uow.now))
        steps += [partial(_before_cutoff, person_id=person.id) for person in reminded]
    return steps


def refused(uow: UnitOfWork, message: OutboxMessage, closed: bool) -> None:
    """Telegram will never take this message. A lost route is coordinators' business."""
    route_ids = {message.route_id}
    if closed:
        same_chat = OutboxMessage.chat_id == message.chat_id
        route_ids |= routes_in_outbox(uow.db, same_chat)
        drop_messages(uow.db, same_chat)
        if person := people.by_telegram_id(uow.db, message.chat_id):
            person.unreachable = True
    for route in routes.where(uow.db, col(Route.id).in_(route_ids - {None})):
        if not route.undelivered:
            route.undelivered = True
            _warn(uow, route, "summary.route_undelivered")


def _warn(uow: UnitOfWork, route: Route, key: str) -> None:
    for recipient in to_coordinators(uow, until=route.ends_at):
        if recipient.person.id != route.driver_id:
            buttons = [[recipient.button("reassign", f"/exclude #{route.driver_id}")]]
            recipient.say(key, buttons, name=recipient.tr.name(route.driver), day=route.day)


def _once(uow: UnitOfWork, key: str, route_id: int, send: Send) -> None:
    if community.first_time(uow.db, key, uow.now):
        send(uow, uow.db.get_one(Route, route_id))


def _ask_to_confirm(uow: UnitOfWork, route: Route) -> None:
    if route.open and not route.confirmed_at:
        to = Recipient(uow, route.driver, Priority.NOTICE, until=route.departs_at)
        buttons = [
            to.button("confirm", f"/confirm r{route.id}"),
            to.button("cant_drive", f"/unavailable r{route.id}"),
        ]
        to.say("reminder.confirm", [buttons], day=route.day, time=route.departs_at)


def _time_to_leave(uow: UnitOfWork, route: Route) -> None:
    if route.open and not route.under_way:
        to = Recipient(uow, route.driver, Priority.ROUTE, until=uow.now + timedelta(hours=1))
        buttons = [to.button("start", f"/go r{route.id}"), to.button("late", f"/late r{route.id}")]
        to.say("reminder.set_off", [buttons], time=route.departs_at, count=len(route.open))


def _warn_of_no_start(uow: UnitOfWork, route: Route) -> None:
    if not progress.has_not_set_off(uow, route):
        return
    for to in to_coordinators(uow, until=route.ends_at):
        if to.person.id != route.driver_id:
            buttons = [
                [to.button("write", f"/tell #{route.driver_id}:")],
                [to.button("reassign", f"/exclude #{route.driver_id}")],
            ]
            values = {"time": route.departs_at, "count": len(route.open)}
            to.say("summary.no_start", buttons, name=to.tr.name(route.driver), **values)


def _ask_about_stops(uow: UnitOfWork, route: Route) -> None:
    asked = [(route.driver, route.open)] if route.driver.is_driver and route.open else []
    for person, visits in [*asked, *((visit.maker, [visit]) for visit in route.open)]:
        to = Recipient(uow, person, Priority.NOTICE, topic=f"unticked:{route.id}")
        to.post.text(*unticked.question(to, visits))


def _settle(uow: UnitOfWork, route_id: int) -> None:
    route = uow.db.get_one(Route, route_id)
    if visits := route.open:
        road.settle_by_rule(uow, route)
        for to in to_coordinators(uow):
            names = to.tr.some(to.tr.name(visit.maker) for visit in visits)
            values = {"name": to.tr.name(route.driver), "day": route.day, "names": names}
            to.say(f"unticked.ruled_{uow.settings.unticked}", **values)
        if route.driver.is_driver and not route.driver.is_coordinator:
            to = Recipient(uow, route.driver, Priority.NOTICE, topic=f"unticked:{route.id}")
            to.post.text(*unticked.ruling_for_driver(to, visits), silent=True)


def _close(uow: UnitOfWork, route_id: int) -> None:
    road.deliver(uow, uow.db.get_one(Route, route_id), at=None)


def _before_cutoff(uow: UnitOfWork, person_id: int) -> None:
    person, day = uow.db.get_one(Person, person_id), cutoff.open_day(uow)
    moment = cutoff.moment_for(uow, day)
    to = Recipient(uow, person, Priority.NOTICE, until=moment - timedelta(minutes=5))
    off = [to.button("reminders_off", "/reminders off")]
    if person.is_driver:
        buttons = [usual_buttons(to)[0], [to.button("cant_drive", f"/unavailable {day}")], off]
        to.say("reminder.driver", buttons, day=day, time=moment)
    elif person.is_maker:
        text = to.tr("reminder.maker", day=day, time=moment, example=example(to))
        to.post.text(text, [off], silent=True)


_ABOUT_ROUTES: list[tuple[Callable[[UnitOfWork], upkeep.Due], Send]] = [
    (upkeep.to_remind_of_confirming, _ask_to_confirm),
    (upkeep.about_to_leave, _time_to_leave),
    (upkeep.not_started, _warn_of_no_start),
    (upkeep.to_ask_about, _ask_about_stops),
    (upkeep.stuck_in_outbox, partial(_warn, key="summary.route_stuck")),
]
