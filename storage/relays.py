"""Messages that one member sends to others through the bot, and each recipient's copy."""

from collections.abc import Collection, Sequence
from datetime import date, datetime
from enum import StrEnum
from typing import Any

from sqlalchemy import Index
from sqlmodel import Field, Session, SQLModel, col, func, or_, select

from storage import raw
from storage.columns import NEVER_REUSE_IDS, json_of, row_id
from storage.people import Person
from storage.queues import OutboxMessage

TOPIC = "relay:"  # in the outbox, before the relay's id


class Audience(StrEnum):
    VISIT = "visit"  # the other one of a stop's driver and maker
    COORDINATORS = "coordinators"
    PERSON = "person"  # this and the rest are from a coordinator
    DRIVERS = "drivers"
    MAKERS = "makers"
    ALL = "all"


MANY = (Audience.DRIVERS, Audience.MAKERS, Audience.ALL)


class Stage(StrEnum):
    DRAFT = "draft"  # nobody else sees it until its sender says so
    WRITING = "writing"  # a job is putting its copies in the outbox
    SENDING = "sending"
    FINISHED = "finished"  # its sender has heard what became of it


class Relay(SQLModel, table=True):
    __table_args__ = NEVER_REUSE_IDS

    id: int = row_id()
    sender_id: int = Field(foreign_key="person.id", index=True)
    at: datetime = Field(index=True)
    stage: str = Stage.DRAFT
    message_id: int | None = None  # in the sender's chat
    album: str = ""

    text: str = ""
    files: list[list[str]] = json_of(list)  # each a kind, such as "voice", and Telegram's file id
    knock: bool = False
    corrects: bool = False  # an edit of a message that had already gone

    audience: str = ""
    # With COORDINATORS, the one whose message this answers. The others find it in their list.
    recipient_id: int | None = Field(default=None, foreign_key="person.id", index=True)
    visit_id: int | None = Field(default=None, foreign_key="visit.id", index=True)
    day: date | None = None  # whose DRIVERS
    copies: int = 0

    unanswered: bool = Field(default=False, index=True)  # on the coordinators' list
    answered_by: int | None = Field(default=None, foreign_key="person.id")

    @property
    def topic(self) -> str:
        return f"{TOPIC}{self.id}"


class RelayCopy(SQLModel, table=True):
    """Holds no words, so it may outlast its relay: there can be too many to erase at once."""

    __table_args__ = (Index("ix_relaycopy_person", "person_id", "at"),)

    relay_id: int = Field(primary_key=True)
    person_id: int = Field(primary_key=True, foreign_key="person.id")
    at: datetime = Field(index=True)
    message_id: int | None = None  # in the recipient's chat, once Telegram has taken it
    failed: bool = False


_SENT = Relay.stage != Stage.DRAFT


def where(db: Session, *conditions: Any) -> Sequence[Relay]:
    """Oldest first."""
    return db.exec(select(Relay).where(*conditions).order_by(col(Relay.id))).all()


def latest(db: Session, *conditions: Any) -> Relay | None:
    query = select(Relay).where(*conditions).order_by(col(Relay.at).desc(), col(Relay.id).desc())
    return db.exec(query.limit(1)).first()


def latest_sent(db: Session, *conditions: Any) -> Relay | None:
    return latest(db, _SENT, *conditions)


def of_topic(db: Session, topic: str) -> Relay | None:
    number = topic.removeprefix(TOPIC)
    return db.get(Relay, int(number)) if topic.startswith(TOPIC) and number.isdigit() else None


def copy_of(db: Session, relay_id: int, person_id: int) -> RelayCopy | None:
    return db.get(RelayCopy, {"relay_id": relay_id, "person_id": person_id})


def received(db: Session, person_id: int, since: datetime | None = None) -> list[Relay]:
    """Those that reached their phone, in the order in which they did."""
    raw.flush_if_holding(db, RelayCopy)
    if not raw.column(db, "SELECT 1 FROM relaycopy WHERE person_id = ? LIMIT 1", person_id):
        return []  # as for most people, and every message asks
    query = select(Relay).join(RelayCopy, col(RelayCopy.relay_id) == Relay.id)
    query = query.where(RelayCopy.person_id == person_id, col(RelayCopy.message_id).is_not(None))
    if since:
        query = query.where(RelayCopy.at > since)
    return list(db.exec(query.order_by(col(RelayCopy.message_id))))


def holders(db: Session, relay_ids: Collection[int]) -> Sequence[Person]:
    ids = select(RelayCopy.person_id).where(col(RelayCopy.relay_id).in_(relay_ids))
    return db.exec(select(Person).where(col(Person.id).in_(ids))).all()


def count_reached(db: Session, relay_id: int) -> int:
    db.flush()
    sql = "SELECT count(message_id) FROM relaycopy WHERE relay_id = ? AND NOT failed"
    return int(raw.column(db, sql, relay_id)[0])


def last_written_to(db: Session, relay_id: int) -> int:
    """Copies for many are written in order of id, so this is where to carry on."""
    sql = "SELECT max(person_id) FROM relaycopy WHERE relay_id = ?"
    return raw.column(db, sql, relay_id)[0] or 0


def in_outbox(db: Session, relay: Relay, *conditions: Any) -> bool:
    query = select(OutboxMessage.id).where(OutboxMessage.topic == relay.topic, *conditions)
    return db.exec(query.limit(1)).first() is not None


def waiting_senders(db: Session) -> Sequence[Person]:
    """Members with a message on the coordinators' list, the longest wait first."""
    member = or_(Person.is_maker, Person.is_driver, Person.is_coordinator)
    query = select(Person).join(Relay, col(Relay.sender_id) == Person.id)
    query = query.where(col(Relay.unanswered).is_(True), member).group_by(col(Person.id))
    return db.exec(query.order_by(func.min(Relay.id))).all()


def unanswered_from(db: Session, sender_id: int) -> Sequence[Relay]:
    return where(db, Relay.sender_id == sender_id, Relay.unanswered)
