"""How a driver and a maker reach each other, for as long as the stop is open."""

import re
from datetime import timedelta

from bot.chat import arguments, stops
from bot.chat.recipient import Recipient
from bot.chat.translator import lines
from bot.chat.turn import Turn
from bot.delivery.outbox import Keyboard
from bot.dispatch import progress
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
    turn.person.phone = number
    return turn.say("contact.phone_set" if number else "contact.phone_cleared", phone=number)


def knock(turn: Turn, args: str) -> None:
    visit = stops.open_visit(turn, args)
    maker, tr = visit.maker, turn.tr
    reached = _reachable(maker)
    if reached:
        recipient = _recipient(turn, maker, topic="knock")
        recipient.say(
            "contact.at_door", _reply(recipient, visit), name=recipient.tr.name(turn.person)
        )
    text = lines(
        tr("contact.knocked" if reached else "contact.no_telegram", name=tr.name(maker)),
        tr("contact.phone", phone=maker.phone) if maker.phone else None,
        f"@{maker.username}" if maker.username else None,
    )
    write = [turn.button("write", f"/tell v{visit.id}")] if reached else []
    turn.post.text(text, [[*write, turn.button("back_to_stop", f"/next v{visit.id}")]])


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
    name = recipient.tr.name(turn.person)
    recipient.say(
        "contact.message", _reply(recipient, visit), name=name, text=within(text, _LENGTH)
    )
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


def _reply(recipient: Recipient, visit: Visit) -> Keyboard:
    return [[recipient.button("reply", f"/tell v{visit.id}")]]
