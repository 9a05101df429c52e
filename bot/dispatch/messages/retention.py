"""Showing, erasing and expiring what people wrote to each other."""

from datetime import datetime, timedelta
from typing import Any

from sqlmodel import SQLModel, col, delete, or_, update

from bot.dispatch.unit_of_work import UnitOfWork
from storage import relays
from storage.people import Person
from storage.queues import OutboxMessage, drop_messages
from storage.relays import Audience, Relay, RelayCopy, Stage

DRAFT_LASTS = timedelta(days=1)
ANSWER_NOTE = ":answer"  # after the topic of an answer, for what other coordinators are told


def about(uow: UnitOfWork, person: Person) -> dict[str, Any]:
    sent = relays.where(uow.db, Relay.sender_id == person.id)
    shown = {"at", "text", "files", "knock", "audience"}
    return {
        "messages_written": [relay.model_dump(mode="json") for relay in sent],
        "messages_received": [
            relay.model_dump(mode="json", include=shown)
            for relay in relays.received(uow.db, person.id)
        ],
    }


def erase(uow: UnitOfWork, person: Person) -> None:
    """All that they wrote, and all that was written to them alone."""
    db, to_them = uow.db, col(Relay.recipient_id) == person.id
    shared = to_them & (col(Relay.audience) == Audience.COORDINATORS)
    db.exec(update(Relay).where(shared).values(recipient_id=None))
    db.exec(update(Relay).where(col(Relay.answered_by) == person.id).values(answered_by=None))
    theirs = or_(col(Relay.sender_id) == person.id, to_them)
    topics = [r.topic + end for r in relays.where(db, theirs) for end in ("", ANSWER_NOTE)]
    drop_messages(db, col(OutboxMessage.topic).in_(topics))
    db.exec(delete(Relay).where(theirs))
    db.exec(delete(RelayCopy).where(col(RelayCopy.person_id) == person.id))


def expired(uow: UnitOfWork, old: datetime) -> list[tuple[type[SQLModel], Any]]:
    relayed = col(OutboxMessage.topic).startswith(relays.TOPIC)
    return [
        (Relay, col(Relay.at) < old),
        (Relay, (col(Relay.stage) == Stage.DRAFT) & (col(Relay.at) < uow.now - DRAFT_LASTS)),
        (RelayCopy, col(RelayCopy.at) < old),
        (OutboxMessage, relayed & (col(OutboxMessage.created_at) < old)),
    ]
