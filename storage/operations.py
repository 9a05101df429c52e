"""What each message or tap did, so that it can be undone, or corrected by an edit."""

from datetime import datetime
from typing import Any

from sqlalchemy import Index
from sqlmodel import Field, Session, SQLModel, col, select

from storage import raw
from storage.columns import NEVER_REUSE_IDS, json_of, row_id


class Operation(SQLModel, table=True):
    __table_args__ = (Index("ix_operation_person", "person_id", "message_id"), NEVER_REUSE_IDS)

    id: int = row_id()
    person_id: int = Field(foreign_key="person.id")
    roles: list[str] = json_of(list)  # theirs at the time
    at: datetime = Field(index=True)

    message_id: int | None = None  # also of the message whose question a tap answered
    digest: str = ""  # of its text, to tell an edit from a repeat
    prefix: str = ""  # the command that its text completed
    album: str = ""

    kind: str = ""  # empty if it changed nothing
    steps: list[dict[str, Any]] = json_of(list)  # a kind with no steps cannot be undone
    others: list[int] = json_of(list)  # the other people whose facts the steps hold
    about_others: bool = Field(default=False, index=True)
    part_of: int | None = Field(default=None, index=True)  # an import is stored in parts
    undone: bool = False


def latest(db: Session, person_id: int, *conditions: Any) -> Operation | None:
    query = select(Operation).where(Operation.person_id == person_id, *conditions)
    return db.exec(query.order_by(col(Operation.id).desc()).limit(1)).first()


def has_kind(db: Session, person_id: int, *kinds: str) -> bool:
    """Far cheaper than `latest`, for a look that every message makes."""
    sql = f"SELECT 1 FROM operation WHERE person_id = ? AND kind IN ({','.join('?' * len(kinds))})"
    return bool(raw.column(db, f"{sql} LIMIT 1", person_id, *kinds))


def parts(db: Session, operation_id: int) -> list[int]:
    """Newest first."""
    sql = "SELECT id FROM operation WHERE part_of = ? AND NOT undone ORDER BY id DESC"
    return raw.column(db, sql, operation_id)


def erase_about(db: Session, person_id: int) -> None:
    """Other people's operations on them stay on record, but can no longer be undone."""
    db.flush()
    raw.execute(db, "DELETE FROM operation WHERE person_id = ?", person_id)
    sql = """UPDATE operation SET steps = '[]', others = '[]', about_others = 0
        WHERE about_others = 1 AND ? IN (SELECT value FROM json_each(others))"""
    raw.execute(db, sql, person_id)
