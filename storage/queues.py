"""Work that must outlive a crash: updates already handled, messages to send, jobs to run."""

import json
from collections.abc import Collection, Mapping, Sequence
from datetime import date, datetime
from enum import IntEnum
from typing import Any

from sqlalchemy import Index, bindparam
from sqlalchemy.dialects.sqlite import insert
from sqlmodel import Field, Session, SQLModel, col, delete, func, select, update

from storage import raw
from storage.columns import NEVER_REUSE_IDS, json_of, row_id


class BotIdentity(SQLModel, table=True):
    """The one Telegram bot whose updates, chats and messages this database refers to."""

    telegram_id: int = Field(primary_key=True)
    username: str


class SeenUpdate(SQLModel, table=True):
    update_id: int = Field(primary_key=True)
    at: datetime


class Priority(IntEnum):
    REPLY = 0
    ROUTE = 1
    NOTICE = 2


MENU_PRIORITY = 3  # menus can pile up for hours, and must not slow the search for a message


class OutboxMessage(SQLModel, table=True):
    """One Bot API call that has not succeeded yet."""

    __tablename__ = "letter"
    __table_args__ = (Index("ix_letter_order", "priority", "id"), NEVER_REUSE_IDS)

    id: int = row_id()
    chat_id: int = Field(index=True)
    priority: int
    kind: str  # text, photo, document, attachment, location, toast, unbutton or menu
    content: dict[str, Any] = json_of(dict)
    file: bytes | None = None
    created_at: datetime
    expires_at: datetime | None = None
    topic: str = ""  # a newer message on the same topic replaces this one
    route_id: int | None = Field(default=None, index=True)


class SentMessage(SQLModel, table=True):
    """A message of the bot's to which a swipe-reply has a meaning of its own."""

    chat_id: int = Field(primary_key=True)
    message_id: int = Field(primary_key=True)
    reply_as: str  # the command that the reply completes, such as "/tell v12"
    at: datetime


class Job(SQLModel, table=True):
    __table_args__ = NEVER_REUSE_IDS

    id: int = row_id()
    kind: str
    args: dict[str, Any] = json_of(dict)
    asked_by: int | None = Field(default=None, foreign_key="person.id")
    started: bool = False


# For `Database.finds`. Each takes a JSON list.
JOB_OF_KINDS = "SELECT 1 FROM job WHERE kind IN (SELECT value FROM json_each(?))"
MESSAGE_BESIDES_IDS = "SELECT 1 FROM letter WHERE id NOT IN (SELECT value FROM json_each(?))"

_SEEN = insert(SeenUpdate).on_conflict_do_update(
    set_={"at": insert(SeenUpdate).excluded.at}, where=col(SeenUpdate.at) < bindparam("forgotten")
)
_NEW_MESSAGE = insert(OutboxMessage)


def note_update(db: Session, update_id: int, now: datetime, forgotten: datetime) -> bool:
    """False for a repeat of an update that was seen after `forgotten`."""
    values = {"update_id": update_id, "at": now, "forgotten": forgotten}
    return db.connection().execute(_SEEN, values).rowcount > 0


def add_message(db: Session, **fields: Any) -> None:
    db.connection().execute(_NEW_MESSAGE, fields)


def trim_replies(db: Session, chat_id: int, kept: int) -> None:
    # "+priority" keeps SQLite on the chat's index.
    sql = "SELECT id FROM letter WHERE chat_id = ? AND +priority = ? ORDER BY id DESC"
    if surplus := raw.column(db, sql, chat_id, Priority.REPLY)[kept:]:
        drop_messages(db, col(OutboxMessage.id).in_(surplus))


def next_message(
    db: Session, skip_chats: Collection[int], *among: Priority
) -> OutboxMessage | None:
    sql = """SELECT id FROM letter WHERE priority BETWEEN ? AND ? AND kind NOT IN ('toast', 'menu')
        AND chat_id NOT IN (SELECT value FROM json_each(?)) ORDER BY priority, id LIMIT 1"""
    ids = raw.column(db, sql, min(among), max(among), json.dumps(list(skip_chats)))
    return db.get(OutboxMessage, ids[0]) if ids else None


def next_aside(db: Session, kind: str, skip_chats: Collection[int]) -> OutboxMessage | None:
    """The oldest toast or menu. Menus from the first format have the priority of a reply."""
    sql = """SELECT id FROM letter WHERE priority IN (0, ?) AND kind = ?
        AND chat_id NOT IN (SELECT value FROM json_each(?)) ORDER BY priority, id LIMIT 1"""
    priority = MENU_PRIORITY if kind == "menu" else Priority.REPLY
    ids = raw.column(db, sql, priority, kind, json.dumps(list(skip_chats)))
    return db.get(OutboxMessage, ids[0]) if ids else None


def contents_on_topic(db: Session, chat_id: int | None, topic: str) -> Sequence[Mapping[str, Any]]:
    same = (OutboxMessage.chat_id == chat_id, OutboxMessage.topic == topic)
    return db.exec(select(OutboxMessage.content).where(*same)).all()


def drop_messages(db: Session, *conditions: Any) -> None:
    db.exec(delete(OutboxMessage).where(*conditions).execution_options(synchronize_session=False))


def drop_message(db: Session, message_id: int) -> None:
    raw.execute(db, "DELETE FROM letter WHERE id = ?", message_id)


def note_sent(db: Session, chat_id: int, message_id: int, command: str, now: datetime) -> None:
    db.merge(SentMessage(chat_id=chat_id, message_id=message_id, reply_as=command, at=now))


def reply_as(db: Session, chat_id: int, message_id: int) -> str:
    """The command that a swipe-reply to this message completes, or "" if there is none."""
    sent = db.get(SentMessage, {"chat_id": chat_id, "message_id": message_id})
    return sent.reply_as if sent else ""


def chats_awaiting_notices(db: Session) -> int:
    sql = "SELECT count(DISTINCT chat_id) FROM letter WHERE priority = ?"
    return int(raw.column(db, sql, Priority.NOTICE)[0])


def messages_waiting(db: Session, *conditions: Any) -> int:
    return db.exec(select(func.count()).select_from(OutboxMessage).where(*conditions)).one()


def routes_in_outbox(db: Session, *conditions: Any) -> set[int | None]:
    query = select(OutboxMessage.route_id).where(
        col(OutboxMessage.route_id).is_not(None), *conditions
    )
    return set(db.exec(query))


def add_job(db: Session, kind: str, asked_by: int | None = None, **args: Any) -> None:
    """Queue a job, unless the very same one is still waiting to start."""
    raw.flush_if_holding(db, Job)
    sql = "SELECT args FROM job WHERE kind = ? AND asked_by IS ? AND NOT started"
    if args not in map(json.loads, raw.column(db, sql, kind, asked_by)):
        db.add(Job(kind=kind, args=args, asked_by=asked_by))


def start_job(db: Session, job_id: int) -> None:
    raw.execute(db, "UPDATE job SET started = 1 WHERE id = ?", job_id)


def mark_publishing(db: Session, job: Job) -> None:
    db.exec(update(Job).where(col(Job.id) == job.id).values(args=job.args | {"publishing": True}))


def finish_job(db: Session, job_id: int) -> None:
    raw.execute(db, "DELETE FROM job WHERE id = ?", job_id)


def next_job(db: Session, kinds: Collection[str]) -> Job | None:
    marks = ", ".join("?" * len(kinds))
    ids = raw.column(db, f"SELECT id FROM job WHERE kind IN ({marks}) ORDER BY id LIMIT 1", *kinds)
    return db.get(Job, ids[0]) if ids else None


def next_repair(db: Session, day: date) -> int | None:
    """The id of the next repair, if it is for that date."""
    job = next_job(db, ["repair"])
    return job.id if job and job.args["day"] == str(day) else None
