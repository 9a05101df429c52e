"""Members, their invites and the question each was last asked."""

import json
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from enum import StrEnum
from typing import Any

from sqlalchemy import bindparam
from sqlmodel import Field, Session, SQLModel, col, func, or_, select

from storage import raw
from storage.columns import NEVER_REUSE_IDS, Counts, json_of, row_id


class Role(StrEnum):
    MAKER = "maker"
    DRIVER = "driver"
    COORDINATOR = "coordinator"


class Person(SQLModel, table=True):
    """A member. One with no role has left; one with no Telegram id came from a spreadsheet."""

    __table_args__ = NEVER_REUSE_IDS

    id: int = row_id()
    telegram_id: int | None = Field(default=None, unique=True)
    sheet_key: str | None = Field(default=None, unique=True)
    name: str = ""
    username: str | None = None
    phone: str = ""
    language: str = "en"
    language_chosen: bool = False
    menu: str = ""  # a digest of the command menu that Telegram has for them
    reminders: bool = True
    unreachable: bool = False
    last_seen: datetime | None = None

    is_maker: bool = False
    is_driver: bool = Field(default=False, index=True)
    is_coordinator: bool = Field(default=False, index=True)
    excluded: bool = False

    lat: float | None = None
    lon: float | None = None
    notes: str = ""
    # At home from, until, from, until…, in minutes after midnight. Empty means any time.
    hours: list[int] = json_of(list)
    # Exceptions, by weekday ("0" is Monday) or ISO date. Here empty means not at all.
    hours_on: dict[str, list[int]] = json_of(dict)
    stock: Counts = json_of(dict)
    waiting_since: datetime | None = Field(default=None, index=True)  # set while there is stock
    skipped_since: date | None = None
    urgent: bool = False
    urgent_since: datetime | None = None
    pinned_to: int | None = Field(default=None, foreign_key="person.id")

    starts_at: list[float] = json_of(list)  # a driver's own latitude and longitude
    ends_at: list[float] = json_of(list)
    capacity: int | None = None
    mode: str = "car"  # or "bicycle" or "foot"

    @property
    def roles(self) -> list[Role]:
        return [role for role in Role if getattr(self, f"is_{role}")]

    @property
    def home(self) -> tuple[float, float] | None:
        return None if self.lat is None or self.lon is None else (self.lat, self.lon)


class Invite(SQLModel, table=True):
    code: str = Field(primary_key=True)
    role: str
    created_by: int | None = Field(default=None, foreign_key="person.id")
    expires_at: datetime | None = None  # links that expire also work only once
    claims: int | None = Field(default=None, foreign_key="person.id")  # a spreadsheet's maker


class Dialogue(SQLModel, table=True):
    """What the bot is waiting to hear from one person."""

    person_id: int = Field(primary_key=True, foreign_key="person.id")
    token: str
    asked_at: datetime
    prompt: str = ""  # the command that their next message completes
    choices: list[str] = json_of(list)  # or the command behind each button
    data: dict[str, Any] = json_of(dict)


_BY_TELEGRAM_ID = select(Person).where(Person.telegram_id == bindparam("id"))


def by_telegram_id(db: Session, telegram_id: int) -> Person | None:
    return db.exec(_BY_TELEGRAM_ID, params={"id": telegram_id}).first()


def dialogue_of(db: Session, person_id: int | None) -> Dialogue | None:
    raw.flush_if_holding(db, Dialogue)
    asked = raw.column(db, "SELECT 1 FROM dialogue WHERE person_id = ?", person_id)
    return db.get(Dialogue, person_id) if asked else None


def by_ids(db: Session, ids: Iterable[int]) -> dict[int, Person]:
    return {p.id: p for p in db.exec(select(Person).where(col(Person.id).in_(list(ids))))}


def with_role(db: Session, *roles: Role) -> Sequence[Person]:
    return db.exec(select(Person).where(_holds(roles)).order_by(col(Person.id))).all()


def any_with_role(db: Session, role: Role) -> bool:
    return db.exec(select(Person.id).where(_holds([role])).limit(1)).first() is not None


def page(db: Session, roles: list[Role], skip: int, size: int) -> tuple[Sequence[Person], int]:
    """Coordinators first, then drivers. Also returns how many there are in all."""
    order = (col(Person.is_coordinator).desc(), col(Person.is_driver).desc(), col(Person.name))
    query = select(Person).where(_holds(roles)).order_by(*order).offset(skip).limit(size)
    return db.exec(query).all(), db.exec(select(func.count()).where(_holds(roles))).one()


def homes(db: Session, ids: Iterable[int]) -> list[tuple[float, float]]:
    sql = """SELECT lat, lon FROM person
        WHERE lat IS NOT NULL AND id IN (SELECT value FROM json_each(?))"""
    return raw.rows(db, sql, json.dumps(list(ids)))


def with_stock(db: Session) -> Sequence[Person]:
    query = select(Person).where(Person.is_maker, col(Person.waiting_since).is_not(None))
    return db.exec(query.order_by(col(Person.id))).all()


def is_maker(db: Session, person_id: int) -> bool:
    return bool(raw.column(db, "SELECT 1 FROM person WHERE id = ? AND is_maker", person_id))


def names(db: Session) -> list[tuple[int, str, str | None]]:
    """Everyone's id, name and username."""
    raw.flush_if_holding(db, Person)
    return raw.rows(db, "SELECT id, name, username FROM person")


def modes(db: Session) -> list[str]:
    """The ways in which drivers travel."""
    return raw.column(db, "SELECT DISTINCT mode FROM person WHERE is_driver")


def urgent(db: Session) -> Sequence[Person]:
    return db.exec(select(Person).where(Person.is_maker, Person.urgent)).all()


def pinned_to(db: Session, driver_id: int) -> Sequence[Person]:
    return db.exec(select(Person).where(Person.pinned_to == driver_id)).all()


def stock_rows(db: Session) -> Sequence[tuple[str, Counts, float | None]]:
    """Name, stock and latitude of everyone in the queue: far cheaper than whole rows."""
    columns = select(col(Person.name), col(Person.stock), col(Person.lat))
    return db.exec(columns.where(Person.is_maker, col(Person.waiting_since).is_not(None))).all()


def count_holding(db: Session, item: str) -> int:
    raw.flush_if_holding(db, Person)
    sql = """SELECT count(*) FROM person, json_each(stock)
        WHERE is_maker AND waiting_since IS NOT NULL AND json_each.key = ?"""
    return int(raw.column(db, sql, item)[0])


def _holds(roles: Iterable[Role]) -> Any:
    return or_(*(getattr(Person, f"is_{role}") for role in roles))
