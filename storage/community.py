"""What belongs to the whole community: settings, centres, items and things done once."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import JSON
from sqlmodel import Field, Session, SQLModel, col, select

from storage.columns import NEVER_REUSE_IDS, json_of, row_id

LAST_POLL = "last_poll"  # the key that `recull doctor` reads


class Setting(SQLModel, table=True):
    name: str = Field(primary_key=True)
    value: Any = Field(sa_type=JSON)


class Centre(SQLModel, table=True):
    """A destination besides the main one."""

    __table_args__ = NEVER_REUSE_IDS

    id: int = row_id()
    name: str
    lat: float
    lon: float


class Item(SQLModel, table=True):
    __table_args__ = NEVER_REUSE_IDS

    id: int = row_id()
    key: str = Field(unique=True)
    names: dict[str, list[str]] = json_of(dict)  # singular and plural, by language
    synonyms: list[str] = json_of(list)
    fixed_value: float | None = None
    need: int | None = None
    at_centres: int = 0
    retired: bool = False


class OnceKey(SQLModel, table=True):
    """Records that something happened, such as one date's cutoff."""

    __tablename__ = "mark"

    key: str = Field(primary_key=True)
    at: datetime


# Built once, as every update asks.
_SETTINGS = select(Setting.name, Setting.value)
_ITEMS = select(Item).order_by(col(Item.id))


def settings(db: Session) -> dict[str, Any]:
    return dict(db.exec(_SETTINGS).all())


def items(db: Session) -> Sequence[Item]:
    return db.exec(_ITEMS).all()


def centres(db: Session) -> Sequence[Centre]:
    return db.exec(select(Centre).order_by(col(Centre.id))).all()


def first_time(db: Session, key: str, now: datetime) -> bool:
    """True once for each key."""
    if db.get(OnceKey, key):
        return False
    db.add(OnceKey(key=key, at=now))
    return True
