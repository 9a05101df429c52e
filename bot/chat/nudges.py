"""Messages that the passing of time calls for."""

from datetime import timedelta

from sqlmodel import col

from bot.chat.line import Line, to_coordinators
from bot.chat.wording import unticked
from bot.chat.wording.examples import example
from bot.chat.wording.shifts import usual_buttons
from bot.dispatch import cutoff, upkeep
from bot.dispatch.desk import Desk
from storage import people, routes
from storage.queues import Letter, Priority, drop_letters, routes_in_outbox
from storage.routes import Route


def send_due(desk: Desk) -> None:
    _before_cutoff(desk)
    for route in upkeep.to_remind_of_confirming(desk):
        line = Line(desk, route.driver, Priority.NOTICE, until=route.departs_at)
        buttons = [
            line.button("confirm", f"/confirm r{route.id}"),
            line.button("cant_drive", f"/unavailable {route.day}"),
        ]
        line.say("reminder.confirm", [buttons], day=route.day, time=route.departs_at)
    for route in upkeep.about_to_leave(desk):
        line = Line(desk, route.driver, Priority.ROUTE, until=desk.now + timedelta(hours=1))
        buttons = [line.button("start", f"/go r{route.id}"), line.button("late", "/late")]
        line.say("reminder.set_off", [buttons], time=route.departs_at, count=len(route.open))
    for route in upkeep.to_ask_about(desk):
        asked = [(route.driver, route.open)] if route.driver.is_driver else []
        for person, visits in [*asked, *((visit.maker, [visit]) for visit in route.open)]:
            line = Line(desk, person, Priority.NOTICE, topic=f"unticked:{route.id}")
            line.post.text(*unticked.question(line, visits))
    for route in upkeep.stuck_in_outbox(desk):
        _warn(desk, route, "summary.route_stuck")


def refused(desk: Desk, letter: Letter, closed: bool) -> None:
    """Telegram will never take this letter. A lost route is coordinators' business."""
    route_ids = {letter.route_id}
    if closed:
        same_chat = Letter.chat_id == letter.chat_id
        route_ids |= routes_in_outbox(desk.db, same_chat)
        drop_letters(desk.db, same_chat)
        if person := people.by_telegram_id(desk.db, letter.chat_id):
            person.unreachable = True
    for route in routes.where(desk.db, col(Route.id).in_(route_ids - {None})):
        if not route.undelivered:
            route.undelivered = True
            _warn(desk, route, "summary.route_undelivered")


def _warn(desk: Desk, route: Route, key: str) -> None:
    for line in to_coordinators(desk, until=route.ends_at):
        if line.person.id != route.driver_id:
            buttons = [[line.button("reassign", f"/exclude #{route.driver_id}")]]
            line.say(key, buttons, name=line.voice.name(route.driver), day=route.day)


def _before_cutoff(desk: Desk) -> None:
    day = cutoff.open_day(desk)
    moment = cutoff.moment_for(desk, day)
    for person in upkeep.to_remind_of_cutoff(desk):
        line = Line(desk, person, Priority.NOTICE, until=moment - timedelta(minutes=5))
        off = [line.button("reminders_off", "/reminders off")]
        if person.is_driver:
            buttons = [
                usual_buttons(line)[0],
                [line.button("cant_drive", f"/unavailable {day}")],
                off,
            ]
            line.say("reminder.driver", buttons, day=day, time=moment)
        else:
            line.say("reminder.maker", [off], day=day, time=moment, example=example(line))
