"""Tells a sender what became of their message, once Telegram has taken or refused it."""

from sqlmodel import col, select

from bot.chat.recipient import Recipient
from bot.chat.wording import relays as wording
from bot.dispatch.messages import answering
from bot.dispatch.messages.retention import ANSWER_NOTE
from bot.dispatch.unit_of_work import UnitOfWork
from storage import people, relays
from storage.people import Person
from storage.queues import OutboxMessage, Priority, drop_messages
from storage.relays import MANY, Audience, Relay, Stage


def ended(uow: UnitOfWork, message: OutboxMessage, message_id: int | None, closed: bool) -> None:
    """The message has left the outbox. It arrived if it has an id."""
    ids = {message.topic: message_id}
    if closed:  # nor will those behind it arrive
        relayed = col(OutboxMessage.topic).startswith(relays.TOPIC)
        behind = (OutboxMessage.chat_id == message.chat_id, relayed)
        ids |= dict.fromkeys(uow.db.exec(select(OutboxMessage.topic).where(*behind)))
        drop_messages(uow.db, *behind)
    for topic, arrived_as in ids.items():
        relay = relays.of_topic(uow.db, topic)
        if relay and (person := people.by_telegram_id(uow.db, message.chat_id)):
            _note(uow, relay, person, arrived_as)


def _note(uow: UnitOfWork, relay: Relay, person: Person, message_id: int | None) -> None:
    if (copy := relays.copy_of(uow.db, relay.id, person.id)) is None:
        return
    if message_id is None:
        copy.failed = True
    elif copy.message_id is None:
        copy.message_id, copy.at = message_id, uow.now
    if relay.stage != Stage.SENDING:
        return
    whole = not relays.in_outbox(uow.db, relay, OutboxMessage.chat_id == person.telegram_id)
    if relay.audience in MANY:
        report_to_many(uow, relay)
    elif whole and not copy.failed:
        _arrived(uow, relay, person)
    elif not relays.in_outbox(uow.db, relay):
        _lost(uow, relay, person, words_arrived=copy.message_id is not None)


def report_to_many(uow: UnitOfWork, relay: Relay) -> None:
    if not relays.in_outbox(uow.db, relay):
        reached = relays.count_reached(uow.db, relay.id)
        key = "relay.sent_to_many" if reached == relay.copies > 0 else "relay.sent_to_some"
        _finish(uow, relay).say(key, count=reached, lost=relay.copies - reached)


def _arrived(uow: UnitOfWork, relay: Relay, person: Person) -> None:
    to = _finish(uow, relay)
    if relay.knock:  # the driver has been told, along with how else to reach them
        return
    key = "contact.passed_on" if relay.recipient_id else "relay.sent_to_coordinators"
    to.post.text(to.tr(key, name=to.tr.name(person)), silent=True)
    if relay.audience == Audience.PERSON:
        _show_answer(uow, relay, to.person, person)


def _show_answer(uow: UnitOfWork, answer: Relay, writer: Person, asker: Person) -> None:
    settled = [relay.id for relay in answering.note_answer(uow, answer)]
    for other in relays.holders(uow.db, settled):
        if other.is_coordinator and other.id != writer.id and not other.unreachable:
            to = Recipient(uow, other, Priority.ROUTE, topic=answer.topic + ANSWER_NOTE)
            names = {"name": to.tr.name(writer), "asker": to.tr.name(asker)}
            text = to.tr("relay.answered", text=wording.content(to.tr, answer), **names)
            to.post.text(text, silent=True)


def _lost(uow: UnitOfWork, relay: Relay, person: Person, *, words_arrived: bool) -> None:
    to = _finish(uow, relay)
    if words_arrived:
        to.say("relay.attachment_lost")
    elif relay.audience == Audience.COORDINATORS:
        to.say("relay.no_coordinator")
    else:
        to.say("relay.knock_lost" if relay.knock else "relay.lost", name=to.tr.name(person))


def _finish(uow: UnitOfWork, relay: Relay) -> Recipient:
    relay.stage = Stage.FINISHED
    return Recipient(uow, uow.db.get_one(Person, relay.sender_id))
