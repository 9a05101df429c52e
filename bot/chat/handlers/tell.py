"""/tell: works out who a message is for, and asks when it could be more than one."""

import re
from datetime import date

from bot.chat import arguments, relaying
from bot.chat.messages import copies, drafts
from bot.chat.reading.quantities import Understood, read_quantities
from bot.chat.turn import Turn
from bot.dispatch import catalogue, members
from bot.dispatch.messages import addressing
from bot.dispatch.messages.addressing import COORDINATORS, Address
from bot.dispatch.refusal import Refusal
from bot.dispatch.text import NAME_LENGTH, folded, one_line
from storage import queues
from storage.people import Person
from storage.relays import MANY, Audience, Relay, Stage
from storage.routes import Visit

_GROUPS = {
    "coordinator": Audience.COORDINATORS,
    "drivers": Audience.DRIVERS,
    "makers": Audience.MAKERS,
    "everyone": Audience.ALL,
}
_MOST_NAMESAKES = 8
# Up to three words and a colon, but no time of day, link or smiley.
_NAME_FIRST = re.compile(r"([^\s:]+(?: [^\s:]+){0,2}):(?:\s+|$|(?<!\d:)(?=\w\w))(.*)", re.DOTALL)


def tell(turn: Turn, args: str) -> None:
    word, rest = arguments.first_word(args)
    if number := arguments.row_id(word, "d"):
        return _send_draft(turn, number, rest)
    if _is_row(word):
        return _to_row(turn, word, rest)
    if turn.person.is_coordinator and _to_name(turn, args):
        return None
    audience = _group(word)
    if audience == Audience.COORDINATORS:
        return _write(turn, COORDINATORS, rest)
    if audience and turn.person.is_coordinator:
        return _to_many(turn, audience, rest, whole=args)
    return _to_whoever_fits(turn, args)


def _write(turn: Turn, to: Address, text: str) -> None:
    if text or drafts.has_files(turn):
        return copies.send(turn, drafts.of_message(turn, text), to)
    if to.person and not addressing.reachable(to.person):
        return turn.say("contact.no_telegram", name=turn.tr.name(to.person))
    if to.person is None and not addressing.other_coordinators(turn.uow, turn.person):
        return turn.say("relay.only_coordinator")
    turn.prompt(f"/tell {to.word}")
    if to.person is None:
        return turn.say("relay.what_to_coordinators")
    return turn.say("contact.what", name=turn.tr.name(to.person))


def _is_row(word: str) -> bool:
    return any(arguments.row_id(word, prefix) is not None for prefix in "vm")


def _row(turn: Turn, word: str) -> Address | None:
    """The other end of a visit, as in "v12", or the sender of a message, as in "m12"."""
    uow, person = turn.uow, turn.person
    if visit := uow.db.get(Visit, arguments.row_id(word, "v") or 0):
        return addressing.of_visit(uow, person, visit)
    relay = uow.db.get(Relay, arguments.row_id(word, "m") or 0)
    return addressing.of_answer(uow, person, relay) if relay else None


def _to_row(turn: Turn, word: str, text: str) -> None:
    if (to := _row(turn, word)) is None:
        return _nobody(turn, text, "relay.closed")
    relay = turn.uow.db.get(Relay, arguments.row_id(word, "m") or 0)
    if relay and relay.answered_by not in (None, turn.person.id):
        other = turn.uow.db.get_one(Person, relay.answered_by)
        turn.say("relay.already_answered", name=turn.tr.name(other))
    _write(turn, to, text)
    return _offer_as_report(turn, text) if to.audience == Audience.COORDINATORS else None


def _offer_as_report(turn: Turn, text: str) -> None:
    """Whoever answers "how many do you have?" will think that it counts for the plan."""
    reading = turn.person.is_maker and read_quantities(text, catalogue.vocabulary(turn.uow))
    if isinstance(reading, Understood):
        choice = turn.button("as_stock", f"/stock {one_line(text)}")
        turn.ask(turn.tr("relay.stock_unchanged"), [choice])


def _group(word: str) -> Audience | None:
    return _GROUPS.get(arguments.keyword(word, *_GROUPS) or "")


def _to_name(turn: Turn, args: str) -> bool:
    """False unless it begins with a member's name and a colon."""
    name, colon, text = (part.strip() for part in args.partition(":"))
    if not (colon and name) or len(name) > NAME_LENGTH:
        return False
    found = members.matching(turn.uow, name)
    if _group(name):  # "all:" is not the start of "Allan"
        found = [person for person in found if folded(person.name) == folded(name)]
    found = [person for person in found if person.id != turn.person.id]
    if not found and (_group(name.split()[0]) or _fitting(turn)) and not name.startswith("#"):
        return False
    if not found:
        raise Refusal("no_such_person", word=name)
    named = [addressing.of_person(person) for person in found[:_MOST_NAMESAKES]]
    at_a_visit = [] if name.startswith("#") else _fitting(turn)
    others = [to for to in at_a_visit if to.person and to.person not in found]
    if len(named) == 1 and not (others and text):
        _write(turn, named[0], text)
    else:
        _ask(turn, named, text, others if text else [], whole=args)
    return True


def _to_many(turn: Turn, audience: Audience, text: str, whole: str) -> None:
    """Counting them is a job's work, so that job asks the question."""
    if not (text or drafts.has_files(turn)):
        turn.prompt(f"/tell {audience}")
        return turn.say("relay.what_to_many")
    draft = drafts.of_message(turn, text)
    # From a coordinator who also drives, "/tell all good" may be for the next stop.
    others = _fitting(turn) if turn.incoming.text.startswith("/") else []
    instead = relaying.rows(turn, _also(turn, draft, whole), others) if others else []
    asked = {"relay": draft.id, "audience": audience, "instead": instead}
    return queues.add_job(turn.uow.db, "ask_to_tell", turn.person.id, **asked)


def _to_whoever_fits(turn: Turn, text: str) -> None:
    found = _fitting(turn)
    if found and _to_one_they_name(turn, text, found):
        return
    if len(found) == 1:
        _write(turn, found[0], text)
    elif found:
        _ask(turn, found, text, [], whole=text)
    elif turn.person.is_coordinator:
        turn.say("relay.how")
    else:
        _nobody(turn, text, "refusal.nobody_to_tell")


def _to_one_they_name(turn: Turn, text: str, likely: list[Address]) -> bool:
    """False unless it may begin with a name. A door code must not go to the wrong door."""
    known = relaying.distinct([*likely, *addressing.of_their_stops(turn.uow, turn.person)])
    if not (match := _NAME_FIRST.fullmatch(text)):
        # "Berta is out" may be for her, or about her.
        others = [to for to in _called(known, text.partition(" ")[0]) if to not in likely]
        if others:
            _ask(turn, [*others[:_MOST_NAMESAKES], *likely], text, [], whole=text)
        return bool(others)
    named, words = _called(known, match[1]), match[2]
    if len(named) == 1:
        _write(turn, named[0], words)
    elif named:
        _ask(turn, named[:_MOST_NAMESAKES], words, [], whole=text)
    else:
        ways = [COORDINATORS] if addressing.other_coordinators(turn.uow, turn.person) else []
        _ask(turn, relaying.distinct([*known[:_MOST_NAMESAKES], *ways]), text, [], whole=text)
    return True


def _called(known: list[Address], name: str) -> list[Address]:
    """By their whole name, or else whole words of it."""
    wanted = folded(name.strip(",."))
    names = [(to, folded(to.person.name)) for to in known if to.person and wanted]
    whole = [to for to, full in names if full == wanted]
    return whole or [to for to, full in names if f" {wanted} " in f" {full} "]


def _fitting(turn: Turn) -> list[Address]:
    """Who a /tell that names nobody may be for."""
    uow, person = turn.uow, turn.person
    if (before := drafts.sent_before(turn)) and before.visit_id:  # not whoever is next by now
        return list(filter(None, [_row(turn, f"v{before.visit_id}")]))
    waiting = [to for to, _ in addressing.awaiting_answer(uow, person, turn.source["message_id"])]
    if person.is_coordinator:  # they name whom they answer
        waiting = [to for to in waiting if to.visit]
    return relaying.distinct([*waiting, *addressing.of_their_visits(uow, person)])


def _ask(turn: Turn, found: list[Address], text: str, others: list[Address], whole: str) -> None:
    """`others` would get the `whole` text, with what looked like a name."""
    draft = drafts.of_message(turn, text)
    choices = [button for [button] in relaying.rows(turn, draft, found)]
    for n, to in enumerate(found):
        if to.audience == Audience.PERSON and to.person:  # two can share a name
            choices[n] = choices[n]._replace(label=f"{choices[n].label} #{to.person.id}")
    if others:
        choices += [button for [button] in relaying.rows(turn, _also(turn, draft, whole), others)]
    turn.ask(turn.tr("relay.who"), choices)


def _also(turn: Turn, draft: Relay, text: str) -> Relay:
    """A second reading of the same message."""
    other = Relay(sender_id=draft.sender_id, at=draft.at, text=text, files=draft.files)
    turn.uow.db.add(other)
    turn.uow.db.flush()
    return other


def _nobody(turn: Turn, text: str, why: str) -> None:
    """What they wrote is not lost: it can go to the coordinators instead."""
    ways = [COORDINATORS] if addressing.other_coordinators(turn.uow, turn.person) else []
    turn.say(why, relaying.rows(turn, drafts.of_message(turn, text), ways))


def _send_draft(turn: Turn, number: int, args: str) -> None:
    """From a button: "d12 coordinators", "d12 v3", "d12 #7:" or "d12 drivers 2026-12-21"."""
    if (draft := drafts.numbered(turn, number)) is None:
        raise Refusal("old_button")
    if draft.stage != Stage.DRAFT:
        raise Refusal("already_passed_on")
    word, day = arguments.first_word(args)
    if word in MANY:
        return _confirm(turn, draft, Audience(word), day)
    if word == COORDINATORS.word:
        to: Address | None = COORDINATORS
    elif word.startswith("#") and turn.person.is_coordinator:
        to = next(map(addressing.of_person, members.matching(turn.uow, word.rstrip(":"))), None)
    else:
        to = _row(turn, word)
    if to is None:
        ways = [COORDINATORS] if addressing.other_coordinators(turn.uow, turn.person) else []
        return turn.say("relay.closed", relaying.rows(turn, draft, ways))
    return copies.send(turn, draft, to) if draft.text or draft.files else _write(turn, to, "")


def _confirm(turn: Turn, draft: Relay, audience: Audience, day: str) -> None:
    if not turn.person.is_coordinator:
        raise Refusal("only_coordinator")
    if turn.answer.get("relay") != draft.id:  # only the question that gave the number will do
        raise Refusal("question_closed")
    copies.address(turn, draft, Address(audience, audience))
    draft.stage, draft.day = Stage.WRITING, date.fromisoformat(day) if day else None
    job = "tell_drivers" if audience == Audience.DRIVERS else "tell_many"
    queues.add_job(turn.uow.db, job, turn.person.id, relay=draft.id)
    turn.clear_tapped_buttons()
    turn.say("relay.going_out")
