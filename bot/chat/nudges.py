"""Messages that the passing of time calls for."""

from datetime import timedelta

from sqlmodel import col

from bot.chat.recipient import Recipient, to_coordinators
from bot.chat.wording import unticked
from bot.chat.wording.examples import example
from bot.chat.wording.shifts import usual_buttons
from bot.dispatch import cutoff, upkeep
from bot.dispatch.unit_of_work import UnitOfWork
from storage import people, routes
from storage.queues import OutboxMessage, Priority, drop_messages, routes_in_outbox
from storage.routes import Route


def send_due(uow: UnitOfWork) -> None:
    _before_cutoff(uow)
    for route in upkeep.to_remind_of_confirming(uow):
        recipient = Recipient(uow, route.driver, Priority.NOTICE, until=route.departs_at)
        buttons = [
            recipient.button("confirm", f"/confirm r{route.id}"),
            recipient.button("cant_drive", f"/unavailable {route.day}"),
        ]
        recipient.say("reminder.confirm", [buttons], day=route.day, time=route.departs_at)
    for route in upkeep.about_to_leave(uow):
        recipient = Recipient(uow, route.driver, Priority.ROUTE, until=uow.now + timedelta(hours=1))
        buttons = [recipient.button("start", f"/go r{route.id}"), recipient.button("late", "/late")]
        recipient.say("reminder.set_off", [buttons], time=route.departs_at, count=len(route.open))
    for route in upkeep.to_ask_about(uow):
        asked = [(route.driver, route.open)] if route.driver.is_driver else []
        for person, visits in [*asked, *((visit.maker, [visit]) for visit in route.open)]:
            recipient = Recipient(uow, person, Priority.NOTICE, topic=f"unticked:{route.id}")
            recipient.post.text(*unticked.question(recipient, visits))
    for route in upkeep.stuck_in_outbox(uow):
        _warn(uow, route, "summary.route_stuck")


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


def _before_cutoff(uow: UnitOfWork) -> None:
    day = cutoff.open_day(uow)
    moment = cutoff.moment_for(uow, day)
    for person in upkeep.to_remind_of_cutoff(uow):
        recipient = Recipient(uow, person, Priority.NOTICE, until=moment - timedelta(minutes=5))
        off = [recipient.button("reminders_off", "/reminders off")]
        if person.is_driver:
            buttons = [
                usual_buttons(recipient)[0],
                [recipient.button("cant_drive", f"/unavailable {day}")],
                off,
            ]
            recipient.say("reminder.driver", buttons, day=day, time=moment)
        else:
            recipient.say("reminder.maker", [off], day=day, time=moment, example=example(recipient))
