"""Every change to a maker's stock, in order, so that any one can be undone or corrected."""

import json
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import bindparam
from sqlmodel import Field, Session, SQLModel, col, select

from storage import raw
from storage.columns import NEVER_REUSE_IDS, Counts, json_of, row_id


class Entry(SQLModel, table=True):
    __table_args__ = NEVER_REUSE_IDS

    id: int = row_id()
    person_id: int = Field(foreign_key="person.id", index=True)
    at: datetime = Field(index=True)
    changes: list[list[Any]] = json_of(list)  # item, count, and whether it adds or sets
    before: Counts = json_of(dict)
    message_id: int | None = None  # the report that it came from
    visit_id: int | None = Field(default=None, foreign_key="visit.id", index=True)  # or collection
    undone: bool = False


_LATEST = (
    select(Entry)
    .where(Entry.person_id == bindparam("person"))
    .order_by(col(Entry.id).desc())
    .limit(1)
)


def onwards(db: Session, entry: Entry) -> Sequence[Entry]:
    query = select(Entry).where(Entry.person_id == entry.person_id, Entry.id >= entry.id)
    return db.exec(query.order_by(col(Entry.id))).all()


def latest(db: Session, person_id: int, *conditions: Any) -> Entry | None:
    query = _LATEST.where(*conditions) if conditions else _LATEST
    return db.exec(query, params={"person": person_id}).first()


def since(db: Session, moment: datetime) -> Sequence[Entry]:
    return db.exec(select(Entry).where(Entry.at >= moment).order_by(col(Entry.id))).all()


def items_of(db: Session, person_id: int, entries: int = 50) -> list[str]:
    """The items that they have had lately."""
    raw.flush_if_holding(db, Entry)
    sql = "SELECT changes FROM entry WHERE person_id = ? AND NOT undone ORDER BY id DESC LIMIT ?"
    found = json.loads(f"[{','.join(raw.column(db, sql, person_id, entries))}]")
    return list(dict.fromkeys(item for changes in found for item, count, _ in changes if count))
