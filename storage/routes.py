"""Routes as they stand now: sent, changed and ticked off."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta
from enum import StrEnum
from typing import Any, cast

from sqlalchemy import Index, UniqueConstraint
from sqlalchemy.orm import selectinload
from sqlmodel import Field, Relationship, Session, SQLModel, col, func, select

from storage import raw
from storage.columns import NEVER_REUSE_IDS, Counts, json_of, row_id
from storage.people import Person


class State(StrEnum):
    OPEN = "open"
    DONE = "done"
    MISSED = "missed"
    CANCELLED = "cancelled"  # the maker needs no visit any more
    RELEASED = "released"  # taken off this route, and free for another


class Route(SQLModel, table=True):
    __table_args__ = (UniqueConstraint("day", "driver_id"), NEVER_REUSE_IDS)

    id: int = row_id()
    day: date
    driver_id: int = Field(foreign_key="person.id", index=True)
    departs_at: datetime
    minutes: float
    start: list[float] = json_of(list)  # latitude and longitude
    end: list[float] = json_of(list)
    end_name: str = ""
    # Free-flow minutes between "start", "end" and maker ids, as travel[from][to].
    travel: dict[str, dict[str, float]] = json_of(dict)
    estimated: bool = False  # the road engine failed, so travel holds estimates

    promised: float = 1.0  # the reliability quoted before setting off
    reliability: float = 1.0  # as of the latest tick
    expected_end: datetime | None = None

    sent_at: datetime | None = None
    undelivered: bool = False  # Telegram would not take the route's message
    confirmed_at: datetime | None = None
    started_at: datetime | None = None
    under_way: bool = False  # started, or ticked on the day
    closed: bool = False  # takes no more stops: the car is full or the driver has stopped
    delivered: bool = False
    delivered_at: datetime | None = None  # only when the driver said so
    last_leg: float | None = None  # free-flow minutes from the last tick to the centre

    driver: Person = Relationship(sa_relationship_kwargs={"lazy": "joined"})
    visits: list["Visit"] = Relationship(back_populates="route")

    @property
    def ends_at(self) -> datetime:
        return self.departs_at + timedelta(minutes=self.minutes)

    @property
    def stops(self) -> list["Visit"]:
        """Visits still on the route or ticked off, in driving order."""
        kept = (State.OPEN, State.DONE, State.MISSED)
        return sorted((v for v in self.visits if v.state in kept), key=lambda v: v.number)

    @property
    def open(self) -> list["Visit"]:
        return [visit for visit in self.stops if visit.state == State.OPEN]

    @property
    def ticked(self) -> list["Visit"]:
        """In the order of ticking."""
        return sorted((v for v in self.stops if v.state != State.OPEN), key=lambda v: v.tick)


class Visit(SQLModel, table=True):
    __table_args__ = (Index("ix_visit_state", "state", "maker_id"), NEVER_REUSE_IDS)

    id: int = row_id()
    route_id: int = Field(default=None, foreign_key="route.id", index=True)
    maker_id: int = Field(default=None, foreign_key="person.id", index=True)
    number: int = 0  # as the driver sees it
    state: str = State.OPEN
    planned: Counts = json_of(dict)
    collected: Counts = json_of(dict)
    earliest: datetime | None = None
    expected: datetime | None = None
    latest: datetime | None = None
    tick: int = 0  # counts the route's ticks
    ticked_at: datetime | None = None  # only when the driver ticked it on the day
    leg: float | None = None  # free-flow minutes from the previous tick
    photo: str = ""  # Telegram's file id
    delivered: bool = False

    route: Route = Relationship(back_populates="visits")
    maker: Person = Relationship(sa_relationship_kwargs={"lazy": "joined"})


UNFINISHED = select(Visit.route_id).where(Visit.state == State.OPEN)


def where(db: Session, *conditions: Any) -> Sequence[Route]:
    query = select(Route).where(*conditions).options(selectinload(cast(Any, Route.visits)))
    return db.exec(query.order_by(col(Route.day), col(Route.id))).all()


def on(db: Session, day: date) -> Sequence[Route]:
    return where(db, Route.day == day)


def of_driver(db: Session, driver_id: int, day: date) -> Route | None:
    return next(iter(where(db, Route.driver_id == driver_id, Route.day == day)), None)


def count_open(db: Session, *conditions: Any) -> int:
    query = select(func.count()).where(col(Route.id).in_(UNFINISHED), *conditions)
    return db.exec(query).one()


def overdue(db: Session, now: datetime) -> Sequence[Route]:
    """Routes whose time is up and that still have open stops."""
    times = select(Route.id, Route.departs_at, Route.minutes).where(col(Route.id).in_(UNFINISHED))
    ids = [i for i, start, minutes in db.exec(times) if start + timedelta(minutes=minutes) < now]
    return where(db, col(Route.id).in_(ids))


def open_visits(db: Session, maker_id: int) -> list[Visit]:
    raw.flush_if_holding(db, Visit)
    sql = "SELECT id FROM visit WHERE state = 'open' AND maker_id = ? ORDER BY id"
    return [db.get_one(Visit, visit_id) for visit_id in raw.column(db, sql, maker_id)]


def all_open_visits(db: Session) -> Sequence[Visit]:
    return db.exec(select(Visit).where(Visit.state == State.OPEN).order_by(col(Visit.id))).all()


def visits_on(db: Session, maker_id: int, day: date) -> list[Visit]:
    raw.flush_if_holding(db, Visit)
    sql = """SELECT visit.id FROM visit, route
        WHERE route.id = route_id AND maker_id = ? AND day = ? ORDER BY visit.id"""
    ids = raw.column(db, sql, maker_id, day.isoformat())
    return [db.get_one(Visit, visit_id) for visit_id in ids]


def with_photos(db: Session, maker_id: int | None, limit: int) -> Sequence[Visit]:
    query = select(Visit).where(Visit.photo != "")
    if maker_id is not None:
        query = query.where(Visit.maker_id == maker_id)
    return db.exec(query.order_by(col(Visit.id).desc()).limit(limit)).all()
