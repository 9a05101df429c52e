"""How a driver and a maker reach each other, for as long as the stop is open."""

import re
from datetime import timedelta

from markupsafe import Markup

from bot.chat import arguments, stops
from bot.chat.recipient import Recipient
from bot.chat.translator import lines
from bot.chat.turn import Turn
from bot.delivery.outbox import Button
from bot.dispatch import progress
from bot.dispatch.operations import journal, profile
from bot.dispatch.refusal import Refusal
from bot.dispatch.text import within
from storage import queues, routes
from storage.people import Person
from storage.queues import OutboxMessage, Priority
from storage.routes import State, Visit

_LENGTH = 1000
_BACKLOG = 5  # so that nobody can bury another person's route under messages


def phone(turn: Turn, args: str) -> None:
    if not args:
        turn.prompt("/phone")
        return turn.say("contact.ask_phone")
    number = "" if arguments.keyword(args, "none") else " ".join(args.split())
    if number and not (
        re.fullmatch(r"\+?[0-9 ().-]{6,24}", number) and re.search(r"\d{2}", number)
    ):
        raise Refusal("bad_phone")
    profile.set_phone(turn.uow, turn.person, number)
    return turn.done("contact.phone_set" if number else "contact.phone_cleared", phone=number)


def contact(turn: Turn, args: str) -> None:
    """Shows how to reach a maker, and tells them nothing."""
    visit = stops.open_visit(turn, args)
    knocking = [turn.button("knock", f"/knock v{visit.id}")] if _reachable(visit.maker) else []
    _show_contact(turn, visit, Markup("<b>{}</b>").format(turn.tr.name(visit.maker)), knocking)


def knock(turn: Turn, args: str) -> None:
    visit = stops.open_visit(turn, args)
    route, maker, name = visit.route, visit.maker, turn.tr.name(visit.maker)
    if route.over_at + progress.EARLY < turn.uow.now:
        raise Refusal("route_over")
    if progress.is_early(turn.uow, route) and _reachable(maker):
        early = turn.tr("road.not_yet", day=route.day, time=route.departs_at)
        question = lines(early, turn.tr("contact.sure", name=name), *_details(turn, visit))
        if turn.asks_first("early", question, turn.button("knock", f"/knock v{visit.id}")):
            return
    if _reachable(maker):
        to = _recipient(turn, maker, topic="knock")
        _relay(turn, to, visit, to.tr("contact.at_door", name=to.tr.name(turn.person)))
    said = turn.tr("contact.knocked" if _reachable(maker) else "contact.no_telegram", name=name)
    _show_contact(turn, visit, said, [])


def _show_contact(turn: Turn, visit: Visit, lead: Markup, first: list[Button]) -> None:
    write = [turn.button("write", f"/tell v{visit.id}")] if _reachable(visit.maker) else []
    buttons = [first, [*write, turn.button("back_to_stop", f"/next v{visit.id}")]]
    turn.post.text(lines(lead, *_details(turn, visit)), buttons)


def _details(turn: Turn, visit: Visit) -> list[str | None]:
    maker = visit.maker
    if not progress.home_for_driver(turn.uow, visit):
        return []
    number = turn.tr("contact.phone" if maker.phone else "contact.no_phone", phone=maker.phone)
    return [number, f"@{maker.username}" if maker.username else None]


def tell(turn: Turn, args: str) -> None:
    """Passes a message between a driver and the maker of an open stop."""
    word, rest = arguments.first_word(args)
    visit_id = arguments.row_id(word, "v")
    visit, text = (turn.uow.db.get(Visit, visit_id), rest) if visit_id else (_visit(turn), args)
    pair = [visit.maker, visit.route.driver] if visit and visit.state == State.OPEN else []
    if visit is None or all(person.id != turn.person.id for person in pair):
        raise Refusal("nobody_to_tell")
    other = pair[1] if pair[0].id == turn.person.id else pair[0]
    if not _reachable(other):
        return turn.say("contact.no_telegram", name=turn.tr.name(other))
    if not text:
        turn.prompt(f"/tell v{visit.id}")
        return turn.say("contact.what", name=turn.tr.name(other))
    if queues.messages_waiting(turn.uow.db, OutboxMessage.chat_id == other.telegram_id) >= _BACKLOG:
        raise Refusal("slow_down")
    recipient = _recipient(turn, other)
    key = "contact.corrected" if turn.incoming.edited else "contact.message"
    said = recipient.tr(key, name=recipient.tr.name(turn.person), text=within(text, _LENGTH))
    _relay(turn, recipient, visit, said)
    return turn.say("contact.passed_on", name=turn.tr.name(other))


def _visit(turn: Turn) -> Visit | None:
    route = progress.current(turn.uow, turn.person) if turn.person.is_driver else None
    own = routes.open_visits(turn.uow.db, turn.person.id)
    return next(iter([*(route.open if route else ()), *own]), None)


def _reachable(person: Person) -> bool:
    return person.telegram_id is not None and not person.unreachable


def _recipient(turn: Turn, person: Person, topic: str = "") -> Recipient:
    until = turn.uow.now + timedelta(minutes=15 if topic else 12 * 60)
    return Recipient(turn.uow, person, Priority.REPLY, until=until, topic=topic)


def _relay(turn: Turn, to: Recipient, visit: Visit, text: Markup) -> None:
    command = f"/tell v{visit.id}"
    to.post.text(text, [[to.button("reply", command)]], reply_as=command)
    journal.final(turn.uow, "message")
