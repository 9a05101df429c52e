"""How a driver and a maker reach each other, for as long as the stop is open."""

import re
from datetime import timedelta

from bot.chat import arguments, stops
from bot.chat.line import Line
from bot.chat.turn import Turn
from bot.chat.voice import lines
from bot.delivery.outbox import Keyboard
from bot.dispatch import progress
from bot.dispatch.refusal import Refusal
from bot.dispatch.text import within
from storage import queues, routes
from storage.people import Person
from storage.queues import Letter, Priority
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
    maker, voice = visit.maker, turn.voice
    reached = _reachable(maker)
    if reached:
        line = _line_to(turn, maker, topic="knock")
        line.say("contact.at_door", _reply(line, visit), name=line.voice.name(turn.person))
    text = lines(
        voice("contact.knocked" if reached else "contact.no_telegram", name=voice.name(maker)),
        voice("contact.phone", phone=maker.phone) if maker.phone else None,
        f"@{maker.username}" if maker.username else None,
    )
    write = [turn.button("write", f"/tell v{visit.id}")] if reached else []
    turn.post.text(text, [[*write, turn.button("back_to_stop", f"/next v{visit.id}")]])


def tell(turn: Turn, args: str) -> None:
    """Passes a message between a driver and the maker of an open stop."""
    word, rest = arguments.first_word(args)
    visit_id = arguments.row_id(word, "v")
    visit, text = (turn.desk.db.get(Visit, visit_id), rest) if visit_id else (_visit(turn), args)
    pair = [visit.maker, visit.route.driver] if visit and visit.state == State.OPEN else []
    if visit is None or all(person.id != turn.person.id for person in pair):
        raise Refusal("nobody_to_tell")
    other = pair[1] if pair[0].id == turn.person.id else pair[0]
    if not _reachable(other):
        return turn.say("contact.no_telegram", name=turn.voice.name(other))
    if not text:
        turn.prompt(f"/tell v{visit.id}")
        return turn.say("contact.what", name=turn.voice.name(other))
    if queues.letters_waiting(turn.desk.db, Letter.chat_id == other.telegram_id) >= _BACKLOG:
        raise Refusal("slow_down")
    line = _line_to(turn, other)
    name = line.voice.name(turn.person)
    line.say("contact.message", _reply(line, visit), name=name, text=within(text, _LENGTH))
    return turn.say("contact.passed_on", name=turn.voice.name(other))


def _visit(turn: Turn) -> Visit | None:
    route = progress.current(turn.desk, turn.person) if turn.person.is_driver else None
    own = routes.open_visits(turn.desk.db, turn.person.id)
    return next(iter([*(route.open if route else ()), *own]), None)


def _reachable(person: Person) -> bool:
    return person.telegram_id is not None and not person.unreachable


def _line_to(turn: Turn, person: Person, topic: str = "") -> Line:
    until = turn.desk.now + timedelta(minutes=15 if topic else 12 * 60)
    return Line(turn.desk, person, Priority.REPLY, until=until, topic=topic)


def _reply(line: Line, visit: Visit) -> Keyboard:
    return [[line.button("reply", f"/tell v{visit.id}")]]
