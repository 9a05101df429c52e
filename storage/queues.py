"""Work that must outlive a crash: updates already handled, messages to send, jobs to run."""

from collections.abc import Collection
from datetime import datetime
from enum import IntEnum
from typing import Any

from sqlalchemy import Index
from sqlmodel import Field, Session, SQLModel, col, delete, func, select, update

from storage.columns import NEVER_REUSE_IDS, json_of, row_id


class SeenUpdate(SQLModel, table=True):
    update_id: int = Field(primary_key=True)
    at: datetime


class Priority(IntEnum):
    REPLY = 0
    ROUTE = 1
    NOTICE = 2


class Letter(SQLModel, table=True):
    """One Bot API call that has not succeeded yet."""

    __table_args__ = (Index("ix_letter_order", "priority", "id"), NEVER_REUSE_IDS)

    id: int = row_id()
    chat_id: int = Field(index=True)
    priority: int
    kind: str  # text, photo, document, location, toast, unbutton or menu
    content: dict[str, Any] = json_of(dict)
    file: bytes | None = None
    created_at: datetime
    expires_at: datetime | None = None
    topic: str = ""  # a newer letter on the same topic replaces this one
    route_id: int | None = Field(default=None, index=True)


class Job(SQLModel, table=True):
    __table_args__ = NEVER_REUSE_IDS

    id: int = row_id()
    kind: str
    args: dict[str, Any] = json_of(dict)
    asked_by: int | None = Field(default=None, foreign_key="person.id")
    started: bool = False


def next_letter(db: Session, skip_chats: Collection[int], only: Priority | None) -> Letter | None:
    query = select(Letter).where(col(Letter.chat_id).not_in(skip_chats))
    if only is not None:
        query = query.where(Letter.priority == only)
    return db.exec(query.order_by(col(Letter.priority), col(Letter.id)).limit(1)).first()


def drop_letters(db: Session, *conditions: Any) -> None:
    db.exec(delete(Letter).where(*conditions).execution_options(synchronize_session=False))


def letters_waiting(db: Session, *conditions: Any) -> int:
    return db.exec(select(func.count()).select_from(Letter).where(*conditions)).one()


def routes_in_outbox(db: Session, *conditions: Any) -> set[int | None]:
    query = select(Letter.route_id).where(col(Letter.route_id).is_not(None), *conditions)
    return set(db.exec(query))


def add_job(db: Session, kind: str, asked_by: int | None = None, **args: Any) -> None:
    """Queue a job, unless the very same one is still waiting to start."""
    waiting = db.exec(select(Job).where(Job.kind == kind, col(Job.started).is_(False)))
    if not any(job.args == args and job.asked_by == asked_by for job in waiting):
        db.add(Job(kind=kind, args=args, asked_by=asked_by))


def start_job(db: Session, job_id: int) -> None:
    db.exec(update(Job).where(col(Job.id) == job_id).values(started=True))


def next_job(db: Session, kinds: Collection[str]) -> Job | None:
    query = select(Job).where(col(Job.kind).in_(kinds)).order_by(col(Job.id))
    return db.exec(query.limit(1)).first()
