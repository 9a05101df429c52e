"""Puts a member's message in the outbox for each of its recipients."""

from collections.abc import Sequence
from datetime import timedelta

from bot.chat.recipient import Recipient
from bot.chat.turn import Turn
from bot.chat.wording import relays as wording
from bot.dispatch.messages import addressing, limits
from bot.dispatch.messages.addressing import Address
from bot.dispatch.operations import journal
from bot.dispatch.unit_of_work import UnitOfWork
from storage import relays
from storage.people import Person
from storage.queues import Priority
from storage.relays import MANY, Audience, Relay, RelayCopy, Stage

_KNOCK_LASTS = timedelta(minutes=15)
_AT_THE_DOOR_LASTS = timedelta(hours=12)


def send(turn: Turn, draft: Relay, to: Address) -> None:
    """Says why not, if it cannot go. "Sent" is left to `receipts`, once it is true."""
    if to.audience == Audience.COORDINATORS:
        return _to_coordinators(turn, draft, to)
    assert to.person is not None
    name = turn.tr.name(to.person)
    if not addressing.reachable(to.person):
        way_out = [] if turn.person.is_coordinator else [addressing.COORDINATORS]
        row = [wording.send_button(turn, a, f"/tell d{draft.id} {a.word}") for a in way_out]
        return turn.say("contact.no_telegram", [row], name=name)
    if to.visit and limits.must_wait_for(turn.uow, turn.person, to.person):
        return turn.say("relay.wait_for", name=name)
    address(turn, draft, to)
    return write(turn.uow, draft, to.person)


def _to_coordinators(turn: Turn, draft: Relay, to: Address) -> None:
    uow, sender = turn.uow, turn.person
    if not (everyone := addressing.other_coordinators(uow, sender)):
        return turn.say("relay.only_coordinator")
    if limits.list_is_full(uow, sender):
        return turn.say("relay.list_full")
    readers = [to.person] if to.person else list(filter(addressing.reachable, everyone))
    held, silent = limits.only_listed(uow, sender), limits.without_sound(uow, sender)
    address(turn, draft, to)
    draft.unanswered = True
    if held or not readers:
        draft.stage = Stage.FINISHED
        return turn.say("relay.only_listed" if readers else "relay.no_coordinator")
    for reader in readers:
        write(uow, draft, reader, silent=silent)
    return None


def address(turn: Turn, draft: Relay, to: Address) -> None:
    """From here on it is no draft."""
    draft.stage, draft.at, draft.audience = Stage.SENDING, turn.uow.now, to.audience
    draft.recipient_id = to.person.id if to.person else None
    draft.visit_id = to.visit.id if to.visit else None
    journal.final(turn.uow, "message")


def write(uow: UnitOfWork, relay: Relay, person: Person, *, silent: bool = False) -> None:
    to, command = recipient(uow, relay, person), f"/tell m{relay.id}"
    buttons = [to.button("reply", command)]
    if relay.audience == Audience.COORDINATORS:
        buttons.append(to.button("dismiss", f"/dismiss m{relay.id}"))
    text = wording.message(to.tr, relay, uow.db.get_one(Person, relay.sender_id))
    to.post.text(text, [buttons], silent=silent, reply_as=command)
    attach(to, relay, relay.files)
    uow.db.add(RelayCopy(relay_id=relay.id, person_id=person.id, at=uow.now))
    relay.copies += 1


def attach(to: Recipient, relay: Relay, files: Sequence[Sequence[str]]) -> None:
    for kind, file_id in files:
        to.post.attachment(kind, file_id, reply_as=f"/tell m{relay.id}")


def add_file(uow: UnitOfWork, relay: Relay, file: Sequence[str]) -> None:
    """The rest of an album follows its first part, wherever that has gone."""
    relay.files = [*relay.files, list(file)]
    for person in filter(addressing.reachable, relays.holders(uow.db, [relay.id])):
        attach(recipient(uow, relay, person), relay, [file])


def recipient(uow: UnitOfWork, relay: Relay, person: Person) -> Recipient:
    if relay.audience == Audience.VISIT:  # someone is waiting at a door
        until = uow.now + (_KNOCK_LASTS if relay.knock else _AT_THE_DOOR_LASTS)
        return Recipient(uow, person, Priority.REPLY, until=until, topic=relay.topic)
    priority = Priority.NOTICE if relay.audience in MANY else Priority.ROUTE
    return Recipient(uow, person, priority, topic=relay.topic)
